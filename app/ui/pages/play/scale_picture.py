"""A small picture of a scale: how far each note lies from equal temperament."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QWidget

from app.ui.theme import colours
from app.ui.widgets.paint import draw_box, draw_text, smooth_painter
from models.parameters.scales import NOTE_NAMES

_CENTRE, _NAME_HEIGHT = 64, 14
# In cents. A temperament's few cents would not show on the scale of a quarter tone.
_LEAST_SPAN = 20


class ScalePicture(QWidget):
    """It takes only room that is spare."""

    def __init__(self) -> None:
        super().__init__()
        self.cents: list[int] = []

    def show_scale(self, data: bytes | None) -> None:
        self.cents = [raw - _CENTRE for raw in data or b""]
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.cents or self.height() < 3 * _NAME_HEIGHT:
            return
        shades, step, height = colours(), self.width() / len(self.cents), self.height() - _NAME_HEIGHT
        per_cent = (height / 2 - 3) / max(_LEAST_SPAN, *map(abs, self.cents))
        with smooth_painter(self) as painter:
            for place, (name, cents) in enumerate(zip(NOTE_NAMES, self.cents, strict=True)):
                left, rise, is_white = place * step + 1, cents * per_cent, len(name) == 1
                draw_box(
                    painter, QRectF(left, 0, step - 2, height), shades.sunken if is_white else shades.hover, None, 3
                )
                bar = QRectF(left + 1, height / 2 - max(rise, 0) - 1.5, step - 4, abs(rise) + 3)
                draw_box(painter, bar, shades.accent if cents else shades.faint, radius=1)
                if is_white:
                    draw_text(painter, QRectF(left, height, step - 2, _NAME_HEIGHT), name, shades.muted, "small")
