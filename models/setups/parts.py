"""Whole parts: the changes that copy, swap or initialise them."""

from typing import NamedTuple

from models.instruments.instrument import Instrument
from models.parameters import effects
from models.parameters.parameter import Parameter, Values
from models.setups.side_effects import drum_map, is_effect_link, outcome
from models.setups.values import tone_changes

# These belong to the place and not to the sound: the part is played through one, and the others share a sum.
_CHANNEL, _RESERVE = "rx-channel", "voice-reserve"
_LSB = "tone-lsb"


class PartCopy(NamedTuple):
    title: str
    # Data by key, such as "mod.pitch".
    settings: dict[str, bytes]


def settings_of(model: Instrument, owner: str) -> list[Parameter]:
    """What travels when a part is copied."""
    return [parameter for parameter in model.by_owner[owner] if parameter.key not in (_CHANNEL, _RESERVE)]


def readable_names(model: Instrument, owner: str) -> list[str]:
    return [one.name for one in model.by_owner[owner] if one.address is not None or one.place is not None]


def unknown_settings(model: Instrument, values: Values, owner: str) -> list[Parameter]:
    """The settings that a copy would lack."""
    named = (one for one in settings_of(model, owner) if not one.hidden and not one.channel_only)
    return [one for one in named if one.default and one.name not in values]


def copy(model: Instrument, values: Values, owner: str) -> PartCopy:
    values = _as_shown(model, values)
    known = {one.key: values[one.name] for one in settings_of(model, owner) if one.name in values}
    return PartCopy(model.parts[owner].title, known)


def paste(model: Instrument, values: Values, copied: PartCopy, owner: str) -> dict[str, bytes]:
    return _changes(model, _as_shown(model, values), {owner: copied.settings})


def swap(model: Instrument, values: Values, first: str, second: str) -> dict[str, bytes]:
    """A setting that is known for only one of them stays where it is, so that it is not lost."""
    one, other = copy(model, values, first).settings, copy(model, values, second).settings
    # A bank LSB goes with its tone, and can never be read.
    both = one.keys() & other.keys()
    moving = both | {_LSB} if "tone" in both else both
    one, other = ({key: data for key, data in held.items() if key in moving} for held in (one, other))
    return _changes(model, _as_shown(model, values), {first: other, second: one})


def initialise(model: Instrument, values: Values, owner: str, *, on_keyboard: bool = False) -> dict[str, bytes]:
    """The manual's defaults, the MIDI channel among them. Bytes that it does not name are left alone.

    `on_keyboard` includes what cannot be read and was never set here, since a song may have changed it.
    """
    named = (one for one in model.by_owner[owner] if not one.hidden and one.key != _RESERVE)
    defaults = {one.key: one.default for one in named if one.default}
    tone = model.tones.find(defaults["tone"], None, kit=drum_map(model, {}, owner) != 0)
    if tone:
        defaults |= {
            model.parameters[name].key: data for name, data in tone_changes(model, owner, tone, values).items()
        }
    return _changes(model, values if on_keyboard else _as_shown(model, values), {owner: defaults})


def _as_shown(model: Instrument, values: Values) -> Values:
    """What goes only by channel message counts as its default until it is set."""
    return {**model.channel_defaults, **values}


def _changes(model: Instrument, values: Values, settings: dict[str, dict[str, bytes]]) -> dict[str, bytes]:
    wanted = {
        one.name: held[one.key] for owner, held in settings.items() for one in model.by_owner[owner] if one.key in held
    }
    wanted |= {name: _reconnected(values, data) for name, data in wanted.items() if is_effect_link(model, name)}
    changes = {name: data for name, data in wanted.items() if values.get(name) != data}
    # A new tone forgets its bank LSB, even one that is the same.
    changes |= {f"{name}-lsb": wanted[f"{name}-lsb"] for name in changes if f"{name}-lsb" in wanted}
    return changes | _drum_edits(model, values, changes)


def _reconnected(values: Values, link: bytes) -> bytes:
    """The effect's type may have changed since the copy was made."""
    return link if link[:2] == effects.THRU else values.get("mfx.type", link[:2]) + link[2:]


def _drum_edits(model: Instrument, values: Values, changes: Values) -> dict[str, bytes]:
    """A kit that only moves to another part would reload its map. This puts the map's edits back."""

    def kits(state: Values, owners: set[str]) -> set[tuple[int, bytes | None]]:
        return {(drum_map(model, state, owner), state.get(f"{owner}.tone")) for owner in owners}

    touched = {model.parameters[name].owner for name in changes}
    moved = kits(values, set(model.parts)) & kits({**values, **changes}, touched)
    reloaded = outcome(model, values, changes)
    names = (name for number, _ in moved for name in model.drum_maps.get(number, ()))
    return {name: values[name] for name in names if name in reloaded and name in values}
