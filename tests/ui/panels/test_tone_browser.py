import pytest
from PySide6.QtCore import QPoint, Qt

from app.editing.document import Document
from app.ui.panels.tone_browser import ToneBrowser
from tests.ui.support import answer, connected, show

LEFT = Qt.MouseButton.LeftButton


def open_browser(qtbot, model="e-96", owner="part.1", **how):
    editor = connected(model, **how)
    return editor, show(qtbot, ToneBrowser(Document(editor), owner), (360, 420))


def names(browser):
    return [tone.name for tone in browser.list.rows.tones]


def test_looking_around_changes_nothing(qtbot):
    editor, browser = open_browser(qtbot)
    browser.families.setCurrentRow(4)
    browser.list.setFocus(Qt.FocusReason.TabFocusReason)
    assert names(browser)[0] == "Nylon-str.Gt"
    browser.search.setText("pad")
    assert editor.remote.sent == []


def test_stepping_is_heard_once_it_rests_and_is_one_undo_step(qtbot):
    editor, browser = open_browser(qtbot)
    for _ in range(3):
        qtbot.keyClick(browser.list, Qt.Key.Key_Down)
    assert browser.current.text == names(browser)[3]
    assert (len(editor.remote.sent), len(editor.history.done)) == (3, 0)
    browser.finished.emit()
    assert [step.text for step in editor.history.done] == [f"{names(browser)[3]} on Part 1"]
    qtbot.waitUntil(lambda: editor.remote.played == [b"\x90\x3c\x64", b"\x80\x3c\x00"])


def test_it_follows_the_keyboard_into_another_family(qtbot):
    editor, browser = open_browser(qtbot)
    answer(editor, {"part.1.tone": b"\x00\x49"})
    assert (browser.families.currentItem().text(), browser.list.selected_tone().name) == ("Pipe", "Flute")
    assert editor.remote.sent == []


def test_a_drum_part_is_offered_kits(qtbot):
    editor, browser = open_browser(qtbot)
    browser.show_part("part.10")
    assert browser.list.selected_tone().name == "Standard"
    answer(editor, {"part.10.rhythm": b"\x00"})
    assert browser.list.selected_tone().name == "Piano 1"


def test_search_finds_names_before_families(qtbot):
    _, browser = open_browser(qtbot)
    browser.search.setText("organ")
    assert names(browser)[0] == "Organ 1" and "Harmonica" in names(browser)
    browser.search.setText("e piano")
    assert names(browser)[0] == "E.Piano 1"


@pytest.mark.parametrize(
    ("model", "typed", "sent"),
    [
        ("e-96", "77:5", [{"part.1.tone": b"\x4d\x04"}]),
        ("e-09", "8:2:1", [{"part.1.tone": b"\x08\x00", "part.1.tone-lsb": b"\x02"}]),
        ("e-86", "8:2:1", []),
        ("e-96", "8:2:1", [{"part.1.tone": b"\x08\x00", "part.1.tone-lsb": b"\x02"}]),
        ("e-96", "0:200", []),
        ("e-96", "zither", []),
    ],
)
def test_any_number_that_the_model_can_take_can_be_typed(qtbot, model, typed, sent):
    editor, browser = open_browser(qtbot, model)
    qtbot.keyClicks(browser.search, typed)
    qtbot.keyClick(browser.search, Qt.Key.Key_Return)
    assert editor.remote.sent == sent


def test_favourites_are_kept_and_starring_does_not_choose(qtbot):
    editor, browser = open_browser(qtbot)
    row, starred = browser.list.visualRect(browser.list.rows.index(2)), names(browser)[2]
    qtbot.mouseClick(browser.list.viewport(), LEFT, pos=QPoint(row.right() - 8, row.center().y()))
    browser.star.click()
    assert editor.remote.sent == []
    _, later = open_browser(qtbot)
    later.families.setCurrentRow(0)
    assert names(later) == ["Piano 1", starred]
    later.star.click()
    assert names(later) == [starred]


def test_no_tone_is_chosen_before_the_old_one_is_read(qtbot):
    editor, browser = open_browser(qtbot, read=False)
    qtbot.keyClicks(browser.search, "flute")
    qtbot.keyClick(browser.search, Qt.Key.Key_Return)
    assert editor.remote.sent == []


def test_clicking_the_present_kit_plays_it_and_keeps_its_map(qtbot):
    editor, browser = open_browser(qtbot, "e-09", "part.10")
    qtbot.mouseClick(browser.list.viewport(), LEFT, pos=browser.list.visualRect(browser.list.currentIndex()).center())
    qtbot.waitUntil(lambda: b"\x99\x24\x64" in editor.remote.played)
    assert editor.remote.sent == []


def test_an_assumed_tone_is_marked(qtbot):
    _, browser = open_browser(qtbot, "dp90e")
    browser.search.setText("concert")
    first = browser.list.rows.index(0)
    assert first.data() == "Concert Piano †"
    assert "Assumed" in first.data(Qt.ItemDataRole.ToolTipRole)
