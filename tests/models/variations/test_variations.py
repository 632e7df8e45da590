import random

import pytest

from models.errors import BadValue
from models.instruments.catalog import INSTRUMENTS, instrument
from models.setups.values import check_voice_reserve
from models.variations.morph import Morph
from models.variations.surprise import surprise

E96 = instrument("e-96")


def test_amounts_glide_and_choices_change_half_way():
    start = {"part.1.level": b"\x00", "part.1.tone": b"\x00\x00", "part.1.rx-channel": b"\x00", "part.1.pan": b"\x00"}
    end = {"part.1.level": b"\x64", "part.1.tone": b"\x08\x10", "part.1.rx-channel": b"\x08", "part.1.pan": b"\x7f"}
    morph = Morph(E96, start, end)
    assert morph.at(0.25) == start | {"part.1.level": b"\x19"}
    assert morph.at(0.75) == end | {"part.1.level": b"\x4b"}
    assert (morph.at(0), morph.at(1)) == (start, end)


def test_a_macro_brings_along_the_values_that_it_would_reload():
    start = {"reverb.macro": b"\x00", "reverb.time": b"\x10", "reverb.level": b"\x33"}
    end = start | {"reverb.macro": b"\x04", "reverb.time": b"\x30"}
    assert Morph(E96, start, end).at(0.5) == end | {"reverb.time": b"\x20"}


def test_another_effects_slots_do_not_glide():
    start, end = {"mfx.type": b"\x01\x20", "mfx.1": b"\x00"}, {"mfx.type": b"\x01\x21", "mfx.1": b"\x03"}
    assert Morph(instrument("e-09"), start, end).at(0.4) == start


@pytest.mark.parametrize("model", INSTRUMENTS.values())
def test_a_surprise_stays_within_its_bounds_however_often_it_comes(model):
    values, chance = dict(model.defaults), random.Random(0)
    for count in range(200):
        for owner in ("part.1", "part.10"):
            changes = surprise(model, values, owner, chance, bold=count % 50 == 0)
            assert all(model.parameters[name].scale.holds(data) for name, data in changes.items())
            values |= changes
        assert abs(values["part.1.cutoff"][0] - 64) <= 24
    changed = {name for name, data in values.items() if model.defaults.get(name) != data}
    assert "part.1.tone" in changed
    assert not changed & {"part.10.tone", "part.1.level", "part.1.key-shift", "part.1.rx-channel"}


def test_voices_can_be_given_up_while_over_the_limit_and_unsent_defaults_count():
    piano = instrument("dp90e")
    check_voice_reserve(piano, {"part.1.voice-reserve": b"\x40"}, {"part.1.voice-reserve": b"\x3f"})
    with pytest.raises(BadValue, match="has 64 voices"):
        check_voice_reserve(piano, {}, {"part.1.voice-reserve": b"\x40"})
