"""A rating, as a row of stars."""

from PySide6.QtCore import QRect, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractSlider

from app.library.entry import BEST_RATING
from app.ui.theme import colours, icon
from app.ui.widgets.paint import draw_box, smooth_painter

_PITCH, _EDGE = 20, 4


def paint_star(painter: QPainter, rect: QRect, lit: bool) -> None:
    (icon("star-filled", "changed") if lit else icon("star", "faint")).paint(painter, rect)


class Stars(QAbstractSlider):
    """A click on the last lit star takes the rating away."""

    rated = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setOrientation(Qt.Orientation.Horizontal)
        self.setRange(0, BEST_RATING)
        self.setFixedSize(BEST_RATING * _PITCH + 2 * _EDGE, 28)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(self.tr("Rating"))
        self.actionTriggered.connect(lambda: self.rated.emit(self.sliderPosition()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        clicked = min(max(int(event.position().x() - _EDGE) // _PITCH + 1, 1), BEST_RATING)
        self.rated.emit(0 if clicked == self.value() else clicked)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if 0 <= (digit := event.key() - Qt.Key.Key_0) <= BEST_RATING:
            self.rated.emit(digit)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with smooth_painter(self) as painter:
            if self.hasFocus():
                draw_box(painter, QRectF(self.rect()), None, colours().accent)
            for star in range(BEST_RATING):
                paint_star(painter, QRect(_EDGE + star * _PITCH + 1, 5, 18, 18), star < self.value())
