import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from app.editing.history import View
from app.emulator.machine import Machine
from app.keyboard.live.remote import StateUpdate
from app.ui.pages.programs import ProgramsPage
from app.ui.settings import settings
from app.ui.widgets import Mark
from models.instruments.catalog import instrument
from models.parameters.scales import Steps
from models.parameters.stored import record_of, record_packets
from models.protocol.modes import KeyboardMode
from models.protocol.sysex import to_hex
from models.setups.setup import Setup
from tests.ui.pages.bank_support import type_name
from tests.ui.support import (
    PAGE_SIZE,
    FakeRemote,
    connected,
    drag,
    editor_of,
    notices,
    offline,
    open_page,
    unnamed,
    wheel,
)

E56 = instrument("e-56")


def records(*keys, fill=0x40):
    items = [E56.memory.item(key) for key in keys]
    return {item.key: record_packets(item, bytes([fill]) * item.size) for item in items}


def opened(qtbot, *keys, fill=0x40):
    editor = connected("e-56", read=False)
    editor.receive(StateUpdate(0, {}, stored=records(*keys, fill=fill)))
    return open_page(qtbot, ProgramsPage, editor)


def record(page, key):
    return record_of(page.editor.stored[key])


def test_every_field_has_a_control_that_writes_it(qtbot):
    owners = ("user.11", "user.88", "globals")
    page = opened(qtbot, *owners, fill=0)
    for field in (field for owner in owners for field in E56.by_owner[owner]):
        scale = field.scale
        data = scale.pack(scale.high) if isinstance(scale, Steps) else scale.parse("arabic")
        control = page.reveal(field.name)
        assert control.isVisible() and control.hasFocus(), field.name
        assert control.enter(scale.text(data))
        assert page.editor.remote.sent.pop() == {field.name: data}
    assert page.reveal("part.1.level") is None and page.reveal("nothing") is None


def test_a_program_is_named_from_its_number_and_undo_stays_on_the_page(qtbot):
    page = opened(qtbot, "user.11")
    page.picker.grid.setFocus()
    QTest.keyClick(page.picker.grid, Qt.Key.Key_F2)
    type_name("Waltz")
    assert page.name_line.name.text() == page.picker.grid.pad(0).name == "Waltz" and page.editor.remote.sent == []
    assert page.document.undo().place().startswith("user.11.") and page.name_line.name.text() == "No name"


def test_each_program_can_be_reached(qtbot):
    page = opened(qtbot)
    for slot, item in enumerate(E56.memory.items[:64]):
        assert page.reveal(f"{item.key}.tempo").name == f"{item.key}.tempo"
        assert (page.picker.grid.lit, page.header.title.text()) == (slot, item.label)


@pytest.mark.parametrize("tab", range(3))
def test_looking_changes_nothing_and_nothing_is_clipped(qtbot, tab):
    page = opened(qtbot, "user.11", "globals")
    page.tabs.setCurrentIndex(tab)
    qtbot.waitUntil(lambda: page.form.horizontalScrollBar().maximum() == 0 and page.form.width() > 700)
    page.grab()
    page.tabs.setFocus()
    assert not any(wheel(control, 1) for control in page.form.controls.values())
    assert (page.editor.remote.sent, page.editor.remote.played) == ([], [])
    assert unnamed(page) == []
    assert page.size().toTuple() == PAGE_SIZE
    assert "stored memory" in page.warning.label.text() and page.warning.isVisible()


def test_only_the_program_in_view_is_read_until_all_are_asked_for(qtbot):
    page = opened(qtbot, "user.88")
    wanted = page.editor.remote.wanted
    page.picker.grid.setFocus()
    QTest.keyClick(page.picker.grid, Qt.Key.Key_Down)
    assert wanted == [["user.11.upper.volume"], ["user.21.upper.volume"]]
    assert (page.header.subtitle.text(), page.picker.count.text()) == ("Reading…", "1 of 64 known")
    page.picker.read_button.click()
    assert len({name[:7] for name in wanted[-1]} - {"user.88"}) == 63


def test_an_unread_program_is_not_edited_blind(qtbot):
    page = opened(qtbot)
    heard = notices(page.editor)
    assert not page.reveal("user.11.tempo").enter("120")
    fader = page.form.tuning.faders[0]
    drag(fader, 0, -20)
    assert fader.fraction() is None and page.editor.remote.sent == [] and "not been read" in heard[0]
    page.editor.receive(StateUpdate(0, {}, stored=records("user.11")))
    page.editor.remote.finish_reads()
    assert (page.reveal("user.11.tempo").text, fader.text) == ("64 bpm", "0")
    assert not page.trouble.isVisible() and page.header.subtitle.text() == ""


def test_no_answer_is_said_and_can_be_tried_again(qtbot):
    page = opened(qtbot)
    page.editor.remote.finish_reads()
    assert "no answer" in page.trouble.label.text() and not page.form.controls["tempo"].isEnabled()
    page.trouble.button.click()
    assert page.shell.reads == [["user.11"]]
    page.editor.receive(StateUpdate(0, {}, stored=records("user.11")))
    assert not page.trouble.isVisible() and page.form.controls["tempo"].isEnabled()


def test_offline_with_no_record_there_is_nothing_to_edit_until_a_keyboard_comes(qtbot):
    page = open_page(qtbot, ProgramsPage, offline("e-56"))
    assert "open a backup" in page.trouble.label.text()
    assert not page.reveal("user.11.tempo").enter("120") and page.editor.stored == {}
    assert not any(one.isEnabled() for one in (page.hear_button, page.read_button, page.picker.read_button))
    page.editor.attach(FakeRemote(page.editor.reach))
    assert page.editor.remote.wanted == [["user.11.upper.volume"]] and not page.trouble.isVisible()


def test_a_backup_is_edited_offline_and_undone(qtbot):
    page = open_page(qtbot, ProgramsPage, editor_of(Setup(model="e-56", stored=records("user.11"))))
    assert "only this setup" in page.warning.label.text()
    page.reveal("user.11.upper.on").enter("on")
    assert record(page, "user.11") == b"\xc0" + b"\x40" * 57
    assert [page.picker.grid.pad(slot).marks for slot in (0, 1)] == [Mark.CHANGED, Mark.UNREAD]
    page.editor.history.undo()
    assert record(page, "user.11") == b"\x40" * 58


def test_the_advice_is_shown_until_the_selection_is_known(qtbot):
    settings().setValue("arranger/e-56/basic-channel", 4)
    machine = Machine(E56, mode=KeyboardMode.ARRANGER)
    editor = connected("e-56", read=False, mode="arranger")
    editor.receive(StateUpdate(0, {}, stored={key: machine.stored[key] for key in ("globals", "user.23")}))
    editor.remote.play = lambda *messages: [machine.handle(message) for message in messages]
    page = open_page(qtbot, ProgramsPage, editor)
    page.reveal("user.23.tempo")
    assert E56.memory.advice in page.warning.label.text() and editor.remote.looks == 1
    page.warning.button.click()
    assert (machine.arranger.user_program, machine.values["part.4.tone"]) == ("00", b"\0\0")
    page.hear_button.click()
    assert machine.arranger.user_program == "23" and "this one again" in page.warning.label.text()
    editor.remote.set_mode(KeyboardMode.GS)
    editor.follow_mode()
    assert "arranger mode" in page.warning.label.text() and page.form.content.isEnabled()
    assert not page.hear_button.isEnabled() and not page.warning.button.isVisible()
    page.picker.library_button.click()
    assert page.shell.pages == [View.BANK]


def test_a_tone_is_chosen_by_family_and_name(qtbot):
    page = opened(qtbot, "user.11")
    menu = page.reveal("user.11.upper.tone").choices_menu()
    family = menu.actions()[9]
    assert family.text() == "B2  Pipe"
    family.menu().actions()[1].trigger()
    assert record(page, "user.11")[0x0A] == 0x49
    assert page.picker.grid.pad(0)[:3] == ("11", "Flute", "64 bpm")


def test_a_note_is_tuned_in_one_step_and_an_odd_neighbour_is_kept(qtbot):
    page = opened(qtbot, "user.11", fill=0xF0)
    page.reveal("user.11.scale-tuning")
    faders = page.form.tuning.faders
    faders[4].enter("-50")
    assert record(page, "user.11")[0x25:0x31] == b"\xf0" * 4 + b"\x0e" + b"\xf0" * 7
    assert (faders[3].marks, faders[4].marks) == (Mark.OUT_OF_RANGE, Mark.NONE)
    drag(faders[4], 0, -20)
    assert record(page, "user.11")[0x29] > 0x0E and len(page.editor.history.done) == 2


def test_a_tuning_preset_in_a_key(qtbot):
    page = opened(qtbot, "globals")
    page.reveal("globals.gs.scale-tuning")
    menu = page.form.tuning.presets.menu()
    menu.aboutToShow.emit()
    rast = next(action for action in menu.actions() if action.text() == "Rast")
    rast.menu().actions()[2].trigger()
    assert to_hex(record(page, "globals")[0x5B:0x67]) == "40 0E 40 40 40 40 0E 40 40 40 40 40"
    assert page.form.tuning.faders[1].text == "-50"
