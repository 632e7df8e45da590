"""Which of a song's messages a keyboard gets when E-Keys plays it. Nothing else in a file can reach it."""

from models.codecs import universal
from models.codecs.decode.working import by_location
from models.instruments.instrument import Instrument
from models.parameters.gs import bulk
from models.protocol import wire
from models.protocol.modes import KeyboardMode, mode_of
from models.protocol.sysex import GS, Packet
from models.songs.state import gs_packet, song_names

_LOCAL_CONTROL = 122


def is_sent(model: Instrument, message: bytes) -> bool:
    """Not what would end GM/GS mode, silence the keys, ask for a dump or write stored memory."""
    if message[0] != 0xF0:
        return message[0] & 0xF0 != 0xB0 or message[1] != _LOCAL_CONTROL
    if mode := mode_of(message):
        return mode in model.modes and mode.enters is KeyboardMode.GS
    if packet := gs_packet(message):
        spanned = (by_location(model).get(packet.address + at) for at in range(min(len(packet.data), 128)))
        is_bulk = bulk.is_bulk_address(packet.address)
        return is_bulk or any(found and found[0].name in song_names(model) for found in spanned)
    return bool(single_messages(model, message))


def single_messages(model: Instrument, message: bytes, device_id: int | None = None) -> list[bytes]:
    """A SysEx as the model takes it: one whole parameter to a message, and within its range."""
    packet = gs_packet(message)
    if packet is None:
        is_universal = message[1:2] in (b"\x7e", b"\x7f") and message[-1] == 0xF7 and message[1:-1].isascii()
        written = universal.writes(model, model.defaults, message) if is_universal else {}
        is_taken = written and (model.universal_volume or "master.volume" not in written)
        return [message[:2] + b"\x7f" + message[3:]] if is_taken else []
    device_id = device_id or message[2] + 1
    if bulk.is_bulk_address(packet.address):
        return [GS.dt1(packet, device_id)] if model.gs.bulk and _starts_a_packet(packet) else []
    pieces = []
    for at in range(min(len(packet.data), wire.MAX_DATA_BYTES)):
        if parameter := model.by_address.get(packet.address + at):
            data = packet.data[at : at + parameter.size]
            if len(data) == parameter.size and parameter.scale.holds(data):
                pieces.append(GS.dt1(Packet(packet.address + at, data), device_id))
    return pieces


def _starts_a_packet(packet: Packet) -> bool:
    """As in a keyboard's own dump."""
    end = packet.address + len(packet.data)
    return len(packet.data) <= wire.MAX_DATA_BYTES and any(
        block.address <= packet.address < end <= block.end
        and not (packet.address - block.address) % wire.MAX_DATA_BYTES
        for block in (bulk.WHOLE_SETUP, *bulk.BLOCKS.values())
    )


def runs_on(model: Instrument, data: bytes) -> bool:
    """Whether it holds several whole values and nothing else. A keyboard takes those only one by one."""
    pieces = single_messages(model, data) if data[0] == 0xF0 else []
    return len(pieces) > 1 and sum(len(piece) - GS.overhead for piece in pieces) == len(data) - GS.overhead
