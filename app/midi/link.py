"""The rules of the wire: gaps, replies, echoes and silence. One thread at a time uses a Link."""

import math
import threading
from collections import deque
from collections.abc import Callable, Iterable
from enum import Enum, auto
from typing import NamedTuple

from app.midi import awake
from app.midi.clock import Clock
from app.midi.echo import EchoFilter
from app.midi.framer import Framer
from app.midi.player import Loop, Player, Sequencer, Sounding
from app.midi.port import Port
from models.errors import Cancelled, PortLost
from models.protocol import wire
from models.protocol.sysex import GS, LYRICS
from models.songs.song import is_note_on

ACTIVE_SENSING = 0xFE
_SENSING_LOST_SECONDS = 2.0
# Bytes that never become a reply, such as a SysEx with no end, hold up a request no longer than this.
_STALL_SECONDS = 5.0
# A keyboard is still sending its dump for one more gap after a packet, and for all we know after any packet.
_AFTER_DUMP_SECONDS = 0.046
_AFTER_FAULTY_DUMP_SECONDS = 0.15
_LONGEST_DUMP_SECONDS = 120.0
_LONGEST_LATENCY = 1.5
_PAUSE_INSIDE_SYSEX = 0.3
_EARLY_TICKS = 0.2
# The longest time between looks at the inputs, while keys are passed through.
_HURRIED_SECONDS = 0.0003


class Traffic(NamedTuple):
    time: float
    outgoing: bool
    message: bytes


class Heard(Enum):
    """What a SysEx is to the one who is waiting for a reply."""

    NOT_MINE = auto()
    # Part of the reply, but damaged or repeated.
    USELESS = auto()
    MORE_TO_COME = auto()
    COMPLETE = auto()


def is_dump_packet(raw: bytes) -> bool:
    """Judged by its start alone, since a damaged packet is as much a sign of a dump as a sound one."""
    if raw[:2] != b"\xf0\x41":
        return False
    return raw[3:6] in (b"\x42\x12\x48", b"\x42\x12\x49") or raw[3:4] not in (GS.model_id, LYRICS.model_id)


class Link:
    def __init__(self, port: Port, clock: Clock | None = None, gap: float = wire.GAP_SECONDS) -> None:
        self.port = port
        self.clock = clock or Clock()
        self.gap = gap
        # The longest time between looks at `cancel` and at the notes that other threads have queued.
        self.attention = 0.1
        self.cancel = threading.Event()
        self.echo = EchoFilter()
        self.on_traffic: Callable[[Traffic], None] = lambda traffic: None
        self.on_unsolicited: Callable[[bytes], None] = lambda message: None
        self.on_played: Callable[[bytes], None] = lambda message: None
        # Told of each one that comes in, before anything else is done with it.
        self.on_channel_message: Callable[[bytes], None] = lambda message: None
        # Called whenever the port has been read, to read a second one.
        self.other_input: Callable[[], None] | None = None
        # Whether the keyboard's own keys sound only through us.
        self.is_passing_keys = False
        self.song: Sequencer | None = None
        self.bytes_heard = 0
        self.has_sensing = False
        # A monitor goes on listening when the keyboard is switched off.
        self.needs_keyboard = True
        self.has_seen_faults = False
        # What this keyboard has shown of itself: how long it needs after a dump, the longest time between two
        # packets of one, and how long a reply may take to begin.
        self.rest_after_dump = _AFTER_DUMP_SECONDS
        self.dump_pause = self.latency = 0.0
        self.dump_heard_at = -math.inf
        self.last_note_at = -math.inf
        self._framer = Framer()
        self._take: Callable[[bytes], Heard] | None = None
        self._queued: deque[Callable[[], None]] = deque()
        self._player: Player | None = None
        self._sounding = Sounding()
        now = self.clock.now()
        self.wire_free_at = self._heard_at = self._progress_at = now
        self._sysex_heard_at = -math.inf
        self._next_sysex_at = self._notes_held_until = now

    def send(self, message: bytes, rest: float = 0.0) -> None:
        """In its turn, after the gap. `rest` is a longer time that the keyboard needs afterwards, for notes too."""
        self.wait_for_turn()
        self.send_now(message, rest)

    def send_now(self, message: bytes, rest: float = 0.0) -> None:
        self.transmit(message)
        now = self.clock.now()
        pause = self.wire_free_at - now + max(self.gap, rest)
        jitter, tick = self.port.jitter, self.port.tick
        # A port with a beat holds a SysEx until the middle of one, so coming a little early keeps us in step.
        pause = (math.ceil((pause + jitter / 2) / tick) - _EARLY_TICKS) * tick if tick else pause + jitter
        self._next_sysex_at = now + pause
        if rest:
            self._notes_held_until = self._next_sysex_at + tick

    def wait_for_turn(self) -> None:
        self._pump(self.clock.now())
        began = self.clock.now()
        while True:
            busy_until = min(max(began, self.dump_heard_at), began + _LONGEST_DUMP_SECONDS)
            turn = min(self._turn(), busy_until + _STALL_SECONDS + self.gap)
            if self.clock.now() >= turn:
                return
            self._pump(turn)

    @property
    def is_free(self) -> bool:
        """Whether a SysEx may go now."""
        return self._take is None and self.clock.now() >= self._turn()

    def allow_latency(self, seconds: float) -> None:
        """A reply has taken this long, so no time-out is shorter from now on."""
        self.latency = max(self.latency, min(seconds, _LONGEST_LATENCY))

    def _turn(self) -> float:
        incoming = self._sysex_heard_at + _PAUSE_INSIDE_SYSEX if self._framer.inside_sysex else 0.0
        return max(self._next_sysex_at + self.port.lateness, incoming)

    def ask(
        self, request: bytes, take: Callable[[bytes], Heard], timeout: float, quiet: Callable[[], float] | None = None
    ) -> None:
        """Offers each incoming SysEx to `take` until the reply is complete, or does not begin within `timeout`, or
        the line has been silent for `quiet`. Only a dump is given a `quiet`: notes are held back while it lasts."""
        self.send(request)
        started = self._progress_at = self.wire_free_at
        self._take = take
        if quiet is not None:
            self._notes_held_until = math.inf
        try:
            while self._take is not None:
                heard_at, allowed = self._sysex_heard_at, max(timeout, 1.5 * self.latency)
                if heard_at > started and quiet:
                    allowed = max(quiet(), _PAUSE_INSIDE_SYSEX * self._framer.inside_sysex)
                deadline = min(max(heard_at, started) + allowed, self._progress_at + _STALL_SECONDS)
                is_over = self.clock.now() >= deadline
                # Even then there is one more look: it may be this process that was held up, and not the reply.
                self._pump(deadline)
                if is_over and (self._sysex_heard_at == heard_at or self._progress_at + _STALL_SECONDS == deadline):
                    break
            # A last packet that never ends is cut off by nothing else, and must count against this reply.
            for cut in self._framer.flush() if self._take is not None and self._framer.inside_sysex else ():
                self._notice(Traffic(self.clock.now(), False, cut))
                self._deliver(cut, self.clock.now())
        finally:
            self._take = None
            if quiet is not None:
                self._notes_held_until = self._next_sysex_at

    def wait(self, seconds: float, until: Callable[[], bool] = lambda: False) -> None:
        deadline = self.clock.now() + seconds
        while self.clock.now() < deadline and not until():
            self._pump(deadline)

    def wait_out_dump(self) -> None:
        """Lets the rest of a dump that was given up pass by."""
        self._next_sysex_at = max(self._next_sysex_at, self.clock.now() + _AFTER_FAULTY_DUMP_SECONDS)
        self.wait_for_turn()

    def let_recover(self) -> None:
        """Before a write, which unlike a request would not show that a keyboard fresh from a dump had ignored it."""
        self._next_sysex_at = max(self._next_sysex_at, self.dump_heard_at + _AFTER_FAULTY_DUMP_SECONDS)

    def close(self) -> None:
        """Releases every note, and returns when the last packet has left and a next program may safely send."""
        try:
            self._release()
            self.clock.sleep(min(max(self.wire_free_at, self._next_sysex_at) - self.clock.now(), 1))
        except PortLost:
            pass
        finally:
            self.stay_awake(False)
            self.port.close()

    def stay_awake(self, needed: bool = True) -> None:
        """Keeps the computer from sleeping, at most until the link is closed."""
        awake.COMPUTER.hold(self, needed)

    def play(self, *messages: bytes) -> None:
        """Without waiting for the SysEx gap. Any thread may call this and `loop`."""

        def send_all() -> None:
            for message in messages:
                self._sounding.follow(message)
                self.transmit(message)
                self.on_played(message)

        self._queued.append(send_all)

    def play_now(self, messages: Iterable[bytes]) -> None:
        """On the link's own thread. While the keyboard takes no notes, new ones are dropped and the rest waits."""
        if self.clock.now() < self._notes_held_until:
            self.play(*(message for message in messages if not is_note_on(message)))
            return
        self.play(*messages)
        while self._queued:
            self._queued.popleft()()

    def loop(self, loop: Loop | None, on_round: Callable[[], None] | None = None) -> None:
        self._queued.append(
            lambda: self._set_player(loop and Player(loop, self.clock.now(), on_round or (lambda: None)))
        )

    def call_soon(self, action: Callable[[], None]) -> None:
        """On the link's own thread, in turn with the notes, even in the middle of a job. Any thread may call this."""
        self._queued.append(action)

    def release_notes(self) -> None:
        """Stops the loop and the song, and releases every note."""
        self._queued.append(self._release)

    def _release(self) -> None:
        self._set_player(None)
        if self.song:
            self.song.stop()
        for release in self._sounding.release():
            self.transmit(release)

    @property
    def is_playing(self) -> bool:
        return (
            bool(self._sounding or self._queued) or self._player is not None or bool(self.song and self.song.is_playing)
        )

    def _set_player(self, player: Player | None) -> None:
        releases = self._player.hand_over(player) if self._player else []
        self._player = player
        for release in releases:
            self.transmit(release)

    def transmit(self, message: bytes) -> None:
        """At once, on the link's own thread, for a caller that keeps the rules itself."""
        self.port.send(message)
        now = self.clock.now()
        self.wire_free_at = max(now, self.wire_free_at) + wire.wire_seconds(len(message))
        self.echo.sent(message, now)
        self._notice(Traffic(now, True, message))

    def _notice(self, traffic: Traffic) -> None:
        if is_note_on(traffic.message):
            self.last_note_at = traffic.time
        self.on_traffic(traffic)

    def _pump(self, deadline: float) -> None:
        if self.cancel.is_set():
            raise Cancelled("Stopped as you asked.")
        now = self.clock.now()
        attention = _HURRIED_SECONDS if self.is_passing_keys or self.other_input else self.attention
        wake = min(deadline, now + attention, self._play_what_is_due(now))
        data = self.port.receive(max(wake - self.clock.now(), 0.0))
        now = self.clock.now()
        if data:
            self._hear(data, now)
        elif self.needs_keyboard and self.has_sensing and now - self._heard_at > _SENSING_LOST_SECONDS:
            raise PortLost("The keyboard has gone silent. Was it switched off, or a cable pulled out?")
        if self.other_input:
            self.other_input()

    def _play_what_is_due(self, now: float) -> float:
        """Returns when something is next due."""
        if now < self._notes_held_until:
            return self._notes_held_until
        while self._queued:
            self._queued.popleft()()
        song_due = self.song.advance(self.clock.now()) if self.song else math.inf
        if self._player is None:
            return song_due
        for message in self._player.due(self.clock.now()):
            self.transmit(message)
        if self._player.finished:
            self._player = None
        return min(self._player.next_time, song_due) if self._player else song_due

    def _hear(self, data: bytes, now: float) -> None:
        self._heard_at = now
        self.bytes_heard += len(data)
        sysex_bytes = self._framer.sysex_bytes
        for message in self._framer.feed(data):
            self._notice(Traffic(now, False, message))
            if message[0] == ACTIVE_SENSING:
                # One that falls inside a dump does not show that any will come after it.
                self.has_sensing |= self._framer.sysex_bytes == sysex_bytes and not self._framer.inside_sysex
            elif message[0] < 0xF8 and not self.echo.is_echo(message, now, awaiting_reply=self._take is not None):
                self._deliver(message, now)
        if self._framer.inside_sysex and self._framer.sysex_bytes > sysex_bytes:
            self._sysex_heard_at = now

    def _deliver(self, message: bytes, now: float) -> None:
        if 0x80 <= message[0] < 0xF0:
            self.on_channel_message(message)
        heard = self._take(message) if self._take and message[0] == 0xF0 else Heard.NOT_MINE
        self.has_seen_faults |= heard is Heard.USELESS
        if is_dump_packet(message):
            rest, self.dump_heard_at = self.rest_after_dump, now
            if self.has_seen_faults or heard is Heard.NOT_MINE:
                rest = max(rest, _AFTER_FAULTY_DUMP_SECONDS, 1.5 * self.dump_pause * (heard is Heard.NOT_MINE))
            self._next_sysex_at = max(self._next_sysex_at, now + rest)
        if heard is Heard.NOT_MINE:
            self.on_unsolicited(message)
            return
        self._sysex_heard_at = now
        if heard is not Heard.USELESS:
            self._progress_at = now
        if heard is Heard.COMPLETE:
            self._take = None
