"""What the parts of the Library page share."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager

from PySide6.QtCore import QObject, Signal
from shiboken6 import isValid

from app.keyboard.progress import slow_read_seconds
from app.library.pieces import placed
from app.library.store import Entry, Kind, Library
from app.ui.dialogs.progress import duration
from app.ui.editor import Editor
from app.ui.pages.page import Shell
from app.ui.widgets import Banner
from models.errors import EKeysError
from models.instruments.catalog import INSTRUMENTS
from models.parameters.parameter import Values
from models.setups import side_effects
from models.setups.setup import Setup


class LibraryContext(QObject):
    # The library's contents have changed.
    changed = Signal()
    # An entry's ID: it is to be selected, and with True its name offered for typing over.
    show_entry = Signal(int, bool)

    def __init__(self, library: Library, editor: Editor, shell: Shell, banner: Banner) -> None:
        super().__init__(banner)
        self.library, self.editor, self.shell, self.banner = library, editor, shell, banner
        self._stamp = library.stamp()
        self._request: object = None
        self._owed: Callable[[], None] | None = None
        editor.remote_changed.connect(self._settle_owed)
        self.kinds = {
            Kind.BACKUP: self.tr("Backup"),
            Kind.SETUP: self.tr("Setup"),
            Kind.PART: self.tr("Part"),
            Kind.DRUM_MAP: self.tr("Drum map"),
            Kind.EFFECT: self.tr("Effects"),
            Kind.TUNING: self.tr("Tuning"),
            Kind.USER_PROGRAM: self.tr("User program"),
            Kind.SONG: self.tr("Song"),
        }

    @staticmethod
    def model_name(model: str) -> str:
        return INSTRUMENTS[model].name if model in INSTRUMENTS else model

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

    @property
    def is_reading(self) -> bool:
        return self._request is not None

    def read_then(
        self, names: Callable[[], Collection[str]], done: Callable[[], None], hurry: str = "", *, owed: bool = False
    ) -> None:
        """Calls `done` when the keyboard has been asked for `names`, unless a later request has taken its place.

        What is read can widen `names`, as a part turns out to play drums. `hurry` names a button that stops waiting.
        What is `owed` is done early if something else interrupts it, since only the user may call it off.
        """
        self._settle_owed()
        request = self._request = object()
        asked: set[str] = set()

        def finish() -> None:
            self.cancel_reading()
            with self.guard():
                done()

        def ask() -> None:
            if not isValid(self) or self._request is not request:
                return
            self._request = None
            with self.guard():
                unknown = [name for name in names() if name not in asked and name not in self.editor.values]
                self._request = request
                if not unknown or not (self.editor.remote and self.editor.remote.readable):
                    finish()
                    return
                asked.update(unknown)
                self._owed = finish if owed else None
                text = self._reading_text(len(unknown))
                self.banner.say(text, "info", hurry or self.tr("Cancel"), finish if hurry else self.cancel_reading)
                self.editor.want(unknown, ask)

        ask()

    def stop_reading(self) -> None:
        if not self._settle_owed():
            self.cancel_reading()

    def cancel_reading(self) -> None:
        self._request = self._owed = None
        self.banner.say("")

    def _settle_owed(self) -> bool:
        if owed := self._owed:
            owed()
        return owed is not None

    def _reading_text(self, count: int) -> str:
        model = self.editor.model
        if seconds := slow_read_seconds(model, count):
            return self.tr("Reading from the {0} first, which takes about {1}…").format(model.name, duration(seconds))
        return self.tr("Reading from the {0} first…").format(model.name)

    def placed(self, entry: Entry, setup: Setup, part: str) -> tuple[Setup, list[str]]:
        moved, remarks = placed(setup, entry.kind, self.editor.model, self.editor.values, part)
        return moved, [*map(str, remarks)]

    def touched(self, changes: Values) -> list[str]:
        """What must be known to undo `changes`. What a macro or kit reloads counts once that is seen to differ."""
        editor = self.editor
        known = {name: data for name, data in changes.items() if name in editor.values}
        rhythms = [f"{name.removesuffix('tone')}rhythm" for name in changes if name.endswith(".tone")]
        return [*changes, *rhythms, *side_effects.outcome(editor.model, editor.values, known)]
