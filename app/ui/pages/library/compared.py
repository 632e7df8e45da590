"""The two sides of a comparison, and choosing them."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QStringListModel
from PySide6.QtWidgets import QListView, QSizePolicy

from app.library.store import Entry, Order
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.widgets import KeyBindings
from app.ui.widgets import Combo


class ComparedItem(NamedTuple):
    entry: Entry
    # One from its history, in place of the present one.
    version: int | None = None


class ItemChooser(Combo):
    """Every entry, by name. Until it is used it holds only its own side, because a library can be large."""

    def __init__(self, context: LibraryContext, name: str, *, with_keyboard: bool) -> None:
        super().__init__(name)
        self._context, self._with_keyboard = context, with_keyboard
        # None is the keyboard, or the invitation to choose.
        self._sides: list[ComparedItem | None] = [None]
        self._name: Callable[[ComparedItem | None], str] = str
        self._titles = QStringListModel(self)
        self.setModel(self._titles)
        self.setView(QListView(uniformItemSizes=True))
        self.setMaxVisibleItems(16)
        self.setSizeAdjustPolicy(Combo.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        KeyBindings(self, {"Up Down": self.showPopup})

    def side(self) -> ComparedItem | None:
        return self._sides[max(self.currentIndex(), 0)]

    def show_side(self, side: ComparedItem | None, name: Callable[[ComparedItem | None], str]) -> None:
        self._name = name
        if not self.view().isVisible():
            self._offer([side], side)

    def showPopup(self) -> None:
        with self._context.guard():
            present = self.side()
            sides: list[ComparedItem | None] = [
                ComparedItem(entry) for entry in self._context.library.search(order=Order.NAME)
            ]
            sides[:0] = [None] if self._with_keyboard else []
            self._offer(sides if present in sides else [present, *sides], present)
        super().showPopup()

    def _offer(self, sides: list[ComparedItem | None], present: ComparedItem | None) -> None:
        self._sides, invitation = sides, self.tr("Choose an entry…")
        self._titles.setStringList([self._name(one) if one or self._with_keyboard else invitation for one in sides])
        self.setCurrentIndex(sides.index(present))
