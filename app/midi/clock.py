"""Time, injected so that tests need not wait for it."""

import time


class Clock:
    def now(self) -> float:
        return time.perf_counter()

    def sleep(self, seconds: float) -> None:
        time.sleep(max(seconds, 0))


class VirtualClock(Clock):
    """Passes only by being slept through."""

    def __init__(self) -> None:
        self._now = 0.0

    def now(self) -> float:
        return self._now

    def sleep(self, seconds: float) -> None:
        # Always forwards, or a wait for a rounding error's worth of time would never end.
        self._now += max(seconds, 1e-7)
