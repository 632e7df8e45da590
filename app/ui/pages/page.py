"""What a page is, and what it may ask of the window."""

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, Protocol

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from app.ui.editor import Editor
from models.protocol.modes import Mode
from models.setups.setup import Setup

if TYPE_CHECKING:
    from app.library.store import Library


class Shell(Protocol):
    def library(self) -> "Library":
        """The user's library, opened on first use. Raises EKeysError if it cannot be."""

    def notify(self, text: str) -> None:
        """One line that needs no answer."""

    def confirm(self, question: str, details: str, action: str) -> bool:
        """Asks before something is lost. `action` names the button that goes ahead."""

    def show_page(self, key: str) -> None: ...

    def open_setup(self, setup: Setup, title: str) -> None:
        """As if it were a file: asks whether to send it or edit it offline."""

    def restore(self, setup: Setup, title: str) -> None:
        """Asks, makes a safety copy, writes and verifies, with progress. The only way to write whole stored items."""

    def read_stored(self, keys: Collection[str], done: Callable[[Setup], None]) -> None:
        """Reads these stored items afresh, with progress. `done` gets those that came."""

    def send_mode(self, mode: Mode) -> None:
        """Warns of what is lost, then sends the reset and reads the keyboard again."""


class TwoSides(Protocol):
    is_on_b: bool

    def switch(self) -> None: ...


class Page(QWidget):
    sides_changed = Signal()
    # Whether plain letters are its commands, and so cannot also play the on-screen keys.
    uses_letters = False

    def __init__(self, editor: Editor, shell: Shell) -> None:
        super().__init__()
        self.editor = editor
        self.shell = shell

    def reveal(self, name: str) -> QWidget | None:
        """Brings this parameter's control into view, with the focus, and returns it."""
        return None

    def sides(self) -> TwoSides | None:
        """What the window's A/B means while the page is comparing two things of its own."""
        return None

    def leave(self) -> None:
        """Another page is being shown, or the window is closing."""
