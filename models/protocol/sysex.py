"""Roland's DT1 and RQ1 messages.

Addresses and sizes are plain integers here, so that adding to them carries at seven bits by itself.
Device IDs are as Roland numbers them: 17 is the byte 10H.
"""

from typing import NamedTuple

from models.errors import BadMessage

ROLAND = 0x41
RQ1 = 0x11
DT1 = 0x12
DEFAULT_DEVICE_ID = 17
BROADCAST_ID = 128
_HEX_DIGITS = bytes.maketrans(b"0123456789abcdef", bytes(range(16)))
_NIBBLES = bytes(range(16))


def to_hex(data: bytes) -> str:
    return data.hex(" ").upper()


def from_septets(septets: bytes) -> int:
    number = 0
    for septet in septets:
        number = number * 128 + septet
    return number


def to_septets(number: int, width: int) -> bytes:
    return bytes(number >> 7 * place & 0x7F for place in reversed(range(width)))


def address(written: str) -> int:
    """An address or a size as the manuals write it: `40 01 30`."""
    return from_septets(bytes.fromhex(written))


def checksum(body: bytes) -> int:
    return -sum(body) % 128


class Packet(NamedTuple):
    """The contents of one DT1."""

    address: int
    data: bytes


class Protocol(NamedTuple):
    """A model ID and the width of its addresses."""

    model_id: bytes
    width: int

    def dt1(self, packet: Packet, device_id: int = DEFAULT_DEVICE_ID) -> bytes:
        return self._frame(DT1, packet.address, packet.data, device_id)

    def rq1(self, start: int, size: int, device_id: int = DEFAULT_DEVICE_ID) -> bytes:
        return self._frame(RQ1, start, to_septets(size, self.width), device_id)

    def written(self, location: int) -> str:
        return to_hex(to_septets(location, self.width))

    @property
    def overhead(self) -> int:
        """The bytes of a DT1 that are not data."""
        return 6 + len(self.model_id) + self.width

    def _frame(self, command: int, start: int, payload: bytes, device_id: int) -> bytes:
        body = to_septets(start, self.width) + payload
        return bytes([0xF0, ROLAND, device_id - 1, *self.model_id, command, *body, checksum(body), 0xF7])


GS = Protocol(b"\x42", 3)
LYRICS = Protocol(b"\x41", 3)
E56_MEMORY = Protocol(b"\x5b", 3)
E09_MEMORY = Protocol(b"\x00\x00\x17", 4)
PROTOCOLS = (GS, E56_MEMORY, E09_MEMORY, LYRICS)
_BY_FIRST_BYTE = {protocol.model_id[0]: protocol for protocol in PROTOCOLS}


class Message(NamedTuple):
    """A sound DT1 or RQ1 in one of our protocols."""

    protocol: Protocol
    device_id: int
    command: int
    address: int
    data: bytes

    @property
    def packet(self) -> Packet:
        return Packet(self.address, self.data)

    @property
    def size(self) -> int:
        """What an RQ1 asks for."""
        return from_septets(self.data)


def parse(raw: bytes) -> Message | None:
    """None for a whole SysEx that is no DT1 or RQ1 of ours; BadMessage for a damaged one."""
    if len(raw) < 2 or raw[0] != 0xF0 or raw[-1] != 0xF7:
        raise BadMessage("it is cut short, with no F7 at its end")
    if not raw[1:-1].isascii():
        raise BadMessage("it holds a byte over 7F")
    if len(raw) < 6 or raw[1] != ROLAND:
        return None
    protocol = _BY_FIRST_BYTE.get(raw[3])
    if protocol is None or not raw.startswith(protocol.model_id, 3):
        return None
    command_at = 3 + len(protocol.model_id)
    command, body = raw[command_at], raw[command_at + 1 : -2]
    if command not in (RQ1, DT1):
        return None
    if len(body) <= protocol.width or (command == RQ1 and len(body) != 2 * protocol.width):
        raise BadMessage("it has the wrong length for an address and its data")
    if raw[-2] != checksum(body):
        raise BadMessage(f"the checksum is {raw[-2]:02X} and should be {checksum(body):02X}")
    return Message(protocol, raw[2] + 1, command, from_septets(body[: protocol.width]), body[protocol.width :])


def parse_valid(raw: bytes) -> Message | None:
    """Like `parse`, for callers to whom a damaged message is as good as none."""
    try:
        return parse(raw)
    except BadMessage:
        return None


def to_nibbles(values: bytes, *, low_first: bool = False) -> bytes:
    nibbles = bytearray(values.hex(), "ascii").translate(_HEX_DIGITS)
    if low_first:
        nibbles[::2], nibbles[1::2] = nibbles[1::2], nibbles[::2]
    return bytes(nibbles)


def from_nibbles(nibbles: bytes, *, low_first: bool = False) -> bytes:
    if len(nibbles) % 2 or nibbles.translate(None, _NIBBLES):
        raise BadMessage("its data is not whole pairs of nibbles")
    high, low = (nibbles[1::2], nibbles[::2]) if low_first else (nibbles[::2], nibbles[1::2])
    return (int.from_bytes(high) << 4 | int.from_bytes(low)).to_bytes(len(high))
