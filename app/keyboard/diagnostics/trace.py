"""A record of the wire, bounded so that a flood cannot fill the memory."""

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from app.midi.link import Traffic
from models.codecs.explain import Explainer, Meaning, MessageKind, kind_of
from models.instruments.instrument import Instrument
from models.protocol import wire
from models.protocol.modes import KeyboardMode
from models.protocol.sysex import to_hex

KEPT_MESSAGES = 5000
# Longer than any packet of these keyboards.
_KEPT_BYTES = 512
HEADING = f"{'seconds':>9}  {'':3}  {'gap ms':>7}  bytes | meaning"


class TraceLine(NamedTuple):
    seconds: float
    outgoing: bool
    # The silence before it, since the last message of its kind that went the same way.
    gap: float | None
    message: bytes
    meaning: Meaning

    @property
    def gap_text(self) -> str:
        return "" if self.gap is None else f"{self.gap * 1000:.1f}"

    @property
    def hex(self) -> str:
        return to_hex(self.message) + (" …" if len(self.message) == _KEPT_BYTES else "")

    def __str__(self) -> str:
        direction = "out" if self.outgoing else "in"
        return f"{self.seconds:9.3f}  {direction:3}  {self.gap_text:>7}  {self.hex} | {self.meaning.text}"


class TraceReader:
    """Turns traffic into lines. An outgoing message is timed at its start, and an incoming one at its end."""

    def __init__(self, model: Instrument, mode: KeyboardMode | None = None) -> None:
        self.explainer = Explainer(model, mode)
        self._origin: float | None = None
        self._ended: dict[tuple[bool, MessageKind], float] = {}

    def line(self, traffic: Traffic) -> TraceLine:
        self._origin = traffic.time if self._origin is None else self._origin
        length = wire.wire_seconds(len(traffic.message))
        start = traffic.time if traffic.outgoing else traffic.time - length
        lane = (traffic.outgoing, kind_of(traffic.message))
        gap = max(start - self._ended[lane], 0) if lane in self._ended else None
        self._ended[lane] = start + length
        meaning = self.explainer.explain(traffic.message, is_incoming=not traffic.outgoing)
        return TraceLine(traffic.time - self._origin, traffic.outgoing, gap, traffic.message[:_KEPT_BYTES], meaning)


class Trace:
    """One thread adds, and another may take."""

    def __init__(self) -> None:
        self._traffic: deque[Traffic] = deque(maxlen=KEPT_MESSAGES)
        self.keeps_timing = False

    def add(self, traffic: Traffic) -> None:
        if self.keeps_timing or kind_of(traffic.message) is not MessageKind.TIMING:
            self._traffic.append(traffic._replace(message=traffic.message[:_KEPT_BYTES]))

    def take(self) -> Iterable[Traffic]:
        return [self._traffic.popleft() for _ in range(len(self._traffic))]
