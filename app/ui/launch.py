"""Starts the editor."""

import gc
import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication, QDialog

from app import __version__
from app.keyboard.connect.connection import Connection
from app.ui import remembered
from app.ui.theme import apply_theme
from app.ui.window.main import MainWindow

# At Python's usual 5 ms, a busy window makes the notes late.
_THREAD_SWITCH_SECONDS = 0.0003
# Windows waits in whole milliseconds. Less rounds to none, and a waiting thread then spins.
_WINDOWS_THREAD_SWITCH_SECONDS = 0.001
_LOOK_FOR_SIGNALS_MS = 200


def thread_switch_seconds(platform: str) -> float:
    return _WINDOWS_THREAD_SWITCH_SECONDS if platform == "win32" else _THREAD_SWITCH_SECONDS


def start(path: Path | None, asked: Connection) -> MainWindow:
    """With no port `asked` for, the last connection; or, if a model is, an emulated one. A new user is asked."""
    sys.setswitchinterval(thread_switch_seconds(sys.platform))
    connection = asked if asked.name else Connection(model=asked.model) if asked.model else remembered.connection()
    window = MainWindow(connection.instrument or remembered.model())
    is_new_user = not (asked.name or asked.model) and remembered.is_first_start()

    def begin() -> None:
        if is_new_user:
            window.first_start.ask()
        window.files.offer_recovered_work()
        if path:
            _open_when_settled(window, path)

    if is_new_user:
        window.show()
        QTimer.singleShot(0, window, begin)
    else:
        window.session.connect_to(connection)
        window.show()
        begin()
    # A full collection holds up the notes for about 50 ms, or for 7 ms if it skips what is loaded.
    gc.freeze()
    gc.enable()
    window.files.songs.opened.connect(gc.freeze)
    return window


def _open_when_settled(window: MainWindow, path: Path) -> None:
    """Only then is it known whether there is a keyboard to send it to."""

    def open_it() -> None:
        window.session.state_changed.disconnect(open_it)
        QTimer.singleShot(0, window, lambda: window.files.take([path]))

    window.session.state_changed.connect(open_it)


class _FileOpener(QObject):
    """macOS hands over a double-clicked file as an event."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            path = Path(event.file())
            QTimer.singleShot(0, self, lambda: self._window.files.take([path]))
        return False


def run(path: Path | None, asked: Connection) -> int:
    app = QApplication(["ekeys"])
    app.setApplicationName("E-Keys")
    app.setApplicationVersion(__version__)
    app.setDesktopFileName("ekeys")
    apply_theme(app, remembered.scheme())
    window = start(path, asked)
    if sys.platform == "darwin":
        app.installEventFilter(_FileOpener(window))

    def stop() -> None:
        window.shut_down(keep_work=True)
        for dialog in window.findChildren(QDialog):
            dialog.done(0)
        app.exit(1)

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        traceback.print_exception(error)
        window.notify(window.tr("Something went wrong inside E-Keys: {0!r}. Please report it.").format(error))

    sys.excepthook = report
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: QTimer.singleShot(0, window, stop))
    # Python sees a signal only while it runs.
    waker = QTimer(window, interval=_LOOK_FOR_SIGNALS_MS)
    waker.timeout.connect(lambda: None)
    waker.start()
    return app.exec()
