"""What a knob or pedal can be bound to, and the edit that it then makes.

A target is a `SetListStep`, a parameter's name, or a hand with the key of a part's parameter, such as `right.level`.
A parameter that holds several numbers is bound one number at a time, as in `right.scale-tuning:5`.
"""

from enum import StrEnum
from typing import NamedTuple

from app.editing.editor import Editor
from app.editing.learning.controllers import stop_at
from models.errors import BadValue
from models.instruments.instrument import Instrument
from models.parameters import tunings
from models.parameters.effects import THRU, PartEfx
from models.parameters.parameter import Parameter, Values
from models.parameters.scales import NOTE_NAMES, Series, Steps
from models.parameters.scales.stops import stops_of
from models.parameters.tones import ToneNumber
from models.parameters.zones import Hand
from models.setups.side_effects import drum_map
from models.setups.values import parse_value, tone_changes


class SetListStep(StrEnum):
    NEXT = "set-list.next"
    PREVIOUS = "set-list.previous"


STEPS: dict[str, int] = {SetListStep.NEXT: 1, SetListStep.PREVIOUS: -1}


class _Item(NamedTuple):
    """One number of several."""

    label: str
    byte: int
    scale: Steps
    # The two raw numbers that a press goes between, if it is a switch.
    states: tuple[int, int] | None = None


def item_name(name: str, index: int, *, quarter: bool = False) -> str:
    """For one of a parameter's numbers, in the order shown; or for the quarter-tone switch of that note."""
    return f"{name}:{index + 1}{'-quarter' if quarter else ''}"


def _items(parameter: Parameter) -> dict[str, _Item]:
    """By what follows the parameter's name."""
    scale, items = parameter.scale, {}
    if isinstance(scale, PartEfx):
        for index, label in enumerate(("macro", "depth", "control 1", "control 2")):
            items[item_name("", index)] = _Item(label, len(THRU) + index, Steps())
    elif isinstance(scale, Series) and parameter.key == "scale-tuning":
        in_tune, flat = tunings.to_data([0, tunings.QUARTER_FLAT])
        for index, note in enumerate(NOTE_NAMES):
            items[item_name("", index)] = item = _Item(note, scale.order[index], scale.item)
            switch = item._replace(label=f"{note} a quarter tone flat", states=(in_tune, flat))
            items[item_name("", index, quarter=True)] = switch
    elif isinstance(scale, Series):
        items = {item_name("", at): _Item(f"number {at + 1}", byte, scale.item) for at, byte in enumerate(scale.order)}
    return items


def _split(name: str) -> tuple[str, str]:
    whole = name.partition(":")[0]
    return whole, name.removeprefix(whole)


def _can_be_bound(parameter: Parameter, item: str) -> bool:
    """A stray knob must never write stored memory, and a name or a row of numbers has no range to span."""
    has_range = item in _items(parameter) if item else isinstance(parameter.scale, Steps | PartEfx | ToneNumber)
    return has_range and not parameter.area.stored and not parameter.hidden


def is_target(model: Instrument, target: str) -> bool:
    whole, item = _split(target)
    parameter = model.parameters.get(_on_any_part(model, whole))
    return target in STEPS or (parameter is not None and _can_be_bound(parameter, item))


def target_for(editor: Editor, name: str) -> str:
    """By the hand, if one plays this parameter's part."""
    for hand, owner in editor.hands.items():
        if name.startswith(f"{owner}."):
            return f"{hand}{name.removeprefix(owner)}"
    return name


def name_of(editor: Editor, target: str) -> str | None:
    """What it stands for at present. None while its hand has no part."""
    hand = _hand_of(target)
    if hand is None:
        return target
    name = f"{editor.hands.get(hand)}{target.removeprefix(hand)}"
    return name if _split(name)[0] in editor.model.parameters else None


def label_of(editor: Editor, target: str) -> str:
    if target in STEPS:
        return "Next in the set list" if target == SetListStep.NEXT else "Previous in the set list"
    whole, item = _split(target)
    parameter, hand = editor.parameter(_on_any_part(editor.model, whole)), _hand_of(target)
    label = parameter.label if parameter.local else parameter.full_label
    if hand:
        label = hand.label + label.removeprefix(parameter.title)
    return f"{label}: {_items(parameter)[item].label}" if item else label


def names_to_read(editor: Editor, target: str) -> list[str]:
    """Its value, and those that say which parameter it is and what that means."""
    names = editor.hand_names if _hand_of(target) else []
    if name := name_of(editor, target):
        parameter = editor.model.parameters[_split(name)[0]]
        names.append(parameter.name)
        if parameter.owner == "mfx" or isinstance(parameter.scale, PartEfx):
            names.append("mfx.type")
        if isinstance(parameter.scale, ToneNumber):
            names.append(f"{parameter.owner}.rhythm")
    return [name for name in names if name in editor.model.parameters]


def has_two_states(editor: Editor, name: str) -> bool:
    whole, item = _split(name)
    parameter = editor.parameter(whole)
    if item:
        return _items(parameter)[item].states is not None
    return isinstance(parameter.scale, PartEfx) or len(stops_of(parameter.scale)) == 2


def changes_for(editor: Editor, name: str, value: int) -> Values:
    """For a knob at this value, or a press if it has two states."""
    whole, suffix = _split(name)
    parameter = editor.parameter(whole)
    if not suffix:
        return _toggled(editor, parameter) if has_two_states(editor, name) else _turned(editor, parameter, value)
    item, data = _items(parameter)[suffix], bytearray(editor.shown(whole) or bytes(parameter.size))
    if item.states:
        off, on = item.states
        data[item.byte] = off if tunings.is_quarter_flat(tunings.to_cents(bytes(data))[item.byte]) else on
    else:
        data[item.byte] = stop_at(stops_of(item.scale), value)
    return {whole: bytes(data)}


def _toggled(editor: Editor, parameter: Parameter) -> Values:
    scale, data = parameter.scale, editor.shown(parameter.name)
    if isinstance(scale, Steps):
        off, on = map(scale.pack, stops_of(scale))
        return {parameter.name: on if data in (off, None) else off}
    try:
        return parse_value(editor.model, editor.values, parameter, "off" if data and scale.value(data) else "on")
    except BadValue as fault:
        raise BadValue(f"{parameter.full_label}: choose a type on the Effects page first.") from fault


def _turned(editor: Editor, parameter: Parameter, value: int) -> Values:
    model, scale = editor.model, parameter.scale
    if isinstance(scale, Steps):
        return {parameter.name: scale.pack(stop_at(stops_of(scale), value))}
    plays_drums = drum_map(model, editor.values, parameter.owner) != 0
    tones = [tone for tone in model.tones.all if tone.is_kit == plays_drums]
    if not tones:
        raise BadValue(f"{parameter.full_label} has no list for a knob to turn through.")
    return tone_changes(model, parameter.owner, stop_at(tones, value), editor.values)


def _hand_of(target: str) -> Hand | None:
    return next((hand for hand in Hand if target.startswith(f"{hand}.")), None)


def _on_any_part(model: Instrument, target: str) -> str:
    hand = _hand_of(target)
    if hand is None:
        return target
    names = (owner + target.removeprefix(hand) for owner in model.parts)
    return next((name for name in names if name in model.parameters), target)
