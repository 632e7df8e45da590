"""Buttons that light to show what was sent."""

from collections.abc import Callable

from PySide6.QtWidgets import QPushButton

from app.ui.widgets.frames import button


def lamp_button(text: str, action: Callable[[], object], icon_name: str = "") -> QPushButton:
    """Only `light` lights it, and a click does not."""

    def pressed() -> None:
        made.setChecked(not made.isChecked())
        action()

    made = button(text, pressed, icon_name)
    made.setCheckable(True)
    return made


def light(lamp: QPushButton, lit: bool) -> None:
    """Filled, so that it differs by more than its hue. An icon would be lost in the fill."""
    lamp.setChecked(lit)
    if lamp.icon().isNull() and lamp.property("primary") != lit:
        lamp.setProperty("primary", lit)
        lamp.style().polish(lamp)
