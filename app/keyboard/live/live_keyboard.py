"""A keyboard being edited. Any thread may ask things of it; `step` does them, on the thread that owns the port."""

import contextlib
import math
from collections import deque
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import Future
from typing import Any, NamedTuple, TypeVar

from app.keyboard.connect.connection import open_controller
from app.keyboard.connect.mode import find_reach
from app.keyboard.keyboard import Keyboard
from app.keyboard.live.events import Events
from app.keyboard.live.mode_watch import ModeWatch
from app.keyboard.live.outbox import Outbox
from app.keyboard.live.scheduler import ReadScheduler
from app.keyboard.live.song_playback import SongPlayback
from app.keyboard.live.state import DeviceState
from app.keyboard.live.unsolicited import UnsolicitedHandler
from app.keyboard.local_control import RECOVERED, LocalControl
from app.keyboard.progress import SINGLE_SECONDS, Progress
from app.keyboard.thru import KeyThru, Routes
from app.midi.player import Loop
from models.errors import Cancelled, EKeysError, PortLost
from models.instruments.reach import Reach
from models.parameters.parameter import Values
from models.protocol.arranger import Selection
from models.protocol.modes import KeyboardMode, ModeMessage
from models.setups.arranger_channels import ArrangerChannels
from models.songs.outline import Outline
from models.songs.state import song_names

# Reading waits until the hand has left the knob for this long.
_PAUSE_SECONDS = 0.25
_REST_SECONDS = 1.0
_IDLE_SECONDS = 0.05
# A controller stays chosen from day to day, so it keeps the computer awake only this long after a note.
_CONTROLLER_AWAKE_SECONDS = 600.0
_PROGRAM_CHANGE = 0xC0
_T = TypeVar("_T")
# Hold pedal off, all sounds off, all notes off.
_PANIC = [bytes([0xB0 + channel, control, 0]) for channel in range(16) for control in (64, 120, 123)]


class _QueuedJob(NamedTuple):
    work: Callable[["LiveKeyboard"], Any]
    progress: Progress
    future: Future[Any]


class _HeldBack(NamedTuple):
    needed: Values
    messages: Sequence[bytes]
    done: Callable[[bool], None]


class LiveKeyboard:
    def __init__(self, keyboard: Keyboard, events: Events) -> None:
        self.keyboard, self.model = keyboard, keyboard.model
        self._events = events
        self.mode_watch = ModeWatch(keyboard, self.enter_mode)
        self.state = DeviceState(keyboard.model, find_reach(keyboard).has_bulk, events.report)
        self.outbox = Outbox(keyboard, self.state, events.notice)
        self.scheduler = ReadScheduler(keyboard, self.state, self.outbox, events.notice, self.mode_watch.look)
        self._link = keyboard.link
        self._unsolicited = UnsolicitedHandler(keyboard, self.state, self.outbox, events, self.enter_mode)
        self._link.on_unsolicited = self._unsolicited.take
        self._link.on_played = self.outbox.selected.follow
        self._held_back: deque[_HeldBack] = deque()
        self._asked: deque[Callable[[], None]] = deque()
        self._jobs: deque[_QueuedJob] = deque()
        self._local, self._thru = LocalControl(keyboard), KeyThru(keyboard.link, events.played)
        if self._local.recover():
            events.notice(RECOVERED)
        self._chord_waiters: list[Callable[[str | None], None]] = []
        self._song: SongPlayback | None = None
        self._edited_at = -math.inf
        self._ended_by: EKeysError | None = None

    @property
    def readable(self) -> bool:
        return self.keyboard.readable

    @property
    def has_input(self) -> bool:
        return self._link.port.has_input

    @property
    def device_id(self) -> int:
        return self.keyboard.device_id

    @property
    def reach(self) -> Reach:
        return self.keyboard.reach

    def set_mode(self, mode: KeyboardMode) -> None:
        """The user's word. The keyboard was not switched by saying so, so what is known of it stays."""

        def take_in() -> None:
            if self.keyboard.mode is not mode:
                self.enter_mode(mode) if self.keyboard.mode else self._note_mode(mode)

        self._asked.append(take_in)

    def look_at_mode(self) -> None:
        self._asked.append(self.mode_watch.look_soon)

    def enter_mode(self, mode: KeyboardMode | None) -> None:
        """It has been reset or switched. What was waiting to be sent was meant for it as it was."""
        if self._song:
            self._song.stop()
        self.outbox.forget_working_memory()
        self._note_mode(mode, is_reset=True)
        self.forget()

    def _note_mode(self, mode: KeyboardMode | None, *, is_reset: bool = False) -> None:
        self.keyboard.mode = mode if self.model.arranger_mode else None
        self.state.trusts_bulk = self.reach.has_bulk
        self.outbox.selected.forget()
        self._held_back.clear()
        self._events.mode_changed(is_reset=is_reset)
        self.scheduler.start_over()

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

    def play_once_set(self, needed: Values, messages: Sequence[bytes], done: Callable[[bool], None]) -> None:
        self._asked.append(lambda: self._held_back.append(_HeldBack(needed, messages, done)))

    def _play_held_back(self) -> None:
        if not self._held_back:
            return
        state, awaited = self.state, self._held_back[0].needed
        if any(name in self.outbox or name in state.unverified for name in awaited):
            # They are read back before the rest.
            state.unverified = {name: 0 for name in awaited if name in state.unverified} | state.unverified
            return
        self._link.wait_for_turn()
        # A reset from the panel may have emptied it meanwhile.
        if self._held_back:
            needed, messages, done = self._held_back.popleft()
            is_set = all(self.state.held.get(name, data) == data for name, data in needed.items())
            for message in messages if is_set else ():
                self._link.send_now(message)
            done(is_set)

    def set_channels(self, channels: ArrangerChannels) -> None:
        self.state.chosen_channels = channels

    def watch_panel(self, on_chosen: Callable[[int, Selection], None]) -> None:
        self.outbox.selected.on_panel = on_chosen

    def _doubt_the_mix(self) -> None:
        self._edited_at = self._link.clock.now()
        self.state.doubt_the_mix(self.keyboard.can_read, forget=False)

    def loop(self, loop: Loop | None, on_round: Callable[[], None] | None = None) -> None:
        self._link.loop(loop, on_round)

    def open_song(self, outline: Outline, on_stop: Callable[[], None]) -> SongPlayback:
        """Nothing is sent until it is played. Its methods are for `direct_song` to call."""
        song = SongPlayback(self.keyboard, self.state, self.outbox, outline, send_reset=self._reset, on_stop=on_stop)
        self._asked.append(lambda: self._set_song(song))
        return song

    def direct_song(self, action: Callable[[], None]) -> None:
        self._asked.append(action)

    def close_song(self) -> None:
        self._asked.append(lambda: self._set_song(None))

    def _set_song(self, song: SongPlayback | None) -> None:
        if self._song:
            self._song.stop()
        self._song = self._link.song = song

    def _reset(self, mode: ModeMessage) -> None:
        """A song's. It tells the device state itself what its parts then hold."""
        was_in = self.keyboard.mode
        self.outbox.forget_working_memory()
        self.keyboard.send_mode(mode)
        others = (self.model.parameters[name] for name in self.state.held.keys() - song_names(self.model))
        self.state.learn({one.name: None for one in others if not (one.area.stored or one.local)})
        self.state.unverified, self.state.stale = {}, {}
        if self.keyboard.mode is not was_in:
            self._note_mode(self.keyboard.mode)

    def panic(self) -> None:
        self._link.release_notes()
        self._link.play(*_PANIC)

    def read_chord(self, done: Callable[[str | None], None]) -> None:
        self._asked.append(lambda: self._chord_waiters.append(done))

    def set_local_control(self, channel: int, on: bool) -> None:
        """Off lasts only until the connection ends."""
        self._asked.append(lambda: self._local.set(channel, on=on))

    def pass_keys(self, routes: Routes) -> None:
        self._link.call_soon(lambda: self._thru.set_routes(routes))

    def use_controller(self, name: str | None, failed: Callable[[str], object]) -> None:
        def take_in() -> None:
            port = None
            try:
                port = open_controller(name) if name else None
            except EKeysError as fault:
                failed(str(fault))
            self._thru.use_controller(port, lambda lost: failed(str(lost)))

        self._asked.append(take_in)

    def submit(self, work: Callable[["LiveKeyboard"], _T], progress: Progress | None = None) -> Future[_T]:
        """A long job, which has the keyboard to itself once all earlier edits have been sent."""
        future: Future[_T] = Future()
        self._jobs.append(_QueuedJob(work, progress or Progress(), future))
        if self._ended_by:
            self.fail_jobs(self._ended_by)
        return future

    def confirm_edits(self) -> None:
        """A job: reads back all that has been sent, and sends again what did not arrive."""
        progress = self.keyboard.progress
        if self.state.unverified:
            progress.begin("Checking that they arrived")
        while self.state.unverified:
            progress.expect(SINGLE_SECONDS)
            self.scheduler.read_back()
            self._flush()

    def drop_unsent(self) -> None:
        """Only before the connection ends, since the device state counts on what was planned."""
        self._asked.append(self.outbox.clear)

    def cancel_job(self) -> None:
        self._link.cancel.set()

    def forget(self, but: Collection[str] = ()) -> None:
        """Working memory is no longer known, and is read again."""
        self.state.forget_working_memory(but)
        self.scheduler.start_over()

    def step(self) -> bool:
        """Does the most urgent thing, or waits a moment. False if there was nothing to do."""
        self._take_in()
        self._link.stay_awake(self._is_in_use())
        self._unsolicited.finish_dump()
        self.outbox.selected.come_back()
        self._play_held_back()
        has_paused = self._link.clock.now() - self._edited_at > _PAUSE_SECONDS
        if self._jobs:
            self._run_job()
        elif self._song and self._song.has_work:
            self._song.work()
        elif self.outbox:
            self._send_edit()
        elif self.outbox.fields and has_paused:
            self.outbox.write_next_record()
        elif self._chord_waiters:
            name = self.keyboard.ask_chord() if self.readable else None
            while self._chord_waiters:
                self._chord_waiters.pop()(name)
        elif not (self._watch_mode() or self._read(has_paused)):
            self._link.wait(
                _IDLE_SECONDS, until=lambda: bool(self._asked or self._jobs or (self._song and self._song.has_work))
            )
            return not has_paused or self._unsolicited.is_dumping
        return True

    def _is_in_use(self) -> bool:
        link = self._link
        is_transferring = self._jobs or self.outbox or self.outbox.fields or self._unsolicited.is_dumping
        is_controlled = link.other_input and link.clock.now() - link.last_note_at < _CONTROLLER_AWAKE_SECONDS
        is_preparing = self._song and self._song.is_preparing
        return bool(is_transferring or is_preparing or link.is_playing or link.is_passing_keys or is_controlled)

    def _take_in(self) -> None:
        while self._asked:
            self._asked.popleft()()

    def _send_edit(self) -> None:
        self._link.wait_for_turn()
        self._take_in()
        self.outbox.send_next()

    def _watch_mode(self) -> bool:
        """Only in a pause, since waiting for an answer that does not come would hold up an edit or a note."""
        now, link = self._link.clock.now(), self._link
        is_busy = (
            link.is_playing
            or self._unsolicited.is_dumping
            or now - max(self._edited_at, link.last_note_at) < _REST_SECONDS
        )
        return not is_busy and self.mode_watch.look_if_due()

    def _read(self, has_paused: bool) -> bool:
        if self._unsolicited.is_dumping:
            return False
        # An edit that comes while the gap runs must go ahead of the request.
        self._link.wait_for_turn()
        # A song changes values under a read-back, and needs the wire more than what is not on screen does.
        is_calm = has_paused and not (self._song and (self._song.is_playing or self._song.is_preparing))
        has_work = self._asked or (self._song and self._song.has_work)
        return bool(has_work) or self.scheduler.read_next(edits_have_paused=is_calm)

    def _run_job(self) -> None:
        """Mute and solo are lifted for it, so that they never reach a backup."""
        self._take_in()
        silenced = dict(self.state.silenced)
        job = self._jobs.popleft()
        # It may have come since the step began.
        self._link.stay_awake()
        self.keyboard.progress = job.progress
        try:
            self._link.release_notes()
            self._flush()
            self._link.wait(_IDLE_SECONDS)
            result = job.work(self)
        except Exception as error:
            stop: object = error
            if not isinstance(error, EKeysError):
                # There is no telling how far it got.
                self.state.forget_stored(list(self.state.stored))
                self.forget()
            job.future.set_exception(error)
        else:
            stop = getattr(result, "stopped_by", None)
            job.future.set_result(result)
        self.keyboard.progress = Progress()
        if isinstance(stop, PortLost):
            raise stop
        held = self.state.held
        self.outbox.silence({name: held[name] for name in silenced if name in held})
        if isinstance(stop, Cancelled):
            raise stop

    def _flush(self) -> None:
        outbox, progress = self.outbox, self.keyboard.progress
        outbox.silence({})
        if outbox or outbox.fields:
            progress.begin(f"Sending your edits to the {self.model.name}")
        while outbox:
            self._link.wait_for_turn()
            outbox.send_next()
            progress.expect(SINGLE_SECONDS * (outbox.steps_left + 1))
            progress.advance(SINGLE_SECONDS)
        while outbox.fields:
            outbox.write_next_record()
        outbox.selected.come_back()

    def end(self, reason: EKeysError) -> None:
        """Unless the port is lost, every edit is sent, and mute, solo and Local Control are put back."""
        self._ended_by = reason
        with contextlib.suppress(PortLost, Cancelled):
            self._take_in()
            self._set_song(None)
        self._thru.close()
        if not isinstance(reason, PortLost):
            with contextlib.suppress(PortLost, Cancelled):
                outbox = self.outbox
                if self._local.off or outbox or outbox.fields or outbox.selected.left or self.state.silenced:
                    # A read may have been cut off, and a keyboard takes nothing while it dumps.
                    self._link.wait_out_dump()
                self._local.put_back()
                self._flush()
        self._unsolicited.finish_dump(at_once=True)
        self.fail_jobs(reason)
        for done in self._chord_waiters:
            done(None)

    def fail_jobs(self, reason: EKeysError) -> None:
        with contextlib.suppress(IndexError):
            while True:
                self._jobs.popleft().future.set_exception(reason)
