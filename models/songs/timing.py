"""A song's ticks as seconds and as bars."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable

TEMPO = b"\xff\x51"
TIME_SIGNATURE = b"\xff\x58"
DEFAULT_TEMPO = 500_000
_USUAL_DIVISION = 96
_SMPTE = 0x8000


class Timing:
    def __init__(self, division: int, changes: Iterable[tuple[int, bytes]]) -> None:
        """`changes` are the tempo and time signature events, in order."""
        self._division = division
        self._tempo_ticks, self._seconds, self._tick_seconds = [0], [0.0], [self.tick_seconds_of(b"")]
        self._meter_ticks, self._bars, self._meters = [0], [0], [self.meter_of(b"")]
        for tick, data in changes:
            if data.startswith(TEMPO):
                self._seconds.append(self.seconds_at(tick))
                self._tempo_ticks.append(tick)
                self._tick_seconds.append(self.tick_seconds_of(data))
            else:
                # A change in mid-bar begins a new bar.
                self._bars.append(self._bars[-1] - (self._meter_ticks[-1] - tick) // self._meters[-1][0])
                self._meter_ticks.append(tick)
                self._meters.append(self.meter_of(data))

    @property
    def has_bars(self) -> bool:
        return not self._division & _SMPTE

    def tick_seconds_of(self, tempo_event: bytes) -> float:
        if self.has_bars:
            return (int.from_bytes(tempo_event[2:5]) or DEFAULT_TEMPO) / 1e6 / (self._division or _USUAL_DIVISION)
        frames = 256 - (self._division >> 8)
        return 1 / ((29.97 if frames == 29 else frames) * max(self._division & 0xFF, 1))

    def meter_of(self, time_signature: bytes) -> tuple[int, int]:
        """The ticks in a bar and in a beat."""
        if not self.has_bars:
            return 1, 1
        beats, unit = time_signature[2:4] if len(time_signature) >= 4 else (4, 2)
        whole_note = (self._division or _USUAL_DIVISION) * 4
        return max(whole_note * beats >> unit, 1), max(whole_note >> unit, 1)

    def seconds_at(self, tick: int) -> float:
        at = bisect_right(self._tempo_ticks, tick) - 1
        return self._seconds[at] + (tick - self._tempo_ticks[at]) * self._tick_seconds[at]

    def seconds_of(self, ticks: Iterable[int]) -> list[float]:
        """For many ticks, which are in order."""
        rest, times = list(ticks), list[float]()
        starts = [bisect_left(rest, tick) for tick in self._tempo_ticks]
        for at, (first, end) in enumerate(zip(starts, [*starts[1:], len(rest)], strict=True)):
            since, seconds, rate = self._tempo_ticks[at], self._seconds[at], self._tick_seconds[at]
            times += [seconds + (tick - since) * rate for tick in rest[first:end]]
        return times

    def tick_at(self, seconds: float) -> int:
        at = max(bisect_right(self._seconds, seconds) - 1, 0)
        return max(self._tempo_ticks[at] + round((seconds - self._seconds[at]) / self._tick_seconds[at]), 0)

    def bar_at(self, tick: int) -> int:
        """Counted from 1."""
        at = bisect_right(self._meter_ticks, tick) - 1
        return self._bars[at] + (tick - self._meter_ticks[at]) // self._meters[at][0] + 1

    def start_of(self, bar: int) -> int:
        at = max(bisect_right(self._bars, bar - 1) - 1, 0)
        return self._meter_ticks[at] + (bar - 1 - self._bars[at]) * self._meters[at][0]

    def place(self, tick: int) -> str:
        """As in a sentence: "bar 12"."""
        return f"bar {self.bar_at(tick)}" if self.has_bars else minutes_and_seconds(self.seconds_at(tick))


def minutes_and_seconds(seconds: float) -> str:
    return f"{int(seconds // 60)}:{int(seconds % 60):02}"
