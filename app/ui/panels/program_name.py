"""Typing a program's name, in the bank or on the Programs page."""

from collections.abc import Callable

from PySide6.QtCore import QCoreApplication, QRect
from PySide6.QtWidgets import QWidget

from app.ui.widgets.typing_box import TypingBox
from models.errors import BadValue


def type_name(
    widget: QWidget, over: QRect, name: str, rename: Callable[[str], object], notify: Callable[[str], object]
) -> None:
    def take(typed: str) -> str:
        try:
            rename(typed)
        except BadValue as fault:
            # The box's own warning goes with the box, if the user has left it.
            notify(str(fault))
            return str(fault)
        return ""

    box = TypingBox(widget, over, name, take, select=True)
    box.setAccessibleName(QCoreApplication.translate("Programs", "The program's name"))
