"""The picture of what an effect does: its decay in time, or its colour over the spectrum."""

import math

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QLinearGradient, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from app.sound.responses import FLOOR_DB, Response
from app.ui.theme import colours, faded, font
from app.ui.widgets.paint import CENTRE, LEFT, RIGHT, draw_box, draw_text, pen, smooth_painter

_MARKED_HERTZ = {100: "100 Hz", 300: "300 Hz", 1000: "1 kHz", 3000: "3 kHz", 10000: "10 kHz"}
_DB_SPANS = (12, 24, 48)
_TIME_MARKS = 4


def _duration(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms" if seconds < 0.995 else f"{round(seconds, 1):g} s"


class ResponsePlot(QWidget):
    """The other side of a comparison is a dashed line on the same scale."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.response = self._waiting = Response(problem=self.tr("Drawing…"))
        self.ghost: Response | None = None
        self._ghost_name = ""
        # Whether the test sound is a held chord, and not a burst.
        self.is_held = False
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumHeight(76)

    def sizeHint(self) -> QSize:
        return QSize(300, 76)

    def show_waiting(self) -> None:
        self.show_response(self._waiting)

    def show_response(self, response: Response, ghost: Response | None = None, ghost_name: str = "") -> None:
        alike = ghost and not ghost.problem and bool(ghost.hertz) == bool(response.hertz) and ghost != response
        self.response, self.ghost, self._ghost_name = response, ghost if alike else None, ghost_name
        self.setAccessibleDescription(response.problem or self._summary())
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        shades, whole = colours(), QRectF(self.rect())
        with smooth_painter(self) as painter:
            draw_box(painter, whole, shades.sunken, shades.border, 8)
            if self.response.problem:
                painter.setPen(shades.muted)
                painter.setFont(font())
                painter.drawText(
                    whole.adjusted(16, 4, -16, -4), CENTRE | Qt.TextFlag.TextWordWrap, self.response.problem
                )
                return
            area, top = whole.adjusted(12, 22, -12, -18), QRectF(12, 4, whole.width() - 24, 16)
            (self._paint_spectrum if self.response.hertz else self._paint_decay)(painter, area)
            draw_text(painter, top.adjusted(0, 0, -top.width() / 2, 0), self._summary(), shades.text, "value", LEFT)
            note = self.tr("Preview, not Roland’s sound")
            draw_text(painter, top.adjusted(top.width() / 2, 0, 0, 0), note, shades.muted, "small", RIGHT)
            if self.ghost:
                legend = self.tr("Dashed: {0}").format(self._ghost_name)
                draw_text(painter, top.translated(0, 15), legend, shades.changed, "small", RIGHT)

    def _summary(self) -> str:
        if self.response.hertz:
            return self.tr("Tone colour")
        if self.is_held:
            return self.tr("A held chord, loud and then soft")
        if self.response.tail >= self.response.seconds * 0.995:
            return self.tr("Rings for over {0}").format(_duration(self.response.seconds))
        return self.tr("Silent after {0}").format(_duration(self.response.tail))

    def _paint_decay(self, painter: QPainter, area: QRectF) -> None:
        """The left channel above the line and the right below, so that a panning echo is seen to cross."""
        seconds = max(one.seconds for one in (self.response, self.ghost) if one)
        for mark in range(1, _TIME_MARKS):
            self._paint_mark(painter, area, mark / _TIME_MARKS, _duration(seconds * mark / _TIME_MARKS))
        middle = area.center().y()

        def outline(response: Response) -> list[QPointF]:
            step = area.width() * response.seconds / seconds / (len(response.left) - 1)
            left, right = (
                [
                    QPointF(area.left() + place * step, middle + side * area.height() / 2 * (1 - level / FLOOR_DB))
                    for place, level in enumerate(levels)
                ]
                for side, levels in ((-1, response.left), (1, response.right))
            )
            return left + right[::-1]

        shading = QLinearGradient(area.topLeft(), area.bottomLeft())
        for place, opacity in ((0, 0.15), (0.5, 0.6), (1, 0.15)):
            shading.setColorAt(place, faded(colours().accent, opacity))
        self._paint_ghost(painter, outline(self.ghost) if self.ghost else [])
        # A smooth fill and a wide pen on so jagged a shape would hold up the transport thread's notes.
        points = outline(self.response)
        painter.setBrush(shading)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.drawPolygon(points)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(colours().accent, 0))
        painter.drawPolyline(points)
        for name, y in ((self.tr("L"), middle - 16), (self.tr("R"), middle + 3)):
            draw_text(painter, QRectF(area.right() - 12, y, 12, 13), name, colours().faint, "small", RIGHT)

    def _paint_spectrum(self, painter: QPainter, area: QRectF) -> None:
        hertz, shown = self.response.hertz, [one for one in (self.response, self.ghost) if one]
        for marked, name in _MARKED_HERTZ.items():
            self._paint_mark(painter, area, math.log(marked / hertz[0]) / math.log(hertz[-1] / hertz[0]), name)
        highest = max(gain for one in shown for gain in one.gains)
        lowest = min(sorted(one.gains)[len(one.gains) // 4] for one in shown)
        span = next((span for span in _DB_SPANS if max(highest, -lowest) <= span), _DB_SPANS[-1])
        painter.setPen(pen(colours().track))
        painter.drawLine(QPointF(area.left(), area.center().y()), QPointF(area.right(), area.center().y()))

        def curve(response: Response) -> list[QPointF]:
            step, scale = area.width() / (len(response.gains) - 1), area.height() / 2 / span
            return [
                QPointF(area.left() + place * step, area.center().y() - min(max(gain, -span), span) * scale)
                for place, gain in enumerate(response.gains)
            ]

        shading = QLinearGradient(area.topLeft(), area.bottomLeft())
        shading.setColorAt(0, faded(colours().accent, 0.5))
        shading.setColorAt(1, faded(colours().accent, 0.04))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(shading)
        painter.drawPolygon([area.bottomLeft(), *curve(self.response), area.bottomRight()])
        self._paint_line(painter, curve(self.response), colours().accent, Qt.PenStyle.SolidLine)
        self._paint_ghost(painter, curve(self.ghost) if self.ghost else [])
        for name, y in ((f"+{span} dB", area.top()), (f"−{span} dB", area.bottom() - 12)):
            draw_text(painter, QRectF(area.left() + 2, y, 50, 12), name, colours().muted, "small", LEFT)

    def _paint_ghost(self, painter: QPainter, points: list[QPointF]) -> None:
        self._paint_line(painter, points, colours().changed, Qt.PenStyle.DashLine)

    @staticmethod
    def _paint_line(painter: QPainter, points: list[QPointF], colour: QColor, style: Qt.PenStyle) -> None:
        painter.setPen(pen(colour, 1.6 if style is Qt.PenStyle.SolidLine else 1, style))
        painter.drawPolyline(points)

    @staticmethod
    def _paint_mark(painter: QPainter, area: QRectF, fraction: float, name: str) -> None:
        x = round(area.left() + area.width() * fraction)
        painter.fillRect(QRectF(x, area.top(), 1, area.height()), colours().border)
        draw_text(painter, QRectF(x - 30, area.bottom() + 2, 60, 14), name, colours().muted, "small")
