"""What a connection tells the window. Each call comes on the transport thread, and must not wait."""

from typing import TYPE_CHECKING, Protocol

from app.keyboard.live.remote import StateUpdate
from app.midi.link import Traffic
from models.errors import EKeysError
from models.protocol.arranger import Lyric

if TYPE_CHECKING:
    from app.keyboard.live.live_keyboard import LiveKeyboard


class Events(Protocol):
    def connected(self, live: "LiveKeyboard") -> None:
        """The keyboard has answered, or has no input to answer on."""

    def disconnected(self, reason: EKeysError) -> None:
        """After each failed try, too."""

    def report(self, report: StateUpdate) -> None: ...

    def notice(self, text: str) -> None: ...

    def traffic(self, traffic: Traffic) -> None: ...

    def lyric(self, lyric: Lyric) -> None: ...

    def dump(self, content: bytes) -> None:
        """One that the keyboard sent unasked, as plain SysEx."""
