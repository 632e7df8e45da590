"""Asks for a name, and for how much of the effects is to be saved."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QLineEdit, QVBoxLayout, QWidget

from app.ui.widgets import label
from models.effects.effect_settings import effect_title, effects_of, setting_name
from models.instruments.instrument import Instrument
from models.parameters.parameter import Values


class SaveDialog(QDialog):
    def __init__(self, parent: QWidget, model: Instrument, values: Values, effect: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Save an effect setting"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(360)
        self.name = QLineEdit(setting_name(model, values, effect))
        self.name.setAccessibleName(self.tr("Name"))
        self.name.selectAll()
        self.boxes = {
            one: QCheckBox(f"{effect_title(model, one)}: {setting_name(model, values, one)}")
            for one in effects_of(model)
        }
        self.boxes[effect].setChecked(True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Save | QDialogButtonBox.StandardButton.Cancel)
        self.save_button = buttons.button(QDialogButtonBox.StandardButton.Save)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.setSpacing(8)
        headings = [label(text, "caption", "muted") for text in (self.tr("Name"), self.tr("What it holds"))]
        for widget in (headings[0], self.name, headings[1], *self.boxes.values(), buttons):
            column.addWidget(widget)
        self.name.textChanged.connect(self._check)
        for box in self.boxes.values():
            box.toggled.connect(self._check)

    @property
    def effects(self) -> list[str]:
        return [effect for effect, box in self.boxes.items() if box.isChecked()]

    def _check(self) -> None:
        self.save_button.setEnabled(bool(self.effects and self.name.text().strip()))
