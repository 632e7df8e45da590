"""A control for a value that moves in steps: by drag, wheel and keys."""

from bisect import bisect_left
from collections.abc import Sequence

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QMenu

from app.ui.theme.tokens import FontRole
from app.ui.widgets.control import Control
from app.ui.widgets.gestures import takes_wheel
from app.ui.widgets.paint import text_width
from models.parameters.scales import Choice, Linear, Pan, Scale, Steps
from models.parameters.scales.stops import RANDOM, stops_of

_FINE = 6


def stop_index(scale: Scale, data: bytes | None) -> int | None:
    """The stop at or next to this value."""
    if data is None or not isinstance(scale, Steps):
        return None
    stops = stops_of(scale)
    raw = scale.raw(data)
    return stops.index(raw) if raw in stops else min(bisect_left(stops, raw), len(stops) - 1)


def fraction_of(scale: Scale, data: bytes | None) -> float | None:
    index = stop_index(scale, data)
    return None if index is None else index / max(len(stops_of(scale)) - 1, 1)


def origin_of(scale: Scale) -> float:
    """Where the filled part of a control starts: at zero, for a value with two sides."""
    if isinstance(scale, Pan):
        return 0.5
    if isinstance(scale, Linear) and scale.signed:
        return min((scale.zero - scale.low) / (scale.high - scale.low), 1)
    return 0


class Stepper(Control):
    # Lists run downwards, so there the Down key gives the next value.
    is_list = False
    _drag: tuple[QPointF, float, object] | None = None

    @property
    def stops(self) -> Sequence[int]:
        return stops_of(self.binding.scale)

    @property
    def index(self) -> int | None:
        return stop_index(self.binding.scale, self.binding.data)

    def fraction(self) -> float | None:
        """From 0 to 1; None if the value has no place."""
        return None if self.text == RANDOM else fraction_of(self.binding.scale, self.binding.data)

    def stop_text(self, index: int) -> str:
        scale = self.binding.scale
        return scale.text(scale.pack(self.stops[index])) if isinstance(scale, Steps) else ""

    def widest(self, role: FontRole) -> int:
        count = len(self.stops)
        sample = (
            range(count) if isinstance(self.binding.scale, Choice) else {0, min(1, count - 1), count // 2, count - 1}
        )
        return max(text_width(self.stop_text(index), role) for index in sample)

    def go_to(self, index: int, gesture: object = None) -> None:
        scale, stops = self.binding.scale, self.stops
        if isinstance(scale, Steps):
            self.binding.write(scale.pack(stops[min(max(index, 0), len(stops) - 1)]), gesture)

    def step(self, count: int) -> None:
        self.go_to(self._start() + count, self._run.gesture())

    def drag_pixels(self) -> float:
        """How far the pointer goes for the whole range."""
        return min(200, 24 * len(self.stops))

    def drag_distance(self, moved: QPointF) -> float:
        return moved.x() - moved.y()

    def context_menu(self) -> QMenu:
        menu, scale = super().context_menu(), self.binding.scale
        if isinstance(scale, Pan) and scale.low == 0 and scale.leftmost == RANDOM:
            menu.addAction(self.tr("Random for each note"), lambda: self.enter(RANDOM))
        return menu

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._run.end()
            self._drag = (event.position(), self._start(), object())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._drag is None:
            return
        last, place, gesture = self._drag
        top = len(self.stops) - 1
        rate = top / self.drag_pixels()
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            rate = min(rate / _FINE, 1)
        moved = min(max(place + rate * self.drag_distance(event.position() - last), 0), top)
        self._drag = (event.position(), moved, gesture)
        if round(moved) != round(place):
            self.go_to(round(moved), gesture)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._drag = None

    def wheelEvent(self, event: QWheelEvent) -> None:
        if takes_wheel(self, event) and (notches := self._run.notches(event)):
            self.step(notches * self._stride(event.modifiers()) * (-1 if self.is_list else 1))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        count, stride, up = len(self.stops), self._stride(event.modifiers()), -1 if self.is_list else 1
        page = 10 if 100 <= count <= 256 else max(count // 10, 1)
        moves: dict[int, int] = {
            Qt.Key.Key_Right: stride,
            Qt.Key.Key_Left: -stride,
            Qt.Key.Key_Up: up * stride,
            Qt.Key.Key_Down: -up * stride,
            Qt.Key.Key_PageUp: up * page,
            Qt.Key.Key_PageDown: -up * page,
            Qt.Key.Key_Home: -count,
            Qt.Key.Key_End: count,
        }
        if event.key() in moves:
            self.step(moves[event.key()])
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._run.end()
        super().focusOutEvent(event)

    def _start(self) -> int:
        if self.fraction() is None:
            return round(origin_of(self.binding.scale) * (len(self.stops) - 1))
        return self.index or 0

    def _stride(self, modifiers: Qt.KeyboardModifier) -> int:
        """One stop, unless there are thousands; then Shift gives one."""
        count = len(self.stops)
        return 1 if count <= 2048 or modifiers & Qt.KeyboardModifier.ShiftModifier else count // 200
