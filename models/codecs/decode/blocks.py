"""Gathers bulk packets into blocks, and reads each block's values once."""

import re
from bisect import bisect_right
from functools import cache

from models.errors import BadMessage
from models.instruments.instrument import Instrument
from models.parameters.gs import bulk
from models.parameters.parameter import Place
from models.protocol.sysex import Packet, from_nibbles

_SPANS = sorted((block.address, block.end, key) for key, block in bulk.BLOCKS.items())
_ENDS = [end for _, end, _ in _SPANS]


@cache
def _readings(place: Place) -> tuple[bytes, ...]:
    """What a place in a block of one byte reads as, for each such block."""
    return tuple(place.read(bytes([byte])) for byte in range(256))


@cache
def _table(model: Instrument, key: str) -> tuple[list[tuple[str, int, tuple[bytes, ...]]], list[tuple[str, Place]]]:
    places = model.layout.places[key]
    narrow = [
        (name, one.offset, _readings(Place("", 0, 1, one.mask, one.packing))) for name, one in places if one.length == 1
    ]
    return narrow, [(name, one) for name, one in places if one.length > 1]


class BulkBlocks:
    def __init__(self, model: Instrument) -> None:
        self._model = model
        # Each block's bytes, and which of them have come.
        self.held: dict[str, tuple[bytearray, bytearray]] = {}
        # Those that have come since the last `read_into`.
        self._fresh: dict[str, bytearray] = {}

    def take(self, packet: Packet) -> int:
        """Returns how many data bytes lie in no block."""
        if packet.address % 2:
            raise BadMessage("its address falls between the two nibbles of a value")
        content, unused = from_nibbles(packet.data), len(packet.data)
        packet_end = packet.address + len(packet.data)
        for block_start, block_end, key in _SPANS[bisect_right(_ENDS, packet.address) :]:
            if block_start >= packet_end:
                break
            start, end = max(block_start, packet.address), min(block_end, packet_end)
            first, last, length = (start - block_start) // 2, (end - block_start) // 2, (block_end - block_start) // 2
            held, known = self.held.setdefault(key, (bytearray(length), bytearray(length)))
            fresh = self._fresh.setdefault(key, bytearray(length))
            held[first:last] = content[(start - packet.address) // 2 : (end - packet.address) // 2]
            known[first:last] = fresh[first:last] = b"\x01" * (last - first)
            unused -= end - start
        return unused

    def read_into(self, values: dict[str, bytes]) -> int:
        """Returns how many blocks had new bytes."""
        for key, fresh in self._fresh.items():
            held, known = self.held[key]
            if 0 in fresh:
                for run in re.finditer(b"\x01+", fresh):
                    values.update(self._model.layout.decode(key, held, known, range(*run.span())))
                continue
            narrow, wide = _table(self._model, key)
            for name, offset, readings in narrow:
                values[name] = readings[held[offset]]
            for name, place in wide:
                values[name] = place.read(held)
        count = len(self._fresh)
        self._fresh.clear()
        return count
