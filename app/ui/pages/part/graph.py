"""A curve with handles. Its knobs do the same from the keys, so it takes no focus."""

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from app.ui.pages.part.shapes import Drawing, Handle, Point, Shape
from app.ui.theme import colours, faded
from app.ui.widgets import Knob, Mark
from app.ui.widgets.paint import draw_box, pen, smooth_painter
from app.ui.widgets.stepper import fraction_of

_REACH = 22


class Graph(QWidget):
    """Shows whatever its knobs are bound to. The dashed line is the tone as it comes."""

    def __init__(self, shape: Shape, knobs: list[Knob], title: str) -> None:
        super().__init__()
        self._shape = shape
        self._knobs = dict(zip(shape.keys, knobs, strict=True))
        self._hovered: int | None = None
        self._drag: tuple[Handle, QPointF, dict[str, float], object] | None = None
        self.setAccessibleName(self.tr("{0} curve").format(title))
        self.setToolTip(self.tr("Drag a handle, or double-click it for the default.\nThe dashed line is the default."))
        self.setMouseTracking(True)
        self.setMinimumHeight(84)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        for knob in knobs:
            knob.refreshed.connect(self.update)

    def sizeHint(self) -> QSize:
        return QSize(160, 100)

    def handle_points(self) -> list[QPointF]:
        return [self._place(handle.at) for handle in self._drawing().handles]

    def paintEvent(self, event: QPaintEvent) -> None:
        shades, drawing, knobs = colours(), self._drawing(), self._knobs.values()
        unread = all(Mark.UNREAD in knob.marks for knob in knobs)
        ink = shades.faint if unread else shades.accent
        defaults = self._shape.draw(*(fraction_of(knob.binding.scale, knob.binding.default) for knob in knobs))
        with smooth_painter(self) as painter:
            draw_box(painter, QRectF(self.rect()), shades.sunken)
            self._paint_grid(painter)
            painter.setClipRect(self._area().adjusted(-2, -8, 2, 1))
            painter.setPen(pen(shades.faint, 1, Qt.PenStyle.DashLine))
            painter.drawPolyline(self._line(defaults.line))
            if not self._editable():
                return
            line = self._line(drawing.line)
            feet = [self._place((drawing.line[end][0], drawing.ground)) for end in (-1, 0)]
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(faded(ink, 0.14))
            painter.drawPolygon(line + feet)
            painter.setPen(pen(ink, 2))
            painter.drawPolyline(line)
            painter.setClipping(False)
            for index, handle in enumerate(drawing.handles):
                painter.setBrush(ink if index == self._hovered else shades.surface)
                painter.drawEllipse(self._place(handle.at), 4.5, 4.5)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._hover(self._nearest(event.position()))
        if event.button() == Qt.MouseButton.LeftButton and self._hovered is not None:
            self._drag = (self._drawing().handles[self._hovered], event.position(), self._fractions(), object())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._drag is None:
            self._hover(self._nearest(event.position()))
            return
        handle, last, fractions, gesture = self._drag
        self._drag = (handle, event.position(), fractions, gesture)
        fine = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        moved, area = (event.position() - last) / (6 if fine else 1), self._area()
        for pull, distance in ((handle.across, moved.x() / area.width()), (handle.up, -moved.y() / area.height())):
            if pull and distance:
                knob = self._knobs[pull.key]
                fractions[pull.key] += distance / pull.span
                knob.go_to(round(fractions[pull.key] * (len(knob.stops) - 1)), gesture)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._drag = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (index := self._nearest(event.position())) is not None:
            handle, gesture = self._drawing().handles[index], object()
            for pull in filter(None, (handle.across, handle.up)):
                self._knobs[pull.key].reset(gesture)

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def _editable(self) -> bool:
        return all(knob.binding.editable for knob in self._knobs.values())

    def _fractions(self) -> dict[str, float]:
        return {key: 0.5 if (at := knob.fraction()) is None else at for key, knob in self._knobs.items()}

    def _drawing(self) -> Drawing:
        return self._shape.draw(*self._fractions().values())

    def _area(self) -> QRectF:
        return QRectF(self.rect()).adjusted(9, 9, -9, -9)

    def _place(self, point: Point) -> QPointF:
        return self._line([point])[0]

    def _line(self, points: list[Point]) -> list[QPointF]:
        area = self._area()
        left, bottom, width, height = area.left(), area.bottom(), area.width(), area.height()
        return [QPointF(left + x * width, bottom - y * height) for x, y in points]

    def _nearest(self, point: QPointF) -> int | None:
        distance, index = min(((at - point).manhattanLength(), index) for index, at in enumerate(self.handle_points()))
        return index if distance <= _REACH and self._editable() else None

    def _hover(self, index: int | None) -> None:
        if index != self._hovered:
            self._hovered = index
            self.setCursor(Qt.CursorShape.ArrowCursor if index is None else Qt.CursorShape.PointingHandCursor)
            self.update()

    def _paint_grid(self, painter: QPainter) -> None:
        painter.setPen(pen(faded(colours().border, 0.6)))
        for at in (0.25, 0.5, 0.75):
            painter.drawLine(self._place((at, 0)), self._place((at, 1)))
            painter.drawLine(self._place((0, at)), self._place((1, at)))
