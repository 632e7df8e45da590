import pytest

from models.errors import BadValue
from models.songs.phrases import phrase, phrases

every_phrase = pytest.mark.parametrize("one", phrases(), ids=lambda one: one.key)


def test_there_are_six_and_one_is_for_drums():
    assert [one.key for one in phrases()] == ["chords", "arpeggio", "pad", "lead", "bass", "drums"]
    assert [one.key for one in phrases() if one.for_drums] == ["drums"]


@every_phrase
def test_every_note_is_released_once_and_a_rest_ends_the_round(one):
    events = one.events(3)
    held = set()
    for _, (status, note, velocity) in events:
        assert (status, velocity > 0) == ((0x83, False) if note in held else (0x93, True))
        held ^= {note}
    times = [time for time, _ in events]
    assert not held
    assert times == sorted(times)
    assert times[0] == 0
    assert one.seconds() - times[-1] > 0.5


def test_tempo_scales_time():
    chords = phrase("Staccato chords")
    assert chords.seconds(120) == 4
    assert [time * 2 for time, _ in chords.events(0, 120)] == [time for time, _ in chords.events(0, 60)]


def test_transposing_moves_notes_but_not_drums():
    assert phrase("lead").events(0, transpose=-3)[0][1] == bytes([0x90, 61, 88])
    assert phrase("drums").events(9, transpose=5) == phrase("drums").events(9)


@pytest.mark.parametrize("transpose", [-96, 96])
def test_notes_beyond_midi_come_back_by_octaves(transpose):
    moved = {message[1] for _, message in phrase("lead").events(0, transpose=transpose)}
    assert max(moved) < 128
    assert {note % 12 for note in moved} == {played.note % 12 for played in phrase("lead").notes}


def test_bad_calls_are_named():
    with pytest.raises(BadValue, match="chords, arpeggio"):
        phrase("waltz")
    with pytest.raises(BadValue, match="tempo"):
        phrase("pad").seconds(0)
    with pytest.raises(BadValue, match="channel 17"):
        phrase("pad").events(16)
