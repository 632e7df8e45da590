"""Two entries side by side, and chosen differences taken from one into the other."""

from collections.abc import Iterable
from typing import NamedTuple

from app.library import pieces
from app.library.entry import Kind
from app.library.whole_files import is_whole
from models.errors import BadValue
from models.parameters.stored import moved
from models.remarks import Line
from models.setups.carry_over import carry_over
from models.setups.setup import Setup, record_fields

_SINGLES = (Kind.USER_PROGRAM, Kind.SONG)


class Pair(NamedTuple):
    """Both are for the first's model, and in its part, map or slot."""

    before: Setup
    after: Setup
    remarks: list[Line]


def paired(first: Setup, first_kind: Kind | None, second: Setup, second_kind: Kind, part: str) -> Pair:
    """A piece meets only its counterpart, in `part` where neither says which. The keyboard has no `first_kind`."""
    model = first.instrument
    first_kind, second_kind = first_kind and _compared_as(first, first_kind), _compared_as(second, second_kind)
    if second_kind in pieces.MOVABLE or (second_kind is Kind.SOUND and second.instrument is not model):
        own = pieces.part_in(first) if first_kind in pieces.MOVABLE else None
        place = next((one for one in (own, part) if one in model.parts), next(iter(model.parts)))
        second, remarks = pieces.placed(second, second_kind, model, first.values, place)
    elif second.stored and second.values and second.instrument.memory is not model.memory:
        left_out = f"The {second.instrument.name}'s stored memory is left out, because the {model.name} cannot take it."
        second, remarks = carry_over(Setup(model=second.model, values=second.values), model)
        remarks.append(left_out)
    else:
        second, remarks = carry_over(second, model)
    if first_kind in _SINGLES and second_kind is first_kind and model.memory:
        [key], [(other, packets)] = first.stored, second.stored.items()
        second = Setup(model=model.id, stored={key: moved(packets, model.memory.item(other), model.memory.item(key))})
    if first_kind not in (None, Kind.SETUP, Kind.BACKUP) and second_kind in (Kind.SETUP, Kind.BACKUP):
        second = _within(second, first)
    elif first_kind is None or second_kind not in (Kind.SETUP, Kind.BACKUP):
        first = _within(first, second)
    return Pair(first, second, remarks)


def taken(base: Setup, source: Setup, names: Iterable[str]) -> Setup:
    """`base` with these differences as `source` has them: parameters, or whole stored items by their key."""
    model, stored = base.instrument, dict(base.stored)
    changes: dict[str, bytes | None] = {}
    for name in names:
        parameter = model.parameters.get(name)
        if parameter is None and name in source.stored:
            stored[name] = source.stored[name]
        elif parameter is None:
            stored.pop(name, None)
        elif parameter.area.stored:
            changes[name] = record_fields(model, parameter.owner, source.stored[parameter.owner])[name]
        else:
            changes |= {one: source.values.get(one) for one in (name, f"{name}-lsb") if one in model.parameters}
    return Setup(model=base.model, values=base.values, stored=stored).changed(changes)


def _compared_as(setup: Setup, kind: Kind) -> Kind:
    """Of a file that is kept whole, only its settings are compared."""
    if is_whole(kind) and setup.is_empty:
        raise BadValue(f"This {kind} holds no settings that can be compared. Choose another entry.")
    return Kind.SETUP if is_whole(kind) else kind


def _within(setup: Setup, extent: Setup) -> Setup:
    return Setup(
        model=setup.model,
        values={name: data for name, data in setup.values.items() if name in extent.values},
        stored={key: packets for key, packets in setup.stored.items() if key in extent.stored},
    )
