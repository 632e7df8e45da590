"""The messages that restore a setup's working memory: all of it, or only what the keyboard lacks."""

from collections.abc import Set

from app.keyboard.keyboard import Keyboard
from app.keyboard.read import layout_check
from app.keyboard.write.writing import is_bulk
from models.codecs.encode import channel_steps, working_steps
from models.instruments.reach import Reach
from models.parameters.parameter import Values
from models.planner import Plan, Step, plan, tones
from models.setups.setup import Setup
from models.setups.side_effects import is_trigger, reloaded_by, unused_slots


def tone_owners(setup: Setup) -> list[str]:
    return [owner for owner in setup.instrument.parts if f"{owner}.tone" in setup.values]


def with_lsbs(setup: Setup, held: Values) -> dict[str, bytes]:
    """Even a tone that reads the same may have the wrong LSB."""
    return setup.values | tones.listed_lsbs(setup.instrument, {**held, **setup.values}, tone_owners(setup))


def differing_steps(setup: Setup, held: Values, reach: Reach, *, use_bulk: bool) -> Plan:
    """For what `held` lacks or has otherwise, and for what sending that reloads."""
    model, after = setup.instrument, {**held, **setup.values}
    given = setup.values.keys() | unused_slots(model, after)
    # A macro or an effect type stands for the values that it loads, where the setup does not give them.
    reloading = [
        name
        for name in setup.values
        if is_trigger(name)
        and model.parameters[name].owner not in model.parts
        and not given.issuperset(reloaded_by(model, after, name))
    ]
    return plan(model, held, with_lsbs(setup, held), use_bulk=use_bulk, again=reloading, mode=reach.mode)


def likely_loaded(setup: Setup, held: Values, sent: Set[str]) -> set[str]:
    """The drum maps that a kit among `sent` reloads, where they are close to what the keyboard has had.

    Most of such a map is the kit's own, so reading it is quicker than sending it and then reading it.
    """
    model, after, found = setup.instrument, {**held, **setup.values}, set[str]()
    for owner in (owner for owner in model.parts if f"{owner}.tone" in sent):
        names = [name for name in reloaded_by(model, after, f"{owner}.tone") if name in sent]
        if 2 * sum(held.get(name) == after.get(name) for name in names) > len(names):
            found.update(names)
    return found


def whole_steps(setup: Setup, held: Values) -> list[Step]:
    """All of it, in bulk where it can go so. `held` says which channels the parts listen to, if the setup does not."""
    model, target = setup.instrument, with_lsbs(setup, held)
    addressed = {name: data for name, data in target.items() if name not in model.channel_defaults}
    return working_steps(model, addressed, use_channel=True) + channel_steps(model, {**held, **target})


def shortened(keyboard: Keyboard, setup: Setup, dumped: Values, whole: list[Step]) -> list[Step]:
    """Steps that end as `whole` would, on a keyboard whose bulk dump gave the values `dumped`."""
    planned = differing_steps(setup, dumped, keyboard.reach, use_bulk=any(map(is_bulk, whole)))
    if set(planned.unsent) & {name for step in whole for name in step.writes}:
        return whole
    # Two dumps compare byte for byte. A value given by name is found in a dump only by the assumed layout.
    by_name = {name for step in whole if not is_bulk(step) for name in step.writes}
    skipped = by_name.difference(*(step.writes for step in planned.steps))
    _, different = layout_check.compare(keyboard, dumped, layout_check.sample(setup.instrument, skipped))
    return whole if different else planned.steps
