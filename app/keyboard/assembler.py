"""The reply to a request for a range of nibble data: a bulk block, or a record of stored memory."""

from app.midi.link import Heard
from models.errors import BadMessage
from models.parameters.gs.bulk import PACKET_VALUES, Block
from models.parameters.stored import StoredItem
from models.protocol.sysex import Packet, from_nibbles


class BlockAssembler:
    """A lost 00 byte leaves the checksum right and shifts the data. So a packet counts only if it has the usual
    place and length, or if it is part of one reply whose packets cover the range exactly."""

    def __init__(self, start: int, length: int, *, is_bulk: bool) -> None:
        self._start, self._length, self._is_bulk = start, length, is_bulk
        self._usual: dict[int, bytes] = {}
        self._this_reply: dict[int, bytes] = {}
        self._has_ended = False
        # Where the last packet of any reply began, sound or not.
        self._furthest = 0
        self.content: bytes | None = None

    @classmethod
    def of_block(cls, block: Block) -> "BlockAssembler":
        return cls(block.address, block.length, is_bulk=True)

    @classmethod
    def of_record(cls, item: StoredItem) -> "BlockAssembler":
        return cls(item.address, item.size, is_bulk=False)

    def begin_reply(self) -> None:
        self._this_reply, self._has_ended = {}, False

    @property
    def awaits_its_end(self) -> bool:
        """Whether this reply has begun, and its last piece is still to come."""
        return bool(self._this_reply) and not self._has_ended

    def add(self, packet: Packet) -> Heard:
        offset, odd = divmod(packet.address - self._start, 2 if self._is_bulk else 1)
        if not 0 <= offset < self._length:
            return Heard.NOT_MINE
        self._furthest = max(self._furthest, offset)
        try:
            values = from_nibbles(packet.data, low_first=not self._is_bulk)
        except BadMessage:
            return Heard.USELESS
        if odd or offset + len(values) > self._length or len(self._this_reply.get(offset, b"")) >= len(values):
            return Heard.USELESS
        self._this_reply[offset] = values
        if offset % PACKET_VALUES == 0 and len(values) == min(PACKET_VALUES, self._length - offset):
            self._usual[offset] = values
        is_last = offset + len(values) == self._length
        self._has_ended |= is_last
        if is_last or len(self._usual) * PACKET_VALUES >= self._length or self.content:
            self.content = self.content or self._whole(self._usual) or self._whole(self._this_reply)
        elif sum(map(len, self._this_reply.values())) == self._length:
            self.content = self._whole(self._this_reply)
        # Even with every piece in hand from an earlier reply, this one must be heard to its end.
        return Heard.COMPLETE if self.content and self._has_ended else Heard.MORE_TO_COME

    def piece(self, offset: int, length: int) -> bytes | None:
        """A part of the range, if that much has come."""
        if self.content:
            return self.content[offset : offset + length]
        starts = range(offset - offset % PACKET_VALUES, offset + length, PACKET_VALUES)
        if not all(start in self._usual for start in starts):
            return None
        return b"".join(self._usual[start] for start in starts)[offset % PACKET_VALUES :][:length]

    def short_reply(self) -> bytes | None:
        """The latest reply, if it had no hole and nothing is known to lie beyond it."""
        leading = self._leading(self._this_reply)
        beyond = self._furthest >= len(leading) or any(
            start + len(piece) > len(leading) for start, piece in self._usual.items()
        )
        return leading if leading and not beyond and len(leading) == sum(map(len, self._this_reply.values())) else None

    def _whole(self, pieces: dict[int, bytes]) -> bytes | None:
        leading = self._leading(pieces)
        return leading if len(leading) == self._length else None

    @staticmethod
    def _leading(pieces: dict[int, bytes]) -> bytes:
        joined = bytearray()
        while len(joined) in pieces:
            joined += pieces[len(joined)]
        return bytes(joined)
