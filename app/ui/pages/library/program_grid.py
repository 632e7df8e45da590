"""User programs as a grid of slots, which can be dragged. A name wraps, and its row grows to hold all of it."""

import html
import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, QMimeData, QModelIndex, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QDrag, QDragMoveEvent, QDropEvent, QMouseEvent, QPainter, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from app.ui.pages.library.widgets import ROOT, Index
from app.ui.theme import colours, faded
from app.ui.theme.tokens import FontRole
from app.ui.widgets.paint import LEFT, RIGHT, draw_box, draw_text, text_width

_MIME = "application/x-ekeys-programs"
_LINE = 14
# Around the text, on both sides together.
_MARGIN_X, _MARGIN_Y = 13, 9
_NARROWEST = 76


class SlotCell(NamedTuple):
    number: str
    title: str
    # As many of these are shown as there is room for, and the tooltip has all.
    details: tuple[str, ...] = ()
    # Where it came from, if it is to be written.
    change: str = ""
    known: bool = True
    is_named: bool = False

    @property
    def role(self) -> FontRole:
        return "value" if self.is_named else "caption"


def title_lines(cell: SlotCell, room: int) -> list[str]:
    return _wrapped(cell.title, cell.role, room)


@lru_cache(maxsize=2048)
def _wrapped(text: str, role: FontRole, room: int) -> list[str]:
    """Between words, and inside a word only if no line could hold it."""
    lines = []
    while text:
        end = len(text)
        while end > 1 and text_width(text[:end], role) > room:
            end -= 1
        breaks = [at for at in range(1, end + 1) if text[at : at + 1] in (" ", "") or text[at - 1] in ".-/"]
        end = max(breaks, default=end)
        lines.append(text[:end])
        text = text[end:].lstrip()
    return lines


def _detail_lines(cell: SlotCell, room: int) -> list[str]:
    lines: list[str] = []
    for detail in cell.details:
        if lines and text_width(joined := f"{lines[-1]}, {detail}", "small") <= room:
            lines[-1] = joined
        elif text_width(detail, "small") <= room:
            lines.append(detail)
    return lines


class SlotModel(QAbstractTableModel):
    def __init__(self, grid: "ProgramGrid", columns: int) -> None:
        super().__init__(grid)
        self.columns, self.count = columns, 0
        self.cell: Callable[[int], SlotCell] = lambda slot: SlotCell("", "")

    def slot(self, index: Index) -> int:
        return index.row() * self.columns + index.column()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else math.ceil(self.count / self.columns)

    def columnCount(self, parent: Index = ROOT) -> int:
        return self.columns

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        roles = Qt.ItemDataRole
        if role not in (roles.DisplayRole, roles.AccessibleTextRole, roles.ToolTipRole) or not self.flags(index):
            return None
        cell = self.cell(self.slot(index))
        text = ", ".join(filter(None, (f"{cell.number} {cell.title}", *cell.details, cell.change)))
        return f"<p>{html.escape(text)}</p>" if role == roles.ToolTipRole else text

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid() or self.slot(index) >= self.count:
            return Qt.ItemFlag.NoItemFlags
        return super().flags(index) | Qt.ItemFlag.ItemIsDragEnabled | Qt.ItemFlag.ItemIsDropEnabled

    def mimeTypes(self) -> list[str]:
        return [_MIME]

    def supportedDropActions(self) -> Qt.DropAction:
        return Qt.DropAction.MoveAction | Qt.DropAction.CopyAction


class _SlotDelegate(QStyledItemDelegate):
    def __init__(self, cells: SlotModel) -> None:
        super().__init__(cells)
        self._cells = cells

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if self._cells.slot(index) >= self._cells.count:
            return
        cell, shades = self._cells.cell(self._cells.slot(index)), colours()
        box, room = QRectF(option.rect).adjusted(2, 2, -1, -1), option.rect.width() - _MARGIN_X
        fill = faded(shades.changed, 0.16) if cell.change else shades.sunken
        edge = shades.changed if cell.change else shades.border if cell.known else None
        if option.state & QStyle.StateFlag.State_Selected:
            fill, edge = shades.accent_soft, edge if cell.change else shades.accent
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        draw_box(painter, box, fill, shades.text if option.state & QStyle.StateFlag.State_HasFocus else edge)
        line = QRectF(box.left() + 6, box.top() + 3, room, _LINE)
        draw_text(painter, line, cell.number, shades.accent if cell.known else shades.faint, "value", LEFT)
        draw_text(painter, line.adjusted(16, 0, -1, 0), cell.change, shades.changed, "small", RIGHT)
        shade = shades.text if cell.is_named else shades.muted if cell.known else shades.faint
        lines = [(text, shade, cell.role) for text in title_lines(cell, room)]
        lines += [(text, shades.muted, "small") for text in _detail_lines(cell, room)]
        for text, shade, role in lines[: (option.rect.height() - _MARGIN_Y) // _LINE - 1]:
            line.translate(0, _LINE)
            draw_text(painter, line, text, shade, role, LEFT)
        painter.restore()


class ProgramGrid(QTableView):
    # The grid that the drag began in, the slot that it ended on, and whether it was a copy.
    dropped = Signal(str, int, bool)

    def __init__(self, name: str, key: str, columns: int, *, target: bool) -> None:
        """A `target` fills its room and takes drops. Any other is only dragged from."""
        super().__init__()
        self._key, self._columns, self._is_target = key, columns, target
        # The slots that a drag would take if it began now.
        self._grasped: list[int] = []
        self.cells = SlotModel(self, columns)
        self.setModel(self.cells)
        self.setItemDelegate(_SlotDelegate(self.cells))
        self.setAccessibleName(name)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setDragDropMode(QTableView.DragDropMode.DragDrop if target else QTableView.DragDropMode.DragOnly)
        self.setDragDropOverwriteMode(True)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.horizontalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().hide()

    def show_cells(self, count: int, cell: Callable[[int], SlotCell]) -> None:
        self.cells.beginResetModel()
        self.cells.count, self.cells.cell = count, cell
        self.cells.endResetModel()
        self.redraw()

    def redraw(self) -> None:
        cells, rows = self.cells, self.cells.rowCount()
        # As if the scroll bar were there, so that its coming and going changes no height.
        full = self.maximumViewportSize()
        room = (full.width() - self.verticalScrollBar().sizeHint().width()) // cells.columns - _MARGIN_X
        lines = [1] * rows
        for slot in range(cells.count if self.isVisible() else 0):
            row = slot // cells.columns
            lines[row] = max(lines[row], len(title_lines(cells.cell(slot), room)))
        heights = [(1 + count) * _LINE + _MARGIN_Y for count in lines]
        spare = max(0, full.height() - sum(heights)) // rows if rows and self._is_target else 0
        for row, height in enumerate(heights):
            self.setRowHeight(row, height + spare)
        self.viewport().update()

    def selected(self) -> list[int]:
        return sorted(self.cells.slot(index) for index in self.selectedIndexes())

    def select_slots(self, slots: Sequence[int]) -> None:
        self.clearSelection()
        for slot in reversed(slots):
            self.selectionModel().setCurrentIndex(self._index(slot), QItemSelectionModel.SelectionFlag.Select)

    def slot_rect(self, slot: int) -> QRect:
        """In the viewport, after scrolling to it."""
        self.scrollTo(self._index(slot))
        return self.visualRect(self._index(slot))

    def begin_drag(self) -> QMimeData:
        """The Ctrl of a copying drag must not add to the selection, or take from it."""
        self.select_slots(self._grasped)
        data = QMimeData()
        data.setData(_MIME, self._key.encode())
        return data

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        is_narrow = self._is_target and self.width() < self._columns * _NARROWEST
        if (columns := self._columns // 2 if is_narrow else self._columns) != self.cells.columns:
            selected = self.selected()
            self.cells.beginResetModel()
            self.cells.columns = columns
            self.cells.endResetModel()
            self.select_slots(selected)
        self.redraw()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.redraw()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index, selected = self.indexAt(event.position().toPoint()), self.selected()
        pressed = [self.cells.slot(index)] if self.cells.flags(index) else []
        self._grasped = selected if pressed and pressed[0] in selected else pressed
        super().mousePressEvent(event)

    def startDrag(self, actions: Qt.DropAction) -> None:
        if self._grasped:
            drag, move, copy = QDrag(self), Qt.DropAction.MoveAction, Qt.DropAction.CopyAction
            drag.setMimeData(self.begin_drag())
            drag.setPixmap(self.viewport().grab(self.visualRect(self._index(self._grasped[0]))))
            drag.exec(move | copy if self._is_target else copy, move if self._is_target else copy)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        """Qt would refuse a move onto the selection, which is how several programs move up by one."""
        super().dragMoveEvent(event)
        if event.mimeData().hasFormat(_MIME) and self.indexAt(event.position().toPoint()).isValid():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.stopAutoScroll()
        self.setState(QTableView.State.NoState)
        if (index := self.indexAt(event.position().toPoint())).isValid():
            origin = bytes(event.mimeData().data(_MIME).data()).decode(errors="replace")
            event.acceptProposedAction()
            self.dropped.emit(origin, self.cells.slot(index), event.proposedAction() == Qt.DropAction.CopyAction)
        self.viewport().update()

    def _index(self, slot: int) -> QModelIndex:
        return self.cells.index(*divmod(slot, self.cells.columns))
