"""User programs as a grid of slots, which can be dragged."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, QMimeData, QModelIndex, QRectF, Qt, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from app.ui.pages.library.widgets import ROOT, Index, draw_line
from app.ui.theme import colours, faded
from app.ui.widgets.paint import draw_box

_MIME = "application/x-ekeys-programs"
_LINE = 15


class SlotCell(NamedTuple):
    number: str
    title: str
    detail: str = ""
    # Where it came from, if it is to be written.
    change: str = ""
    known: bool = True


class SlotModel(QAbstractTableModel):
    # The grid that the drag began in, and the slot that it ended on.
    dropped = Signal(str, int)

    def __init__(self, grid: "ProgramGrid", key: str, columns: int) -> None:
        super().__init__(grid)
        self.key, self.columns, self.count = key, columns, 0
        self.cell: Callable[[int], SlotCell] = lambda slot: SlotCell("", "")

    def slot(self, index: Index) -> int:
        return index.row() * self.columns + index.column()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else math.ceil(self.count / self.columns)

    def columnCount(self, parent: Index = ROOT) -> int:
        return self.columns

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole):
            return None
        return " ".join(filter(None, self.cell(self.slot(index))[:4]))

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid() or self.slot(index) >= self.count:
            return Qt.ItemFlag.NoItemFlags
        return super().flags(index) | Qt.ItemFlag.ItemIsDragEnabled | Qt.ItemFlag.ItemIsDropEnabled

    def mimeTypes(self) -> list[str]:
        return [_MIME]

    def mimeData(self, indexes: Sequence[QModelIndex]) -> QMimeData:
        data = QMimeData()
        data.setData(_MIME, self.key.encode())
        return data

    def dropMimeData(self, data: QMimeData, action: Qt.DropAction, row: int, column: int, parent: Index) -> bool:
        if parent.isValid():
            self.dropped.emit(bytes(data.data(_MIME).data()).decode(errors="replace"), self.slot(parent))
        return parent.isValid()


class _SlotDelegate(QStyledItemDelegate):
    def __init__(self, cells: SlotModel) -> None:
        super().__init__(cells)
        self._cells = cells

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if self._cells.slot(index) >= self._cells.count:
            return
        cell, shades, box = (
            self._cells.cell(self._cells.slot(index)),
            colours(),
            QRectF(option.rect).adjusted(2, 2, -1, -1),
        )
        fill = faded(shades.changed, 0.16) if cell.change else shades.sunken
        edge = shades.changed if cell.change else shades.border if cell.known else None
        if option.state & QStyle.StateFlag.State_Selected:
            fill, edge = shades.accent_soft, edge if cell.change else shades.accent
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        draw_box(painter, box, fill, shades.text if option.state & QStyle.StateFlag.State_HasFocus else edge)
        lines = 3 if cell.detail and box.height() > 3 * _LINE + 2 else 2
        line = QRectF(box.left() + 6, box.center().y() - lines * _LINE / 2, box.width() - 11, _LINE)
        draw_line(painter, line, cell.number, shades.accent if cell.known else shades.faint, "value")
        draw_line(painter, line.adjusted(18, 0, 0, 0), cell.change, shades.changed, "caption", right=True)
        title = shades.text if cell.known else shades.faint
        draw_line(painter, line.translated(0, _LINE), cell.title, title, "caption")
        if lines == 3:
            draw_line(painter, line.translated(0, 2 * _LINE), cell.detail, shades.muted, "small")
        painter.restore()


class ProgramGrid(QTableView):
    def __init__(self, name: str, key: str, columns: int, *, target: bool) -> None:
        """A `target` fills its room and takes drops. Any other scrolls, and is only dragged from."""
        super().__init__()
        self.cells = SlotModel(self, key, columns)
        self.setModel(self.cells)
        self.setItemDelegate(_SlotDelegate(self.cells))
        self.setAccessibleName(name)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setDragDropMode(QTableView.DragDropMode.DragDrop if target else QTableView.DragDropMode.DragOnly)
        self.setDragDropOverwriteMode(True)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(2 * _LINE + 4)
        self.verticalHeader().setDefaultSectionSize(2 * _LINE + 10)
        if target:
            self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)

    def show_cells(self, count: int, cell: Callable[[int], SlotCell]) -> None:
        self.cells.beginResetModel()
        self.cells.count, self.cells.cell = count, cell
        self.cells.endResetModel()

    def selected(self) -> list[int]:
        return sorted(self.cells.slot(index) for index in self.selectedIndexes())

    def select_slots(self, slots: Sequence[int]) -> None:
        self.clearSelection()
        for slot in reversed(slots):
            index = self.cells.index(*divmod(slot, self.cells.columns))
            self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.Select)
