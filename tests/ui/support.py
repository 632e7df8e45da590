"""A recording keyboard and shell, and the user's hands, for tests of pages."""

import os

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from app.editing.document import Document
from app.editing.editor import Editor
from app.editing.tasks import Tasks
from app.keyboard.live.remote import StateUpdate
from app.ui.dispatcher import MainThreadDispatcher
from app.ui.theme import apply_theme
from models.instruments.catalog import instrument
from models.instruments.reach import Reach
from models.protocol.arranger import local_control
from models.protocol.modes import KeyboardMode
from models.setups.setup import Setup, default_setup

# Part of a file's name that Qt would take for markup. Windows forbids the brackets.
MARKUP = "&lt;b&gt;" if os.name == "nt" else "<b>"
PAGE_SIZE = (1090, 545)
NO_KEYS = Qt.KeyboardModifier.NoModifier


class FakeRemote:
    """Records what the editor asks of a keyboard. It answers only through `answer` and `finish_reads`."""

    def __init__(self, reach):
        self.reach, readable = reach, reach.model.readable
        self.readable, self.device_id, self.has_input = readable, 17, True
        self.sent, self.again, self.wanted, self.played, self.loops = [], [], [], [], []
        self.silenced, self.serial, self.panics, self.looks = {}, 0, 0, 0
        self.chord = self.on_round = None
        self._waiting = []

    def send(self, changes, serial, again=()):
        self.sent.append(dict(changes))
        self.again.append(list(again))
        self.serial = serial

    def silence(self, levels):
        self.silenced = dict(levels)

    def want(self, names, done=None):
        self.wanted.append(list(names))
        if done:
            self._waiting.append(done)

    def play(self, *messages):
        self.played += messages

    def play_once_set(self, needed, messages, done):
        self.played += messages
        done(True)

    def pass_keys(self, routes):
        self.routes = routes

    def use_controller(self, name, failed):
        self.controller = name

    def set_channels(self, channels):
        self.channels = channels

    def watch_panel(self, on_chosen):
        self.on_panel = on_chosen

    def loop(self, loop, on_round=None):
        self.loops.append(loop)
        self.on_round = on_round

    def set_local_control(self, channel, on):
        self.play(local_control(channel, on))

    def set_mode(self, mode):
        self.reach = self.reach._replace(mode=mode)

    def look_at_mode(self):
        self.looks += 1

    def panic(self):
        self.panics += 1

    def read_chord(self, done):
        done(self.chord)

    def finish_reads(self):
        waiting, self._waiting = self._waiting, []
        for done in waiting:
            done()
        QApplication.processEvents()


class FakeShell:
    """`agrees` is the user's answer to every question."""

    def __init__(self, library=None):
        self._library = library
        self.agrees, self.tasks, self.bank_writes = True, Tasks(MainThreadDispatcher()), []
        self.notices, self.questions, self.pages, self.opened = [], [], [], []
        self.restored, self.reads, self.modes = [], [], []

    def library(self):
        assert self._library is not None, "give FakeShell a library"
        return self._library

    def notify(self, text):
        self.notices.append(text)

    def confirm(self, question, details, action):
        self.questions.append((question, details, action))
        return self.agrees

    def show_page(self, key):
        self.pages.append(key)

    def show_view(self, view):
        self.pages.append(view)

    def open_setup(self, setup, title):
        self.opened.append((setup, title))

    def restore(self, setup, title):
        self.restored.append((setup, title))

    def open_song(self, content, name, begun):
        self.opened.append((content, name))

    def step_on(self, step, heard, otherwise):
        otherwise()

    def allow_songs(self):
        pass

    def show_song_tones(self):
        self.pages.append("song tones")

    def write_bank(self, rows):
        self.bank_writes.append(rows)

    def read_stored(self, keys, done):
        self.reads.append(list(keys))
        done()

    def send_mode(self, mode):
        self.modes.append(mode)


def editor_of(setup):
    return Editor(setup, MainThreadDispatcher())


def offline(model="e-96"):
    """An editor of the model's defaults, with no keyboard."""
    return editor_of(default_setup(instrument(model)))


def connected(model="e-96", *, read=True, mode=None):
    """An editor on a FakeRemote, `editor.remote`. With `read`, a keyboard that can answer has sent its defaults."""
    found = instrument(model)
    editor = editor_of(Setup(model=found.id))
    editor.attach(FakeRemote(Reach(found, mode and KeyboardMode(mode))))
    if read and found.readable:
        answer(editor, found.defaults)
    return editor


def on_part_1(model="e-96", **options):
    """Like `connected`, after the user has chosen part 1."""
    editor = connected(model, **options)
    editor.select_part("part.1")
    return editor


def answer(editor, values):
    """The keyboard says that it has these values."""
    editor.receive(StateUpdate(editor.remote.serial if editor.remote else 0, values))


def notices(editor):
    """A list that gains each of the editor's notices from now on."""
    heard = []
    editor.notice.connect(lambda text: heard.append(text))
    return heard


def show(qtbot, widget, size=PAGE_SIZE, scheme="light"):
    """Themed, shown and active, so that the focus works."""
    apply_theme(QApplication.instance(), scheme)
    qtbot.addWidget(widget)
    if size:
        widget.resize(*size)
    widget.show()
    widget.activateWindow()
    qtbot.waitUntil(widget.isActiveWindow)
    return widget


def open_page(qtbot, page_class, editor, shell=None):
    shell = shell or FakeShell()
    editor.read_first.confirm = shell.confirm
    return show(qtbot, page_class(Document(editor), shell))


def drag(widget, dx, dy, *, start=None, steps=5, modifiers=NO_KEYS):
    start, left = QPointF(widget.rect().center() if start is None else start), Qt.MouseButton.LeftButton

    def send(kind, point, button, buttons):
        QApplication.sendEvent(widget, QMouseEvent(kind, point, widget.mapToGlobal(point), button, buttons, modifiers))

    send(QEvent.Type.MouseButtonPress, start, left, left)
    for step in range(1, steps + 1):
        send(QEvent.Type.MouseMove, start + QPointF(dx, dy) * step / steps, Qt.MouseButton.NoButton, left)
    send(QEvent.Type.MouseButtonRelease, start + QPointF(dx, dy), left, Qt.MouseButton.NoButton)


def drag_event(kind, point, action, data, modifiers=NO_KEYS):
    """Older versions of Qt want a QPoint for some kinds, which newer ones warn against."""
    try:
        return kind(QPointF(point), action, data, Qt.MouseButton.LeftButton, modifiers)
    except TypeError:
        return kind(point, action, data, Qt.MouseButton.LeftButton, modifiers)


def wheel(widget, notches):
    """Whether the widget took it."""
    centre = QPointF(widget.rect().center())
    turn = (QPoint(), QPoint(0, round(120 * notches)))
    event = QWheelEvent(
        centre, widget.mapToGlobal(centre), *turn, Qt.MouseButton.NoButton, NO_KEYS, Qt.ScrollPhase.NoScrollPhase, False
    )
    QApplication.sendEvent(widget, event)
    return event.isAccepted()


def type_in(widget, text):
    """Types at the widget, key by key, and presses Enter."""
    widget.setFocus()
    for character in text:
        QTest.keyClicks(QApplication.focusWidget(), character)
    QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)


def unnamed(root):
    """The widgets that take the focus and have nothing for a screen reader to say."""
    return [
        widget
        for widget in root.findChildren(QWidget)
        if widget.isVisibleTo(root)
        and widget.focusPolicy() & Qt.FocusPolicy.TabFocus
        and not (widget.focusProxy() or widget.accessibleName() or widget.property("text"))
    ]
