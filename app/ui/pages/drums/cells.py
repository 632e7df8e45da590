"""How the drum table's cells look."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from app.ui.pages.drums.edits import is_switch
from app.ui.pages.drums.rows import DrumRows, Index
from app.ui.theme import colours, faded
from app.ui.widgets import Mark, common_marks, marks_of, paint_marks, shown_text
from app.ui.widgets.paint import LEFT, RIGHT, draw_box, draw_text
from app.ui.widgets.piano import is_black
from app.ui.widgets.stepper import fraction_of, origin_of
from models.parameters.scales import Linear, Note, note_name


class DrumCells(QStyledItemDelegate):
    def __init__(self, rows: DrumRows, parent: QWidget) -> None:
        super().__init__(parent)
        self._rows = rows

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        shades, box, note = colours(), QRectF(option.rect), self._rows.notes[index.row()]
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(box, shades.accent_soft)
        elif index.row() % 2:
            painter.fillRect(box, faded(shades.sunken, 0.7))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if name := self._rows.name_at(index):
            self._paint_setting(painter, box, name)
        elif index.column():
            draw_text(
                painter,
                box.adjusted(7, 0, -2, 0),
                self._rows.drums.get(note, ""),
                shades.text,
                "body",
                LEFT,
                shrinks=False,
            )
        else:
            self._paint_key(painter, box, note)
        if option.state & QStyle.StateFlag.State_HasFocus:
            draw_box(painter, box, None, shades.accent, 4)
        painter.restore()

    def _paint_key(self, painter: QPainter, box: QRectF, note: int) -> None:
        shades = colours()
        ink, fill = (shades.white_key, shades.black_key) if is_black(note) else (shades.black_key, shades.white_key)
        if note in self._rows.lit:
            ink, fill = shades.on_accent, shades.accent
        key = QRectF(box.left() + 5, box.top() + 3, 38, box.height() - 6)
        draw_box(painter, key, fill, shades.track, 4)
        draw_text(painter, key, note_name(note), ink, "caption")
        draw_text(painter, box.adjusted(44, 0, -3, 0), str(note), shades.muted, "caption", RIGHT)

    def _paint_setting(self, painter: QPainter, box: QRectF, name: str) -> None:
        shades, editor = colours(), self._rows.editor
        scale, data, marks = editor.parameter(name).scale, editor.values.get(name), marks_of(editor, name)
        inner = box.adjusted(6, 3, -10, -3)
        colour = shades.danger if Mark.OUT_OF_RANGE in marks else shades.text
        if data is None:
            # The dash or the dots say it. A mark in each of a hundred cells would only be noise.
            draw_text(painter, inner, shown_text(editor, name), shades.faint, "value")
            return
        if is_switch(scale) and Mark.OUT_OF_RANGE not in marks:
            track = QRectF(inner.center().x() - 12, inner.center().y() - 7, 24, 14)
            draw_box(painter, track, shades.accent if data[0] else shades.track, radius=7)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(shades.on_accent if data[0] else shades.white_key)
            painter.drawEllipse(track.center() + QPointF(5 if data[0] else -5, 0), 4.2, 4.2)
        else:
            if isinstance(scale, Linear) and data[0] in scale.named:
                colour = shades.faint
            elif not isinstance(scale, Linear | Note):
                self._paint_bar(painter, inner, origin_of(scale), fraction_of(scale, data) if data[0] else None)
            draw_text(painter, inner, scale.text(data), colour, "value")
        drawn = marks & ~common_marks(editor)
        paint_marks(painter, QPointF(box.right() - 6, box.center().y() - 4 * (len(drawn) - 1)), drawn)

    def _paint_bar(self, painter: QPainter, box: QRectF, origin: float, fraction: float | None) -> None:
        draw_box(painter, box, faded(colours().track, 0.3), radius=4)
        if fraction is not None and fraction != origin:
            left, right = sorted(box.width() * at for at in (origin, fraction))
            bar = QRectF(box.left() + left, box.top(), max(right - left, 2), box.height())
            draw_box(painter, bar, faded(colours().accent, 0.3), radius=4)
