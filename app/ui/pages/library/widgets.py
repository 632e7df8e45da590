"""Small things that the Library page's parts share."""

import html
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence

from PySide6.QtCore import QEvent, QModelIndex, QObject, QPersistentModelIndex, QRectF, Qt
from PySide6.QtGui import QAction, QColor, QFontMetrics, QKeyEvent, QKeySequence, QPainter, QPalette
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHBoxLayout,
    QMenu,
    QPushButton,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from app.ui.theme import colours, font
from app.ui.theme.tokens import FontRole
from app.ui.widgets import Row, button
from models import words

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
# A text of more letters than this may be cut short in its column.
_LONG = 36
# A table cell's colour, by its name in the theme, so that it follows a change between light and dark.
SHADE = Qt.ItemDataRole.UserRole
_IS_MAC = sys.platform == "darwin"


def with_native_keys(text: str) -> str:
    """Qt's Ctrl is a Mac's Command key, but a drag copies there with Option."""
    return text.replace("Ctrl+drag", "Option-drag").replace("Ctrl+", "⌘") if _IS_MAC else text


class KeyBindings(QObject):
    """Keys that a widget takes ahead of the window's shortcuts, for as long as `when` holds."""

    def __init__(
        self, widget: QWidget, actions: Mapping[str, Callable[[], object]], when: Callable[[], bool] = lambda: True
    ) -> None:
        super().__init__(widget)
        self._actions = {
            QKeySequence(key).toString(): action for keys, action in actions.items() for key in keys.split()
        }
        if _IS_MAC and "Del" in self._actions:
            # The key that a Mac calls Delete.
            self._actions.setdefault("Backspace", self._actions["Del"])
        self._when = when
        widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() == QEvent.Type.KeyRelease:
            return False
        action = self._actions.get(QKeySequence(event.keyCombination()).toString().replace("Num+", ""))
        if action is None or not self._when():
            return False
        event.accept()
        # A held key must not run through a set list, or empty the library into the bin.
        if event.type() == QEvent.Type.KeyPress and (event.modifiers() or not event.isAutoRepeat()):
            action()
        return True


def row_of(*items: QWidget | None) -> QHBoxLayout:
    """None is a gap that takes up the spare room."""
    row = Row()
    row.setSpacing(6)
    for item in items:
        if item is None:
            row.addStretch()
        else:
            row.addWidget(item)
    return row


def menu_button(text: str, icon_name: str, fill: Callable[[QMenu], None]) -> QPushButton:
    """Its menu is filled each time that it opens."""
    made = button(text + "   ", None, icon_name)
    menu = QMenu(made)
    menu.aboutToShow.connect(menu.clear)
    menu.aboutToShow.connect(lambda: fill(menu))
    made.setMenu(menu)
    return made


def add_action(menu: QMenu, text: str, action: Callable[[], object], enabled: bool = True) -> QAction:
    added = menu.addAction(with_native_keys(text).replace("&", "&&"))
    added.setEnabled(enabled)
    added.triggered.connect(lambda: action())
    return added


class Shaded(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if shade := index.data(SHADE):
            option.palette.setColor(QPalette.ColorRole.Text, getattr(colours(), shade))


def plain_table(name: str, headings: Sequence[str] = (), columns: int = 2) -> QTreeWidget:
    table = QTreeWidget()
    table.setAccessibleName(name)
    table.setItemDelegate(Shaded(table))
    table.setColumnCount(len(headings) or columns)
    table.setHeaderLabels(list(headings))
    table.setHeaderHidden(not headings)
    table.setRootIsDecorated(False)
    table.setUniformRowHeights(True)
    table.setAllColumnsShowFocus(True)
    return table


def fill_table(table: QTreeWidget, rows: Iterable[Sequence[str]], quiet: Sequence[int] = (0,)) -> list[QTreeWidgetItem]:
    """The `quiet` columns are greyed."""
    table.clear()
    items = []
    for cells in rows:
        row = list(map(words.printable_lines, cells))
        items.append(item := QTreeWidgetItem(row))
        for column, text in enumerate(row):
            if column in quiet:
                item.setData(column, SHADE, "muted")
            if len(text) > _LONG:
                item.setToolTip(column, f"<p>{html.escape(text)}</p>")
    table.addTopLevelItems(items)
    for column in range(table.columnCount() - 1):
        table.setColumnWidth(column, min(table.sizeHintForColumn(column) + 18, 420))
    return items


def selected_rows(view: QAbstractItemView) -> list[int]:
    spans = view.selectionModel().selection()
    return sorted({row for at in range(spans.count()) for row in range(spans.at(at).top(), spans.at(at).bottom() + 1)})


def draw_line(painter: QPainter, rect: QRectF, text: str, colour: QColor, role: FontRole, right: bool = False) -> None:
    """Cut short where it is too long, so that all rows of a list have one size of type."""
    painter.setFont(font(role))
    painter.setPen(colour)
    side = Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft
    shown = QFontMetrics(font(role)).elidedText(text, Qt.TextElideMode.ElideRight, int(rect.width()))
    painter.drawText(rect, side | Qt.AlignmentFlag.AlignVCenter, shown)
