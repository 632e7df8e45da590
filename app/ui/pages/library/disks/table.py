"""The table of disks and their files that both halves of the view have."""

import html
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from app.files.floppy.titles import FileKind
from app.ui.pages.library.widgets import SHADE, Shaded
from app.ui.theme import colours, icon

# The disk's number in the table, and the file's on that disk, or None for the disk's own row.
Place = tuple[int, int | None]
_ICONS = {FileKind.SONG: "play", FileKind.STYLE: "arranger", FileKind.SETUP: "mixer", FileKind.OTHER: "programs"}
_PLACE = SHADE + 1


class DiskTable(QTreeWidget):
    def __init__(self, name: str, placeholder: str) -> None:
        super().__init__()
        self._placeholder = placeholder
        self.setAccessibleName(name)
        self.setItemDelegate(Shaded(self))
        self.setHeaderLabels([self.tr("File"), self.tr("Name"), self.tr("Size")])
        self.headerItem().setTextAlignment(2, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.setSelectionMode(self.SelectionMode.ExtendedSelection)
        self.setUniformRowHeights(True)
        self.setAllColumnsShowFocus(True)
        self.setIndentation(14)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(0, self.fontMetrics().horizontalAdvance("DSKA0000.IMG") + 70)
        self.setColumnWidth(2, self.fontMetrics().horizontalAdvance("1,440 KB") + 16)

    def add_disk(self, text: str, trouble: str = "") -> QTreeWidgetItem:
        row = self._row(self, [text], "disk", trouble, (self.topLevelItemCount(), None))
        row.setFirstColumnSpanned(True)
        return row

    def add_file(self, disk: QTreeWidgetItem, name: str, kind: FileKind, title: str, size: int, trouble: str) -> None:
        kinds = {FileKind.SONG: self.tr("Song"), FileKind.STYLE: self.tr("Style"), FileKind.SETUP: self.tr("Setup")}
        texts = [name, title or kinds.get(kind, ""), self.tr("{0:,} KB").format(-(-size // 1024))]
        row = self._row(disk, texts, _ICONS[kind], trouble, (disk.data(0, _PLACE)[0], disk.childCount()))
        row.setTextAlignment(2, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        for column in (2,) if title else (1, 2):
            row.setData(column, SHADE, "muted")

    def disk_rows(self) -> list[QTreeWidgetItem]:
        return rows_under(self.invisibleRootItem())

    def selected_places(self) -> list[Place]:
        """In the table's order."""
        places = (row.data(0, _PLACE) for row in self.selectedItems() if not row.isHidden())
        return sorted(((disk, file) for disk, file in places), key=lambda one: (one[0], one[1] or 0))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.topLevelItemCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(colours().muted)
                room = self.viewport().rect().adjusted(24, 0, -24, 0)
                painter.drawText(room, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self._placeholder)

    @staticmethod
    def _row(
        parent: QTreeWidget | QTreeWidgetItem, texts: Sequence[str], icon_name: str, trouble: str, place: Place
    ) -> QTreeWidgetItem:
        row = QTreeWidgetItem(parent, list(texts))
        row.setData(0, _PLACE, place)
        row.setIcon(0, icon("warning", "warning") if trouble else icon(icon_name, "muted"))
        for column, text in enumerate(texts[:2]):
            row.setToolTip(column, f"<p>{html.escape(trouble or text)}</p>")
        return row


def rows_under(row: QTreeWidgetItem) -> list[QTreeWidgetItem]:
    return [child for at in range(row.childCount()) if (child := row.child(at))]
