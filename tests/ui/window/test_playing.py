"""Where the window's own commands meet a page's: letters, A/B and the tour."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from app.editing.session import State

MACRO, HALL_2, PLATE = "reverb.macro", b"\x04", b"\x05"


def notes_heard(user):
    heard = []

    class Ear:
        def values_changed(self, values):
            pass

        def performed(self, owner, message):
            heard.append(message.hex())

    user.machine.listen(Ear())
    return heard


def try_plate(user, qtbot):
    user.press("Ctrl+4")
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key_Down)
    user.wait(lambda: user.machine.values[MACRO] == PLATE)


def test_letters_play_from_a_knob_but_not_from_a_search_box_and_never_hang(user, qtbot):
    window, heard = user.open(), notes_heard(user)
    user.press("Ctrl+K")
    qtbot.keyPress(window.views.reveal("part.1.level"), Qt.Key_A)
    qtbot.keyClick(window.views.reveal("part.1.pan"), Qt.Key_Up)
    user.rest()
    assert (heard, user.machine.values["part.1.pan"]) == (["903c64"], b"\x41")
    search = window.pages.page.browser.search
    search.setFocus()
    qtbot.keyClicks(search, "sax")
    user.rest()
    assert (heard, search.text()) == (["903c64", "803c00"], "sax")
    qtbot.keyPress(window.views.reveal("part.1.level"), Qt.Key_S)
    user.press("Ctrl+K")
    user.wait(lambda: heard[2:] == ["903e64", "803e00"])


def test_during_an_audition_the_toolbar_compares_its_two_sides(user, qtbot):
    window = user.open()
    compare = window.menus.actions["compare"]
    try_plate(user, qtbot)
    assert compare.iconText().endswith("on B")
    user.press("Ctrl+B")
    user.wait(lambda: user.machine.values[MACRO] == HALL_2)
    assert (compare.iconText()[-4:], user.window.session.document.audition.is_on, len(user.editor.history.done)) == (
        "on A",
        True,
        0,
    )


def test_an_audition_outlasts_a_lost_cable_and_can_still_be_cancelled(user, qtbot):
    window = user.open()
    before = dict(user.machine.values)
    try_plate(user, qtbot)
    user.rest()
    user.emulator.faults.off_after = 1
    user.wait(lambda: window.session.state is State.UNREACHABLE)
    user.emulator.faults.off_after = 0
    user.wait(lambda: window.session.live)
    user.rest()
    assert window.pages.page.isAncestorOf(window.focusWidget()) and user.machine.values != before
    user.click(window.pages.page, "Cancel")
    user.rest()
    assert user.machine.values == before


def test_playing_a_key_selects_its_part_once_that_is_chosen(user):
    option = user.open().menus.key_selects
    assert not option.isChecked()
    option.trigger()
    assert user.open().menus.key_selects.isChecked()
    user.editor.select_part("part.1")
    user.emulator.by_hand(lambda panel: panel.play(60, 100))
    user.wait(lambda: user.editor.part == "part.4")


def test_quitting_after_save_sound_asks_only_about_what_the_sound_leaves_out(user):
    window = user.open("dp90e")
    user.enter("part.4.level", "9")
    window.show_page("play")
    user.click(window.pages.page, "Save sound")
    user.wait(lambda: window.session.document.sounds.saved)
    assert not window.session.document.unsaved()
    user.enter("part.9.level", "9")
    user.answers = ["Cancel"]
    window.close()
    assert "is saved in the library, as a sound" in user.read[-1]
