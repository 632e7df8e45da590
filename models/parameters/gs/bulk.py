"""The GS bulk dump: areas 48 and 49, two nibbles to a value, high nibble first.

Bits that no parameter names become hidden parameters, so that they are kept like any other.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from models.parameters.gs import drums
from models.parameters.gs.options import block_number
from models.parameters.parameter import Area, Parameter, Place, Values
from models.parameters.scales import Steps
from models.protocol.sysex import Packet, address, from_septets, to_nibbles

PACKET_VALUES = 64
SETUP_START = address("48 00 00")
_UNNAMED = Steps(high=255, radix=256)
# What real dumps hold in the unnamed bytes that are not zero.
_UNNAMED_DEFAULTS = {("system", 3): 0x54, ("system", 4): 0x42, ("part", 67): 0x40, ("part", 79): 0x40}


class Block(NamedTuple):
    """A range that the manuals allow to be requested. `length` counts values, and addresses count nibbles."""

    key: str
    label: str
    address: int
    length: int
    area: Area = Area.SETUP

    @property
    def size(self) -> int:
        return 2 * self.length

    @property
    def end(self) -> int:
        return self.address + self.size

    def packets(self, content: bytes) -> list[Packet]:
        return packets(self.address, content)


def packets(start: int, content: bytes) -> list[Packet]:
    return [
        Packet(start + 2 * offset, to_nibbles(content[offset : offset + PACKET_VALUES]))
        for offset in range(0, len(content), PACKET_VALUES)
    ]


def _blocks() -> Iterator[Block]:
    yield Block("system", "System", SETUP_START, 8)
    yield Block("common", "Name, reverb and chorus", SETUP_START + 16, 64)
    for part in sorted(range(1, 17), key=block_number):
        yield Block(f"part.{part}", f"Part {part}", SETUP_START + 2 * (72 + 112 * block_number(part)), 112)
    for number in drums.MAPS:
        for index, table in enumerate((*drums.TABLES, "name")):
            start = from_septets(bytes([0x49, 16 * (number - 1) + 2 * index, 0]))
            length = 12 if table == "name" else 128
            yield Block(f"drum.{number}.{table}", f"Drum map {number} {table}", start, length, Area.DRUMS)


BLOCKS = {block.key: block for block in _blocks()}
SETUP_BLOCKS = tuple(block for block in BLOCKS.values() if block.area is Area.SETUP)
WHOLE_SETUP = Block("setup", "Setup", SETUP_START, sum(block.length for block in SETUP_BLOCKS))


def is_bulk_address(location: int) -> bool:
    return location >> 14 in (0x48, 0x49)


def blocks_within(start: int, end: int) -> list[Block]:
    return [block for block in BLOCKS.values() if block.address < end and start < block.end]


def unnamed_parameters(named: Iterable[Parameter]) -> Iterator[Parameter]:
    free = {key: bytearray(b"\xff" * block.length) for key, block in BLOCKS.items()}
    for parameter in named:
        if place := parameter.place:
            key, first, length, mask, _ = place
            for offset in range(first, first + length):
                free[key][offset] &= ~mask
    for key, masks in free.items():
        block = BLOCKS[key]
        for offset, mask in enumerate(masks):
            if mask:
                default = _UNNAMED_DEFAULTS.get((key.partition(".")[0], offset), 0)
                yield Parameter(
                    name=f"unnamed.{key}.{offset}",
                    owner=key,
                    key=f"unnamed.{offset}",
                    title=block.label,
                    label=f"Unnamed byte {offset}",
                    help="A byte of the bulk dump that no manual names.",
                    scale=_UNNAMED,
                    area=block.area,
                    default=bytes([default]) if block.area is Area.SETUP else None,
                    place=Place(key, offset, mask=mask),
                    hidden=True,
                )


class Layout:
    """The parameters of each block, and the way between their values and its bytes."""

    def __init__(self, parameters: Iterable[Parameter]) -> None:
        self.places: dict[str, list[tuple[str, Place]]] = {key: [] for key in BLOCKS}
        for parameter in parameters:
            if parameter.place and parameter.place.block in BLOCKS:
                self.places[parameter.place.block].append((parameter.name, parameter.place))

    def decode(
        self, key: str, content: bytes | bytearray, known: bytes | bytearray = b"", touched: range | None = None
    ) -> dict[str, bytes]:
        """The values that lie wholly where `known` is not zero, and at least partly in `touched`."""
        first, last = (touched.start, touched.stop) if touched else (0, len(content))
        whole = 0 not in known
        return {
            name: place.read(content)
            for name, place in self.places[key]
            if first - place.length < place.offset < last
            and (whole or 0 not in known[place.offset : place.offset + place.length])
        }

    def encode(self, key: str, values: Values) -> tuple[bytes, bytes]:
        """The block's bytes, and which of them the values settle in full."""
        content, known = bytearray(BLOCKS[key].length), bytearray(b"\x01" * BLOCKS[key].length)
        for name, place in self.places[key]:
            data = values.get(name)
            if data is not None and place.fits(data):
                place.write(content, data)
            else:
                known[place.offset : place.offset + place.length] = bytes(place.length)
        return bytes(content), bytes(known)

    def names(self, key: str, length: int | None = None) -> list[str]:
        """Those in the block, or in its first `length` values."""
        return [name for name, place in self.places[key] if length is None or place.offset + place.length <= length]
