"""What is to be read from a keyboard, and what has come of it so far."""

from collections.abc import Collection
from dataclasses import dataclass, field

from app.keyboard.progress import PACKET_SECONDS, SINGLE_SECONDS
from models.instruments.instrument import Instrument
from models.parameters.gs import bulk
from models.parameters.parameter import Area, Parameter
from models.parameters.stored import Packets, StoredItem
from models.remarks import Line, Subject
from models.setups.setup import Setup

# The manual does not give the size of an opaque item, so time left is a guess until it has come.
_OPAQUE_PACKETS = 2


@dataclass
class ReadResult:
    """It outlives a cancelled or broken read."""

    model: Instrument
    blocks: list[bulk.Block] = field(default_factory=list)
    singles: list[Parameter] = field(default_factory=list)
    items: list[StoredItem] = field(default_factory=list)
    values: dict[str, bytes] = field(default_factory=dict)
    stored: dict[str, Packets] = field(default_factory=dict)
    blocks_read: set[str] = field(default_factory=set)
    # Items that are kept although they are probably not whole.
    doubtful: set[str] = field(default_factory=set)
    # Areas from which anything at all came.
    heard: set[Area] = field(default_factory=set)
    remarks: list[Line] = field(default_factory=list)
    # Those at assumed addresses, none of which answers. They do not count as missing.
    absent: list[Parameter] = field(default_factory=list)

    @classmethod
    def of_areas(cls, model: Instrument, areas: Collection[Area], *, singly: bool = False) -> "ReadResult":
        """`singly` is for a mode that gives no bulk dump."""
        has_bulk = model.gs.bulk and not singly
        items = [item for item in model.memory.items if item.area in areas] if model.memory else []
        blocks = [block for block in bulk.BLOCKS.values() if block.area in areas and has_bulk]
        working = model.visible if any(not area.stored for area in areas) else ()
        singles = [
            parameter
            for parameter in working
            if parameter.area in areas and parameter.address is not None and not (has_bulk and parameter.place)
        ]
        return cls(model, blocks, singles, items)

    def take_block(self, block: bulk.Block, content: bytes) -> None:
        self.values |= self.model.layout.decode(block.key, content)
        self.blocks_read.add(block.key)

    @property
    def seconds(self) -> float:
        is_opaque = bool(self.model.memory and self.model.memory.opaque)
        lengths = [block.length for block in self.blocks] + [item.size for item in self.items if not is_opaque]
        packets = sum(lengths) / bulk.PACKET_VALUES + is_opaque * _OPAQUE_PACKETS * len(self.items)
        return packets * PACKET_SECONDS + len(self.singles) * SINGLE_SECONDS

    def missing(self) -> list[Subject]:
        return [
            *(block for block in self.blocks if block.key not in self.blocks_read),
            *(one for one in self.singles if one.name not in self.values and one not in self.absent),
            *(item for item in self.items if not self.has_whole(item.key)),
        ]

    def has_whole(self, key: str) -> bool:
        return key in self.stored and key not in self.doubtful

    def setup(self) -> Setup:
        """Most of a song is better than none, but part of a program would wreck the one that it is restored over."""
        broken = {item.key for item in self.items if item.size_is_known and item.key in self.doubtful}
        stored = {key: packets for key, packets in self.stored.items() if key not in broken}
        return Setup(model=self.model.id, values=self.values, stored=stored)
