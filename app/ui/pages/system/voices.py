"""Voice reserve: a fader for each part, and their sum against the keyboard's voices."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from app.editing.editor import Editor
from app.editing.learning.targets import item_name
from app.ui.panels.derived_value import DerivedValue
from app.ui.theme import colours
from app.ui.widgets import Card, Control, Fader, FreeValue, GroupHeadings, TextField, button, draw_role, label, set_tone
from app.ui.widgets.binding import locked_text, watch
from app.ui.widgets.paint import draw_box, smooth_painter
from models.instruments.instrument import Instrument
from models.parameters.scales import Series


def reserve_names(model: Instrument) -> list[str]:
    """One for all the parts, one for each, or none."""
    return [
        owner + ".voice-reserve" for owner in ("master", *model.parts) if owner + ".voice-reserve" in model.parameters
    ]


class ReserveFader(Fader):
    """It stops where the voices run out."""

    def __init__(self, source: Editor | FreeValue, name: str, number: int, spare: Callable[[], int]) -> None:
        super().__init__(source, name, str(number))
        self._spare = spare

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    def go_to(self, index: int, gesture: object = None) -> None:
        super().go_to(min(index, (self.index or 0) + max(self._spare(), 0)), gesture)


class _Role(QWidget):
    """A part's name in the room that a fader leaves."""

    def __init__(self, editor: Editor, owner: str) -> None:
        super().__init__()
        self._editor, self._owner = editor, owner
        self.setFixedHeight(14)

    def paintEvent(self, event: QPaintEvent) -> None:
        with smooth_painter(self) as painter:
            draw_role(painter, QRectF(self.rect()), self._editor.roles[self._owner].name, colours().muted)


class _Meter(QWidget):
    """A cell for each voice."""

    def __init__(self, voices: int) -> None:
        super().__init__()
        self._voices, self.used = voices, 0
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(256, 14)

    def paintEvent(self, event: QPaintEvent) -> None:
        shades, width = colours(), self.width() / self._voices
        lit = shades.danger if self.used > self._voices else shades.accent
        with smooth_painter(self) as painter:
            for voice in range(self._voices):
                cell = QRectF(voice * width, 0, width, self.height())
                draw_box(painter, cell, lit if voice < self.used else shades.track, radius=1.5)


class VoiceReserveCard(Card):
    def __init__(self, editor: Editor) -> None:
        super().__init__(self.tr("Voice reserve"))
        self._editor, self._names = editor, reserve_names(editor.model)
        self._limit = editor.model.gs.voice_limit or 0
        scale = editor.parameter(self._names[0]).scale
        self._series = scale if isinstance(scale, Series) else None
        self._numbers: list[DerivedValue] = []
        self.faders: list[Fader] = []
        self.total, self._meter = label(role="value"), _Meter(self._limit)
        self.default_button = button(self.tr("Default"), self._reset, "reset")
        self.header.setSpacing(10)
        self.header.addWidget(self.total)
        self.header.addWidget(self._meter)
        self._grid = grid = QGridLayout()
        self.body.addLayout(grid, 1)
        grid.setSpacing(0)
        grid.addWidget(GroupHeadings(editor), 0, 0, 1, len(editor.model.parts))
        self._columns: dict[str, tuple[QWidget, QWidget]] = {}
        for column, part in enumerate(editor.model.parts.values()):
            source = self._facet(column, part.title) if self._series else editor
            name = "" if self._series else self._names[column]
            self.faders.append(ReserveFader(source, name, part.number, self._spare))
            self._columns[part.owner] = (self.faders[-1], _Role(editor, part.owner))
            grid.setColumnStretch(column, 1)
        self._arrange()
        editor.roles_changed.connect(self._arrange)
        self.controls: dict[str, Control] = {fader.name: fader for fader in self.faders if fader.name}
        if self._series:
            self.controls[self._names[0]] = numbers = TextField(editor, self._names[0], "")
            self.header.addWidget(numbers)
        self.header.addWidget(self.default_button)
        watch(editor, self._names, self, self._follow)
        editor.remote_changed.connect(self._follow)
        self._follow()

    def _arrange(self) -> None:
        for column, owner in enumerate(self._editor.roles):
            for row, widget in enumerate(self._columns[owner], start=1):
                self._grid.removeWidget(widget)
                self._grid.addWidget(widget, row, column)
        for before, after in pairwise(self._editor.roles):
            self.setTabOrder(self._columns[before][0], self._columns[after][0])
        self.update()

    def _facet(self, index: int, title: str) -> DerivedValue:
        parameter = self._editor.parameter(self._names[0])
        assert self._series and parameter.default
        default = self._series.shown(parameter.default)[index]
        number = DerivedValue(self.tr("{0} voice reserve").format(title), self._series.item, default, parameter.help)
        number.learn_name = item_name(parameter.name, index)
        number.edited.connect(partial(self._write, index))
        self._numbers.append(number)
        return number

    def _counts(self) -> list[int]:
        """In part order, with the default for one that is not known."""
        data = b"".join(self._editor.shown(name) or b"" for name in self._names)
        return self._series.shown(data) if self._series else list(data)

    def _spare(self) -> int:
        return self._limit - sum(self._counts())

    def _write(self, index: int, voices: int) -> None:
        assert self._series
        counts = self._counts()
        counts[index] = voices
        self._editor.edit({self._names[0]: self._series.pack(counts)}, gesture=self._numbers[index].gesture)

    def _reset(self) -> None:
        defaults = self._editor.model.defaults
        self._editor.edit({name: defaults[name] for name in self._names}, self.tr("Default voice reserve"))

    def _follow(self) -> None:
        editor, counts = self._editor, self._counts()
        for number, voices in zip(self._numbers, counts, strict=False):
            number.follow(editor, self._names[0], voices)
        is_read = all(map(editor.is_editable, self._names))
        text = self.tr("{0} of {1} voices") if self._spare() >= 0 else self.tr("{0} of {1} voices: too many")
        self.total.setText(text.format(sum(counts) if is_read else locked_text(editor, self._names[0]), self._limit))
        set_tone(self.total, "danger" if self._spare() < 0 else "")
        self.default_button.setEnabled(is_read)
        self._meter.used = sum(counts) if is_read else 0
        self._meter.update()
