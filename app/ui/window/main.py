"""The main window: it joins the parts, and is the Shell that pages speak to."""

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QApplication

from app.editing.gate import Gate
from app.editing.history import View
from app.editing.learning.learn import MidiLearn
from app.editing.session import Session
from app.midi.clock import Clock
from app.ui.dialogs import messages
from app.ui.dispatcher import MainThreadDispatcher
from app.ui.panels.learn_line import LearnLine
from app.ui.remembered import StoredBindings
from app.ui.window.connecting import Connecting
from app.ui.window.emulation import PreviewSound
from app.ui.window.files import Files
from app.ui.window.first_start import FirstStart
from app.ui.window.frame import Frame
from app.ui.window.menus import Handlers, Menus
from app.ui.window.mode import ModeLine
from app.ui.window.pages import PageStack
from app.ui.window.prompts import DialogPrompts
from app.ui.window.recovery import Recovery
from app.ui.window.sidebar import BANK, Sidebar
from app.ui.window.status_bar import StatusBar
from app.ui.window.transfers import Transfers
from app.ui.window.variations import Variations
from app.ui.window.views import Views
from models import words
from models.instruments.instrument import Instrument
from models.parameters.parameter import Values
from models.protocol.modes import ModeMessage
from models.setups.setup import Setup

if TYPE_CHECKING:
    from app.library.store import Library

_NOTES_MS = 30


class MainWindow(Frame):
    def __init__(self, model: Instrument, *, clock: Clock | None = None, audible: bool = True) -> None:
        super().__init__()
        self._library: Library | None = None
        self._is_closing = self._is_shut_down = False
        self.session = session = Session(model, MainThreadDispatcher(self), clock)
        self.tasks, notices = session.tasks, self.notices
        session.notice.connect(self.notify)
        self.learn = MidiLearn(session, StoredBindings())
        self.learn.is_paused = lambda: self._is_shut_down or QApplication.activeModalWidget() is not None
        self.gate = gate = Gate(session, DialogPrompts(self, session, notices))
        self.pages = pages = PageStack(session.document, self)
        self.sound, self.views = PreviewSound(self, session, audible=audible), Views(self, session, pages)
        self.transfers = Transfers(self, session, gate, notices)
        self.files = Files(self, session, gate, notices, pages, self.transfers)
        self.connecting = Connecting(self, session, gate, notices)
        self.variations, self.recovery = Variations(self, session, self.library), Recovery(session, self)
        self.sidebar = Sidebar(session, self.connecting.choose)
        handlers = Handlers(self.files, gate, self.connecting, self.transfers, self.variations, self.views, self.sound)
        self.menus = Menus(self, session, pages, handlers, self.learn)
        self.first_start = FirstStart(self, session, self.connecting, notices.offers, self.menus.actions["backup"])
        self.lay_out(self.sidebar, pages, StatusBar(session, self.sound))
        self.files.songs.bar_made.connect(self.add_below_pages)
        self.files_dropped.connect(self.files.take)
        self.sidebar.chosen.connect(lambda key: self.show_view(View.BANK) if key == BANK else pages.show_page(key))
        self.sidebar.pages.itemClicked.connect(lambda: self.show_page(pages.key))
        pages.shown.connect(self.sidebar.mark)
        self._mode_line = ModeLine(notices.mode, session, pages)
        self._learn_line = LearnLine(notices.learning, self.learn)
        self.learn.stepped.connect(pages.step_set_list)
        self.recovery.failed.connect(self.notify)
        session.document_changed.connect(self._show_title)
        session.document_replaced.connect(self._follow_document)
        self._notes = QTimer(self, interval=_NOTES_MS)
        self._notes.timeout.connect(session.pass_on_notes)
        self._notes.start()
        self._follow_document()

    def _follow_document(self) -> None:
        self.session.editor.read_first.confirm = self.confirm
        self.pages.show_document(self.session.document)
        self._show_title()

    def _show_title(self) -> None:
        document = self.session.document
        name = words.printable(document.title or document.editor.model.name)
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – E-Keys")
        self.setWindowModified(bool(document.unsaved()))

    def library(self) -> "Library":
        from app.library import starters
        from app.library.store import Library

        self._library = self._library or Library()
        starters.seed(self._library, self.session.editor.model)
        return self._library

    def notify(self, text: str) -> None:
        self.notices.say(text)

    def confirm(self, question: str, details: str, action: str) -> bool:
        return messages.confirm(self, question, details, action)

    def show_page(self, key: str) -> None:
        self.views.show_page(key)

    def show_view(self, view: View) -> None:
        self.pages.show_page("library").show_view(view)

    def open_setup(self, setup: Setup, title: str) -> None:
        self.files.open_setup(setup, title)

    def open_song(self, content: bytes, name: str, begun: Callable[[], object] | None) -> None:
        self.files.songs.open_content(content, name, begun)

    def step_on(self, step: Callable[[], Values], heard: Callable[[], object], otherwise: Callable[[], object]) -> None:
        self.files.songs.step_on(step, heard, otherwise)

    def allow_songs(self) -> None:
        self.files.songs.ask_for_set_list()

    def show_song_tones(self) -> None:
        self.files.songs.show_tones()

    def restore(self, setup: Setup, title: str) -> None:
        self.transfers.restore(setup, title)

    def write_bank(self, rows: Collection[int] | None) -> None:
        self.transfers.write_bank(rows)

    def read_stored(self, keys: Collection[str], done: Callable[[], object]) -> None:
        self.transfers.read_stored(keys, done)

    def send_mode(self, mode: ModeMessage) -> None:
        self.transfers.send_mode(mode)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self._is_shut_down)
        if self._is_closing or self._is_shut_down:
            return
        self.pages.leave()
        self._is_closing = True
        try:
            event.setAccepted(self.gate.close_document())
        finally:
            self._is_closing = False
        if event.isAccepted():
            self.shut_down(keep_work=False)

    def shut_down(self, *, keep_work: bool) -> None:
        self.learn.cancel()
        self.pages.leave()
        self.session.document.audition.keep()
        self.remember_geometry()
        self.recovery.finish(keep=keep_work)
        self.hide()
        self.sound.stop()
        self.session.shut_down()
        self._is_shut_down = True
        if self._library:
            self._library.close()
            self._library = None
