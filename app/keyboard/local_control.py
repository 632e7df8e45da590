"""Local Control Off is noted on disk before it is sent, so that the next connection can undo it after a crash."""

import contextlib
import json
import os
from pathlib import Path

from app.keyboard.connect.connection import EMULATOR
from app.keyboard.keyboard import Keyboard
from app.storage import data_folder, write_atomically
from models.errors import FileError
from models.instruments.instrument import Instrument
from models.protocol.arranger import CHANNELS, local_control

_DAMPER_AND_NOTES_OFF = (64, 123)
RECOVERED = "Local Control had been left off, so it has been turned on again."


def usual_channel(model: Instrument) -> int:
    """From 1."""
    return (model.arranger and model.arranger.basic_channel) or 1


class LocalControl:
    """Only the link's thread may use it."""

    def __init__(self, keyboard: Keyboard) -> None:
        self._link, self._model = keyboard.link, keyboard.model
        # The channels, from 1, on which it is off.
        self.off: set[int] = set()

    def set(self, channel: int, *, on: bool) -> None:
        if not on:
            self.off.add(channel)
            self._note()
        self._link.send(local_control(channel, on))
        if on:
            self.off.discard(channel)
            self._note()

    def put_back(self) -> None:
        for channel in sorted(self.off):
            self.set(channel, on=True)

    def recover(self) -> bool:
        """Puts back what an earlier connection left off, and returns whether there was any."""
        with contextlib.suppress(OSError, ValueError, TypeError, KeyError):
            noted = json.loads(self._path.read_bytes()) if self._is_noted else {}
            if not _is_another_program(noted["process"]):
                self.off = {channel for channel in CHANNELS if channel in noted["channels"]}
        was_off = bool(self.off)
        # Keys that were down when it ended were never let go.
        for owner in self._model.hands.values() if was_off else ():
            status = 0xB0 + self._model.defaults[f"{owner}.rx-channel"][0]
            for control in _DAMPER_AND_NOTES_OFF:
                self._link.send_now(bytes([status, control, 0]))
        self.put_back()
        return was_off

    @property
    def _is_noted(self) -> bool:
        return self._model.local_control and self._link.port.name != EMULATOR

    @property
    def _path(self) -> Path:
        """Models that cannot be told apart share it."""
        model = self._model
        return data_folder() / f"local-control-off-{model.identity.hex() if model.identity else model.id}.json"

    def _note(self) -> None:
        # Without the note, only the recovery after a crash is lost.
        with contextlib.suppress(OSError, FileError):
            if self._is_noted and self.off:
                self._path.parent.mkdir(parents=True, exist_ok=True)
                write_atomically(self._path, json.dumps({"process": os.getpid(), "channels": [*self.off]}).encode())
            elif self._is_noted:
                self._path.unlink(missing_ok=True)


def _is_another_program(process: int) -> bool:
    """Whether the one that turned it off is still running. Windows gives a port to one program at a time."""
    if os.name == "nt" or process == os.getpid() or process <= 0:
        return False
    try:
        os.kill(process, 0)
    except (OSError, OverflowError):
        return False
    return True
