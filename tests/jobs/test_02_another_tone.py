"""Give my right hand another tone, and make it darker, in five actions."""

import pytest

from models.parameters.zones import Hand
from models.protocol.modes import KeyboardMode
from tests.jobs.playing import HIGH_KEY, LOW_KEY, by_hand, choose_tone, click, sounded_by, turn
from tests.keyboard.rig import ALL

MARIMBA, FLUTE = 12, 73


@pytest.mark.parametrize("model", ALL)
def test_the_right_hand_gets_another_tone_and_a_darker_one(user, cable, owner, model):
    machine = owner(model, "arranger")
    before, panel = dict(machine.values), user.window.pages.page.panels[Hand.RIGHT]
    choose_tone(user, panel, "marimba")
    turn(user, panel.controls["cutoff"], -40)
    (part,) = sounded_by(user, cable, HIGH_KEY)
    assert machine.values[f"{part}.tone"][1] == MARIMBA != before[f"{part}.tone"][1]
    assert machine.values[f"{part}.cutoff"] < before[f"{part}.cutoff"]
    assert {name.rpartition(".")[0] for name in before if machine.values[name] != before[name]} == {part}
    assert user.actions <= 5 and not machine.breaches


@pytest.mark.parametrize("model", ["e-56", "e-86", "e-09"])
def test_the_left_hand_has_its_tone_once_the_keyboard_is_split(user, cable, owner, model):
    machine = owner(model, "arranger")
    panel = user.window.pages.page.panels[Hand.LEFT]
    assert "keyboard's panel" in panel.note.text()
    choose_tone(user, panel, "marimba")
    by_hand(user, cable, lambda keyboard: keyboard.switch_hand(Hand.LEFT, True))
    (low,), (high,) = (sounded_by(user, cable, note) for note in (LOW_KEY, HIGH_KEY))
    assert machine.values[f"{low}.tone"][1] == MARIMBA != machine.values[f"{high}.tone"][1]


def test_the_e96_s_layer_is_switched_from_the_page(user, cable, owner):
    machine = owner("e-96", "arranger")
    panel = user.window.pages.page.panels[Hand.LAYER]
    choose_tone(user, panel, "flute")
    for on, count in ((True, 2), (False, 1)):
        click(user, panel.lamps[on])
        user.wait(panel.lamps[on].isChecked)
        programs = [machine.values[f"{part}.tone"][1] for part in sounded_by(user, cable, HIGH_KEY)]
        assert (len(programs), FLUTE in programs) == (count, on)


def test_the_e56_s_hands_outlast_a_change_of_mode(user):
    page = user.open("e-56").pages.page
    assert page.panels[Hand.LEFT].note.text() == "Plays only in arranger mode"
    user.window.session.set_mode(KeyboardMode.ARRANGER)
    user.wait(lambda: user.editor.reach.has_arranger)
    user.rest()
    assert [page.panels[Hand.LEFT].owner] == user.emulator.panel.parts_of(Hand.LEFT)
