"""The list of entries. It is a table of one column, because a table does no work for rows that are out of sight."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QAbstractListModel, QItemSelection, QItemSelectionModel, QLocale, QRect, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from app.library.entry import local_time
from app.library.store import Entry, Kind
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.stars import paint_star
from app.ui.pages.library.widgets import ROOT, Index, draw_line, selected_rows
from app.ui.theme import colours, icon
from app.ui.widgets.paint import draw_box, text_width

_ROW_HEIGHT, _SIDE = 46, 150
_ICONS = {
    Kind.BACKUP: "backup",
    Kind.SETUP: "mixer",
    Kind.SOUND: "keys",
    Kind.PART: "part",
    Kind.DRUM_MAP: "drums",
    Kind.EFFECT: "effects",
    Kind.TUNING: "tuning",
    Kind.USER_PROGRAM: "programs",
    Kind.SONG: "arranger",
    Kind.MIDI_SONG: "song",
    Kind.DISK: "disk",
}


def when(seconds: int) -> str:
    """In the window's language. A month's name that runs from the right would take the figures around it along."""
    moment = local_time(seconds)
    return f"{moment.day} {QLocale.c().monthName(moment.month, QLocale.FormatType.ShortFormat)} {moment:%Y, %H:%M}"


class Entries(QAbstractListModel):
    def __init__(self, context: LibraryContext) -> None:
        super().__init__(context)
        self.context = context
        self.entries: Sequence[Entry] = []

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.entries)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        entry = self.entries[index.row()]
        if role == Qt.ItemDataRole.AccessibleTextRole:
            return f"{entry.name}, {self.context.kind_and_model(entry).replace(' ·', ',')}, {entry.headline}"
        return entry.name if role == Qt.ItemDataRole.DisplayRole else None


class _EntryDelegate(QStyledItemDelegate):
    def __init__(self, view: "EntryList") -> None:
        super().__init__(view)
        self._view = view

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        view, shades, row = self._view, colours(), index.row()
        entry, box, sounding = view.entries[row], QRectF(option.rect).adjusted(3, 1, -3, -1), view.is_sounding(row)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        fill = shades.accent_soft if option.state & QStyle.StateFlag.State_Selected else None
        draw_box(painter, box, fill, shades.accent if option.state & QStyle.StateFlag.State_HasFocus else None)
        badge = QRectF(box.left() + 6, box.center().y() - 16, 32, 32)
        draw_box(painter, badge, shades.accent if sounding else shades.sunken, None, 8)
        if view.numbered and not sounding:
            painter.setPen(shades.muted)
            painter.drawText(badge, Qt.AlignmentFlag.AlignCenter, str(row + 1))
        else:
            sign = icon("speaker", "on_accent") if sounding else icon(_ICONS[entry.kind], "muted")
            sign.paint(painter, badge.adjusted(7, 7, -7, -7).toRect())
        left, right, top = badge.right() + 10, box.right() - 8, box.top() + 4
        kind = view.context.kind_and_model(entry)
        side = _SIDE if right - left > 3 * _SIDE else min(text_width(kind, "value"), _SIDE)
        name = QRectF(left, top, right - left - side - 14 * entry.rating - 6, 19)
        draw_line(painter, name, entry.name, shades.faint if entry.in_bin else shades.text, "heading")
        draw_line(painter, QRectF(left, top + 19, right - left - _SIDE, 17), entry.headline, shades.muted, "caption")
        for star in range(entry.rating):
            paint_star(painter, QRect(int(name.right()) + 4 + 14 * star, int(top) + 3, 13, 13), True)
        draw_line(painter, QRectF(right - side, top, side, 19), kind, shades.muted, "value", right=True)
        date = QRectF(right - _SIDE, top + 19, _SIDE, 17)
        draw_line(painter, date, when(entry.saved), shades.muted, "caption", right=True)
        painter.restore()


class EntryList(QTableView):
    def __init__(self, context: LibraryContext, name: str, *, numbered: bool = False) -> None:
        super().__init__()
        self.context, self.numbered = context, numbered
        # Said while there are no rows.
        self.placeholder = ""
        # What the keyboard has been given: an entry's ID, or a row where the rows are numbered.
        self._sounding: int | None = None
        self._rows = Entries(context)
        self.setModel(self._rows)
        self.setItemDelegate(_EntryDelegate(self))
        self.setAccessibleName(name)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)

    @property
    def entries(self) -> Sequence[Entry]:
        return self._rows.entries

    def show_entries(self, entries: Sequence[Entry]) -> None:
        self._rows.beginResetModel()
        self._rows.entries = entries
        self._rows.endResetModel()

    def selected(self) -> list[Entry]:
        return [self.entries[row] for row in selected_rows(self)]

    def select_rows(self, rows: Collection[int]) -> None:
        chosen, flags = QItemSelection(), QItemSelectionModel.SelectionFlag
        starts, ends = ({row for row in rows if row + side not in rows} for side in (-1, 1))
        for start, end in zip(sorted(starts), sorted(ends), strict=True):
            chosen.select(self._rows.index(start), self._rows.index(end))
        self.selectionModel().setCurrentIndex(self._rows.index(min(rows, default=-1)), flags.NoUpdate)
        self.selectionModel().select(chosen, flags.ClearAndSelect)

    def set_sounding(self, sounding: int | None) -> None:
        self._sounding = sounding
        self.viewport().update()

    def is_sounding(self, row: int) -> bool:
        return self._sounding == (row if self.numbered else self.entries[row].id)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.entries:
            with QPainter(self.viewport()) as painter:
                painter.setPen(colours().muted)
                room = self.viewport().rect().adjusted(30, 0, -30, 0)
                painter.drawText(room, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.placeholder)
