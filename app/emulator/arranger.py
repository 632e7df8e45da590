"""The emulated arranger. It plays nothing, but it remembers what it was told and knows the chord that is held."""

from collections import defaultdict

from models.instruments.instrument import Instrument
from models.parameters.scales import NOTE_NAMES
from models.protocol.arranger import CHORD_SIZE, DIVISIONS, START, STOP

_QUALITIES = {(4, 7): "", (3, 7): "m", (4, 7, 10): "7", (4, 7, 11): "M7", (3, 7, 10): "m7", (3, 6): "dim"}


class ArrangerState:
    def __init__(self, model: Instrument) -> None:
        self._model = model
        self._latched: dict[int, dict[int, int]] = defaultdict(dict)
        self._held: set[int] = set()
        self._chord = (0, "C")
        self.running = False
        self.local_control = True
        self.user_program: str | None = None
        self.style: str | None = None
        self.division: str | None = None
        self.parts_off: set[str] = set()

    def receive(self, message: bytes) -> bool:
        """True if the message was the arranger's alone."""
        arranger, kind, channel = self._model.arranger, message[0] & 0xF0, (message[0] & 0x0F) + 1
        if message in (START, STOP):
            self.running = message == START and arranger is not None
        elif kind in (0x80, 0x90):
            self._follow_chord(message[1], kind == 0x90 and message[2] > 0)
        elif kind == 0xB0:
            self._control(channel, message[1], message[2])
        elif kind == 0xC0 and arranger:
            return self._select(channel, message[1])
        return False

    def _control(self, channel: int, number: int, value: int) -> None:
        latched, arranger = self._latched[channel], self._model.arranger
        latched[number] = value
        if number == 122 and self._model.local_control:
            self.local_control = value >= 64
        elif number in (100, 101, 121):
            latched.pop(99, None)
        elif number == 6 and arranger and channel == arranger.basic_channel and latched.get(99) == 0x4F:
            names = {name for name, lsb in arranger.part_switches if lsb == latched.get(98)}
            self.parts_off = self.parts_off - names if value >= 64 else self.parts_off | names

    def _select(self, channel: int, program: int) -> bool:
        arranger, latched = self._model.arranger, self._latched[channel]
        bank = (latched.get(0, 0), latched.get(32, 0))
        for choice in arranger.user_programs if arranger and channel == arranger.basic_channel else ():
            if (choice.msb, choice.lsb, choice.program) == (*bank, program):
                self.user_program = choice.label
                return bank != (0, 0)
        for style in arranger.styles if arranger and channel == arranger.style_channel else ():
            if (style.msb, style.lsb) == bank:
                self.style = style.name
                self.division = next((name for name, number in DIVISIONS.items() if number == program), None)
                return True
        return False

    def _follow_chord(self, note: int, down: bool) -> None:
        (self._held.add if down else self._held.discard)(note)
        pitches = {held % 12 for held in self._held}
        for root in pitches if down else ():
            quality = _QUALITIES.get(tuple(sorted((pitch - root) % 12 for pitch in pitches - {root})))
            if quality is not None:
                self._chord = (root, NOTE_NAMES[root] + quality)

    def chord_record(self) -> bytes:
        root, name = self._chord
        return bytes([0, 0, root, root]) + name.encode().ljust(CHORD_SIZE - 4, b"\0")
