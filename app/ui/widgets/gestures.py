"""When steps belong together, and when the wheel belongs to the page."""

import time

from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QWidget

_RUN_SECONDS = 1.0
_SCROLL_SECONDS = 0.5
_NOTCH = 120
_page_scrolled = float("-inf")


class Run:
    """Wheel or key steps with no long pause between them, which are one undo step."""

    def __init__(self) -> None:
        self._gesture, self._last, self._turned = object(), float("-inf"), 0

    def gesture(self) -> object:
        now = time.monotonic()
        if now - self._last > _RUN_SECONDS:
            self._gesture = object()
        self._last = now
        return self._gesture

    def end(self) -> None:
        self._last = float("-inf")

    def notches(self, event: QWheelEvent) -> int:
        """A touchpad's small movements add up."""
        self._turned += event.angleDelta().y() or event.angleDelta().x()
        whole = int(self._turned / _NOTCH)
        self._turned -= whole * _NOTCH
        return whole


def note_page_scroll() -> None:
    global _page_scrolled
    _page_scrolled = time.monotonic()


def takes_wheel(widget: QWidget, event: QWheelEvent) -> bool:
    """Only with the focus, and not when it has merely slid under the pointer while the page scrolls."""
    taken = widget.hasFocus() and time.monotonic() - _page_scrolled > _SCROLL_SECONDS
    event.setAccepted(taken)
    return taken
