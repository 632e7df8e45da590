"""The controller matrix: what each controller does to the sound."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from app.ui.theme import colours, faded
from app.ui.widgets import Mark, Stepper, label, paint_marks
from app.ui.widgets.paint import CENTRE, draw_box, draw_text
from app.ui.widgets.stepper import origin_of
from models.parameters.gs.part import MATRIX_DESTINATIONS, MATRIX_SOURCES

_MOVES: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (0, -1),
    Qt.Key.Key_Right: (0, 1),
    Qt.Key.Key_Up: (-1, 0),
    Qt.Key.Key_Down: (1, 0),
}
_HEADER_ROWS = 2


class MatrixCell(Stepper):
    """A figure over a bar. At zero it is faint, so that the routes in use stand out."""

    def sizeHint(self) -> QSize:
        return QSize(44, 30)

    def minimumSizeHint(self) -> QSize:
        return QSize(38, 28)

    def value_rect(self) -> QRectF:
        return QRectF(self.rect())

    def paint(self, painter: QPainter) -> None:
        shades, box, marks, scale, data = (
            colours(),
            self.value_rect(),
            self.marks,
            self.binding.scale,
            self.binding.data,
        )
        in_use = data is not None and bool(scale.value(data))
        lit = self.lit_colour()
        edge = self.edge_colour() if self.hasFocus() or self.underMouse() else None
        draw_box(painter, box, faded(lit, 0.16) if in_use else shades.sunken, edge, 5)
        if in_use:
            left, right = sorted(4 + (box.width() - 8) * at for at in (origin_of(scale), self.fraction() or 0))
            draw_box(painter, QRectF(left - 1, box.bottom() - 6, right - left + 3, 3.5), lit, radius=1)
        figure = self.text.partition(" ")[0] if in_use or data is None else "0"
        colour = shades.danger if Mark.OUT_OF_RANGE in marks else shades.text if in_use else shades.faint
        draw_text(painter, box.adjusted(2, 0, -2, -1), figure, colour, "value", italic=Mark.UNREAD in marks)
        paint_marks(painter, QPointF(box.right() - 5, 6), self.drawn_marks)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _MOVES and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            event.ignore()
        else:
            super().keyPressEvent(event)


class Matrix(QWidget):
    """`make` gives the cell for a key. Ctrl with an arrow key moves between cells."""

    def __init__(self, make: Callable[[str], MatrixCell]) -> None:
        super().__init__()
        self._grid = grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(3)
        self._add_headings()
        for row, (source, title) in enumerate(MATRIX_SOURCES.items(), start=_HEADER_ROWS):
            grid.addWidget(label(self.tr(title), "value"), row, 0)
            grid.setRowStretch(row, 1)
            for column, target in enumerate(MATRIX_DESTINATIONS, start=1):
                cell = make(f"{source}.{target}")
                cell.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
                grid.addWidget(cell, row, column)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in _MOVES:
            event.ignore()
            return
        place = next(
            (row, column)
            for row in range(_HEADER_ROWS, self._grid.rowCount())
            for column in range(self._grid.columnCount())
            if self._widget_at(row, column) is self.focusWidget()
        )
        down, across = _MOVES[event.key()]
        if isinstance(cell := self._widget_at(place[0] + down, place[1] + across), MatrixCell):
            cell.setFocus()

    def _widget_at(self, row: int, column: int) -> QWidget | None:
        item = self._grid.itemAtPosition(row, column)
        return item.widget() if item else None

    def _add_headings(self) -> None:
        groups: dict[str, list[int]] = {}
        for column, destination in enumerate(MATRIX_DESTINATIONS.values(), start=1):
            group, _, word = destination.label.rpartition(" ")
            groups.setdefault(group, []).append(column)
            unit = destination.scale.unit.replace("semitones", self.tr("semi"))
            heading = label(f"{self.tr(word).capitalize()}\n{unit}", "caption", "muted")
            heading.setAlignment(CENTRE)
            self._grid.addWidget(heading, 1, column)
            self._grid.setColumnStretch(column, 1)
        for group, columns in groups.items():
            heading = label(group or self.tr("Tone"), "value")
            heading.setObjectName("overline")
            heading.setAlignment(CENTRE)
            self._grid.addWidget(heading, 0, columns[0], 1, len(columns))
