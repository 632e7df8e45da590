"""A setup made for one model, opened for another."""

from collections.abc import Mapping

from models.errors import WrongModel
from models.instruments.instrument import Instrument
from models.parameters.parameter import Parameter
from models.parameters.scales import Series
from models.remarks import Line, Remark, Term, listed
from models.setups.setup import Setup
from models.setups.values import tone_of


def carry_over(setup: Setup, target: Instrument, moves: Mapping[str, str] = {}) -> tuple[Setup, list[Line]]:
    """The setup for `target`, and sentences on what does not carry over. `moves` gives parts new places."""
    source = setup.instrument
    if setup.stored and source.memory is not target.memory:
        raise WrongModel(
            f"This is a dump of the {source.name}'s stored memory, which the {target.name} cannot take."
            f" Use it with the {source.name}."
        )
    same_effect = bool(source.gs.mfx and target.gs.mfx and source.gs.mfx.family == target.gs.mfx.family)
    values: dict[str, bytes] = {}
    lost: list[Parameter] = []
    for old, data in _with_voice_reserve(setup, target).items():
        parameter = source.parameters.get(old) or target.parameters[old]
        name = f"{moves[parameter.owner]}.{parameter.key}" if parameter.owner in moves else old
        parameter = target.parameters.get(name, parameter)
        if data == target.channel_defaults.get(name) and old not in source.channel_defaults:
            # It was read and not set, and would cost a channel message for each part.
            continue
        is_effect = parameter.owner == "mfx" or parameter.key == "mfx"
        is_lsb = parameter.key == "tone-lsb"
        if is_lsb and source.tones.has_lsbs and not target.tones.has_lsbs:
            # It picks from the other model's list. Without it, the tone is the GS one of that number.
            continue
        if name in target.parameters and (same_effect or not is_effect):
            values[name] = data
        elif not parameter.hidden or (is_lsb and any(data)):
            lost.append(source.parameters[old])
    carried = Setup(model=target.id, values=values, stored=setup.stored)
    return carried, _sentences(setup, carried, lost, moves)


def _with_voice_reserve(setup: Setup, target: Instrument) -> dict[str, bytes]:
    """Some models take all sixteen reserves in one message, and others one each."""
    values = dict(setup.values)
    each = [f"part.{number}.voice-reserve" for number in range(1, 17)]
    together = setup.instrument.parameters.get("master.voice-reserve") or target.parameters.get("master.voice-reserve")
    if together is None or not isinstance(together.scale, Series):
        return values
    if together.name in values and each[0] in target.parameters:
        reserves = together.scale.shown(values.pop(together.name))
        values |= {name: bytes([raw]) for name, raw in zip(each, reserves, strict=True)}
    elif together.name in target.parameters and all(name in values for name in each):
        reserves = [values[name][0] for name in each]
        if sum(reserves) <= (target.gs.voice_limit or 0):
            values = {name: data for name, data in values.items() if name not in each}
            values[together.name] = together.scale.pack(reserves)
    return values


def _sentences(setup: Setup, carried: Setup, lost: list[Parameter], moves: Mapping[str, str]) -> list[Line]:
    source, target = setup.instrument, carried.instrument
    opening = f"Not carried over from the {source.name} to the {target.name}"
    sentences: list[Line] = []
    effect = [one for one in lost if one.owner == "mfx" or one.key == "mfx"]
    if effect:
        reason = "the two lay out their effects differently" if target.gs.mfx else f"the {target.name} has none"
        sentences.append(Remark(f"{opening}: the insertion effect", Term(" (mfx)"), f", because {reason}."))
    if others := [one for one in lost if one not in effect]:
        sentences.append(Remark(f"{opening}: ", listed(others), "."))
    changed = []
    places = moves or {owner: owner for owner in source.parts.keys() & target.parts.keys()}
    for owner, place in sorted(places.items()):
        before, after = tone_of(source, setup.values, owner), tone_of(target, carried.values, place)
        if before and after and before.name and not after.name:
            changed.append(Remark(Term(owner, source.parts[owner].title), f" ({before.name})"))
    if changed:
        sentences.append(
            Remark(f"The {target.name} does not list the tone of ", listed(changed), "; the number is kept.")
        )
    return sentences
