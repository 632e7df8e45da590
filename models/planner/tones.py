"""Tones that SysEx cannot name, because it has no bank LSB: they go by bank select and program change."""

from models.instruments.instrument import Instrument
from models.parameters.parameter import Values
from models.parameters.tones import GM2_BANKS
from models.planner.steps import Step, single
from models.setups.side_effects import assumed, drum_map

_CHANNEL_OFF = 16
_SWITCHES = ("rx-program-change", "rx-control-change", "rx-bank-select", "rx-bank-lsb")


def needs_channel(owner: str, current: Values, after: Values) -> bool:
    lsb, tone = after.get(f"{owner}.tone-lsb"), after.get(f"{owner}.tone")
    if lsb is None or tone is None or not (lsb + tone).isascii():
        return False
    return lsb != b"\x00" or tone[0] in GM2_BANKS or current.get(f"{owner}.tone-lsb", b"\x00") != b"\x00"


def ignores_bank(model: Instrument, values: Values, owner: str) -> bool:
    """Whether it is a drum part that would ignore a program change in its tone's bank."""
    return values[f"{owner}.tone"][0] != 0 and drum_map(model, values, owner) != 0 and not model.kit_banks


def context_names(model: Instrument, owner: str) -> list[str]:
    """What is worth reading first, so that the program change reaches this part and no other."""
    return [*(f"{owner}.{key}" for key in _SWITCHES), *(f"{other}.rx-channel" for other in model.parts)]


def sharing_channel(model: Instrument, values: Values, owner: str) -> list[str]:
    """The other parts known to listen where this one's program change will go."""
    channel = bytes([channel_of(model, values, owner)])
    return [other for other in model.parts if other != owner and values.get(f"{other}.rx-channel") == channel]


def channel_of(model: Instrument, values: Values, owner: str) -> int:
    channel = assumed(model, values, f"{owner}.rx-channel")
    return channel if channel < _CHANNEL_OFF else model.parts[owner].number - 1


def by_channel(model: Instrument, state: dict[str, bytes], owner: str, tone: bytes, lsb: bytes) -> list[Step]:
    """Opens the part to the messages, shuts the others on its channel, sends, and puts back what is known.

    `state` gains any switch that had to be turned on and whose earlier value is unknown.
    """
    channel = channel_of(model, state, owner)
    needed = {f"{owner}.{key}": b"\x01" for key in _SWITCHES} | {f"{owner}.rx-channel": bytes([channel])}
    others = (f"{other}.rx-program-change" for other in sharing_channel(model, state, owner))
    needed |= {name: b"\x00" for name in others if name in state}
    differing = {name: data for name, data in needed.items() if assumed(model, state, name) != data[0]}
    steps = [single(model.parameters[name], data) for name, data in differing.items()]
    writes = {f"{owner}.tone": tone, f"{owner}.tone-lsb": lsb}
    if len(model.gs.part_sets) > 1 or ignores_bank(model, state, owner):
        # Only one set of parts hears channel messages, and some drum parts only bank 0. This gives the nearest tone.
        steps.append(single(model.parameters[f"{owner}.tone"], tone))
    select = (bytes([0xB0 + channel, 0, tone[0]]), bytes([0xB0 + channel, 32, lsb[0]]))
    steps.append(Step((*select, bytes([0xC0 + channel, tone[1]])), writes))
    steps += [single(model.parameters[name], state[name]) for name in differing if name in state]
    state |= {name: data for name, data in differing.items() if name not in state}
    return steps
