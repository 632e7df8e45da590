"""Choosing entries of the library for a disk."""

from PySide6.QtWidgets import QDialogButtonBox, QLineEdit, QWidget

from app.library.store import Entry, Kind
from app.ui.dialogs.messages import Dialog
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.entry_list import EntryList
from app.ui.pages.library.widgets import KeyBindings

# These hold nothing that a disk can load.
_LEFT_OUT = (Kind.DISK, Kind.USER_PROGRAM)


class EntryPicker(Dialog):
    def __init__(self, context: LibraryContext, parent: QWidget) -> None:
        super().__init__(parent, parent.tr("Add from the library"), 680)
        self._context = context
        self.words = QLineEdit(placeholderText=self.tr("Search names, tags, notes, tones and effects"))
        self.words.setAccessibleName(self.tr("Search"))
        self.list = EntryList(context, self.tr("Entries"))
        self.list.placeholder = self.tr("Nothing matches.")
        self.list.setMinimumHeight(280)
        self.body.addWidget(self.words)
        self.body.addWidget(self.list, 1)
        self._add = self.add_button(self.tr("Add"), QDialogButtonBox.ButtonRole.AcceptRole, default=True)
        self.add_cancel()
        self.buttons.accepted.connect(self.accept)
        self.list.doubleClicked.connect(self.accept)
        self.words.textChanged.connect(self._search)
        KeyBindings(self.words, {"Down": self.list.setFocus})
        self._search()

    def choose(self) -> list[Entry]:
        return self.list.selected() if self.run() else []

    def _search(self) -> None:
        with self._context.guard():
            entries = [one for one in self._context.library.search(self.words.text()) if one.kind not in _LEFT_OUT]
            self.list.show_entries(entries)
            self.list.select_rows([0] if entries else [])
            self._add.setEnabled(bool(entries))
