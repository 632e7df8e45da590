"""Finds whether a keyboard is in arranger or GM/GS mode, by asking for something that only GM/GS mode gives."""

from app.keyboard.assembler import BlockAssembler
from app.keyboard.keyboard import Keyboard
from models.instruments.reach import Reach
from models.parameters.gs import bulk
from models.protocol.modes import KeyboardMode
from models.protocol.sysex import GS

# One lost reply must not be taken for the other mode.
_TIMEOUTS = (0.15, 0.3, 0.6)
# The smallest dump, and a value that every part has.
_BLOCK, _PARAMETER = bulk.BLOCKS["system"], "part.1.level"


def can_find_mode(keyboard: Keyboard) -> bool:
    """Not on a keyboard that answers alike in both modes."""
    in_arranger = Reach(keyboard.model, KeyboardMode.ARRANGER)
    return keyboard.readable and keyboard.model.arranger_mode is not None and not in_arranger.has_bulk


def asks_for_a_dump(keyboard: Keyboard) -> bool:
    """Whether looking makes a keyboard in GM/GS mode stop its notes."""
    return not Reach(keyboard.model, KeyboardMode.ARRANGER).is_limited


def answers_as_gs(keyboard: Keyboard, timeout: float = _TIMEOUTS[0]) -> bool:
    if asks_for_a_dump(keyboard):
        return keyboard.ask_block(GS, _BLOCK.address, _BLOCK.size, BlockAssembler.of_block(_BLOCK), timeout)
    damaged = keyboard.damaged_messages
    return (
        bool(keyboard.ask_single(keyboard.model.parameters[_PARAMETER], timeout)) or keyboard.damaged_messages > damaged
    )


def look_for_mode(keyboard: Keyboard) -> KeyboardMode | None:
    """None where it cannot be told, or the keyboard answers nothing at all."""
    if not can_find_mode(keyboard):
        return None
    if any(answers_as_gs(keyboard, timeout) for timeout in _TIMEOUTS):
        return KeyboardMode.GS
    if not any(keyboard.answers_gs(timeout) for timeout in _TIMEOUTS):
        return None
    # It may have been away until just now.
    return KeyboardMode.GS if answers_as_gs(keyboard) else KeyboardMode.ARRANGER


def find_reach(keyboard: Keyboard) -> Reach:
    """Looks for the mode, unless it is known."""
    keyboard.mode = keyboard.mode or look_for_mode(keyboard)
    return keyboard.reach


def find_limits(keyboard: Keyboard) -> None:
    """Looks for the mode only where single values depend on it."""
    if Reach(keyboard.model, KeyboardMode.ARRANGER).is_limited:
        find_reach(keyboard)
