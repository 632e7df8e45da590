"""The connection, its transport thread and its state, and the document that is edited through it."""

import contextlib
from collections import deque
from collections.abc import Callable
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple, TypeVar

from psygnal import Signal

from app.editing.document import Document, Unsaved
from app.editing.editor import Editor
from app.editing.hands.key_selection import KeySelection
from app.editing.tasks import Dispatcher, Tasks
from app.emulator.keyboard import EmulatedKeyboard, EmulatorPort
from app.emulator.machine import Machine
from app.emulator.panel import FrontPanel
from app.keyboard.connect.connection import Connection, open_link
from app.keyboard.diagnostics.trace import Trace
from app.keyboard.live.live_keyboard import LiveKeyboard
from app.keyboard.live.remote import StateUpdate
from app.keyboard.live.transport import ATTENTION_SECONDS, Transport
from app.keyboard.progress import Progress
from app.midi.clock import Clock
from app.midi.link import Link, Traffic
from app.midi.router import is_note
from models.errors import EKeysError, NoAnswer
from models.instruments.instrument import Instrument
from models.protocol.arranger import Lyric
from models.protocol.modes import KeyboardMode
from models.protocol.sysex import DEFAULT_DEVICE_ID
from models.setups.arranger_channels import ArrangerChannels
from models.setups.setup import Setup
from models.songs.song import is_note_on

_T = TypeVar("_T")


class State(Enum):
    OFFLINE = auto()
    CONNECTING = auto()
    CONNECTED = auto()
    # With no input, nothing shows that a keyboard is there.
    WRITE_ONLY = auto()
    # It is tried again until it answers.
    UNREACHABLE = auto()


class SetAside(NamedTuple):
    """A document that does not fit the keyboard that has answered."""

    document: Document
    copies: dict[Unsaved, Path]
    fault: EKeysError | None


class _Relay:
    """One transport's events, which count only until it is replaced."""

    def __init__(self, session: "Session") -> None:
        self._session = session

    def _post(self, callback: Callable[[], object]) -> None:
        self._session.dispatcher.post(lambda: callback() if self._session.relay is self else None)

    def connected(self, live: LiveKeyboard) -> None:
        self._post(lambda: self._session.take_keyboard(live))

    def disconnected(self, reason: EKeysError) -> None:
        self._post(lambda: self._session.lose_keyboard(reason))

    def report(self, report: StateUpdate) -> None:
        self._post(lambda: self._session.editor.receive(report))

    def mode_changed(self, *, is_reset: bool) -> None:
        self._post(lambda: self._session.follow_mode(is_reset=is_reset))

    def notice(self, text: str) -> None:
        self._session.dispatcher.post(lambda: self._session.notice.emit(text))

    def lyric(self, lyric: Lyric) -> None:
        self._post(lambda: self._session.editor.performer.lyric.emit(lyric))

    def played(self, message: bytes) -> None:
        self._session.played.append(message)

    def dump(self, content: bytes) -> None:
        self._session.dispatcher.post(lambda: self._session.dumped.emit(content))

    def traffic(self, traffic: Traffic) -> None:
        self._session.trace.add(traffic)
        if is_note_on(traffic.message):
            self._session.notes.append(traffic.message)
            self._session.key_selection.hear(traffic)


class Session:
    state_changed = Signal()
    # Another document is being edited, and whatever showed the last one must be built anew.
    document_replaced = Signal()
    # The present document's `changed`.
    document_changed = Signal()
    set_aside = Signal(SetAside)
    notice = Signal(str)
    dumped = Signal(bytes)
    # A control change or program change, from the keyboard or the controller.
    control_moved = Signal(bytes)

    def __init__(self, model: Instrument, dispatcher: Dispatcher, clock: Clock | None = None) -> None:
        self.dispatcher, self.tasks, self.trace = dispatcher, Tasks(dispatcher), Trace()
        self.state = State.OFFLINE
        self.connection = Connection()
        self.trouble: EKeysError | None = None
        # The title of a restore that a lost cable cut off, until another begins.
        self.unfinished_restore = ""
        self.live: LiveKeyboard | None = None
        self.emulator: EmulatedKeyboard | None = None
        self.relay: _Relay | None = None
        self.notes: deque[bytes] = deque(maxlen=64)
        self.played: deque[bytes] = deque(maxlen=1024)
        self.key_selection = KeySelection(dispatcher)
        self.document = self._new_document(Setup(model=model.id), "")
        self._clock = clock
        self._transport: Transport | None = None
        # What the document was last connected to: a port and a device ID.
        self._last_keyboard: tuple[str, int] | None = None

    @property
    def editor(self) -> Editor:
        return self.document.editor

    def connect_to(self, connection: Connection, loaded: Setup | None = None) -> None:
        """`loaded` is what an emulated keyboard starts with."""
        self._hang_up()
        self.connection, self.relay = connection, _Relay(self)
        if connection.is_emulated and connection.instrument:
            machine = self._switch_on_emulator(connection.instrument, connection, loaded)
            connection = connection.model_copy(update={"mode": machine.mode})
        previous, self._transport = self._transport, Transport(connection, self.relay, self.open_link)
        self._transport.start(after=previous)
        self._enter(State.CONNECTING)

    def go_offline(self) -> None:
        self._hang_up()
        self._enter(State.OFFLINE)

    def edit_offline(self, setup: Setup, title: str) -> None:
        """In place of the present document, which must have passed the gate."""
        self._hang_up()
        self._replace_document(setup, title)
        self.document_replaced.emit()
        self._enter(State.OFFLINE)

    def shut_down(self) -> None:
        """Returns when the last edits have been sent, and mute, solo and Local Control have been put back."""
        self.tasks.stop_all()
        self._hang_up()
        # Only saves can still be waiting, and part of one is better than none.
        self.editor.read_first.hurry()
        if self._transport:
            self._transport.wait_until_closed()

    def open_link(self, connection: Connection) -> Link:
        if connection.is_emulated and self.emulator:
            port = EmulatorPort(self.emulator, self._clock)
            port.has_input = connection.input is not None
            link = Link(port, self._clock, connection.gap_ms / 1000)
        else:
            link = open_link(connection)
        link.attention = link.attention if self._clock else ATTENTION_SECONDS
        return link

    def run(
        self,
        work: Callable[[LiveKeyboard], _T],
        done: Callable[[_T], object],
        failed: Callable[[EKeysError], object],
        progress: Progress | None = None,
    ) -> None:
        """A task on the transport thread."""
        if self.live is None:
            failed(NoAnswer("No keyboard is connected."))
        else:
            self.tasks.follow(self.live.submit(work, progress), done, failed)

    def lend_port(
        self, work: Callable[[Link], _T], done: Callable[[_T], object], failed: Callable[[EKeysError], object]
    ) -> None:
        """Like `run`, but also while the keyboard does not answer."""
        if self.live:
            self.run(lambda live: work(live.keyboard.link), done, failed)
            return
        connection, transport, was_trying = self.connection, self._transport, self.state is not State.OFFLINE
        self._hang_up()

        def on_its_own_link() -> _T:
            if transport:
                transport.wait_until_closed()
            with contextlib.closing(self.open_link(connection)) as link:
                link.stay_awake()
                return work(link)

        def try_again(_outcome: object) -> None:
            if was_trying and self.relay is None:
                self.connect_to(connection)

        self.tasks.follow(self.tasks.run(on_its_own_link, try_again, try_again), done, failed)

    def pass_on_notes(self) -> None:
        """Call this often. A busy song has too many notes to post each."""
        while self.notes:
            status, note, velocity = self.notes.popleft()
            self.editor.performer.note_seen.emit(status & 0x0F, note, velocity)
        while self.played:
            if is_note(message := self.played.popleft()):
                self.editor.performer.key_seen.emit(message[1], message[2] * is_note_on(message))
            else:
                self.control_moved.emit(message)

    def take_keyboard(self, live: LiveKeyboard) -> None:
        old, keyboard = self.document, (self.connection.name, live.device_id)
        has_returned, self._last_keyboard = keyboard == self._last_keyboard, keyboard
        fits = old.editor.model is live.model and not old.is_backup
        if not fits or (old.is_about_stored_memory and not has_returned):
            aside = self._set_aside()
            self._replace_document(Setup(model=live.model.id), "")
        self.live = live
        self.document.unsent.take_keyboard(live, is_emulated=self.connection.is_emulated, has_returned=has_returned)
        if self.document is not old:
            self.document_replaced.emit()
            self.set_aside.emit(aside)
        self._enter(State.CONNECTED if live.keyboard.link.port.has_input else State.WRITE_ONLY)

    def follow_mode(self, *, is_reset: bool) -> None:
        """A keyboard that was reset or switched is like one that was away: the edits stay, and are offered."""
        if self.live and is_reset:
            self.document.unsent.take_keyboard(self.live, is_emulated=self.connection.is_emulated, has_returned=True)
        else:
            self.editor.follow_mode()
        self.state_changed.emit()

    def set_mode(self, mode: KeyboardMode) -> None:
        """Says which mode the keyboard is in. An emulated one is switched to it, as if on its panel."""
        live = self.live

        def switch(panel: FrontPanel) -> list[bytes]:
            assert live
            live.set_mode(mode)
            return panel.switch_mode(mode)

        if live and self.connection.is_emulated and self.emulator:
            self.emulator.by_hand(switch)
        elif live:
            live.set_mode(mode)

    def lose_keyboard(self, reason: EKeysError) -> None:
        self._detach(is_put_back=False)
        if self.state is not State.UNREACHABLE or str(reason) != str(self.trouble):
            self._enter(State.UNREACHABLE, reason)

    def _switch_on_emulator(self, model: Instrument, connection: Connection, loaded: Setup | None) -> Machine:
        """It keeps its memory for as long as the model stays the same."""
        machine, device_id = self.emulator.machine if self.emulator else None, connection.device_id or DEFAULT_DEVICE_ID
        if loaded or not machine or (machine.model, machine.device_id) != (model, device_id):
            # With two sets of parts, only arranger mode lets the screen's keys play the hands.
            mode = connection.mode or (KeyboardMode.ARRANGER if len(model.gs.part_sets) > 1 else None)
            machine = Machine(model, device_id, mode)
            if loaded:
                for name in sorted(loaded.values, key=model.order.__getitem__):
                    machine.memory.write(name, loaded.values[name])
                machine.memory.put(loaded.values)
                machine.stored |= loaded.stored
            self.emulator = EmulatedKeyboard(machine)
        return machine

    def _hang_up(self) -> None:
        self.document.audition.keep()
        self._detach(is_put_back=True)
        self.relay = None
        if self._transport:
            self._transport.close()

    def _detach(self, *, is_put_back: bool) -> None:
        if self.live:
            self.live = None
            if not self.document.song.held_before:
                self.document.last_sound.remember()
            self.document.bank.keep_names()
            self.document.unsent.lose_keyboard(is_put_back=is_put_back)

    def _set_aside(self) -> SetAside:
        document, copies = self.document, {}
        document.editor.read_first.hurry()
        document.audition.keep()
        try:
            for kind in document.unsaved():
                copies[kind] = document.keep_copy(kind)
        except EKeysError as fault:
            return SetAside(document, copies, fault)
        return SetAside(document, copies, None)

    def _new_document(self, setup: Setup, title: str) -> Document:
        document = Document(Editor(setup, self.dispatcher), title)
        document.editor.notice.connect(self.notice)
        self.key_selection.follow(document.editor)
        document.editor.performer.arranger.channels_told.connect(self._set_emulated_channels)
        document.changed.connect(self.document_changed)
        return document

    def _set_emulated_channels(self, channels: ArrangerChannels) -> None:
        """An emulated keyboard has no MIDI menu of its own, so the user's choice stands in for it."""
        if self.connection.is_emulated and self.emulator:
            self.emulator.by_hand(lambda panel: panel.set_channels(channels))

    def _replace_document(self, setup: Setup, title: str) -> None:
        old, self.document = self.editor, self._new_document(setup, title)
        if not old.follows_right_hand and old.model is self.editor.model:
            self.editor.select_part(old.part)

    def _enter(self, state: State, trouble: EKeysError | None = None) -> None:
        self.state, self.trouble = state, trouble
        self.state_changed.emit()
