"""Makes the emulated keyboard audible. Nothing here imports the sound libraries: they live in another process."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from app.sound import extra
from app.sound.recipes import is_previewed
from app.sound.responses import Response, Responses
from app.sound.worker import Worker
from models.instruments.instrument import Instrument
from models.parameters.parameter import Values
from models.songs.song import is_note_on

__all__ = ["Meter", "Preview", "Response", "Responses", "is_previewed"]


class Meter(NamedTuple):
    """One helping of sound: when the device asked and was answered (by `perf_counter`), its length and its peak."""

    asked: float
    answered: float
    seconds: float
    peak: float


class Preview:
    """A listener for the emulator. No method waits for the sound process, and `on_status` comes on any thread.

    With no `soundfont`, the system's General MIDI one is used if there is one, unless `built_in` is set.
    `null_device` plays in real time to nowhere.
    """

    def __init__(
        self,
        model: Instrument,
        on_status: Callable[[str], None],
        soundfont: Path | None = None,
        *,
        built_in: bool = False,
        null_device: bool = False,
        on_meter: Callable[[Meter], None] | None = None,
    ) -> None:
        self.status = "Preview sound: not started"
        self.playing = False
        self._on_status, self._on_meter = on_status, on_meter
        arguments = (model.id, soundfont, built_in, null_device, on_meter is not None)
        self._worker = Worker("app.sound.live", arguments, self._heard, self._silent)

    @property
    def pid(self) -> int | None:
        return self._worker.pid

    def start(self) -> None:
        try:
            extra.require(device=True)
        except extra.NoSound as reason:
            self._worker.close()
            self._silent(str(reason))
            return
        self._report("Preview sound: starting")
        self._worker.start()

    def close(self) -> None:
        self._worker.close()
        self.playing, self.status = False, "Preview sound: stopped"

    def values_changed(self, values: Values) -> None:
        self._worker.send(dict(values))

    def performed(self, owner: str, message: bytes) -> None:
        # Notes played while the process starts would all sound together once it has.
        if self.playing or not is_note_on(message):
            self._worker.send((owner, bytes(message)))

    def _heard(self, message: str | Meter) -> None:
        if isinstance(message, str):
            self.playing = True
            self._report(f"Preview sound: {message}")
        elif self._on_meter:
            self._on_meter(message)

    def _silent(self, reason: str) -> None:
        self.playing = False
        self._report(f"No preview sound: {reason}")

    def _report(self, status: str) -> None:
        self.status = status
        self._on_status(status)
