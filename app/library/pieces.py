"""The pieces of a setup that can be kept by themselves, and how each goes back onto a keyboard."""

from functools import cache

from app.library.entry import Kind
from models.errors import BadValue
from models.instruments.instrument import Instrument
from models.instruments.reach import Reach
from models.parameters.parameter import Area, Values
from models.remarks import Line
from models.setups import sounds
from models.setups.carry_over import carry_over
from models.setups.hands import hands
from models.setups.setup import Setup
from models.setups.side_effects import drum_map

EFFECT_OWNERS = ("reverb", "chorus", "mfx")
# These belong to the part's place in the keyboard, and not to its sound.
SLOT_KEYS = frozenset({"rx-channel", "voice-reserve"})
# The kinds that can go onto any part.
MOVABLE = (Kind.PART, Kind.TUNING, Kind.DRUM_MAP)
_KIT_KEYS = ("rhythm", "tone", "tone-lsb")
_STORED_KINDS = {Area.USER_PROGRAMS: Kind.USER_PROGRAM, Area.SONGS: Kind.SONG}


def kind_of(setup: Setup) -> Kind:
    """What a setup seems to be. A few values of one part or map are a setup, since there the place matters."""
    model, values = setup.instrument, setup.values
    if setup.stored:
        return next((kind for kind in _STORED_KINDS.values() if fits(setup, kind)), Kind.BACKUP)
    if sounds.is_sound(setup):
        return Kind.SOUND
    # No keyboard gives the rest, so they do not count towards a whole dump or part.
    unread = model.channel_defaults.keys()
    size = len(values) - len(values.keys() & unread)
    if size >= _dump_size(model):
        return Kind.BACKUP
    for kind in (Kind.EFFECT, Kind.TUNING, Kind.PART, Kind.DRUM_MAP):
        if fits(setup, kind) and (kind is Kind.EFFECT or 2 * size > len(_own_names(setup, kind) - unread)):
            return kind
    return Kind.SETUP


def fits(setup: Setup, kind: Kind) -> bool:
    model = setup.instrument
    if kind in (Kind.BACKUP, Kind.SETUP):
        return True
    if kind is Kind.SOUND:
        return sounds.fits_a_sound(setup)
    if kind in _STORED_KINDS.values():
        areas = [model.memory.item(key).area for key in setup.stored] if model.memory else []
        return not setup.values and [_STORED_KINDS.get(area) for area in areas] == [kind]
    return not setup.stored and bool(setup.values) and setup.values.keys() <= set(_own_names(setup, kind))


def names_for(model: Instrument, values: Values, kind: Kind, part: str) -> list[str]:
    """The values that make up a piece, taken from this part. A drum map comes with its kit."""
    if kind is Kind.EFFECT:
        return [one.name for owner in EFFECT_OWNERS for one in model.by_owner.get(owner, ())]
    if kind is Kind.TUNING:
        return [f"{part}.scale-tuning"]
    if kind is Kind.PART:
        return [one.name for one in model.by_owner[part]]
    if kind is Kind.DRUM_MAP:
        player = drum_part(model, values, part)
        return [*model.drum_maps[drum_map(model, values, player)], *_kit_names(model, player)]
    return [name for name, one in model.parameters.items() if not one.area.stored]


def piece_of(model: Instrument, values: Values, kind: Kind, part: str) -> Setup:
    names = names_for(model, values, kind, part)
    return Setup(model=model.id, values={name: values[name] for name in names if name in values})


def drum_part(model: Instrument, values: Values, part: str) -> str:
    """This part if it plays drums, or else the first that does."""
    for owner in (part, *model.parts):
        if drum_map(model, values, owner):
            return owner
    raise BadValue("No part plays drums. Set a part's rhythm to a drum map first.")


def part_in(setup: Setup) -> str | None:
    """The part that a piece was taken from."""
    model = setup.instrument
    return next((owner for name in setup.values if (owner := model.parameters[name].owner) in model.parts), None)


def map_in(setup: Setup) -> int | None:
    owners = (setup.instrument.parameters[name].owner for name in setup.values)
    return next((int(owner.split(".")[1]) for owner in owners if owner.startswith("drum.")), None)


def placed(setup: Setup, kind: Kind, target: Instrument, values: Values, part: str) -> tuple[Setup, list[Line]]:
    """An entry's working memory for `target`, a piece moved to `part`; and sentences on what does not carry over."""
    source = setup.instrument
    if kind is Kind.SOUND:
        return sounds.placed(setup, target, hands(Reach(target), values), values)
    if kind not in MOVABLE:
        return carry_over(Setup(model=setup.model, values=setup.values), target)
    left, moves = SLOT_KEYS, {}
    if kind is Kind.DRUM_MAP:
        part = drum_part(target, values, part)
        left, moves = left | {"rhythm"}, {f"drum.{map_in(setup)}": f"drum.{drum_map(target, values, part)}"}
    # It crosses between models as a part that both have.
    shared = next(owner for owner in (part, *source.parts) if owner in source.parts and owner in target.parts)
    kept = {name: data for name, data in setup.values.items() if source.parameters[name].key not in left}
    carried, remarks = carry_over(_moved(source, kept, moves | {part_in(setup) or shared: shared}), target)
    return _moved(target, carried.values, {shared: part}), remarks


def _moved(model: Instrument, values: Values, moves: dict[str, str]) -> Setup:
    for old, new in moves.items():
        values = {name.replace(f"{old}.", f"{new}.", 1): data for name, data in values.items()}
    return Setup(model=model.id, values={name: data for name, data in values.items() if name in model.parameters})


def _kit_names(model: Instrument, part: str | None) -> list[str]:
    return [name for key in _KIT_KEYS if (name := f"{part}.{key}") in model.parameters]


def _own_names(setup: Setup, kind: Kind) -> list[str]:
    """All that a piece of this kind could hold, in the place where this one lies."""
    model, part = setup.instrument, part_in(setup)
    if kind is Kind.DRUM_MAP:
        number = map_in(setup)
        return [*model.drum_maps[number], *_kit_names(model, part)] if number else []
    return names_for(model, {}, kind, part or "") if part or kind is Kind.EFFECT else []


@cache
def _dump_size(model: Instrument) -> int:
    working = (one for one in model.parameters.values() if not one.area.stored and not one.channel_only)
    return sum(bool(one.place) or not model.gs.bulk for one in working)
