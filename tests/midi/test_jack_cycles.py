"""The gaps on JACK, in virtual time, as a device at the far end of its cycles would measure them."""

import bisect
import ctypes
import itertools
import random
import sys
from types import SimpleNamespace

import pytest

from app.midi import jack, system_port
from app.midi.backend import Api
from app.midi.clock import VirtualClock
from app.midi.link import Link
from app.midi.system_port import SystemPort
from models.errors import PortLost
from models.protocol import wire

RATE = 48_000


class Server:
    """JACK's library and an RtMidi output. A message leaves when the next cycle begins."""

    def __init__(self, clock, period, lengths):
        self.clock, self.period, self.left = clock, period, []
        self.starts = list(itertools.accumulate(lengths, initial=clock.now()))
        self.jack_client_open = lambda *_: 1

    def _cycle(self):
        return bisect.bisect(self.starts, self.clock.now()) - 1

    def jack_get_buffer_size(self, client):
        return self.period

    def jack_get_sample_rate(self, client):
        return RATE

    def jack_last_frame_time(self, client):
        # Near the top, so that it wraps.
        return (self._cycle() * self.period - RATE) % 2**32

    def jack_frames_since_cycle_start(self, client):
        return (self.clock.now() - self.starts[self._cycle()]) * RATE

    def send(self, message):
        self.left += self.starts[self._cycle() + 1 :][:1]


@pytest.fixture
def link_through(monkeypatch):
    def make(period, lengths):
        clock = VirtualClock()
        server = Server(clock, period, lengths)
        for module in (jack, system_port):
            monkeypatch.setattr(module, "time", SimpleNamespace(perf_counter=clock.now, sleep=clock.sleep))
        monkeypatch.setattr(ctypes, "PyDLL", lambda path: server)
        monkeypatch.setitem(sys.modules, "rtmidi._rtmidi", SimpleNamespace(__file__=""))
        port = SystemPort(SimpleNamespace(api=Api.JACK, binding=SimpleNamespace(__name__="rtmidi")), "Keyboard")
        with port._opening("It did not open"):
            port._output = server
        return Link(port, clock), server

    return make


def gaps(link, server, sizes):
    for size in sizes:
        link.send(b"\xf0" + bytes(size - 2) + b"\xf7")
    assert len(server.left) == len(sizes)
    pairs = zip(itertools.pairwise(server.left), sizes, strict=False)
    return [later - earlier - wire.wire_seconds(size) for (earlier, later), size in pairs]


@pytest.mark.parametrize("period", [128, 256, 1024, 2048])
def test_each_gap_is_long_enough_and_wastes_little(link_through, period):
    tick = period / RATE
    found = gaps(*link_through(period, [tick] * 9000), range(11, 139))
    assert wire.GAP_SECONDS <= min(found) <= max(found) < wire.GAP_SECONDS + tick + 0.004


@pytest.mark.parametrize("longest", [0.002, 0.01, 0.2])
def test_a_late_cycle_puts_the_next_packet_off(link_through, longest):
    chance, tick = random.Random(1), 256 / RATE
    lengths = [tick + (chance.uniform(0, longest) if chance.random() < 0.05 else 0) for _ in range(9000)]
    assert min(gaps(*link_through(256, lengths), [138] * 200)) >= wire.GAP_SECONDS


def test_a_server_that_stops_is_a_lost_port(link_through):
    link, server = link_through(256, [256 / RATE] * 100)
    with pytest.raises(PortLost, match="the JACK server has stopped"):
        gaps(link, server, [138] * 100)
