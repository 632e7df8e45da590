"""What a part's settings do to the sound of its notes."""

import itertools

import numpy as np
import pytest

from app.sound.voices.polyphony import MOST_VOICES
from models.instruments import catalog
from tests.files.build import GS_RESET
from tests.sound.rig import (
    DRY,
    SAW,
    STEADY,
    Rig,
    between,
    brightness,
    cents,
    db,
    first_heard,
    last_heard,
    rms,
    sharpest_step,
    spectrum,
)

ORGAN = DRY | {"part.1.tone": "0:17"}


def shift(settings, source, key=69):
    """In cents, against the same note with nothing set: a SoundFont's samples have a tuning of their own."""
    before, after = (between(Rig(STEADY | one, source=source()).note(key, 0.4), 0.1) for one in ({}, settings))
    return cents(after) - cents(before)


@pytest.mark.parametrize(("model", "tune"), list(zip(catalog.INSTRUMENTS, itertools.cycle([0, 23.4, -100, 100]))))
def test_a4_follows_master_tune_within_a_cent(model, tune):
    note = Rig(STEADY | {"master.tune": str(tune)}, model).note(69, 0.35)
    assert cents(between(note, 0.1)) == pytest.approx(tune, abs=0.5)


def test_master_tune_moves_either_kind_of_voice(source):
    assert shift({"master.tune": "+23.4"}, source) == pytest.approx(23.4, abs=1)


def test_a_held_note_follows_master_tune():
    rig = Rig(STEADY).send(0x90, 69, 100)
    rig.run(0.1)
    assert cents(rig.set({"master.tune": "-40"}).run(0.3)) == pytest.approx(-40, abs=0.5)


@pytest.mark.parametrize(("key", "expected"), [(64, -51), (76, -51), (69, 0), (61, 45)])
def test_the_arabic_scales_e_is_51_cents_flat(source, key, expected):
    assert shift({"part.1.scale-tuning": "arabic"}, source, key) == pytest.approx(expected, abs=1)


def test_a_parts_fine_and_coarse_tune_add_up():
    rig = Rig(STEADY).send(0xB0, 101, 0).send(0xB0, 100, 2).send(0xB0, 6, 0x41).send(0xB0, 100, 1).send(0xB0, 6, 0x30)
    assert cents(between(rig.note(69, 0.35), 0.1)) == pytest.approx(100 - 25, abs=0.5)


def test_key_shifts_add_up(source):
    shifted = Rig(STEADY | {"part.1.key-shift": "+7", "master.key-shift": "-2"}, source=source()).note(64, 0.2)
    assert np.array_equal(shifted, Rig(STEADY, source=source()).note(69, 0.2))
    assert shifted.any()


@pytest.mark.parametrize("name", ["part.1.level", "master.volume"])
def test_half_the_level_is_12_db_down_and_none_is_silent(source, name):
    full, half, none = (Rig(ORGAN | {name: level}, source=source()).note(held=0.1) for level in ("127", "64", "0"))
    assert db(half, full) == pytest.approx(-12, abs=0.3)
    assert not none.any()


@pytest.mark.parametrize("name", ["part.1.pan", "master.pan"])
def test_pan_places_the_sound(source, name):
    left, nearer, right = (Rig(STEADY | {name: pan}, source=source()).note(held=0.15) for pan in ("L63", "L30", "R63"))
    assert left[0].any() and not left[1].any()
    assert right[1].any() and not right[0].any()
    assert 2 < db(nearer[0], nearer[1]) < 8


def test_only_keys_within_the_range_sound(source):
    ranged = ORGAN | {"part.1.key-low": "C4", "part.1.key-high": "E4"}
    heard = [key for key in (59, 60, 64, 65) if Rig(ranged, source=source()).note(key, 0.05).any()]
    assert heard == [60, 64]


def test_a_harder_note_is_louder(source):
    soft, hard = (Rig(DRY, source=source()).note(held=0.1, velocity=velocity) for velocity in (40, 120))
    assert db(hard, soft) > 10


def modified(key, amounts, source, tone=SAW, **note):
    return [Rig(tone | {f"part.1.{key}": amount}, source=source()).note(60, **note) for amount in amounts]


def test_cutoff_darkens_and_brightens(source):
    dark, plain, bright = map(brightness, modified("cutoff", ("-50", "0", "+50"), source, held=0.15))
    assert dark * 1.2 < plain < bright / 1.1


def test_resonance_raises_a_band_and_leaves_the_fundamental(source):
    (hertz, plain), (_, ringing) = map(spectrum, modified("resonance", ("0", "+50"), source, held=0.15))
    band, low = (hertz > 1500) & (hertz < 1900), hertz < 300
    assert db(ringing[band], plain[band]) > 8
    assert abs(db(ringing[low], plain[low])) < 1


def test_attack_slows_the_start(source):
    plain, slow = modified("attack", ("0", "+40"), source, held=0.15)
    assert db(slow, plain) < -12


def test_decay_changes_how_a_held_piano_note_dies(source):
    short, long = (between(one, 0.5) for one in modified("decay", ("-40", "+40"), source, DRY, held=0.6))
    assert db(long, short) > 3


def test_release_lengthens_the_end(source):
    short, long = modified("release", ("-20", "+30"), source, held=0.1, after=0.6)
    assert last_heard(long, 1e-3) > last_heard(short, 1e-3) + 0.1


def vibrato(settings):
    """The pitch of each fiftieth of a second."""
    note = Rig(STEADY | settings).note(81, 1.2)
    return np.array([cents(between(note, start, start + 0.02), 880, 1 << 14) for start in np.arange(0.1, 1.18, 0.02)])


def test_vibrato_has_depth_rate_and_delay():
    deep = {"part.1.vibrato-depth": "+40"}
    plain, usual = vibrato({}), vibrato(deep)
    fast, late = vibrato(deep | {"part.1.vibrato-rate": "+40"}), vibrato(deep | {"part.1.vibrato-delay": "+40"})
    assert np.ptp(plain) < 10 < 90 < np.ptp(usual)
    assert np.diff(fast[15:] > 0).sum() > 1.6 * np.diff(usual[15:] > 0).sum()
    assert np.ptp(late[:30]) < 10 < 90 < np.ptp(late[30:])


def test_the_sixteen_families_sound_unlike_each_other():
    notes = [Rig(DRY | {"part.1.tone": f"0:{program}"}, "e-96").note(60, 0.3) for program in range(1, 129, 8)]
    for one, other in itertools.combinations(notes, 2):
        # At equal loudness, what is left of their difference is at least a fifth of either.
        assert rms(one / rms(one) - other / rms(other)) > 0.2


def test_the_kit_has_a_low_kick_and_a_high_hat_and_follows_its_map(source):
    def hit(key, settings=None):
        return Rig({"part.10.reverb": "0"} | (settings or {}), source=source()).note(key, 0.15, channel=9)

    kick, snare, hat = map(hit, (36, 38, 42))
    assert 3 * brightness(kick) < brightness(snare) < brightness(hat) / 1.5
    assert not hit(38, {"drum.1.38.level": "0"}).any()
    assert not hit(38, {"drum.1.38.pan": "L63"})[1].any()


def test_a_note_begins_at_once_and_ends_without_a_click():
    rig = Rig(STEADY).insert("Distortion")
    note = rig.note(57, 0.2, 0.6)
    assert first_heard(note) < 0.005
    assert rig.engine.voices == 0
    assert sharpest_step(between(note, 0.4)) < -95


def test_a_note_bent_far_up_has_no_false_tones_below_it():
    rig = Rig(DRY | {"part.1.tone": "0:81", "part.1.bend.pitch": "24"}).send(0x90, 84, 110)
    rig.run(0.3)
    hertz, levels = spectrum(between(rig.send(0xE0, 127, 127).run(0.3), 0.05))
    assert levels[hertz < 3900].max() < levels.max() / 1000


def test_pitch_offset_and_the_bender_move_a_note():
    rig = Rig(STEADY | {"part.1.pitch-offset": "+10.0"})
    assert cents(between(rig.note(69, 0.3, 0.2), 0.1, 0.3), 450) == pytest.approx(0, abs=1)
    rig.set({"part.1.pitch-offset": "0", "part.1.bend.pitch": "12"}).send(0xE0, 0, 0)
    assert cents(between(rig.note(69, 0.3), 0.1), 220) == pytest.approx(0, abs=1)


def test_a_mono_part_glides_to_its_one_note():
    rig = Rig(STEADY | {"part.1.mono-poly": "mono"}).send(0xB0, 5, 64).send(0xB0, 65, 127).send(0x90, 57, 100)
    rig.run(0.1)
    sound = rig.send(0x90, 69, 100).run(0.6)
    assert rig.engine.voices == 1
    assert -800 < cents(between(sound, 0.16, 0.22)) < -400
    assert cents(between(sound, 0.4)) == pytest.approx(0, abs=1)


def test_the_hold_pedal_keeps_a_note_until_it_is_lifted(source):
    rig = Rig(ORGAN, source=source()).send(0xB0, 64, 127)
    held = rig.note(held=0.1, after=0.3)
    assert db(between(held, 0.3), between(held, 0, 0.1)) > -6
    rig.send(0xB0, 64, 0).run(0.8)
    assert rig.engine.voices == 0


@pytest.mark.parametrize("message", [GS_RESET, b"\xb0\x78\x00", b"\xb0\x7b\x00"], ids=["reset", "sound", "notes"])
def test_a_reset_or_a_panic_ends_held_notes(source, message):
    rig = Rig(ORGAN, source=source()).send(0x90, 60, 100)
    assert rig.run(0.05).any()
    rig.send(*message).run(0.7)
    assert not rig.run(0.05).any()


def test_too_many_notes_take_the_place_of_the_oldest_and_never_clip(source):
    rig = Rig(ORGAN | {"part.1.level": "127"}, source=source())
    for key in range(128):
        rig.send(0x90, key, 127)
    assert 0.5 < np.abs(rig.run(0.1)).max() < 1
    assert rig.engine.voices == MOST_VOICES
