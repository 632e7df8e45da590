import random

import pytest

from models.errors import WrongModel
from models.setups.carry_over import carry_over
from models.setups.setup import Setup, default_setup
from tests.files.build import BOTH, E09, E56, E96, LX15E, stored_item
from tests.wording import printed


def test_what_both_models_have_carries_over_without_a_word():
    assert carry_over(Setup(model="e-96", values=BOTH), E09) == (Setup(model="e-09", values=BOTH), [])


def test_what_the_other_lacks_is_named():
    carried, said = carry_over(Setup(model="e-09", values=BOTH | {"keyboard.4.level": b"\x01"}), E96)
    assert (carried.values, printed(said)) == (BOTH, ["Not carried over from the E-09 to the E-96: keyboard.4.level."])
    assert str(said[0]) == "Not carried over from the E-09 to the E-96: Keyboard part 4 level."


def test_an_effect_does_not_cross_to_another_family():
    carried, said = carry_over(Setup(model="e-09", values={"mfx.type": b"\x01\x10"}), LX15E)
    assert carried.is_empty
    assert "differently" in str(said[0])


def test_voice_reserve_goes_from_one_message_to_sixteen_and_back():
    reserve = {"master.voice-reserve": default_setup(E96).values["master.voice-reserve"]}
    on_piano, _ = carry_over(Setup(model="e-96", values=reserve), LX15E)
    assert (on_piano.values["part.1.voice-reserve"], on_piano.values["part.10.voice-reserve"]) == (b"\x06", b"\x02")
    assert carry_over(on_piano, E96)[0].values == reserve


def test_stored_memory_is_for_its_own_model_only():
    with pytest.raises(WrongModel, match="E-56's stored memory"):
        carry_over(Setup(model="e-56", stored={"user.11": stored_item(E56, "user.11", random.Random(1))}), E09)
