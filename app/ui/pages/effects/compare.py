"""The buttons that compare: two sides, and dry."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QWidget

from app.editing.audition import Audition
from app.editing.editor import Editor
from app.ui.widgets import button
from models.effects.effect_settings import effects_of, setting_name, snapshot

_NARROWEST_SIDE, _WIDEST_SIDE = 44, 132


def toggle(text: str, tip: str, action: Callable[[], object]) -> QPushButton:
    made = button(text, action)
    made.setCheckable(True)
    # A click leaves the arrow keys with the list.
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setToolTip(tip)
    return made


class CompareBar(QWidget):
    def __init__(self, editor: Editor, audition: Audition) -> None:
        super().__init__()
        self._editor, self._audition = editor, audition
        tip = self.tr(
            "Two effect settings to compare (C). A begins as what you had. Changes go to the one that is lit."
        )
        self.side_a = toggle("", tip, lambda: self._hear(b=False))
        self.side_b = toggle("", tip, lambda: self._hear(b=True))
        self.dry_button = toggle(self.tr("Dry"), self.tr("With no effects, for the moment (D)"), audition.toggle_dry)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(3)
        row.addStretch()
        for side in (self.side_a, self.side_b):
            side.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            side.setMinimumWidth(_NARROWEST_SIDE)
            side.setMaximumWidth(_WIDEST_SIDE)
            row.addWidget(side, 1)
        row.addWidget(self.dry_button)

    def refresh(self, effect: str) -> None:
        """The sides are named after this effect, unless they differ only in another."""
        audition, model = self._audition, self._editor.model
        heard, other = audition.effects(), audition.other_effects()
        differing = [
            one
            for one in (effect, *effects_of(model))
            if other is not None and snapshot(model, heard, one) != snapshot(model, other, one)
        ]
        named = next(iter(differing), effect)
        names = [
            "" if values is None or not differing else setting_name(model, values, named) for values in (heard, other)
        ]
        if differing and names[0] == names[1]:
            names[not audition.is_on_b] += "*"
        sides = zip((self.side_a, self.side_b), (self.tr("A"), self.tr("B")), (False, True), strict=True)
        for side, letter, is_b in sides:
            text = "  ".join(filter(None, (letter, names[is_b != audition.is_on_b])))
            fitted = side.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, side.width() - 28)
            side.setText(fitted if fitted.startswith(letter) else letter)
            side.setAccessibleName(self.tr("Side {0}").format(text))
            side.setChecked(audition.is_on and is_b == audition.is_on_b and not audition.is_dry)
        self.dry_button.setChecked(audition.is_dry)

    def _hear(self, *, b: bool) -> None:
        self._audition.hear(b=b)
