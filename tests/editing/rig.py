"""A session on the emulator with no Qt. The real transport thread runs, but only while the test lets time pass."""

import threading
from collections import deque
from concurrent.futures import wait

from app.editing import transfers
from app.editing.gate import Gate
from app.editing.session import Session
from app.emulator.keyboard import EmulatedKeyboard, EmulatorPort
from app.emulator.machine import Machine
from app.keyboard.connect.connection import Connection
from app.keyboard.progress import Progress
from app.midi.clock import VirtualClock
from app.midi.link import Link
from models.instruments.catalog import instrument
from models.protocol.modes import KeyboardMode

_STUCK_SECONDS = 60


class QueueDispatcher:
    def __init__(self):
        self._posted = deque()

    def post(self, callback, milliseconds=0):
        self._posted.append(callback)

    def run(self):
        while self._posted:
            self._posted.popleft()()


class TurnClock(VirtualClock):
    """The transport thread and the test take turns, so that every run is the same."""

    def __init__(self):
        super().__init__()
        self.until = 0.0
        self.is_free = False
        self._go, self._stopped = threading.Semaphore(0), threading.Semaphore(0)

    def sleep(self, seconds):
        while self.now() >= self.until and not self.is_free:
            self.pause()
        super().sleep(seconds)

    def pause(self):
        self._stopped.release()
        self._go.acquire()

    def wait_for_pause(self):
        assert self._stopped.acquire(timeout=_STUCK_SECONDS), "the transport thread has stopped"

    def run_for(self, seconds):
        self.until = self.now() + seconds
        self._go.release()
        self.wait_for_pause()

    def set_free(self):
        self.is_free = True
        self._go.release()


class Player:
    """Has a keyboard on a cable, and answers the gate with the next of `answers`, by the button's text."""

    def __init__(self, model, monkeypatch, folder, seed=1, mode=None):
        self.model, self.folder = instrument(model), folder
        self.machine = Machine(self.model, mode=mode and KeyboardMode(mode))
        self.machine.scramble(seed) if seed else None
        self.emulator = EmulatedKeyboard(self.machine)
        self.answers, self.asked, self.told, self.files, self.notices = [], [], [], [], []
        self.is_patient, self.path = True, folder / "setup.json"
        self.is_plugged = True
        monkeypatch.setattr("app.editing.session.open_link", self._open_link)
        monkeypatch.setattr("app.keyboard.live.transport._RETRY_SECONDS", 0)
        self.start()

    def start(self):
        self.clock, self.dispatcher = TurnClock(), QueueDispatcher()
        self.emulator = EmulatedKeyboard(self.machine)
        self.session = Session(self.model, self.dispatcher)
        self.session.notice.connect(lambda text: self.notices.append(text))
        self.gate = Gate(self.session, self)
        self.editor.read_first.confirm = lambda question, details, action: self.ask(question, [details], [action]) == 0
        self.session.connect_to(Connection(input="cable", output="cable", model=self.model.id))
        self.clock.wait_for_pause()
        self.run_until(lambda: self.session.live)

    def _open_link(self, connection):
        while not self.is_plugged and not self.clock.is_free:
            self.clock.sleep(0.1)
        self.port = EmulatorPort(self.emulator, self.clock)
        self.port.vanished = not self.is_plugged
        return Link(self.port, self.clock)

    @property
    def document(self):
        return self.session.document

    @property
    def editor(self):
        return self.session.editor

    def run_for(self, seconds):
        self.clock.run_for(seconds)
        self.dispatcher.run()

    def run_until(self, condition, step=0.2):
        deadline = self.clock.now() + 3000
        while not condition():
            assert self.clock.now() < deadline, "it never comes to pass"
            self.run_for(step)

    def rest(self, *, read_all=False):
        """Until all has been sent and read back."""

        def is_at_rest():
            live = self.session.live
            waiting = self.editor.read_first.waiting or live._asked or live._jobs or live.scheduler._requests
            unsent = live.outbox or live.outbox.fields or live.state.unverified or live.state.stale
            return not (waiting or unsent or (read_all and live.scheduler.remaining))

        for _ in range(2):
            self.run_for(0.3)
            self.run_until(is_at_rest, 1)
        return self

    def unplug(self):
        self.is_plugged, self.port.vanished = False, True
        self.run_until(lambda: self.session.live is None)

    def plug_in(self):
        self.is_plugged = True
        self.run_until(lambda: self.session.live)

    def outcome(self, start, meanwhile=lambda: None):
        """The result or the error of a task."""
        outcomes = []
        start(outcomes.append, outcomes.append, Progress())
        meanwhile()
        self.run_until(lambda: outcomes)
        return outcomes[0]

    def read_programs(self, count=64):
        keys = [slot.key for slot in self.document.bank.slots[:count]]
        self.outcome(lambda *ends: self.session.run(lambda live: transfers.jobs.read_stored(live, keys), *ends))

    def write_bank(self, rows=None, meanwhile=lambda: None):
        order = self.outcome(lambda *ends: transfers.prepare_bank(self.session, rows, *ends))
        if order.setup.is_empty:
            return None
        return self.outcome(lambda *ends: transfers.restore(self.session, order, *ends), meanwhile)

    def quit(self, *answers):
        self.answers += answers
        if is_let_go := self.gate.close_document():
            self.shut_down()
        return is_let_go

    def shut_down(self):
        if not self.clock.is_free:
            # First, so that the thread does nothing more before it has been told to close.
            self.session.go_offline()
            self.clock.set_free()
            self.session.shut_down()
            self.session.tasks._threads.shutdown()

    def ask(self, question, lines, choices, *, wary=False):
        self.asked.append("\n".join([question, *lines]))
        assert self.answers, f"unexpected question: {self.asked[-1]}"
        answer = self.answers.pop(0)
        answer = answer(choices) if callable(answer) else answer
        return None if answer == "Cancel" else choices.index(answer)

    def tell(self, heading, lines):
        self.told.append("\n".join([heading, *lines]))

    def choose_path(self, document):
        return self.path

    def saved(self, path, kind, remark):
        self.files.append(path)
        self.told += [remark] if remark else []

    def wait(self, title, is_done, progress):
        wait(self.session.tasks.running)
        self.run_until(is_done) if self.is_patient else self.run_for(0.4)
        return is_done()
