"""Audition reverbs, choruses and effects on the part that I play; compare two; keep one or cancel."""

import pytest
from PySide6.QtCore import Qt

from models.effects.effect_routing import obstacle
from models.effects.effect_settings import TYPE_NAMES, effects_of, snapshot
from models.instruments.catalog import instrument
from models.protocol.modes import KeyboardMode
from tests.jobs.playing import HIGH_KEY, Ear, by_hand, key, sounded_by
from tests.keyboard.rig import ALL
from tests.ui.window.conftest import words_in

EACH = [(model, effect) for model in ALL for effect in effects_of(instrument(model))]


def start_playing(user, cable):
    """Returns the part that the keys play, once the phrase is heard on it and on no other."""
    (part,) = sounded_by(user, cable, HIGH_KEY)
    cable.rig.machine.memory.listeners.append(ear := Ear())
    user.click(user.window.pages.page, "Try them…")
    user.click(user.window.pages.page, "Play")
    user.wait(lambda: ear.parts and user.window.session.document.audition.is_on)
    assert set(ear.parts) == {part}
    return part


@pytest.mark.parametrize(("model", "effect"), EACH)
def test_two_are_compared_and_one_is_kept(user, cable, owner, model, effect):
    machine = owner(model, "arranger")
    if (model, effect) == ("e-86", "chorus"):
        assert "no chorus type" in words_in(user.window) and "choose GM/GS mode" in words_in(user.window)
        by_hand(user, cable, lambda panel: panel.switch_mode(KeyboardMode.GS))
        user.wait(lambda: not user.editor.reach.is_limited)

    def heard():
        user.rest()
        return snapshot(machine.model, machine.values, effect)

    first, part = heard(), start_playing(user, cable)
    assert user.actions <= 3
    for _ in range(("reverb", "chorus", "mfx").index(effect)):
        key(user, Qt.Key.Key_Left)
    for _ in range(2):
        key(user, Qt.Key.Key_Down)
        second = heard()
    assert second[TYPE_NAMES[effect]] != first[TYPE_NAMES[effect]]
    if effect != "reverb" and obstacle(machine.model, machine.values, part, effect):
        remedy = "Turn it on" if effect == "mfx" else "Raise it to 64"
        user.wait(lambda: "you will not hear this" in words_in(user.window))
        user.click(user.window, remedy)
        user.window.pages.page.setFocus()
        second = heard()
    assert obstacle(machine.model, machine.values, part, effect) is None
    key(user, Qt.Key.Key_C)
    assert heard()[TYPE_NAMES[effect]] == first[TYPE_NAMES[effect]]
    key(user, Qt.Key.Key_C)
    user.click(user.window.pages.page, "Keep")
    assert heard() == second and not machine.breaches


@pytest.mark.parametrize("model", ALL)
def test_cancel_leaves_the_keyboard_as_it_was(user, cable, owner, model):
    machine = owner(model, "arranger")
    before = dict(machine.values)
    start_playing(user, cable)
    key(user, Qt.Key.Key_Down)
    user.rest()
    assert machine.values["reverb.macro"] != before["reverb.macro"]
    key(user, Qt.Key.Key_Escape)
    user.rest()
    assert dict(machine.values) == before


def test_in_song_mode_an_e09s_own_keys_are_auditioned_and_its_player_is_told_why(user, cable, owner):
    machine = owner("e-09", "gs")
    user.click(user.window.pages.page, "Try them…")
    user.click(user.window.pages.page, "Play")
    user.wait(lambda: "the E-09 is in Song mode" in words_in(user.window))
    key(user, Qt.Key.Key_Down)
    assert sounded_by(user, cable, HIGH_KEY).count("keyboard.4") == 1
    assert machine.values["reverb.macro"] != machine.model.defaults["reverb.macro"]
