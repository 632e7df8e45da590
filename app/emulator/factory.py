"""What an emulated keyboard holds when it is new. The manuals give none of it, so all but the drums is invented."""

import random
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from functools import cache, lru_cache

import resources
from models.instruments.instrument import Instrument
from models.parameters import tones
from models.parameters.parameter import Area
from models.parameters.scales import Series, Steps
from models.parameters.stored import Packets, StoredItem, record_packets
from models.protocol.sysex import Packet

_PROGRAM_SHAPE = ((0, 128), (128, 56))
_SONG_SHAPE = (*((128 * index, 128) for index in range(11)), (128 * 11, 72))
# For the notes and kits that the table lacks.
_PLAIN_DRUM = {"pitch": 60, "level": 127, "group": 0, "pan": 64, "reverb": 127, "chorus": 127, "rx-note-off": 0}
# fmt: off
_CHANNELS = {
    "upper": 4, "lower": 3, "manual-bass": 11, "manual-drums": 16, "effect": 12, "acc-bass": 2, "acc1": 5, "acc2": 6,
    "acc3": 7, "acc-drums": 10, "receive-only": 8, "note-to-arranger": 13, "style": 1, "basic": 15,
}
# What a player might choose, as typed, by the first pattern that fits a field's area and key. Others take any value.
_LIKELY: dict[str, Sequence[int | str]] = {
    **{f"globals.{key}.channel": [channel] for key, channel in _CHANNELS.items()},
    "globals.*.on": ["on"], "globals.midi.sync": ["internal", "auto"], "globals.midi.soft-thru": ["off"],
    "globals.midi.*": ["on"], "*.note-to-arranger.low": ["C2"], "*.note-to-arranger.high": ["B3", "C7"],
    "*.rx-velocity": ["on"], "*.rx-velocity-value": range(80, 111), "*.tune": [64],
    "*.gs.upper-channel": [4], "*.gs.melody": ["on"], "*.gs.local": ["on"], "*.gs.transmit": ["on"],
    "*.gs.base-on": ["on"], "*.gs.channel.*.pan": range(44, 85), "*.gs.channel.*.reverb": range(20, 71),
    "*.gs.channel.*.chorus": range(31),
    "*volume": range(80, 121), "*.upper.on": ["on"], "*.acc*.on": ["on"],
    "*.upper.tone": ["A11", "A15", "A24", "A31", "A36", "A41", "A61", "A81", "B12", "B18", "B22"],
    "*.lower.tone": ["A15", "A31", "A71", "A72", "A75", "B42"], "*.manual-bass.tone": ["A51", "A52", "A53", "A54"],
    "*.panel.variation": ["off", "on"], "*.variation": [0],
    "*.octave": ["normal"] * 4 + ["down", "up"], "*.kit": [11, 21, 31, 41, 51, 61],
    "*.style-from-card": ["off"], "*.style-card": [0], "*.tempo": range(66, 161, 2), "*.bend-range": [2, 2, 2, 12],
    "*-type": range(8), "*.pad.*": range(32), "*.split": ["F#3", "G3", "B3", "C4"],
    "*.transpose": [0, 0, 0, -2, -1, 1, 2], "*.scale-tuning": [",".join("0" * 12)],
}
# fmt: on


@cache
def _kits() -> dict[int, dict[int, dict[str, int]]]:
    kits: dict[int, dict[int, dict[str, int]]] = {}
    for row in resources.table("tones/drum-defaults.csv"):
        columns = {key: int(raw) for key, raw in row.items()}
        kit, note = columns.pop("kit"), columns.pop("note")
        kits.setdefault(kit, {})[note] = columns
    return kits


@lru_cache(maxsize=32)
def drum_map(model: Instrument, number: int, program: int) -> Mapping[str, bytes]:
    """The settings of the nearest GS kit."""
    names = tones.drum_names(program + 1) or tones.drum_names(1)
    drums = _kits().get(tones.nearest_kit(program + 1, _kits()), {})
    kit = model.tones.find(bytes([0, program]), None, kit=True)
    values = {f"drum.{number}.name": (kit.name if kit else "Kit").upper().ljust(12)[:12].encode()}
    for note in range(128):
        columns = drums.get(note) or _PLAIN_DRUM | {"rx-note-on": int(note in names)}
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
    """The bits that no field names are random, so that their loss can be seen."""
    record = bytearray(chance.randbytes(item.size))
    for field in model.by_owner.get(item.key, ()):
        if field.place and (likely := _likely(f"{item.area}.{field.key}")):
            field.place.write(record, field.scale.parse(str(chance.choice(likely))))
        elif field.place and isinstance(field.scale, Steps):
            field.place.write(record, field.scale.pack(chance.randint(field.scale.low, field.scale.high)))
    return bytes(record)


@cache
def _likely(name: str) -> Sequence[int | str]:
    return next((choices for pattern, choices in _LIKELY.items() if fnmatchcase(name, pattern)), ())
