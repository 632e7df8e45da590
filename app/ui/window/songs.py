"""Opening and closing a song in the window, and the rest of its menu. Saving and its questions are the gate's."""

import contextlib
from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QWidget

from app.editing.after_song import StepFromSong, put_back_order
from app.editing.document import Unsaved
from app.editing.gate import Gate
from app.editing.session import Session
from app.editing.transfers import keep_file
from app.keyboard.connect.connection import Connection
from app.ui import remembered
from app.ui.dialogs import messages
from app.ui.dialogs.waiting import read_waiting
from app.ui.panels.set_list_menu import add_set_list_menu, ask_list_name
from app.ui.window.notices import Notices
from app.ui.window.pages import PageStack
from app.ui.window.transfers import Transfers
from models import words
from models.errors import Cancelled, EKeysError, FileError
from models.parameters.parameter import Values
from models.setups.setup import Setup

if TYPE_CHECKING:
    from app.editing.songs.loading import LoadedSong
    from app.ui.songs.bar import SongBar
    from app.ui.songs.checking import SongChecks


class SongCommands(QObject):
    bar_made = Signal(QWidget)
    opened = Signal()

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        gate: Gate,
        notices: Notices,
        pages: PageStack,
        transfers: Transfers,
        open_settings: Callable[[Path], None],
    ) -> None:
        super().__init__(parent)
        self._parent, self._session, self._gate, self._notices = parent, session, gate, notices
        self._pages, self._transfers, self._open_settings = pages, transfers, open_settings
        self.bar: SongBar | None = None
        self._offered, self._is_return_told = "", False
        session.document_replaced.connect(self._follow_document)
        self._follow_document()

    @cached_property
    def checks(self) -> "SongChecks":
        from app.ui.songs.checking import SongChecks

        return SongChecks(self._parent, self._session)

    def open(self, loaded: "LoadedSong", begun: Callable[[], object] | None = None) -> None:
        """The first song on a keyboard asks for its reset. With no `begun` to call, the Mixer is shown."""
        session = self._session
        if loaded.outline.model is not session.editor.model:
            self._notices.say(self.tr("Another keyboard has been connected meanwhile. Open the song again."))
            return
        play = partial(self._play, loaded)
        action = play if session.live and session.document.song.has_consent else self._ask_how(loaded, play)
        if action and action():
            self._withdraw()
            begun() if begun else self._pages.show_page("mixer")
            self.opened.emit()
            if warnings := loaded.file.warnings:
                unsaved = [self.tr("It can be played, but not saved.")] if loaded.file.misreading else []
                self._offer(" ".join([*warnings[:2], *unsaved]), {}, is_warning=bool(unsaved))

    def open_content(self, content: bytes, name: str, begun: Callable[[], object] | None) -> None:
        """One from the library."""
        from app.editing.songs.loading import load_song

        def done(loaded: "LoadedSong | None") -> None:
            self.open(loaded, begun) if loaded else self._notices.say(self.tr("It has no notes."))

        work = partial(load_song, content, name, self._session.editor.model)
        self._session.tasks.run(work, done, lambda fault: self._notices.say(str(fault)))

    def close(self) -> None:
        song = self._session.document.song
        if song and self._close() and song.held_before and self._session.live:
            text = self.tr("The {0} still has the song's settings.").format(self._session.editor.model.name)
            self._offer(text, {self.tr("Put back what it held before"): self.put_back})

    def put_back(self) -> None:
        document = self._session.document

        def done() -> None:
            document.song.held_before = None
            document.passing.resume()
            self._notices.say(self.tr("The {0} has its own settings again.").format(document.editor.model.name))

        if self._close() and (held := document.song.held_before) and self._session.live:
            self._transfers.put_back(put_back_order(held), done)

    def step_on(self, step: Callable[[], Values], heard: Callable[[], object], otherwise: Callable[[], object]) -> None:
        """A set list's step that is no song. `otherwise` sends it where no song has to be left first."""
        session, song = self._session, self._session.document.song
        is_leaving = bool(song)
        if is_leaving and not self._close():
            return
        if is_leaving and song.held_before and session.live:
            StepFromSong(session, step, heard).start(lambda fault: self._notices.say(str(fault)))
        else:
            otherwise()

    def ask_for_set_list(self) -> None:
        """At its first step, so that no question comes in the middle of a performance."""
        song, name = self._session.document.song, self._session.editor.model.name
        if self._session.live and not song.has_consent:
            question = self.tr("This set list has a song. Play it on the {0} when its turn comes?").format(name)
            song.has_consent = (
                messages.ask(self._parent, question, self._about_the_reset(), [self.tr("Play it then")]) == 0
            )

    def _close(self) -> bool:
        """False if the user would rather keep it."""
        if not self._gate.overwrite_setup():
            return False
        self._session.document.song.close()
        self._withdraw()
        return True

    def _offer(self, text: str, actions: dict[str, Callable[[], object]], *, is_warning: bool = False) -> None:
        self._offered = text
        self._notices.offers.offer(text, "warning" if is_warning else "info", actions)

    def _withdraw(self) -> None:
        if self._offered and self._notices.offers.label.text() == self._offered:
            self._notices.offers.say("")

    def _tell_of_return(self) -> None:
        song, name = self._session.document.song, self._session.editor.model.name
        text = self.tr("The pages show what the {0} holds now. Play sends it the song again, with your edits.")
        self._offer(text.format(name), {self.tr("Play the song"): song.play})
        self._is_return_told = True

    def _follow_song(self) -> None:
        if self._session.document.song.is_playing and self._is_return_told:
            self._is_return_told = False
            self._withdraw()

    def check_folder(self) -> None:
        self.checks.check_folder()

    def show_tones(self) -> None:
        from app.ui.dialogs.song_tones import SongTonesDialog

        SongTonesDialog(self._parent, self._session.document, self._session.editor.part).run()

    def add_edits_to_song(self) -> None:
        """Only what the user has set or opened, and not whatever else the keyboard happens to hold."""
        from app.files.disk import read_content
        from app.files.replacing import replace_file
        from app.files.song import read_song

        parent, document = self._parent, self._session.document
        document.audition.keep()
        editor, heading = document.editor, self.tr("Your edits were not added")
        own = {name: data for name, data in editor.setup().values.items() if name in editor.own}
        if document.song or not own:
            is_open = self.tr("A song is open, and Save writes your edits into it.")
            none = self.tr("You have not changed or opened anything yet. To edit a song as it plays, just open it.")
            messages.tell(parent, heading, [is_open if document.song else none])
            return
        if (source := messages.file_to_open(parent, self.tr("Choose the song"), remembered.folder())) is None:
            return
        try:
            file = read_waiting(parent, source, lambda: read_song(read_content(source)))
            setup = Setup(model=editor.model.id, values=own)
            copy, remarks = read_waiting(parent, source, partial(file.with_setup, setup, document.device_id))
            suggested = source.with_name(f"{source.stem}-with-setup.mid")
            target = messages.file_to_save(parent, self.tr("Save the copy"), suggested, {".mid": self.tr("MIDI file")})
            if target is None:
                return
            if target.exists() and target.samefile(source):
                raise FileError(self.tr("That is the song itself. Give the copy another name."))
            replaced = replace_file(target, copy, self._gate.agrees_to_lose(target))
        except Cancelled:
            return
        except EKeysError as fault:
            messages.tell(parent, heading, [str(fault)])
            return
        placed = self.tr("In {0} they hold from the first note to the last.").format(target)
        lines = [placed, *file.warnings, *map(str, remarks), str(replaced or "")]
        messages.tell(parent, self.tr("Your edits were added"), lines)

    def fill_menu(self, menu: QMenu) -> None:
        song = self._session.document.song
        menu.clear()
        menu.addAction(self.tr("Its &tones, passage by passage…"), self.show_tones)
        model = self._session.editor.model
        menu.addAction(self.tr("&Check it for the {0}…").format(model.name), self.checks.check_open_song)
        menu.addSeparator()
        menu.addAction(self.tr("Save &as…"), partial(self._gate.save, choose=True))
        kind = menu.addAction(self.tr("Save it as type &0, with all its tracks in one"))
        kind.setCheckable(True)
        kind.setChecked(song.as_type_0)
        kind.toggled.connect(partial(setattr, song, "as_type_0"))
        menu.addAction(self.tr("&Keep it in the library"), lambda: self._keep())
        # A library that cannot be opened says so when the song is kept.
        with contextlib.suppress(EKeysError):
            add_set_list_menu(menu, self._pages.shell.library().set_lists, self._keep, self._keep_in_new_list)
        menu.addSeparator()
        put_back = menu.addAction(
            self.tr("Close it, and &put back what the {0} held").format(model.name), self.put_back
        )
        put_back.setEnabled(bool(song.held_before and self._session.live))

    def _keep_in_new_list(self) -> None:
        if (name := ask_list_name(self._parent)) is not None:
            try:
                self._keep(self._pages.shell.library().set_lists.create(name).id)
            except EKeysError as fault:
                self._notices.say(str(fault))

    def _keep(self, set_list: int | None = None) -> None:
        from app.library.keep import keep_song

        document, model = self._session.document, self._session.editor.model
        document.audition.keep()
        if loaded := document.song.loaded:
            write, name = document.song.writer(document.song.edits), Path(document.title).stem
            edits = document.song.edits
            is_edited = bool(edits)
            name = f"{name.removesuffix('-edited')}-edited" if is_edited else name

            def done(entry_name: str) -> None:
                if document.song.loaded is loaded:
                    document.song.mark_saved(edits)
                listed = self.tr("It is the set list's last step.") if set_list else ""
                self._notices.say(f"{self.tr('The library has it as {0}.').format(entry_name)} {listed}".strip())

            def work() -> str:
                return keep_song(write().content if is_edited else loaded.file.content, name, model, set_list).name

            self._session.tasks.run(work, done, lambda fault: self._notices.say(str(fault)))

    def _ask_how(self, loaded: "LoadedSong", play: Callable[[], bool]) -> Callable[[], bool | None] | None:
        session, model = self._session, self._session.editor.model
        parts = words.counted(len(loaded.outline.passages), "part")
        lines = [self.tr("It is a song with {0}.").format(parts)]
        choices: dict[str, Callable[[], bool | None]] = {}
        if session.live:
            lines += self._about_the_reset()
            choices[self.tr("Play")] = play
        else:
            choices[self.tr("Play on an emulated {0}").format(model.name)] = partial(
                self._offline, loaded, emulated=True
            )
        choices[self.tr("Edit offline")] = partial(self._offline, loaded, emulated=False)
        if path := loaded.path:
            choices[self.tr("Take only its settings")] = lambda: self._open_settings(path)
        question = self.tr("Play {0} on the {1}?") if session.live else self.tr("Open {0}")
        answer = messages.ask(self._parent, question.format(loaded.name, model.name), lines, list(choices))
        return None if answer is None else list(choices.values())[answer]

    def _about_the_reset(self) -> list[str]:
        editor = self._session.editor
        name = editor.model.name
        reset = self.tr("A song resets the {0}, and gives it the song's own tones and effects.").format(name)
        if not editor.can_read:
            kept = self.tr("The {0} cannot be read, so only what you have set in E-Keys can be put back afterwards.")
        elif editor.reach.is_limited:
            kept = self.tr("In arranger mode the {0} tells little of its settings, and only that can be put back.")
        elif editor.reach.has_bulk:
            kept = self.tr("What it holds now is saved first, and can be put back.")
        else:
            kept = self.tr("The sound of your hands and its effects are saved first, and can be put back.")
        stays = self.tr("Its user programs are not touched.") if editor.model.arranger else ""
        return [reset, f"{kept.format(name)} {stays}".strip()]

    def _agrees(self) -> bool:
        question = self.tr("Play the song on the {0}?").format(self._session.editor.model.name)
        return messages.ask(self._parent, question, self._about_the_reset(), [self.tr("Play")]) == 0

    def _play(self, loaded: "LoadedSong") -> bool:
        document = self._session.document
        # Before the first song, the setup with its edits is what is saved, to be put back.
        is_kept = not (document.song or document.song.held_before)
        if not (self._gate.finish_waiting() if is_kept else self._gate.overwrite_setup()):
            return False
        if document is not self._session.document:
            return False
        try:
            if Unsaved.OTHER_SIDE in document.unsaved():
                remembered.keep_file(document.keep_copy(Unsaved.OTHER_SIDE))
                said = self.tr("A copy of side {0} is under File > Recent.").format(document.sides.other_name)
                self._notices.say(said)
            document.song.open(loaded, has_consent=bool(document.editor.remote))
        except EKeysError as fault:
            lines = [self.tr("What the keyboard holds could not be saved first."), str(fault)]
            messages.tell(self._parent, self.tr("The song was not played"), lines)
            return False
        return True

    def _offline(self, loaded: "LoadedSong", *, emulated: bool) -> bool:
        session, model = self._session, loaded.outline.model
        self._pages.leave()
        if not self._gate.close_document():
            return False
        session.edit_offline(Setup(model=model.id), "")
        session.document.song.open(loaded, has_consent=emulated)
        if emulated:
            session.connect_to(Connection(model=model.id))
        return True

    def _follow_document(self) -> None:
        song = self._session.document.song
        if self.bar:
            self.bar.hide()
            self.bar.deleteLater()
        self.bar, song.agrees = None, self._agrees
        song.replaced.connect(self._make_bar)
        song.changed.connect(self._follow_song)
        song.keyboard_returned.connect(self._tell_of_return)
        song.copied.connect(self._keep_copy)

    def _keep_copy(self, path: Path) -> None:
        remembered.keep_file(path)
        keep_file(self._session, path, "safety copy")

    def _make_bar(self) -> None:
        from app.ui.songs.bar import SongActions, SongBar

        if self.bar is None and self._session.document.song:
            self.bar = SongBar(self._session.document, SongActions(self._gate.save, self.close, self.fill_menu))
            self.bar_made.emit(self.bar)
            self.bar.show()
