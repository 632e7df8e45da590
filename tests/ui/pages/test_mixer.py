import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from app.ui.pages.mixer import MixerPage
from app.ui.panels.tone_popup import TonePopup
from app.ui.widgets import PageScroll
from models.instruments.catalog import INSTRUMENTS
from tests.ui.support import answer, connected, drag, notices, open_page, type_in, unnamed

LEFT = Qt.MouseButton.LeftButton


@pytest.mark.parametrize("model", INSTRUMENTS)
def test_sixteen_named_strips_fit_without_scrolling(qtbot, model):
    page = open_page(qtbot, MixerPage, connected(model))
    scroll = page.findChild(PageScroll)
    assert (scroll.horizontalScrollBar().maximum(), scroll.verticalScrollBar().maximum()) == (0, 0)
    prefix, names = (
        "keyboard" if model == "e-09" else "part",
        [one.controls["level"].name for one in page.strip_row.strips],
    )
    assert names[0] == f"{prefix}.4.level" and set(names) == {f"{prefix}.{n}.level" for n in range(1, 17)}
    page.editor.select_part("part.1")
    QApplication.processEvents()
    assert page.unplayed.isVisible() and scroll.verticalScrollBar().maximum() == 0
    assert ("mfx" in page.strip_row.strips[0].controls) == (page.editor.model.gs.mfx is not None)
    assert unnamed(page) == [] and page.editor.remote.sent == []


def test_the_faders_are_read_first(qtbot):
    page = open_page(qtbot, MixerPage, connected("e-09", read=False))
    assert set(page.editor.remote.wanted[0][:16]) == {f"keyboard.{n}.level" for n in range(1, 17)}
    page.editor.select_part("part.1")
    assert page.editor.remote.wanted[-1][:16] == [f"part.{n}.level" for n in range(1, 17)]


def test_the_other_set_of_parts(qtbot):
    page = open_page(qtbot, MixerPage, connected("e-09"))
    drag(page.reveal("part.4.level"), 0, -500, steps=1)
    assert page.editor.remote.sent == [{"part.4.level": b"\x7f"}]
    assert page.strip_row.strips[3].heading.accessibleName() == "Part 4"
    assert page.reveal("keyboard.4.cutoff") is None


def test_mute_and_solo_reach_the_keyboard_and_never_the_setup(qtbot):
    page = open_page(qtbot, MixerPage, editor := connected())
    before, strips = editor.setup(), [page.strip_row.strip(owner) for owner in editor.model.parts]
    strips[1].mute.click()
    assert editor.remote.silenced == {"part.2.level": b"\x64"}
    strips[4].solo.click()
    assert editor.silenced == editor.model.parts.keys() - {"part.5"}
    strips[4].solo.click()
    assert editor.silenced == {"part.2"}
    assert (editor.setup(), len(editor.history.done), editor.remote.sent) == (before, 0, [])
    page.clear_button.click()
    assert editor.remote.silenced == {} and not strips[1].mute.isChecked()


def test_the_buttons_go_out_when_the_keyboard_goes(qtbot):
    page = open_page(qtbot, MixerPage, connected())
    page.strip_row.strips[0].solo.click()
    page.editor.attach(None)
    assert not page.strip_row.strips[0].solo.isChecked() and not page.clear_button.isVisible()


def test_a_note_lights_every_part_on_its_channel_and_fades(qtbot):
    page = open_page(qtbot, MixerPage, connected())
    answer(page.editor, {"part.7.rx-channel": b"\x02"})
    page.editor.performer.note_seen.emit(2, 60, 90)
    assert [strip.owner for strip in page.strip_row.strips if strip.heading.brightness] == ["part.3", "part.7"]
    qtbot.waitUntil(lambda: not page.strip_row.strip("part.3").heading.brightness)


def test_a_tone_is_chosen_in_the_browser_that_a_click_opens(qtbot):
    page = open_page(qtbot, MixerPage, connected())
    qtbot.mouseClick(page.strip_row.strips[2].tone, LEFT)
    popup = QApplication.activePopupWidget()
    assert isinstance(popup, TonePopup)
    qtbot.keyClicks(popup.browser.search, "flute")
    qtbot.keyClick(popup.browser.search, Qt.Key.Key_Return)
    assert page.strip_row.strips[2].tone.text == "Flute"
    assert QApplication.activePopupWidget() is None


def test_the_tone_chosen_with_enter_is_heard_after_the_browser_has_closed(qtbot):
    page = open_page(qtbot, MixerPage, connected())
    search = page.open_browser("part.3").browser.search
    qtbot.keyClicks(search, "flute")
    qtbot.keyClick(search, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: page.editor.remote.played == [b"\x92\x3c\x64", b"\x82\x3c\x00"])


def test_a_tone_can_be_typed_at_its_strip(qtbot):
    page = open_page(qtbot, MixerPage, connected())
    type_in(page.strip_row.strips[0].tone, "Warm Pad")
    assert page.editor.remote.sent == [{"part.4.tone": b"\x00\x59"}]


def test_a_piano_s_effect_switch_needs_a_type(qtbot):
    page = open_page(qtbot, MixerPage, editor := connected("dp90e"))
    switch, heard = page.reveal("part.4.mfx"), notices(editor)
    qtbot.mouseClick(switch, LEFT)
    assert editor.remote.sent == [] and "Effects page" in heard[0]
    editor.edit({"mfx.type": b"\x01\x00"})
    qtbot.keyClick(switch, Qt.Key.Key_Space)
    assert editor.remote.sent[-1] == {"part.4.mfx": b"\x01\x00\x00\x00\x00\x00"} and switch.is_on


def test_a_heading_selects_and_opens_its_part(qtbot):
    page = open_page(qtbot, MixerPage, connected())
    qtbot.mouseDClick(page.strip_row.strip("part.6").heading, LEFT)
    assert (page.editor.part, page.shell.pages) == ("part.6", ["part"])
