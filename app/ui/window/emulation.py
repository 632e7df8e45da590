"""The emulated keyboard that the window plays when it has no real one, and its preview sound."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from app.emulator.keyboard import EmulatedKeyboard
from app.emulator.machine import Machine
from app.ui.background import Courier
from app.ui.settings import settings
from models.instruments.instrument import Instrument
from models.setups.setup import Setup

if TYPE_CHECKING:
    from app.sound.preview import Preview

# The sound waits until the window has had the machine to itself.
_SOUND_DELAY_MS = 400
SOUND_ON, SOUNDFONT, BUILT_IN = "sound/on", "sound/soundfont", "sound/built-in"


class Emulation(QObject):
    sound_status = Signal(str)

    def __init__(self, parent: QObject, *, audible: bool) -> None:
        super().__init__(parent)
        self.keyboard: EmulatedKeyboard | None = None
        self._audible = audible
        self._preview: Preview | None = None
        self._courier = Courier(self)
        self._delay = QTimer(self, singleShot=True, interval=_SOUND_DELAY_MS)
        self._delay.timeout.connect(self._start_sound)

    def switch_on(self, model: Instrument, device_id: int, loaded: Setup | None = None) -> None:
        """It keeps its memory for as long as the model stays the same."""
        machine = self.keyboard.machine if self.keyboard else None
        if loaded or not machine or (machine.model, machine.device_id) != (model, device_id):
            machine = Machine(model, device_id)
            if loaded:
                for name in sorted(loaded.values, key=model.order.__getitem__):
                    machine.memory.write(name, loaded.values[name])
                machine.memory.put(loaded.values)
                machine.stored |= loaded.stored
            self.keyboard = EmulatedKeyboard(machine)
        self.renew_sound()

    def renew_sound(self) -> None:
        self.hush()
        if self._audible:
            self._delay.start()

    def _start_sound(self) -> None:
        chosen = settings()
        if self.keyboard is None:
            return
        if not chosen.value(SOUND_ON, True, bool):
            self.sound_status.emit(self.tr("Preview sound is turned off."))
            return
        from app.sound.preview import Preview

        machine, soundfont = self.keyboard.machine, str(chosen.value(SOUNDFONT, ""))
        self._preview = preview = Preview(
            machine.model,
            lambda status: self._courier.post(lambda: self._tell(preview, status)),
            Path(soundfont) if soundfont else None,
            built_in=bool(chosen.value(BUILT_IN, False, bool)),
        )
        machine.memory.listeners = []
        machine.listen(preview)
        preview.start()

    def hush(self) -> None:
        self._delay.stop()
        preview, self._preview = self._preview, None
        if preview:
            preview.close()
        self.sound_status.emit("")

    def _tell(self, preview: "Preview", status: str) -> None:
        if preview is self._preview:
            self.sound_status.emit(self.tr("{0} (not Roland's sound)").format(status) if preview.playing else status)
