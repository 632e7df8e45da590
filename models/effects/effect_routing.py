"""How a part reaches each effect, what keeps an effect from being heard, and how to hear none."""

from enum import Enum, auto
from typing import NamedTuple

from models.instruments.instrument import Instrument
from models.parameters.effects import THRU, PartEfx
from models.parameters.parameter import Values
from models.setups.side_effects import assumed

# A send or level at which an effect is plain to hear.
AUDIBLE = 64
_LEVELS = ("reverb.level", "chorus.level")
_CROSS_SENDS = {"reverb": ("chorus", "chorus.send-to-reverb"), "chorus": ("reverb", "reverb.send-to-chorus")}


class Cause(Enum):
    ZERO = auto()
    SWITCHED_OFF = auto()
    NO_TYPE = auto()


class Obstacle(NamedTuple):
    """`name` is the parameter at fault, and `remedy` the changes that would mend it, if any would."""

    cause: Cause
    name: str
    remedy: Values


def is_inserted(model: Instrument, values: Values, owner: str) -> bool:
    """Whether the part goes through the insertion effect. A piano's does only while it names the present type."""
    switch, data = model.parameters.get(f"{owner}.mfx"), values.get(f"{owner}.mfx")
    if switch is None or data is None:
        return False
    if isinstance(switch.scale, PartEfx):
        return data[:2] != THRU and data[:2] == values.get("mfx.type")
    return any(data)


def insertion(model: Instrument, values: Values, owner: str, on: bool) -> dict[str, bytes]:
    """The change that sends the part through the effect, or round it. None can connect a piano's part to no type."""
    name = f"{owner}.mfx"
    scale = model.parameters[name].scale
    if not isinstance(scale, PartEfx):
        return {name: bytes([on])}
    if on and values.get("mfx.type", THRU) == THRU:
        return {}
    return {name: scale.connect("on" if on else "off", values.get("mfx.type"), values.get(name))}


def inserted_with_sends(model: Instrument, values: Values, owner: str) -> dict[str, bytes]:
    """Where the effect's own sends begin at zero, the part brings its own along, and so keeps its reverb."""
    changes = insertion(model, values, owner, True)
    sends = {name: f"{owner}.{model.parameters[name].key.removesuffix('-send')}" for name in model.zeroed_by_mfx_type}
    levels = {name: assumed(model, values, own) for name, own in sends.items() if not assumed(model, values, name)}
    return changes and changes | {name: bytes([level]) for name, level in levels.items() if level}


def send_name(model: Instrument, values: Values, owner: str, effect: str) -> str:
    """What sets how much of the part reaches the reverb or chorus. An inserted part takes the insertion's sends."""
    shared = f"mfx.{effect}-send"
    return shared if shared in model.parameters and is_inserted(model, values, owner) else f"{owner}.{effect}"


def cross_send(model: Instrument, effect: str) -> str | None:
    """The send from the other of reverb and chorus into this one."""
    name = _CROSS_SENDS[effect][1]
    return name if name in model.parameters else None


def route_names(model: Instrument, owner: str) -> list[str]:
    """The part's own values on which its way through the effects depends."""
    keys = ("mfx", "reverb", "chorus", "level", "rx-channel", "rhythm", "tone")
    return [name for key in keys if (name := f"{owner}.{key}") in model.parameters]


def obstacle(model: Instrument, values: Values, owner: str, effect: str) -> Obstacle | None:
    """The first reason why this part is not heard through this effect."""
    if effect == "mfx":
        if values.get("mfx.type", THRU) == THRU:
            return Obstacle(Cause.NO_TYPE, "mfx.type", {})
        if not is_inserted(model, values, owner):
            return Obstacle(Cause.SWITCHED_OFF, f"{owner}.mfx", inserted_with_sends(model, values, owner))
        needed = [name for name in ("mfx.depth",) if name in model.parameters]
    else:
        other, cross = _CROSS_SENDS[effect][0], cross_send(model, effect)
        by_other = cross and all(
            assumed(model, values, name) for name in (send_name(model, values, owner, other), cross)
        )
        needed = [*([] if by_other else [send_name(model, values, owner, effect)]), f"{effect}.level"]
    for name in (*needed, f"{owner}.level"):
        if not assumed(model, values, name):
            return Obstacle(Cause.ZERO, name, {name: bytes([max(AUDIBLE, model.defaults[name][0])])})
    return None


def dry(model: Instrument, values: Values) -> dict[str, tuple[bytes, bytes]]:
    """By name, the present data and the data with which no effect is heard."""
    changes = {name: b"\x00" for name in _LEVELS if assumed(model, values, name)}
    for owner in model.parts:
        if is_inserted(model, values, owner):
            changes |= insertion(model, values, owner, False)
    return {name: (values.get(name) or model.defaults[name], data) for name, data in changes.items()}


def wet_again(model: Instrument, values: Values, dried: dict[str, tuple[bytes, bytes]]) -> dict[str, bytes]:
    """Takes back `dry`, apart from what has been set since. A piano's type may have changed meanwhile."""
    changes: dict[str, bytes] = {}
    for name, (wet, silent) in dried.items():
        if values.get(name) == silent:
            changes |= {name: wet} if name in _LEVELS else insertion(model, values, model.parameters[name].owner, True)
    return changes
