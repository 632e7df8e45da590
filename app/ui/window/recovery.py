"""Unsaved work is copied to the data folder as it changes, so that a crash does not lose it."""

import contextlib
import os
import secrets
import threading
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from app.editing.document import RECOVERED_FOLDER, Unsaved
from app.editing.session import Session
from app.storage import data_folder, unused_name, write_atomically
from models.errors import EKeysError

_DELAY_MS = 2000
# A setup's and a song's.
_ENDINGS = (".json", ".mid")
_SIDES = {Unsaved.THIS_SIDE: "", Unsaved.OTHER_SIDE: "-other-side", Unsaved.PROGRAMS: "-programs"}
_Work = dict[tuple[Unsaved, str], Callable[[], bytes]]


def left_by_crashes() -> list[Path]:
    """Moves them to where they stay until the user deletes them. A running copy's file is locked, and left alone."""
    found = []
    for path in sorted(path for ending in _ENDINGS for path in (data_folder() / "unsaved").glob(f"*{ending}")):
        lock = _lock_for(path)
        if lock.tryLock(0):
            with contextlib.suppress(OSError):
                (data_folder() / RECOVERED_FOLDER).mkdir(exist_ok=True)
                found.append(path.rename(unused_name(data_folder() / RECOVERED_FOLDER / _dated(path))))
            lock.unlock()
    return found


def _dated(path: Path) -> str:
    """In place of the process's number, which means nothing to the user."""
    what = "song" if path.suffix == ".mid" else "setup"
    side = next((end for end in _SIDES.values() if end and path.stem.endswith(end)), "")
    return f"recovered-{what}{side}-{datetime.fromtimestamp(path.stat().st_mtime):%Y-%m-%d-%H%M}{path.suffix}"


def _lock_for(path: Path) -> QLockFile:
    lock = QLockFile(f"{path}.lock")
    # Stale only when its process has gone, however old it is.
    lock.setStaleLockTime(0)
    return lock


class Recovery(QObject):
    failed = Signal(str)

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        stem = f"unsaved-{os.getpid()}-{secrets.token_hex(2)}"
        self._paths = {
            (kind, ending): data_folder() / "unsaved" / f"{stem}{end}{ending}"
            for kind, end in _SIDES.items()
            for ending in _ENDINGS
        }
        self._locks = {kind: _lock_for(path) for kind, path in self._paths.items()}
        self._writing = threading.Lock()
        self._newest: _Work = {}
        self._has_failed = self._is_finished = False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.write)
        session.document_changed.connect(self._work_changed)
        session.document_replaced.connect(self._work_changed)

    def write(self) -> None:
        self._newest = self._unsaved()
        self._session.tasks.run(self._write_newest, self._written, self._written)

    def finish(self, *, keep: bool) -> None:
        """With `keep`, as when the system ends the program, the next start finds the work."""
        self._timer.stop()
        if not self._is_finished:
            self._is_finished, self._newest = True, self._unsaved() if keep else {}
            with contextlib.suppress(EKeysError):
                self._write_newest()
            for lock in self._locks.values():
                lock.unlock()

    def _work_changed(self) -> None:
        # Writing a song takes long enough to make its notes late, so it waits for a pause in the editing.
        is_put_off = self._session.document.song.is_playing
        if (is_put_off or not self._timer.isActive()) and not self._is_finished:
            self._timer.start()

    def _unsaved(self) -> _Work:
        document = self._session.document
        copiers = {kind: document.copier(kind) for kind in document.unsaved()}
        return {(kind, ending): content for kind, (ending, content) in copiers.items()}

    def _write_newest(self) -> None:
        with self._writing:
            for kind, path in self._paths.items():
                content = self._newest.get(kind)
                with contextlib.suppress(OSError):
                    path.parent.mkdir(parents=True, exist_ok=True) if content else path.unlink(missing_ok=True)
                if content:
                    if not self._locks[kind].isLocked() and not self._is_finished:
                        self._locks[kind].tryLock(0)
                    write_atomically(path, content())

    def _written(self, fault: EKeysError | None) -> None:
        if fault and not self._has_failed:
            self.failed.emit(self.tr("Unsaved work is not protected against a crash. {0}").format(fault))
        self._has_failed = fault is not None
