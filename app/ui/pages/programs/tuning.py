"""A record's scale tuning: a fader for each note, presets, and the twelve numbers as text."""

from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QHBoxLayout, QMenu

from app.editing.editor import Editor
from app.ui.widgets import Card, Fader, FreeValue, Mark, TextField, button, label
from app.ui.widgets.binding import WAITING_TEXT
from models.parameters.scales import NOTE_NAMES, Series
from models.parameters.tunings import PRESETS


class NoteFader(Fader):
    """One note of the twelve, which has no place while its record is unread."""

    @property
    def text(self) -> str:
        return super().text if self.binding.editable else WAITING_TEXT

    def fraction(self) -> float | None:
        return super().fraction() if self.binding.editable else None

    def sizeHint(self) -> QSize:
        return QSize(40, 112)

    def minimumSizeHint(self) -> QSize:
        return QSize(32, super().minimumSizeHint().height())


class TuningCard(Card):
    def __init__(self, editor: Editor, name: str) -> None:
        super().__init__(self.tr("Scale tuning"))
        scale = editor.parameter(name).scale
        assert isinstance(scale, Series)
        self._editor = editor
        self.presets = button(self.tr("Preset") + "  ")
        self.presets.setMenu(menu := QMenu(self))
        menu.aboutToShow.connect(self._fill_presets)
        self.field = TextField(editor, name, "")
        self.header.insertWidget(1, label(scale.unit, "caption", "muted"))
        self.header.addWidget(self.presets)
        self.header.addWidget(self.field)
        self.body.addLayout(row := QHBoxLayout())
        row.setSpacing(0)
        bare, in_tune = scale.item.model_copy(update={"unit": ""}), scale.item.parse("0")[0]
        meaning = self.tr("Cents from equal temperament, in every octave.")
        self._notes = [FreeValue(self.tr("{0} tuning").format(note), bare, in_tune, meaning) for note in NOTE_NAMES]
        self.faders = [NoteFader(value, label=note) for value, note in zip(self._notes, NOTE_NAMES, strict=True)]
        for place, (value, fader) in enumerate(zip(self._notes, self.faders, strict=True)):
            value.edited.connect(partial(self._write, place))
            row.addWidget(fader, 1)
        self.field.refreshed.connect(self._show)
        self._show()

    def _fill_presets(self) -> None:
        menu = self.presets.menu()
        for name in PRESETS if menu.isEmpty() else ():
            if not any(PRESETS[name]):
                menu.addAction(name.title(), partial(self._choose, name))
                continue
            menu.addMenu(keys := QMenu(name.title(), menu))
            for note in NOTE_NAMES:
                keys.addAction(self.tr("On {0}").format(note), partial(self._choose, f"{name}:{note}"))

    def _choose(self, preset: str) -> None:
        self.field.enter(preset)

    def _write(self, place: int, raw: int) -> None:
        """Not by `edit`, which would refuse it if another note had come from the keyboard out of range."""
        binding = self.field.binding
        if binding.data is not None:
            data = binding.data[:place] + bytes([raw]) + binding.data[place + 1 :]
            self._editor.apply({binding.name: data}, binding.full_label, gesture=self._notes[place].gesture)

    def _show(self) -> None:
        data = self.field.binding.data
        self.presets.setEnabled(data is not None)
        for place, (value, fader) in enumerate(zip(self._notes, self.faders, strict=True)):
            value.editable = data is not None
            value.raw = data[place] if data else value.default[0]
            value.marks = Mark.NONE if value.scale.holds(value.data) else Mark.OUT_OF_RANGE
            fader.refresh()
