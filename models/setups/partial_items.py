"""Whether a stored item of undocumented length is only a part of one: by itself, and beside a keyboard's own."""

from collections.abc import Mapping

from models.parameters.stored import RECORD_PACKET_VALUES, Packets, StoredItem, StoredMemory, shape
from models.protocol import shapes
from models.protocol.shapes import Shape
from models.protocol.wire import MAX_DATA_BYTES
from models.setups.setup import Setup

Stored = Mapping[str, Packets]
_HAS_A_GAP = "some of its packets are missing or short"


def doubts(setup: Setup) -> dict[StoredItem, str]:
    """The items that look cut short with no keyboard to compare them with, and why."""
    memory = setup.instrument.memory
    if memory is None:
        return {}
    own = _shapes(memory, setup.stored)
    programs = [one for item, one in own.items() if item.size_is_known]
    usual, found = shapes.commonest(programs), {}
    for item, one in own.items():
        if not memory.opaque:
            found[item] = _doubt_of_record(item, own)
        elif item.size_is_known:
            found[item] = _doubt_of_program(one, programs, usual)
        elif _has_gap(one, programs):
            found[item] = _HAS_A_GAP
        elif one == ((0, MAX_DATA_BYTES),):
            found[item] = "it is one full packet, with none to end it"
    return {item: reason for item, reason in found.items() if reason}


def partial_items(setup: Setup, held: Stored) -> dict[StoredItem, str]:
    """Those that would leave a slot half written, and why. What the keyboard has `held` outweighs a mere doubt."""
    model = setup.instrument
    if (memory := model.memory) is None:
        return {}
    found, theirs = doubts(setup), _shapes(memory, held)
    programs = {one for item, one in theirs.items() if item.size_is_known}
    for item, own in _shapes(memory, setup.stored).items():
        if item not in theirs:
            continue
        size, other = shapes.size(own), shapes.size(theirs[item])
        if not memory.opaque:
            is_cut = size < other
        elif item.size_is_known:
            # Where programs come in several sizes, any of them is whole.
            is_cut = size < other and own not in programs
        else:
            is_cut = size < other and _is_cut_song(item, setup.stored[item.key], held[item.key])
        if is_cut:
            per_byte = 1 if memory.opaque else 2
            found[item] = f"it has {size // per_byte:,} bytes, and the {model.name}'s own has {other // per_byte:,}"
        elif item.size_is_known or own == theirs[item] or found.get(item) != _HAS_A_GAP:
            found.pop(item, None)
    return {item: found[item] for item in memory.items if item in found}


def _shapes(memory: StoredMemory, stored: Stored) -> dict[StoredItem, Shape]:
    return {item: shape(item, stored[item.key]) for item in memory.items if stored.get(item.key)}


def _doubt_of_record(item: StoredItem, own: Mapping[StoredItem, Shape]) -> str:
    length = shapes.size(own[item]) // 2
    # Several songs would not all be cut at one place inside a packet.
    has_a_like = length % RECORD_PACKET_VALUES and list(own.values()).count(own[item]) > 1
    return "" if length >= item.size or has_a_like else f"it has {length:,} of the {item.size:,} bytes expected"


def _doubt_of_program(own: Shape, programs: list[Shape], usual: Shape | None) -> str:
    compared = usual or (max(programs, key=shapes.size) if len(programs) == 2 else own)
    if shapes.size(own) < shapes.size(compared):
        return "it is shorter than the other programs"
    if usual:
        return ""
    if shapes.has_hole(own) or (own[0][0] and own[0][0] % MAX_DATA_BYTES == 0):
        return _HAS_A_GAP
    return "it stops after a full packet" if own[-1][1] == MAX_DATA_BYTES else ""


def _has_gap(song: Shape, programs: list[Shape]) -> bool:
    return shapes.has_hole(song, {0, *(one[0][0] for one in programs)})


def _is_cut_song(item: StoredItem, song: Packets, longer: Packets) -> bool:
    """Another song may well be shorter. A piece of this one is cut, and so is one that stops between packets."""
    data = dict(longer)
    if all(data.get(packet.address, b"").startswith(packet.data) for packet in song):
        return True
    own, other = shape(item, song), shape(item, longer)
    return own == other[: len(own)] and own[-1][1] != other[-1][1]
