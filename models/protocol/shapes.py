"""What the offsets and lengths of packets say about an item whose contents are not documented."""

from collections import Counter
from collections.abc import Collection
from itertools import pairwise

from models.protocol.wire import MAX_DATA_BYTES

Shape = tuple[tuple[int, int], ...]

# With fewer programs than this, no shape can be called the usual one.
_ENOUGH_TO_COMPARE = 3


def size(shape: Shape) -> int:
    return sum(length for _, length in shape)


def commonest(shapes: Collection[Shape]) -> Shape | None:
    """The shape that most have, if there is one."""
    if len(shapes) < _ENOUGH_TO_COMPARE:
        return None
    shape, count = Counter(shapes).most_common(1)[0]
    return shape if count * 2 > len(shapes) else None


def whole_shape(shapes: Collection[Shape]) -> Shape | None:
    """The shape that proves a program whole. A line only loses bytes, so one larger program shows there is none."""
    shape = commonest(shapes)
    return shape if shape and all(size(other) <= size(shape) for other in shapes) else None


def is_seamless(shape: Shape) -> bool:
    """Whether no byte can have been lost between its first packet and its last."""
    steps = {(after - offset, length) for (offset, length), (after, _) in pairwise(shape)}
    return all(step == length for step, length in steps) or (len(steps) == 1 and len(shape) > 2)


def has_hole(shape: Shape, starts: Collection[int] = (0,)) -> bool:
    """Whether bytes are plainly absent before the last packet, going by its own even steps.

    `starts` are the offsets at which a whole item may begin.
    """
    steps = [(after - offset, length) for (offset, length), (after, _) in pairwise(shape)]
    if not steps:
        return False
    (step, full), count = Counter(steps).most_common(1)[0]
    if count < 2 or 2 * count < len(steps):
        return _has_one_gap(shape, starts)
    lacks_start = shape[0][0] not in starts and shape[0][0] % step == 0
    lacks_packet = any(length == full and other > step and other % step == 0 for other, length in steps)
    # The first packet may be a header, and a short one before a jump may end a track.
    lacks_bytes = any(other == step and length < full for other, length in steps[1:])
    return lacks_start or lacks_packet or lacks_bytes


def _has_one_gap(shape: Shape, starts: Collection[int]) -> bool:
    """Too few packets show no step of their own. But they may be full ones in a row, apart from one loss."""
    gaps = [0 if shape[0][0] in starts else shape[0][0]]
    gaps += [after - offset - length for (offset, length), (after, _) in pairwise(shape)]
    is_aligned = not any(offset % MAX_DATA_BYTES for offset, _ in shape)
    begins_full = shape[0][1] == MAX_DATA_BYTES
    return is_aligned and begins_full and sum(map(bool, gaps)) == 1 and 0 < sum(gaps) <= MAX_DATA_BYTES
