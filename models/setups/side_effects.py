"""Writes that change other values."""

from collections import ChainMap

from models.instruments.instrument import Instrument
from models.parameters import effects
from models.parameters.parameter import Values
from models.parameters.scales import Steps

_SLOT_NAMES = tuple(f"mfx.{slot}" for slot in effects.SLOTS)
# Where a piano part's EFX message has the depth. The two controls follow.
_DEPTH_BYTE = 3
_MACROS = ("reverb.macro", "chorus.macro")


def with_changes(values: Values, changes: Values) -> Values:
    """For looking up a few, without the cost of copying thousands at each turn of a knob."""
    return ChainMap(changes, values)  # type: ignore[arg-type]


def assumed(model: Instrument, values: Values, name: str) -> int:
    """A one-byte value, or its default where it is unknown."""
    return (values.get(name) or model.defaults[name])[0]


def drum_map(model: Instrument, values: Values, owner: str) -> int:
    """The drum map that a part plays, or 0."""
    rhythm = assumed(model, values, f"{owner}.rhythm")
    return rhythm if rhythm in model.drum_maps else 0


def is_trigger(name: str) -> bool:
    return name in _MACROS or name == "mfx.type" or name.endswith((".tone", ".rhythm", ".tone-lsb"))


def reloaded_by(model: Instrument, values: Values, name: str) -> tuple[str, ...]:
    """What a write of `name` overwrites. `values` is the state with that write made."""
    if not is_trigger(name):
        return ()
    owner = model.parameters[name].owner
    if name in _MACROS:
        return tuple(other.name for other in model.by_owner[owner] if other.name != name)
    if name == "mfx.type":
        return _SLOT_NAMES + model.zeroed_by_mfx_type
    return model.drum_maps.get(drum_map(model, values, owner), ()) if owner in model.parts else ()


def unused_slots(model: Instrument, values: Values) -> frozenset[str]:
    """Those that the effect's present type lacks. While the type is unknown, all of them."""
    if "mfx.type" not in values:
        return frozenset(_SLOT_NAMES)
    kind = model.gs.mfx.types.get(values["mfx.type"]) if model.gs.mfx else None
    return frozenset(_SLOT_NAMES) - {f"mfx.{number}" for number in (kind.slots if kind else effects.SLOTS)}


def predicted(model: Instrument, name: str, data: bytes) -> dict[str, bytes]:
    """What the tables say that a write of `name` loads. Whatever else it reloads is unknown."""
    if name in _MACROS:
        effect = name.partition(".")[0]
        loaded = effects.macros(effect)[data[0]].values if data[0] < len(effects.macros(effect)) else {}
        names = {f"{effect}.{key}": bytes([raw]) for key, raw in loaded.items()}
        return {other: raw for other, raw in names.items() if other in model.parameters}
    if name == "mfx.type" and model.gs.mfx:
        kind = model.gs.mfx.types.get(data)
        slots = kind.slots.values() if kind else ()
        defaults = {f"mfx.{slot.number}": bytes([slot.default]) for slot in slots if slot.default is not None}
        return defaults | dict.fromkeys(model.zeroed_by_mfx_type, b"\x00")
    return {}


def is_effect_link(model: Instrument, name: str) -> bool:
    """Whether it connects a part by naming the effect's type, as on the pianos."""
    return name.endswith(".mfx") and isinstance(model.parameters[name].scale, effects.PartEfx)


def driven_by(model: Instrument, values: Values, name: str) -> dict[str, tuple[int, Steps]]:
    """What a write of a piano part's connection overwrites, each with the byte that sets it and its own scale."""
    link = values.get(name, effects.THRU)
    if not is_effect_link(model, name) or link[:2] == effects.THRU:
        return {}
    kind = model.gs.mfx.types.get(link[:2]) if model.gs.mfx and values.get("mfx.type") == link[:2] else None
    slots = (slot for slot in (kind.slots.values() if kind else ()) if slot.control)
    return {"mfx.depth": (_DEPTH_BYTE, Steps())} | {
        f"mfx.{slot.number}": (_DEPTH_BYTE + slot.control, slot.scale) for slot in slots
    }


def following_changes(model: Instrument, values: Values, changes: Values) -> dict[str, bytes]:
    """What must be sent along with `changes`."""
    return _reconnected_parts(model, values, changes) | _turned_controls(model, values, changes)


def _turned_controls(model: Instrument, values: Values, changes: Values) -> dict[str, bytes]:
    """A part's depth or control moves what it drives when it is changed. Zero is one that has not been set."""
    turned = {}
    for name in [name for name in changes if is_effect_link(model, name)]:
        after, old, new = {**values, **changes}, values.get(name, model.defaults[name]), changes[name]
        for driven, (at, scale) in driven_by(model, after, name).items():
            if new[at] not in (0, old[at]) and driven not in changes and after.get("mfx.type", new[:2]) == new[:2]:
                turned[driven] = scale.pack(scale.low + round(new[at] * (scale.high - scale.low) / 127))
    return turned


def _reconnected_parts(model: Instrument, values: Values, changes: Values) -> dict[str, bytes]:
    """A piano's part names the effect's type, so each connected part must follow a new one.

    Thru connects nothing, so the parts that name any type then are those that were connected before it.
    """
    new_type, old_type = changes.get("mfx.type"), values.get("mfx.type", effects.THRU)
    if new_type is None or new_type == effects.THRU:
        return {}
    links = {f"{owner}.mfx": values.get(f"{owner}.mfx", b"") for owner in model.parts}
    return {
        name: new_type + data[2:]
        for name, data in links.items()
        if is_effect_link(model, name)
        and name not in changes
        and data[:2] not in (b"", effects.THRU, new_type)
        and old_type in (effects.THRU, data[:2])
    }


def outcome(model: Instrument, values: Values, changes: Values, *, again: bool = False) -> dict[str, bytes | None]:
    """Every value that `changes` alters, themselves included; None for one that becomes unknown.

    A macro, type or kit that is already set reloads nothing, unless it is sent `again`.
    """
    after = with_changes(values, changes)
    altered: dict[str, bytes | None] = {}
    for name, data in changes.items():
        if is_trigger(name) and (again or values.get(name) != data):
            altered |= dict.fromkeys(reloaded_by(model, after, name)) | predicted(model, name, data)
            if f"{name}-lsb" in model.parameters:
                altered[f"{name}-lsb"] = None
    return altered | following_changes(model, values, changes) | dict(changes)


def applied(values: Values, altered: dict[str, bytes | None]) -> dict[str, bytes]:
    return {name: data for name, data in {**values, **altered}.items() if data is not None}
