import pytest

from models.effects.effect_routing import Cause, obstacle
from models.effects.effect_settings import steps_to
from models.instruments.catalog import instrument

E09, PIANO = instrument("e-09"), instrument("dp90e")
PHASER = {"mfx.type": b"\x01\x20"}


@pytest.mark.parametrize(
    ("model", "values", "effect", "fault"),
    [
        (E09, {}, "reverb", None),
        (E09, {}, "chorus", "part.1.chorus"),
        (E09, {"reverb.level": b"\0"}, "reverb", "reverb.level"),
        (E09, {"part.1.level": b"\0"}, "reverb", "part.1.level"),
        (E09, {"part.1.reverb": b"\0", "part.1.chorus": b"\1", "chorus.send-to-reverb": b"\1"}, "reverb", None),
        (E09, PHASER | {"part.1.mfx": b"\1", "mfx.reverb-send": b"\0"}, "reverb", "mfx.reverb-send"),
        (PIANO, PHASER | {"part.1.mfx": bytes.fromhex("01 10 00 00 00 00")}, "mfx", "part.1.mfx"),
        (PIANO, PHASER | {"part.1.mfx": bytes.fromhex("01 20 00 00 00 00"), "mfx.depth": b"\0"}, "mfx", "mfx.depth"),
    ],
)
def test_what_keeps_an_effect_from_being_heard_is_found_and_mended(model, values, effect, fault):
    found = obstacle(model, values, "part.1", effect)
    assert (found and found.name) == fault
    assert obstacle(model, values | dict(found.remedy if found else {}), "part.1", effect) is None


def test_no_switch_mends_the_lack_of_a_type():
    assert obstacle(PIANO, {}, "part.1", "mfx") == (Cause.NO_TYPE, "mfx.type", {})


def test_the_type_goes_again_only_to_bring_back_what_the_target_lacks():
    assert steps_to(PIANO, PHASER, PHASER) == []
    assert steps_to(PIANO, PHASER | {"mfx.1": b"\5"}, PHASER) == [(PHASER, True)]
    assert steps_to(PIANO, PHASER, PHASER | {"mfx.1": b"\5"}) == [(PHASER | {"mfx.1": b"\5"}, False)]
