"""The Library page once the library is open: its views, and what leads from one to another."""

from functools import cached_property, partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from app.editing.document import Document
from app.editing.history import View
from app.files.archive import is_archive
from app.library.keep import collect_safety_copies, unseen_safety_copies
from app.library.programs import slots_of
from app.library.starters import seed
from app.library.store import Entry, Kind, Library
from app.library.whole_files import is_whole
from app.ui.page import Shell
from app.ui.pages.library.bank_view import BankView
from app.ui.pages.library.browser import EntryBrowser
from app.ui.pages.library.compared import ComparedItem
from app.ui.pages.library.comparison import Comparison
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.disks import DisksView
from app.ui.pages.library.import_export import ImportExport
from app.ui.pages.library.jobs import JobBar
from app.ui.pages.library.saving import Saver
from app.ui.pages.library.set_list_view import SetListView
from app.ui.pages.library.widgets import KeyBindings, add_action, menu_button
from app.ui.panels.set_list_menu import add_set_list_menu
from app.ui.widgets import GAP, Banner, PageHeader, icon_button
from models.setups.setup import Setup

BROWSE, COMPARE, SET_LISTS, BANK = range(4)
# Captures, backups and other copies of the program change the library without telling this page.
_WATCH_MS = 700
# A menu button's icon, arrow and margins, with its share of the header's gaps.
_BUTTON_FRAME = 100
_NEVER_STEPS = (Kind.DISK, Kind.USER_PROGRAM, Kind.SONG)
_View = TypeVar("_View", bound=QWidget)


class Workspace(QWidget):
    def __init__(self, library: Library, document: Document, shell: Shell, parent: QWidget) -> None:
        # With parents from the start, since a widget that changes its parent is styled again.
        super().__init__(parent)
        editor, self._audition = document.editor, document.audition
        self.banner = banner = Banner()
        if row := banner.layout():
            row.addWidget(icon_button("close", self.tr("Dismiss"), lambda: banner.say("")))
        self.context = context = LibraryContext(library, document, shell, banner)
        self.saver, self.jobs = Saver(context), JobBar(context)
        self.transfers = ImportExport(context, self.jobs)
        self.tabs = QTabBar()
        self.tabs.setAccessibleName(self.tr("Views"))
        self.tabs.setUsesScrollButtons(False)
        for title in (self.tr("Browse"), self.tr("Compare"), self.tr("Set lists")):
            self.tabs.addTab(title)
        if slots_of(editor.model):
            self.tabs.addTab(self.tr("Program bank"))
        # Other models get the tab when a disk is opened.
        self._disks_tab = self.tabs.addTab(self.tr("Disks")) if editor.model.disk_sizes else None
        self.save = menu_button(self.tr("Save from the editor"), "save", self.saver.fill)
        self.files = menu_button(self.tr("Import and export"), "open", self.transfers.fill)
        self.header = PageHeader(self.tr("Library"))
        self.header.add(self.tabs, self.save, self.files)
        self._count = ""
        self._views = QStackedWidget(self)
        self.browser = EntryBrowser(context, self.fill_entry_menu, self._views)
        self._views.addWidget(self.browser)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(GAP)
        column.addWidget(self.header)
        column.addWidget(self._views, 1)
        # Below the views, so that the list does not jump when there is something to say.
        column.addWidget(self.jobs)
        column.addWidget(banner)
        self._watch = QTimer(self, interval=_WATCH_MS)
        self._connect()
        with context.guard():
            seed(library, editor.model)
        context.refresh(anyway=True)

    @cached_property
    def comparison(self) -> Comparison:
        return self._added(Comparison(self.context))

    @cached_property
    def set_lists(self) -> SetListView:
        return self._added(SetListView(self.context))

    @cached_property
    def bank(self) -> BankView:
        return self._added(BankView(self.context))

    @cached_property
    def disks(self) -> DisksView:
        return self._added(DisksView(self.context, self.jobs))

    @property
    def view(self) -> View:
        tab = self.tabs.currentIndex()
        if tab == self._disks_tab:
            return View.DISKS
        return {SET_LISTS: View.SET_LISTS, BANK: View.BANK}.get(tab, View.LIBRARY)

    def show_view(self, view: View) -> None:
        if view is View.DISKS:
            self._show_disks()
        else:
            self.tabs.setCurrentIndex({View.LIBRARY: BROWSE, View.SET_LISTS: SET_LISTS, View.BANK: BANK}[view])

    def take_files(self, paths: list[Path]) -> None:
        if self.tabs.currentIndex() == self._disks_tab and not any(map(is_archive, paths)):
            self.disks.take_files(paths)
        else:
            self.transfers.import_paths(paths)

    def step_set_list(self, by: int) -> None:
        """The page may be out of sight, so whatever stands in the way is said in the window."""
        view, notify = self.set_lists, self.context.shell.notify
        self.banner.say("")
        view.refresh()
        if not view.steps.entries:
            notify(self.tr("The set list has no steps. Choose or make one on the Library page."))
        elif not (view.next if by > 0 else view.previous).isEnabled():
            notify(self.tr("That was the set list's last step.") if by > 0 else self.tr("There is no earlier step."))
        else:
            view.step(by)
        if (fault := self.banner.label.text()) and not self.isVisible():
            notify(fault)

    def showEvent(self, event: QShowEvent) -> None:
        self._collect()
        self.context.refresh()
        self._refresh_view()
        self._watch.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window the buttons shorten their words, so that every tab stays in sight."""
        full = {self.save: self.tr("Save from the editor"), self.files: self.tr("Import and export")}
        short = {self.save: self.tr("Save"), self.files: self.tr("Files")}
        taken = self.header.title.sizeHint().width() + self.tabs.sizeHint().width() + 2 * _BUTTON_FRAME
        fits = taken + self.fontMetrics().horizontalAdvance("".join(full.values())) <= self.width()
        for one, text in (full if fits else short).items():
            one.setText(f"{text}   ")
            one.setAccessibleName(full[one])

    def hideEvent(self, event: QHideEvent) -> None:
        self._watch.stop()

    def fill_entry_menu(self, menu: QMenu) -> None:
        browser, entries = self.browser, self.browser.list.selected()
        entry, setup = browser.details.entry, browser.details.setup
        if entry and setup:
            self._fill_for_one(menu, entry, setup)
        if len(entries) == 2:
            older, newer = sorted(entries)
            add_action(menu, self.tr("Compare the two"), lambda: self.compare(ComparedItem(older), ComparedItem(newer)))
        if not entries:
            return
        if any(entry.kind not in _NEVER_STEPS for entry in entries):
            add = partial(self._add_steps, entries)
            with self.context.guard():
                add_set_list_menu(menu, self.context.library.set_lists, add, lambda: add(self.set_lists.create_list()))
        if self._disks_tab is not None and any(entry.kind is not Kind.DISK for entry in entries):
            add_action(menu, self.tr("Put on a disk"), lambda: self._show_disks().maker.add_entries(entries))
        menu.addSeparator()
        gone = entries[0].in_bin
        add_action(menu, self.tr("Delete for good…") if gone else self.tr("Move to the bin"), browser.delete_selected)

    def compare(self, first: ComparedItem | None, second: ComparedItem) -> None:
        self.tabs.setCurrentIndex(COMPARE)
        self.comparison.compare(first, second)

    def _fill_for_one(self, menu: QMenu, entry: Entry, setup: Setup) -> None:
        if not setup.is_empty:
            self._fill_for_settings(menu, entry, setup)
        if not is_whole(entry.kind):
            piece = Kind.SETUP if entry.kind is Kind.BACKUP else entry.kind
            text = self.tr("Save over it from the editor")
            add_action(menu, text, lambda: self.saver.save(piece, entry), not setup.stored)
        add_action(menu, self.tr("Export…"), lambda: self.transfers.export(entry))

    def _fill_for_settings(self, menu: QMenu, entry: Entry, setup: Setup) -> None:
        model = self.context.editor.model
        add_action(menu, self.tr("Compare with the keyboard"), lambda: self.compare(None, ComparedItem(entry)))
        add_action(menu, self.tr("Open in the editor"), lambda: self._open(entry, setup))
        add_action(menu, self.tr("Restore to the keyboard…"), self.browser.restore_selected)
        if any(slot.key in setup.stored for slot in slots_of(setup.instrument)):
            fits = setup.instrument is model
            text = (
                self.tr("Show in the program bank")
                if fits
                else self.tr("Connect or emulate the {0} to see its program bank")
            )
            add_action(menu, text.format(setup.instrument.name), lambda: self._show_programs(entry), fits)
        menu.addSeparator()

    def _show_disks(self) -> DisksView:
        if self._disks_tab is None:
            self._disks_tab = self.tabs.addTab(self.tr("Disks"))
        self.tabs.setCurrentIndex(self._disks_tab)
        return self.disks

    def _added(self, view: _View) -> _View:
        self._views.addWidget(view)
        return view

    def _connect(self) -> None:
        context, audition = self.context, self._audition
        context.openers[Kind.DISK] = lambda entry: self._show_disks().contents.open_entry(entry)
        self.tabs.currentChanged.connect(self._turn)
        self.browser.counted.connect(self._show_count)
        self.browser.details.compare_version.connect(self._compare_version)
        context.show_entry.connect(self._show_entry)
        context.changed.connect(self._refresh_view)
        self._watch.timeout.connect(context.refresh)
        KeyBindings(self, {"Esc": audition.cancel}, lambda: audition.is_on or audition.is_waiting)
        # The list would take it for a plain Enter.
        KeyBindings(self.browser.list, {"Ctrl+Return Ctrl+Enter": self.browser.keep_tried})
        KeyBindings(self, {"Ctrl+Return Ctrl+Enter": self.browser.keep_tried}, lambda: audition.is_on)

    def _turn(self, tab: int) -> None:
        self.browser.details.save()
        name = "disks" if tab == self._disks_tab else ("browser", "comparison", "set_lists", "bank")[tab]
        view = getattr(self, name)
        self.header.subtitle.setText(self._count if tab == BROWSE else "")
        self._views.setCurrentWidget(view)
        # Or the largest view would decide how much room the one in sight needs.
        policy = QSizePolicy.Policy.Preferred if tab == BROWSE else QSizePolicy.Policy.Ignored
        self.browser.setSizePolicy(policy, policy)
        self._refresh_view()
        if not self.tabs.hasFocus() or tab == SET_LISTS:
            view.setFocus()

    def _show_count(self, count: str) -> None:
        self._count = count
        if self.tabs.currentIndex() == BROWSE:
            self.header.subtitle.setText(count)

    def _refresh_view(self) -> None:
        if isinstance(view := self._views.currentWidget(), Comparison | SetListView | BankView):
            view.refresh()

    def _collect(self) -> None:
        with self.context.guard():
            if not self.jobs.is_busy and unseen_safety_copies(self.context.library):
                self.jobs.run(self.tr("Adding safety copies"), collect_safety_copies, self._collected)

    def _collected(self, faults: list[str]) -> None:
        if faults:
            self.banner.say(self.tr("A safety copy could not be read. {0}").format(faults[0]), "warning")

    def _show_entry(self, entry_id: int, rename: bool) -> None:
        # A save that waited for the keyboard must not pull the user away from what they have gone on to.
        rename = rename and self.isVisible()
        if rename:
            self.tabs.setCurrentIndex(BROWSE)
        self.browser.reveal(entry_id, rename)

    def _show_programs(self, entry: Entry) -> None:
        self.tabs.setCurrentIndex(BANK)
        self.bank.source.choose(entry)

    def _open(self, entry: Entry, setup: Setup) -> None:
        self.context.shell.open_setup(setup, entry.name)

    def _compare_version(self, entry_id: int, version: int) -> None:
        with self.context.guard():
            entry = self.context.library.entry(entry_id)
            self.compare(ComparedItem(entry), ComparedItem(entry, version))

    def _add_steps(self, entries: list[Entry], list_id: int | None) -> None:
        if list_id is None:
            return
        library = self.context.library
        with self.context.changing():
            steps = [entry.id for entry in entries if entry.kind is Kind.MIDI_SONG or library.setup(entry.id).values]
            library.set_lists.append(list_id, steps)
            self.context.shell.notify(self.tr("Added {0} to the set list.").format(len(steps)))
            if left := len(entries) - len(steps):
                text = self.tr("Left out: {0}. A set list never writes stored memory, and takes no disks.").format(left)
                self.banner.say(text, "warning")
