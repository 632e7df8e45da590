"""The choice of light, dark or the system's theme."""

from functools import partial

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QApplication, QMenu

from app.ui import remembered
from app.ui.theme import Scheme, apply_theme


class ThemeMenu(QMenu):
    def __init__(self, parent: QMenu) -> None:
        super().__init__(parent)
        self.setTitle(self.tr("&Theme"))
        group = QActionGroup(self)
        choices: dict[Scheme | None, str] = {
            "light": self.tr("&Light"),
            "dark": self.tr("&Dark"),
            None: self.tr("Same as the &system"),
        }
        for scheme, text in choices.items():
            action = group.addAction(self.addAction(text, partial(_choose, scheme)))
            action.setCheckable(True)
            action.setChecked(scheme == remembered.scheme())


def _choose(scheme: Scheme | None) -> None:
    remembered.keep_scheme(scheme)
    if isinstance(app := QApplication.instance(), QApplication):
        apply_theme(app, scheme)
