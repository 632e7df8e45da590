"""The two cards of the Part page that do more than hold controls."""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QSizePolicy

from app.editing.editor import Editor
from app.editing.learning.targets import item_name
from app.ui.widgets import Card, Control, FreeValue, Knob, PianoStrip, label
from models.parameters.effects import THRU
from models.parameters.scales import Steps


class KeyRange(Card):
    """The two ends as fields, and as handles over keys that play the part."""

    def __init__(self, editor: Editor, low: Control, high: Control) -> None:
        super().__init__(self.tr("Key range"))
        self._editor, self._ends, self._sounding = editor, (low, high), editor.part
        self.warning = label(self.tr("The lowest key is above the highest, so none sounds."), "caption", "warning")
        self.warning.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        for widget in (self.warning, low, label(self.tr("to"), tone="muted"), high):
            self.header.addWidget(widget)
        self.piano = PianoStrip(0, 127)
        self.piano.setFixedHeight(84)
        self.body.addWidget(self.piano)
        self.piano.pressed.connect(self._pressed)
        self.piano.released.connect(self._released)
        self.piano.range_dragged.connect(self._dragged)
        editor.performer.note_seen.connect(self._note_seen)
        for end in self._ends:
            end.refreshed.connect(self._show)
        self._show()

    def _pressed(self, note: int, velocity: int) -> None:
        editor = self._editor
        self._sounding = editor.part
        if reason := editor.performer.why_silent(editor.part):
            editor.notice.emit(reason)
        editor.performer.note_on(editor.part, note, velocity)

    def _released(self, note: int) -> None:
        self._editor.performer.note_off(self._sounding, note)

    def _note_seen(self, channel: int, note: int, velocity: int) -> None:
        if self.isVisible() and channel == self._editor.performer.channel(self._editor.part):
            self.piano.flash(note)

    def _dragged(self, low: int, high: int, gesture: object) -> None:
        for end, note, before in zip(self._ends, (low, high), self._notes(), strict=True):
            if note != before:
                end.binding.write(bytes([note]), gesture)

    def _notes(self) -> list[int]:
        return [(self._editor.shown(end.name) or b"\0")[0] for end in self._ends]

    def _show(self) -> None:
        low, high = self._notes()
        self.piano.set_range(low, high)
        self.warning.setVisible(low > high)


class EffectCard(Card):
    """A part's link to the insertion effect, where that carries four settings after the effect's type."""

    def __init__(self, switch: Control) -> None:
        super().__init__(switch.binding.label)
        self._switch = switch
        self.header.addWidget(switch)
        self.body.addLayout(row := QHBoxLayout())
        titles = (self.tr("Macro"), self.tr("Depth"), self.tr("Control 1"), self.tr("Control 2"))
        meaning = self.tr("Moves one of the effect's settings for this part. At 0, the effect keeps its own setting.")
        self.settings = [FreeValue(title, Steps(), 0, meaning) for title in titles]
        self.knobs = [Knob(setting) for setting in self.settings]
        for setting, knob in zip(self.settings, self.knobs, strict=True):
            setting.edited.connect(partial(self._write, setting))
            row.addWidget(knob, 1)
        switch.refreshed.connect(self._show)
        self._show()

    def _write(self, moved: FreeValue, raw: int) -> None:
        binding = self._switch.binding
        link = (binding.data or THRU)[: len(THRU)]
        binding.write(link + bytes(setting.raw for setting in self.settings), moved.gesture)

    def _show(self) -> None:
        for setting, raw in zip(self.settings, (self._switch.binding.data or b"")[len(THRU) :], strict=False):
            setting.set(raw)
        for index, setting in enumerate(self.settings):
            setting.learn_name = item_name(self._switch.name, index)
