"""Parameters in words, and words into parameters, where the meaning depends on other values.

A tone's name depends on its part's rhythm and bank LSB, and an effect slot's on the effect's type.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from models import words
from models.errors import BadValue
from models.instruments.instrument import Instrument
from models.parameters import effects
from models.parameters.parameter import Parameter, Values
from models.parameters.scales import Value
from models.parameters.tones import Tone, ToneNumber
from models.protocol.sysex import to_hex
from models.remarks import Remark, for_command_line, joined
from models.setups.side_effects import drum_map

PRESET = "mfx.preset"


class Described(NamedTuple):
    name: str
    address: str | None
    data: str
    value: Value
    text: str
    label: str
    in_range: bool


def mfx_type(model: Instrument, values: Values) -> effects.MfxType | None:
    return model.gs.mfx.types.get(values.get("mfx.type", b"")) if model.gs.mfx else None


def mfx_slot(model: Instrument, values: Values, parameter: Parameter) -> effects.Slot | None:
    kind = mfx_type(model, values) if parameter.owner == "mfx" and parameter.key.isdigit() else None
    return kind.slots.get(int(parameter.key)) if kind else None


def in_context(model: Instrument, values: Values, parameter: Parameter) -> Parameter:
    """An effect slot, or a piano part's connection, as the present type defines it. Any other parameter is itself."""
    if isinstance(parameter.scale, effects.PartEfx):
        return Parameter.model_validate(
            dict(parameter) | {"scale": effects.PartEfx(system_type=values.get("mfx.type"))}
        )
    slot = mfx_slot(model, values, parameter)
    if slot is None:
        return parameter
    own = {
        "label": slot.label,
        "scale": slot.scale,
        "default": None if slot.default is None else bytes([slot.default]),
        "undocumented": slot.undocumented,
        "help": f"The effect's {slot.label} setting. {slot.hint}".strip(),
    }
    return Parameter.model_validate(dict(parameter) | own)


def tone_of(model: Instrument, values: Values, owner: str) -> Tone | None:
    """A part's tone, with an empty name where no list has it. None where it is unknown."""
    data, held = values.get(f"{owner}.tone"), values.get(f"{owner}.tone-lsb")
    if data is None:
        return None
    lsb = held[0] if held else None
    kit = drum_map(model, values, owner) != 0
    return model.tones.find(data, lsb, kit=kit) or Tone(data[1] + 1, data[0], lsb)


def tone_changes(model: Instrument, owner: str, tone: Tone, values: Values) -> dict[str, bytes]:
    """Where no listed tone has a bank LSB, 0 goes without saying, unless it replaces another."""
    changes, lsb = {f"{owner}.tone": tone.data}, f"{owner}.tone-lsb"
    if (
        lsb in model.parameters
        and tone.lsb is not None
        and (tone.lsb or model.tones.has_lsbs or any(values.get(lsb, b"")))
    ):
        changes[lsb] = bytes([tone.lsb])
    return changes


def text_of(model: Instrument, values: Values, parameter: Parameter) -> str:
    """The parameter must be in `values`."""
    if isinstance(parameter.scale, ToneNumber) and (tone := tone_of(model, values, parameter.owner)):
        return tone.name or tone.number
    return in_context(model, values, parameter).scale.text(values[parameter.name])


def describe(model: Instrument, values: Values, parameter: Parameter) -> Described:
    data, meant = values[parameter.name], in_context(model, values, parameter)
    return Described(
        name=parameter.name,
        address=parameter.address_text,
        data=to_hex(data),
        value=meant.scale.value(data),
        text=text_of(model, values, parameter),
        label=meant.full_label,
        in_range=meant.scale.holds(data),
    )


def describe_all(model: Instrument, values: Values) -> list[Described]:
    return [describe(model, values, parameter) for parameter in model.visible if parameter.name in values]


def matching_preset(model: Instrument, values: Values) -> effects.MfxPreset | None:
    """The preset that the values agree with; of several, the one that says most."""
    presets = model.gs.mfx.presets if model.gs.mfx else ()
    agreeing = [preset for preset in presets if all(values.get(name) == data for name, data in preset.values.items())]
    return max(agreeing, key=lambda preset: len(preset.values), default=None)


def is_preset(model: Instrument, typed: str) -> bool:
    return typed.strip().casefold() == PRESET and bool(model.gs.mfx and model.gs.mfx.presets)


def is_slot_alias(model: Instrument, typed: str) -> bool:
    """Whether the name can only be an effect slot's, under some type."""
    name = typed.strip().casefold()
    return (
        bool(model.gs.mfx) and name.startswith("mfx.") and name not in model.parameters and not is_preset(model, name)
    )


def resolve(model: Instrument, values: Values, typed: str) -> Parameter:
    """A parameter by its name, or an effect slot by its name under the present type."""
    if not is_slot_alias(model, typed):
        return model.parameter(typed)
    kind = mfx_type(model, values)
    if kind is None:
        raise BadValue(f"{typed} depends on the effect's type, which is not known. Set mfx.type as well.")
    for slot in kind.slots.values():
        if words.label_key(slot.key) == words.label_key(typed.strip()[4:]):
            return model.parameters[f"mfx.{slot.number}"]
    names = [f"mfx.{slot.key}" for slot in kind.slots.values()]
    names += [parameter.name for parameter in model.by_owner["mfx"] if not parameter.key.isdigit()]
    raise BadValue(f"{kind.name} has no parameter {typed!r}. {words.suggestion(typed, names)}")


def context_names(model: Instrument, typed_names: Iterable[str]) -> list[str]:
    """The values on which the meaning of these names depends."""
    needed = []
    for typed in typed_names:
        if is_preset(model, typed):
            continue
        parameter = None if is_slot_alias(model, typed) else model.parameter(typed)
        if parameter is None or (parameter.owner == "mfx" and parameter.key.isdigit()):
            needed.append("mfx.type")
        elif isinstance(parameter.scale, ToneNumber):
            needed.append(f"{parameter.owner}.rhythm")
    return list(dict.fromkeys(needed))


def parse_value(model: Instrument, values: Values, parameter: Parameter, typed: str) -> dict[str, bytes]:
    """The changes that one typed value stands for."""
    scale = in_context(model, values, parameter).scale
    if isinstance(scale, ToneNumber):
        tone = model.tones.named(typed, kit=drum_map(model, values, parameter.owner) != 0)
        if tone.lsb and f"{parameter.name}-lsb" not in model.parameters:
            raise BadValue(f"The {model.name}'s tones have no bank LSB. Write bank:program.")
        return tone_changes(model, parameter.owner, tone, values)
    if isinstance(scale, effects.PartEfx):
        return {parameter.name: scale.connect(typed, values.get("mfx.type"), values.get(parameter.name))}
    return {parameter.name: scale.parse(typed)}


def assign(model: Instrument, values: Values, assignments: Sequence[tuple[str, str]]) -> dict[str, bytes]:
    """Validates all of `NAME=VALUE` together. Those that give others their meaning count first, wherever they stand."""

    def gives_meaning(assignment: tuple[str, str]) -> bool:
        name = assignment[0].strip().casefold()
        return name in (PRESET, "mfx.type") or name.endswith(".rhythm")

    changes: dict[str, bytes] = {}
    faults = []
    for name, typed in sorted(assignments, key=gives_meaning, reverse=True):
        known = {**values, **changes}
        try:
            if model.gs.mfx and is_preset(model, name):
                changes |= model.gs.mfx.preset(typed).values
            else:
                changes |= parse_value(model, known, resolve(model, known, name), typed)
        except BadValue as fault:
            faults.append(Remark("" if name in for_command_line(fault) else f"{name}: ", fault))
    if faults:
        raise BadValue(joined("\n", faults))
    check_voice_reserve(model, values, changes)
    return changes


def reserved_voices(model: Instrument, values: Values) -> int:
    return sum(
        sum(data) for name, data in values.items() if name.endswith(".voice-reserve") and name in model.parameters
    )


def check_voice_reserve(model: Instrument, values: Values, changes: Values) -> None:
    if not any(name.endswith(".voice-reserve") for name in changes) or not model.gs.voice_limit:
        return
    before = {**model.defaults, **values}
    total = reserved_voices(model, {**before, **changes})
    # Giving voices up is always a step in the right direction.
    if total > model.gs.voice_limit and total >= reserved_voices(model, before):
        raise BadValue(f"The voice reserves add up to {total}, and the {model.name} has {model.gs.voice_limit} voices.")
