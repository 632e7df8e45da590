"""Notes and other channel messages, to and from the keyboard. None of it touches the setup."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from app.midi.player import Loop
from models.setups.side_effects import assumed

if TYPE_CHECKING:
    from app.ui.editor import Editor

_CHANNEL_OFF = 16


class Performer(QObject):
    # A note began, in either direction: channel from 0, note, velocity.
    note_seen = Signal(int, int, int)
    # A models.arranger.Lyric.
    lyric = Signal(object)
    # Panic was pressed, or the keyboard has gone: whatever was playing has stopped.
    stopped = Signal()

    def __init__(self, editor: "Editor") -> None:
        super().__init__(editor)
        self._editor = editor
        self._held: dict[tuple[str, int], int] = {}
        editor.remote_changed.connect(self.stopped)

    def channel(self, owner: str) -> int | None:
        """The channel, from 0, that a part listens to."""
        channel = assumed(self._editor.model, self._editor.values, f"{owner}.rx-channel")
        return channel if channel < _CHANNEL_OFF else None

    def why_silent(self, owner: str) -> str:
        """Why notes for this part cannot be sent, or nothing if they can."""
        if self._editor.remote is None:
            return self.tr("No keyboard is connected, so nothing can be heard.")
        if self.channel(owner) is None:
            return self.tr("{0} has its MIDI channel turned off.").format(self._editor.model.parts[owner].title)
        return ""

    def send(self, *messages: bytes) -> None:
        if self._editor.remote:
            self._editor.remote.play(*messages)

    def note_on(self, owner: str, note: int, velocity: int = 100) -> None:
        self.note_off(owner, note)
        if (channel := self.channel(owner)) is not None:
            self._held[owner, note] = channel
            self.send(bytes([0x90 + channel, note, velocity]))

    def note_off(self, owner: str, note: int) -> None:
        """On the channel that the note began on, even if the part has moved since."""
        if (channel := self._held.pop((owner, note), None)) is not None:
            self.send(bytes([0x80 + channel, note, 0]))

    def tap(self, owner: str, note: int, milliseconds: int = 400, after: int = 0) -> None:
        """One short note. `after` lets an edit that was just made reach the keyboard first."""
        QTimer.singleShot(after, self, lambda: self.note_on(owner, note))
        QTimer.singleShot(after + milliseconds, self, lambda: self.note_off(owner, note))

    def loop(self, loop: Loop | None, on_round: Callable[[], None] | None = None) -> None:
        """Plays `loop` in place of the last one; None stops. `on_round` comes at each end, on the window's thread."""
        if self._editor.remote:
            self._editor.remote.loop(loop, (lambda: self._editor.later(on_round)) if on_round else None)

    def panic(self) -> None:
        self._held.clear()
        if self._editor.remote:
            self._editor.remote.panic()
        self.stopped.emit()

    def read_chord(self, done: Callable[[str | None], None]) -> None:
        """None if the keyboard does not answer."""
        if self._editor.remote:
            self._editor.remote.read_chord(lambda name: self._editor.later(lambda: done(name)))
        else:
            done(None)
