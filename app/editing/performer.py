"""Notes and other channel messages, to and from the keyboard. None of it touches the setup."""

from collections.abc import Callable

from psygnal import Signal

from app.editing.values import HeldValues
from app.midi.player import Loop
from models.setups.side_effects import assumed

_CHANNEL_OFF = 16


class Performer:
    # A note began, in either direction: channel from 0, note, velocity.
    note_seen = Signal(int, int, int)
    # A models.protocol.arranger.Lyric.
    lyric = Signal(object)
    # Whatever was playing has stopped.
    stopped = Signal()

    def __init__(self, held: HeldValues) -> None:
        self._held = held
        self._sounding: dict[tuple[str, int], int] = {}
        # The channels, from 1, on which Local Control was turned off.
        self.local_off: set[int] = set()
        held.remote_changed.connect(self.stop)

    def channel(self, owner: str) -> int | None:
        """The channel, from 0, that a part listens to."""
        channel = assumed(self._held.model, self._held.values, f"{owner}.rx-channel")
        return channel if channel < _CHANNEL_OFF else None

    def why_silent(self, owner: str) -> str:
        """Why notes for this part cannot be sent, or nothing if they can."""
        if self._held.remote is None:
            return "No keyboard is connected, so nothing can be heard."
        if self.channel(owner) is None:
            return f"{self._held.model.parts[owner].title} has its MIDI channel turned off."
        return ""

    def send(self, *messages: bytes) -> None:
        if self._held.remote:
            self._held.remote.play(*messages)

    def set_local_control(self, channel: int, on: bool) -> None:
        if self._held.remote:
            self._held.remote.set_local_control(channel, on)
            (self.local_off.discard if on else self.local_off.add)(channel)

    def note_on(self, owner: str, note: int, velocity: int = 100) -> None:
        self.note_off(owner, note)
        if (channel := self.channel(owner)) is not None:
            self._sounding[owner, note] = channel
            self.send(bytes([0x90 + channel, note, velocity]))

    def note_off(self, owner: str, note: int) -> None:
        """On the channel that the note began on, even if the part has moved since."""
        if (channel := self._sounding.pop((owner, note), None)) is not None:
            self.send(bytes([0x80 + channel, note, 0]))

    def tap(self, owner: str, note: int, milliseconds: int = 400, after: int = 0) -> None:
        """One short note. `after` lets an edit that was just made reach the keyboard first."""
        self._held.dispatcher.post(lambda: self.note_on(owner, note), after)
        self._held.dispatcher.post(lambda: self.note_off(owner, note), after + milliseconds)

    def loop(self, loop: Loop | None, on_round: Callable[[], None] | None = None) -> None:
        """Plays `loop` in place of the last one; None stops. `on_round` comes at each end."""
        if self._held.remote:
            self._held.remote.loop(loop, (lambda: self._held.dispatcher.post(on_round)) if on_round else None)

    def stop(self) -> None:
        self.stopped.emit()

    def panic(self) -> None:
        self._sounding.clear()
        if self._held.remote:
            self._held.remote.panic()
        self.stop()

    def read_chord(self, done: Callable[[str | None], None]) -> None:
        """None if the keyboard does not answer."""
        if self._held.remote:
            self._held.remote.read_chord(lambda name: self._held.dispatcher.post(lambda: done(name)))
        else:
            done(None)
