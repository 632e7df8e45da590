"""What the emulated keyboard tells whoever makes it audible."""

from typing import Protocol

from models.parameters.parameter import Values


class Listener(Protocol):
    """Called on the emulator's thread, so neither method may block."""

    def values_changed(self, values: Values) -> None:
        """First with all of working memory, drum maps included, and then with what each message changed."""

    def performed(self, owner: str, message: bytes) -> None:
        """A note, bend, pressure or control change that passed this part's channel and receive switches."""
