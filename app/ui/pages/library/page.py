"""The Library page: the library's views, or the reason why it cannot be opened."""

from pathlib import Path

from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from app.editing.document import Document
from app.editing.history import View
from app.ui.page import Page, Shell
from app.ui.pages.library.workspace import Workspace
from app.ui.widgets import Banner, PageHeader, label, page_layout
from app.ui.widgets.drops import accept_files
from models.errors import EKeysError


class LibraryPage(Page):
    def __init__(self, document: Document, shell: Shell) -> None:
        super().__init__(document, shell)
        self.workspace: Workspace | None = None
        self.trouble = Banner()
        self._excuse = QWidget()
        column = QVBoxLayout(self._excuse)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(PageHeader(self.tr("Library")))
        column.addWidget(self.trouble)
        column.addWidget(label(self.tr("Editing, files, backups and safety copies all work without it."), tone="muted"))
        column.addStretch()
        self._column = page_layout(self)
        self._column.addWidget(self._excuse)
        self.setAcceptDrops(True)
        self._open()

    @property
    def view(self) -> View | None:
        return self.workspace.view if self.workspace else None

    def show_entry(self, entry_id: int) -> None:
        if self.workspace:
            self.workspace.show_view(View.LIBRARY)
            self.workspace.browser.reveal(entry_id, rename=False)
            self.workspace.browser.setFocus()

    def take_files(self, paths: list[Path]) -> None:
        """Files and folders, in the background."""
        if self.workspace:
            self.workspace.take_files(paths)
        else:
            self.shell.notify(self.tr("Nothing was imported, because the library cannot be opened."))

    def show_view(self, view: View) -> None:
        if self.workspace:
            self.workspace.show_view(view)

    def step_set_list(self, by: int) -> None:
        if self.workspace:
            self.workspace.step_set_list(by)
        else:
            self.shell.notify(self.tr("There is no set list, because the library cannot be opened."))

    def leave(self) -> None:
        if self.workspace:
            self.workspace.browser.details.save()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        accept_files(event)

    def dropEvent(self, event: QDropEvent) -> None:
        self.take_files(accept_files(event))

    def _open(self) -> None:
        try:
            self.workspace = Workspace(self.shell.library(), self.document, self.shell, self)
        except EKeysError as fault:
            self.trouble.say(str(fault), "danger", self.tr("Try again"), self._open)
            return
        self._excuse.hide()
        self._column.addWidget(self.workspace)
        self.setFocusProxy(self.workspace.browser.filters.words)
