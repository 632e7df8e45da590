"""Naming, copying and listing in the program bank."""

import pytest
from PySide6.QtWidgets import QApplication, QFileDialog

from app.ui.pages.library import program_grid
from app.ui.widgets.paint import text_width
from tests.library.conftest import library as library
from tests.library.support import e09_bank, e56_bank, setup_of, syx
from tests.ui.pages.bank_support import (
    CTRL,
    choose_for_slot,
    click_slot,
    drag_slot,
    names_in,
    open_bank,
    type_name,
)
from tests.ui.pages.library_support import choose, click, press

LONG = "Wonderful Tonight (Donaudampfschiffahrt)"


def test_ctrl_drag_copies_only_what_is_under_the_mouse_and_is_one_step(qtbot, library):
    view, _ = open_bank(qtbot, library, e56_bank())
    click_slot(view.grid, 0)
    drag_slot(view.grid, 3, view.grid, 9, CTRL)
    assert view.bank.changed_rows() == [9] and view.bank.program(9) == view.bank.program(3)
    view.window().document.undo()
    assert view.bank.changed_rows() == []


def test_the_menu_copies_and_pastes_several_and_a_paste_that_does_not_fit_is_refused(qtbot, library):
    view, _ = open_bank(qtbot, library, e56_bank())
    click_slot(view.grid, 2, CTRL)
    choose_for_slot(view.grid, 2, "Copy")
    choose_for_slot(view.grid, 63, "Paste")
    assert "do not fit" in view.window().workspace.banner.label.text() and view.bank.changed_rows() == []
    choose_for_slot(view.grid, 20, "Paste")
    assert [view.bank.program(row).home.key for row in view.bank.changed_rows()] == ["user.11", "user.13"]


def test_escape_drops_a_name_and_a_long_one_is_refused(qtbot, library):
    view, shell = open_bank(qtbot, library, e09_bank())
    click_slot(view.grid, 1)
    press("F2")
    type_name(LONG + "!")
    press("Esc")
    assert "at most 40" in shell.notices[-1] and names_in(view.grid) == {} and view.grid.hasFocus()


@pytest.mark.parametrize("held", [e56_bank, e09_bank])
@pytest.mark.parametrize("size", [(1090, 545), (770, 400)])
def test_no_cell_cuts_its_title_short(qtbot, library, monkeypatch, held, size):
    view, _ = open_bank(qtbot, library, held())
    view.window().resize(*size)
    view.bank.rename(1, LONG)
    QApplication.processEvents()
    drawn = []

    def draw_text(painter, rect, text, colour, role, align):
        assert text_width(text, role) <= rect.width() or text.startswith("from")
        drawn.append(text)

    monkeypatch.setattr(program_grid, "draw_text", draw_text)
    view.grid.grab()
    assert LONG.replace(" ", "") in "".join(drawn).replace(" ", "")


def test_a_file_with_no_programs_for_this_model_is_explained(qtbot, library, tmp_path, monkeypatch):
    view, _ = open_bank(qtbot, library, e56_bank())
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(tmp_path / "other.syx"), ""))
    for content, said in ((syx(setup_of("part.1.level=3")), "no user program"), (syx(e09_bank()), "E-09")):
        (tmp_path / "other.syx").write_bytes(content)
        click(view.source.open_file)
        assert said in view.window().workspace.banner.label.text() and view.source.grid.cells.count == 0


def test_the_list_to_print_has_every_slot_as_it_is_to_be(qtbot, library, tmp_path, monkeypatch):
    view, _ = open_bank(qtbot, library, e56_bank().changed({"user.12.tempo": bytes([137])}))
    view.bank.rename(1, "<Waltz> & co")
    view.bank.swap(0, 1)
    for name in ("list.txt", "list.pdf"):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_, name=name: (str(tmp_path / name), ""))
        choose(view.more, "Export a list to print")
    title, note, _, headings, *rows = (tmp_path / "list.txt").read_text(encoding="utf-8").splitlines()
    assert (title, len(rows)) == ("E-56 user programs", 64) and note.endswith("keyboard: 2 slots.")
    assert rows[0].startswith("11   <Waltz> & co") and rows[0][headings.index("Tempo") :].startswith("137")
    assert (tmp_path / "list.pdf").read_bytes().startswith(b"%PDF")
