"""Setups for the library's tests."""

import os
import random
from pathlib import Path

from models.codecs import encode
from models.instruments.catalog import E09, E56, E96
from models.parameters.gs import bulk
from models.parameters.parameter import Area
from models.parameters.stored import record_packets
from models.protocol.sysex import Packet
from models.setups.setup import Setup
from models.setups.values import assign


def setup_of(*assignments: str, model=E96) -> Setup:
    return Setup(model=model.id, values=assign(model, {}, [tuple(one.split("=")) for one in assignments]))


def full_dump(*assignments: str, model=E96) -> Setup:
    drums = {name: b"\x00" for name, one in model.parameters.items() if one.area is Area.DRUMS}
    drums |= {name: b"Kit         " for name in drums if name.endswith(".name")}
    values = model.defaults | drums | setup_of(*assignments, model=model).values
    dumped = [name for key in bulk.BLOCKS for name in model.layout.names(key)]
    return Setup(model=model.id, values={name: values[name] for name in dumped})


def e56_bank(seed: int = 0) -> Setup:
    chance = random.Random(seed)

    def record(size: int) -> bytes:
        return bytes(chance.randrange(20, 100) for _ in range(size))

    slots = E56.memory.in_area(Area.USER_PROGRAMS)
    return Setup(model=E56.id, stored={slot.key: record_packets(slot, record(slot.size)) for slot in slots})


def e09_bank(seed: int = 0) -> Setup:
    chance = random.Random(seed)

    def packets(start: int) -> tuple[Packet, ...]:
        return tuple(Packet(start + 128 * n, bytes(chance.randrange(128) for _ in range(40))) for n in range(2))

    return Setup(model=E09.id, stored={one.key: packets(one.address) for one in E09.memory.in_area(Area.USER_PROGRAMS)})


def syx(setup: Setup, device_id: int = 17) -> bytes:
    return b"".join(encode.messages(setup, device_id))


def write_files(folder: Path, files: dict[str, bytes]) -> list[Path]:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return [folder / name for name in files]


def levels(count: int) -> dict[str, bytes]:
    """Small files that all differ."""
    return {f"{n:04}.syx": syx(setup_of(f"part.1.level={n % 128}", f"part.2.level={n // 128}")) for n in range(count)}


def until_cancelled(library, *, progress, cancelled):
    progress(0, 7)
    while not cancelled():
        pass
    return "cancelled"


def until_it_dies(library, **_):
    library.mark("saved")
    with library.transaction():
        library.mark("half done")
        os._exit(9)
