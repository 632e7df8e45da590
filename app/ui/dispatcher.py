"""The way to the window's thread."""

import contextlib
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, QTimer, Signal


class MainThreadDispatcher(QObject):
    _posted = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def post(self, callback: Callable[[], object], milliseconds: int = 0) -> None:
        # Its window may have gone, and with it whoever was waiting.
        with contextlib.suppress(RuntimeError):
            if milliseconds:
                QTimer.singleShot(milliseconds, self, callback)
            else:
                self._posted.emit(callback)

    def _deliver(self, callback: Callable[[], object]) -> None:
        callback()
