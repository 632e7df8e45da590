import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.emulator.machine import Machine
from models.errors import FileError
from models.instruments.catalog import instrument
from models.songs.song_loop import REST_SECONDS, Held, song_loop
from tests.files.songs import messages_of

NOTE = (2.0, b"\x90\x3c\x64")
DATA = st.integers(0, 127)


@given(st.lists(st.tuples(st.sampled_from([0x80, 0x90, 0xA0, 0xB0, 0xB0, 0xC0, 0xD0, 0xE0]), DATA, DATA)))
def test_nothing_that_gets_through_changes_the_setup(drawn):
    machine = Machine(instrument("dp90e"))
    before = dict(machine.values)
    messages = [bytes(one[: 2 if one[0] in (0xC0, 0xD0) else 3]) for one in drawn]
    messages += [bytes([0xB0, number, 3]) for number in range(128)]
    for _, message in song_loop([NOTE, *((3.0, message) for message in messages)]).events(0):
        machine.handle(message)
    assert machine.values == before


def test_a_band_keeps_its_channels_and_its_drums_their_notes():
    loop = song_loop([(0.0, b"\xb0\x07\x10"), NOTE, (3.0, b"\x99\x24\x64"), (4.0, b"\x90\x7f\x64")])
    assert loop.events(5, 2, 3, drums={9}) == ((0, b"\x90\x3f\x64"), (0.5, b"\x99\x24\x64"), (1, b"\x90\x76\x64"))
    assert loop.held == {Held.MIX: 1} and loop.seconds(2) == 1 + REST_SECONDS


def test_what_a_song_moves_is_put_back():
    loop = song_loop([NOTE, (3.0, b"\xb0\x01\x50"), (3.0, b"\xd0\x20"), (3.0, b"\xe0\x00\x00"), (4.0, b"\xb0\x01\x60")])
    assert loop.at_rest(2) == [b"\xb2\x01\x00", b"\xd2\x00", b"\xe2\x00\x40"]


def test_releases_alone_are_no_song():
    with pytest.raises(FileError, match="no notes"):
        song_loop([(0.0, b"\x90\x3c\x00")])


def test_real_songs_leave_the_setup_alone(samples):
    machine, played = Machine(instrument("e-09")), 0
    before = dict(machine.values)
    for path in sorted(samples.rglob("*.mid"))[:12]:
        try:
            events = song_loop(messages_of(path.read_bytes())).events(0)
        except FileError:
            continue
        played += 1
        for _, message in events[:2000]:
            machine.handle(message)
    assert played and machine.values == before and not machine.breaches
