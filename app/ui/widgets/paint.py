"""Small strokes shared by the painted widgets."""

from functools import lru_cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPainter, QPen
from PySide6.QtWidgets import QWidget

from app.ui.theme.tokens import FontRole, font

CENTRE = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_ONE_LINE = Qt.TextFlag.TextSingleLine.value
_ROUND = (Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)
_SMALLEST = 0.8
# A property of a painted widget that still works, but is of no use at the moment.
DIMMED = "dimmed"


def smooth_painter(widget: QWidget) -> QPainter:
    """Use it in a `with`."""
    painter = QPainter(widget)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if not widget.isEnabled() or widget.property(DIMMED):
        painter.setOpacity(0.45)
    return painter


def pen(colour: QColor, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(QBrush(colour), width, style, *_ROUND)


def draw_box(
    painter: QPainter, rect: QRectF, fill: QColor | None, edge: QColor | None = None, radius: float = 6
) -> None:
    painter.setPen(Qt.PenStyle.NoPen if edge is None else QPen(edge))
    painter.setBrush(Qt.BrushStyle.NoBrush if fill is None else fill)
    painter.drawRoundedRect(rect.adjusted(0.5, 0.5, -0.5, -0.5), radius, radius)


@lru_cache(maxsize=4096)
def text_width(text: str, role: FontRole) -> int:
    return round(QFontMetricsF(font(role)).horizontalAdvance(text)) + 2


def draw_text(
    painter: QPainter,
    rect: QRectF,
    text: str,
    colour: QColor,
    role: FontRole = "caption",
    align: Qt.AlignmentFlag = CENTRE,
    *,
    italic: bool = False,
    shrinks: bool = True,
) -> None:
    """One line. What is too long is set a little smaller before it is cut short, unless it is one of a list."""
    if text:
        face, text = _fitted(text, role, italic, rect.width(), shrinks)
        painter.setFont(face)
        painter.setPen(colour)
        painter.drawText(rect, align | _ONE_LINE, text)


@lru_cache(maxsize=4096)
def _fitted(text: str, role: FontRole, italic: bool, room: float, shrinks: bool) -> tuple[QFont, str]:
    face, width = font(role), text_width(text, role) - 2
    face.setItalic(italic)
    if width > room:
        if shrinks:
            face.setPointSizeF(face.pointSizeF() * max(_SMALLEST, room / width - 0.05))
        # Names such as "Piano (wide)" and "Piano (dark)" differ only at their ends.
        cut = Qt.TextElideMode.ElideMiddle if text.endswith(")") else Qt.TextElideMode.ElideRight
        text = QFontMetricsF(face).elidedText(text, cut, room)
    return face, text
