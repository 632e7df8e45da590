"""A setup as compact bytes, and its fingerprint.

Values are stored end to end, in the order of their sorted names. That list of names, the layout, is stored once for
all setups that share it, so a library does not depend on the order of this version's parameter tables.
"""

import hashlib
import re
import struct
import zlib
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from app.library.entry import Kind
from app.library.pieces import MOVABLE, SLOT_KEYS
from models.instruments import catalog
from models.parameters.stored import Packets
from models.protocol.sysex import Packet
from models.setups.setup import Setup

_ITEM = struct.Struct(">BI")
_PACKET = struct.Struct(">II")
_SLOT = re.compile(r"\b(?:part|keyboard|(drum))\.[0-9]+\.")


class PackingLayout(NamedTuple):
    digest: bytes
    # Lines of `name size`, compressed.
    names: bytes


class Packed(NamedTuple):
    layout: PackingLayout
    working: bytes
    stored: bytes
    fingerprint: bytes


def pack(setup: Setup, kind: Kind) -> Packed:
    order, layout = _layout(setup.model, tuple(setup.values))
    working = b"".join(map(setup.values.__getitem__, order))
    stored = b"".join(_item(key, setup.stored[key]) for key in sorted(setup.stored))
    content = _without_slot(setup, kind) or [layout.digest, working, stored]
    fingerprint = hashlib.sha256(repr([_model_key(setup, order), *content]).encode()).digest()
    return Packed(layout, zlib.compress(working), zlib.compress(stored), fingerprint)


def unpack(model: str, names: bytes, working: bytes, stored: bytes) -> Setup:
    """ValueError for bytes that `pack` did not write."""
    try:
        data = zlib.decompress(working)
        values = {name: data[start:end] for name, (start, end) in _places(names)}
        return Setup(model=model, values=values, stored=_items(zlib.decompress(stored)))
    except (zlib.error, struct.error, TypeError) as error:
        raise ValueError(error) from error


@lru_cache(maxsize=16)
def _layout(model: str, names: tuple[str, ...]) -> tuple[list[str], PackingLayout]:
    parameters, order = catalog.instrument(model).parameters, sorted(names)
    text = "".join(f"{name} {parameters[name].size}\n" for name in order).encode()
    return order, PackingLayout(hashlib.sha256(text).digest(), zlib.compress(text))


@lru_cache(maxsize=16)
def _places(names: bytes) -> list[tuple[str, tuple[int, int]]]:
    fields = zlib.decompress(names).decode().split()
    return list(zip(fields[::2], pairwise(accumulate(map(int, fields[1::2]), initial=0)), strict=True))


def _item(key: str, packets: Packets) -> bytes:
    body = b"".join(_PACKET.pack(packet.address, len(packet.data)) + packet.data for packet in packets)
    return _ITEM.pack(len(key), len(packets)) + key.encode() + body


def _items(content: bytes) -> dict[str, Packets]:
    items, at = {}, 0
    while at < len(content):
        key_size, count = _ITEM.unpack_from(content, at)
        at += _ITEM.size + key_size
        key, packets = content[at - key_size : at].decode(), []
        for _ in range(count):
            address, size = _PACKET.unpack_from(content, at)
            at += _PACKET.size + size
            packets.append(Packet(address, content[at - size : at]))
        items[key] = tuple(packets)
    return items


def _model_key(setup: Setup, names: list[str]) -> str:
    """The model counts only where the same bytes would mean something else on another."""
    model = setup.instrument
    memory = model.memory.protocol.model_id.hex() if model.memory and setup.stored else ""
    effect = model.gs.mfx.family if model.gs.mfx and any(name.startswith("mfx.") for name in names) else ""
    return f"{memory}/{effect}"


def _without_slot(setup: Setup, kind: Kind) -> list[object]:
    """What a single program, part, tuning or drum map is, wherever it lies. Nothing for the other kinds."""
    model = setup.instrument
    if kind in (Kind.USER_PROGRAM, Kind.SONG) and model.memory:
        [(key, packets)] = setup.stored.items()
        start = model.memory.item(key).address
        return [kind.value, *((packet.address - start, packet.data) for packet in packets)]
    if kind in MOVABLE:
        ignored = {*SLOT_KEYS, "rhythm"} if kind is Kind.DRUM_MAP else SLOT_KEYS
        held = {name: data for name, data in setup.values.items() if model.parameters[name].key not in ignored}
        return [kind.value, *sorted((_SLOT.sub(r"\1.", name), data) for name, data in held.items())]
    return []
