"""The one description of a parameter, and of where its bits lie in a block of memory."""

from collections.abc import Mapping
from enum import StrEnum
from typing import Literal, NamedTuple

from pydantic import BaseModel, ConfigDict

from models.parameters.scales import Scale
from models.protocol.sysex import GS, from_nibbles, to_nibbles

# Data bytes by parameter name. A name that is absent is unknown.
Values = Mapping[str, bytes]

# The dump holds "off", "map 1" and "map 2" as 0, 3 and 5. The other patterns take the numbers left, so none is lost.
_RHYTHM_BITS = (0, 3, 5, 1, 2, 4, 6, 7)


class Area(StrEnum):
    SETUP = "setup"
    DRUMS = "drums"
    USER_PROGRAMS = "user-programs"
    GLOBALS = "globals"
    SONGS = "songs"
    CARD = "card"

    @property
    def stored(self) -> bool:
        """Stored memory outlives power-off. The rest is working memory."""
        return self not in _WORKING_AREAS


_WORKING_AREAS = frozenset({Area.SETUP, Area.DRUMS})


class Place(NamedTuple):
    """Whole bytes of a block, or some bits of one byte."""

    block: str
    offset: int
    length: int = 1
    mask: int = 0xFF
    packing: Literal["plain", "nibbles", "rhythm"] = "plain"

    def read(self, block: bytes | bytearray) -> bytes:
        held = bytes(block[self.offset : self.offset + self.length])
        if self.mask == 0xFF:
            return to_nibbles(held) if self.packing == "nibbles" else held
        bits = (held[0] & self.mask) // (self.mask & -self.mask)
        return bytes([_RHYTHM_BITS.index(bits) if self.packing == "rhythm" else bits])

    def fits(self, data: bytes) -> bool:
        if self.packing == "nibbles":
            return max(data) < 16
        return self.mask == 0xFF or not data[0] * (self.mask & -self.mask) & ~self.mask

    def write(self, block: bytearray, data: bytes) -> None:
        if self.mask == 0xFF:
            block[self.offset : self.offset + self.length] = from_nibbles(data) if self.packing == "nibbles" else data
            return
        bits = _RHYTHM_BITS[data[0]] if self.packing == "rhythm" else data[0]
        block[self.offset] = block[self.offset] & ~self.mask | bits * (self.mask & -self.mask)


class Parameter(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)

    name: str  # part.4.mod.pitch
    owner: str  # part.4
    key: str  # mod.pitch
    title: str  # Part 4
    label: str  # Modulation: pitch
    help: str
    scale: Scale
    area: Area = Area.SETUP
    default: bytes | None = None
    # The GS individual address.
    address: int | None = None
    place: Place | None = None
    # Kept and sent, but not a setting of its own: an unnamed byte of the dump, or a tone's bank LSB.
    hidden: bool = False
    undocumented: bool = False

    @property
    def size(self) -> int:
        return self.scale.size

    @property
    def address_text(self) -> str | None:
        return None if self.address is None else GS.written(self.address)

    @property
    def full_label(self) -> str:
        """As in a sentence: "Part 4 level"."""
        label = self.label if self.label[:2].isupper() else self.label[0].lower() + self.label[1:]
        return f"{self.title} {label}"


_ALL_FIELDS = set(Parameter.model_fields)


def declared(fields: dict[str, object]) -> Parameter:
    """One of our own, with every field given. Each command builds thousands, so the tests validate them instead.

    This is how pickle makes one, which takes a quarter of the time of `model_construct`.
    """
    parameter = Parameter.__new__(Parameter)
    parameter.__setstate__(
        {
            "__dict__": fields,
            "__pydantic_fields_set__": _ALL_FIELDS,
            "__pydantic_extra__": None,
            "__pydantic_private__": None,
        }
    )
    return parameter


class Row(NamedTuple):
    """A line of a map, before it is given to an owner. `at` is the offset in a dump or record, `bits` a mask."""

    key: str
    offset: int | None
    label: str
    scale: Scale
    default: bytes | int | None
    help: str
    at: int | None = None
    bits: int = 0xFF
    packing: Literal["plain", "nibbles", "rhythm"] = "plain"
    hidden: bool = False
    undocumented: bool = False

    def parameter(
        self, owner: str, title: str, base: int, block: str, area: Area = Area.SETUP, shift: int = 0
    ) -> Parameter:
        """`shift` moves it along in both the address map and the block, as for a drum's note."""
        key, offset, label, scale, default, text, at, bits, packing, hidden, undocumented = self
        length = scale.size // 2 if packing == "nibbles" else scale.size
        return declared(
            {
                "name": f"{owner}.{key}",
                "owner": owner,
                "key": key,
                "title": title,
                "label": label,
                "help": text,
                "scale": scale,
                "area": area,
                "default": bytes((default,)) if isinstance(default, int) else default,
                "address": None if offset is None else base + offset + shift,
                "place": None if at is None else Place(block, at + shift, length, bits, packing),
                "hidden": hidden,
                "undocumented": undocumented,
            }
        )
