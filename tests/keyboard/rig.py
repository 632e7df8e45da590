"""A keyboard on an emulator, in virtual time."""

import math
import random
from collections import Counter

from app.emulator.faults import Faults
from app.emulator.keyboard import EmulatedKeyboard, EmulatorPort
from app.emulator.machine import Machine
from app.keyboard.keyboard import Keyboard
from app.keyboard.live.live_keyboard import LiveKeyboard
from app.midi.clock import VirtualClock
from app.midi.link import Link
from models.instruments.catalog import INSTRUMENTS, instrument
from models.protocol import sysex
from models.protocol.modes import KeyboardMode

ALL = list(INSTRUMENTS)
READABLE = [name for name, model in INSTRUMENTS.items() if model.readable]


class Rig:
    def __init__(self, model="e-96", device_id=17, seed=None, fault_seed=0, mode=None, **faults):
        self.model = instrument(model)
        self.machine = Machine(self.model, device_id, mode and KeyboardMode(mode))
        if seed is not None:
            self.machine.scramble(seed)
        self.emulator = EmulatedKeyboard(self.machine, Faults(**faults, chance=random.Random(fault_seed)))
        self.clock = VirtualClock()
        self.traffic = []
        self.reconnect()

    def reconnect(self):
        self.emulator.unplug()
        self.port = EmulatorPort(self.emulator, self.clock)
        self.link = Link(self.port, self.clock)
        self.link.on_traffic = self.traffic.append
        self.keyboard = Keyboard(self.link, self.model, self.machine.device_id)

    @property
    def faults(self):
        return self.emulator.faults

    @property
    def sent(self):
        return [one.message for one in self.traffic if one.outgoing]

    @property
    def writes(self):
        """All that was sent but requests."""
        return [raw for raw in self.sent if not is_request(raw)]

    def memory(self):
        return dict(self.machine.values), dict(self.machine.stored)

    def after_messages(self, count, action):
        """Does `action` once that many more SysEx have passed, in either direction."""
        seen = []

        def watch(traffic):
            self.traffic.append(traffic)
            seen.extend([traffic] if traffic.message[0] == 0xF0 else [])
            if len(seen) == count:
                action()

        self.link.on_traffic = watch

    def spoil(self, how, at=None, times=math.inf):
        """The first `times` replies from the address `at`, or from each address, go through `how`."""
        counts = Counter()

        def spoilt(raw):
            message = sysex.parse(raw)
            if message is None or at not in (None, message.address):
                return raw
            counts[message.address] += 1
            return how(raw) if counts[message.address] <= times else raw

        self.faults.corrupt = lambda replies: [spoilt(raw) for raw in replies]

    def pause(self, seconds, before):
        """Each dump stops for a while before the packet with this address."""
        delays = []

        def note(replies):
            delays[:] = [seconds * (sysex.parse(raw).address == before) for raw in replies]
            return replies

        self.faults.corrupt, self.faults.delay = note, lambda: delays.pop(0)


def is_request(raw):
    message = sysex.parse_valid(raw) if raw[0] == 0xF0 else None
    return message.command == sysex.RQ1 if message else raw[1:2] + raw[3:5] == b"\x7e\x06\x01"


def readable(model, values):
    """Without what no reply gives."""
    parameters = model.parameters
    return {
        name: data for name, data in values.items() if parameters[name].address is not None or parameters[name].place
    }


def wrong_in(setup, rig):
    """What the setup holds that the emulator does not."""
    values, stored = rig.machine.values, rig.machine.stored
    return [name for name, data in setup.values.items() if values[name] != data] + [
        key for key, packets in setup.stored.items() if stored[key] != packets
    ]


class Ear:
    """What the emulator's parts are playing: `notes` as (part, note), and how many began."""

    def __init__(self, machine):
        self.notes, self.pedals, self.count = set(), {}, 0
        machine.listen(self)

    def values_changed(self, values):
        pass

    def performed(self, owner, message):
        kind = message[0] & 0xF0
        if kind == 0x90 and message[2]:
            self.notes.add((owner, message[1]))
            self.count += 1
        elif kind in (0x80, 0x90):
            self.notes.discard((owner, message[1]))
        elif (kind, message[1]) == (0xB0, 64):
            self.pedals[owner] = message[2]


class LiveRig(Rig):
    """It plays the editor's part: `known` is what the reports add up to."""

    def __init__(self, *args, **options):
        super().__init__(*args, **options)
        self.known, self.unconfirmed, self.unreadable, self.stored = {}, set(), set(), {}
        self.notices, self.lyrics, self.dumps = [], [], []
        self.serial, self.modes = 0, []
        self.keyboard.check_answers()
        self.live = LiveKeyboard(self.keyboard, self)

    def report(self, report):
        self.known = {name: data for name, data in {**self.known, **report.values}.items() if data is not None}
        (self.unconfirmed.difference_update if report.confirmed else self.unconfirmed.update)(report.values)
        self.unreadable.update(report.unreadable)
        self.stored |= report.stored

    def notice(self, text):
        self.notices.append(text)

    def mode_changed(self, *, is_reset):
        self.modes.append(self.keyboard.mode)

    def played(self, message):
        pass

    def lyric(self, lyric):
        self.lyrics.append(lyric)

    def dump(self, content):
        self.dumps.append(content)

    def edit(self, changes, again=()):
        self.serial += 1
        self.known |= changes
        self.unconfirmed.update(changes)
        self.live.send(changes, self.serial, again)

    def run_for(self, seconds):
        deadline = self.clock.now() + seconds
        while self.clock.now() < deadline:
            self.live.step()

    def settle(self):
        self.run_for(0.1)
        while self.live.step():
            assert self.clock.now() < 2000, "it never comes to rest"
        return self

    def job(self, work):
        future = self.live.submit(work)
        while not future.done():
            self.live.step()
        return future.exception() or future.result()

    def panel_sends(self, *messages, is_dump=False):
        self.emulator.queue_output(list(messages), self.clock.now(), is_dump=is_dump)
