"""The plots of an effect's response."""

import numpy as np
import pytest

from app.sound.measure import POINTS, measure
from app.sound.responses import FLOOR_DB
from models.instruments.catalog import instrument
from tests.sound.rig import Rig


def plot(name, settings=None, model="e-09"):
    rig = Rig(model=model).insert(name, settings)
    return measure(rig.model, rig.machine.values, "mfx")


def test_a_longer_reverb_looks_longer():
    short, long = (measure(instrument("e-96"), {"reverb.time": bytes([time])}, "reverb") for time in (30, 90))
    assert short.seconds == long.seconds
    assert len(long.left) == len(long.right) == POINTS
    assert sum(level > FLOOR_DB for level in long.left) > 2 * sum(level > FLOOR_DB for level in short.left)


def test_an_echo_is_drawn_at_its_time():
    response = plot("Stereo Delay", {"mfx.dly-tm-l": "300", "mfx.feedback": "0"})
    assert (10 + np.argmax(response.left[10:])) * response.seconds / POINTS == pytest.approx(0.31, abs=0.015)


def test_an_equaliser_is_drawn_as_its_curve():
    response = plot("Spectrum", {f"mfx.band-{band}": "0" for band in range(1, 9)} | {"mfx.band-5": "+12"})
    assert response.hertz[np.argmax(response.gains)] == pytest.approx(2000, rel=0.03)
    assert (response.gains[0], max(response.gains)) == pytest.approx((0, 12), abs=0.3)


def test_what_cannot_be_drawn_says_why():
    assert plot("Slicer", model="dp90e").problem == "No plot: this type is not previewed"
    assert measure(instrument("e-56"), {}, "mfx").problem == "No plot: the E-56 has no insertion effect"
