"""An effect's controls. The insertion effect's are made again for each type."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from app.editing.editor import Editor
from app.ui.pages.effects.groups import Group, GroupBox, grouped
from app.ui.widgets import Control, FlowLayout, Knob, Segmented, control_for
from app.ui.widgets.binding import watch
from models.effects.effect_settings import TYPE_NAMES
from models.parameters.scales import Choice
from models.setups.values import mfx_type

_SIZES = (60, 52, 44)
_SLOT_SIZE = 36


class Knobs(QWidget):
    rebuilt = Signal()

    def __init__(self, editor: Editor, effect: str, refuge: QWidget) -> None:
        """`refuge` takes the focus from a control that a new type takes away."""
        super().__init__()
        self._editor, self._refuge = editor, refuge
        parameters = [one for one in editor.model.by_owner[effect] if one.name != TYPE_NAMES[effect]]
        self._slots = [one.name for one in parameters if one.key.isdigit()]
        self._fixed = [one.name for one in parameters if not one.key.isdigit()]
        self._flow = FlowLayout(self, 4)
        self.controls: dict[str, Control] = {}
        self.shows_unused = False
        self._kind: object = None
        if self._slots:
            watch(editor, [TYPE_NAMES[effect]], self, self._follow_type)
        self._build()

    def show_unused(self, shown: bool) -> None:
        """The slots to which the present type gives no meaning."""
        if shown != self.shows_unused:
            self.shows_unused = shown
            self._build()

    def control(self, name: str) -> Control:
        if name not in self.controls:
            self.show_unused(True)
        return self.controls[name]

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The largest knobs that keep to one row."""
        if not self._slots and event.size().width() != event.oldSize().width():
            for size in _SIZES:
                self._set_size(size)
                if sum(one.sizeHint().width() + 4 for one in self.controls.values()) <= self.width():
                    break

    def _set_size(self, size: int) -> None:
        for control in self.controls.values():
            if isinstance(control, Knob):
                control.set_size(size)

    def _follow_type(self) -> None:
        if mfx_type(self._editor.model, self._editor.values) is not self._kind:
            self._build()

    def _build(self) -> None:
        if any(control.hasFocus() for control in self.controls.values()):
            self._refuge.setFocus()
        self._flow.clear()
        self.controls = {}
        if self._slots:
            widgets = [self._group(heading, captions) for heading, captions in self._groups()]
            self._set_size(_SLOT_SIZE)
        else:
            self.controls = {name: control_for(self._editor, name) for name in self._fixed}
            widgets = list(self.controls.values())
        for widget in widgets:
            self._flow.addWidget(widget)
            widget.show()
        self.rebuilt.emit()

    def _groups(self) -> list[Group]:
        editor = self._editor
        self._kind = kind = mfx_type(editor.model, editor.values)
        used = [f"mfx.{number}" for number in kind.slots] if kind else []
        unused = [name for name in self._slots if self.shows_unused and name not in used]
        own, output, rest = (
            {name: editor.parameter(name).label for name in one} for one in (used, self._fixed, unused)
        )
        return [*grouped(own), (self.tr("Output") if len(output) > 1 else "", output), *grouped(rest)]

    def _group(self, heading: str, captions: dict[str, str]) -> QWidget:
        for name, caption in captions.items():
            scale = self._editor.parameter(name).scale
            # A switch has its caption beside it, which would break the row.
            is_pair = isinstance(scale, Choice) and len(scale.labels) == 2 and len(scale.range_text()) < 12
            self.controls[name] = (Segmented if is_pair else control_for)(self._editor, name, caption)
        return GroupBox(heading, [self.controls[name] for name in captions], _SLOT_SIZE + 34)
