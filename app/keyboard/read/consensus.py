"""What several reads of one opaque item agree on."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from models.parameters.stored import Packets
from models.protocol.sysex import Packet, to_septets


class Read(NamedTuple):
    packets: Packets
    # How many damaged messages came among them.
    damaged: int = 0


def agreed(reads: Sequence[Read]) -> Packets | None:
    """Every packet that came, if each came twice. On a poor line no one read of a long song has them all."""
    seen = Counter(packet for read in reads for packet in read.packets)
    longest: dict[bytes, Packet] = {}
    for packet in sorted(seen, key=lambda packet: len(packet.data)):
        longest[_without_zeros(packet)] = packet

    def has_lost_zeros(packet: Packet) -> bool:
        whole = longest[_without_zeros(packet)]
        is_shorter = len(packet.data) < len(whole.data)
        return is_shorter and (packet.address == whole.address or seen[packet] < max(seen[whole], 2))

    packets = tuple(sorted(packet for packet in seen if not has_lost_zeros(packet)))
    if any(seen[packet] < 2 for packet in packets) or len({packet.address for packet in packets}) < len(packets):
        return None
    # An interface may damage the same packet every time. Then the damage is none of the packets that are known.
    explained = sum(len(packets) - len(read.packets) >= read.damaged for read in reads)
    return packets if 2 * explained > len(reads) or not all(read.damaged for read in reads) else None


def _without_zeros(packet: Packet) -> bytes:
    return (to_septets(packet.address, 4) + packet.data).replace(b"\0", b"")
