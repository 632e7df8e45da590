import io
from itertools import pairwise

import mido
import pytest

from app.files.reader import read_bytes
from models.errors import FileError
from models.setups.setup import Setup
from models.songs.song import is_note_on
from tests.files.build import BOTH, END, GS_RESET, LEVEL_90, NOTE, ROOM_3, chunk, dump, event, midi
from tests.files.songs import add_setup_to_song, at_each_note, messages_of

SETUP = Setup(model="e-96", values=BOTH)
FAST = b"\x00\xff\x51\x03\x03\xd0\x90"


def test_times_follow_the_tempo():
    song = midi(b"\x60" + FAST[1:] + END, event(ROOM_3) + b"\x60\x90\x3c\x64\x60\x3c\x00" + END)
    assert messages_of(song) == [(0, ROOM_3), (pytest.approx(0.5), NOTE[1:]), (pytest.approx(0.75), b"\x90\x3c\x00")]


def test_smpte_time():
    assert messages_of(midi(b"\x64\x90\x3c\x64" + END, division=0xE728)) == [(pytest.approx(0.1), NOTE[1:])]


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
    events = [one for one in messages_of(add_setup_to_song(song, SETUP)) if one[1] != b"\x90\x30\x00"]
    assert [data for _, data in events] == [GS_RESET, b"\xb0\x07\x5a", ROOM_3, LEVEL_90, NOTE[1:]]
    assert events[2][0] - events[0][0] >= 0.1
    assert all(later[0] - earlier[0] >= 0.0435 for earlier, later in pairwise(events[2:]))


def test_the_music_moves_by_whole_bars_and_all_else_stays():
    extra = chunk(b"XFIH", b"kept")
    added = add_setup_to_song(midi(b"\x00\xff\x58\x04\x03\x02\x18\x08" + NOTE + END) + extra, SETUP)
    assert added.endswith(extra)
    assert messages_of(added)[-1] == (pytest.approx(1.5), NOTE[1:])


def test_a_song_with_no_notes_gets_the_setup_at_its_end():
    for track in (event(GS_RESET) + END, event(GS_RESET)):
        assert [data for _, data in messages_of(add_setup_to_song(midi(track), SETUP))] == [GS_RESET, ROOM_3, LEVEL_90]


def test_what_is_no_song_is_refused():
    with pytest.raises(FileError, match="not a MIDI file"):
        add_setup_to_song(ROOM_3, SETUP)


def test_a_whole_dump_goes_into_real_songs_and_holds(samples):
    setup = read_bytes(b"".join(dump()), "a").setup
    names = ("part.1.tone", "part.4.pan", "reverb.time", "drum.1.36.pan")
    for name in ("bulk_la_mer.mid", "smf_karaoke-kar.mid", "smf_non-midi-track.mid"):
        before = messages_of(song := (samples / name).read_bytes())
        played = at_each_note(setup.instrument, messages_of(add_setup_to_song(song, setup)))
        seen = [(at, note, [machine.values[one] for one in names]) for at, note, machine in played]
        own = [(at, note) for at, note in before if is_note_on(note)]
        assert [(note, held) for _, note, held in seen] == [(note, [setup.values[n] for n in names]) for _, note in own]
        shifts = [new[0] - old[0] for old, new in zip(own, seen, strict=True)]
        assert max(shifts) - min(shifts) < 1e-6


def test_another_program_reads_the_copy():
    song = midi(event(GS_RESET) + b"\x00\x90\x30\x00\x10\x3c\x64" + END)
    kinds = [message.type for message in mido.MidiFile(file=io.BytesIO(add_setup_to_song(song, SETUP)))]
    assert kinds == ["sysex", "note_on", "sysex", "sysex", "note_on", "end_of_track"]
