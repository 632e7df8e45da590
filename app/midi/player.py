"""Plays loops of channel messages in time, and knows which notes are sounding."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from models.protocol.arranger import CLOCK, CLOCKS_IN_A_BEAT
from models.songs.song import is_note_on

_PEDALS = (64, 66)
_BEND_CENTRE = b"\x00\x40"
# Later than this, a note is dropped: after a pause, all that was missed must not come at once.
TOO_LATE = 0.15
_TICK = ((0.0, CLOCK),)


class Loop(NamedTuple):
    """Channel messages by their time in seconds, in order, and the length of one round."""

    events: tuple[tuple[float, bytes], ...]
    seconds: float
    repeat: bool = True
    # Sent when it is stopped.
    ending: tuple[bytes, ...] = ()

    @property
    def is_clock(self) -> bool:
        return self.events == _TICK


def clock_loop(tempo: float, ending: tuple[bytes, ...] = ()) -> Loop:
    return Loop(_TICK, 60 / tempo / CLOCKS_IN_A_BEAT, ending=ending)


class Sequencer(Protocol):
    """What plays a song beside any loop."""

    is_playing: bool

    def advance(self, now: float) -> float:
        """Sends what is due, and returns when more will be."""

    def stop(self) -> None: ...


class Sounding:
    """What must be sent so that nothing hangs."""

    def __init__(self) -> None:
        self._releases: dict[bytes, None] = {}

    def __bool__(self) -> bool:
        return bool(self._releases)

    def follow(self, message: bytes) -> None:
        kind, channel = message[0] & 0xF0, message[0] & 0x0F
        if kind in (0x80, 0x90):
            release, held = bytes([0x80 + channel, message[1], 0]), is_note_on(message)
        elif kind == 0xB0 and message[1] in _PEDALS:
            release, held = message[:2] + b"\x00", message[2] >= 64
        elif kind == 0xE0:
            release, held = message[:1] + _BEND_CENTRE, message[1:] != _BEND_CENTRE
        else:
            return
        if held:
            self._releases[release] = None
        else:
            self._releases.pop(release, None)

    @staticmethod
    def is_held_by(message: bytes) -> bool:
        """Whether `release` would take it back."""
        probe = Sounding()
        probe.follow(message)
        return bool(probe)

    def release(self) -> list[bytes]:
        releases, self._releases = list(self._releases), {}
        return releases


class Player:
    def __init__(self, loop: Loop, start: float, on_round: Callable[[], None]) -> None:
        """`on_round` is called at the end of each round."""
        self._loop, self._start, self._on_round = loop, start, on_round
        self._index = 0
        self.sounding = Sounding()
        self.finished = False

    @property
    def next_time(self) -> float:
        events = self._loop.events
        return self._start + (events[self._index][0] if self._index < len(events) else self._loop.seconds)

    def hand_over(self, successor: "Player | None") -> list[bytes]:
        """Returns what must be sent as it stops. A new tempo begins on the old one's next tick."""
        if successor and successor._loop.is_clock and self._loop.is_clock:
            successor._start = self.next_time
            return []
        return [*self.sounding.release(), *self._loop.ending]

    def _next_start(self, now: float) -> float:
        start = self._start + self._loop.seconds
        if self._loop.is_clock:
            # Missed ticks, sent together, would be a jump in tempo.
            return start if now - start < self._loop.seconds else now
        return max(start, now - TOO_LATE)

    def due(self, now: float) -> list[bytes]:
        messages = []
        while not self.finished and self.next_time <= now:
            if self._index == len(self._loop.events):
                messages += self.sounding.release()
                self._start, self._index = self._next_start(now), 0
                self.finished = not self._loop.repeat or self._loop.seconds <= 0
                self._on_round()
                continue
            message = self._loop.events[self._index][1]
            if not is_note_on(message) or now - self.next_time < TOO_LATE:
                self.sounding.follow(message)
                messages.append(message)
            self._index += 1
        return messages
