"""The small painted parts of a channel strip."""

from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QSizePolicy, QWidget

from app.ui.panels.part_controls import EffectSwitch, ToneName
from app.ui.theme import colours, faded
from app.ui.theme.tokens import FontRole
from app.ui.widgets import Mark, paint_marks
from app.ui.widgets.paint import CENTRE, draw_box, draw_text, smooth_painter, text_width
from models.setups.hands import Role

BUTTON_HEIGHT, _LINE_HEIGHT = 22, 13
_ROOMY = 62
_FADE_MILLISECONDS, _FADE_STEP = 50, 0.17


@lru_cache(maxsize=256)
def two_lines(text: str, width: float, role: FontRole) -> list[str]:
    """Broken near the middle, after a space or a dot or before a capital, if it is too long for one."""
    if text_width(text, role) - 2 <= width:
        return [text]
    spaces = [at for at in range(1, len(text)) if text[at - 1] == " "]
    joints = [
        at for at in range(2, len(text) - 1) if text[at - 1] in ".-+" or (text[at].isupper() and text[at - 1].islower())
    ]

    def overflow(at: int) -> tuple[float, bool, int]:
        longest = max(text_width(half.strip(), role) for half in (text[:at], text[at:]))
        return max(longest - width, 0), at not in spaces, longest

    if at := min(spaces + joints, key=overflow, default=0):
        return [text[:at].strip(), text[at:]]
    fitting = [at for at in range(3, len(text) - 2) if text_width(f"{text[:at]}-", role) - 2 <= width]
    return [f"{text[: fitting[-1]]}-", text[fitting[-1] :]] if fitting else [text]


def _draw_lines(painter: QPainter, box: QRectF, text: str, colour: QColor, *, italic: bool = False) -> None:
    """The size goes by the strip and not by the name, so that a row is all of one size."""
    role: FontRole = "caption" if box.width() >= _ROOMY else "small"
    lines, height = two_lines(text, box.width(), role), _LINE_HEIGHT
    top = box.center().y() - height * len(lines) / 2
    for place, line in enumerate(lines):
        row = QRectF(box.left(), top + place * height - 1, box.width(), height + 2)
        draw_text(painter, row, line, colour, role, CENTRE, italic=italic, shrinks=False)


def _draw_pill(widget: QWidget, painter: QPainter, text: str, lit: QColor | None) -> None:
    shades, box = colours(), QRectF(widget.rect())
    fill = lit or (shades.hover if widget.underMouse() else shades.raised)
    draw_box(
        painter, box, fill, (shades.text if lit else shades.accent) if widget.hasFocus() else lit or shades.border, 5
    )
    draw_text(painter, box, text, shades.on_accent if lit else shades.muted, "value")


class StripButton(QAbstractButton):
    def __init__(self) -> None:
        super().__init__()
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)


class Latch(StripButton):
    """Mute or solo. `token` is its colour when it is on."""

    def __init__(self, letter: str, token: str) -> None:
        super().__init__()
        self._token = token
        self.setText(letter)
        self.setCheckable(True)

    def sizeHint(self) -> QSize:
        return QSize(22, BUTTON_HEIGHT)

    def paintEvent(self, event: QPaintEvent) -> None:
        with smooth_painter(self) as painter:
            _draw_pill(self, painter, self.text(), getattr(colours(), self._token) if self.isChecked() else None)


class Heading(StripButton):
    """The part's number and role, and the light that shows its notes."""

    double_clicked = Signal()

    def __init__(self, role: Role) -> None:
        super().__init__()
        self.role = role
        self.brightness, self.selected, self.has_name_row = 0.0, False, True
        self._fading = QTimer(self, interval=_FADE_MILLISECONDS)
        self._fading.timeout.connect(self._fade)

    def sizeHint(self) -> QSize:
        return QSize(40, 46 if self.has_name_row else 22)

    def flash(self, velocity: int) -> None:
        self.brightness = max(self.brightness, 0.6 + 0.4 * velocity / 127)
        self._fading.start()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        shades = colours()
        with smooth_painter(self) as painter:
            if self.hasFocus():
                draw_box(painter, QRectF(self.rect()), None, shades.accent, 5)
            colour = shades.accent if self.selected else shades.text
            draw_text(painter, QRectF(0, 2, self.width(), 20), str(self.role.part.number), colour, "heading")
            _draw_lines(painter, QRectF(0, 20, self.width(), 26), self.role.name, shades.muted)
            light = QPointF(self.width() - 5, 12)
            painter.setPen(Qt.PenStyle.NoPen)
            for fill, radius in ((shades.track, 2.5), (faded(shades.good, self.brightness), 4)):
                painter.setBrush(fill)
                painter.drawEllipse(light, radius, radius)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.double_clicked.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.double_clicked.emit()
        else:
            super().keyPressEvent(event)

    def _fade(self) -> None:
        self.brightness = max(self.brightness - _FADE_STEP, 0)
        if not self.brightness:
            self._fading.stop()
        self.update()


class ToneButton(ToneName):
    """A click or Space opens the browser."""

    clicked = Signal()

    def sizeHint(self) -> QSize:
        return QSize(40, 36)

    def paint(self, painter: QPainter) -> None:
        shades, box, unread = colours(), QRectF(self.rect()), Mark.UNREAD in self.marks
        draw_box(painter, box, shades.sunken, self.edge_colour(), 5)
        text = self.tone_text
        _draw_lines(painter, box.adjusted(1, 0, -1, 0), text, shades.muted if unread else shades.text, italic=unread)
        for place, mark in enumerate(self.drawn_marks):
            paint_marks(painter, QPointF(box.right() - 6 - 8 * place, 5), mark)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self.clicked.emit()
        else:
            super().keyPressEvent(event)


class EffectLatch(EffectSwitch):
    def sizeHint(self) -> QSize:
        return QSize(40, BUTTON_HEIGHT)

    def minimumSizeHint(self) -> QSize:
        return QSize(30, BUTTON_HEIGHT)

    def paint(self, painter: QPainter) -> None:
        text = self.text if self.binding.data is None else self.tr("on") if self.is_on else self.tr("off")
        _draw_pill(self, painter, text, self.lit_colour() if self.is_on else None)
        if self.is_on and self.drawn_marks:
            # The marks' colours are made for the plain ground.
            draw_box(painter, QRectF(self.width() - 13, 1, 12, self.height() - 2), colours().raised, radius=4)
        paint_marks(painter, QPointF(self.width() - 7, 7), self.drawn_marks)
