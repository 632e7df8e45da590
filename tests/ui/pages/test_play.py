import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from app.library.store import Library
from app.ui.pages.play import PlayPage
from app.ui.panels.tone_popup import TonePopup
from app.ui.widgets import Mark
from models.parameters import tunings
from models.parameters.zones import SPLIT, Hand
from tests.keyboard.rig import ALL, LiveRig
from tests.ui.support import FakeShell, answer, connected, notices, open_page, type_in, unnamed


@pytest.fixture(autouse=True)
def with_a_library(monkeypatch):
    with Library() as library:
        monkeypatch.setattr(FakeShell, "library", lambda shell: library)
        yield


def pass_through(editor):
    editor.performer.is_passing = True
    editor.performer.passing_changed.emit()


@pytest.mark.parametrize("model", ALL)
def test_each_hand_has_a_panel_and_all_can_be_named(qtbot, model):
    page = open_page(qtbot, PlayPage, editor := connected(model))
    assert {hand: panel.owner for hand, panel in page.panels.items()} == editor.hands
    assert unnamed(page) == []


def test_the_e56_s_panels_follow_its_globals(qtbot):
    page = open_page(qtbot, PlayPage, editor := connected("e-56", read=False, mode="arranger"))
    assert list(page.panels) == [Hand.RIGHT]
    answer(editor, {"globals.upper.channel": b"\x05", "globals.lower.channel": b"\x02"})
    assert [page.panels[hand].tone.name for hand in (Hand.RIGHT, Hand.LEFT)] == ["part.6.tone", "part.3.tone"]


@pytest.mark.parametrize(("model", "name"), [("e-96", "part.4.key-shift"), ("e-86", "part.4.coarse-tune")])
def test_the_octave_moves_by_twelve_semitones(qtbot, model, name):
    page = open_page(qtbot, PlayPage, editor := connected(model, mode="arranger"))
    knob = page.panels[Hand.RIGHT].controls["octave"]
    QTest.keyClick(knob, Qt.Key.Key_Up)
    assert (editor.values[name], knob.text) == (bytes([76]), "+1")
    type_in(knob, "-2")
    assert editor.values[name] == bytes([40])
    assert not knob.enter("3") and editor.values[name] == bytes([40])
    editor.edit({name: bytes([71])})
    assert knob.text == "+7 st"


@pytest.mark.parametrize(("model", "is_passing"), [("dp90e", False), ("e-96", True)])
def test_a_tone_for_the_layer_switches_it_on_in_the_same_step(qtbot, model, is_passing):
    page = open_page(qtbot, PlayPage, editor := connected(model))
    said, panel = notices(editor), page.panels[Hand.LAYER]
    if is_passing:
        pass_through(editor)
    QTest.mouseClick(panel.tone, Qt.MouseButton.LeftButton)
    type_in(page.findChild(TonePopup).browser.search, "marimba")
    assert (panel.switch.isVisible(), panel.switch.is_on, panel.tone.text) == (True, True, "Marimba")
    page.document.undo()
    assert not panel.switch.is_on and panel.tone.text != "Marimba"
    assert (editor.history.done, said) == ([], [])


def test_a_maqam_keeps_its_name_and_moves_to_another_tonic(qtbot):
    card = (page := open_page(qtbot, PlayPage, editor := connected())).scale
    assert (card.presets.currentText(), card.tonic.isEnabled()) == ("Equal", False)
    card.presets.activated.emit(card.presets.findText("Husayni"))
    assert (card.presets.currentText(), card.tonic.currentText()) == ("Husayni", "D")
    card.tonic.activated.emit(7)
    tuned = {editor.values[f"{panel.owner}.scale-tuning"] for panel in page.panels.values()}
    assert tuned == {tunings.to_data(tunings.preset("husayni", 7))}
    editor.edit({"part.6.scale-tuning": tunings.to_data(tunings.preset("just"))})
    assert (card.presets.currentIndex(), card.presets.placeholderText()) == (-1, "They differ")


def test_another_effect_keeps_its_sends(qtbot):
    page = open_page(qtbot, PlayPage, editor := connected("dp90e"))
    editor.edit({"mfx.reverb-send": b"\x33"})
    page.effects.boxes["mfx"].go_to(3)
    assert editor.values["mfx.type"] != editor.model.defaults["mfx.type"]
    assert editor.values["mfx.reverb-send"] == b"\x33"


def test_the_keys_light_and_show_the_ranges_while_passing(qtbot):
    keys = open_page(qtbot, PlayPage, editor := connected("dp90e")).keys
    for note, velocity in ((60, 90), (64, 90), (60, 0)):
        editor.performer.key_seen.emit(note, velocity)
    assert (keys.piano.lit, keys.band.isVisible()) == ({64}, False)
    pass_through(editor)
    editor.edit({Hand.LEFT.setting("on"): b"\x01", Hand.LAYER.setting("on"): b"\x01", SPLIT: bytes([54])})
    assert keys.band.ranges == [("Left hand, below F#3", 21, 53), ("Right hand + Layer", 54, 108)]
    editor.attach(None)
    assert keys.piano.lit == set()


def test_a_clicked_key_sounds_the_right_hand_whatever_part_is_selected(qtbot):
    piano = open_page(qtbot, PlayPage, editor := connected()).keys.piano
    editor.select_part("part.9")
    QTest.mouseClick(piano, Qt.MouseButton.LeftButton, pos=piano.key_rect(62).center().toPoint())
    assert [message[:2] for message in editor.remote.played] == [b"\x93\x3e", b"\x83\x3e"]


def test_a_piano_says_once_that_it_cannot_be_read(qtbot):
    page = open_page(qtbot, PlayPage, connected("dp90e"))
    assert "cannot be read" in page.header.subtitle.text()
    assert {control.marks for control in page.panels[Hand.RIGHT].controls.values()} == {Mark.NONE}


def test_an_e09_gives_all_that_is_shown_within_two_seconds(qtbot, monkeypatch):
    editor, rig = connected("e-09", read=False), LiveRig("e-09")
    monkeypatch.setattr(editor.remote, "want", rig.live.want)
    page = open_page(qtbot, PlayPage, editor)
    rig.run_for(2)
    shown = [name for panel in page.panels.values() for name in panel.names]
    shown += [*page.scale.scale.names, *(box.name for box in page.effects.boxes.values())]
    assert [name for name in shown if name not in rig.known] == []
