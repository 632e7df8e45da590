"""Undo is the same from the toolbar and the keys, wherever the focus is, and shows what it took back."""

import pytest
from PySide6.QtWidgets import QApplication

from app.files.writer import write_file
from app.ui.pages.library.workspace import BANK
from models.setups.setup import Setup
from tests.keyboard.rig import Rig
from tests.ui.pages.library_support import click, focus_on, press

LEVEL = "part.1.level"
ways = pytest.mark.parametrize(
    "undo", [lambda user: user.command("undo"), lambda user: press("Ctrl+Z")], ids=["bar", "keys"]
)


def open_bank(user):
    user.press("Ctrl+9")
    space = user.window.pages.page.workspace
    space.tabs.setCurrentIndex(BANK)
    click(space.bank.read)
    user.wait(lambda: all(space.bank.bank.programs) and not QApplication.activeModalWidget())
    user.window.activateWindow()
    user.wait(user.window.isActiveWindow)
    return space


@ways
def test_a_deletion_and_then_an_edit_are_taken_back_from_the_library_page(user, undo):
    window = user.open()
    user.enter(LEVEL, "9")
    user.press("Ctrl+9")
    browser, count = window.pages.page.workspace.browser, len(window.library().search())
    focus_on(browser.list)
    press("Del")
    focus_on(browser.filters.words)
    assert "to the bin" in window.menus.actions["undo"].text()
    undo(user)
    assert (len(window.library().search()), user.editor.values[LEVEL], window.pages.key) == (count, b"\x09", "library")
    undo(user)
    user.rest()
    assert (user.machine.values[LEVEL], window.focusWidget().name) == (b"\x64", LEVEL)
    assert window.notices.toast.text() == "Undone: Part 1 level"


@ways
def test_a_bank_move_is_taken_back_from_another_page_and_shown(user, undo):
    window = user.open("e-56")
    space = open_bank(user)
    space.bank.bank.move([2], 5)
    user.press("Ctrl+1")
    undo(user)
    assert (space.bank.isVisible(), window.session.document.bank.changed_rows()) == (True, [])


def test_writing_the_bank_names_its_slots_and_carries_an_edit_along(user):
    user.open("e-56")
    space = open_bank(user)
    click(space.bank.grid, 0, 2)
    press("Ctrl+Right", "Ctrl+Right", "Ctrl+Right")
    user.enter("user.13.tempo", "85")
    user.press("Ctrl+9")
    user.answers = ["Write", "Close"]
    click(space.bank.write)
    user.wait(lambda: not user.answers)
    assert "overwrites user programs 13 to 16" in user.read[0] and user.read[1].startswith("Written and verified")
    assert Setup(model="e-56", stored=user.machine.stored).all_values()["user.16.tempo"] == bytes([85])


def test_stored_memory_that_comes_with_an_opened_setup_is_named_and_not_ticked(user, tmp_path):
    user.open("e-09")
    before, user.file = dict(user.machine.stored), tmp_path / "old-setup.syx"
    stored = {"user.7": Rig("e-09", seed=3).machine.stored["user.7"]}
    write_file(user.file, Setup(model="e-09", values={LEVEL: b"\x07"}, stored=stored))
    user.press("Ctrl+O", "Send to the E-09", "Restore", "Close")
    assert "Overwrites user program 07" in user.read[1]
    assert (user.machine.values[LEVEL], user.machine.stored) == (b"\x07", before)
