"""Put an Arabic scale on all that I play, in four actions."""

import pytest

from models.parameters.zones import Hand
from models.protocol.modes import KeyboardMode
from tests.jobs.playing import HIGH_KEY, LOW_KEY, by_hand, pick, sounded_by
from tests.keyboard.rig import ALL
from tests.ui.window.conftest import words_in

# As the manuals print it.
ARABIC = bytes.fromhex("3A 6D 3E 34 0D 38 6B 3C 6F 40 36 0F")


def tuned(machine):
    return {part for part in machine.model.parts if machine.values[f"{part}.scale-tuning"] == ARABIC}


@pytest.mark.parametrize("model", ALL)
def test_all_that_the_keys_play_is_tuned_and_nothing_else(user, cable, owner, model):
    machine = owner(model, "arranger")
    card = user.window.pages.page.scale
    if model == "e-86":
        assert not card.presets.isEnabled() and "choose GM/GS mode on its panel" in words_in(user.window)
        by_hand(user, cable, lambda panel: panel.switch_mode(KeyboardMode.GS))
        user.wait(card.presets.isEnabled)
        user.rest()
    pick(user, card.presets, "Arabic")
    user.wait(lambda: card.presets.currentText() == "Arabic")
    for hand in Hand:
        by_hand(user, cable, lambda panel, hand=hand: panel.switch_hand(hand, True))
    played = {*sounded_by(user, cable, LOW_KEY), *sounded_by(user, cable, HIGH_KEY)}
    assert tuned(machine) == played and len(played) == (2 if model == "e-56" else 3)
    assert user.actions <= 4 and not machine.breaches
    user.press("Ctrl+Z")
    user.rest()
    assert (tuned(machine), user.window.pages.key) == (set(), "play")
