import pytest

from app.library.pieces import kind_of, piece_of, placed
from app.library.starters import seed, starters
from app.library.store import Kind
from app.library.summary import summary
from models.errors import BadValue
from models.instruments.catalog import E09, E96, INSTRUMENTS
from models.setups.setup import Setup, default_setup
from models.setups.values import describe_all, tone_of
from tests.library.support import e56_bank, full_dump, setup_of

DUMP = full_dump("part.4.tone=Flute", "part.4.level=87", "part.10.tone=Jazz", "drum.1.38.level=55")


@pytest.mark.parametrize("kind", [Kind.PART, Kind.DRUM_MAP, Kind.EFFECT, Kind.TUNING])
def test_a_piece_is_known_by_its_content(kind):
    assert kind_of(piece_of(E96, DUMP.values, kind, "part.4")) is kind


def test_dumps_are_backups_and_the_rest_are_setups():
    kinds = [kind_of(one) for one in (DUMP, e56_bank(), default_setup(E96), setup_of("part.1.level=3"))]
    assert kinds == [Kind.BACKUP, Kind.BACKUP, Kind.SETUP, Kind.SETUP]


@pytest.mark.parametrize("target", INSTRUMENTS.values())
def test_a_part_goes_onto_any_part_and_leaves_its_channel_alone(target):
    part = list(target.parts)[-1]
    values = placed(piece_of(E96, DUMP.values, Kind.PART, "part.4"), Kind.PART, target, {}, part)[0].values
    assert (values[f"{part}.level"], values[f"{part}.tone"]) == (bytes([87]), bytes([0, 73]))
    assert {target.parameters[name].owner for name in values} == {part}
    assert f"{part}.rx-channel" not in values


def test_a_keyboard_part_goes_onto_a_model_that_has_none():
    values = setup_of("keyboard.4.level=9", "keyboard.4.mfx=on", model=E09).values
    setup, remarks = placed(piece_of(E09, values, Kind.PART, "keyboard.4"), Kind.PART, E96, {}, "part.2")
    assert setup.values == {"part.2.level": b"\x09"}
    assert "insertion effect" in str(remarks[0])


def test_a_drum_map_goes_with_its_kit_to_the_map_that_the_part_plays():
    drums = piece_of(E96, DUMP.values, Kind.DRUM_MAP, "part.1")
    values = placed(drums, Kind.DRUM_MAP, E96, {"part.11.rhythm": b"\x02"}, "part.11")[0].values
    assert (values["drum.2.38.level"], values["part.11.tone"]) == (bytes([55]), DUMP.values["part.10.tone"])
    assert not [name for name in values if "drum.1." in name or name.endswith("rhythm")]
    with pytest.raises(BadValue, match="No part plays drums"):
        placed(drums, Kind.DRUM_MAP, E96, {"part.10.rhythm": b"\x00"}, "part.1")


def test_stored_memory_is_never_placed():
    both = Setup(model="e-56", values={"master.volume": b"\x05"}, stored=e56_bank().stored)
    assert placed(both, Kind.BACKUP, E96, {}, "part.1")[0] == setup_of("master.volume=5")


def test_summaries_are_in_words():
    assert ("Part 4", "Flute, level 87") in summary(DUMP, Kind.BACKUP)
    assert summary(piece_of(E96, DUMP.values, Kind.PART, "part.4"), Kind.PART) == [("Tone", "Flute"), ("Level", "87")]
    assert summary(e56_bank(), Kind.BACKUP) == [("Stored memory", "64 user programs")]
    assert summary(setup_of("part.1.scale-tuning=rast"), Kind.TUNING)[0] == ("Tuning", "Rast tuning")


@pytest.mark.parametrize("target", INSTRUMENTS.values())
def test_every_starter_is_in_range_and_has_the_models_tones(target):
    own = list(starters(target))
    assert sum(one.kind is Kind.SOUND and one.setup.instrument is target for one in own) >= 3
    for one in [*starters(), *own]:
        values = placed(one.setup, one.kind, target, {}, "part.1")[0].values
        assert values and all(row.in_range for row in describe_all(target, values)), one.name
        assert all(tone.name for part in target.parts if (tone := tone_of(target, values, part))), one.name


def test_starters_come_once_and_none_repeats_another(library):
    seed(library)
    assert [entry.name for entry in library.search()] == [one.name for one in starters()]
    assert len(library.search(kind=Kind.EFFECT)) >= 12
    library.delete([1])
    for model in INSTRUMENTS.values():
        seed(library, model)
    assert library.entry(1).in_bin
    made = [one.name for model in (None, *INSTRUMENTS.values()) for one in starters(model)]
    assert len(library.search()) + 1 == len(made) == len(set(made))


def test_a_sounds_summary_names_the_hands_and_not_their_parts():
    sound = Setup(model="e-56", values={"part.4.tone": b"\x00\x49", "part.11.tone": b"\x00\x20"})
    assert set(summary(sound, Kind.SOUND)) == {("Right hand tone", "Flute"), ("Left hand tone", "Acoustic Bs.")}
