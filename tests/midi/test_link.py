from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from app.midi.framer import LONGEST_SYSEX, Framer
from app.midi.player import Loop
from models.protocol.modes import GS_RESET
from models.protocol.sysex import GS, Packet, address
from tests.keyboard.rig import Rig

ROOM_3 = bytes.fromhex("F0 41 10 42 12 40 01 30 02 0D F7")
STREAM = ROOM_3[:4] + b"\xf8" + ROOM_3[4:] + bytes.fromhex("90 3C 40 3E FE 40 F0 41 10 C0 05")


def starts(rig):
    return [one.time for one in rig.traffic if one.outgoing]


@given(st.sets(st.integers(1, len(STREAM) - 1)))
def test_a_stream_cut_anywhere_gives_the_same_messages(cuts):
    framer, edges = Framer(), [0, *sorted(cuts), len(STREAM)]
    found = [message for start, end in pairwise(edges) for message in framer.feed(STREAM[start:end])]
    assert [message.hex() for message in found] == ["f8", ROOM_3.hex(), "903c40", "fe", "903e40", "f04110", "c005"]


def test_a_sysex_that_never_ends_is_bounded():
    framer = Framer()
    found = framer.feed(b"\xf0") + [one for _ in range(100) for one in framer.feed(bytes(4096))]
    assert [len(one) < 2 * LONGEST_SYSEX for one in found] == [True]
    assert framer.feed(ROOM_3) == [ROOM_3]


def test_the_gap_runs_from_the_end_of_a_packet():
    rig = Rig()
    rig.link.send(GS.dt1(Packet(address("49 02 00"), bytes(128))))
    rig.link.send(ROOM_3)
    first, second = starts(rig)
    assert 0.04 <= second - first - 138 * 0.00032 < 0.041


def test_notes_and_packets_wait_out_a_reset():
    rig = Rig("e-56")
    rig.keyboard.send_mode(GS_RESET)
    rig.link.play(b"\x90\x3c\x40")
    rig.link.send(ROOM_3)
    assert min(starts(rig)[1:]) - starts(rig)[0] >= 0.1 + 11 * 0.00032
    assert rig.machine.breaches == {}


def test_closing_releases_every_note_and_pedal():
    rig = Rig()
    rig.link.play(b"\x91\x3c\x40", b"\xb1\x40\x7f")
    rig.link.loop(Loop(((0, b"\x92\x30\x40"), (5, b"\x82\x30\x00")), 6))
    rig.link.wait(1)
    rig.link.close()
    assert {message.hex() for message in rig.sent[3:]} == {"813c00", "b14000", "823000"}
