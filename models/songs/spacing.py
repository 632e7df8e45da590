"""Finds room in a song for more messages, with the gaps that a keyboard needs."""

import math
from collections import deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from models.instruments.instrument import Instrument
from models.protocol import wire
from models.protocol.modes import mode_of
from models.songs.sending import runs_on, single_messages
from models.songs.song import Song, SongEvent, goes_with_the_music, is_note_on
from models.songs.timing import TEMPO, TIME_SIGNATURE

# Players round their times, and the gap is a minimum.
MARGIN_SECONDS = 0.002
_ROUNDING = 1e-6


class Wire:
    """When the cable is free, and when the keyboard is ready, as a song's messages go out."""

    def __init__(self, model: Instrument) -> None:
        self._modes = model.modes
        self.free_at = self.sysex_ended_at = self.resting_until = -math.inf

    def ready_for(self, message: bytes) -> float:
        return max(self.resting_until, self.sysex_ended_at + wire.GAP_SECONDS if message[0] == 0xF0 else -math.inf)

    def is_too_soon(self, seconds: float, message: bytes) -> bool:
        return max(seconds, self.free_at) + _ROUNDING < self.ready_for(message)

    def send(self, seconds: float, message: bytes) -> None:
        self.free_at = max(seconds, self.free_at) + wire.wire_seconds(len(message))
        if message[0] == 0xF0:
            self.sysex_ended_at = self.free_at
            if mode := mode_of(message):
                self.resting_until = self.free_at + self.rest_after(mode.key)

    def rest_after(self, key: str) -> float:
        return next((seconds for mode, seconds in self._modes.items() if mode.key == key), 0.0)


class Addition(NamedTuple):
    """One SysEx, or channel messages that stay together. With none, it only waits for the keyboard."""

    messages: tuple[bytes, ...]
    track: int
    # It goes after this many of the song's events, and before the one of index `before`.
    after: int
    before: int
    # Where it does not fit: whether the music moves back, or the addition comes late.
    moves_music: bool
    earliest_tick: int = 0


class Move(NamedTuple):
    # Where in the song as it was, and by how many ticks and seconds.
    tick: int
    ticks: int
    seconds: float


class Spaced(NamedTuple):
    events: list[SongEvent]
    moves: list[Move]


def music_begins(events: Sequence[SongEvent], tick: int) -> int:
    """Where a note at this tick that follows `events` has its lyrics and markers, which must move with it."""
    at = len(events)
    while at and events[at - 1].tick == tick and goes_with_the_music(data := events[at - 1].data):
        if is_note_on(data):
            break
        at -= 1
    return at


def with_additions(song: Song, additions: Iterable[Addition], model: Instrument) -> Spaced:
    """Each goes as early as it may, in the given order. Any reset gets the model's longest wait, to be safe."""
    return _Spacer(song, additions, _PatientWire(model), keeps_order=False).run()


def respaced(song: Song, model: Instrument) -> Spaced:
    """Before the first note and after a reset, all settings keep their order. Among the notes, only SysEx waits."""
    kept: list[SongEvent] = []
    additions: list[Addition] = []
    waiting, is_settling = list[Addition](), True
    for event in song.events:
        tick, track, data, is_ours = event
        if is_note_on(data):
            before = music_begins(kept, tick)
            waiting += [Addition((), track, len(kept), 0, True)] if is_settling and waiting else []
            additions += [one._replace(after=min(one.after, before), before=before) for one in waiting]
            waiting, is_settling = [], False
        elif is_ours and (data[0] == 0xF0 or (is_settling and waiting and data[0] >= 0xB0)):
            is_settling = is_settling or mode_of(data) in model.modes
            pieces = single_messages(model, data) if runs_on(model, data) else [data]
            waiting += [Addition((piece,), track, len(kept), 0, is_settling, tick) for piece in pieces]
            continue
        kept.append(event)
    additions += [one._replace(before=len(kept)) for one in waiting]
    return _Spacer(Song(kept, song.division), additions, Wire(model), keeps_order=True).run()


class _PatientWire(Wire):
    def rest_after(self, key: str) -> float:
        return max(self._modes.values())


class _Spacer:
    def __init__(self, song: Song, additions: Iterable[Addition], line: Wire, *, keeps_order: bool) -> None:
        """With `keeps_order`, additions in different tracks depend on each other."""
        self._keeps_order = keeps_order
        self._song, self._waiting, self._wire = song, deque(additions), line
        self._sysex = deque(at for at, one in enumerate(song.events) if one.is_ours and one.data[0] == 0xF0)
        self._out: list[SongEvent] = []
        self._moves: list[Move] = []
        self._shift = self._tick = self._track = 0
        self._seconds = self._shift_seconds = 0.0
        self._tick_seconds, self._meter = song.timing.tick_seconds_of(b""), song.timing.meter_of(b"")
        self._has_sounded = False

    def run(self) -> Spaced:
        waiting = self._waiting
        for index, event in enumerate(self._song.events):
            while self._sysex and self._sysex[0] < index:
                self._sysex.popleft()
            while waiting and waiting[0].after <= index and self._fits(waiting[0], event.tick + self._shift):
                self._add(waiting.popleft(), event.tick + self._shift)
            if waiting and waiting[0].before <= index:
                self._make_room(index, event)
            self._put(event._replace(tick=event.tick + self._shift) if self._shift else event)
        while waiting:
            self._add(waiting.popleft(), None)
        return Spaced(self._out, self._moves)

    def _tick_for(self, seconds: float) -> int:
        return self._tick + math.ceil(max(seconds - self._seconds, 0) / self._tick_seconds - _ROUNDING)

    def _first_tick(self, addition: Addition) -> int:
        ready = self._wire.ready_for(addition.messages[0] if addition.messages else b"\x90")
        return max(self._tick_for(ready + MARGIN_SECONDS), addition.earliest_tick + self._shift)

    def _fits(self, addition: Addition, latest: int) -> bool:
        tick = self._first_tick(addition)
        if tick > latest or not (self._sysex and addition.messages):
            return tick <= latest
        start = max(self._seconds + (tick + 1 - self._tick) * self._tick_seconds, self._wire.free_at)
        gap = wire.GAP_SECONDS + MARGIN_SECONDS if addition.messages[0][0] == 0xF0 else 0
        end = start + wire.wire_seconds(sum(map(len, addition.messages))) + gap
        return end <= self._song.seconds[self._sysex[0]] + self._shift_seconds

    def _add(self, addition: Addition, latest: int | None) -> None:
        tick, track = self._first_tick(addition), addition.track
        # At one tick, players go by the order of the tracks.
        last = self._song.events[addition.after - 1] if addition.after else None
        follows = last.track if last and last.is_ours and last.tick + self._shift == tick else 0
        follows = max(follows, self._track if self._keeps_order and tick == self._tick else 0)
        if track < follows:
            tick, track = (tick, follows) if tick == latest else (tick + 1, track)
        for message in addition.messages:
            self._put(SongEvent(tick, track, message))

    def _make_room(self, index: int, event: SongEvent) -> None:
        """Before the first note by whole bars, and later by whole beats."""
        waiting, count = self._waiting, 0
        for position, one in enumerate(waiting, start=1):
            if one.before > index:
                break
            count = position if one.moves_music else count
        if not count:
            return
        for _ in range(count):
            self._add(waiting.popleft(), None)
        needed = self._tick_for(max(self._wire.ready_for(b"\xf0"), self._wire.free_at) + MARGIN_SECONDS)
        unit = self._meter[self._has_sounded]
        if (ticks := math.ceil((needed - event.tick - self._shift) / unit) * unit) > 0:
            self._moves.append(Move(event.tick, ticks, ticks * self._tick_seconds))
            self._shift += ticks
            self._shift_seconds += ticks * self._tick_seconds

    def _put(self, event: SongEvent) -> None:
        tick, track, data, is_ours = event
        if tick != self._tick:
            self._seconds += (tick - self._tick) * self._tick_seconds
            self._tick, self._track = tick, 0
        self._out.append(event)
        self._has_sounded = self._has_sounded or is_note_on(data)
        if is_ours:
            self._track = max(self._track, track)
            self._wire.send(self._seconds, data)
        elif data.startswith(TEMPO):
            self._tick_seconds = self._song.timing.tick_seconds_of(data)
        elif data.startswith(TIME_SIGNATURE):
            self._meter = self._song.timing.meter_of(data)
