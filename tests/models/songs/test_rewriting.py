"""Each way in which a song can undo an edit, or an edit can harm a song."""

import pytest

from app.files.song import read_song
from models.errors import FileError
from models.instruments.catalog import instrument
from models.parameters.tones import Tone
from models.songs.edits import SongEdits
from models.songs.outline import Outline
from tests.files.build import GS_RESET, dt1
from tests.files.songs import BAR, GM, as_mido_plays, edited, heard, messages_of, notes, song

E96, E09, PIANO = map(instrument, ("e-96", "e-09", "dp90e"))


def note_times(content):
    return [round(at, 3) for at, data in as_mido_plays(content) if data[0] & 0xF0 == 0x90 and data[2]]


def test_the_songs_own_message_is_replaced_and_nothing_is_added():
    own = song([(0, GS_RESET), (200, dt1("40 01 30", "04")), (200, "b0 0a 10"), (200, "c0 05"), *notes(0, 201, 2)])
    copy = edited(own, E96, reverb_macro="Room 3", part_1_pan="R10", part_1_tone="Flute").content
    changed = [(old[1], new[1]) for old, new in zip(messages_of(own), messages_of(copy), strict=True) if old != new]
    assert [new for _, new in changed] == [dt1("40 01 30", "02"), b"\xb0\x0a\x4a", b"\xc0\x49"]
    assert note_times(copy) == note_times(own)


def test_a_fade_stays_a_fade():
    fade = [(at * 240, bytes([0xB0, 7, level])) for at, level in enumerate((80, 100, 40, 0))]
    own = song([*fade, *notes(0, 10, 4)])
    assert heard(edited(own, E96, part_1_level=40).content, E96, "part.1.level") == ["28", "32", "14", "00"]
    assert "would pass 127" in str(edited(own, E96, part_1_level=120).remarks[0])


def test_a_fade_in_from_silence_is_judged_by_its_top():
    own = song([(0, "b0 07 00"), (100, "b0 07 32"), (300, "b0 07 64"), *notes(0, 10, 3)])
    assert heard(edited(own, E96, part_1_level=50).content, E96, "part.1.level") == ["00", "19", "32"]


@pytest.mark.parametrize("model", [E96, E09, PIANO, instrument("e-56")], ids=str)
@pytest.mark.parametrize("opening", [[], [(0, GM)], [(0, GS_RESET)], [(0, GM), (5, GS_RESET)]])
def test_one_passage_gets_a_variation_and_the_next_does_not_pick_up_its_bank(model, opening):
    programs = [(BAR * bar - 10, bytes([0xC0, program])) for bar, program in ((1, 0), (2, 24), (3, 16))]
    file = read_song(song([*opening, *programs, *notes(0, BAR, 3, BAR)]))
    outline = Outline(file.song, model)
    assert [one.tone.program for one in outline.passages["part.1"]] == [1, 25, 17]
    copy = file.edited(outline, SongEdits(tones={("part.1", 1): Tone(5, 8, 0)})).content
    assert heard(copy, model, "part.1.tone") == ["0000", "0804", "0010"]


def test_the_music_moves_by_whole_bars_only_when_there_is_no_room():
    typed = {"reverb_time": 90, "chorus_level": 10, "part_1_scale-tuning": "arabic"}
    roomy, tight = (song([(0, GS_RESET), *notes(0, start, 2)]) for start in (480, 150))
    assert note_times(edited(roomy, E96, **typed).content) == note_times(roomy)
    copy, [remark] = edited(tight, E96, **typed)
    assert note_times(copy) == [pytest.approx(at + 2) for at in note_times(tight)] and "2.0 s later" in remark
    assert heard(copy, E96, "reverb.time", "chorus.level") == ["5a 0a"] * 2
    at_once = song(notes(0, 0, 2))
    assert note_times(edited(at_once, E96, part_1_pan="L5", part_1_tone="Flute").content) == note_times(at_once)


@pytest.mark.parametrize("reset", [GS_RESET, GM])
@pytest.mark.parametrize("tick", [0, 130, 470])
def test_a_reset_among_the_first_notes(reset, tick):
    own = song(notes(0, 0, 4, 480), [(tick, reset)])
    copy = edited(own, E96, reverb_time=90, part_1_cutoff="+10", part_1_tone="Detuned Or.1").content
    assert heard(copy, E96, "reverb.time", "part.1.cutoff", "part.1.tone") == ["5a 4a 0810"] * 4


def test_a_new_macro_keeps_what_the_song_set_singly_and_a_new_kit_the_songs_drums():
    own = song([(0, GS_RESET), (200, dt1("40 01 33", "20")), (300, dt1("41 02 24", "11")), *notes(9, BAR, 1)])
    copy = edited(own, E96, reverb_macro="Plate", part_10_tone="Jazz").content
    names = ("reverb.character", "reverb.level", "part.10.tone", "drum.1.36.level")
    assert heard(copy, E96, *names) == ["05 20 0020 11"]


def test_a_new_effect_does_not_get_the_old_ones_settings():
    own = song([(0, GS_RESET), (200, dt1("40 03 00", "01 10")), (300, dt1("40 03 03", "7f")), *notes(0, BAR, 1)])
    copy = edited(own, E09, mfx_type="Phaser").content
    assert dt1("40 03 03", "7f") not in [data for _, data in messages_of(copy)]
    assert heard(copy, E09, "mfx.type") == ["0120"]


def test_two_parts_on_one_channel():
    own = song([(0, GS_RESET), (200, dt1("40 12 02", "00")), (400, "b0 0a 10"), (400, "c0 05"), *notes(0, BAR, 1)])
    copy = edited(own, E96, part_2_pan="R10", part_2_tone="Flute").content
    assert heard(copy, E96, "part.1.pan", "part.2.pan", "part.1.tone", "part.2.tone") == ["10 4a 0005 0049"]


def test_the_songs_own_nrpn_stays_chosen():
    later = [(BAR + 100, "b0 06 22")]
    own = song([(0, GS_RESET), (200, "b0 63 01"), (200, "b0 62 21"), (200, "b0 06 30"), *later, *notes(0, BAR, 2)])
    copy = edited(own, E96, part_1_cutoff="+1").content
    assert heard(copy, E96, "part.1.cutoff", "part.1.resonance") == ["41 30", "41 22"]


def test_type_0_and_1():
    file = read_song(song([(0, "ff 03 01 41")], notes(0, 0, 2), notes(1, 100, 2)))
    merged = file.to_bytes(file.song, 0)
    assert merged[8:12] == b"\x00\x00\x00\x01" and as_mido_plays(merged) == as_mido_plays(file.content)
    ports = read_song(song([(0, "ff 21 01 00"), *notes(0, 0, 1)], [(0, "ff 21 01 01"), *notes(0, 0, 1)]))
    with pytest.raises(FileError, match="ports apart"):
        ports.to_bytes(ports.song, 0)


def test_what_no_keyboard_would_take_is_kept():
    odd = [(10, "b0 07 f1"), (20, "f7 01 f8"), (30, "ff 7f 02 00 01")]
    copy = edited(song([*odd, *notes(0, 0, 2)]), E96, part_1_pan="R1").content
    assert all(bytes.fromhex(written) in copy for _, written in odd)
