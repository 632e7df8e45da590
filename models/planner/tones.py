"""Tones that SysEx cannot name, because it has no bank LSB: they go by bank select and program change."""

from collections.abc import Iterable

from models.instruments.instrument import Instrument
from models.parameters.parameter import Values
from models.parameters.tones import GM2_BANKS
from models.planner.routing import CHANNEL_OFF, Routing, routing
from models.planner.steps import Step, single
from models.setups.arranger_channels import arranger_channels
from models.setups.side_effects import assumed, drum_map
from models.setups.values import tone_of

_SWITCHES = ("rx-program-change", "rx-control-change", "rx-bank-select", "rx-bank-lsb")


def listed_lsbs(model: Instrument, values: Values, owners: Iterable[str]) -> dict[str, bytes]:
    """The bank LSBs that these parts' tones lack in `values`, where the tone list gives one that SysEx would lose."""
    tones = {owner: tone_of(model, values, owner) for owner in owners if f"{owner}.tone-lsb" not in values}
    return {f"{owner}.tone-lsb": bytes([tone.lsb]) for owner, tone in tones.items() if tone and tone.lsb}


def is_ambiguous(model: Instrument, values: Values, owner: str) -> bool:
    """Whether its bank LSB is unknown, and several listed tones have its MSB and program."""
    tone, kit = values.get(f"{owner}.tone", b""), drum_map(model, values, owner) != 0
    return f"{owner}.tone-lsb" not in values and len(model.tones.sharing(tone, kit=kit)) > 1


def needs_channel(owner: str, current: Values, after: Values) -> bool:
    lsb, tone = after.get(f"{owner}.tone-lsb"), after.get(f"{owner}.tone")
    if lsb is None or tone is None or not (lsb + tone).isascii():
        return False
    return lsb != b"\x00" or tone[0] in GM2_BANKS or current.get(f"{owner}.tone-lsb", b"\x00") != b"\x00"


def ignores_bank(model: Instrument, values: Values, owner: str) -> bool:
    """Whether it is a drum part that would ignore a program change in its tone's bank."""
    return values[f"{owner}.tone"][0] != 0 and drum_map(model, values, owner) != 0 and not model.kit_banks


def routing_names(model: Instrument, current: Values, target: Values) -> list[str]:
    """The values on which it depends whether each tone of `target` reaches its part and no other."""
    keys = ("tone", "tone-lsb", "rhythm")
    owners = [
        owner
        for owner in model.parts
        if f"{owner}.tone-lsb" in model.parameters and any(f"{owner}.{key}" in target for key in keys)
    ]
    if not owners:
        return []
    replaced = {f"{name}-lsb" for name in target}
    after = {name: data for name, data in current.items() if name not in replaced} | dict(target)
    names = [f"{owner}.rhythm" for owner in owners if model.tones.has_lsbs]
    after |= listed_lsbs(model, after, owners)
    for owner in (owner for owner in owners if needs_channel(owner, current, after)):
        names += _routing(model, after, owner).context(model)
    return names


def _routing(model: Instrument, values: Values, owner: str) -> Routing:
    """Not on a channel where an arranger would take the program change for itself."""
    bank, arranger = assumed(model, values, f"{owner}.tone"), arranger_channels(model, values)
    avoided = (one for one in range(CHANNEL_OFF) if arranger.is_selection(one + 1, bank))
    return routing(model, values, owner, _SWITCHES, avoided)


def by_channel(
    model: Instrument, state: dict[str, bytes], owner: str, lsb: bytes, *, has_tone: bool = False
) -> list[Step]:
    """Opens the part to the messages, shuts the others on its channel, sends its tone in `state`, and puts back.

    `has_tone` says that the part has that MSB and program already. `state` gains any switch that had to be turned and
    whose earlier value is unknown.
    """
    route, tone = _routing(model, state, owner), state[f"{owner}.tone"]
    channel, opened = route.channel, route.opened
    differing = {name: data for name, data in route.settings.items() if assumed(model, state, name) != data[0]}
    state |= {name: model.defaults[name] for name in route.shut if name not in state}
    steps = [single(model.parameters[name], data) for name, data in differing.items()]
    # Only one set of parts hears channel messages, some drum parts only bank 0, and GM On turns bank select off.
    may_not_hear = (
        len(model.gs.part_sets) > 1 or ignores_bank(model, state, owner) or f"{owner}.rx-bank-select" not in opened
    )
    # This gives the nearest tone. But it would cost a part that does not hear the LSB that it has.
    if may_not_hear and not (has_tone and any(lsb)):
        steps.append(single(model.parameters[f"{owner}.tone"], tone))
    writes = {name: state[name] for name in (f"{owner}.tone", f"{owner}.tone-lsb") if name in state}
    select = (bytes([0xB0 + channel, 0, tone[0]]), bytes([0xB0 + channel, 32, lsb[0]]))
    steps.append(Step((*select, bytes([0xC0 + channel, tone[1]])), writes))
    # No single message can put back a dump's byte over 7F.
    put_back = [name for name in differing if name in state and state[name].isascii()]
    steps += [single(model.parameters[name], state[name]) for name in put_back]
    state |= {name: data for name, data in differing.items() if name not in put_back}
    return steps
