"""A list of effect settings, each with a star."""

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from app.ui.theme import colours, icon
from app.ui.widgets.paint import CENTRE, LEFT, RIGHT, draw_box, draw_text, text_width
from models.effects.effect_settings import Setting

_STAR_WIDTH = 26
_NUMBER, _NOTE, _STARRED = (Qt.ItemDataRole.UserRole + place for place in range(3))


class _SettingDelegate(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return QSize(100, 27)

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        shades, row = colours(), QRectF(option.rect).adjusted(2, 1, -2, 0)
        chosen, hovered = (
            option.state & flag for flag in (QStyle.StateFlag.State_Selected, QStyle.StateFlag.State_MouseOver)
        )
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if chosen or hovered:
            draw_box(painter, row, shades.accent_soft if chosen else shades.hover, radius=5)
        text = row.adjusted(8, 0, -_STAR_WIDTH, 0)
        if number := index.data(_NUMBER):
            draw_text(painter, text, number, shades.muted, "caption", LEFT)
            text.adjust(22, 0, 0, 0)
        if note := index.data(_NOTE):
            draw_text(painter, text, note, shades.muted, "small", RIGHT, italic=True)
            text.adjust(0, 0, -text_width(note, "small") - 4, 0)
        draw_text(painter, text, index.data(), shades.text, "heading" if chosen else "body", LEFT, shrinks=False)
        if index.data(_STARRED) or chosen or hovered:
            star = icon("star-filled", "changed") if index.data(_STARRED) else icon("star", "faint")
            star.paint(painter, QRect(round(row.right()) - 21, round(row.center().y()) - 8, 16, 16))
        painter.restore()


class SettingList(QListWidget):
    """It only asks: `show_row` says which row is in force. The arrows wrap round, as the tour does."""

    chosen = Signal(int)
    starred = Signal(int)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setItemDelegate(_SettingDelegate(self))
        self.setUniformItemSizes(True)
        self.setMouseTracking(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(90)
        self.when_empty = ""

    def sizeHint(self) -> QSize:
        return QSize(200, 90)

    def fill(self, settings: Sequence[Setting], notes: Sequence[str]) -> None:
        self.clear()
        for setting, note in zip(settings, notes, strict=True):
            item = QListWidgetItem(setting.name, self)
            item.setData(_NUMBER, setting.detail if setting.detail.isdigit() else "")
            item.setData(_NOTE, note)
            item.setData(Qt.ItemDataRole.ToolTipRole, None if setting.detail.isdigit() else _tip(setting.detail))

    def show_stars(self, lit: Sequence[bool]) -> None:
        for row, starred in enumerate(lit):
            item = self.item(row)
            item.setData(_STARRED, starred)
            said = (self.tr("starred") if starred else "", item.data(_NOTE))
            item.setData(Qt.ItemDataRole.AccessibleDescriptionRole, ", ".join(filter(None, said)))

    def show_row(self, row: int) -> None:
        if row != self.row_shown():
            self.clearSelection()
            self.setCurrentRow(row)
            if row >= 0:
                self.item(row).setSelected(True)

    def row_shown(self) -> int:
        return next((index.row() for index in self.selectedIndexes()), -1)

    def step(self, count: int) -> None:
        if self.count():
            row = self.row_shown()
            self.chosen.emit((row + count if row >= 0 else min(count, 0)) % self.count())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        row, last = self.row_shown(), self.count() - 1
        jumps: dict[int, int] = {
            Qt.Key.Key_Home: 0,
            Qt.Key.Key_End: last,
            Qt.Key.Key_PageUp: max(row - 8, 0),
            Qt.Key.Key_PageDown: min(row + 8, last),
        }
        if event.key() in (Qt.Key.Key_Down, Qt.Key.Key_Up):
            self.step(1 if event.key() == Qt.Key.Key_Down else -1)
        elif event.key() in jumps and self.count():
            self.chosen.emit(jumps[event.key()])
        else:
            event.ignore()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        row = self.indexAt(event.position().toPoint()).row()
        if row >= 0 and event.button() == Qt.MouseButton.LeftButton:
            on_star = event.position().x() > self.viewport().width() - _STAR_WIDTH
            (self.starred if on_star else self.chosen).emit(row)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The first click has done it."""

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """A drag would select rows without choosing them."""

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.count():
            with QPainter(self.viewport()) as painter:
                painter.setPen(colours().muted)
                room = self.viewport().rect().adjusted(14, 4, -14, -4)
                painter.drawText(room, CENTRE | Qt.TextFlag.TextWordWrap, self.when_empty)


def _tip(text: str) -> str | None:
    """Escaped, since a note from the library could pass for markup."""
    return f"<p>{escape(text)}</p>" if text else None
