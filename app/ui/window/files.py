"""The File menu's work: new and open. Saving and its questions are the gate's."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from app.editing.document import Unsaved
from app.editing.gate import Gate
from app.editing.history import View
from app.editing.session import Session, SetAside
from app.editing.transfers import keep_file
from app.keyboard.connect.connection import Connection
from app.storage import dated_name, save_in_data_folder
from app.ui import remembered
from app.ui.dialogs import messages
from app.ui.dialogs.waiting import read_waiting
from app.ui.dialogs.wording import contents
from app.ui.page import Page
from app.ui.window import recovery
from app.ui.window.notices import Notices
from app.ui.window.pages import PageStack
from app.ui.window.songs import SongCommands
from app.ui.window.transfers import Transfers
from models import words
from models.errors import Cancelled, EKeysError, FileError, WrongModel
from models.instruments.catalog import DEFAULT
from models.instruments.instrument import Instrument
from models.setups.carry_over import carry_over
from models.setups.setup import Setup, default_setup

if TYPE_CHECKING:
    from app.editing.songs.loading import LoadedSong
    from app.files.reader import Opened


def _song_or_setup(path: Path, model: Instrument) -> "LoadedSong | Opened":
    from app.editing.songs.loading import load_song
    from app.files import smf
    from app.files.disk import read_content

    content = read_content(path)
    song = None if smf.header_at(content) is None else load_song(content, path.name, model, path)
    return song or _setup_in(path, model)


def _setup_in(path: Path, model: Instrument) -> "Opened":
    from app.files.reader import read_bytes, read_file

    opened = read_file(path, channel_messages=True)
    # A plain GS file is any model's.
    if opened.setup.instrument is DEFAULT and model is not DEFAULT:
        return read_bytes(opened.content, path.name, model, channel_messages=True)
    return opened


class Files(QObject):
    def __init__(
        self, parent: QWidget, session: Session, gate: Gate, notices: Notices, pages: PageStack, transfers: Transfers
    ) -> None:
        super().__init__(parent)
        self._parent, self._session, self._gate = parent, session, gate
        self._notices, self._pages, self._transfers = notices, pages, transfers
        self.songs = SongCommands(parent, session, gate, notices, pages, transfers, self.open_settings)
        session.set_aside.connect(self._offer_set_aside)
        session.dumped.connect(self._capture)

    def new(self, model: Instrument) -> None:
        self._edit_offline(default_setup(model), "")

    def choose_and_open(self) -> None:
        if path := messages.file_to_open(self._parent, self.tr("Open a setup or a song"), remembered.folder()):
            self.open(path)

    def take(self, paths: list[Path]) -> None:
        """One file is opened. Several, a folder or a ZIP archive go into the library."""
        if len(paths) == 1 and not paths[0].is_dir():
            self.open(paths[0])
        else:
            self._pages.show_page("library").take_files(paths)

    def open(self, path: Path) -> None:
        """By what it holds: an archive, a disk, a song or a setup."""
        from app.files import archive
        from app.files.floppy.folders import holds_images

        if archive.is_archive(path):
            self._pages.show_page("library").take_files([path])
        elif holds_images(path):
            self.show_disks().take_files([path])
        else:
            self._read(path, partial(_song_or_setup, path, self._session.editor.model))

    def open_settings(self, path: Path) -> None:
        """As a setup, even if it is a song."""
        self._read(path, partial(_setup_in, path, self._session.editor.model))

    def _read(self, path: Path, read: Callable[[], "LoadedSong | Opened"]) -> None:
        try:
            found = read_waiting(self._parent, path, read)
        except Cancelled:
            return
        except EKeysError as fault:
            messages.tell(self._parent, self.tr("{0} cannot be opened").format(path.name), [str(fault)])
            return
        if isinstance(found, tuple):
            remembered.keep_file(path)
            self.songs.open(found)
        else:
            self._offer(path, found)

    def _offer(self, path: Path, opened: "Opened") -> None:
        from app.files import scala

        problems = [*map(str, opened.problems)]
        if opened.setup.is_empty:
            messages.tell(self._parent, self.tr("{0} has no settings").format(path.name), problems)
            return
        remembered.keep_file(path)
        if opened.kind == scala.KIND:
            self._pages.show_page("tuning").take_files([path])
            return
        left_out = [self.tr("Its {0} is not sent.").format(mode.label) for mode in dict.fromkeys(opened.resets)]
        self.open_setup(opened.setup, words.printable(path.name), [*problems, *left_out])

    def show_disks(self) -> Page:
        page = self._pages.show_page("library")
        page.show_view(View.DISKS)
        return page

    def open_setup(self, setup: Setup, title: str, problems: Sequence[str] = ()) -> None:
        session, lines = self._session, [self.tr("It holds {0}.").format(contents(setup)), *problems]
        choices: dict[str, Callable[[], object]] = {}
        if session.live:
            try:
                fitted, left_behind = carry_over(setup, session.live.model)
                lines += map(str, left_behind)
                if not fitted.is_empty:
                    send = self.tr("Send to the {0}").format(session.live.model.name)
                    choices[send] = lambda: self._send(fitted, title)
            except WrongModel as refusal:
                lines.append(str(refusal))
        if session.connection.is_emulated and not (session.live and session.live.model is setup.instrument):
            choices[self.tr("Play on an emulated {0}").format(setup.instrument.name)] = lambda: self._play(setup, title)
        choices[self.tr("Edit offline")] = lambda: self._edit_offline(setup, title)
        answer = messages.ask(self._parent, self.tr("Open {0}").format(title), lines, list(choices))
        if answer is not None:
            list(choices.values())[answer]()

    def offer_recovered_work(self) -> None:
        found = recovery.left_by_crashes()
        for path in found:
            remembered.keep_file(path)
        if found:
            text = self.tr("E-Keys ended with unsaved work, which has been recovered. It is also under File > Recent.")
            self._notices.offers.offer(text, "warning", {self.tr("Open it"): lambda: self.open(found[-1])})

    def _edit_offline(self, setup: Setup, title: str) -> bool:
        self._pages.leave()
        if not self._gate.close_document():
            return False
        self._session.edit_offline(setup, title)
        return True

    def _play(self, setup: Setup, title: str) -> None:
        if self._edit_offline(Setup(model=setup.model), title):
            self._session.connect_to(Connection(model=setup.model), setup)

    def _send(self, setup: Setup, title: str) -> None:
        """As one undo step where all that it overwrites is known; otherwise as a restore, with a safety copy."""
        if setup.values and not self._gate.overwrite_setup():
            return
        document, editor = self._session.document, self._session.editor
        if setup.values:
            document.song.close()
        if editor.model is not setup.instrument or not editor.remote:
            self._notices.say(self.tr("The keyboard is no longer connected, so nothing was sent."))
        elif setup.stored or editor.unread(setup.values):
            self._transfers.restore(setup, title, ticks_stored=False)
        else:
            had = self.tr("Undo brings back what the keyboard had.")
            is_read = editor.can_read and not editor.reach.is_limited
            undo = had if is_read else self.tr("Undo brings back what E-Keys had sent, and otherwise the defaults.")
            document.open_on_keyboard(
                setup, title, lambda: self._notices.say(self.tr("Sending {0}. {1}").format(title, undo))
            )

    def _offer_set_aside(self, aside: SetAside) -> None:
        document, setup = aside.document, aside.document.contents()
        title, model = document.title or self.tr("your earlier edits"), document.editor.model
        for kind, path in reversed(aside.copies.items()):
            remembered.keep_file(path)
            if kind is Unsaved.PROGRAMS:
                keep_file(self._session, path, "unwritten programs", of_model=model)
        if not (document.title or document.history.done or aside.copies or aside.fault) or (
            setup.is_empty and not aside.copies
        ):
            return
        kept = {
            Unsaved.THIS_SIDE: self.tr("your edits"),
            Unsaved.OTHER_SIDE: self.tr("side {0}").format(document.sides.other_name),
            Unsaved.PROGRAMS: self.tr("the programs that were not written"),
        }
        said = [self.tr("The {0} setup that you were editing has been closed.").format(model.name)]
        if aside.copies:
            copies = ", ".join(kept[kind] for kind in aside.copies)
            said.append(self.tr("File > Recent has a copy of {0}.").format(copies))
        said += [str(aside.fault)] if aside.fault else []
        actions: dict[str, Callable[[], object]] = {}
        if loaded := document.song.loaded:
            said[0] = self.tr("{0} has been closed, since another keyboard was connected.").format(title)
            if again := aside.copies.get(Unsaved.THIS_SIDE) or document.path or loaded.path:
                actions[self.tr("Open it…")] = partial(self.open, again)
        elif not setup.is_empty:
            actions[self.tr("Open it…")] = lambda: self.open_setup(setup, title)
        self._notices.offers.offer(" ".join(said), "danger" if aside.fault else "info", actions)

    def _capture(self, content: bytes) -> None:
        offers = self._notices.offers
        try:
            path = save_in_data_folder("captured", dated_name(self._session.editor.model, "dump"), content)
        except FileError as fault:
            offers.offer(self.tr("The keyboard sent a dump. {0}").format(fault), "danger", {})
            return

        def tell(is_kept: bool) -> None:
            kept = self.tr("The keyboard sent a dump, which is now in the library.")
            text = kept if is_kept else self.tr("The keyboard sent a dump, which is in {0}.").format(path)
            offers.offer(text, "info", {self.tr("Open it"): lambda: self.open(path)})

        keep_file(self._session, path, "sent by the keyboard", tell)
