"""Edit a user program, name it, copy it to another slot, reorder the bank and write it."""

from app.emulator.panel import FrontPanel
from app.ui.pages.programs import ProgramsPage
from models.protocol.modes import KeyboardMode
from models.setups.setup import record_fields
from tests.jobs.banks import come_back, contents, read_bank, restart, write_bank
from tests.jobs.hands import plug_in
from tests.ui.pages.bank_support import click_slot, drag_slot, names_in, type_name
from tests.ui.pages.library_support import press
from tests.ui.support import type_in
from tests.ui.window.conftest import words_in


def test_edit_name_copy_reorder_and_write(user, cable, owner):
    machine = owner("e-56", KeyboardMode.ARRANGER)
    before = contents(machine)
    [chosen] = [one for one in machine.model.arranger.user_programs if one.label == "13"]
    cable.rig.emulator.by_hand(lambda panel: FrontPanel.choose_user_program(panel, chosen))
    user.wait(lambda: user.editor.performer.arranger.selected)

    user.press("Ctrl+8")
    page = user.window.findChild(ProgramsPage)
    assert page.header.title.text() == "User program 13"
    user.wait(page.name_line.button.isEnabled)
    user.click(page, "Name…")
    type_name("Slow waltz")
    type_in(page.form.controls["tempo"], "57")
    user.rest()
    edited = contents(machine)["user.13"]
    assert page.name_line.name.text() == "Slow waltz" and edited != before["user.13"]

    user.click(page, "Reorder…")
    view = read_bank(user)
    assert view.isVisible()
    click_slot(view.grid, 2)
    press("Ctrl+C", "Down", "Ctrl+V", "F2")
    type_name("Last dance")
    drag_slot(view.grid, 2, view.grid, 0)
    assert contents(machine) == before | {"user.13": edited}
    write_bank(user, view, 4)

    moved = {"user.11": edited, "user.12": before["user.11"], "user.13": before["user.12"], "user.23": edited}
    assert contents(machine) == before | moved and machine.breaches == {}
    assert record_fields(machine.model, "user.23", machine.stored["user.23"])["user.23.tempo"] == bytes([57])
    restart(user)
    assert names_in(read_bank(user).grid) == {"11": "Slow waltz", "23": "Last dance"}
    assert contents(machine) == before | moved


def test_a_write_that_the_cable_cuts_off_is_finished_with_its_names(user, cable, owner):
    machine = owner("e-56", KeyboardMode.ARRANGER)
    before, view = contents(machine), read_bank(user)
    click_slot(view.grid, 7)
    press("F2")
    type_name("Opener")
    drag_slot(view.grid, 7, view.grid, 0)

    def pull_the_cable(traffic):
        if contents(machine) != before:
            cable.is_plugged, cable.port.vanished = False, True

    user.window.session.live.keyboard.link.on_traffic = pull_the_cable
    user.answers += ["Write"]
    user.click(view, "Write 8 slots…")
    user.wait(lambda: "the write is incomplete" in words_in(user.window) and not user.window.session.live)
    assert "restor" not in words_in(user.window).casefold()
    plug_in(user, cable)
    user.answers += ["Close"]
    user.click(user.window, "Finish it")
    come_back(user)
    keys = [f"user.1{number}" for number in range(1, 9)]
    assert [contents(machine)[key] for key in keys] == [before[key] for key in (keys[7], *keys[:7])]
    assert names_in(view.grid) == {"11": "Opener"}


def test_a_program_stored_on_the_panel_after_a_move_is_told_of_and_kept(user, owner):
    machine = owner("e-56", KeyboardMode.ARRANGER)
    view, before = read_bank(user), contents(machine)
    drag_slot(view.grid, 1, view.grid, 0)
    [packet] = machine.stored["user.12"]
    machine.stored["user.12"] = (packet._replace(data=machine.stored["user.13"][0].data),)
    user.answers += ["Cancel"]
    user.click(view, "Write 2 slots…")
    user.wait(lambda: not user.answers)
    assert "something new in user program 12" in user.window.notices.toast.text().lower()
    write_bank(user, view, 2)
    assert contents(machine)["user.11"] == before["user.13"]


def test_the_advice_to_choose_00_ends_when_it_is_followed(user, owner):
    owner("e-56", KeyboardMode.ARRANGER)
    arranger, view = user.editor.performer.arranger, read_bank(user)
    drag_slot(view.grid, 1, view.grid, 0)
    user.wait(lambda: not arranger.obstacle("basic"))
    for _ in range(2):
        user.answers += ["Cancel"]
        user.click(view, "Write 2 slots…")
        user.wait(lambda: not user.answers)
        arranger.choose_program("00")
    assert ["user program 00" in said for said in user.read[-2:]] == [True, False]
