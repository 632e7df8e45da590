"""A hand's tone, as a stage piano's display shows it."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QSizePolicy

from app.editing.editor import Editor
from app.ui.panels.part_controls import ToneName, shown_tone
from app.ui.theme import colours
from app.ui.theme.tokens import DARK
from app.ui.widgets import paint_marks
from app.ui.widgets.paint import LEFT, draw_box, draw_text, pen


class ToneDisplay(ToneName):
    """Lit letters on dark glass, in both themes. A click or Space opens the browser."""

    clicked = Signal()

    def __init__(self, editor: Editor, name: str) -> None:
        super().__init__(editor, name)
        # False for a hand that is known to be off.
        self.is_lit = True
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)
        self.setMinimumHeight(54)
        self.setMaximumHeight(88)

    def sizeHint(self) -> QSize:
        return QSize(160, 54)

    def paint(self, painter: QPainter) -> None:
        box, tone = QRectF(self.rect()), shown_tone(self._editor, self.owner)
        is_guess, middle = self.name not in self._editor.values, box.center().y()
        draw_box(painter, box, colours().black_key, self.edge_colour(), 7)
        name = QRectF(12, middle - 22, box.width() - 40, 26)
        draw_text(
            painter, name, self.tone_text, DARK.accent if self.is_lit else DARK.muted, "title", LEFT, italic=is_guess
        )
        if tone:
            detail = f"{tone.family or self.tr('Not in the list')}  ·  {tone.number}"
            draw_text(painter, QRectF(12, middle + 5, name.width(), 15), detail, DARK.muted, align=LEFT)
        tip = QPointF(box.right() - 16, middle + 2)
        painter.setPen(pen(DARK.text if self.underMouse() else DARK.muted, 1.6))
        painter.drawPolyline([tip + QPointF(-4.5, -4.5), tip, tip + QPointF(4.5, -4.5)])
        paint_marks(painter, QPointF(box.right() - 8, 9), self.drawn_marks)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """An eager click must not bring back the default tone."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self.clicked.emit()
        else:
            super().keyPressEvent(event)
