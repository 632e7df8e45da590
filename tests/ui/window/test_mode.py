"""The mode on the keyboard's card, and what the pages make of it."""

from PySide6.QtCore import Qt

from app.keyboard.connect.connection import Connection
from app.ui.window.mode import ModeChoice
from models.protocol.modes import KeyboardMode
from tests.keyboard.rig import Rig

CABLE = Connection(model="e-86", input="UM-ONE in", output="UM-ONE out")


def test_an_e86_is_edited_in_arranger_mode_and_followed_into_gs_mode(user, cable):
    cable.rig = rig = Rig("e-86", mode="arranger")
    window = user.open("e-86", CABLE)
    card, line = window.findChild(ModeChoice), window.notices.mode
    user.wait(card.isVisible)
    assert (card.currentText(), card.isEnabled(), rig.writes) == ("Arranger mode", False, [])

    user.enter("part.4.level", "9")
    user.wait(lambda: rig.machine.values["part.4.level"] == b"\x09")
    assert not user.is_known("part.4.level")
    assert line.isVisible()
    assert "choose GM/GS mode on its panel" in line.label.text()

    rig.emulator.by_hand(lambda panel: panel.switch_mode(KeyboardMode.GS))
    user.wait(lambda: card.currentText() == "GM/GS mode")
    user.wait(window.notices.unsent.isVisible)
    assert (line.isVisible(), rig.machine.values["part.4.level"]) == (False, b"\x64")
    user.click(window.notices.unsent, "Send my edits")
    user.wait(lambda: user.is_known("part.4.level"))
    assert rig.machine.values["part.4.level"] == b"\x09"


def test_tones_and_kits_are_chosen_in_arranger_mode_and_undo_says_what_it_sent(user, cable):
    cable.rig = rig = Rig("e-86", mode="arranger")
    window, notices = user.open("e-86", CABLE), []
    user.wait(lambda: window.session.live)
    window.session.notice.connect(notices.append)
    for owner, typed, program in (("part.4", "Flute", 73), ("part.10", "Jazz", 32)):
        window.views.reveal(f"{owner}.cutoff")
        browser = window.pages.page.browser
        assert browser.list.isEnabled()
        user.qtbot.keyClicks(browser.search, typed)
        user.qtbot.keyClick(browser.search, Qt.Key.Key_Return)
        user.wait(lambda owner=owner, program=program: rig.machine.values[f"{owner}.tone"][1] == program)
        browser.search.clear()
    user.enter("part.11.level", "9")
    user.press("Ctrl+Z")
    assert any("now has its default" in text for text in notices)


def test_the_card_switches_an_emulated_keyboard(user):
    card = user.open("e-56").findChild(ModeChoice)
    assert (card.currentText(), user.machine.mode) == ("GM/GS mode", KeyboardMode.GS)
    card.activated.emit(0)
    user.wait(lambda: user.machine.mode is KeyboardMode.ARRANGER and card.currentText() == "Arranger mode")


def test_an_emulated_e09_listens_for_styles_where_the_user_says(user):
    user.open("e-09")
    control, tones = user.editor.performer.arranger, user.machine.values["part.5.tone"]
    control.choose_channel("style", 5)
    user.wait(lambda: user.machine.arranger.channel("style") == 5)
    control.choose_style_number(0, 4, 9)
    user.wait(lambda: user.machine.arranger.style == "0:4")
    assert user.machine.values["part.5.tone"] == tones


def test_a_piano_has_no_mode(user):
    assert not user.open("dp90e").findChild(ModeChoice).isVisible()
