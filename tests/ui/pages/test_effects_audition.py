import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from models.songs.phrases import phrase
from tests.files.build import END, midi
from tests.ui.pages.effects_support import listed, opener, pick, press
from tests.ui.support import notices, offline

Key = Qt.Key


@pytest.fixture
def effects(qtbot, monkeypatch):
    return opener(qtbot, monkeypatch)


def end_round(page):
    page.editor.remote.on_round()
    QApplication.processEvents()


def test_the_loop_follows_part_tempo_and_transposition(effects, qtbot):
    page = effects()
    loops, chords = page.editor.remote.loops, phrase("chords")
    page.transport.play_button.click()
    assert loops[-1].events == chords.events(0) and page.panel.browser.list.hasFocus()
    page.editor.select_part("part.4")
    page.transport.tempo.enter("60")
    page.transport.transpose.enter("-12")
    qtbot.waitUntil(lambda: loops[-1].seconds == 8)
    assert loops[-1].events == chords.events(3, 60, -12) and len(loops) == 3
    page.editor.select_part("part.10")
    assert loops[-1].events == phrase("drums").events(9)
    press(Key.Key_Space)
    assert loops[-1] is None and not page.audition.is_on and page.editor.remote.sent == []


@pytest.mark.parametrize(
    "end",
    [
        lambda page: page.leave(),
        lambda page: page.editor.performer.panic(),
        lambda page: page.editor.edit({"part.1.rx-channel": b"\x10"}),
        lambda page: page.header.keep_button.click(),
        lambda page: press(Key.Key_Escape),
    ],
)
def test_whatever_ends_the_audition_stops_the_loop_and_the_tour(effects, end):
    page = effects()
    press(Key.Key_T)
    late_round = page.editor.remote.on_round
    end(page)
    late_round()
    QApplication.processEvents()
    assert page.editor.remote.loops[-1] is None and page.transport.play_button.text() == "Play"
    assert not page.tour_button.isChecked() and page.editor.values["reverb.macro"] == b"\x04"


def test_with_no_keyboard_play_says_why(effects):
    page = effects(offline())
    heard = notices(page.editor)
    press(Key.Key_T)
    assert heard == ["No keyboard is connected, so nothing can be heard."] and not page.tour_button.isChecked()


def test_the_arrows_go_round_the_eight_reverbs_and_keep_is_one_undo_step(effects):
    page = effects()
    editor, before = page.editor, dict(page.editor.values)
    press(*[Key.Key_Down] * 8, Key.Key_Up)
    assert [sent["reverb.macro"][0] for sent in editor.remote.sent] == [5, 6, 7, 0, 1, 2, 3, 4, 3]
    page.reveal("reverb.time").enter("100")
    press(Key.Key_K)
    assert len(editor.history.done) == 1 and not page.audition.is_on and editor.values["reverb.time"] == b"\x64"
    editor.history.undo()
    assert editor.values == before


def test_the_arrows_reach_every_preset_with_exactly_its_values(effects):
    page = effects("e-09")
    page.setUpdatesEnabled(False)
    press(Key.Key_Right)
    for preset in page.editor.model.gs.mfx.presets[1:]:
        press(Key.Key_Down)
        assert page.editor.remote.sent[-1] == preset.values
        assert page.panel.browser.list.currentItem().text() == preset.name
    page.panel.browser.show_group("types")
    assert len(listed(page)) == 41


def test_the_arrows_go_on_from_a_preset_whose_knobs_were_turned(effects):
    page = effects("e-09")
    pick(page, "mfx", "Overdrive 2")
    page.reveal("mfx.1").enter("100")
    press(Key.Key_C, Key.Key_C, Key.Key_Down)
    assert page.path.boxes["mfx"].setting == "Overdrive 3"


def test_the_tour_steps_at_each_repeat_and_can_keep_to_the_starred(effects):
    page = effects()
    press(Key.Key_T, Key.Key_S)
    end_round(page)
    end_round(page)
    press(Key.Key_S)
    page.panel.browser.show_group("starred")
    end_round(page)
    end_round(page)
    assert [sent["reverb.macro"][0] for sent in page.editor.remote.sent] == [5, 6, 4, 6]


def test_a_round_of_the_tour_begins_only_after_its_setting_has_gone(effects, qtbot):
    page = effects()
    remote = page.editor.remote
    press(Key.Key_T)
    end_round(page)
    assert (len(remote.sent), [loop.repeat for loop in remote.loops]) == (1, [False])
    qtbot.waitUntil(lambda: len(remote.loops) == 2)
    press(Key.Key_T)
    assert (len(remote.sent), remote.loops[-1].repeat) == (1, True)


def test_the_tour_allows_for_a_preset_that_sends_its_type_again(effects, monkeypatch):
    page, pauses = effects("e-09"), []
    monkeypatch.setattr(page.looper, "again_in", pauses.append)
    pick(page, "mfx", "Overdrive 1")
    press(Key.Key_T)
    end_round(page)
    assert pauses[0] > 0.045 * len(page.editor.remote.sent[-1]) > 0.1


def test_one_key_compares_two_settings(effects):
    page = effects()
    pick(page, "reverb", "Plate")
    page.reveal("reverb.time").enter("10")
    press(Key.Key_C)
    assert (page.editor.values["reverb.macro"], page.editor.values["reverb.time"]) == (b"\x04", b"\x40")
    pick(page, "reverb", "Room 1")
    press(Key.Key_C)
    assert (page.editor.values["reverb.macro"], page.editor.values["reverb.time"]) == (b"\x05", b"\x0a")
    assert (page.compare.side_a.text(), page.compare.side_b.text()) == ("A  Room 1", "B  Plate")


def test_what_was_cancelled_can_be_had_back(effects):
    page = effects()
    pick(page, "reverb", "Plate")
    press(Key.Key_Escape)
    assert page.editor.values["reverb.macro"] == b"\x04" and len(page.editor.history.done) == 0
    press(Key.Key_C)
    assert page.editor.values["reverb.macro"] == b"\x05" and page.audition.is_on


@pytest.mark.parametrize(
    "end",
    [
        lambda page: press(Key.Key_D),
        lambda page: press(Key.Key_K),
        lambda page: page.leave(),
        lambda page: page.reveal("reverb.time").enter("5"),
        lambda page: page.editor.edit({"part.3.pan": b"\x01"}),
        lambda page: page.editor.attach(None),
    ],
)
def test_dry_is_never_left_behind(effects, end):
    page = effects("e-09")
    page.editor.edit({"part.2.mfx": b"\x01", "reverb.level": b"\x50"})
    press(Key.Key_D)
    wet = {"reverb.level": b"\x50", "chorus.level": b"\x40", "part.2.mfx": b"\x01"}
    assert page.editor.remote.sent[-1] == dict.fromkeys(wet, b"\x00") and page.panel.advice.isHidden()
    end(page)
    assert wet.items() <= page.editor.values.items() and not page.audition.is_dry


def test_leaving_the_page_ends_nothing(effects):
    page = effects()
    before = dict(page.editor.values)
    pick(page, "chorus", "Flanger")
    page.leave()
    assert page.audition.is_on and page.editor.values != before
    page.audition.cancel()
    assert page.editor.values == before


@pytest.mark.parametrize(
    ("content", "said"), [(b"hello", "not a MIDI file"), (midi(END), "no notes"), (None, "no such")]
)
def test_a_file_that_cannot_be_played_is_explained_and_the_phrase_goes_on(effects, tmp_path, content, said):
    page, path = effects(), tmp_path / "bad.mid"
    if content:
        path.write_bytes(content)
    press(Key.Key_P)
    page.transport.load(path)
    assert said in page.banner.label.text() and "bad.mid" in page.banner.label.text()
    assert page.looper.is_playing and len(page.editor.remote.loops) == 1


def test_the_sides_name_all_that_differs(effects):
    page = effects()
    pick(page, "chorus", "Flanger")
    page.reveal("reverb.time").enter("10")
    QApplication.processEvents()
    assert page.compare.side_a.accessibleName() == "Side A  Reverb time 64, Chorus 3"
    assert page.compare.side_b.accessibleName() == "Side B  Reverb time 10, Flanger"
    assert "Chorus feedback" in page.compare.side_a.toolTip()


def test_typing_an_effects_name_searches_and_starts_no_tour(effects):
    page = effects("dp90e")
    pick(page, "mfx", "Phaser")
    for key in (Key.Key_R, Key.Key_O, Key.Key_T, Key.Key_A):
        press(key)
    browser = page.panel.browser
    assert [one.name for one in browser.settings] == ["Rotary", "Rotary2", "Rotary Multi"]
    press(Key.Key_Return)
    assert (page.editor.values["mfx.type"], page.looper.is_playing) == (browser.settings[0].values["mfx.type"], False)
