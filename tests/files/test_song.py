import io
from itertools import pairwise

import mido
import pytest

from app.files.reader import read_bytes
from app.files.song import add_setup_to_song, doubts_about_adding, read_song
from models.errors import FileError
from models.protocol import wire
from models.setups.setup import Setup
from tests.files.build import BOTH, END, GS_RESET, LEVEL_90, NOTE, ROOM_3, chunk, dump, event, midi

SETUP = Setup(model="e-96", values=BOTH)
FAST = b"\x00\xff\x51\x03\x03\xd0\x90"


def test_times_follow_the_tempo():
    song = midi(b"\x60" + FAST[1:] + END, event(ROOM_3) + b"\x60\x90\x3c\x64\x60\x3c\x00" + END)
    assert read_song(song) == [(0, ROOM_3), (pytest.approx(0.5), NOTE[1:]), (pytest.approx(0.75), b"\x90\x3c\x00")]


def test_smpte_time():
    assert read_song(midi(b"\x64\x90\x3c\x64" + END, division=0xE728)) == [(pytest.approx(0.1), NOTE[1:])]


@pytest.mark.parametrize(
    "song",
    [
        midi(event(GS_RESET) + b"\x00\xb0\x07\x01" + NOTE + END, kind=0),
        midi(NOTE + END, FAST + event(GS_RESET) + b"\x00\xb0\x07\x01" + END),
        midi(event(GS_RESET) + b"\x00\xb0\x07\x01\x00\x90\x30\x00\x10\x3c\x64" + END),
        midi(event(GS_RESET) + b"\x00\xb0\x07\x01" + END, NOTE, kind=2),
    ],
    ids=["one track", "reset in a later track", "running status", "type 2 with no end"],
)
def test_the_setup_comes_after_the_songs_own_settings_and_before_its_first_note(song):
    events = [one for one in read_song(add_setup_to_song(song, SETUP)) if one[1] != b"\x90\x30\x00"]
    assert [data for _, data in events] == [GS_RESET, b"\xb0\x07\x01", ROOM_3, LEVEL_90, NOTE[1:]]
    assert events[2][0] - events[0][0] >= 0.2
    assert all(later[0] - earlier[0] >= 0.0435 for earlier, later in pairwise(events[2:]))


def test_the_music_moves_by_whole_bars_and_all_else_stays():
    extra = chunk(b"XFIH", b"kept")
    added = add_setup_to_song(midi(b"\x00\xff\x58\x04\x03\x02\x18\x08" + NOTE + END) + extra, SETUP)
    assert added.endswith(extra)
    assert read_song(added)[-1] == (pytest.approx(1.5), NOTE[1:])


def test_a_song_with_no_notes_gets_the_setup_at_its_end():
    for track in (event(GS_RESET) + END, event(GS_RESET)):
        assert [data for _, data in read_song(add_setup_to_song(midi(track), SETUP))] == [GS_RESET, ROOM_3, LEVEL_90]


def test_a_reset_among_the_notes_is_warned_of_and_one_around_them_is_not():
    (doubt,) = doubts_about_adding(midi(NOTE + event(GS_RESET, 96) + NOTE + END), SETUP)
    assert "GS Reset 0.5 s in" in doubt
    assert doubts_about_adding(midi(event(GS_RESET) + NOTE + event(GS_RESET, 96) + END), SETUP) == []


def test_what_is_no_song_is_refused():
    with pytest.raises(FileError, match="not a MIDI file"):
        add_setup_to_song(ROOM_3, SETUP)


def test_real_songs_keep_their_music(samples):
    packets = dump()
    setup = read_bytes(b"".join(packets), "a").setup
    for name in ("bulk_la_mer.mid", "edit_wah_efx.mid", "smf_karaoke-kar.mid", "smf_non-midi-track.mid"):
        song = (samples / name).read_bytes()
        before, after = read_song(song), read_song(add_setup_to_song(song, setup))
        start = next(at for at in range(len(after)) if [data for _, data in after[at : at + 60]] == packets)
        assert [data for _, data in after[:start] + after[start + 60 :]] == [data for _, data in before]
        for earlier, later in pairwise(after[start : start + 61]):
            assert later[0] - earlier[0] >= wire.wire_seconds(len(earlier[1])) + 0.04
        shifts = [new[0] - old[0] for old, new in zip(before[start:], after[start + 60 :], strict=True)]
        assert max(shifts) - min(shifts) < 1e-6


def test_another_program_reads_the_copy():
    song = midi(event(GS_RESET) + b"\x00\x90\x30\x00\x10\x3c\x64" + END)
    kinds = [message.type for message in mido.MidiFile(file=io.BytesIO(add_setup_to_song(song, SETUP)))]
    assert kinds == ["sysex", "note_on", "sysex", "sysex", "note_on", "end_of_track"]
