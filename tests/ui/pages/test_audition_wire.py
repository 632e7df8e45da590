"""The audition through the real link to the emulator, whose own memory is the judge."""

import random

import pytest
from PySide6.QtCore import Qt

from models.effects.effect_settings import names_of
from models.errors import PortLost
from tests.ui.pages.effects_support import Wired, opener, pick, press
from tests.ui.support import notices

Key = Qt.Key


@pytest.fixture
def effects(qtbot, monkeypatch):
    return opener(qtbot, monkeypatch)


def fiddle(page, rig, chance):
    for _ in range(25):
        press(chance.choice([Key.Key_Down, Key.Key_Down, Key.Key_Up, Key.Key_Left, Key.Key_C, Key.Key_D, Key.Key_T]))
        if page.audition.is_on and chance.random() < 0.4:
            page.panel.advice.button.click()
            page.reveal(chance.choice(names_of(rig.editor.model, page.effect))).setFocus()
            press(Key.Key_End)
            page.setFocus()
        rig.run(chance.choice([0.01, 0.1, 0.8]))


@pytest.mark.parametrize(
    ("model", "seed", "undo"), [("e-96", 1, False), ("e-09", 2, False), ("e-09", 3, True), ("dp90e", 4, False)]
)
def test_cancel_and_undo_put_the_keyboard_back_exactly(effects, model, seed, undo):
    rig = Wired(model)
    if rig.editor.model.readable:
        rig.machine.scramble(seed)
        rig.machine.memory.put({"part.1.rx-channel": b"\x00"})
    page = effects(rig.editor)
    page.setUpdatesEnabled(False)
    if not rig.editor.model.readable:
        page.reveal("mfx.type").enter("Phaser")
        page.reveal("mfx.reverb-send").enter("33")
        page.path.switch.turn(True)
        page.setFocus()
    rig.run(6)
    before = dict(rig.machine.values)
    press(Key.Key_P)
    fiddle(page, rig, random.Random(seed))
    rig.run(2)
    assert rig.machine.values != before
    press(Key.Key_K if undo else Key.Key_Escape)
    if undo:
        rig.editor.history.undo()
    rig.run(4)
    assert {name for name, data in rig.machine.values.items() if before[name] != data} == set()
    assert not rig.machine.breaches and not rig.sounding()


def test_a_piano_gets_back_a_slot_that_only_its_type_had_set(effects):
    rig = Wired("dp90e")
    page, heard = effects(rig.editor), notices(rig.editor)
    page.reveal("mfx.type").enter("Overdrive")
    rig.run(1)
    before = dict(rig.machine.values)
    page.toggle_play()
    page.reveal("mfx.1").enter("99")
    rig.run(1)
    assert rig.machine.values["mfx.1"] == b"\x63" != before["mfx.1"]
    press(Key.Key_Escape)
    rig.run(1)
    assert rig.machine.values == before and "cannot be read" in heard[-1]


def test_a_pianos_sends_and_parts_survive_stepping_through_the_types(effects):
    rig = Wired("dp90e")
    page = effects(rig.editor)
    pick(page, "mfx", "Overdrive")
    page.path.switch.turn(True)
    page.editor.edit({"mfx.reverb-send": b"\x33"})
    press(Key.Key_D, Key.Key_Down)
    rig.run(2)
    held = rig.machine.values
    assert (held["mfx.type"], held["part.1.mfx"][:2], held["mfx.reverb-send"]) == (b"\x01\x11", b"\x01\x11", b"\x33")


def test_no_note_hangs_after_a_change_of_part_or_a_disconnection(effects):
    rig = Wired("dp90e")
    page = effects(rig.editor)
    page.transport.phrase_box.activated.emit(page.transport.phrase_box.findText("Pad"))
    press(Key.Key_P)
    rig.run(0.5)
    assert {channel for channel, _ in rig.sounding()} == {0}
    rig.editor.select_part("part.3")
    rig.run(0.5)
    assert {channel for channel, _ in rig.sounding()} == {2}
    rig.live.end(PortLost("Gone."))
    rig.link.close()
    rig.editor.attach(None)
    assert not rig.sounding() and not page.looper.is_playing
