"""What an emulated keyboard holds when it is new. The manuals give none of this, so it is our own invention."""

import random
from collections.abc import Mapping
from functools import lru_cache

from models.instruments.instrument import Instrument
from models.parameters import tones
from models.parameters.parameter import Area
from models.parameters.scales import Series, Steps
from models.parameters.stored import Packets, StoredItem, record_packets
from models.protocol.sysex import Packet

_CHANNELS = {"basic.channel": "15", "style.channel": "1", "upper.channel": "4", "note-to-arranger.channel": "13"}
_CHANNELS |= {key.replace("channel", "on"): "on" for key in _CHANNELS}
_HI_HATS = (42, 44, 46)
_BASS_DRUMS = (35, 36)
_PROGRAM_SHAPE = ((0, 128), (128, 56))
_SONG_SHAPE = (*((128 * index, 128) for index in range(11)), (128 * 11, 72))


@lru_cache(maxsize=32)
def drum_map(model: Instrument, number: int, program: int) -> Mapping[str, bytes]:
    """A kit's settings. They differ from kit to kit, so that a reload can be seen."""
    names = tones.drum_names(program + 1) or tones.drum_names(1)
    kit = model.tones.find(bytes([0, program]), None, kit=True)
    values = {f"drum.{number}.name": (kit.name if kit else "Kit").upper().ljust(12)[:12].encode()}
    for note in range(128):
        send = 0 if note in _BASS_DRUMS else 127
        columns = {
            "pitch": 60,
            "level": 127 - (note * 7 + program * 3) % 24,
            "group": int(note in _HI_HATS),
            "pan": 64 if note < 41 else 44 + note * 10 % 41,
            "reverb": send,
            "chorus": send,
            "rx-note-off": 0,
            "rx-note-on": int(note in names),
        }
        values |= {f"drum.{number}.{note}.{key}": bytes([raw]) for key, raw in columns.items()}
    return {name: values.get(name, b"\x00") for name in model.drum_maps[number]}


@lru_cache(maxsize=16)
def scrambled(model: Instrument, seed: int) -> Mapping[str, bytes]:
    """Every number that SysEx reaches in working memory, at some value in its range."""
    chance, values = random.Random(seed), {}
    for parameter in model.visible:
        scale = parameter.scale
        if parameter.area.stored or parameter.channel_only or parameter.key == "voice-reserve":
            continue
        if isinstance(scale, Steps) and scale.holds(data := scale.pack(chance.randint(scale.low, scale.high))):
            values[parameter.name] = data
        elif isinstance(scale, Series) or parameter.key in ("tone", "name"):
            values[parameter.name] = bytes(chance.randint(0x20, 0x70) for _ in range(scale.size))
    return values


@lru_cache(maxsize=16)
def stored_memory(model: Instrument, seed: int = 0) -> Mapping[str, Packets]:
    if model.memory is None:
        return {}
    chance = random.Random(seed)
    if model.memory.opaque:
        return {item.key: _opaque(item, chance) for item in model.memory.items}
    return {item.key: record_packets(item, _record(model, item, chance)) for item in model.memory.items}


def _opaque(item: StoredItem, chance: random.Random) -> Packets:
    shape = _SONG_SHAPE if item.area is Area.SONGS else _PROGRAM_SHAPE
    return tuple(
        Packet(item.address + offset, bytes(max(byte - 128, 0) for byte in chance.randbytes(length)))
        for offset, length in shape
    )


def _record(model: Instrument, item: StoredItem, chance: random.Random) -> bytes:
    record = bytearray(chance.randbytes(item.size))
    for field in model.by_owner.get(item.key, ()):
        if field.place and field.key in _CHANNELS:
            field.place.write(record, field.scale.parse(_CHANNELS[field.key]))
        elif field.place and isinstance(field.scale, Steps):
            lowest = max(field.scale.low, field.scale.high * 2 // 3) if "volume" in field.key else field.scale.low
            field.place.write(record, field.scale.pack(chance.randint(lowest, field.scale.high)))
        elif field.place:
            field.place.write(record, b"\x40" * field.size)
    return bytes(record)
