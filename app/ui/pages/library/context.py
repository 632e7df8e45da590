"""What the parts of the Library page share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Literal, TypeVar

from PySide6.QtCore import QObject, Signal
from shiboken6 import isValid

from app.editing.document import Document
from app.editing.history import UndoStep, View
from app.editing.tasks import RunningTask
from app.library.pieces import placed
from app.library.starters import ORIGIN
from app.library.store import Entry, Kind, Library
from app.ui.page import Shell
from app.ui.widgets import Banner
from models import words
from models.errors import EKeysError
from models.instruments.catalog import DEFAULT, INSTRUMENTS
from models.setups.setup import Setup

_T = TypeVar("_T")


class LibraryContext(QObject):
    # The library's contents have changed.
    changed = Signal()
    # An entry's ID: it is to be selected, and with True its name offered for typing over.
    show_entry = Signal(int, bool)

    def __init__(self, library: Library, document: Document, shell: Shell, banner: Banner) -> None:
        super().__init__(banner)
        self.library, self.shell, self.banner = library, shell, banner
        self.document, self.editor = document, document.editor
        self._stamp = library.stamp()
        # What opens an entry of each kind that is kept whole, in place of trying it.
        self.openers: dict[Kind, Callable[[Entry], None]] = {Kind.MIDI_SONG: self.open_song}
        self.kinds = {
            Kind.BACKUP: self.tr("Backup"),
            Kind.SETUP: self.tr("Setup"),
            Kind.SOUND: self.tr("Sound"),
            Kind.PART: self.tr("Part"),
            Kind.DRUM_MAP: self.tr("Drum map"),
            Kind.EFFECT: self.tr("Effects"),
            Kind.TUNING: self.tr("Tuning"),
            Kind.USER_PROGRAM: self.tr("User program"),
            Kind.SONG: self.tr("Recorder song"),
            Kind.MIDI_SONG: self.tr("Song"),
            Kind.DISK: self.tr("Disk"),
        }

    def kind_and_model(self, entry: Entry) -> str:
        """Songs and the common starters suit any model, whichever they are filed under."""
        suits_any = entry.kind is Kind.MIDI_SONG or (entry.origin == ORIGIN and entry.model == DEFAULT.id)
        model = INSTRUMENTS[entry.model].name if entry.model in INSTRUMENTS else entry.model
        return self.kinds[entry.kind] + f" · {model}" * (not suits_any)

    @contextmanager
    def guard(self) -> Iterator[None]:
        """Around whatever may fail: the fault is shown in words."""
        try:
            yield
        except EKeysError as fault:
            self.banner.say(str(fault), "danger")

    @contextmanager
    def changing(self) -> Iterator[None]:
        """Around a change to the library, which the page then shows."""
        with self.guard():
            yield
        self.refresh()

    def refresh(self, *, anyway: bool = False) -> None:
        with self.guard():
            if (stamp := self.library.stamp()) != self._stamp or anyway:
                self._stamp = stamp
                self.changed.emit()

    def make_step(self, text: str, view: View, do: Callable[[], object], undo: Callable[[], object]) -> None:
        """A change to the library that joins the document's history. Raises EKeysError if it cannot be made."""

        def then_show(change: Callable[[], object]) -> None:
            change()
            self.banner.say("")
            self.refresh()

        do()
        self.document.add_step(UndoStep(text, partial(then_show, undo), partial(then_show, do), lambda: view))

    def write_files(self, title: str, work: Callable[[], _T], tell: Callable[[_T], tuple[str, list[str]]]) -> None:
        """On a worker, since a floppy is slow. `tell` gives a sentence on the result, and any warnings."""
        shell, banner = self.shell, self.banner

        def say(text: str, kind: Literal["info", "warning", "danger"]) -> None:
            # The page is built anew for each document, and the work may outlast it.
            banner.say(text, kind) if isValid(banner) else shell.notify(text)

        def done(result: _T) -> None:
            text, warnings = tell(result)
            more = [f"({words.counted(len(warnings) - 3, 'more remark')})"] * (len(warnings) > 3)
            say(" ".join([text, *warnings[:3], *more]), "warning" if warnings else "info")

        banner.say(f"{title}…")
        # It is not stopped half way, so quitting waits for it.
        shell.tasks.run(work, done, lambda fault: say(str(fault), "danger"), RunningTask(title, lambda: None))

    def open_song(self, entry: Entry, begun: Callable[[], object] | None = None) -> None:
        with self.guard():
            if original := self.library.original(entry.id):
                self.shell.open_song(original.content, entry.name, begun)

    def placed(self, entry: Entry, setup: Setup, part: str) -> tuple[Setup, list[str]]:
        if entry.kind is Kind.SOUND:
            values, remarks = self.document.sounds.placed(setup)
            return Setup(model=self.editor.model.id, values=values), [*map(str, remarks)]
        moved, remarks = placed(setup, entry.kind, self.editor.model, self.editor.values, part)
        return moved, [*map(str, remarks)]
