"""Ready-made settings of the reverb, chorus and insertion effect, and the changes that lead to a setting."""

from functools import cache
from typing import NamedTuple

from models.instruments.instrument import Instrument
from models.parameters import effects
from models.parameters.parameter import Values
from models.parameters.scales import Choice
from models.setups import side_effects
from models.setups.values import matching_preset

# Each effect in the order of the signal, and the parameter that chooses its type.
TYPE_NAMES = {"mfx": "mfx.type", "chorus": "chorus.macro", "reverb": "reverb.macro"}


class Setting(NamedTuple):
    """`key` is the same from one run to the next. `detail` is a preset's number, or a line on what it holds."""

    key: str
    name: str
    values: Values
    detail: str = ""


def effects_of(model: Instrument) -> list[str]:
    return [effect for effect in TYPE_NAMES if effect in model.by_owner]


def effect_title(model: Instrument, effect: str) -> str:
    return model.parameters[TYPE_NAMES[effect]].title


def names_of(model: Instrument, *chosen: str) -> list[str]:
    """The parameters of these effects, or of all."""
    return [one.name for effect in chosen or effects_of(model) for one in model.by_owner[effect]]


def snapshot(model: Instrument, values: Values, *chosen: str) -> dict[str, bytes]:
    """What is known of these effects, or of all."""
    return {name: values[name] for name in names_of(model, *chosen) if name in values}


@cache
def types(model: Instrument, effect: str) -> tuple[Setting, ...]:
    chooser = model.parameters[TYPE_NAMES[effect]]
    scale = chooser.scale
    assert isinstance(scale, Choice)
    return tuple(
        Setting(f"{effect}-{raw}", label, {chooser.name: scale.pack(raw)}) for raw, label in scale.labels.items()
    )


@cache
def presets(model: Instrument, effect: str) -> tuple[Setting, ...]:
    listed = model.gs.mfx.presets if model.gs.mfx and effect == "mfx" else ()
    return tuple(Setting(f"preset-{place}", one.name, one.values, one.number) for place, one in enumerate(listed))


def setting_name(model: Instrument, values: Values, effect: str) -> str:
    """The preset that the values agree with, or else the type."""
    chooser = model.parameters[TYPE_NAMES[effect]]
    data = values.get(chooser.name) or model.defaults[chooser.name]
    preset = matching_preset(model, values) if effect == "mfx" and data != effects.THRU else None
    return preset.name if preset else chooser.scale.text(data)


def with_sends_kept(model: Instrument, values: Values, setting: Values) -> dict[str, bytes]:
    """Where a new type zeroes the effect's sends, stepping through the types would take the reverb away."""
    zeroed = model.zeroed_by_mfx_type if TYPE_NAMES["mfx"] in setting else ()
    return {name: values.get(name) or model.defaults[name] for name in zeroed} | dict(setting)


def steps_to(model: Instrument, values: Values, target: Values) -> list[tuple[dict[str, bytes], bool]]:
    """For each effect that differs from `target`: its changes, and whether its type is to be sent again.

    A value that `target` lacks is whatever its type loads, and only the type can bring that back.
    """
    steps = []
    for effect in effects_of(model):
        wanted, chooser = snapshot(model, target, effect), TYPE_NAMES[effect]
        if not wanted:
            continue
        reloaded = side_effects.reloaded_by(model, wanted, chooser) if chooser in wanted else ()
        loaded = side_effects.predicted(model, chooser, wanted[chooser]) if reloaded else {}
        stray = any(name not in wanted and values.get(name) not in (None, loaded.get(name)) for name in reloaded)
        if stray or any(values.get(name) != data for name, data in wanted.items()):
            steps.append((wanted, stray))
    return steps
