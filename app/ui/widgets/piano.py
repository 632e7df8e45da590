"""A strip of piano keys."""

from collections.abc import Iterable

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QHideEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from app.ui.theme import colours, faded
from app.ui.widgets.paint import draw_box, draw_text, smooth_painter
from models.parameters.scales import note_name

# The white key that each note is, or that it follows.
_WHITE_INDEX = (0, 0, 1, 1, 2, 3, 3, 4, 4, 5, 5, 6)
_RANGE_HEIGHT = 18


def is_black(note: int) -> bool:
    return note % 12 in (1, 3, 6, 8, 10)


def _whites_below(note: int) -> int:
    return note // 12 * 7 + _WHITE_INDEX[note % 12]


class PianoStrip(QWidget):
    """Played by the mouse, louder towards the front of a key, or by the arrow keys and Space. It sends nothing."""

    # Note and velocity.
    pressed = Signal(int, int)
    released = Signal(int)
    # A handle was dragged: lowest key, highest key, and the drag as a gesture.
    range_dragged = Signal(int, int, object)

    def __init__(self, low: int = 21, high: int = 108) -> None:
        super().__init__()
        self.lit: set[int] = set()
        self.key_range: tuple[int, int] | None = None
        self._held: int | None = None
        self._handle: tuple[int, object] | None = None
        self._cursor, self._by_keys = 60, False
        self.set_span(low, high)
        self.setAccessibleName(self.tr("Piano keys"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.setMinimumHeight(48)

    def set_span(self, low: int, high: int) -> None:
        """The keys that are drawn."""
        self.low, self.high = low - is_black(low), high + is_black(high)
        self._cursor = min(max(self._cursor, self.low), self.high)
        self.update()

    def set_lit(self, notes: Iterable[int]) -> None:
        self.lit = set(notes)
        self.update()

    def light(self, note: int, on: bool = True) -> None:
        self.set_lit(self.lit | {note} if on else self.lit - {note})

    def flash(self, note: int, milliseconds: int = 250) -> None:
        self.light(note)
        QTimer.singleShot(milliseconds, self, lambda: self.light(note, False))

    def set_range(self, low: int, high: int) -> None:
        """Shows handles above the keys, and dims the keys outside them."""
        self.key_range = (low, high)
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(640, 72)

    def key_rect(self, note: int) -> QRectF:
        top = _RANGE_HEIGHT if self.key_range else 0
        width = self.width() / (_whites_below(self.high) - _whites_below(self.low) + 1)
        left, height = (_whites_below(note) - _whites_below(self.low)) * width, self.height() - top
        if is_black(note):
            return QRectF(left + width * 0.68, top, width * 0.64, height * 0.6)
        return QRectF(left, top, width, height)

    def note_at(self, point: QPointF) -> int | None:
        notes = sorted(range(self.low, self.high + 1), key=is_black, reverse=True)
        return next((note for note in notes if self.key_rect(note).contains(point)), None)

    def paintEvent(self, event: QPaintEvent) -> None:
        shades = colours()
        with smooth_painter(self) as painter:
            for note in sorted(range(self.low, self.high + 1), key=is_black):
                key, black = self.key_rect(note), is_black(note)
                fill = shades.black_key if black else shades.white_key
                if note in self.lit or note == self._held:
                    fill = shades.accent
                elif self.key_range and not self.key_range[0] <= note <= self.key_range[1]:
                    fill = shades.faint if black else shades.track
                draw_box(painter, key.adjusted(-0.5, 0, 0.5, 0), fill, faded(shades.faint, 0.7), 2)
                if note % 12 == 0 and key.width() >= 12:
                    foot = QRectF(key.left() - 1, key.bottom() - 15, key.width() + 2, 13)
                    draw_text(painter, foot, note_name(note), faded(shades.black_key, 0.65), "small")
            if self.hasFocus() and self._by_keys:
                key = self.key_rect(self._cursor)
                draw_box(painter, QRectF(key.center().x() - 4, key.bottom() - 12, 8, 8), shades.accent, radius=4)
            self._paint_range(painter)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        self._by_keys = False
        if self.key_range and event.position().y() < _RANGE_HEIGHT:
            low, high = (self._centre(note) - event.position().x() for note in self.key_range)
            self._handle = (int(abs(high) < abs(low) or (low == high and high < 0)), object())
        else:
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if self._handle and self.key_range:
            (end, gesture), (low, high) = self._handle, self.key_range
            note = min(range(self.low, self.high + 1), key=lambda note: abs(self._centre(note) - point.x()))
            moved = (low, max(note, low)) if end else (min(note, high), high)
            if moved != self.key_range:
                self.range_dragged.emit(*moved, gesture)
        elif event.buttons() & Qt.MouseButton.LeftButton:
            played = self.note_at(point)
            key = self.key_rect(played or 0)
            self._play(played, round(40 + 87 * (point.y() - key.top()) / key.height()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._handle = None
        self._play(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        moves: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Down: -12, Qt.Key.Key_Up: 12}
        if event.key() in moves:
            self._cursor = min(max(self._cursor + moves[event.key()], self.low), self.high)
            self._by_keys = True
            self.setAccessibleDescription(note_name(self._cursor))
            self.update()
        elif event.key() == Qt.Key.Key_Space:
            self._play(self._cursor)
        else:
            event.ignore()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._play(None)
        else:
            event.ignore()

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._by_keys = event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
        super().focusInEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._play(None)
        super().focusOutEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self._play(None)

    def _play(self, note: int | None, velocity: int = 100) -> None:
        if note == self._held:
            return
        if self._held is not None:
            self.released.emit(self._held)
        self._held = note
        if note is not None:
            self.pressed.emit(note, velocity)
        self.update()

    def _centre(self, note: int) -> float:
        return self.key_rect(min(max(note, self.low), self.high)).center().x()

    def _paint_range(self, painter: QPainter) -> None:
        if self.key_range is None:
            return
        shades = colours()
        left, right = (min(max(self._centre(note), 7), self.width() - 7) for note in self.key_range)
        draw_box(painter, QRectF(0, 5, self.width(), 5), shades.track, radius=2)
        if left < right:
            draw_box(painter, QRectF(left, 5, right - left, 5), shades.accent, radius=2)
        for x in (left, right):
            draw_box(painter, QRectF(x - 7, 0.5, 14, 14), shades.raised, shades.accent, 7)
