"""The preview sound of the emulated keyboard."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from app.editing.session import Session, State
from app.ui.settings import settings

if TYPE_CHECKING:
    from app.sound.preview import Preview

# The sound waits until the window has had the machine to itself.
_SOUND_DELAY_MS = 400
SOUND_ON, SOUNDFONT, BUILT_IN = "sound/on", "sound/soundfont", "sound/built-in"


class PreviewSound(QObject):
    status = Signal(str)

    def __init__(self, parent: QObject, session: Session, *, audible: bool) -> None:
        super().__init__(parent)
        self._session, self._audible = session, audible
        self._preview: Preview | None = None
        self._delay = QTimer(self, singleShot=True, interval=_SOUND_DELAY_MS)
        self._delay.timeout.connect(self._start_sound)
        session.state_changed.connect(self._follow_state)

    def restart(self) -> None:
        self.stop()
        if self._audible and self._session.connection.is_emulated and self._session.state is not State.OFFLINE:
            self._delay.start()

    def _follow_state(self) -> None:
        if self._session.state in (State.CONNECTING, State.OFFLINE):
            self.restart()

    def _start_sound(self) -> None:
        chosen = settings()
        if self._session.emulator is None:
            return
        if not chosen.value(SOUND_ON, True, bool):
            self.status.emit(self.tr("Preview sound is turned off."))
            return
        from app.sound.preview import Preview

        machine, soundfont = self._session.emulator.machine, str(chosen.value(SOUNDFONT, ""))
        self._preview = preview = Preview(
            machine.model,
            lambda status: self._session.dispatcher.post(lambda: self._tell(preview, status)),
            Path(soundfont) if soundfont else None,
            built_in=bool(chosen.value(BUILT_IN, False, bool)),
        )
        machine.memory.listeners = []
        machine.listen(preview)
        preview.start()

    def stop(self) -> None:
        self._delay.stop()
        preview, self._preview = self._preview, None
        if preview:
            preview.close()
        self.status.emit("")

    def _tell(self, preview: "Preview", status: str) -> None:
        if preview is self._preview:
            self.status.emit(self.tr("{0} (not Roland's sound)").format(status) if preview.playing else status)
