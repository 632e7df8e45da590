"""Eight banks of eight buttons, as on the keyboard's panel."""

from collections.abc import Callable
from html import escape
from typing import NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import QFrame, QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from app.editing.editor import Editor
from app.ui.theme import colours
from app.ui.theme.tokens import FontRole
from app.ui.widgets import Mark, mark_words, paint_marks, shown_text
from app.ui.widgets.marks import MARK_WIDTH
from app.ui.widgets.paint import draw_box, draw_text
from app.ui.widgets.typing_box import ENTER_KEYS

Index = QModelIndex | QPersistentModelIndex
SIDE = 8
_TOP = QModelIndex()
_LINE = 14
_NARROWEST_WITH_WORDS = 58


class Pad(NamedTuple):
    number: str
    name: str = ""
    detail: str = ""
    marks: Mark = Mark.NONE


def program_pad(editor: Editor, number: str) -> Pad:
    """With its upper tone and tempo, where the program's record is known."""
    tone, tempo = f"user.{number}.upper.tone", f"user.{number}.tempo"
    if tone not in editor.values:
        return Pad(number)
    return Pad(number, shown_text(editor, tone).split(" ", 1)[-1], shown_text(editor, tempo))


class _Pads(QAbstractTableModel):
    def __init__(self, grid: "PadGrid") -> None:
        super().__init__(grid)
        self._grid = grid

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else SIDE

    def columnCount(self, parent: Index = _TOP) -> int:
        return self.rowCount(parent)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        roles = Qt.ItemDataRole
        if role not in (roles.DisplayRole, roles.AccessibleTextRole, roles.ToolTipRole):
            return None
        pad, lit = self._grid.pad(_slot(index)), self._grid.lit == _slot(index)
        text = ", ".join(filter(None, (*pad[:3], *mark_words(pad.marks), self.tr("chosen") if lit else "")))
        return f"<p>{escape(text)}</p>" if role == roles.ToolTipRole else text


class _Face(QStyledItemDelegate):
    def __init__(self, grid: "PadGrid") -> None:
        super().__init__(grid)
        self._grid = grid

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        shades, state, pad = colours(), QStyle.StateFlag, self._grid.pad(_slot(index))
        box, lit = QRectF(option.rect).adjusted(1.5, 1.5, -1.5, -1.5), self._grid.lit == _slot(index)
        fill = shades.accent if lit else shades.hover if option.state & state.State_MouseOver else shades.raised
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setOpacity(1 if option.state & state.State_Enabled else 0.5)
        draw_box(painter, box, fill, shades.text if option.state & state.State_HasFocus else shades.border, 5)
        lines: list[tuple[str, FontRole]] = [(pad.number, "value")]
        if pad.name and box.width() >= _NARROWEST_WITH_WORDS:
            lines = [(pad.number, "small"), (pad.name, "value")]
            lines += [(pad.detail, "small")] if pad.detail and box.height() > 3 * _LINE + 4 else []
        line = QRectF(box.left() + 3, box.center().y() - len(lines) * _LINE / 2, box.width() - 6, _LINE)
        for text, role in lines:
            quiet = role == "small" or Mark.UNREAD in pad.marks
            draw_text(
                painter,
                line,
                text,
                shades.on_accent if lit else shades.muted if quiet else shades.text,
                role,
                shrinks=text == pad.number,
            )
            line.translate(0, _LINE)
        # Grey says that a pad is not read, and the page counts them.
        marks = pad.marks & ~Mark.UNREAD
        if lit and marks:
            width = 3 + MARK_WIDTH * len(marks)
            draw_box(painter, QRectF(box.right() - 1 - width, box.top() + 1, width, 11), shades.surface, radius=4)
        for place, mark in enumerate(marks):
            paint_marks(painter, box.topRight() + QPointF(-6.5 - MARK_WIDTH * place, 6.5), mark)
        painter.restore()


def _slot(index: Index) -> int:
    return index.row() * SIDE + index.column()


class PadGrid(QTableView):
    """The arrow keys move a cursor; a click, Enter or Space presses a pad, and so does typing its two digits."""

    pad_pressed = Signal(int)
    cursor_moved = Signal(int)

    def __init__(self, name: str, pad: Callable[[int], Pad]) -> None:
        super().__init__()
        self.pad = pad
        self.lit: int | None = None
        self._bank: int | None = None
        self.setAccessibleName(name)
        self.setModel(_Pads(self))
        self.setItemDelegate(_Face(self))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setStyleSheet("QTableView { border: 0; }")
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setMouseTracking(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.hide()
            header.setMinimumSectionSize(20)
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.clicked.connect(self._press)

    def light(self, slot: int | None) -> None:
        self.lit = slot
        if slot is not None:
            self.setCurrentIndex(self.model().index(*divmod(slot, SIDE)))
        self.redraw()

    def redraw(self) -> None:
        self.viewport().update()

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    def minimumSizeHint(self) -> QSize:
        return QSize(SIDE * 30, SIDE * 30)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        digit, bank, self._bank = event.key() - Qt.Key.Key_1, self._bank, None
        if event.key() in (*ENTER_KEYS, Qt.Key.Key_Space):
            if not event.isAutoRepeat():
                self._press(self.currentIndex())
        elif digit not in range(SIDE) or not event.text().isdigit():
            before = self.currentIndex()
            super().keyPressEvent(event)
            if self.currentIndex() != before:
                self.cursor_moved.emit(_slot(self.currentIndex()))
        elif bank is None:
            self._bank = digit
        else:
            self._press(self.model().index(bank, digit))

    def keyboardSearch(self, search: str) -> None:
        """A stray letter does not move the cursor."""

    def _press(self, index: Index) -> None:
        if index.isValid():
            self._bank = None
            self.pad_pressed.emit(_slot(index))
