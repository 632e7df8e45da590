"""From the piano's own keys, play two tones layered, with a bass below C3, through a rotary effect, in 12 actions."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.emulator.assumptions import Assumption
from models.parameters.zones import Hand
from models.setups.values import mfx_type
from tests.jobs.hands import plug_in, unplug
from tests.jobs.playing import by_hand, choose_tone, click
from tests.keyboard.rig import Ear

B2, C3 = 47, 48


def type_into(user, control, text):
    user.actions += 2
    control.setFocus()
    QTest.keyClick(control, text[0])
    box = user.window.focusWidget()
    QTest.keyClicks(box, text[1:])
    QTest.keyClick(box, Qt.Key.Key_Return)


@pytest.mark.parametrize(("model", "keys_play_a_part"), [("lx-15e", True), ("dp90e", False), ("dp90se", True)])
def test_two_layered_tones_over_a_bass_through_the_rotary(user, cable, owner, model, keys_play_a_part):
    machine = owner(model)
    if not keys_play_a_part:
        machine.switch_off(Assumption.KEYS_PLAY_A_PART)
    page, ear = user.window.pages.page, Ear(machine)
    assert machine.arranger.local_control
    click(user, page.through.start)
    click(user, page.through.silent)
    choose_tone(user, page.panels[Hand.LAYER], "organ 1")
    choose_tone(user, page.panels[Hand.LEFT], "bass")
    type_into(user, page.effects.boxes["mfx"], "rotary")
    user.rest()
    user.wait(lambda: not ear.notes)

    by_hand(user, cable, lambda panel: panel.play(B2, 90) + panel.play(C3, 90))
    user.wait(lambda: len(ear.notes) == 3)
    heard = {
        (machine.values[f"{part}.tone"][1], note, any(machine.values[f"{part}.mfx"][:2])) for part, note in ear.notes
    }
    assert heard == {(0, C3, True), (16, C3, True), (32, B2, False)}
    assert mfx_type(machine.model, machine.values).name == "Rotary"
    assert user.actions <= 12
    assert machine.values["mfx.reverb-send"] == b"\x28" == page.panels[Hand.RIGHT].controls["reverb"].binding.data
    page.panels[Hand.RIGHT].controls["reverb"].enter("70")
    user.rest()
    assert machine.values["mfx.reverb-send"] == bytes([70])

    user.window.shut_down(keep_work=False)
    assert (ear.notes, machine.arranger.local_control, machine.breaches) == (set(), True, {})


def test_the_split_is_set_by_a_key_and_a_lost_cable_ends_with_local_control_on(user, cable, owner):
    machine, page = owner("dp90e"), user.window.pages.page
    for pressed in (page.through.start, page.through.silent, page.through.learn_split):
        click(user, pressed)
    by_hand(user, cable, lambda panel: panel.play(55, 90) + panel.play(55, 0))
    user.wait(lambda: page.keys.band.accessibleName().startswith("Left hand, below G3"))
    user.wait(lambda: not machine.arranger.local_control)
    unplug(user, cable)
    plug_in(user, cable)
    user.wait(lambda: machine.arranger.local_control)
    assert page.through.start.isVisible()


def test_the_long_list_of_effects_is_searched_in_a_players_words(user, owner):
    machine, box = owner("dp90e"), user.window.pages.page.effects.boxes["mfx"]
    click(user, box)
    popup = QApplication.activePopupWidget()
    assert popup.list.count() == len(box.stops) and not popup.list.horizontalScrollBar().isVisible()
    QTest.keyClicks(popup.search, "leslie")
    for arrow, row in ((Qt.Key.Key_Down, 1), (Qt.Key.Key_Up, 0)):
        QTest.keyClick(popup.search, arrow)
        assert popup.list.currentRow() == row
    QTest.keyClick(popup.search, Qt.Key.Key_Return)
    user.rest()
    assert mfx_type(machine.model, machine.values).name == "Rotary" and not QApplication.activePopupWidget()
