"""The real window, with its transport thread, on an emulated keyboard whose time runs fast."""

import time

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QLabel, QPlainTextEdit, QPushButton

from app.keyboard.connect.connection import Connection
from app.midi.clock import VirtualClock
from app.ui.dialogs.progress import ProgressDialog
from app.ui.held_values import Knowledge
from app.ui.window.main import MainWindow
from models.instruments.catalog import instrument
from tests.ui.support import show


class SharedClock(VirtualClock):
    """Virtual time for a thread, which lets the window's thread run whenever it would have waited."""

    def sleep(self, seconds):
        super().sleep(seconds)
        time.sleep(max(seconds, 0) / 200)


class User:
    """Answers each dialog with the next of `answers`: a button's text, or a function of the dialog."""

    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self.window = qtbot, None
        self.answers, self.read, self.file = [], [], None
        self.during_progress = None
        self._seen, self._windows = [], []
        self._timer = QTimer(interval=2)
        self._timer.timeout.connect(self._look)
        self._timer.start()
        for name in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, name, lambda *args: (str(self.file), ""))

    def _look(self):
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, ProgressDialog):
            if self.during_progress:
                self.during_progress(dialog)
        elif dialog and not any(dialog is seen for seen in self._seen):
            self._seen.append(dialog)
            QTimer.singleShot(0, lambda: self._answer(dialog))

    def _answer(self, dialog):
        self.read.append(words_in(dialog))
        try:
            assert self.answers, f"unexpected dialog: {self.read[-1]}"
            answer = self.answers.pop(0)
            answer(dialog) if callable(answer) else self.click(dialog, answer)
        except BaseException:
            dialog.done(0)
            raise

    def click(self, root, text):
        found = [one for one in root.findChildren(QPushButton) if one.text() == text and one.isVisible()]
        assert found, f"no {text!r} in: {words_in(root)}"
        self.qtbot.mouseClick(found[0], Qt.MouseButton.LeftButton)

    def open(self, model="e-96", connection=None, *, size=(1280, 720), scheme="light"):
        self.window = MainWindow(instrument(model), clock=SharedClock(), audible=False)
        self._windows.append(self.window)
        self.window.session.connect_to(connection or Connection(model=model))
        show(self.qtbot, self.window, size, scheme)
        if connection is None:
            self.wait(lambda: self.window.session.live)
            self.rest()
        return self.window

    @property
    def editor(self):
        return self.window.session.editor

    @property
    def emulator(self):
        return self.window.session.emulation.keyboard

    @property
    def machine(self):
        return self.emulator.machine

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=30_000)

    def rest(self):
        """Until all has been sent, read back and shown."""

        def is_at_rest():
            live = self.window.session.live
            state = live.state
            return not (
                live.outbox or live.outbox.fields or live.scheduler.remaining or state.unverified or state.stale
            )

        for _ in range(2):
            passed = []
            self.window.session.live._asked.append(lambda passed=passed: self.editor.later(lambda: passed.append(1)))
            self.wait(lambda passed=passed: passed and is_at_rest())

    def press(self, keys, *answers):
        """A shortcut, and the answers to the dialogs that follow."""
        self.answers += answers
        self.window.activateWindow()
        self.wait(self.window.isActiveWindow)
        self.qtbot.keySequence(self.window, keys)
        self.wait(lambda: not self.answers and not QApplication.activeModalWidget())

    def command(self, name, *answers):
        """A toolbar button."""
        self.answers += answers
        action = self.window.menus.actions[name]
        made = next(one for one in action.associatedObjects() if one.inherits("QToolButton"))
        self.qtbot.mouseClick(made, Qt.MouseButton.LeftButton)
        self.wait(lambda: not self.answers and not QApplication.activeModalWidget())

    def enter(self, name, text):
        assert self.window.reveal(name).enter(text) is not False, self.window.toast.text()

    def is_known(self, name):
        return self.editor.knowledge(name) is Knowledge.KNOWN

    def leave(self):
        self._timer.stop()
        for window in self._windows:
            window.shut_down(keep_work=False)


def words_in(widget):
    labels = [one.text() for one in widget.findChildren(QLabel) if one.isVisibleTo(widget)]
    return "\n".join(filter(None, [*labels, *(one.toPlainText() for one in widget.findChildren(QPlainTextEdit))]))


@pytest.fixture
def user(qtbot, monkeypatch):
    found = User(qtbot, monkeypatch)
    monkeypatch.setattr(qtbot, "addWidget", lambda widget: None)
    yield found
    found.leave()
    for window in found._windows:
        window.deleteLater()
