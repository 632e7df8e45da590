"""The user program that is selected on the keyboard. It may take no write, so it is left for as long as one lasts."""

from collections.abc import Callable, Collection

from app.keyboard.keyboard import Keyboard
from app.keyboard.live.state import DeviceState
from models.protocol.arranger import FREE_PANEL, Selection

_BANK_SELECTS = (0, 32)


class SelectedProgram:
    def __init__(self, keyboard: Keyboard, state: DeviceState, notice: Callable[[str], None]) -> None:
        self._keyboard, self._model, self._state, self._notice = keyboard, keyboard.model, state, notice
        # Told of each program change from the panel, with its channel from 1.
        self.on_panel: Callable[[int, Selection], None] = lambda channel, chosen: None
        # None until one has been seen, since it cannot be asked for.
        self._number: str | None = None
        # The one that was left for a write, and is yet to be selected again.
        self.left: str | None = None
        self._banks: dict[tuple[bool, int, int], int] = {}

    def forget(self) -> None:
        self._number = self.left = None

    def follow(self, message: bytes, *, from_panel: bool = False) -> None:
        kind, channel = message[0] & 0xF0, (message[0] & 0x0F) + 1
        if (kind, len(message)) == (0xB0, 3) and message[1] in _BANK_SELECTS:
            self._banks[from_panel, channel, message[1]] = message[2]
        elif (kind, len(message)) == (0xC0, 2) and self._model.arranger:
            msb, lsb = (self._banks.get((from_panel, channel, control), 0) for control in _BANK_SELECTS)
            chosen = Selection("", msb, lsb, message[1])
            if (basic := self._basic_channel()) is None:
                self._number = None
            elif channel == basic:
                # The player's own choice stands, even in the middle of a write.
                self._number, self.left = self._model.arranger.program_number(chosen), None
            if from_panel:
                self.on_panel(channel, chosen)

    def leave(self, keys: Collection[str]) -> None:
        """Call this before these stored items are written."""
        # A selection that is still queued must be seen first.
        self._keyboard.link.wait_for_turn()
        number = self._number
        if f"user.{number}" in keys and self._select(FREE_PANEL):
            self.left = number

    def come_back(self) -> None:
        if self.left:
            self._keyboard.link.let_recover()
            self._keyboard.link.wait_for_turn()
        if self.left and not self._select(self.left):
            self._notice(f"The {self._model.name} is on user program {FREE_PANEL}: choose {self.left} on its panel.")
        self.left = None

    def _select(self, number: str) -> bool:
        """In the wire's turn."""
        channel = self._basic_channel()
        if channel is None or self._model.arranger is None:
            return False
        for message in self._model.arranger.user_program(number).messages(channel):
            self._keyboard.link.send_now(message)
        self._number = number
        self._state.doubt_the_mix(self._keyboard.can_read, forget=False)
        return True

    def _basic_channel(self) -> int | None:
        return self._state.arranger_channels.basic if self._keyboard.reach.has_arranger else None
