"""A controller's knobs, pedals and buttons: which one sent a message, and what its values mean."""

import re
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

_T = TypeVar("_T")
_CONTROL_CHANGE, _PROGRAM_CHANGE = 0xB0, 0xC0
# Bank select, data entry with RPN and NRPN, and the channel mode messages.
_RESERVED = frozenset({0, 32, 6, 38, *range(96, 102), *range(120, 128)})
_MIDDLE, _TOP = 64, 127
# Well below the middle, so that a continuous pedal that trembles there is one press.
_RELEASED_BELOW = 32


class ControlSource(NamedTuple):
    """Numbered as on the wire, from 0."""

    channel: int
    number: int
    is_program: bool = False

    @property
    def name(self) -> str:
        return f"program {self.number + 1}" if self.is_program else f"CC {self.number}"

    @property
    def label(self) -> str:
        """To begin a sentence."""
        return f"{self.name[0].upper()}{self.name[1:]} on channel {self.channel + 1}"

    @property
    def key(self) -> str:
        """In the settings, numbered as the user sees it."""
        return f"channel-{self.channel + 1}-{self.name.lower().replace(' ', '-')}"


def source_named(key: str) -> ControlSource | None:
    found = re.fullmatch(r"channel-([0-9]{1,2})-(cc|program)-([0-9]{1,3})", key)
    if not found:
        return None
    is_program = found[2] == "program"
    source = ControlSource(int(found[1]) - 1, int(found[3]) - is_program, is_program)
    return source if _can_be_learnt(source) and source.key == key else None


def movement(message: bytes) -> tuple[ControlSource, int] | None:
    """Who sent it, and the value. A program change is like a button that never reports its release."""
    if len(message) == 3 and message[0] & 0xF0 == _CONTROL_CHANGE:
        source, value = ControlSource(message[0] & 0x0F, message[1]), message[2]
    elif len(message) == 2 and message[0] & 0xF0 == _PROGRAM_CHANGE:
        source, value = ControlSource(message[0] & 0x0F, message[1], is_program=True), _TOP
    else:
        return None
    return (source, value) if _can_be_learnt(source) and value <= _TOP else None


def _can_be_learnt(source: ControlSource) -> bool:
    is_reserved = not source.is_program and source.number in _RESERVED
    return 0 <= source.channel < 16 and 0 <= source.number <= _TOP and not is_reserved


def stop_at(stops: Sequence[_T], value: int) -> _T:
    """0, 64 and 127 are the first, the middle and the last, so that a knob's centre detent is exact."""
    fraction = value / (2 * _MIDDLE) if value <= _MIDDLE else 0.5 + (value - _MIDDLE) / (2 * (_TOP - _MIDDLE))
    return stops[int(fraction * (len(stops) - 1) + 0.5)]


class Pedal:
    """Finds the presses in the values of a switch, a continuous pedal or a button."""

    def __init__(self) -> None:
        self._is_down = False
        # Some buttons send 127 for each press, and nothing else.
        self._sends_only_presses = True

    def is_pressed_by(self, value: int) -> bool:
        self._sends_only_presses &= value == _TOP
        was_down = self._is_down and not self._sends_only_presses
        self._is_down = value >= (_RELEASED_BELOW if was_down else _MIDDLE)
        return self._is_down and not was_down
