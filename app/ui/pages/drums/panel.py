"""Knobs for the selected drums."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QSizePolicy

from app.ui.pages.drums.edits import DrumEdits, is_switch
from app.ui.pages.drums.rows import SETTINGS, DrumRows
from app.ui.widgets import Card, Control, Knob, Switch, button, label
from app.ui.widgets.binding import Binding
from models.parameters.scales import note_name

_KNOBS_IN_A_ROW = 3


class _Ganged(Binding):
    """It shows one drum, and edits all that are selected."""

    def __init__(self, edits: DrumEdits, name: str) -> None:
        super().__init__(edits.editor, name)
        self.edits = edits

    def write(self, data: bytes, gesture: object = None) -> None:
        self.edits.turn(self.name, data[0], gesture)

    def enter(self, typed: str, gesture: object = None) -> str:
        return self.edits.enter(self.name, typed, gesture)


class _DrumKnob(Knob):
    def _start(self) -> int:
        assert isinstance(self.binding, _Ganged)
        return self.stops.index(self.binding.edits.position(self.name))


class DrumPanel(Card):
    def __init__(self, rows: DrumRows, edits: DrumEdits) -> None:
        super().__init__(rows.tr("Drum"))
        self._rows, self._edits = rows, edits
        self.hear_button = button(self.tr("Hear"), None, "play")
        self.detail = label(role="caption", tone="muted", wrap=True)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.header.setStretch(0, 1)
        self.header.addWidget(self.hear_button)
        self.body.addWidget(self.detail)
        self.body.addLayout(grid := QGridLayout())
        grid.setContentsMargins(0, 4, 0, 6)
        grid.setVerticalSpacing(12)
        grid.setHorizontalSpacing(0)
        self.controls: dict[str, Control] = {}
        for place, setting in enumerate(SETTINGS):
            name = f"{rows.owner(0)}.{setting.key}"
            control = Switch(edits.editor, name) if is_switch(setting.scale) else _DrumKnob(edits.editor, name)
            control.binding = _Ganged(edits, name)
            self.controls[setting.key] = control
            if isinstance(control, Switch):
                self.body.addWidget(control)
            else:
                grid.addWidget(control, *divmod(place, _KNOBS_IN_A_ROW))
        hint = self.tr(
            "Drag or type values in the table. Select several rows with Shift or Ctrl:"
            " turning keeps their balance, and typing makes them equal."
        )
        self.body.addStretch()
        self.hint = label(hint, "caption", "muted", wrap=True)
        self.body.addWidget(self.hint, 0, Qt.AlignmentFlag.AlignBottom)

    def set_knob_size(self, size: int) -> None:
        for control in self.controls.values():
            if isinstance(control, Knob):
                control.set_size(size)

    def show_notes(self, notes: list[int], lead: int | None) -> None:
        """`lead` is the one of `notes` whose values are shown."""
        for widget in (self.hear_button, *self.controls.values()):
            widget.setEnabled(lead is not None)
        if lead is None:
            self.title.setText(self.tr("No drum is selected"))
            self.detail.setText("")
            return
        if len(notes) > 1:
            self.title.setText(self.tr("{0} drums").format(len(notes)))
            self.detail.setText(self.tr("Showing {0}").format(self._rows.title(lead)))
        else:
            self.title.setText(self._rows.title(lead))
            self.detail.setText(self.tr("{0} · note {1}").format(note_name(lead), lead))
        for key, control in self.controls.items():
            if control.name != (name := f"{self._rows.owner(lead)}.{key}"):
                control.bind(name)
                control.binding = _Ganged(self._edits, name)
