import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QScrollArea

from app.keyboard.live.remote import StateUpdate
from app.ui.pages.arranger import ArrangerPage, displays
from app.ui.settings import settings
from models.parameters.stored import record_packets
from models.protocol.arranger import Lyric
from models.protocol.sysex import to_hex
from tests.ui.support import PAGE_SIZE, FakeRemote, connected, offline, open_page, unnamed, wheel

MODELS = ("e-56", "e-86", "e-96", "e-09")


def opened(qtbot, model):
    return open_page(qtbot, ArrangerPage, connected(model))


def played(page):
    """Since the last call."""
    messages, page.editor.remote.played = page.editor.remote.played, []
    return to_hex(b"".join(messages))


def press(grid, bank, number):
    centre = grid.visualRect(grid.model().index(bank - 1, number - 1)).center()
    QTest.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=centre)


def slow_chords(editor):
    """The requests, for the test to answer."""
    requests = []
    editor.remote.read_chord = requests.append
    return requests


def reply(request, name):
    request(name)
    QApplication.processEvents()


@pytest.mark.parametrize("model", MODELS)
def test_opening_sends_nothing_and_shows_only_what_the_model_has(qtbot, model):
    page = opened(qtbot, model)
    has = {name for name in ("programs", "styles", "parts", "chord", "lyrics") if getattr(page, name)}
    expected = {"e-56": {"programs", "chord"}, "e-86": {"programs", "styles"}, "e-96": {"parts", "lyrics"}}
    assert has == expected.get(model, set())
    assert (played(page), page.editor.remote.sent, page.editor.remote.wanted) == ("", [], [])
    assert unnamed(page) == []
    assert page.size().toTuple() == PAGE_SIZE
    assert page.findChild(QScrollArea).horizontalScrollBar().maximum() == 0
    page.start_button.click()
    page.stop_button.click()
    assert played(page) == "FA FC"


def test_it_waits_for_a_keyboard(qtbot):
    page = open_page(qtbot, ArrangerPage, offline("e-86"))
    press(page.programs.grid, 1, 1)
    assert page.banner.isVisible() and not page.start_button.isEnabled() and page.programs.grid.lit is None
    page.editor.attach(FakeRemote(page.editor.reach))
    assert not page.banner.isVisible() and page.start_button.isEnabled()


def test_a_user_program_of_either_group(qtbot):
    page = opened(qtbot, "e-86")
    press(page.programs.grid, 2, 1)
    assert played(page) == "BD 00 78 BD 20 00 CD 08"
    page.programs.group.enter("B")
    assert (played(page), page.programs.grid.lit) == ("", None)
    press(page.programs.grid, 8, 8)
    assert (played(page), page.programs.grid.lit) == ("BD 00 78 BD 20 00 CD 7F", 63)
    page.programs.free_panel.click()
    assert (played(page), page.programs.grid.lit) == ("BD 00 7F BD 20 00 CD 00", None)


def test_arrows_only_move_and_enter_or_two_digits_choose(qtbot):
    page = opened(qtbot, "e-56")
    grid = page.programs.grid
    grid.setFocus()
    QTest.keyClick(grid, Qt.Key.Key_Down)
    QTest.keyClick(grid, Qt.Key.Key_Right)
    assert played(page) == ""
    QTest.keyClick(grid, Qt.Key.Key_Return)
    assert played(page) == "B3 00 00 B3 20 00 C3 09"
    QTest.keyClicks(grid, "1987")
    assert played(page) == "B3 00 00 B3 20 00 C3 3E"


def test_a_style_and_its_divisions(qtbot):
    page = opened(qtbot, "e-86")
    styles = page.styles
    assert not styles.divisions["Intro"].isEnabled()
    press(styles.grid, 1, 3)
    assert played(page) == "B9 00 21 B9 20 02 C9 00"
    styles.divisions["Fill to variation"].click()
    assert played(page) == "B9 00 21 B9 20 02 C9 60"
    assert [name for name, one in styles.divisions.items() if one.isChecked()] == ["Variation"]
    styles.advanced.click()
    styles.divisions["Ending"].click()
    assert played(page) == "B9 00 21 B9 20 02 C9 09 B9 00 21 B9 20 02 C9 49"
    press(styles.grid, 8, 2)
    assert played(page) == "B9 00 78 B9 20 01 C9 09"


def test_a_fill_never_takes_a_user_programs_style_away(qtbot):
    page = opened(qtbot, "e-86")
    press(page.styles.grid, 1, 1)
    press(page.programs.grid, 1, 1)
    assert page.styles.grid.lit is None and not page.styles.divisions["Intro"].isEnabled()


def test_channels_are_remembered_for_each_model(qtbot):
    first = opened(qtbot, "e-86")
    assert not wheel(first.styles.channel_box, 1)
    first.programs.channel_box.enter("1")
    first.styles.channel_box.enter("16")
    assert played(first) == ""
    page = opened(qtbot, "e-86")
    press(page.styles.grid, 1, 1)
    press(page.programs.grid, 1, 1)
    assert played(page) == "BF 00 01 BF 20 09 CF 00 B0 00 78 B0 20 00 C0 00"
    page.programs.channel_box.reset()
    assert opened(qtbot, "e-86").programs.channel_box.text == "14"
    assert opened(qtbot, "e-96").parts.channel_box.text == "13"


@pytest.mark.parametrize("saved", ["0", "17", "four", ["1", "2"]])
def test_a_damaged_setting_gives_the_manuals_channel(qtbot, saved):
    settings().setValue("arranger/e-56/basic-channel", saved)
    assert opened(qtbot, "e-56").programs.channel_box.text == "4"


def test_the_globals_basic_channel_is_offered(qtbot):
    page = opened(qtbot, "e-56")
    assert not page.programs.mismatch.isVisible()
    record = record_packets(page.editor.model.memory.item("globals"), b"\x8c" * 0x72)
    page.editor.receive(StateUpdate(0, {}, stored={"globals": record}))
    page.programs.mismatch.button.click()
    assert page.programs.channel_box.text == "13" and not page.programs.mismatch.isVisible()


def test_part_switches_are_unknown_until_sent_and_can_be_sent_again(qtbot):
    page = opened(qtbot, "e-96")
    buttons = page.parts.buttons

    def lit():
        return [key for key, one in buttons.items() if one.isChecked()]

    assert lit() == []
    buttons["Lower", True].click()
    played(page)
    for _ in range(2):
        buttons["Lower", False].click()
        assert played(page) == "BC 63 4F BC 62 11 BC 06 00 BC 65 7F BC 64 7F"
        assert lit() == [("Lower", False)]
    page.editor.attach(FakeRemote(page.editor.reach))
    assert lit() == []


def test_the_chord_is_asked_for_one_request_at_a_time_and_only_while_shown(qtbot):
    editor = connected("e-56")
    requests = slow_chords(editor)
    page = open_page(qtbot, ArrangerPage, editor)
    chord = page.chord
    page.hide()
    page.show()
    assert len(requests) == 1 and not chord.timer.isActive()
    reply(requests[0], "F#m7")
    assert chord.display.lines == ["F#m7"] and chord.timer.interval() == displays.POLL_MILLISECONDS
    chord.timer.timeout.emit()
    page.hide()
    reply(requests[1], "C")
    assert len(requests) == 2 and not chord.timer.isActive()
    page.show()
    reply(requests[2], "C")
    chord.follow.click()
    assert len(requests) == 3 and not chord.timer.isActive() and chord.display.lines == ["–"]


def test_a_silent_keyboard_is_asked_seldom_and_a_lost_request_does_not_end_the_asking(qtbot):
    editor = connected("e-56")
    requests = slow_chords(editor)
    chord = (page := open_page(qtbot, ArrangerPage, editor)).chord
    reply(requests[0], None)
    assert "arranger mode" in chord.status.text() and chord.timer.interval() == displays.RETRY_MILLISECONDS
    chord.timer.timeout.emit()
    editor.attach(None)
    again = FakeRemote(page.editor.reach)
    again.chord = "Am"
    editor.attach(again)
    reply(requests[1], "stale")
    assert page.chord.display.lines == ["Am"]


def test_lyrics_appear_and_are_highlighted(qtbot):
    page = opened(qtbot, "e-96")
    display = page.lyrics.display
    for lyric in (Lyric(0, "<b>la</b>", False), Lyric(1, "Row your boat ", False), Lyric(1, "Row your", True)):
        page.editor.performer.lyric.emit(lyric)
    assert display.isVisible() and not display.grab().isNull()
    assert (display.lines, display.sung) == (["<b>la</b>", "Row your boat", ""], [0, 8, 0])
    page.editor.performer.lyric.emit(Lyric(1, "Gently", False))
    assert display.sung == [0, 0, 0]
    page.lyrics.clear_button.click()
    assert page.lyrics.hint.isVisible() and display.lines == ["", "", ""]
