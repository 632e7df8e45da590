"""From two states to an ordered plan."""

from collections.abc import Collection, Iterator

from models import words
from models.instruments.instrument import Instrument
from models.instruments.reach import Reach
from models.parameters.gs import bulk
from models.parameters.parameter import Area, Values
from models.planner import channel, tones
from models.planner.routes import Route, Router, joined, with_dependents
from models.planner.steps import Plan, Step
from models.protocol.modes import KeyboardMode
from models.setups.side_effects import driven_by, drum_map, following_changes, reloaded_by

# Fewer blocks than this are always quicker one by one than as a whole dump.
_BLOCKS_FOR_A_WHOLE_DUMP = 8


def plan(
    model: Instrument,
    current: Values,
    target: Values,
    *,
    use_bulk: bool = True,
    use_channel: bool = True,
    again: Collection[str] = (),
    mode: KeyboardMode | None = None,
) -> Plan:
    """Sends each value of `target` that differs from `current`, is unknown there, or is named in `again`.

    Other values stay, unless a macro, effect type or kit that must be sent reloads them.
    """
    target = {**target, **following_changes(model, current, target)}
    differing = {name for name, data in target.items() if current.get(name) != data or name in again}
    after = _state_after(model, current, target, differing)
    needed = with_dependents(model, after, differing | _driven_values(model, after, differing)) - model.local_names
    reach = Reach(model, mode)
    if reach.is_limited:
        return _limited(reach, current, after, needed, use_channel)
    channel_only = needed & model.channel_defaults.keys()
    needed -= channel_only

    tone_owners = {model.parameters[name].owner for name in needed if name.endswith((".tone", ".tone-lsb"))}
    # An LSB from the tone list is sent, but it does not become a known value.
    chosen = after | tones.listed_lsbs(model, after, tone_owners) if use_channel else after
    by_channel = [
        owner for owner in model.parts if owner in tone_owners and tones.needs_channel(owner, current, chosen)
    ]
    # The only way to an LSB of 0 by SysEx is the tone itself.
    needed |= {f"{owner}.tone" for owner in tone_owners - set(by_channel) if f"{owner}.tone" in after}
    warnings = []
    if by_channel and not use_channel:
        warnings.append(f"SysEx cannot carry the bank LSB of the tone of {', '.join(by_channel)}.")
        by_channel = []
    if drum_parts := [
        one for one in by_channel if any(chosen[f"{one}.tone-lsb"]) and tones.ignores_bank(model, after, one)
    ]:
        warnings.append(f"A drum part takes no bank LSB. Choose a kit for {', '.join(drum_parts)}.")
    needed -= {f"{owner}.tone-lsb" for owner in tone_owners} | {f"{owner}.tone" for owner in by_channel}

    router = Router(model, current, after)
    if use_bulk and reach.has_bulk:
        forced = {drum_map(model, after, owner) for owner in tone_owners if owner in model.parts} - {0}
        setup, drums = min(_choices(model, router, after, needed, forced), key=lambda routes: joined(routes).cost)
    else:
        in_drums = {name for name in needed if model.parameters[name].area is Area.DRUMS}
        setup, drums = router.singly(needed - in_drums), router.singly(in_drums)

    steps = [_with_bank_lsb(step, after) for step in setup.steps]
    # A part's block holds its tone, and so loses the LSB.
    dumped = [owner for owner in model.parts if any(f"{owner}.tone" in step.writes for step in steps)]
    by_channel += [
        one for one in dumped if use_channel and one not in by_channel and tones.needs_channel(one, {}, after)
    ]
    unchanged = {owner for owner in by_channel if f"{owner}.tone" not in differing}
    # Of two kits on one drum map, the new one must load last.
    for owner in sorted(by_channel, key=lambda one: one not in unchanged):
        has_tone = owner in unchanged or owner in dumped
        steps += tones.by_channel(model, after, owner, chosen[f"{owner}.tone-lsb"], has_tone=has_tone)
    if left_out := set() if use_channel else channel_only:
        warnings.append(f"SysEx cannot carry {words.listed(sorted(left_out, key=model.order.__getitem__))}.")
    controls = channel.by_channel(reach, after, channel_only - left_out)
    unsent = setup.unsent + drums.unsent + controls.unsent
    result = {name: data for name, data in after.items() if name not in unsent and name not in left_out}
    return Plan(steps + drums.steps + controls.steps, result, unsent, warnings)


def unknown_routing(reach: Reach, current: Values, target: Values) -> list[str]:
    """What to read before `target` is sent, so that each channel message reaches its part and no other.

    What is read may call for more, so ask until nothing is left.
    """
    model = reach.model
    names = dict.fromkeys(tones.routing_names(model, current, target) + channel.routing_names(model, current, target))
    return [
        name for name in names if name not in current and name not in target and reach.by_sysex(model.parameters[name])
    ]


def _limited(reach: Reach, current: Values, after: Values, needed: set[str], use_channel: bool) -> Plan:
    """In a mode that has addresses for only a few parameters, the rest goes by channel message where it can."""
    addressed = {name for name in needed if reach.by_sysex(reach.model.parameters[name])}
    rest = (
        channel.by_channel(reach, after, needed - addressed) if use_channel else Route([], sorted(needed - addressed))
    )
    route = joined([Router(reach.model, current, after).singly(addressed), rest])
    return Plan(route.steps, {name: data for name, data in after.items() if name not in route.unsent}, route.unsent, [])


def _state_after(model: Instrument, current: Values, target: Values, differing: Collection[str]) -> dict[str, bytes]:
    after = {**current, **target}
    lost = {other for group in {reloaded_by(model, after, name) for name in differing} for other in group}
    lost |= {f"{name}-lsb" for name in differing if name.endswith(".tone")}
    for name in lost - target.keys():
        after.pop(name, None)
    return after


def _driven_values(model: Instrument, after: dict[str, bytes], differing: Collection[str]) -> set[str]:
    """What must follow the connecting of a piano's part. `after` gains the default depth, if that is unknown.

    The manual gives the effect's parameters no defaults, so only the type brings back one that is unknown.
    """
    driven = {other for name in differing for other in driven_by(model, after, name)}
    after |= {name: model.defaults[name] for name in driven if name not in after and name in model.defaults}
    return {name if name in after else "mfx.type" for name in driven}


def _with_bank_lsb(step: Step, after: Values) -> Step:
    """A tone that goes by SysEx stands for its bank LSB too."""
    lsbs = {f"{name}-lsb": after[f"{name}-lsb"] for name in step.writes if f"{name}-lsb" in after}
    return Step(step.content, step.writes | lsbs) if lsbs else step


def _choices(
    model: Instrument, router: Router, after: Values, needed: set[str], forced: set[int]
) -> Iterator[tuple[Route, Route]]:
    """A drum part's block costs its whole drum map, so each set of maps to reload is tried."""
    spare = [number for number, names in model.drum_maps.items() if number not in forced and after.keys() >= set(names)]
    for extra in {(), *((number,) for number in spare), tuple(spare)} if len(needed) > 1 else {(), tuple(spare)}:
        reloaded = forced | set(extra)
        wanted = needed | {name for number in reloaded for name in model.drum_maps[number] if name in after}
        by_block = _by_block(model, wanted)
        setup_blocks = [block.key for block in bulk.SETUP_BLOCKS if block.key in by_block]
        if extra and not any(router.maps_reloaded(key) & set(extra) for key in setup_blocks):
            continue
        drum_blocks = [key for key, block in bulk.BLOCKS.items() if key in by_block and block.area is Area.DRUMS]
        drums = joined([router.block(key, by_block[key], reloaded) for key in drum_blocks])
        yield joined([router.block(key, by_block[key], reloaded) for key in setup_blocks]), drums
        all_reloadable = all(router.maps_reloaded(owner) <= reloaded for owner in model.parts)
        if len(setup_blocks) >= _BLOCKS_FOR_A_WHOLE_DUMP and all_reloadable and (whole := router.whole_setup()):
            yield whole, drums


def _by_block(model: Instrument, names: Collection[str]) -> dict[str, list[str]]:
    blocks: dict[str, list[str]] = {}
    for name in names:
        parameter = model.parameters[name]
        blocks.setdefault(parameter.place.block if parameter.place else parameter.owner, []).append(name)
    return blocks
