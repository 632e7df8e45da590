"""Files and setups made for the tests."""

import io
import random
import zipfile
from pathlib import Path

from models.instruments import catalog
from models.parameters.gs import bulk
from models.parameters.stored import record_packets
from models.protocol.sysex import GS, Packet, address
from models.setups.setup import Setup, default_setup

CASES = Path(__file__).parents[1] / "fixtures" / "cases"
E96, E56, E09, LX15E = (catalog.instrument(name) for name in ("e-96", "e-56", "e-09", "lx-15e"))
GS_RESET = bytes.fromhex("F0 41 10 42 12 40 00 7F 00 41 F7")
YAMAHA = bytes.fromhex("F0 43 10 4C 00 00 7E 00 F7")
ROOM_3 = bytes.fromhex("F0 41 10 42 12 40 01 30 02 0D F7")
LEVEL_90 = bytes.fromhex("F0 41 10 42 12 40 11 19 5A 3C F7")
BAD_CHECKSUM = bytes.fromhex("F0 41 10 42 12 40 01 33 0C 01 F7")
BOTH = {"reverb.macro": b"\x02", "part.1.level": b"\x5a"}
END = b"\x00\xff\x2f\x00"
NOTE = b"\x00\x90\x3c\x64"


def dt1(written, data, device_id=17):
    return GS.dt1(Packet(address(written), bytes.fromhex(data)), device_id)


def event(message, delta=0):
    """A SysEx event of under 128 bytes."""
    return bytes([delta, message[0], len(message) - 1]) + message[1:]


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(content := io.BytesIO(), "w", method) as archive:
        for name, held in files.items():
            archive.writestr(name, held)
    return content.getvalue()


def chunk(name, content):
    return name + len(content).to_bytes(4) + content


def midi(*tracks, kind=1, division=96):
    header = chunk(b"MThd", kind.to_bytes(2) + len(tracks).to_bytes(2) + division.to_bytes(2))
    return header + b"".join(chunk(b"MTrk", track) for track in tracks)


def dump(seed=1, device_id=17, *, by_block=False):
    """A whole bulk dump, as a keyboard sends it."""
    chance = random.Random(seed)
    values = default_setup(E96).values | {f"part.{n}.level": bytes([chance.randrange(128)]) for n in range(1, 17)}
    contents = {key: E96.layout.encode(key, values)[0] for key in bulk.BLOCKS}
    contents["drum.1.level"] = bytes(chance.randrange(128) for _ in range(128))
    contents["drum.1.name"] = contents["drum.2.name"] = b"STANDARD    "
    packets = bulk.WHOLE_SETUP.packets(b"".join(contents[block.key] for block in bulk.SETUP_BLOCKS))
    if by_block:
        packets = [packet for block in bulk.SETUP_BLOCKS for packet in block.packets(contents[block.key])]
    drums = [block for block in bulk.BLOCKS.values() if block not in bulk.SETUP_BLOCKS]
    packets += [packet for block in drums for packet in block.packets(contents[block.key])]
    return [GS.dt1(packet, device_id) for packet in packets]


def stored_item(model, key, chance):
    item = model.memory.item(key)
    if not model.memory.opaque:
        return record_packets(item, chance.randbytes(item.size if item.size_is_known else 100))
    return tuple(Packet(item.address + 128 * n, bytes(chance.choices(range(128), k=k))) for n, k in enumerate((128, 9)))


def random_setup(model, seed, share):
    """`share` of the model's values, in range or not, and some stored memory."""
    chance = random.Random(seed)
    values = {}
    for name, parameter in model.parameters.items():
        if parameter.area.stored or chance.random() >= share:
            continue
        place = parameter.place
        if place and model.gs.bulk:
            values[name] = place.read(bytes(place.offset) + chance.randbytes(place.length))
        else:
            values[name] = bytes(chance.choices(range(chance.choice((2, 16, 128))), k=parameter.size))
        if parameter.default and chance.random() < 0.3:
            values[name] = parameter.default
    keys = [item.key for item in chance.sample(model.memory.items, 4)] if model.memory else []
    keys = [key for key in keys if model.memory.item(key).size_is_known or key not in model.by_owner]
    return Setup(model=model.id, values=values, stored={key: stored_item(model, key, chance) for key in keys})
