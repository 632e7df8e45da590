"""The main window: it joins the parts, and is the Shell that pages speak to."""

from collections.abc import Callable, Collection
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QDockWidget, QWidget

from app.midi.clock import Clock
from app.ui import remembered
from app.ui.dialogs import messages
from app.ui.dialogs.progress import duration
from app.ui.window import recovery
from app.ui.window.connecting import Connecting
from app.ui.window.document import Document
from app.ui.window.frame import Frame
from app.ui.window.menus import Menus
from app.ui.window.pages import PageStack, page_for
from app.ui.window.session import Session
from app.ui.window.sidebar import Sidebar
from app.ui.window.status_bar import StatusBar
from app.ui.window.variations import Variations
from models.instruments.instrument import Instrument
from models.protocol.modes import Mode
from models.setups.setup import Setup

if TYPE_CHECKING:
    from app.library.store import Library
    from app.ui.dialogs.manual import Manual
    from app.ui.window.keys import ScreenKeyboard
    from app.ui.window.transfers import Transfers


class MainWindow(Frame):
    """What it takes to show the first page is imported at once, and the rest when it is first used."""

    def __init__(self, model: Instrument, *, clock: Clock | None = None, audible: bool = True) -> None:
        super().__init__()
        self._library: Library | None = None
        self.session = session = Session(model, self, clock=clock, audible=audible)
        self.pages = PageStack(session.editor, self)
        self.document, self.connecting, self.variations = Document(self), Connecting(self), Variations(self)
        self.recovery = recovery.Recovery(session, self)
        self.sidebar = Sidebar(session, self.connecting.choose)
        self.menus = Menus(self)
        self.lay_out(self.sidebar, self.pages, StatusBar(session))
        self.files_dropped.connect(self.take_files)
        self.sidebar.chosen.connect(self.pages.show_page)
        self.sidebar.pages.itemClicked.connect(lambda: self.show_page(self.pages.key))
        self.pages.shown.connect(self.sidebar.mark)
        self.document.changed.connect(self._work_changed)
        self.recovery.failed.connect(self.notify)
        session.notice.connect(self.notify)
        session.editor_replaced.connect(lambda: self.pages.replace_editor(session.editor))
        session.editor_replaced.connect(self._follow_editor)
        self._follow_editor()
        self.show_page(self.pages.key)

    def _follow_editor(self) -> None:
        editor = self.session.editor
        editor.read_first.skips_long_read = self._skips_long_read
        for signal in (editor.undo_stack.indexChanged, editor.undo_stack.cleanChanged, editor.trying_changed):
            signal.connect(self._work_changed)
        self._work_changed()

    def _work_changed(self) -> None:
        name = self.document.title or self.session.editor.model.name
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – E-Keys")
        self.setWindowModified(self.document.is_modified)
        self.menus.refresh()
        self.recovery.work_changed()

    def _skips_long_read(self, seconds: float) -> bool | None:
        details = self.tr(
            "A new kit resets its whole drum map, which has not been read yet. Reading it first takes about {0}, and"
            " lets Undo bring back any drum edits that the keyboard has."
        )
        choices = [self.tr("Change it now"), self.tr("Read it first")]
        answer = messages.ask(self, self.tr("Change the kit now?"), [details.format(duration(seconds))], choices)
        return None if answer is None else answer == 0

    def offer_recovered_work(self) -> None:
        found = recovery.left_by_crashes()
        for path in found:
            remembered.keep_file(path)
        if found:
            text = self.tr("E-Keys ended with unsaved work, which has been recovered. It is also under File > Recent.")
            self.offers.offer(text, "warning", {self.tr("Open it"): lambda: self.document.open(found[-1])})

    @cached_property
    def transfers(self) -> "Transfers":
        from app.ui.window.transfers import Transfers

        return Transfers(self)

    @cached_property
    def keys(self) -> "ScreenKeyboard":
        from app.ui.window.keys import ScreenKeyboard

        keys = ScreenKeyboard(self.session, self.pages)
        self.add_below_pages(keys)
        return keys

    @cached_property
    def monitor(self) -> QDockWidget:
        from app.ui.window.monitor import Monitor

        dock = self.add_dock(self.tr("MIDI monitor"), Monitor(self.session, self))
        dock.toggleViewAction().toggled.connect(self.menus.actions["monitor"].setChecked)
        return dock

    @cached_property
    def manual(self) -> "Manual":
        from app.ui.dialogs.manual import Manual

        return Manual(self)

    def toggle_keys(self) -> None:
        is_wanted = self.menus.actions["keys"].isChecked()
        if not is_wanted and self.keys.hasFocus():
            self.show_page(self.pages.key)
        self.keys.setVisible(is_wanted)
        if is_wanted:
            self.keys.setFocus()

    def toggle_monitor(self) -> None:
        is_wanted = self.menus.actions["monitor"].isChecked()
        self.monitor.setVisible(is_wanted)

    def show_manual(self, topic: str) -> None:
        self.manual.open_at(topic)

    def panic(self) -> None:
        self.session.editor.performer.panic()

    def settle(self) -> None:
        """Before anything takes the setup as it stands: playing stops, and a try-out is kept as an undo step."""
        self.pages.leave()
        self.session.editor.keep_tryout(self.tr("Try-out"))

    def settle_tryout(self) -> None:
        if self.session.editor.is_trying:
            self.settle()

    def undo(self) -> None:
        self.settle_tryout()
        self.session.editor.undo_stack.undo()

    def redo(self) -> None:
        self.settle_tryout()
        self.session.editor.undo_stack.redo()

    def find_setting(self) -> None:
        from app.ui.dialogs.finder import Finder

        editor = self.session.editor
        finder = Finder(self, editor)
        if finder.run() and finder.name and editor is self.session.editor:
            self.reveal(finder.name)

    def reveal(self, name: str) -> QWidget | None:
        model = self.session.editor.model
        return self.pages.show_page(page_for(model, model.parameters[name])).reveal(name)

    def keep_in_library(self, path: Path, origin: str, done: Callable[[bool], None] = lambda is_kept: None) -> None:
        from app.library.keep import keep_file

        model, source = (
            self.session.editor.model,
            f"{origin} (emulated)" if self.session.connection.is_emulated else origin,
        )
        self.session.courier.in_background(lambda: keep_file(path, source, model), lambda entry: done(bool(entry)))

    def library(self) -> "Library":
        from app.library import starters
        from app.library.store import Library

        self._library = self._library or Library()
        starters.seed(self._library, self.session.editor.model)
        return self._library

    def notify(self, text: str) -> None:
        self.toast.say(text)

    def confirm(self, question: str, details: str, action: str) -> bool:
        return messages.confirm(self, question, details, action)

    def show_page(self, key: str) -> None:
        self.pages.show_page(key).setFocus()

    def open_setup(self, setup: Setup, title: str) -> None:
        self.document.open_setup(setup, title)

    def restore(self, setup: Setup, title: str) -> None:
        self.transfers.restore(setup, title)

    def read_stored(self, keys: Collection[str], done: Callable[[Setup], None]) -> None:
        self.transfers.read_stored(keys, done)

    def send_mode(self, mode: Mode) -> None:
        self.transfers.send_mode(mode)

    def take_files(self, paths: list[Path]) -> None:
        """One file is opened. Several, or a folder, go into the library."""
        from app.ui.pages.library import LibraryPage

        if len(paths) == 1 and not paths[0].is_dir():
            self.document.open(paths[0])
        elif isinstance(page := self.pages.show_page("library"), LibraryPage):
            page.import_paths(paths)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.document.may_discard():
            self.shut_down(keep_work=False)
        else:
            event.ignore()

    def shut_down(self, *, keep_work: bool) -> None:
        self.settle()
        self.remember_geometry()
        self.recovery.finish(keep=keep_work)
        self.session.editor.undo_stack.setClean()
        self.hide()
        self.session.shut_down()
        if self._library:
            self._library.close()
            self._library = None
