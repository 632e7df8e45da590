"""Sounds and effects of our own, so that a new library is not empty."""

import tomllib
from collections.abc import Iterator
from typing import Any, NamedTuple

import resources
from app.library.entry import Kind
from app.library.pieces import piece_of
from app.library.store import Library
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.setups import side_effects, sounds
from models.setups.setup import Setup
from models.setups.values import assign

ORIGIN = "E-Keys"
STARTER = "starter"
# Sounds have a mark of their own, so that they also reach a library that has the other starters.
SOUNDS = "starter sounds"


class Starter(NamedTuple):
    name: str
    kind: Kind
    tags: list[str]
    notes: str
    setup: Setup


def starters(model: Instrument | None = None) -> Iterator[Starter]:
    """Those made for this model. With none, those that suit every model."""
    common = _table("every-model")
    table, model = (common | _table(model.id), model) if model else (common, catalog.DEFAULT)
    for one in table["starter"]:
        if one["kind"] == Kind.SOUND:
            yield Starter(one["name"], Kind.SOUND, one["tags"], one["notes"], _sound(model, one))
            continue
        chosen = assign(model, {}, list((_settings(table["base"]) | _settings(one)).items()))
        # With all that a macro loads, so that it sounds the same where that macro is already chosen.
        values, kind = side_effects.applied({}, side_effects.outcome(model, {}, chosen)), Kind(one["kind"])
        yield Starter(one["name"], kind, one["tags"], one["notes"], piece_of(model, values, kind, "part.1"))


def seed(library: Library, model: Instrument | None = None) -> None:
    """Those that suit every model, and this one's own. Each comes only once, so that one deleted stays away."""
    for owner in dict.fromkeys([None, model]):
        others, of_sounds = (f"{mark} {owner.id}" if owner else mark for mark in (STARTER, SOUNDS))
        if not (due := {others, of_sounds} - library.marks()):
            continue
        # The list shows the newest first.
        made = [one for one in starters(owner) if (of_sounds if one.kind is Kind.SOUND else others) in due][::-1]
        with library.transaction():
            for one in made:
                added = library.add(one.setup, one.name, one.kind, origin=ORIGIN, tags=[STARTER, *one.tags])
                if not added.duplicate:
                    library.describe(added.entry.id, notes=one.notes)
            for mark in due:
                library.mark(mark)


def _sound(model: Instrument, starter: dict[str, Any]) -> Setup:
    """The hands that it names are switched on, and all that it does not name is at its default."""
    hands = {hand: part for hand, part in sounds.home_parts(model).items() if hand in starter}
    by_part = starter | {part: starter[hand] for hand, part in hands.items()} | dict.fromkeys(map(str, hands))
    typed = _settings(by_part) | {hand.setting("on"): "on" for hand in hands}
    chosen = assign(model, {}, list(typed.items()))
    values = side_effects.applied(model.defaults, side_effects.outcome(model, {}, chosen))
    return sounds.sound_of(model, values, hands)


def _table(name: str) -> dict[str, Any]:
    return tomllib.loads(resources.text(f"starters/{name}.toml"))


def _settings(table: dict[str, Any]) -> dict[str, str]:
    owners = {owner: held for owner, held in table.items() if isinstance(held, dict)}
    return {f"{owner}.{key}": typed for owner, held in owners.items() for key, typed in held.items()}
