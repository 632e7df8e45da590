"""Notes and other channel messages, to and from the keyboard. None of it touches the setup."""

from collections.abc import Callable, Iterable

from psygnal import Signal

from app.editing.arranger_control import ArrangerControl
from app.editing.sync import SyncControl
from app.editing.values import HeldValues
from app.midi.player import Loop
from models.planner.routing import CHANNEL_OFF
from models.protocol.modes import KeyboardMode
from models.setups.side_effects import assumed
from models.songs.song import is_note_on


class Performer:
    # A note began, in either direction: channel from 0, note, velocity.
    note_seen = Signal(int, int, int)
    # The player pressed a key, or with a velocity of 0 let it go: note, velocity.
    key_seen = Signal(int, int)
    passing_changed = Signal()
    local_turned_on = Signal()
    # A models.protocol.arranger.Lyric.
    lyric = Signal(object)
    # Whatever was playing has stopped.
    stopped = Signal()

    def __init__(self, held: HeldValues) -> None:
        self._held = held
        # Whether E-Keys passes the keys through.
        self.is_passing = False
        self._sounding: dict[tuple[str, int], int] = {}
        # The channels, from 1, on which Local Control was turned off.
        self.local_off: set[int] = set()
        self.arranger, self.sync = ArrangerControl(held), SyncControl(held)
        # The chord channels, from 1, that the user has been warned of, and on which connection.
        self._warned: set[int] = set()
        self._warned_on: object = None
        self._has_named_sets = False
        held.remote_changed.connect(self.stop)

    def channel(self, owner: str) -> int | None:
        """The channel, from 0, that a part listens to."""
        channel = assumed(self._held.model, self._held.values, f"{owner}.rx-channel")
        return channel if channel < CHANNEL_OFF else None

    def why_silent(self, owner: str) -> str:
        """Why notes for this part cannot be sent, or nothing if they can."""
        if self._held.remote is None:
            return "No keyboard is connected, so nothing can be heard."
        if self.channel(owner) is None:
            return f"{self._held.model.parts[owner].title} has its MIDI channel turned off."
        return ""

    def send(self, *messages: bytes) -> None:
        if self._held.remote:
            self._warn(messages)
            self._held.remote.play(*messages)

    def _warn(self, messages: Iterable[bytes]) -> None:
        """Of notes that may not do what the user expects: once for each channel and connection."""
        held = self._held
        if held.model.arranger is None or held.reach.mode is KeyboardMode.GS:
            return
        if held.remote is not self._warned_on:
            self._warned, self._warned_on, self._has_named_sets = set(), held.remote, False
        used = {(message[0] & 0x0F) + 1 for message in messages if is_note_on(message)}
        if used and len(held.model.gs.part_sets) > 1 and not self._has_named_sets:
            self._has_named_sets = True
            held.notice.emit(
                f"If you hear the wrong tone, the {held.model.name} is in Song mode. Leave it, or play its own keys."
            )
        if steering := sorted(used.intersection(self.arranger.channels.chords) - self._warned):
            self._warned.update(steering)
            where = " and ".join(f"channel {channel}" for channel in steering)
            when = "" if held.reach.has_arranger else " if it is in arranger mode"
            held.notice.emit(
                f"The {held.model.name} takes chords from {where}, so these notes steer its arranger{when}."
            )

    def set_local_control(self, channel: int, on: bool) -> None:
        if self._held.remote:
            self._held.remote.set_local_control(channel, on)
            (self.local_off.discard if on else self.local_off.add)(channel)
            self.local_turned_on.emit() if on else None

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
            self.sync.lose_clock()
            self._warn(message for _, message in (loop.events if loop else ()))
            self._held.remote.loop(loop, (lambda: self._held.dispatcher.post(on_round)) if on_round else None)

    def stop(self) -> None:
        self.sync.stop_clock()
        self.arranger.release_chord()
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
