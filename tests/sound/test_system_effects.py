"""The reverb and the chorus, heard through the whole instrument."""

import numpy as np
import pytest

from app.sound.engine import KNEE
from models.parameters import effects
from models.songs.phrases import phrases
from tests.sound.rig import (
    SAW,
    STEADY,
    TICK,
    Rig,
    between,
    brightness,
    cents,
    db,
    echoes,
    first_heard,
    rms,
    sharpest_step,
    spectrum,
)


def wet(effect, settings, tone=TICK, held=0.02, after=0.6, key=72):
    """What the effect adds to a note."""
    quiet = tone | {"part.1.reverb": "0"}
    dry, sent = (Rig(one).note(key, held, after) for one in (quiet, quiet | {f"part.1.{effect}": "127"} | settings))
    return sent - dry


def fall(tail):
    """In dB a second."""
    return db(between(tail, 0.1, 0.25), between(tail, 0.4, 0.55)) / 0.3


@pytest.mark.parametrize("character", range(6))
def test_reverb_time_lengthens_the_decay(character):
    tails = (wet("reverb", {"reverb.character": bytes([character]), "reverb.time": one}) for one in ("20", "64", "110"))
    short, middle, long = map(fall, tails)
    assert short > 1.4 * middle > 1.4 * 1.4 * long > 0


def test_the_eight_reverbs_differ_and_a_hall_outlasts_a_room():
    tails = {macro.name: wet("reverb", {"reverb.macro": macro.name}) for macro in effects.macros("reverb")}
    assert all(db(a - b, a) > -6 for a in tails.values() for b in tails.values() if a is not b)
    assert fall(tails["Room 1"]) > 1.5 * fall(tails["Hall 2"])


@pytest.mark.parametrize("effect", ["reverb", "chorus"])
def test_level_and_send_scale_the_effect(effect):
    def heard(settings):
        return wet(effect, settings, after=0.15)

    full = heard({f"{effect}.level": "120"})
    assert db(heard({f"{effect}.level": "60"}), full) == pytest.approx(-6, abs=0.2)
    assert db(heard({f"{effect}.level": "120", f"part.1.{effect}": "64"}), full) == pytest.approx(-6, abs=0.2)
    assert not heard({f"{effect}.level": "0"}).any()


@pytest.mark.parametrize("effect", ["reverb", "chorus"])
def test_pre_lpf_darkens_the_effect(effect):
    open_, shut = (wet(effect, {f"{effect}.pre-lpf": bytes([step])}, SAW, 0.1, 0.1) for step in (0, 7))
    assert brightness(shut) < 0.7 * brightness(open_)


@pytest.mark.parametrize("macro", ["Hall 1", "Delay"])
def test_pre_delay_puts_the_reverb_later(macro):
    now, later = (wet("reverb", {"reverb.macro": macro, "reverb.pre-delay": ms}, after=0.3) for ms in ("0", "100"))
    assert first_heard(later) - first_heard(now) == pytest.approx(0.1, abs=0.001)


@pytest.mark.parametrize(("time", "seconds"), [(40, 0.14), (80, 0.28)])
def test_the_delays_echoes_land_when_they_should(time, seconds):
    delay = {"reverb.macro": "Delay", "reverb.time": str(time)}
    once, again = (wet("reverb", delay | {"reverb.feedback": one}, after=2.6 * seconds) for one in ("0", "90"))
    assert echoes(once) == pytest.approx([seconds], abs=0.001)
    assert echoes(again) == pytest.approx([seconds, 2 * seconds], abs=0.001)


def test_the_panning_delay_goes_from_side_to_side():
    left, right = wet("reverb", {"reverb.macro": "Panning Delay", "reverb.time": "80", "reverb.feedback": "90"})
    assert echoes(left) == pytest.approx([0.14, 0.42], abs=0.001)
    assert echoes(right) == pytest.approx([0.28, 0.56], abs=0.001)


def wavering(rate, depth):
    left = wet("chorus", {"chorus.rate": rate, "chorus.depth": depth}, STEADY, 1.2, 0)[0]
    pitches = [cents(between(left, start, start + 0.02), 523.25, 1 << 15) for start in np.arange(0.2, 1.18, 0.02)]
    return np.ptp(pitches), np.diff(np.array(pitches) > 0).sum() / 2


def test_chorus_rate_and_depth_set_how_it_wavers():
    (shallow, _), (deep, slow), (_, fast) = wavering("16", "10"), wavering("16", "40"), wavering("41", "10")
    assert deep > 2.5 * shallow > 25
    assert (slow, fast) == pytest.approx((2, 5), abs=0.5)


def test_chorus_delay_feedback_and_send_to_reverb():
    def heard(settings):
        return wet("chorus", {"chorus.depth": "0", "chorus.delay": "127", "chorus.feedback": "0"} | settings, after=0.4)

    plain = heard({})
    assert first_heard(plain) - first_heard(heard({"chorus.delay": "0"})) == pytest.approx(0.017, abs=0.001)
    for longer in ({"chorus.feedback": "120"}, {"chorus.send-to-reverb": "127"}):
        assert db(between(heard(longer), 0.2), plain) > -30 > -60 > db(between(plain, 0.2), plain)


def test_with_both_cross_sends_full_the_sound_still_dies_away():
    sends = dict.fromkeys(("reverb.send-to-chorus", "chorus.send-to-reverb", "part.1.chorus", "part.1.reverb"), "127")
    note = Rig(TICK | sends | {"reverb.macro": "Room 1", "reverb.send-to-chorus": "127"}, "e-96").note(72, 0.02, 1.5)
    assert db(between(note, 1.3), between(note, 0, 0.2)) < -50


@pytest.mark.parametrize(
    "name", ["reverb.character", "reverb.time", "reverb.pre-delay", "chorus.delay", "chorus.depth", "part.1.cutoff"]
)
def test_turning_a_knob_does_not_click(name):
    rig = Rig(STEADY | {"part.1.reverb": "100", "part.1.chorus": "100"}).send(0x90, 57, 110)
    rig.run(0.3)
    steps = np.linspace(0, rig.model.parameters[name].scale.high, 8).astype(int).tolist()
    assert sharpest_step(np.concatenate([rig.set({name: bytes([raw])}).run(0.045) for raw in steps], axis=1)) < -65


@pytest.mark.parametrize("phrase", phrases(), ids=lambda one: one.key)
def test_nothing_clips_at_defaults(source, phrase):
    sound = Rig(source=source()).play(phrase.key, 9 if phrase.for_drums else 0, seconds=3)
    # Below the knee, so not even rounded off.
    assert 0.05 < np.abs(sound).max() < KNEE
    assert abs(sound.mean()) < rms(sound) / 50


def test_a_long_reverb_has_no_ringing_tone():
    tail = between(wet("reverb", {"reverb.time": "127"}, {"part.1.rhythm": "map 1"}, after=1.5, key=38), 0.5)
    hertz, levels = spectrum(tail, 1 << 16)
    for low in (1000, 2000, 3000):
        band = levels[(hertz > low) & (hertz < low + 1000)]
        assert band.max() < 6 * rms(band)
