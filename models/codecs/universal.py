"""Universal SysEx: identity, and the GM2 messages that write GS parameters."""

from collections.abc import Iterator

from models.instruments.instrument import Instrument
from models.parameters.gs.options import PartSet
from models.parameters.gs.part import MATRIX_DESTINATIONS
from models.parameters.parameter import Values
from models.parameters.scales import Steps
from models.protocol.sysex import BROADCAST_ID
from models.setups.side_effects import assumed, drum_map

# The ID and two sub-IDs of each message that only a GM2 instrument takes.
GM2_WRITES = tuple(map(bytes.fromhex, ("7f0403", "7f0404", "7f0405", "7e0808", "7f0901", "7f0903", "7f0a01")))
_REVERB_TYPES = {0: 0, 1: 1, 2: 2, 3: 3, 4: 4, 8: 5}
_CHORUS_TYPES = 6
_CONTROLLERS = (*range(0x01, 0x20), *range(0x40, 0x60))
_CHORUS_KEYS = ("macro", "rate", "depth", "feedback", "send-to-reverb")
_DESTINATIONS = tuple(MATRIX_DESTINATIONS)[:3] + tuple(MATRIX_DESTINATIONS)[4:7]
_DRUM_KEYS = {0x0A: "pan", 0x5B: "reverb", 0x5D: "chorus"}


def identity_request(device_id: int = BROADCAST_ID) -> bytes:
    return bytes([0xF0, 0x7E, device_id - 1, 0x06, 0x01, 0xF7])


def identity_of(raw: bytes) -> tuple[int, bytes] | None:
    """The device ID and identity in an identity reply."""
    return (raw[2] + 1, raw[5:-1]) if len(raw) > 6 and raw[1] == 0x7E and raw[3:5] == b"\x06\x02" else None


def listening(model: Instrument, values: Values, channel: int, parts: PartSet | None = None) -> list[str]:
    """The parts on a channel, counted from 0. Without `parts`, those of the first set."""
    owners = [owner for owner, part in model.parts.items() if part.part_set is (parts or model.gs.part_sets[0])]
    return [owner for owner in owners if assumed(model, values, f"{owner}.rx-channel") == channel]


def writes(model: Instrument, values: Values, raw: bytes) -> dict[str, bytes]:
    """What a universal message sets on this model; empty where it sets nothing."""
    kind, data = (raw[1:2] + raw[3:5]).hex(), raw[5:-1]
    if kind == "7f0401" and len(data) == 2:
        return {"master.volume": data[1:]}
    if not model.gm2:
        return {}
    if kind == "7f0403" and len(data) == 2:
        tenths = round(((data[1] << 7 | data[0]) - 0x2000) * 1000 / 0x2000)
        return {"master.tune": Steps(size=4, radix=16).pack(0x400 + tenths)}
    if kind == "7f0404" and len(data) == 2:
        return {"master.key-shift": data[1:]}
    if kind == "7f0405" and data[:4] == b"\x01\x01\x01\x01" and len(data) >= 7:
        return dict(_effect(data[4], data[5:]))
    if kind == "7e0808" and len(data) == 15:
        channels = [channel for channel in range(16) if (data[0] << 14 | data[1] << 7 | data[2]) >> channel & 1]
        return {
            f"{owner}.scale-tuning": data[3:] for channel in channels for owner in listening(model, values, channel)
        }
    if kind in ("7f0901", "7f0903", "7f0a01") and len(data) >= 3:
        owners = listening(model, values, data[0])
        return {name: held for owner in owners for name, held in _part(model, values, owner, kind, data[1:])}
    return {}


def _pairs(data: bytes) -> Iterator[tuple[int, int]]:
    return zip(data[::2], data[1::2], strict=False)


def _effect(slot: int, data: bytes) -> Iterator[tuple[str, bytes]]:
    for number, value in _pairs(data):
        if slot == 1 and number == 0 and value in _REVERB_TYPES:
            yield "reverb.macro", bytes([_REVERB_TYPES[value]])
        elif slot == 1 and number == 1:
            yield "reverb.time", bytes([value])
        elif slot == 2 and number < len(_CHORUS_KEYS) and (number or value < _CHORUS_TYPES):
            yield f"chorus.{_CHORUS_KEYS[number]}", bytes([value])


def _part(model: Instrument, values: Values, owner: str, kind: str, data: bytes) -> Iterator[tuple[str, bytes]]:
    if kind == "7f0a01":
        if number := drum_map(model, values, owner):
            yield from _drum(values, f"drum.{number}.{data[0]}", data[1:])
        return
    source = "channel-pressure"
    if kind == "7f0903":
        if data[0] not in _CONTROLLERS:
            return
        source = "mod" if data[0] == 1 else "cc2" if assumed(model, values, f"{owner}.cc2-number") == data[0] else "cc1"
        if source == "cc1":
            yield f"{owner}.cc1-number", data[:1]
        data = data[1:]
    for number, value in _pairs(data):
        if number < len(_DESTINATIONS):
            yield f"{owner}.{source}.{_DESTINATIONS[number]}", bytes([value])


def _drum(values: Values, drum: str, data: bytes) -> Iterator[tuple[str, bytes]]:
    for number, value in _pairs(data):
        if number in _DRUM_KEYS:
            yield f"{drum}.{_DRUM_KEYS[number]}", bytes([max(value, number == 0x0A)])
        elif number == 0x07:
            # Relative, with 40H as the level that the drum has.
            yield f"{drum}.level", bytes([min(127, values.get(f"{drum}.level", b"\x7f")[0] * value // 64)])
