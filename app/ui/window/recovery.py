"""Unsaved work is copied to the data folder as it changes, so that a crash does not lose it."""

import contextlib
import os
import secrets
import threading
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from app.storage import data_folder, dated_name, save_in_data_folder, unused_name, write_atomically
from app.ui.background import Courier
from app.ui.window.session import Session
from models.errors import EKeysError
from models.setups.setup import Setup

_DELAY_MS = 2000
_RECOVERED = "recovered"


def _as_json(setup: Setup) -> bytes:
    from app.files.writer import to_bytes

    return to_bytes(setup, ".json")


def set_aside(setup: Setup) -> Path:
    name = Path(dated_name(setup.instrument, "unsaved")).with_suffix(".json").name
    return save_in_data_folder(_RECOVERED, name, _as_json(setup))


def left_by_crashes() -> list[Path]:
    """Moves them to where they stay until the user deletes them. A running copy's file is locked, and left alone."""
    found = []
    for path in sorted((data_folder() / "unsaved").glob("*.json")):
        lock = _lock_for(path)
        if lock.tryLock(0):
            with contextlib.suppress(OSError):
                (data_folder() / _RECOVERED).mkdir(exist_ok=True)
                found.append(path.rename(unused_name(data_folder() / _RECOVERED / path.name)))
            lock.unlock()
    return found


def _lock_for(path: Path) -> QLockFile:
    lock = QLockFile(f"{path}.lock")
    # Stale only when its process has gone, however old it is.
    lock.setStaleLockTime(0)
    return lock


class Recovery(QObject):
    failed = Signal(str)

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._courier = session, Courier(self)
        self._path = data_folder() / "unsaved" / f"unsaved-{os.getpid()}-{secrets.token_hex(2)}.json"
        self._lock = _lock_for(self._path)
        self._writing = threading.Lock()
        self._newest: Setup | None = None
        self._has_failed = False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.write)

    def work_changed(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def write(self) -> None:
        editor = self._session.editor
        self._newest = None if editor.undo_stack.isClean() else editor.setup()
        self._courier.in_background(self._write_newest, self._written)

    def finish(self, *, keep: bool) -> None:
        """With `keep`, as when the system ends the program, the next start finds the work."""
        self._timer.stop()
        editor = self._session.editor
        self._newest = editor.setup() if keep and not editor.undo_stack.isClean() else None
        with contextlib.suppress(EKeysError):
            self._write_newest()
        self._lock.unlock()

    def _write_newest(self) -> None:
        with self._writing:
            with contextlib.suppress(OSError):
                if self._newest is None:
                    self._path.unlink(missing_ok=True)
                else:
                    self._path.parent.mkdir(parents=True, exist_ok=True)
            if setup := self._newest:
                if not self._lock.isLocked():
                    self._lock.tryLock(0)
                write_atomically(self._path, _as_json(setup))

    def _written(self, outcome: EKeysError | None) -> None:
        if outcome and not self._has_failed:
            self.failed.emit(self.tr("Unsaved work is not protected against a crash. {0}").format(outcome))
        self._has_failed = outcome is not None
