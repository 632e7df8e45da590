"""The slider that shows where a song is, with its bars marked."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen, QWheelEvent
from PySide6.QtWidgets import QAbstractSlider, QSizePolicy

from app.ui.theme import colours, font
from models.songs.song import Song

_MARGIN, _GROOVE, _HANDLE = 8, 4, 6
# The least room for a bar's number.
_NUMBER_ROOM = 44
_SECONDS_A_STEP = 2


class PositionSlider(QAbstractSlider):
    """Its value is a bar, so that a jump lands on a downbeat. A song timed in frames has steps of two seconds."""

    # The user has chosen this time.
    moved_to = Signal(float)

    def __init__(self) -> None:
        super().__init__()
        self.setOrientation(Qt.Orientation.Horizontal)
        self.setAccessibleName(self.tr("Bar of the song"))
        self.setToolTip(self.tr("Click or drag to go to a bar. The keyboard gets the song's settings at that point."))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setPageStep(4)
        self._song: Song | None = None
        self._seconds = 0.0
        self.actionTriggered.connect(lambda _action: None if self.isSliderDown() else self._choose())

    def show_song(self, song: Song) -> None:
        self._song = song
        self.setRange(1, min(self._step_at(song.length - 0.01), 1_000_000))

    def show_position(self, seconds: float) -> None:
        if not self.isSliderDown() and seconds != self._seconds:
            self._seconds = seconds
            self.setValue(self._step_at(seconds))
            self.update()

    @property
    def seconds(self) -> float:
        """Where the handle is."""
        return self._start_of(self.sliderPosition()) if self.isSliderDown() else self._seconds

    def sizeHint(self) -> QSize:
        return QSize(240, self.fontMetrics().height() + 16)

    def minimumSizeHint(self) -> QSize:
        return QSize(120, self.sizeHint().height())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.setSliderDown(True)
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.isSliderDown() and self._song:
            share = (event.position().x() - _MARGIN) / (self.width() - 2 * _MARGIN)
            self.setSliderPosition(self._step_at(max(share, 0) * self._song.length))
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self.isSliderDown():
            self.setSliderDown(False)
            self._choose()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._song:
            return
        painter, shades, middle = QPainter(self), colours(), self.height() - _HANDLE - 3
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(font("small"))
        every = 1
        while (self.width() - 2 * _MARGIN) * every / self.maximum() < _NUMBER_ROOM:
            every *= 2
        for bar in range(1, self.maximum() + 1, every) if self._song.timing.has_bars else ():
            x = self._x(self._start_of(bar))
            painter.setPen(shades.track)
            painter.drawLine(QPointF(x, 3), QPointF(x, middle))
            painter.setPen(shades.muted)
            if x + painter.fontMetrics().horizontalAdvance(str(bar)) + 3 < self.width():
                painter.drawText(QPointF(x + 3, painter.fontMetrics().ascent() + 1), str(bar))
        here = self._x(self.seconds)
        painter.setPen(Qt.PenStyle.NoPen)
        for end, colour in ((self.width() - _MARGIN, shades.track), (here, shades.accent)):
            painter.setBrush(colour)
            painter.drawRoundedRect(QRectF(_MARGIN, middle - _GROOVE / 2, end - _MARGIN, _GROOVE), 2, 2)
        painter.setPen(QPen(shades.text if self.hasFocus() else shades.surface, 1.5))
        painter.drawEllipse(QPointF(here, middle), _HANDLE, _HANDLE)

    def _choose(self) -> None:
        self._seconds = self._start_of(self.sliderPosition())
        self.moved_to.emit(self._seconds)

    def _x(self, seconds: float) -> float:
        length = self._song.length if self._song else 0
        return _MARGIN + (self.width() - 2 * _MARGIN) * min(seconds / (length or 1), 1)

    def _step_at(self, seconds: float) -> int:
        assert self._song
        timing = self._song.timing
        return timing.bar_at(timing.tick_at(seconds)) if timing.has_bars else int(seconds // _SECONDS_A_STEP) + 1

    def _start_of(self, step: int) -> float:
        assert self._song
        timing = self._song.timing
        return timing.seconds_at(timing.start_of(step)) if timing.has_bars else (step - 1) * _SECONDS_A_STEP
