"""A keyboard being edited. Any thread may ask things of it; `step` does them, on the thread that owns the port."""

import contextlib
import math
from collections import deque
from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from app.keyboard.keyboard import Keyboard
from app.keyboard.live.events import Events
from app.keyboard.live.outbox import Outbox
from app.keyboard.live.scheduler import ReadScheduler
from app.keyboard.live.state import DeviceState
from app.keyboard.live.unsolicited import UnsolicitedHandler
from app.keyboard.progress import Progress
from app.midi.player import Loop
from models.errors import Cancelled, EKeysError, PortLost
from models.parameters.parameter import Values

# Reading waits until the hand has left the knob for this long.
_PAUSE_SECONDS = 0.25
_IDLE_SECONDS = 0.05
_PROGRAM_CHANGE = 0xC0
_LAST_EDITS_SECONDS = 1.0
# Hold pedal off, all sounds off, all notes off.
_PANIC = [bytes([0xB0 + channel, control, 0]) for channel in range(16) for control in (64, 120, 123)]


class Job(NamedTuple):
    """Something long that has the keyboard to itself. `done` gets its result, or the error that ended it."""

    work: Callable[["LiveKeyboard"], Any]
    done: Callable[[Any], None]
    progress: Progress


class LiveKeyboard:
    def __init__(self, keyboard: Keyboard, events: Events) -> None:
        self.keyboard, self.model = keyboard, keyboard.model
        self.state = DeviceState(keyboard.model, events.report)
        self.outbox = Outbox(keyboard, self.state, events.notice)
        self.scheduler = ReadScheduler(keyboard, self.state, self.outbox, events.notice)
        self._link = keyboard.link
        self._unsolicited = UnsolicitedHandler(keyboard, self.state, self.outbox, events, self.forget)
        self._link.on_unsolicited = self._unsolicited.take
        self._asked: deque[Callable[[], None]] = deque()
        self._jobs: deque[Job] = deque()
        self._chord_waiters: list[Callable[[str | None], None]] = []
        self._edited_at = -math.inf
        self._ended_by: EKeysError | None = None

    @property
    def readable(self) -> bool:
        return self.keyboard.readable

    @property
    def device_id(self) -> int:
        return self.keyboard.device_id

    def send(self, changes: Values, serial: int, again: Collection[str] = ()) -> None:
        def take_in() -> None:
            self.state.serial, self._edited_at = serial, self._link.clock.now()
            self.state.unverified |= dict.fromkeys(changes.keys() & self.state.unverified.keys(), 0)
            self.outbox.add(changes, again)

        self._asked.append(take_in)

    def silence(self, levels: Values) -> None:
        self._asked.append(lambda: self.outbox.silence(levels))

    def want(self, names: Collection[str], done: Callable[[], None] | None = None) -> None:
        listed = list(names)
        self._asked.append(lambda: self.scheduler.want(listed, done))

    def play(self, *messages: bytes) -> None:
        self._link.play(*messages)
        if self.readable and any(message[0] & 0xF0 == _PROGRAM_CHANGE for message in messages):
            self._asked.append(self._doubt_the_mix)

    def _doubt_the_mix(self) -> None:
        """A user program or a style brings its own tones and levels, and a part may take the message as a tone."""
        self._edited_at = self._link.clock.now()
        names = (f"{owner}.{key}" for key in ("tone", "level", "pan", "reverb", "chorus") for owner in self.model.parts)
        self.state.stale |= dict.fromkeys(name for name in names if name in self.state.held)

    def loop(self, loop: Loop | None, on_round: Callable[[], None] | None = None) -> None:
        self._link.loop(loop, on_round)

    def panic(self) -> None:
        self._link.hush()
        self._link.play(*_PANIC)

    def read_chord(self, done: Callable[[str | None], None]) -> None:
        self._asked.append(lambda: self._chord_waiters.append(done))

    def run(self, job: Job) -> None:
        self._jobs.append(job)
        if self._ended_by:
            self._fail_jobs(self._ended_by)

    def cancel_job(self) -> None:
        self._link.cancel.set()

    def forget(self) -> None:
        """Working memory is no longer known, and is read again."""
        self.state.forget_working_memory()
        self.scheduler.start_over()

    def step(self) -> bool:
        """Does the most urgent thing, or waits a moment. False if there was nothing to do."""
        self._take_in()
        self._unsolicited.finish_dump()
        has_paused = self._link.clock.now() - self._edited_at > _PAUSE_SECONDS
        if self.outbox:
            self._send_edit()
        elif self.outbox.fields and (has_paused or self._jobs):
            self.outbox.write_next_record()
        elif self._jobs:
            self._run_job()
        elif self._chord_waiters:
            name = self.keyboard.ask_chord() if self.readable else None
            while self._chord_waiters:
                self._chord_waiters.pop()(name)
        elif not self._read(has_paused):
            self._link.wait(_IDLE_SECONDS, until=lambda: bool(self._asked or self._jobs))
            return not has_paused or self._unsolicited.is_dumping
        return True

    def _take_in(self) -> None:
        while self._asked:
            self._asked.popleft()()

    def _send_edit(self) -> None:
        self._link.wait_for_turn()
        self._take_in()
        self.outbox.send_next()

    def _read(self, has_paused: bool) -> bool:
        if self._unsolicited.is_dumping:
            return False
        # An edit that comes while the gap runs must go ahead of the request.
        self._link.wait_for_turn()
        return bool(self._asked) or self.scheduler.read_next(edits_have_paused=has_paused)

    def _run_job(self) -> None:
        """Mute and solo are lifted for it, so that they never reach a backup."""
        silenced = dict(self.state.silenced)
        job = self._jobs.popleft()
        self.keyboard.progress, outcome = job.progress, None
        try:
            self._link.hush()
            self._flush(math.inf)
            self._link.wait(_IDLE_SECONDS)
            outcome = job.work(self)
        except EKeysError as error:
            outcome = error
        finally:
            self.keyboard.progress = Progress()
            job.done(outcome)
        stop = outcome if isinstance(outcome, EKeysError) else getattr(outcome, "stopped_by", None)
        if isinstance(stop, PortLost):
            raise stop
        held = self.state.held
        self.outbox.silence({name: held[name] for name in silenced if name in held})
        if isinstance(stop, Cancelled):
            raise stop

    def _flush(self, seconds: float) -> None:
        deadline = self._link.clock.now() + seconds
        self.outbox.silence({})
        while self.outbox and self._link.clock.now() < deadline:
            self._link.wait_for_turn()
            self.outbox.send_next()

    def end(self, reason: EKeysError) -> None:
        """Unless the port is lost, the last edits are sent and mute and solo are lifted."""
        self._ended_by = reason
        self._take_in()
        if not isinstance(reason, PortLost):
            with contextlib.suppress(PortLost, Cancelled):
                self._flush(_LAST_EDITS_SECONDS)
                for _ in range(min(len(self.outbox.fields), 2)):
                    self.outbox.write_next_record()
        self._unsolicited.finish_dump(at_once=True)
        self._fail_jobs(reason)
        self.scheduler.abandon_requests()
        for done in self._chord_waiters:
            done(None)

    def _fail_jobs(self, reason: EKeysError) -> None:
        with contextlib.suppress(IndexError):
            while True:
                self._jobs.popleft().done(reason)
