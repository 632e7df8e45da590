"""Master tune, in cents and as the pitch of A4."""

from PySide6.QtWidgets import QHBoxLayout

from app.editing.editor import Editor
from app.ui.panels.derived_value import DerivedValue
from app.ui.widgets import Card, Knob, NumberField
from models.parameters import tunings
from models.parameters.scales import Linear

MASTER_TUNE = "master.tune"
_TENTHS = 10


class MasterTune(Card):
    def __init__(self, editor: Editor) -> None:
        super().__init__(self.tr("Master tune"))
        scale = editor.parameter(MASTER_TUNE).scale
        assert isinstance(scale, Linear)
        self._editor, self._scale = editor, scale
        hertz = Linear(
            size=3, low=self._tenths(scale.low), high=self._tenths(scale.high), step=1 / _TENTHS, digits=1, unit="Hz"
        )
        meaning = self.tr("The pitch of the A above middle C. Orchestras often tune to 442 Hz.")
        self._pitch = DerivedValue(self.tr("Pitch of A4"), hertz, self._tenths(round(scale.zero)), meaning)
        self.cents, self.hertz = Knob(editor, MASTER_TUNE, "", size=46), NumberField(self._pitch)
        self.body.setSpacing(2)
        self.body.addLayout(row := QHBoxLayout())
        row.addWidget(self.cents, 1)
        row.addWidget(self.hertz, 1)
        self._pitch.edited.connect(self._write)
        self.cents.refreshed.connect(self._follow)
        self._follow()

    def _tenths(self, raw: int) -> int:
        return round(_TENTHS * tunings.a4_hertz(self._scale.amount(raw)))

    def _write(self, tenths: int) -> None:
        scale = self._scale
        raw = round(tunings.cents_for_a4(tenths / _TENTHS) / scale.step + scale.zero)
        self.cents.binding.write(scale.pack(min(max(raw, scale.low), scale.high)), self._pitch.gesture)

    def _follow(self) -> None:
        data = self._editor.shown(MASTER_TUNE) or b""
        self._pitch.follow(self._editor, MASTER_TUNE, self._tenths(self._scale.raw(data)))
