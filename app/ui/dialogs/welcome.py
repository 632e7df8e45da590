"""The first start's question."""

from PySide6.QtWidgets import QButtonGroup, QDialogButtonBox, QGridLayout, QPushButton, QWidget

from app.ui.dialogs.messages import Dialog
from app.ui.widgets import button, label
from models.instruments.catalog import INSTRUMENTS
from models.instruments.instrument import Instrument

CONNECT, EMULATE = 1, 2


class WelcomeDialog(Dialog):
    """`run` returns CONNECT, EMULATE, or 0 if it was closed."""

    def __init__(self, parent: QWidget, chosen: Instrument | None = None) -> None:
        super().__init__(parent, self.tr("Which instrument do you have?"), 600)
        self.model = chosen
        self._group = QButtonGroup(self)
        self.body.addLayout(grid := QGridLayout())
        for row, (title, has_arranger) in enumerate(((self.tr("Keyboards"), True), (self.tr("Pianos"), False))):
            grid.addWidget(label(title, "caption", "muted"), row, 0)
            models = (one for one in INSTRUMENTS.values() if bool(one.arranger) == has_arranger)
            for column, model in enumerate(models, 1):
                grid.addWidget(self._model_button(model), row, column)
                grid.setColumnStretch(column, 1)
        self.advice = label(wrap=True)
        self.advice.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.body.addWidget(self.advice)
        later = self.tr("With no instrument at hand, try an emulated one. You can connect yours at any time.")
        self.body.addWidget(label(later, tone="muted", wrap=True))
        role = QDialogButtonBox.ButtonRole
        self.emulate = self.add_button(self.tr("Try it emulated"), role.ActionRole)
        self.go = self.add_button(self.tr("Connect it…"), role.AcceptRole, default=True)
        self.emulate.clicked.connect(lambda: self.done(EMULATE))
        self.go.clicked.connect(lambda: self.done(CONNECT))
        self._choose(chosen)

    def _model_button(self, model: Instrument) -> QPushButton:
        made = button(model.name)
        made.setCheckable(True)
        made.setChecked(model is self.model)
        made.setAutoDefault(False)
        made.setMinimumHeight(48)
        made.toggled.connect(lambda is_on: self._choose(model) if is_on else None)
        self._group.addButton(made)
        return made

    def _choose(self, model: Instrument | None) -> None:
        self.model = model
        for one in (self.go, self.emulate):
            one.setEnabled(model is not None)
        if model is None:
            self.advice.setText(self.tr("Choose it above, and E-Keys will show only what that model can do."))
            return
        cables = self.tr(
            "Join the {0} to this computer by its USB MIDI port, if it has one, or by a MIDI interface with two"
            " cables: OUT to IN, and IN to OUT. Then switch it on. Connecting changes nothing on it."
        )
        self.advice.setText(cables.format(model.name))
