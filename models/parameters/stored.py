"""Stored memory: user programs, globals, songs and card pages, under a model ID of their own."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from models.parameters.parameter import Area, Parameter
from models.protocol.shapes import Shape
from models.protocol.sysex import Packet, Protocol, from_nibbles, to_nibbles

RECORD_PACKET_VALUES = 64
Packets = tuple[Packet, ...]


class StoredItem(NamedTuple):
    """What one request asks for."""

    key: str
    label: str
    area: Area
    address: int
    size: int
    # False where the manual does not give the size, so that a shorter reply may still be whole.
    size_is_known: bool = True
    # How far its packets' addresses may run, where a request's size counts items and not bytes.
    reach: int = 0

    @property
    def end(self) -> int:
        return self.address + max(self.size, self.reach)


@dataclass(frozen=True)
class StoredMemory:
    protocol: Protocol
    items: tuple[StoredItem, ...]
    # Opaque items are kept as the packets that came. The others are records of values, low nibble first.
    opaque: bool = False
    fields: Callable[[], Iterable[Parameter]] = tuple
    # Said before a restore.
    advice: str = ""

    def item(self, key: str) -> StoredItem:
        return next(item for item in self.items if item.key == key)

    def item_at(self, location: int) -> StoredItem | None:
        # The last match, so that a small item inside the assumed range of a large one is found.
        return next((item for item in reversed(self.items) if item.address <= location < item.end), None)

    def in_area(self, area: Area) -> list[StoredItem]:
        return [item for item in self.items if item.area is area]


def record_packets(item: StoredItem, record: bytes) -> Packets:
    return tuple(
        Packet(item.address + offset, to_nibbles(record[offset : offset + RECORD_PACKET_VALUES], low_first=True))
        for offset in range(0, len(record), RECORD_PACKET_VALUES)
    )


def record_of(packets: Sequence[Packet]) -> bytes:
    return from_nibbles(b"".join(packet.data for packet in packets), low_first=True)


def moved(packets: Sequence[Packet], source: StoredItem, target: StoredItem) -> Packets:
    """The same contents for another slot."""
    return tuple(Packet(packet.address - source.address + target.address, packet.data) for packet in packets)


def same_contents(found: Packets, sent: Packets) -> bool:
    """A keyboard may cut the same bytes into other packets than those of a file."""
    return found == sent or (
        found[0].address == sent[0].address
        and b"".join(packet.data for packet in found) == b"".join(packet.data for packet in sent)
    )


def shape(item: StoredItem, packets: Sequence[Packet]) -> Shape:
    """The offset and length of each packet: all that can be checked in an opaque item."""
    return tuple((packet.address - item.address, len(packet.data)) for packet in packets)
