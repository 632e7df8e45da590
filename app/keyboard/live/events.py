"""What a connection tells the window. Each call comes on the transport thread, and must not wait."""

from typing import Protocol

from app.keyboard.live.remote import StateUpdate
from models.protocol.arranger import Lyric


class Events(Protocol):
    def report(self, report: StateUpdate) -> None: ...

    def mode_changed(self, *, is_reset: bool) -> None:
        """With `is_reset` its working memory is no longer what it was, and is reported as unknown next."""

    def notice(self, text: str) -> None: ...

    def lyric(self, lyric: Lyric) -> None: ...

    def played(self, message: bytes) -> None:
        """A key, a control change or a program change of the player's, on the keyboard or the controller."""

    def dump(self, content: bytes) -> None:
        """One that the keyboard sent unasked, as plain SysEx."""
