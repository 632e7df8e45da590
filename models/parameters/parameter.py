"""The one description of a parameter, and of where its bits lie in a block of memory."""

from collections.abc import Mapping
from enum import StrEnum
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, NonNegativeInt, PositiveInt, StrictBytes, model_validator

from models.parameters.scales import Scale
from models.protocol.sysex import GS, from_nibbles, to_nibbles
from models.validated import ValidatedModel

# Data bytes by parameter name. A name that is absent is unknown.
Values = Mapping[str, bytes]
# Lower case, as typed names are folded before they are looked up.
_Name = Annotated[str, Field(pattern=r"^[a-z0-9-]+(\.[a-z0-9-]+)*$")]
_Words = Annotated[str, Field(min_length=1)]
# Addresses are numbers in base 128, so one below this is written as three 7-bit bytes.
_ADDRESS_END = 128**GS.width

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
    offset: NonNegativeInt
    length: PositiveInt = 1
    mask: Annotated[int, Field(ge=1, le=0xFF)] = 0xFF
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


class Parameter(ValidatedModel):
    name: _Name  # part.4.mod.pitch
    owner: _Name  # part.4
    key: _Name  # mod.pitch
    title: _Words  # Part 4
    label: _Words  # Modulation: pitch
    help: _Words
    scale: Scale
    area: Area = Area.SETUP
    default: StrictBytes | None = None
    # The GS individual address.
    address: NonNegativeInt | None = None
    place: Place | None = None
    # Kept and sent, but not a setting of its own: an unnamed byte of the dump, or a tone's bank LSB.
    hidden: bool = False
    undocumented: bool = False
    # A setting of E-Keys' own, which is saved like any other and never sent.
    local: bool = False

    @model_validator(mode="after")
    def _fields_agree(self) -> Self:
        scale, place = self.scale, self.place
        if self.default is not None and not scale.holds(self.default):
            raise ValueError(f"the default of {self.name} is not in the range {scale.range_text()}")
        if self.address is not None and self.address + scale.size > _ADDRESS_END:
            raise ValueError(f"the address of {self.name} does not fit in three 7-bit bytes")
        if place and scale.size != place.length * (2 if place.packing == "nibbles" else 1):
            raise ValueError(f"the place of {self.name} is not the size of its scale")
        if not place and self.area.stored:
            raise ValueError(f"{self.name} is stored, and has no place in a record")
        return self

    @property
    def size(self) -> int:
        return self.scale.size

    @property
    def channel_only(self) -> bool:
        """A setting that no SysEx carries. It goes by channel message or is local, and can never be read."""
        return self.address is None and self.place is None and not self.hidden

    @property
    def address_text(self) -> str | None:
        return None if self.address is None else GS.written(self.address)

    @property
    def full_label(self) -> str:
        """As in a sentence: "Part 4 level"."""
        label = self.label if self.label[:2].isupper() else self.label[0].lower() + self.label[1:]
        return f"{self.title} {label}"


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
        length = self.scale.size // 2 if self.packing == "nibbles" else self.scale.size
        return Parameter(
            name=f"{owner}.{self.key}",
            owner=owner,
            key=self.key,
            title=title,
            label=self.label,
            help=self.help,
            scale=self.scale,
            area=area,
            default=bytes([self.default]) if isinstance(self.default, int) else self.default,
            address=None if self.offset is None else base + self.offset + shift,
            place=None if self.at is None else Place(block, self.at + shift, length, self.bits, self.packing),
            hidden=self.hidden,
            undocumented=self.undocumented,
        )
