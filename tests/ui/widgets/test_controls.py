import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtWidgets import QApplication, QVBoxLayout, QWidget

from app.ui import widgets
from app.ui.widgets import gestures
from app.ui.widgets.marks import Mark
from models.instruments.catalog import INSTRUMENTS
from models.parameters.scales import Linear
from tests.ui.support import answer, connected, drag, notices, offline, show, type_in, wheel

LEVEL = "part.1.level"
Key, LEFT = Qt.Key, Qt.MouseButton.LeftButton


class Clock:
    now = 1000.0

    def monotonic(self):
        return self.now


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    monkeypatch.setattr(gestures, "time", Clock())
    monkeypatch.setattr(gestures, "_page_scrolled", float("-inf"))
    return gestures.time


@pytest.fixture
def editor(qapp):
    return connected()


@pytest.fixture
def place(qtbot):
    windows = []

    def in_window(control):
        windows.append(window := QWidget())
        column = QVBoxLayout(window)
        column.addWidget(widgets.button("First"))
        column.addWidget(control)
        show(qtbot, window, (300, 300))
        return control

    return in_window


def trigger(menu, text):
    next(action for action in menu.actions() if action.text() == text).trigger()


def test_a_drag_sends_as_it_goes_and_is_one_undo_step(editor, place):
    knob = place(widgets.Knob(editor, LEVEL))
    drag(knob, 0, 100)
    drag(knob, 0, 300)
    assert len(editor.remote.sent) > 5
    assert (knob.text, len(editor.history.done)) == ("0", 2)
    editor.history.undo()
    editor.history.undo()
    assert (knob.text, editor.remote.sent[-1]) == ("100", {LEVEL: b"\x64"})


def test_shift_makes_a_drag_fine(editor, place):
    knob = place(widgets.Knob(editor, LEVEL))
    drag(knob, 0, -20, modifiers=Qt.KeyboardModifier.ShiftModifier)
    assert knob.text == "102"


def test_a_click_never_makes_a_fader_jump(editor, place, qtbot):
    fader = place(widgets.Fader(editor, LEVEL))
    qtbot.mouseClick(fader, LEFT, pos=QPoint(fader.width() // 2, fader.height() - 40))
    assert editor.remote.sent == []


def test_the_wheel_needs_the_focus(editor, place):
    knob = place(widgets.Knob(editor, LEVEL))
    assert not wheel(knob, 1)
    knob.setFocus()
    assert wheel(knob, 2)
    wheel(knob, 0.5)
    wheel(knob, 0.5)
    assert knob.text == "103"


def test_a_focused_knob_that_scrolls_under_the_pointer_stays(editor, qtbot, clock):
    scroll = widgets.PageScroll()
    scroll.body.addWidget(knob := widgets.Knob(editor, LEVEL))
    scroll.body.addSpacing(2000)
    show(qtbot, scroll)
    knob.setFocus()
    wheel(scroll.viewport(), -1)
    assert not wheel(knob, -1)
    clock.now += 1
    assert wheel(knob, -1)
    assert knob.text == "99"


def test_keys_step_and_a_pause_starts_a_new_undo_step(editor, place, qtbot, clock):
    knob, seen = place(widgets.Knob(editor, LEVEL)), []
    for key in (Key.Key_Up, Key.Key_Right, Key.Key_PageDown, Key.Key_End, Key.Key_Up, Key.Key_Home):
        qtbot.keyClick(knob, key)
        seen.append(knob.text)
    assert (seen, len(editor.history.done)) == (["101", "102", "92", "127", "127", "0"], 1)
    clock.now += 2
    qtbot.keyClick(knob, Key.Key_Up)
    assert len(editor.history.done) == 2


def test_turning_a_pan_never_makes_it_random(editor, place):
    knob = place(widgets.Knob(editor, "part.1.pan"))
    drag(knob, 0, 400)
    assert knob.text == "L63"
    trigger(knob.context_menu(), "Random for each note")
    assert editor.values["part.1.pan"] == b"\x00"


def test_a_typed_value_is_taken_and_the_focus_comes_back(editor, place):
    knob = place(widgets.Knob(editor, "part.1.key-shift"))
    type_in(knob, "-12")
    assert editor.remote.sent == [{"part.1.key-shift": b"\x34"}]
    assert knob.hasFocus()


def test_a_wrong_value_is_refused_with_the_range_and_can_be_dropped(editor, place, qtbot):
    knob, heard = place(widgets.Knob(editor, LEVEL)), notices(editor)
    type_in(knob, "200")
    box = QApplication.focusWidget()
    assert box.property("wrong")
    qtbot.keyClick(box, Key.Key_Escape)
    assert heard == ["Part 1 level: '200' is not in the range 0 to 127."]
    assert knob.hasFocus() and editor.remote.sent == []


def test_half_typed_text_does_not_go_to_the_next_parameter(editor, place, qtbot):
    knob = place(widgets.Knob(editor, LEVEL))
    knob.setFocus()
    qtbot.keyClicks(knob, "5")
    knob.bind("part.2.level")
    assert knob.hasFocus() and editor.remote.sent == []


def test_the_editor_s_refusal_is_a_refusal(qapp):
    field = widgets.control_for(connected("dp90e"), "part.1.voice-reserve")
    taken = []
    for number in (1, 2):
        field.bind(f"part.{number}.voice-reserve")
        taken.append(field.enter("24"))
    assert taken == [True, False]


def test_double_click_and_the_menu_give_the_default(editor, place, qtbot):
    knob = place(widgets.Knob(editor, LEVEL))
    knob.enter("5")
    qtbot.mouseDClick(knob, LEFT)
    assert knob.text == "100"
    knob.enter("5")
    trigger(knob.context_menu(), "Default")
    assert (knob.text, len(editor.history.done)) == ("100", 4)


def test_copy_as_sysex_sends_nothing(editor, place):
    trigger(place(widgets.Knob(editor, LEVEL)).context_menu(), "Copy as SysEx")
    assert QApplication.clipboard().text() == "F0 41 10 42 12 40 11 19 64 32 F7"
    assert editor.remote.sent == []


def test_an_incoming_value_moves_the_control_and_is_not_sent_back(editor):
    knob = widgets.Knob(editor, LEVEL)
    answer(editor, {LEVEL: b"\x05"})
    assert (knob.accessibleName(), knob.accessibleDescription()) == ("Part 1 level", "5")
    assert editor.remote.sent == []


def test_each_state_has_its_mark(editor):
    knob = widgets.Knob(editor, "part.1.key-shift")
    assert knob.marks == Mark.NONE
    knob.enter("1")
    assert knob.marks == Mark.CHANGED | Mark.UNCONFIRMED
    editor.mark_saved()
    answer(editor, {knob.name: b"\x01"})
    assert knob.accessibleDescription() == "-63 semitones, out of range"


def test_an_unread_value_waits_until_the_keyboard_has_gone(qapp, place):
    editor = connected(read=False)
    knob = place(widgets.Knob(editor, LEVEL))
    drag(knob, 0, 50)
    assert not knob.enter("5")
    assert (knob.text, editor.remote.sent) == ("…", [])
    editor.attach(None)
    assert knob.accessibleDescription() == "100, not read"


def test_a_rebound_control_follows_only_its_new_parameter(editor):
    knob, refreshes = widgets.Knob(editor, LEVEL), []
    knob.bind("part.2.pan")
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    knob.refreshed.connect(lambda: refreshes.append(knob.text))
    answer(editor, {LEVEL: b"\x01"})
    answer(editor, {"part.2.pan": b"\x41"})
    assert refreshes == ["R1"]


def test_an_effect_slot_follows_the_type(qapp):
    editor = offline("e-09")
    knob = widgets.Knob(editor, "mfx.1")
    kind = next(kind for kind in editor.model.gs.mfx.types.values() if 1 in kind.slots)
    editor.edit({"mfx.type": kind.data})
    assert knob.caption.startswith(kind.slots[1].label)


def test_the_tooltip_explains_and_escapes(qapp):
    editor = offline()
    widgets.enter_text(editor, "master.name", "<i>Mine")
    assert "&lt;i&gt;Mine" in widgets.tooltip_for(editor, "master.name")
    assert all(words in widgets.tooltip_for(editor, LEVEL) for words in ("How loud", "0 to 127", "Default: 100"))
    editor = offline("e-09")
    widgets.enter_text(editor, "mfx.type", "Phaser")
    tips = [widgets.tooltip_for(editor, f"mfx.{slot}") for slot in range(1, 21)]
    assert any("Not documented" in tip for tip in tips)


def test_choices(editor, place, qtbot):
    trigger(place(widgets.ChoiceBox(editor, "reverb.macro")).choices_menu(), "Room 2")
    row = place(widgets.Segmented(editor, "part.1.mono-poly"))
    qtbot.mouseClick(row, LEFT, pos=row.cell(0).center().toPoint())
    switch = place(widgets.Switch(editor, "part.1.rx-hold"))
    qtbot.mouseClick(switch, LEFT)
    qtbot.keyClick(switch, Key.Key_Space)
    assert editor.remote.sent == [
        {"reverb.macro": b"\x01"},
        {"part.1.mono-poly": b"\x00"},
        {"part.1.rx-hold": b"\x00"},
        {"part.1.rx-hold": b"\x01"},
    ]


def test_a_text_field_keeps_what_is_being_typed(editor, place, qtbot):
    field = place(widgets.TextField(editor, "master.name"))
    field.setFocus()
    qtbot.keyClicks(field.line, "Waltz")
    answer(editor, {"master.name": b"Other".ljust(16)})
    qtbot.keyClick(field.line, Key.Key_Return)
    assert editor.remote.sent == [{"master.name": b"Waltz".ljust(16)}]


def test_a_free_value_tells_only_of_the_user_s_edits(qapp, place):
    tempo, edits = widgets.FreeValue("Tempo", Linear(low=20, high=250, size=2, unit="BPM"), 120), []
    tempo.edited.connect(edits.append)
    field = place(widgets.NumberField(tempo))
    tempo.set(90)
    assert field.text == "90 BPM"
    type_in(field, "200")
    assert not field.enter("300")
    assert edits == [200]


@pytest.mark.parametrize("model", INSTRUMENTS)
def test_every_kind_of_scale_has_a_control_that_paints_whatever_it_holds(qapp, model):
    editor = offline(model)
    for parameter in {repr(one.scale): one for one in editor.model.visible if not one.area.stored}.values():
        control = widgets.control_for(editor, parameter.name)
        control.resize(control.sizeHint())
        for data in (None, bytes(parameter.size), b"\x7f" * parameter.size, b"\xff" * parameter.size):
            answer(editor, {parameter.name: data})
            assert not control.grab().isNull()
            assert parameter.help.split()[0] in control.binding.tooltip() or parameter.owner == "mfx"
