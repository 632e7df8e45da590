"""The selected entry: its name, rating, tags and notes, what it holds, and its history."""

from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPlainTextEdit, QSizePolicy, QTabWidget, QVBoxLayout, QWidget

from app.library.entry import Version, one_line, plain_text, tidy_tags
from app.library.store import Entry
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.entry_list import when
from app.ui.pages.library.stars import Stars
from app.ui.pages.library.widgets import fill_table, plain_table, row_of
from app.ui.theme import font
from app.ui.widgets import Card, button, label
from models.setups.setup import Setup

_TYPING_PAUSE_MS = 1000


class Details(Card):
    # An entry's ID, and that of one of its earlier versions.
    compare_version = Signal(int, int)

    def __init__(self, context: LibraryContext, actions: QHBoxLayout) -> None:
        super().__init__()
        self.setAccessibleName(self.tr("The selected entry"))
        self._context = context
        self.entry: Entry | None = None
        self.setup: Setup | None = None
        self._versions: list[Version] = []
        self.name = QLineEdit()
        self.name.setAccessibleName(self.tr("Name"))
        self.name.setFont(font("heading"))
        self.stars = Stars()
        self.origin = label("", "caption", "muted")
        self.origin.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.tags = QLineEdit(placeholderText=self.tr("Tags, with commas between"))
        self.tags.setAccessibleName(self.tr("Tags"))
        self.notes = QPlainTextEdit(tabChangesFocus=True, placeholderText=self.tr("Notes"))
        self.notes.setAccessibleName(self.tr("Notes"))
        self.notes.setFixedHeight(3 * self.fontMetrics().lineSpacing() + 12)
        for field in (self.name, self.tags, self.notes):
            # A file dropped here is for the page to import, and its path is not to be typed in.
            field.setAcceptDrops(False)
        self.summary = plain_table(self.tr("Summary"))
        self.summary.setSelectionMode(self.summary.SelectionMode.NoSelection)
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName(self.tr("Summary or history"))
        self.tabs.addTab(self.summary, self.tr("Summary"))
        self.tabs.addTab(self._history_tab(), self.tr("History"))
        self.body.addLayout(row_of(self.name, self.stars))
        self.body.addWidget(self.origin)
        self.body.addLayout(actions)
        self.body.addWidget(self.tags)
        self.body.addWidget(self.notes)
        self.body.addWidget(self.tabs, 1)
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._save_notes)
        self.notes.textChanged.connect(self._pause.start)
        self.name.editingFinished.connect(self.save)
        self.tags.editingFinished.connect(self.save)
        self.stars.rated.connect(self.rate)

    def show_entry(self, entry: Entry | None, instead: str = "") -> None:
        """With no entry, `instead` says why."""
        before = self.entry
        if before and (entry is None or entry.id != before.id):
            # The list is in the middle of a change, so it hears of this one afterwards.
            self._write(self._typed(), refresh=False)
            QTimer.singleShot(0, self, self._refresh_unless_closed)
            before = None
        self.entry, self.setup, self._versions = entry, None, []
        self._fill_fields(before, entry)
        for widget in (self.name, self.stars, self.tags, self.notes, self.tabs):
            widget.setEnabled(entry is not None)
        self.origin.setText(self._origin(entry) if entry else instead)
        self.summary.clear()
        self.history.clear()
        self.tabs.setTabText(1, self.tr("History"))
        if entry:
            with self._context.guard():
                self._fill_tables(entry)
        self._offer_version()

    def save(self) -> None:
        """Whatever has been typed and not yet saved."""
        if self.entry and not one_line(self.name.text()):
            self.name.setText(self.entry.name)
        self._write(self._typed())

    def rate(self, rating: int) -> None:
        self._write({"rating": rating})

    def rename(self) -> None:
        self.name.setFocus(Qt.FocusReason.ShortcutFocusReason)
        self.name.selectAll()

    def _save_notes(self) -> None:
        self._write({field: typed for field, typed in self._typed().items() if field == "notes"})

    def _typed(self) -> dict[str, Any]:
        if self.entry is None:
            return {}
        typed = {
            "name": one_line(self.name.text()) or self.entry.name,
            "tags": tidy_tags([self.tags.text()]),
            "notes": plain_text(self.notes.toPlainText()),
        }
        return {field: value for field, value in typed.items() if value != getattr(self.entry, field)}

    def _refresh_unless_closed(self) -> None:
        """A window that has closed has closed its library too."""
        if self.window().isVisible():
            self._context.refresh()

    def _write(self, changes: dict[str, Any], *, refresh: bool = True) -> None:
        if self.entry and changes:
            with self._context.changing() if refresh else self._context.guard():
                self._context.library.describe(self.entry.id, **changes)
                self.entry = self.entry._replace(**changes)

    def _fill_fields(self, before: Entry | None, entry: Entry | None) -> None:
        """Only what has changed in the library, so that typing is never disturbed."""

        def is_new(field: str) -> bool:
            return before is None or getattr(before, field) != getattr(entry, field)

        if is_new("name"):
            self.name.setText(entry.name if entry else "")
            self.name.setCursorPosition(0)
        if is_new("tags"):
            self.tags.setText(", ".join(entry.tags) if entry else "")
        if is_new("notes"):
            with QSignalBlocker(self._pause):
                self.notes.setPlainText(entry.notes if entry else "")
                self._pause.stop()
        self.stars.setValue(entry.rating if entry else 0)

    def _origin(self, entry: Entry) -> str:
        return f"{self._context.kind_and_model(entry)} · {when(entry.saved)}"

    def _fill_tables(self, entry: Entry) -> None:
        library = self._context.library
        self.setup, self._versions = library.setup(entry.id), library.history(entry.id)
        origin = [(self.tr("Origin"), entry.origin)] if entry.origin else []
        again = [(self.tr("Also seen as"), f"{name}, {when(seen)}") for name, _, seen in library.sightings(entry.id)]
        fill_table(self.summary, [*library.summary(entry, self.setup), *origin, *again])
        fill_table(self.history, [(when(version.saved), version.headline) for version in self._versions])
        if len(self._versions) > 1:
            self.tabs.setTabText(1, self.tr("History ({0})").format(len(self._versions)))

    def _history_tab(self) -> QWidget:
        self.history = plain_table(self.tr("Versions, the present one first"))
        self.history.currentItemChanged.connect(self._offer_version)
        self.revert = button(self.tr("Go back to this"), self._revert, "undo")
        self.compare = button(self.tr("Compare with now"), self._compare, "compare")
        tab = QWidget()
        column = QVBoxLayout(tab)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.history)
        column.addLayout(row_of(self.revert, self.compare, None))
        return tab

    def _earlier(self) -> Version | None:
        row = self.history.currentIndex().row()
        return self._versions[row] if 0 < row < len(self._versions) else None

    def _offer_version(self) -> None:
        self.revert.setEnabled(self._earlier() is not None)
        self.compare.setEnabled(self._earlier() is not None and self.setup is not None and not self.setup.is_empty)

    def _revert(self) -> None:
        if self.entry and (version := self._earlier()):
            with self._context.changing():
                self._context.library.revert(self.entry.id, version.id)

    def _compare(self) -> None:
        if self.entry and (version := self._earlier()):
            self.compare_version.emit(self.entry.id, version.id)
