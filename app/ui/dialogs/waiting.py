"""Waiting for work while the window stays alive, with a dialog only if it takes long."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QCoreApplication, QEventLoop, QTimer
from PySide6.QtWidgets import QWidget

from app.editing.tasks import Tasks, error_of
from app.keyboard.progress import Progress
from app.ui.dialogs.progress import ProgressDialog
from app.ui.dispatcher import MainThreadDispatcher
from models.errors import Cancelled

_T = TypeVar("_T")
# A wait that is over by then needs no dialog.
_UNNOTICED_MS = 400
_POLL_MS = 10
# A file of this size is read within about 50 ms.
_READ_AT_ONCE = 32_000


def wait_for(parent: QWidget, title: str, is_done: Callable[[], bool], progress: Progress) -> bool:
    """False if the user would not wait."""
    loop, poll, limit = QEventLoop(), QTimer(interval=_POLL_MS), QTimer(singleShot=True, interval=_UNNOTICED_MS)
    poll.timeout.connect(lambda: loop.quit() if is_done() else None)
    limit.timeout.connect(loop.quit)
    poll.start()
    limit.start()
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    limit.stop()
    if not is_done():
        dialog = ProgressDialog(parent, title, loop.quit, progress)
        dialog.show()
        loop.exec()
        dialog.finish()
    poll.stop()
    return is_done()


def read_waiting(parent: QWidget, path: Path, read: Callable[[], _T]) -> _T:
    """Reads a large file away from the window's thread. Raises what `read` raises, or Cancelled."""
    if not os.path.isfile(path) or os.path.getsize(path) <= _READ_AT_ONCE:
        return read()
    dispatcher = MainThreadDispatcher(parent)
    future = Tasks(dispatcher).run(read, lambda _: dispatcher.deleteLater(), lambda _: dispatcher.deleteLater())
    title = QCoreApplication.translate("Files", "Reading {0}").format(path.name)
    if not wait_for(parent, title, future.done, Progress()):
        raise Cancelled(QCoreApplication.translate("Files", "You stopped it before it had been read."))
    if error := error_of(future):
        raise error
    return future.result()
