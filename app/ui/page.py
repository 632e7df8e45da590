"""What a page is, and what it may ask of the window."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from PySide6.QtWidgets import QWidget

from app.editing.document import Document
from app.editing.history import View
from app.editing.tasks import Tasks
from app.ui.panels.arranger_channels import recall_channels
from models.parameters.parameter import Values
from models.protocol.modes import ModeMessage
from models.setups.setup import Setup

if TYPE_CHECKING:
    from app.library.store import Library


class Shell(Protocol):
    tasks: Tasks

    def library(self) -> "Library":
        """The user's library, opened on first use. Raises EKeysError if it cannot be."""

    def notify(self, text: str) -> None:
        """One line that needs no answer."""

    def confirm(self, question: str, details: str, action: str) -> bool:
        """Asks before something is lost. `action` names the button that goes ahead."""

    def show_page(self, key: str) -> None: ...

    def show_view(self, view: View) -> None:
        """One of the Library page's views."""

    def open_setup(self, setup: Setup, title: str) -> None:
        """As if it were a file: asks whether to send it or edit it offline."""

    def open_song(self, content: bytes, name: str, begun: Callable[[], object] | None) -> None:
        """Plays it, once the user has agreed to the keyboard's reset. With no `begun`, it shows the Mixer."""

    def step_on(self, step: Callable[[], Values], heard: Callable[[], object], otherwise: Callable[[], object]) -> None:
        """From an open song to a set list's step. With no song to leave, it calls `otherwise`."""

    def allow_songs(self) -> None:
        """Asks now whether a set list's songs may reset the keyboard."""

    def show_song_tones(self) -> None:
        """The open song's, passage by passage."""

    def restore(self, setup: Setup, title: str) -> None:
        """Asks, makes a safety copy, writes and verifies, with progress."""

    def write_bank(self, rows: Collection[int] | None) -> None:
        """Like `restore`, for these rows of the document's bank, or for all that have changed."""

    def read_stored(self, keys: Collection[str], done: Callable[[], object]) -> None:
        """Reads these stored items afresh, with progress."""

    def send_mode(self, mode: ModeMessage) -> None:
        """Warns of what is lost, then sends the reset and reads the keyboard again."""


class Page(QWidget):
    # Whether plain letters are its commands, and so cannot also play the on-screen keys.
    uses_letters = False
    # In pixels, for a page whose faders and pads would grow absurd on a large screen.
    tallest: int | None = None

    def __init__(self, document: Document, shell: Shell) -> None:
        super().__init__()
        self.document, self.editor, self.shell = document, document.editor, shell
        # Any page may play notes, and is warned of the chord channel that the user has named.
        recall_channels(self.editor)

    @property
    def view(self) -> View | None:
        """The one that is showing, if the page has several."""
        return None

    def reveal(self, name: str) -> QWidget | None:
        """Brings this parameter's control into view, with the focus, and returns it."""
        return None

    def show_view(self, view: View) -> None:
        """Brings the place of an undone step into view."""

    def show_entry(self, entry_id: int) -> None:
        """Selects an entry of the library."""

    def take_files(self, paths: list[Path]) -> None:
        """Files that the window has found to be this page's."""

    def step_set_list(self, by: int) -> None:
        """A pedal asks for the next or the previous step, whichever page is showing."""

    def leave(self) -> None:
        """Another page is being shown, or the window is closing. Nothing that is being tried or read ends here."""
