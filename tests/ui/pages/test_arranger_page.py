import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QScrollArea

from app.emulator.machine import Machine
from app.keyboard.live.remote import StateUpdate
from app.ui.pages.arranger import ArrangerPage, displays
from app.ui.pages.effects import EffectsPage
from app.ui.settings import settings
from models.protocol.arranger import Lyric, Selection
from models.protocol.modes import KeyboardMode
from models.protocol.sysex import to_hex
from tests.ui.support import PAGE_SIZE, FakeRemote, connected, notices, offline, open_page, unnamed, wheel

MODELS = ("e-56", "e-86", "e-96", "e-09")


def opened(qtbot, model, mode="arranger"):
    editor = connected(model, mode=mode if model != "e-09" else None)
    if editor.model.arranger.channels_in_globals:
        editor.receive(StateUpdate(0, {}, stored={"globals": Machine(editor.model).stored["globals"]}))
    return open_page(qtbot, ArrangerPage, editor)


def wired(page):
    """An emulated keyboard in arranger mode, which takes all that the page plays."""
    machine = Machine(page.editor.model, mode=KeyboardMode.ARRANGER)
    page.editor.remote.play = lambda *messages: [machine.handle(message) for message in messages]
    return machine.arranger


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
    page.resize(770, 380)
    qtbot.waitUntil(lambda: page.findChild(QScrollArea).horizontalScrollBar().maximum() == 0)
    page.transport.start_button.click()
    page.transport.stop_button.click()
    assert (played(page), page.editor.remote.looks) == ("FA FC", 1)
    assert page.transport.stop_button.isChecked() and not page.transport.start_button.isChecked()


def test_it_waits_for_a_keyboard(qtbot):
    page = open_page(qtbot, ArrangerPage, offline("e-86"))
    press(page.programs.grid, 1, 1)
    assert page.banner.isVisible() and not page.transport.start_button.isEnabled() and page.programs.grid.lit is None
    page.editor.attach(FakeRemote(page.editor.reach._replace(mode=KeyboardMode.ARRANGER)))
    assert not page.banner.isVisible() and page.transport.start_button.isEnabled()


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
    assert played(page) == "BE 00 00 BE 20 00 CE 09"
    QTest.keyClicks(grid, "1987")
    assert played(page) == "BE 00 00 BE 20 00 CE 3E"


def test_a_style_and_its_divisions(qtbot):
    page = opened(qtbot, "e-86")
    styles = page.styles
    assert not styles.divisions["Intro"].isEnabled()
    press(styles.grid, 1, 3)
    assert played(page) == "B9 00 21 B9 20 02 C9 00"
    styles.divisions["Fill to variation"].click()
    assert played(page) == "B9 00 21 B9 20 02 C9 60"
    assert [name for name, one in styles.divisions.items() if one.isChecked()] == ["Fill to variation"]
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
    assert not wheel(first.styles.channel.box, 1)
    first.programs.channel.box.enter("1")
    first.styles.channel.box.enter("16")
    assert played(first) == ""
    page = opened(qtbot, "e-86")
    press(page.styles.grid, 1, 1)
    press(page.programs.grid, 1, 1)
    assert played(page) == "BF 00 01 BF 20 09 CF 00 B0 00 78 B0 20 00 C0 00"
    page.programs.channel.box.reset()
    assert opened(qtbot, "e-86").programs.channel.box.text == "14"
    assert opened(qtbot, "e-96").parts.channel.box.text == "13"


@pytest.mark.parametrize("saved", ["0", "17", "four", ["1", "2"]])
def test_a_damaged_setting_gives_the_manuals_channel(qtbot, saved):
    settings().setValue("arranger/e-86/basic-channel", saved)
    assert opened(qtbot, "e-86").programs.channel.box.text == "14"


def test_with_no_input_the_e56s_channels_are_not_guessed(qtbot):
    settings().setValue("arranger/e-56/basic-channel", 4)
    page = opened(qtbot, "e-56")
    state, page.editor.remote.readable = wired(page), False
    page.editor.follow_mode()
    press(page.programs.grid, 1, 1)
    assert "no MIDI input" in page.programs.reason.text() and page.programs.reason.isVisible()
    assert (page.programs.channel.caption.text(), state.user_program) == ("", None)


def test_an_unknown_mode_is_asked_for_in_place(qtbot):
    page = opened(qtbot, "e-96", None)
    state = wired(page)

    def say(mode):
        page.mode_buttons[mode].click()
        page.editor.follow_mode()
        page.style_numbers.send_button.click()
        return sum(one.isVisible() for one in page.parts.buttons.values()) // 2, page.song.isVisible(), state.style

    assert "Which mode" in page.banner.label.text() and all(one.isVisible() for one in page.mode_buttons.values())
    assert say(KeyboardMode.GS) == (5, True, None)
    assert "on its panel" in page.banner.label.text() and not page.mode_buttons[KeyboardMode.GS].isVisible()
    assert say(KeyboardMode.ARRANGER) == (17, False, "1:0") and not page.banner.isVisible()


def test_a_style_from_the_panel_is_named_and_remembered(qtbot):
    settings().setValue("arranger/e-96/style-names/1-999-x", "Damaged")
    first = opened(qtbot, "e-96")
    first.editor.remote.on_panel(10, Selection("", 7, 2, 8))
    QApplication.processEvents()
    first.style_numbers.name.setText("Slow, 6/8")
    first.style_numbers.keep_button.click()
    page = opened(qtbot, "e-96")
    state, (named,) = wired(page), page.style_numbers.named.values()
    named.click()
    assert (named.text(), named.isChecked(), state.style, state.style_program) == ("Slow, 6/8", True, "7:2", 8)
    page.style_numbers.remove_button.click()
    assert opened(qtbot, "e-96").style_numbers.named == {}


def test_leaving_ends_the_chord_and_the_clock(qtbot):
    page = opened(qtbot, "e-86")
    state, loops = wired(page), page.editor.remote.loops
    page.chords.roots[9].click()
    page.chords.kind.enter("m7")
    page.transport.clock_button.click()
    assert (state.chord, len(state.held), page.chords.roots[9].isChecked()) == ("Am7", 4, True)
    assert loops[-1].is_clock and page.transport.clock_button.isChecked()
    page.leave()
    assert not page.transport.clock_button.isChecked() and not page.chords.roots[9].isChecked()
    assert (loops[-1], state.held) == (None, set())


def test_a_remembered_chord_channel_is_warned_of_on_other_pages(qtbot):
    settings().setValue("arranger/e-09/chord-channel", 1)
    page = open_page(qtbot, EffectsPage, connected("e-09"))
    heard = notices(page.editor)
    page.editor.performer.note_on("part.1", 60)
    assert sum("channel 1," in text for text in heard) == 1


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
        QApplication.processEvents()
        assert played(page) == "BC 63 4F BC 62 11 BC 06 00 BC 65 7F BC 64 7F"
        assert lit() == [("Lower", False)]
    page.editor.attach(FakeRemote(page.editor.reach))
    assert lit() == []


def test_the_chord_is_asked_for_one_request_at_a_time_and_only_while_shown(qtbot):
    editor = connected("e-56", mode="arranger")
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
    editor = connected("e-56", mode="arranger")
    requests = slow_chords(editor)
    chord = (page := open_page(qtbot, ArrangerPage, editor)).chord
    reply(requests[0], None)
    assert "arranger mode" in chord.status.text() and chord.timer.interval() == displays.RETRY_MILLISECONDS
    chord.timer.timeout.emit()
    editor.attach(None)
    again = FakeRemote(page.editor.reach._replace(mode=KeyboardMode.ARRANGER))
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
