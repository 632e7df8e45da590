"""Names such as `right.level`, as the parts that the hands play on a connected keyboard."""

from collections.abc import Sequence

from app.keyboard.connect.mode import find_reach
from app.keyboard.keyboard import Keyboard
from app.keyboard.write.values import read_values
from models.errors import BadValue, NoAnswer
from models.instruments.instrument import Instrument, hand_in
from models.parameters.parameter import Values
from models.parameters.zones import Hand
from models.protocol.modes import KeyboardMode
from models.remarks import Remark
from models.setups.hands import by_part, hands


def needs_keyboard(model: Instrument, typed: str) -> bool:
    """Whether only the keyboard can say which part the name is about."""
    return hand_in(typed) in model.hand_channels.keys() - model.hands.keys()


def own_names(keyboard: Keyboard, names: Sequence[str]) -> list[str]:
    """The mode and the globals are read only if a name depends on them. A name with no hand in it stays as typed."""
    model = keyboard.model
    moving = [hand for hand in model.hand_channels if hand in map(hand_in, names)]
    values: Values = {}
    if moving:
        if keyboard.readable:
            keyboard.check_answers()
        is_arranger = find_reach(keyboard).mode is KeyboardMode.ARRANGER
        if unknown := [hand for hand in moving if is_arranger or hand not in model.hands]:
            values = _read_channels(keyboard, unknown[0])
    found = hands(keyboard.reach, values)
    if shared := [hand for hand in moving if hand not in found]:
        raise BadValue(
            f"The {model.name}'s {shared[0].label.lower()} has no part of its own: its channel is another hand's."
            " Name a part by its number."
        )
    return [by_part(model, found, name) for name in names]


def own_pairs(keyboard: Keyboard, pairs: Sequence[tuple[str, str]]) -> list[tuple[str, str]]:
    """Typed NAME=VALUE pairs, ready for `assign` or `set_values`."""
    return list(zip(own_names(keyboard, [name for name, _ in pairs]), (typed for _, typed in pairs), strict=True))


def _read_channels(keyboard: Keyboard, hand: Hand) -> Values:
    model = keyboard.model
    said = f"The {model.name}'s globals say which part is its {hand.label.lower()}, and they cannot be read"
    if not keyboard.readable:
        raise BadValue(f"{said} with no input. Name a part by its number.")
    names = [*model.hand_channels.values(), *(f"{owner}.rx-channel" for owner in model.parts)]
    try:
        return read_values(keyboard, names).all_values()
    except NoAnswer as fault:
        raise NoAnswer(Remark(f"{said}. Name a part by its number. ", fault)) from None
