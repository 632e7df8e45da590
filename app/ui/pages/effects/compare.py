"""The buttons that compare: two sides, and dry."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QWidget

from app.editing.audition import EFFECTS, Audition, Difference
from app.editing.editor import Editor
from app.ui.panels.differences import with_differences
from app.ui.widgets import button
from models.effects.effect_settings import effects_of, setting_name

_NARROWEST_SIDE, _WIDEST_SIDE, _EDGES = 44, 260, 28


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
        self._tip = tip = self.tr(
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

    def refresh(self, effect: str) -> str:
        """The sides name all that differs, this effect first. Returns that as a line, if they have no room."""
        audition, sides = self._audition, (self.side_a, self.side_b)
        differences, letters = audition.differences(), (self.tr("A"), self.tr("B"))
        names = [", ".join(self._names(effect, differences, is_b=is_b)) for is_b in (False, True)]
        texts = [f"{letter}  {name}".strip() for letter, name in zip(letters, names, strict=True)]
        fits = not any(
            name and side.fontMetrics().horizontalAdvance(text) > side.width() - _EDGES
            for side, name, text in zip(sides, names, texts, strict=True)
        )
        for side, letter, text, is_b in zip(sides, letters, texts, (False, True), strict=True):
            side.setText(text if fits else letter)
            side.setAccessibleName(self.tr("Side {0}").format(text))
            side.setToolTip(with_differences(self._tip, differences))
            side.setChecked(audition.is_on and is_b == audition.is_on_b and not audition.is_dry)
        self.dry_button.setChecked(audition.is_dry)
        return "" if fits else f"{letters[0]}: {names[0]}   ·   {letters[1]}: {names[1]}"

    def _names(self, first: str, differences: list[Difference], *, is_b: bool) -> list[str]:
        """An effect goes by its type or preset where those differ, and otherwise by the values that do."""
        audition, model = self._audition, self._editor.model
        if audition.subject and audition.subject is not EFFECTS:
            return [audition.subject.title if is_b else self.tr("What you had")]
        heard, other = audition.effects(), audition.other_effects()
        if other is None:
            return []
        own, opposite = (heard, other) if is_b == audition.is_on_b else (other, heard)
        names = []
        for effect in dict.fromkeys((first, *effects_of(model))):
            if (name := setting_name(model, own, effect)) != setting_name(model, opposite, effect):
                names.append(name)
            else:
                values = (one for one in differences if one.parameter.owner == effect)
                names += [f"{one.parameter.full_label} {one.texts[is_b]}" for one in values]
        return names

    def _hear(self, *, b: bool) -> None:
        self._audition.hear(b=b)
