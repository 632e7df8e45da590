"""The window's connection: its transport thread, its state, and the Editor that belongs to it."""

import contextlib
from collections import deque
from collections.abc import Callable
from enum import Enum, auto
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from app.emulator.keyboard import EmulatorPort
from app.keyboard.connect import connection as connecting
from app.keyboard.connect.connection import Connection
from app.keyboard.diagnostics.trace import Trace
from app.keyboard.live.live_keyboard import Job, LiveKeyboard
from app.keyboard.live.remote import StateUpdate
from app.keyboard.live.transport import ATTENTION_SECONDS, Transport
from app.keyboard.progress import Progress
from app.midi.clock import Clock
from app.midi.link import Link, Traffic
from app.midi.player import is_note_on
from app.ui.background import Courier
from app.ui.editor import Editor
from app.ui.window.emulation import Emulation
from models.errors import EKeysError, NoAnswer
from models.instruments.instrument import Instrument
from models.protocol.arranger import Lyric
from models.protocol.sysex import DEFAULT_DEVICE_ID
from models.setups.setup import Setup

_GLANCE_MS = 30


class State(Enum):
    OFFLINE = auto()
    CONNECTING = auto()
    CONNECTED = auto()
    # With no input, nothing shows that a keyboard is there.
    WRITE_ONLY = auto()
    # It is tried again until it answers.
    UNREACHABLE = auto()


class _Relay:
    """One transport's events, which count only until it is replaced."""

    def __init__(self, session: "Session") -> None:
        self._session = session

    def _post(self, callback: Callable[[], object]) -> None:
        self._session.courier.post(lambda: callback() if self._session.relay is self else None)

    def connected(self, live: LiveKeyboard) -> None:
        self._post(lambda: self._session.take_keyboard(live))

    def disconnected(self, reason: EKeysError) -> None:
        self._post(lambda: self._session.lose_keyboard(reason))

    def report(self, report: StateUpdate) -> None:
        self._post(lambda: self._session.editor.receive(report))

    def notice(self, text: str) -> None:
        self._session.courier.post(lambda: self._session.notice.emit(text))

    def lyric(self, lyric: Lyric) -> None:
        self._post(lambda: self._session.editor.performer.lyric.emit(lyric))

    def dump(self, content: bytes) -> None:
        self._session.courier.post(lambda: self._session.dumped.emit(content))

    def traffic(self, traffic: Traffic) -> None:
        self._session.trace.add(traffic)
        if is_note_on(traffic.message):
            self._session.notes.append(traffic.message)


class Session(QObject):
    state_changed = Signal()
    # With the Editor that is being left, which is still whole.
    editor_replacing = Signal(object)
    editor_replaced = Signal()
    notice = Signal(str)
    dumped = Signal(bytes)
    # Often, while there is a keyboard: time to look at the trace and at the reading's progress.
    glance = Signal()

    def __init__(self, model: Instrument, parent: QObject, *, clock: Clock | None, audible: bool) -> None:
        super().__init__(parent)
        self.state = State.OFFLINE
        self.connection = Connection()
        self.trouble: EKeysError | None = None
        self.live: LiveKeyboard | None = None
        self.relay: _Relay | None = None
        self.courier, self.trace = Courier(self), Trace()
        self.notes: deque[bytes] = deque(maxlen=64)
        self.emulation = Emulation(self, audible=audible)
        self.editor = self._new_editor(Setup(model=model.id))
        self._clock = clock
        self._transport: Transport | None = None
        self._timer = QTimer(self, interval=_GLANCE_MS)
        self._timer.timeout.connect(self._glance)

    def connect_to(self, connection: Connection, loaded: Setup | None = None) -> None:
        """`loaded` is what an emulated keyboard starts with."""
        self._hang_up()
        self.connection, self.relay = connection, _Relay(self)
        if connection.is_emulated and connection.instrument:
            self.emulation.switch_on(connection.instrument, connection.device_id or DEFAULT_DEVICE_ID, loaded)
        previous, self._transport = self._transport, Transport(connection, self.relay, self.open_link)
        self._transport.start(after=previous)
        self._timer.start()
        self._enter(State.CONNECTING)

    def go_offline(self, setup: Setup | None = None) -> None:
        """With a `setup`, that is edited from now on."""
        self._hang_up()
        if setup is not None:
            self._replace_editor(setup)
        self._enter(State.OFFLINE)

    def shut_down(self) -> None:
        self._hang_up()
        if self._transport:
            self._transport.wait_until_closed()

    def open_link(self, connection: Connection) -> Link:
        if connection.is_emulated and self.emulation.keyboard:
            port = EmulatorPort(self.emulation.keyboard, self._clock)
            port.has_input = connection.input is not None
            link = Link(port, self._clock, connection.gap_ms / 1000)
        else:
            link = connecting.open_link(connection)
        link.attention = link.attention if self._clock else ATTENTION_SECONDS
        return link

    def run(
        self, work: Callable[[LiveKeyboard], Any], done: Callable[[Any], object], progress: Progress | None = None
    ) -> None:
        """A job on the transport thread. `done` gets its result or its EKeysError, on the window's."""
        if self.live is None:
            done(NoAnswer(self.tr("No keyboard is connected.")))
            return
        self.live.run(Job(work, lambda outcome: self.courier.post(lambda: done(outcome)), progress or Progress()))

    def lend_port(self, work: Callable[[Link], Any], done: Callable[[Any], object]) -> None:
        """Like `run`, but also while the keyboard does not answer."""
        if self.live:
            self.run(lambda live: work(live.keyboard.link), done)
            return
        connection, transport, was_trying = self.connection, self._transport, self.state is not State.OFFLINE
        self._hang_up()

        def on_its_own_link() -> Any:
            if transport:
                transport.wait_until_closed()
            with contextlib.closing(self.open_link(connection)) as link:
                return work(link)

        def finish(outcome: Any) -> None:
            if was_trying and self.relay is None:
                self.connect_to(connection)
            done(outcome)

        self.courier.in_background(on_its_own_link, finish)

    def take_keyboard(self, live: LiveKeyboard) -> None:
        editor = self.editor
        # What an editor remembers of a keyboard that was away cannot be trusted.
        if editor.model is not live.model or editor.values or editor.stored or editor.undo_stack.count():
            self._replace_editor(Setup(model=live.model.id), live)
        else:
            editor.attach(live)
        self.live = live
        self._enter(State.CONNECTED if live.keyboard.link.port.has_input else State.WRITE_ONLY)

    def lose_keyboard(self, reason: EKeysError) -> None:
        self._detach()
        if self.state is not State.UNREACHABLE or str(reason) != str(self.trouble):
            self._enter(State.UNREACHABLE, reason)

    def _hang_up(self) -> None:
        self.editor.cancel_tryout()
        self._detach()
        self.relay = None
        self._timer.stop()
        self.emulation.hush()
        if self._transport:
            self._transport.close()

    def _detach(self) -> None:
        if self.live:
            self.live = None
            self.editor.attach(None)

    def _new_editor(self, setup: Setup) -> Editor:
        editor = Editor(setup, self)
        editor.notice.connect(self.notice)
        return editor

    def _replace_editor(self, setup: Setup, live: LiveKeyboard | None = None) -> None:
        old = self.editor
        self.editor_replacing.emit(old)
        self.editor = self._new_editor(setup)
        if old.part in self.editor.model.parts:
            self.editor.part = old.part
        if live:
            self.editor.attach(live)
        self.editor_replaced.emit()

    def _enter(self, state: State, trouble: EKeysError | None = None) -> None:
        self.state, self.trouble = state, trouble
        self.state_changed.emit()

    def _glance(self) -> None:
        while self.notes:
            status, note, velocity = self.notes.popleft()
            self.editor.performer.note_seen.emit(status & 0x0F, note, velocity)
        self.glance.emit()
