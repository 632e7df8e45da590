"""The real window, with its transport thread, on an emulated keyboard whose time runs fast."""

import time
from functools import partial

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QLabel, QPlainTextEdit, QPushButton

from app.editing.values import Knowledge
from app.emulator.keyboard import EmulatorPort
from app.keyboard.connect.connection import Connection
from app.midi.clock import VirtualClock
from app.midi.link import Link
from app.midi.system_port import PortList
from app.ui import launch
from app.ui.dialogs.progress import ProgressDialog
from app.ui.window.main import MainWindow
from models.instruments.catalog import instrument
from tests.keyboard.rig import Rig
from tests.ui.support import show


class SharedClock(VirtualClock):
    """Virtual time for a thread, which lets the window's thread run whenever it would have waited."""

    # Short sleeps are gathered, since each costs a switch of threads, and reading an E-09 makes ten thousand.
    _SHORTEST = 0.001
    _owed = 0

    def sleep(self, seconds):
        super().sleep(seconds)
        self._owed += max(seconds, 0) / 200
        if self._owed >= self._SHORTEST:
            time.sleep(self._owed)
            self._owed = 0


def as_if_read(live):
    """Reading thousands of values one by one takes seconds even in virtual time, and has a test of its own."""
    port, unread = live.keyboard.link.port, live.scheduler._background
    if not isinstance(port, EmulatorPort) or live.state.trusts_bulk or len(unread) < 1000:
        return
    machine = port.keyboard.machine
    if not (machine.untrue or machine.closed_areas):
        names = (name for name in unread if name not in live.state.held and name in machine.values)
        live.state.learn({name: machine.values[name] for name in names})


class User:
    """Answers each dialog with the next of `answers`: a button's text, or a function of the dialog."""

    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self.window, self._monkeypatch = qtbot, None, monkeypatch
        self.answers, self.read, self.file = [], [], None
        self.during_progress = None
        self.reads_every_value = False
        # Clicks and shortcuts so far.
        self.actions = 0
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
        self.actions += 1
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

    def launch(self, model=None):
        """As the `ekeys` command does. Any question comes with the next wait."""

        def make(model):
            return MainWindow(model, clock=SharedClock(), audible=False)

        with self._monkeypatch.context() as patch:
            patch.setattr(launch, "MainWindow", make)
            patch.setattr(launch.sys, "setswitchinterval", lambda seconds: None)
            patch.setattr(launch.gc, "freeze", lambda: None)
            self.window = launch.start(None, Connection(input=None, output=None, model=model))
        self._windows.append(self.window)
        return self.window

    @property
    def editor(self):
        return self.window.session.editor

    @property
    def emulator(self):
        return self.window.session.emulator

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

        if not self.reads_every_value:
            self.window.session.live._asked.append(partial(as_if_read, self.window.session.live))
        for _ in range(2):
            passed = []
            self.window.session.live._asked.append(
                lambda passed=passed: self.editor.dispatcher.post(lambda: passed.append(1))
            )
            self.wait(lambda passed=passed: passed and is_at_rest())

    def press(self, keys, *answers):
        """A shortcut, and the answers to the dialogs that follow."""
        self.answers += answers
        self.window.activateWindow()
        self.wait(self.window.isActiveWindow)
        self.actions += 1
        self.qtbot.keySequence(self.window, keys)
        self.wait(lambda: not self.answers and not QApplication.activeModalWidget())

    def command(self, name, *answers):
        """A toolbar button."""
        self.answers += answers
        action = self.window.menus.actions[name]
        made = next(one for one in action.associatedObjects() if one.inherits("QToolButton"))
        self.actions += 1
        self.qtbot.mouseClick(made, Qt.MouseButton.LeftButton)
        self.wait(lambda: not self.answers and not QApplication.activeModalWidget())

    def enter(self, name, text):
        assert self.window.views.reveal(name).enter(text) is not False, self.window.notices.toast.text()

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


@pytest.fixture
def cable(monkeypatch):
    """An interface called UM-ONE with `cable.rig` on it, after one with nothing."""

    class Cable:
        rig, clock, empty = Rig("e-86"), SharedClock(), Rig(silent=1, no_sensing=1)
        is_plugged = True

    def open_link(connection):
        port = EmulatorPort((Cable.rig if "UM-ONE" in connection.name else Cable.empty).emulator, Cable.clock)
        port.name, port.has_input = connection.name, connection.input is not None
        port.vanished, Cable.port = not Cable.is_plugged, port
        return Link(port, Cable.clock)

    monkeypatch.setattr("app.keyboard.live.transport._RETRY_SECONDS", 0.02)
    ports = PortList(["Other in", "UM-ONE in"], ["Other out", "UM-ONE out"])
    monkeypatch.setattr("app.editing.session.open_link", open_link)
    monkeypatch.setattr("app.ui.dialogs.connect.list_ports", lambda: ports)
    return Cable
