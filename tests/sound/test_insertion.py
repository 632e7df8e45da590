"""The E-09's MFX and the pianos' EFX."""

import random
from functools import cache

import numpy as np
import pytest

from app.sound.engine import KNEE
from app.sound.preview import is_previewed
from models.instruments.catalog import instrument
from tests.sound.rig import DRY, SAW, STEADY, TICK, Rig, between, cents, db, echoes, last_heard, rms, spectrum

E09, PIANO = instrument("e-09"), instrument("dp90e")
NOT_PREVIEWED = {"Infinite Phaser", "Humanizer", "Slicer", "Reverse Delay"}
# The emulated piano starts each slot at its middle, where an equaliser is flat.
UNFLATTENED = {"Equalizer": {"mfx.mid1-gain": "+9"}, "Spectrum": {"mfx.band2-500hz": "+9"}}
every_type = pytest.mark.parametrize(
    ("model", "kind"),
    [
        pytest.param(model, kind, id=f"{model.id} {kind.name}")
        for model in (E09, PIANO)
        for kind in model.gs.mfx.types.values()
        if kind.slots
    ],
)


def chord(rig):
    return rig.play("chords", seconds=0.65)


@cache
def bypass(model):
    return chord(Rig(DRY, model.id))


@every_type
def test_each_type_differs_from_bypass_or_is_not_previewed(model, kind):
    rig = Rig(DRY, model.id).insert(kind.name, UNFLATTENED.get(kind.name) if model is PIANO else None)
    # At its middle, a note length would put the echo after the chord's end.
    rig.set({f"mfx.{one.number}": b"\x08" for one in kind.slots.values() if model is PIANO and "note" in one.key})
    sound, plain = chord(rig), bypass(model)
    assert is_previewed(model, kind.data) == (kind.name not in NOT_PREVIEWED)
    if kind.name in NOT_PREVIEWED:
        assert np.allclose(sound, plain, atol=1e-6)
        return
    # More than a change of level.
    assert db(sound - plain * (sound * plain).sum() / (plain * plain).sum(), sound) > -25
    assert 0.01 < np.abs(sound).max() < KNEE
    assert abs(sound.mean()) < rms(sound) / 100


@pytest.mark.parametrize("model", [E09, PIANO], ids=lambda model: model.id)
def test_any_values_of_any_type_give_a_finite_sound_within_full_scale(model):
    chance, rig = random.Random(0), Rig(SAW, model.id).send(0x90, 60, 127)
    for kind in list(model.gs.mfx.types.values())[1:]:
        rig.insert(kind.name)
        for _ in range(4):
            # A dump can hold bytes that no single message would be allowed.
            rig.engine.values_changed(
                {f"mfx.{n}": bytes([chance.choice((0, 255, chance.randrange(128)))]) for n in kind.slots}
            )
            assert np.abs(rig.run(0.012)).max() < 1, kind.name


def test_no_preset_clips():
    rig = Rig({"part.1.mfx": "on"})
    for preset in E09.gs.mfx.presets:
        assert 0.02 < np.abs(rig.set(preset.values).play("chords", seconds=0.2)).max() < KNEE, preset.name


def test_a_part_goes_through_the_effect_only_while_it_is_connected():
    assert np.array_equal(chord(Rig(DRY).insert("Distortion", {"part.1.mfx": "off"})), bypass(E09))
    assert np.array_equal(chord(Rig(DRY, "dp90e").insert("Distortion").set({"mfx.type": "Phaser"})), bypass(PIANO))


@pytest.mark.parametrize(
    ("model", "name", "settings"),
    [
        ("e-09", "Stereo Delay", {"mfx.dly-tm-l": "200", "mfx.dly-tm-r": "300", "mfx.feedback": "0"}),
        (
            "e-09",
            "Mod Delay",
            {"mfx.dly-tm-l": "200", "mfx.dly-tm-r": "300", "mfx.feedback": "0", "mfx.mod-depth": "0"},
        ),
        (
            "dp90e",
            "Triple Tap Delay",
            {"mfx.1": b"\0", "mfx.2": b"\x0a", "mfx.4": b"\0", "mfx.5": b"\x0f", "mfx.center-level": "0"},
        ),
    ],
)
def test_a_delays_echo_lands_when_it_should(model, name, settings):
    left, right = Rig(TICK, model).insert(name, settings).note(72, 0.02, 0.45)
    assert echoes(left) == pytest.approx([0, 0.2], abs=0.002)
    assert echoes(right) == pytest.approx([0, 0.3], abs=0.002)


def test_feedback_sets_each_echo_against_the_last():
    times = {"mfx.dly-tm-l": "200", "mfx.dly-tm-r": "200", "mfx.feedback": "50"}
    sound = Rig(TICK).insert("Stereo Delay", times).note(72, 0.02, 0.55)
    assert db(between(sound, 0.4, 0.5), between(sound, 0.2, 0.3)) == pytest.approx(-6, abs=0.2)


def test_an_equaliser_band_has_its_gain_at_its_frequency():
    flat = {f"mfx.band-{band}": "0" for band in range(1, 9)}
    plain, raised = (Rig(STEADY).insert("Spectrum", flat | {"mfx.band-3": db_}).note(83, 0.2) for db_ in ("0", "+9"))
    assert db(raised, plain) == pytest.approx(9, abs=0.6)


@pytest.mark.parametrize("name", ["Overdrive", "Distortion"])
def test_more_drive_gives_more_overtones(name):
    def overtones(drive):
        hertz, levels = spectrum(between(Rig(STEADY).insert(name, {"mfx.drive": drive}).note(57, 0.3), 0.1), 1 << 14)
        return db(levels[hertz > 1200], levels[hertz < 1200])

    assert overtones("127") > overtones("0") + 10


def test_a_compressor_brings_soft_and_loud_together():
    def span(rig):
        return db(*(between(rig().note(69, 0.3, velocity=velocity), 0.15) for velocity in (127, 50)))

    assert span(lambda: Rig(STEADY).insert("Compressor")) < span(lambda: Rig(STEADY)) / 2


@pytest.mark.parametrize("semitones", [7, -12])
def test_the_pitch_shifter_moves_the_pitch(semitones):
    settings = {"mfx.p-coarse": str(semitones), "mfx.feedback": "0", "mfx.balance": b"\x7f"}
    sound = Rig(STEADY).insert("Fb P.Shifter", settings).note(81, 0.5)
    assert cents(between(sound, 0.2), 880) == pytest.approx(100 * semitones, abs=30)


def test_the_gate_shuts_at_its_time():
    for milliseconds in (100, 300):
        sound = Rig(TICK).insert("Gate Reverb", {"mfx.gate-time": str(milliseconds)}).note(72, 0.02, 0.5)
        assert last_heard(sound, 1e-3) == pytest.approx(milliseconds / 1000 + 0.03, abs=0.04)


@pytest.mark.parametrize(
    ("name", "key", "settings"),
    [
        ("Phaser", "rate", {"mfx.depth": "127", "mfx.manual": b"\x40"}),
        ("Auto Wah", "rate", {"mfx.manual": "20", "mfx.depth": "40"}),
        ("Rotary", "hi-slow", {"mfx.low-level": "0"}),
        ("Tremolo Chorus", "trem-rate", {}),
        ("Stereo Flanger", "rate", {"mfx.depth": "3", "mfx.feedback": "0"}),
        ("Stereo Chorus", "rate", {"mfx.depth": "5"}),
    ],
)
def test_a_moving_effect_moves_at_its_rate(name, key, settings):
    left = between(Rig(STEADY).insert(name, settings | {f"mfx.{key}": "4.0"}).note(81, 1.3)[0], 0.3)
    hertz, levels = spectrum(left**2 - np.mean(left**2), 1 << 18)
    slow = (hertz > 1.5) & (hertz < 7)
    assert hertz[slow][levels[slow].argmax()] == pytest.approx(4, abs=0.3)
    assert levels[slow].max() > 0.02 * (left**2).sum() / 2


def test_a_combination_has_both_of_its_effects():
    settings = {"mfx.dly-time": "300", "mfx.dly-fb": "0"}
    clean, driven = (
        Rig(TICK).insert("OD>Delay", settings | {"mfx.od-drive": one}).note(72, 0.02, 0.45) for one in ("0", "127")
    )
    assert echoes(clean) == pytest.approx([0, 0.3], abs=0.001)
    assert db(between(driven, 0.3), between(clean, 0.3)) > 3


def test_the_latest_echo_is_waited_for():
    latest = {"mfx.delay-mode": b"\x01", "mfx.delay-time-note": b"\x15", "mfx.feedback": "0"}
    assert echoes(Rig(TICK, "dp90e").insert("Monaural Delay", latest).note(72, 0.02, 4.1)) == pytest.approx(
        [0, 4], abs=0.002
    )
