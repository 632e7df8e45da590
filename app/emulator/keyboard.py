"""The emulated keyboard at the end of a cable: wire time, gaps, dumps and active sensing."""

import heapq
import itertools
import math
from collections import deque
from collections.abc import Callable

from app.emulator.faults import Faults
from app.emulator.machine import Breach, Machine
from app.emulator.panel import FrontPanel
from app.midi.clock import Clock
from app.midi.framer import Framer
from app.midi.port import Port
from models.errors import PortLost
from models.parameters.gs import bulk
from models.protocol import sysex, wire
from models.protocol.arranger import CLOCK

_SENSING_SECONDS = 0.25
_REPLY_DELAY_SECONDS = 0.002
_ROUNDING = 1e-6


class EmulatedKeyboard:
    def __init__(self, machine: Machine, faults: Faults | None = None) -> None:
        self.machine = machine
        self.faults = faults or Faults()
        # The shortest gap before a SysEx so far, and how many messages of any kind have come.
        self.shortest_gap = math.inf
        self.received = 0
        self.panel = FrontPanel(machine)
        self._hands: deque[Callable[[FrontPanel], list[bytes]]] = deque()
        self._framer = Framer()
        self._exchanged = 0
        self._outgoing: list[tuple[float, int, bytes]] = []
        self._order = itertools.count()
        self._input_free_at = self._sysex_ended_at = self._resting_until = self._dumping_until = -math.inf
        self._output_free_at = self._sensing_at = -math.inf

    @property
    def is_off(self) -> bool:
        return 0 < self.faults.off_after <= self._exchanged

    @property
    def _sends_sensing(self) -> bool:
        return self.machine.model.sends_sensing and not self.faults.no_sensing

    def receive(self, data: bytes, now: float, uncertainty: float = 0.0) -> None:
        """The bytes came at `now`, or up to `uncertainty` earlier. The sender has the benefit of that doubt."""
        for message in self._framer.feed(data):
            if self.is_off:
                return
            self.received += 1
            latest_start = max(now, self._input_free_at) + _ROUNDING
            self._input_free_at = max(now - uncertainty, self._input_free_at) + wire.wire_seconds(len(message))
            if self.faults.echo:
                self._queue(self._input_free_at, message)
            if breach := self._timing_breach(message, latest_start):
                self.machine.breaches[breach] += 1
            elif not self.faults.silent and latest_start >= self._dumping_until + self.faults.deaf_after_dump:
                self._take(message)
            if message[0] == 0xF0:
                self._exchanged += 1
                self._sysex_ended_at = self._input_free_at

    def _timing_breach(self, message: bytes, start: float) -> Breach | None:
        if message[0] >= 0xF8:
            return None
        if start < self._dumping_until:
            return Breach.DURING_DUMP
        gap = start - self._sysex_ended_at if message[0] == 0xF0 else math.inf
        self.shortest_gap = min(self.shortest_gap, gap)
        return Breach.TOO_FAST if start < self._resting_until or gap < wire.GAP_SECONDS else None

    def _take(self, message: bytes) -> None:
        parsed = sysex.parse_valid(message) if message[0] == 0xF0 else None
        if parsed and parsed.command == sysex.DT1:
            gap = self._input_free_at - wire.wire_seconds(len(message)) - self._sysex_ended_at
            too_soon = self.faults.extra_gap and gap < wire.GAP_SECONDS + self.faults.extra_gap
            if too_soon or self.faults.strikes(self.faults.ignore_write):
                return
        if mode := self.machine.mode_in(message):
            self._resting_until = self._input_free_at + self.machine.model.modes[mode]
        if message == CLOCK:
            self.machine.arranger.hear_clock(self._input_free_at, self.machine.mode)
        replies = self.machine.handle(message)
        if replies:
            is_dump = parsed is not None and (parsed.protocol != sysex.GS or bulk.is_bulk_address(parsed.address))
            self.queue_output(self.faults.corrupt(replies), self._input_free_at + _REPLY_DELAY_SECONDS, is_dump=is_dump)

    def queue_output(self, messages: list[bytes], start: float, *, is_dump: bool = False) -> None:
        """Sends these at the speed of the wire: a reply, or something that its panel sends unasked."""
        time = max(start, self._output_free_at)
        for message in messages:
            time += self.faults.delay()
            for piece in self.faults.arrives(message) if message[0] in (0, 0xF0) else [message]:
                time += wire.wire_seconds(len(piece))
                self._queue(time, piece)
            time += wire.wire_seconds(len(message)) if message[0] == 0 else 0
            self._output_free_at = time
            time += wire.GAP_SECONDS + self.faults.slow if is_dump else 0
        if is_dump:
            self._dumping_until = self._output_free_at

    def _queue(self, time: float, data: bytes) -> None:
        heapq.heappush(self._outgoing, (time, next(self._order), data))

    def by_hand(self, action: Callable[[FrontPanel], list[bytes]]) -> None:
        """Any thread may work its keys and panel. It happens when the port is next read."""
        self._hands.append(action)

    def next_time(self) -> float:
        """When it next has something to send."""
        if self.is_off:
            return math.inf
        sensing = self._sensing_at if self._sends_sensing else math.inf
        return min(self._outgoing[0][0] if self._outgoing else math.inf, sensing)

    def transmit(self, now: float) -> list[bytes]:
        """What has crossed the wire by now."""
        while self._hands:
            self.queue_output(self._hands.popleft()(self.panel), now)
        due = []
        while self._outgoing and self._outgoing[0][0] <= now and not self.is_off:
            due.append(heapq.heappop(self._outgoing)[2])
            self._exchanged += due[-1][0] == 0xF0
        if now >= self._sensing_at and self._sends_sensing and not self.is_off:
            self._sensing_at = now + _SENSING_SECONDS
            due.append(b"\xfe")
        return due

    def unplug(self) -> None:
        """What was on its way is lost. Its memory stays."""
        self._outgoing.clear()
        self._framer = Framer()
        self._output_free_at = self._dumping_until = -math.inf


class EmulatorPort(Port):
    """The emulated keyboard in this process."""

    name = "emulator"
    jitter = 0.0002

    def __init__(self, keyboard: EmulatedKeyboard, clock: Clock | None = None) -> None:
        self.keyboard = keyboard
        # Set this to pull the interface out of the computer.
        self.vanished = False
        self._clock = clock or Clock()

    def send(self, message: bytes) -> None:
        self._check()
        self.keyboard.receive(message, self._clock.now())

    def receive(self, timeout: float) -> bytes:
        self._check()
        wait = min(timeout, self.keyboard.next_time() - self._clock.now())
        if wait > 0:
            self._clock.sleep(wait)
        return b"".join(self.keyboard.transmit(self._clock.now()))

    def close(self) -> None:
        self.keyboard.unplug()

    def _check(self) -> None:
        if self.vanished:
            raise PortLost("The emulated keyboard's port has gone.")
