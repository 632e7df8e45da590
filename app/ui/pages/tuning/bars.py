"""Twelve bars, each over its key, with a quarter-tone button between the two."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QToolButton, QWidget

from app.editing.learning.targets import item_name
from app.ui.pages.tuning.tuner import Tuner
from app.ui.panels.derived_value import DerivedValue
from app.ui.theme import colours, faded
from app.ui.widgets import Fader, Mark, PianoStrip
from app.ui.widgets.learning import LearnMenu
from app.ui.widgets.paint import draw_box, draw_text, pen, smooth_painter
from app.ui.widgets.piano import is_black
from app.ui.widgets.stepper import origin_of
from models.parameters import tunings
from models.parameters.scales import NOTE_NAMES, Linear, Series

MIDDLE_C = 60
_TEXT_HEIGHT, _BUTTON_HEIGHT, _SPACE = 20, 24, 4


class Bar(Fader):
    """Up from the middle line is sharp, and down is flat."""

    def __init__(self, value: DerivedValue, note: int) -> None:
        super().__init__(value, label=NOTE_NAMES[note])
        self._black = is_black(note)

    def drag_pixels(self) -> float:
        return max(self._well().height(), 1)

    def paint(self, painter: QPainter) -> None:
        shades, well, scale = colours(), self._well(), self.binding.scale
        assert isinstance(scale, Linear)

        def height_of(fraction: float) -> float:
            return well.bottom() - 3 - (well.height() - 6) * fraction

        draw_text(painter, QRectF(0, 0, self.width(), _TEXT_HEIGHT - 2), self.caption, shades.muted, "value")
        edge = self.edge_colour() if self.hasFocus() or self.underMouse() else None
        draw_box(painter, well, faded(shades.track, 0.5 if self._black else 0.22), edge, 5)
        middle, tip = height_of(origin_of(scale)), height_of(self.fraction() or 0)
        painter.setPen(pen(shades.track))
        for cents in (tunings.QUARTER_FLAT, -tunings.QUARTER_FLAT):
            y = round(height_of(origin_of(scale) + cents / (scale.high - scale.low))) + 0.5
            painter.drawLine(QPointF(well.left() + 5, y), QPointF(well.right() - 5, y))
        lit, left, width = self.lit_colour(), well.left() + 4, well.width() - 8
        painter.fillRect(QRectF(left, min(middle, tip), width, abs(tip - middle)), faded(lit, 0.45))
        draw_box(painter, QRectF(left - 1, tip - 2.5, width + 2, 5), lit, radius=2)
        figure = self.text.partition(" ")[0]
        colour = shades.danger if Mark.OUT_OF_RANGE in self.marks else shades.muted if tip == middle else shades.text
        draw_text(painter, self.value_rect(), figure, colour, "heading", italic=Mark.UNREAD in self.marks)

    def _well(self) -> QRectF:
        return QRectF(1, _TEXT_HEIGHT, self.width() - 2, self.height() - 2 * _TEXT_HEIGHT)


class QuarterButton(QToolButton):
    def __init__(self, note: int) -> None:
        super().__init__()
        self.setCheckable(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(self.tr("{0} a quarter tone flat").format(NOTE_NAMES[note]))
        self.setToolTip(self.tr("Lowers {0} by a quarter tone, or puts it back in tune.").format(NOTE_NAMES[note]))

    def paintEvent(self, event: QPaintEvent) -> None:
        shades, on, box = colours(), self.isChecked(), QRectF(self.rect()).adjusted(1, 0, -1, 0)
        fill = shades.accent if on else shades.hover if self.underMouse() else shades.raised
        with smooth_painter(self) as painter:
            draw_box(painter, box, fill, shades.text if self.hasFocus() else shades.border, 5)
            draw_text(painter, box, "−¼", shades.on_accent if on else shades.muted, "value")


class ScaleBars(QWidget):
    def __init__(self, tuner: Tuner) -> None:
        super().__init__()
        scale = tuner.editor.parameter(tuner.name).scale
        assert isinstance(scale, Series)
        self._tuner = tuner
        meaning = self.tr("How far this note is from equal temperament, in every octave. A semitone is 100 cents.")
        in_tune = tunings.to_data([0])[0]
        self._values = [
            DerivedValue(self.tr("Tuning of {0}").format(name), scale.item, in_tune, meaning) for name in NOTE_NAMES
        ]
        self.bars = [Bar(value, note) for note, value in enumerate(self._values)]
        self.quarters = [QuarterButton(note) for note in range(len(self.bars))]
        self._learn_menus = [LearnMenu(quarter, "") for quarter in self.quarters]
        self.piano = PianoStrip(MIDDLE_C, MIDDLE_C + len(self.bars) - 1)
        for widget in (*self.bars, *self.quarters, self.piano):
            widget.setParent(self)
        for note, (value, quarter) in enumerate(zip(self._values, self.quarters, strict=True)):
            value.edited.connect(partial(self._write, note))
            quarter.clicked.connect(partial(self._toggle, note))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        tuner.changed.connect(self._follow)
        self._follow()

    def minimumSizeHint(self) -> QSize:
        return QSize(400, 240)

    def resizeEvent(self, event: QResizeEvent) -> None:
        keys_height = min(max(self.height() // 4, 60), 190)
        self.piano.setGeometry(0, self.height() - keys_height, self.width(), keys_height)
        buttons_top = self.piano.y() - _BUTTON_HEIGHT - 2 * _SPACE
        width = int(self.piano.key_rect(MIDDLE_C).width() / 2) - 1
        for note, (bar, quarter) in enumerate(zip(self.bars, self.quarters, strict=True)):
            left = round(self.piano.key_rect(MIDDLE_C + note).center().x() - width / 2)
            bar.setGeometry(left, 0, width, buttons_top - _SPACE)
            quarter.setGeometry(left, buttons_top, width, _BUTTON_HEIGHT)

    def _write(self, note: int, raw: int) -> None:
        self._tuner.set_note(note, tunings.to_cents(bytes([raw]))[0], self._values[note].gesture)

    def _toggle(self, note: int, checked: bool = False) -> None:
        self._tuner.toggle_quarter(note)

    def _follow(self) -> None:
        tuner, data = self._tuner, self._tuner.data()
        for value, quarter, raw, cents in zip(self._values, self.quarters, data, tunings.to_cents(data), strict=True):
            value.follow(tuner.editor, tuner.name, raw)
            quarter.setChecked(tunings.is_quarter_flat(cents))
        for note, (value, menu) in enumerate(zip(self._values, self._learn_menus, strict=True)):
            value.learn_name, menu.name = item_name(tuner.name, note), item_name(tuner.name, note, quarter=True)
