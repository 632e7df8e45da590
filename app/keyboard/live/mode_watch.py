"""Notices when a keyboard's mode is switched on its panel, which it does not announce."""

import math
from collections.abc import Callable

from app.keyboard.connect import mode
from app.keyboard.keyboard import Keyboard
from models.protocol.modes import KeyboardMode

_EVERY_SECONDS = 3.0


class ModeWatch:
    def __init__(self, keyboard: Keyboard, on_change: Callable[[KeyboardMode], None]) -> None:
        self._keyboard, self._on_change = keyboard, on_change
        self._looked_at = keyboard.link.clock.now()
        self.is_able = mode.can_find_mode(keyboard) and not keyboard.is_mode_given

    def look(self) -> bool:
        """Returns whether the mode has changed."""
        keyboard = self._keyboard
        if not self.is_able:
            return False
        is_as_before = mode.answers_as_gs(keyboard) == (keyboard.mode is KeyboardMode.GS) and keyboard.mode
        found = keyboard.mode if is_as_before else mode.look_for_mode(keyboard)
        self._looked_at = keyboard.link.clock.now()
        if found is None or found is keyboard.mode:
            return False
        self._on_change(found)
        return True

    def look_soon(self) -> None:
        """The keyboard has ignored something."""
        self._looked_at = -math.inf

    def look_if_due(self) -> bool:
        """A keyboard that would answer with a dump is asked only with reason, since a dump stops its notes."""
        keyboard = self._keyboard
        would_dump = mode.asks_for_a_dump(keyboard) and keyboard.mode is not KeyboardMode.ARRANGER
        waited = keyboard.link.clock.now() - self._looked_at
        return (waited == math.inf if would_dump else waited > _EVERY_SECONDS) and self.look()
