"""Name and reorder my user programs, and put one back from an old backup into a slot that I choose."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from app.editing.history import View
from app.emulator.factory import stored_memory
from app.files.writer import write_file
from app.ui.widgets import Combo
from models.setups.setup import Setup
from tests.jobs.banks import come_back, contents, read_bank, restart, write_bank
from tests.ui.pages.bank_support import choose_for_slot, click_slot, double_click_slot, names_in, type_name
from tests.ui.pages.library_support import press


def test_name_reorder_and_put_one_back(user, owner, tmp_path):
    machine = owner("e-09")
    before = contents(machine)
    old = Setup(model="e-09", stored={f"user.{n}": stored_memory(machine.model, 7)[f"user.{n}"] for n in range(10)})
    write_file(tmp_path / "last year.syx", old)

    view = read_bank(user)
    double_click_slot(view.grid, 2)
    type_name("Wedding march")
    press("Ctrl+Left", "Ctrl+Left")

    def choose_slot(dialog):
        QTest.keyClicks(dialog.findChild(Combo), "42")
        user.click(dialog, "Copy")

    user.file, user.answers = tmp_path / "last year.syx", [choose_slot]
    user.click(view, "A file…")
    choose_for_slot(view.source.grid, 7, "Copy to a slot…")
    come_back(user)
    click_slot(view.grid, 42)
    press("F2")
    type_name("Old tango")
    assert contents(machine) == before
    write_bank(user, view, 4)

    moved = {"user.0": before["user.2"], "user.1": before["user.0"], "user.2": before["user.1"]}
    moved["user.42"] = [packet.data for packet in old.stored["user.7"]]
    assert contents(machine) == before | moved and machine.breaches == {}

    restart(user)
    view = read_bank(user)
    assert names_in(view.grid) == {"00": "Wedding march", "42": "Old tango"}
    # The safety copy, which has the program where it was.
    assert names_in(view.source.grid) == {"02": "Wedding march"}
    assert contents(machine) == before | moved


def test_a_first_backup_is_offered_to_copy_from_at_once(user, owner):
    machine = owner("e-09")
    view = read_bank(user)
    user.window.library().add(Setup(model="e-09", stored=machine.stored), "Just made")
    user.wait(lambda: view.source.chooser.currentText() == "Just made")


def test_the_sidebar_leads_to_an_e09s_programs(user, owner):
    owner("e-09")
    rows = user.window.sidebar.pages
    [row] = rows.findItems("Program bank", Qt.MatchExactly)
    QTest.mouseClick(rows.viewport(), Qt.LeftButton, pos=rows.visualItemRect(row).center())
    assert user.window.pages.page.view is View.BANK
