"""The knob and the fader."""

import math

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QSizePolicy

from app.editing.editor import Editor
from app.ui.theme import colours
from app.ui.widgets.binding import FreeValue
from app.ui.widgets.control import CAPTION_HEIGHT
from app.ui.widgets.marks import paint_marks
from app.ui.widgets.paint import draw_box, draw_text, pen, text_width
from app.ui.widgets.stepper import Stepper, fraction_of, origin_of

_START, _SWEEP = 225, 270
_VALUE_HEIGHT = 16


class Knob(Stepper):
    """Caption, dial and value, from the top. The dial shrinks to fit a small knob."""

    def __init__(self, source: Editor | FreeValue, name: str = "", label: str | None = None, size: int = 44) -> None:
        super().__init__(source, name, label)
        self._size = size

    def set_size(self, size: int) -> None:
        if size != self._size:
            self._size = size
            self.updateGeometry()

    def sizeHint(self) -> QSize:
        text = max(min(text_width(self.caption, "caption"), 124), min(self.widest("value"), 100))
        return QSize(max(self._size + 22, text + 6), self._top() + self._size + _VALUE_HEIGHT)

    def minimumSizeHint(self) -> QSize:
        return QSize(self._size, self.sizeHint().height())

    def value_rect(self) -> QRectF:
        return QRectF(0, self._dial().bottom() - 1, self.width(), _VALUE_HEIGHT)

    def paint(self, painter: QPainter) -> None:
        dial = self._dial()
        if self.caption:
            draw_text(painter, QRectF(0, 0, self.width(), CAPTION_HEIGHT - 2), self.caption, colours().muted)
        self.paint_dial(painter, dial)
        self.paint_value(painter, self.value_rect())
        paint_marks(painter, QPointF(min(dial.right() + 3, self.width() - 4), dial.top() + 4), self.drawn_marks)

    def paint_dial(self, painter: QPainter, dial: QRectF) -> None:
        shades, fraction = colours(), self.fraction()
        thickness = max(2.5, dial.width() / 13)
        ring = dial.adjusted(thickness, thickness, -thickness, -thickness)
        painter.setPen(pen(shades.track, thickness))
        painter.drawArc(ring, _START * 16, -_SWEEP * 16)
        cap = ring.width() / 2 - thickness * 1.45
        edge = shades.accent if self.hasFocus() else shades.faint if self.underMouse() else shades.track
        painter.setPen(pen(edge, 1.5 if self.hasFocus() else 1))
        painter.setBrush(shades.accent_soft if self.hasFocus() else shades.raised)
        painter.drawEllipse(dial.center(), cap, cap)
        if fraction is None:
            return
        origin = origin_of(self.binding.scale)
        painter.setPen(pen(self.lit_colour(), thickness))
        painter.drawArc(ring, round((_START - _SWEEP * origin) * 16), round(_SWEEP * (origin - fraction) * 16))
        angle = math.radians(_START - _SWEEP * fraction)
        towards = QPointF(math.cos(angle), -math.sin(angle))
        painter.setPen(pen(shades.text, max(1.6, thickness * 0.6)))
        painter.drawLine(dial.center() + towards * cap * 0.3, dial.center() + towards * (cap - 2))

    def _top(self) -> int:
        return CAPTION_HEIGHT if self.caption else 0

    def _dial(self) -> QRectF:
        side = min(self.width(), self.height() - self._top() - _VALUE_HEIGHT)
        return QRectF((self.width() - side) / 2, self._top(), side, side)


class Fader(Stepper):
    """Upright, and as tall as it is allowed. A click never makes it jump: it moves only with the pointer."""

    def __init__(self, source: Editor | FreeValue, name: str = "", label: str | None = None) -> None:
        super().__init__(source, name, label)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)

    def sizeHint(self) -> QSize:
        return QSize(max(52, text_width(self.caption, "caption"), self.widest("value")), 170)

    def minimumSizeHint(self) -> QSize:
        return QSize(36, 96)

    def value_rect(self) -> QRectF:
        return QRectF(0, self.height() - CAPTION_HEIGHT, self.width(), CAPTION_HEIGHT)

    def drag_pixels(self) -> float:
        return max(self._y(0) - self._y(1), 1)

    def drag_distance(self, moved: QPointF) -> float:
        return -moved.y()

    def paint(self, painter: QPainter) -> None:
        shades, fraction, x = colours(), self.fraction(), self.width() / 2
        if self.caption:
            draw_text(painter, QRectF(0, 0, self.width(), CAPTION_HEIGHT - 2), self.caption, shades.muted)
        default = fraction_of(self.binding.scale, self.binding.default)
        bottom, travel, middle = self._y(0), self.drag_pixels(), round(x)
        ticks = [(tick / 8, shades.border) for tick in range(9) if default is None or abs(tick / 8 - default) > 0.04]
        for place, shade in ticks + ([] if default is None else [(default, shades.faint)]):
            for left in (middle - 12, middle + 6):
                painter.fillRect(left, round(bottom - travel * place), 6, 1, shade)
        painter.setPen(pen(shades.track, 4))
        painter.drawLine(QPointF(x, self._y(0)), QPointF(x, self._y(1)))
        if fraction is not None:
            y = self._y(fraction)
            painter.setPen(pen(self.lit_colour(), 4))
            painter.drawLine(QPointF(x, self._y(origin_of(self.binding.scale))), QPointF(x, y))
            edge = shades.accent if self.hasFocus() else shades.muted if self.underMouse() else shades.faint
            fill = shades.accent_soft if self.hasFocus() else shades.raised
            draw_box(painter, QRectF(x - 15, y - 9, 30, 18), fill, edge, 4)
            painter.setPen(pen(shades.text, 2, Qt.PenStyle.SolidLine))
            painter.drawLine(QPointF(x - 8, y), QPointF(x + 8, y))
        value = self.value_rect()
        self.paint_value(painter, value, "heading")
        # Beside the figure; or, in a narrow strip, above it.
        corner = QPointF(x + 21, value.top() + 4) if x >= 25 else QPointF(self.width() - 4, value.top() - 9)
        paint_marks(painter, corner, self.drawn_marks)

    def _y(self, fraction: float) -> float:
        top, bottom = (CAPTION_HEIGHT if self.caption else 0) + 10, self.height() - CAPTION_HEIGHT - 11
        return bottom + (top - bottom) * fraction
