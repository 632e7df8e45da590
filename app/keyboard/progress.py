"""How far a long job has got, counted in seconds of wire time."""

from collections.abc import Callable

from models.instruments.reach import Reach
from models.protocol import wire
from models.protocol.sysex import GS

SINGLE_SECONDS = wire.wire_seconds(GS.overhead + 3) + wire.GAP_SECONDS
PACKET_SECONDS = wire.wire_seconds(GS.overhead + wire.MAX_DATA_BYTES) + wire.GAP_SECONDS


def slow_read_seconds(reach: Reach, count: int) -> float:
    """For `count` values, one by one. Nothing where a bulk dump brings them all in moments."""
    return 0 if reach.has_bulk else count * SINGLE_SECONDS


class Progress:
    def __init__(self, show: Callable[[str, float, float], None] = lambda stage, done, total: None) -> None:
        """`show` gets the stage in words, and the seconds done and expected."""
        self._show = show
        self._stage = ""
        self._done = self._total = 0.0

    @property
    def latest(self) -> tuple[str, float, float]:
        """What `show` was last given. Any thread may ask."""
        return self._stage, self._done, self._total

    def expect(self, seconds: float) -> None:
        """At least this much is still to come."""
        self._total = max(self._total, self._done + seconds)

    def revise(self, seconds: float) -> None:
        """Only this much is still to come."""
        self._total = self._done + seconds

    def begin(self, stage: str) -> None:
        self._stage = stage
        self.advance(0)

    def advance(self, seconds: float) -> None:
        self._done += seconds
        self._total = max(self._total, self._done)
        self._show(*self.latest)
