import pytest

from models.instruments.catalog import INSTRUMENTS, instrument
from models.setups import parts
from models.setups.side_effects import applied, outcome

E96, E09, PIANO = map(instrument, ("e-96", "e-09", "dp90e"))


def after(model, values, changes):
    return applied(values, outcome(model, values, changes))


@pytest.mark.parametrize("model", INSTRUMENTS.values(), ids=INSTRUMENTS)
def test_a_paste_keeps_the_channel_and_the_voice_reserve(model):
    values = model.defaults | {"part.4.level": b"\x05"}
    assert parts.paste(model, values, parts.copy(model, values, "part.4"), "part.2") == {"part.2.level": b"\x05"}


def test_a_tone_takes_its_bank_lsb_even_where_that_is_the_same():
    values = E09.defaults | {"part.1.tone": b"\x08\x00", "part.1.tone-lsb": b"\x02", "keyboard.4.tone-lsb": b"\x02"}
    changes = parts.paste(E09, values, parts.copy(E09, values, "part.1"), "keyboard.4")
    assert changes == {"keyboard.4.tone": b"\x08\x00", "keyboard.4.tone-lsb": b"\x02"}


def test_moving_a_drum_part_keeps_the_edits_to_its_map():
    edited = E96.drum_maps[1][5]
    values = E96.defaults | {edited: b"\x11"}
    swapped = after(E96, values, parts.swap(E96, values, "part.10", "part.3"))
    assert (swapped["part.3.rhythm"], swapped["part.10.rhythm"], swapped[edited]) == (b"\x01", b"\x00", b"\x11")
    assert after(E96, swapped, parts.swap(E96, swapped, "part.10", "part.3")) == values


def test_another_kit_does_not_get_the_old_kit_s_map():
    edited = E96.drum_maps[1][5]
    values = E96.defaults | {"part.10.tone": b"\x00\x08", edited: b"\x11"}
    assert parts.initialise(E96, values, "part.10") == {"part.10.tone": b"\x00\x00"}


def test_a_swap_leaves_a_setting_that_only_one_side_has():
    values = {"part.1.level": b"\x01", "part.2.level": b"\x02", "part.1.pan": b"\x03"}
    assert parts.swap(E96, values, "part.1", "part.2") == {"part.1.level": b"\x02", "part.2.level": b"\x01"}


def test_a_pasted_piano_part_names_the_effect_s_present_type():
    copied = parts.copy(PIANO, {"part.1.mfx": bytes([1, 0, 9, 9, 9, 9])}, "part.1")
    assert parts.paste(PIANO, {"mfx.type": b"\x01\x10"}, copied, "part.2") == {"part.2.mfx": bytes([1, 16, 9, 9, 9, 9])}


@pytest.mark.parametrize("model", INSTRUMENTS.values(), ids=INSTRUMENTS)
def test_initialising_gives_the_defaults_and_a_listed_tone(model):
    changes = parts.initialise(model, {}, "part.10")
    assert (changes["part.10.rx-channel"], changes["part.10.rhythm"]) == (b"\x09", b"\x01")
    lsb = changes.get("part.10.tone-lsb")
    assert model.tones.find(changes["part.10.tone"], lsb[0] if lsb else None, kit=True)
