"""A long list of choices, all in sight at once, with a box that narrows it."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QWidget

from app.ui.widgets.list_keys import ListKeys
from app.ui.widgets.popup import Popup
from models import finding

_ROWS, _MOST_COLUMNS = 16, 4
_PLACE = Qt.ItemDataRole.UserRole


class ChoicePopup(Popup):
    # A place in `texts`.
    chosen = Signal(int)

    def __init__(self, under: QWidget, texts: Sequence[str], present: int | None) -> None:
        super().__init__(under, under.accessibleName())
        self._texts, self._present = texts, present
        self.search = QLineEdit(placeholderText=self.tr("Type to search"))
        self.search.setAccessibleName(self.tr("Search"))
        self.list = QListWidget()
        self.list.setAccessibleName(under.accessibleName())
        self.list.setWrapping(True)
        self.list.setFocusProxy(self.search)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        metrics = self.list.fontMetrics()
        self._cell = QSize(max(map(metrics.horizontalAdvance, texts)) + 24, metrics.height() + 6)
        self.list.setGridSize(self._cell)
        self.body.addWidget(self.search)
        self.body.addWidget(self.list, 1)
        self.search.textChanged.connect(self._fill)
        self.search.returnPressed.connect(lambda: self._choose(self.list.currentItem()))
        self.list.itemClicked.connect(self._choose)
        ListKeys(self.search, self.list)
        self._fill("")
        columns = min(math.ceil(len(texts) / _ROWS), _MOST_COLUMNS)
        self.place(columns * self._cell.width() + 48, _ROWS * self._cell.height() + 96)
        self.search.setFocus()

    def _fill(self, typed: str) -> None:
        is_narrowed = bool(typed.strip())
        self.list.clear()
        for place in finding.matching(typed, self._texts) if is_narrowed else range(len(self._texts)):
            item = QListWidgetItem(self._texts[place], self.list)
            item.setData(_PLACE, place)
            item.setSizeHint(self._cell)
        self.list.setCurrentRow(0 if is_narrowed else -1 if self._present is None else self._present)

    def _choose(self, item: QListWidgetItem | None) -> None:
        if item:
            self.chosen.emit(item.data(_PLACE))
            self.close()
