"""Gathers packets of stored memory into whole items."""

from models.parameters.stored import Packets, StoredItem, StoredMemory, record_packets, shape
from models.protocol.shapes import commonest
from models.protocol.sysex import Packet, from_nibbles
from models.setups.partial_items import doubts
from models.setups.setup import Setup


class StoredPackets:
    def __init__(self, memory: StoredMemory) -> None:
        self._memory = memory
        self._packets: dict[StoredItem, dict[int, Packet]] = {}
        self._records: dict[StoredItem, dict[int, int]] = {}

    def take(self, packet: Packet) -> bool:
        """False if any of it belongs to no item."""
        if self._memory.opaque:
            if item := self._memory.item_at(packet.address):
                self._packets.setdefault(item, {})[packet.address] = packet
            return item is not None
        values, placed = from_nibbles(packet.data, low_first=True), 0
        for item in self._memory.items:
            start, end = max(item.address, packet.address), min(item.end, packet.address + len(values))
            if start < end:
                piece = values[start - packet.address : end - packet.address]
                self._records.setdefault(item, {}).update(enumerate(piece, start=start - item.address))
                placed += len(piece)
        return placed == len(values)

    def items(self) -> tuple[dict[str, Packets], list[StoredItem]]:
        """The whole items, and those of which only a part came."""
        whole = {item: tuple(sorted(packets.values())) for item, packets in self._packets.items()}
        broken = []
        for item, record in self._records.items():
            has_no_hole = max(record) == len(record) - 1
            if len(record) == item.size or (has_no_hole and not item.size_is_known):
                whole[item] = record_packets(item, bytes(record[offset] for offset in range(len(record))))
            else:
                broken.append(item)
        return {item.key: whole[item] for item in self._memory.items if item in whole}, broken


def remarks_on_items(setup: Setup) -> list[str]:
    """On those that may be incomplete, going by the file alone."""
    memory, doubted = setup.instrument.memory, doubts(setup)
    programs = [item for item in memory.items if memory.opaque and item.size_is_known] if memory else []
    own = {item: shape(item, setup.stored[item.key]) for item in programs if item.key in setup.stored}
    usual = commonest(own.values())
    odd = {item: "it differs in shape from the other programs" for item in own if usual and own[item] != usual}
    return [f"{item.label} may be incomplete: {reason}." for item, reason in (odd | doubted).items()]
