"""The setup as a file: new, open, save, and the question about unsaved work."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from app.keyboard.connect.connection import Connection
from app.storage import write_atomically
from app.ui import remembered
from app.ui.dialogs import messages
from app.ui.dialogs.wording import contents
from app.ui.window import recovery
from models import words
from models.errors import EKeysError, FileError, WrongModel
from models.instruments.catalog import DEFAULT
from models.instruments.instrument import Instrument
from models.protocol.sysex import DEFAULT_DEVICE_ID
from models.setups.carry_over import carry_over
from models.setups.setup import Setup, default_setup

if TYPE_CHECKING:
    from app.ui.editor import Editor
    from app.ui.window.main import MainWindow


class Document(QObject):
    changed = Signal()

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._session = window, window.session
        self.title = ""
        # Only a file that was saved from here. One that was opened may be a song or the only backup.
        self._path: Path | None = None
        self._is_let_go = False
        self._session.editor_replacing.connect(self._leave_behind)

    @property
    def is_modified(self) -> bool:
        return not self._session.editor.undo_stack.isClean()

    def may_discard(self) -> bool:
        self._window.settle()
        if not self.is_modified:
            return True
        on_keyboard = self._session.live and not self._session.connection.is_emulated
        details = (
            self.tr("The keyboard has your edits, but loses its working memory when it is switched off.")
            if on_keyboard
            else self.tr("Otherwise your edits are lost.")
        )
        answer = messages.ask(
            self._window, self.tr("Save your changes?"), [details], [self.tr("Save"), self.tr("Don't save")]
        )
        return answer == 1 or (answer == 0 and self.save())

    def new(self, model: Instrument) -> None:
        self._edit_offline(default_setup(model), "")

    def choose_and_open(self) -> None:
        if path := messages.file_to_open(self._window, self.tr("Open a setup"), remembered.folder()):
            self.open(path)

    def open(self, path: Path) -> None:
        from app.files import scala
        from app.files.reader import read_bytes, read_file

        model = self._session.editor.model
        try:
            opened = read_file(path, channel_messages=True)
            # A plain GS file is any model's.
            if opened.setup.instrument is DEFAULT and model is not DEFAULT:
                opened = read_bytes(opened.content, path.name, model, channel_messages=True)
        except EKeysError as fault:
            messages.tell(self._window, self.tr("{0} cannot be opened").format(path.name), [str(fault)])
            return
        if opened.setup.is_empty:
            messages.tell(self._window, self.tr("{0} has no settings").format(path.name), [*map(str, opened.problems)])
            return
        remembered.keep_file(path)
        if opened.kind == scala.KIND:
            self._tune_to(path)
            return
        left_out = [self.tr("Its {0} is not sent.").format(mode.label) for mode in dict.fromkeys(opened.resets)]
        self.open_setup(opened.setup, path.name, [*map(str, opened.problems), *left_out])

    def _tune_to(self, path: Path) -> None:
        from app.ui.pages.tuning import TuningPage

        if isinstance(page := self._window.pages.show_page("tuning"), TuningPage):
            page.presets.open_file(path)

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
        answer = messages.ask(self._window, self.tr("Open {0}").format(title), lines, list(choices))
        if answer is not None:
            list(choices.values())[answer]()

    def _edit_offline(self, setup: Setup, title: str) -> bool:
        if not self.may_discard():
            return False
        self._is_let_go = True
        self._session.go_offline(setup)
        self._is_let_go = False
        self._name(title, None)
        return True

    def _play(self, setup: Setup, title: str) -> None:
        if self._edit_offline(Setup(model=setup.model), title):
            self._session.connect_to(Connection(model=setup.model), setup)

    def _send(self, setup: Setup, title: str) -> None:
        """As one undo step where all that it overwrites is known; otherwise as a restore, with a safety copy."""
        self._window.settle()
        editor = self._session.editor
        if editor.model is not setup.instrument or not editor.remote:
            self._window.notify(self.tr("The keyboard has gone, so nothing was sent."))
        elif setup.stored or editor.unread(setup.values) or not all(map(editor.is_editable, setup.values)):
            self._window.restore(setup, title)
        else:
            was_clean = not self.is_modified
            if editor.apply_diff(setup.values, self.tr("Open {0}").format(title)):
                had, sent = (
                    self.tr("Undo brings back what the keyboard had."),
                    self.tr("Undo brings back what E-Keys had sent."),
                )
                self._window.notify(self.tr("Sending {0}. {1}").format(title, had if editor.remote.readable else sent))
                if was_clean:
                    editor.undo_stack.setClean()
                self._name(title, None)

    def _leave_behind(self, editor: "Editor") -> None:
        """A keyboard has answered, and is read afresh. What was being edited is set aside and offered."""
        title = self.title or self.tr("your earlier edits")
        was_trying = editor.is_trying
        self._window.settle()
        if was_trying:
            # The page has just promised an Undo, which goes with this editor.
            self._window.notify("")
        is_unsaved, setup = not editor.undo_stack.isClean(), editor.setup()
        is_worth_offering = bool(editor.undo_stack.count() or self.title)
        self._name("", None)
        if self._is_let_go or not is_worth_offering or setup.is_empty:
            return
        text = self.tr("You now see what the keyboard has. You can send it {0}.").format(title)
        try:
            if is_unsaved:
                remembered.keep_file(recovery.set_aside(setup))
                text += " " + self.tr("A copy is under File > Recent.")
        except FileError as fault:
            text += f" {fault}"
        self._window.offers.offer(text, "info", {self.tr("Send…"): lambda: self.open_setup(setup, title)})

    def save(self) -> bool:
        return self._write(self._path) if self._path else self.save_as()

    def save_as(self) -> bool:
        kinds = {
            ".syx": self.tr("SysEx, for any librarian"),
            ".json": self.tr("Readable JSON"),
            ".mid": self.tr("MIDI file, for a sequencer or disk drive"),
            ".txt": self.tr("Hex text"),
        }
        stem = f"{Path(self.title).stem}-edited" if self.title else f"{self._session.editor.model.id}-setup"
        suggested = self._path or remembered.folder() / f"{words.slug(stem)}.syx"
        path = messages.file_to_save(self._window, self.tr("Save the setup"), suggested, kinds)
        return path is not None and self._write(path)

    def _write(self, path: Path) -> bool:
        from app.files.writer import write_file

        self._window.settle()
        editor = self._session.editor
        setup = editor.setup()
        try:
            if setup.is_empty:
                raise FileError(self.tr("Nothing has been read or set yet."))
            write_file(path, setup, self._device_id())
        except EKeysError as fault:
            messages.tell(self._window, self.tr("{0} was not saved").format(path.name), [str(fault)])
            return False
        editor.mark_saved()
        remembered.keep_file(path)
        self._name(path.name, path)
        unread = sum(one.name not in editor.values and not editor.is_editable(one.name) for one in editor.model.visible)
        partly = self.tr(" What has not been read is not in it: Back up takes everything.") if unread else ""
        self._window.notify(self.tr("Saved {0}: {1}.").format(path.name, contents(setup)) + partly)
        return True

    def add_to_song(self) -> None:
        from app.files import song
        from app.files.disk import read_content

        window = self._window
        window.settle()
        if (source := messages.file_to_open(window, self.tr("Choose the song"), remembered.folder())) is None:
            return
        try:
            content, setup = read_content(source), self._session.editor.setup()
            copy = song.add_setup_to_song(content, setup, self._device_id())
            suggested = source.with_name(f"{source.stem}-with-setup.mid")
            target = messages.file_to_save(window, self.tr("Save the copy"), suggested, {".mid": self.tr("MIDI file")})
            if target is None:
                return
            if target.exists() and target.samefile(source):
                raise FileError(self.tr("That is the song itself. Give the copy another name."))
            write_atomically(target, copy)
        except EKeysError as fault:
            messages.tell(window, self.tr("The setup was not added"), [str(fault)])
            return
        placed = self.tr("{0} sends this setup before its first note.").format(target)
        messages.tell(window, self.tr("The setup was added"), [placed, *song.doubts_about_adding(content, setup)])

    def _device_id(self) -> int:
        return self._session.live.device_id if self._session.live else DEFAULT_DEVICE_ID

    def _name(self, title: str, path: Path | None) -> None:
        self.title, self._path = title, path
        self.changed.emit()
