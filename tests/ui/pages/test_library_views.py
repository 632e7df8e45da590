"""Comparing, set lists and the program bank."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QInputDialog

from app.keyboard.live.remote import StateUpdate
from app.library.store import Kind
from app.ui.pages.library.workspace import COMPARE, SET_LISTS
from models.parameters.stored import moved
from models.setups.setup import Setup
from tests.library.conftest import library as library
from tests.library.support import e09_bank, e56_bank, setup_of
from tests.ui.pages.bank_support import drag_slot, open_bank
from tests.ui.pages.library_support import choose, click, focus_on, listed, open_library, press
from tests.ui.support import connected

BANKS = pytest.mark.parametrize("held", [e56_bank, e09_bank])


def tick(comparison, row):
    click(comparison.table, row, 1)
    press("Space")


def test_two_entries_are_compared_in_words_and_one_difference_is_taken_over(qtbot, library):
    library.add(setup_of("master.volume=9", "part.4.level=100", "part.5.level=1"), "A")
    library.add(setup_of("part.4.level=87", "part.5.level=2"), "B")
    space = open_library(qtbot, library)
    press("Shift+Down")
    choose(space.browser.more, "Compare the two")
    view = space.comparison
    assert str(view.differences[0]) == "Part 4 level: 100 → 87"
    assert view.title.text() == "2 differences; 1 on one side only"
    tick(view, 0)
    click(view.into_entry)
    assert library.setup(1) == setup_of("master.volume=9", "part.4.level=87", "part.5.level=1")
    assert (len(library.history(1)), len(view.differences)) == (2, 2)


def test_the_keyboard_is_compared_with_an_entry_chosen_by_name(qtbot, library):
    library.add(setup_of("part.4.level=87", "part.5.level=2", "part.6.level=100"), "Mix")
    library.add(setup_of("part.1.level=1"), "Another")
    space = open_library(qtbot, library, editor := connected())
    space.tabs.setCurrentIndex(COMPARE)
    view = space.comparison
    focus_on(view.second)
    press("Down")
    for key in (Qt.Key.Key_M, Qt.Key.Key_Return):
        qtbot.keyClick(view.second.view(), key)
    assert (view.first.currentText(), view.second.currentText(), len(view.differences)) == ("The keyboard", "Mix", 2)
    # With no window manager, nothing else gives the focus back after a popup.
    view.activateWindow()
    qtbot.waitUntil(lambda: QApplication.activeWindow() is view.window())
    click(view.all)
    tick(view, 0)
    click(view.into_editor)
    assert (editor.remote.sent, len(view.differences)) == ([{"part.5.level": b"\x02"}], 1)


def test_a_difference_in_a_program_goes_the_way_of_a_restore(qtbot, library):
    held = e56_bank()
    library.add(wanted := held.changed({"user.12.tempo": bytes([200])}), "Faster")
    space = open_library(qtbot, library, editor := connected("e-56"))
    editor.receive(StateUpdate(0, {}, stored=held.stored))
    choose(space.browser.more, "Compare with the keyboard")
    click(space.comparison.all)
    click(space.comparison.into_editor)
    assert editor.remote.sent == []
    assert space.context.shell.restored == [
        (Setup(model="e-56", stored={"user.12": wanted.stored["user.12"]}), "Faster")
    ]


def test_a_set_list_is_made_and_stepped_through_with_one_key(qtbot, library, monkeypatch):
    library.add(e56_bank(), "Programs")
    for level in (3, 2, 1):
        library.add(setup_of(f"part.1.level={level}"), f"Song {level}")
    space = open_library(qtbot, library, editor := connected("e-56"))
    monkeypatch.setattr(QInputDialog, "getText", lambda *_: ("Friday", True))
    press("Ctrl+A")
    choose(space.browser.more, "New set list")
    assert "never writes stored memory" in space.banner.label.text()
    space.tabs.setCurrentIndex(SET_LISTS)
    press("Ctrl+Down")
    assert listed(space.set_lists.steps) == ["Song 2", "Song 1", "Song 3"]
    press("Space", "Space", "Left", "PgDown", "Right", "Space")
    assert [sent["part.1.level"][0] for sent in editor.remote.sent] == [2, 1, 2, 1, 3]
    assert (space.set_lists.now.text(), space.set_lists.count.text()) == ("Song 3", "3 of 3")


@BANKS
def test_a_drag_writes_only_the_slots_that_changed(qtbot, library, held):
    view, shell = open_bank(qtbot, library, held := held())
    drag_slot(view.grid, 1, view.grid, 2)
    press("Ctrl+Right")
    view.window().document.undo()
    assert (view.write.text(), shell.bank_writes) == ("Write 2 slots…", [])
    click(view.write)
    one, other = view.bank.slots[1:3]
    written = view.bank.contents(view.bank.changed_rows())
    assert shell.bank_writes == [None]
    assert written.stored == {
        one.key: moved(held.stored[other.key], other, one),
        other.key: moved(held.stored[one.key], one, other),
    }


@BANKS
def test_a_program_is_copied_in_from_a_backup_and_saved_singly(qtbot, library, held):
    library.add(backup := held(1), "Attic")
    view, _ = open_bank(qtbot, library, held())
    drag_slot(view.source.grid, 1, view.grid, 9)
    click(view.write)
    home, slot = view.bank.slots[1], view.bank.slots[9]
    assert view.bank.contents(view.bank.changed_rows()).stored == {slot.key: moved(backup.stored[home.key], home, slot)}
    choose(view.more, "Save the selected slots")
    [single] = library.search(kind=Kind.USER_PROGRAM)
    assert library.setup(single.id).stored == {home.key: backup.stored[home.key]}
    assert single.name in view.grid.cells.data(view.grid.currentIndex())


def test_presses_are_counted_while_a_step_waits_to_be_read(qtbot, library):
    steps = [library.add(setup_of(f"part.1.level={level}"), f"Song {level}").entry.id for level in (1, 2, 3)]
    library.set_lists.arrange(library.set_lists.create("Friday").id, steps)
    space = open_library(qtbot, library, editor := connected("e-56", read=False))
    space.tabs.setCurrentIndex(SET_LISTS)
    press("Space", "Space", "Space")
    assert [one.title for one in editor.read_first.waiting] == ["Song 3"]
