"""The values that a knob passes through, on the screen or on a controller."""

from collections.abc import Sequence

from models.parameters.scales.named import Choice, Pan
from models.parameters.scales.numbers import Steps
from models.parameters.scales.scale import Scale

RANDOM = "random"


def stops_of(scale: Scale) -> Sequence[int]:
    """The raw numbers that turning passes through. A random pan is no place, so it is chosen and not turned to."""
    if isinstance(scale, Choice):
        return list(scale.labels) if scale.as_listed else sorted(scale.labels)
    if isinstance(scale, Pan) and scale.leftmost == RANDOM:
        return range(max(scale.low, 1), scale.high + 1)
    return range(scale.low, scale.high + 1) if isinstance(scale, Steps) else range(1)
