"""Browsing, trying, saving, importing and exporting."""

from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QLabel, QStyleOptionViewItem

from app.library.store import Kind, Library
from app.ui.pages.library import LibraryPage
from app.ui.pages.library.import_export import ReportDialog
from app.ui.theme import apply_theme
from app.ui.theme.tokens import DARK
from models.instruments.catalog import INSTRUMENTS
from models.setups.setup import Setup
from tests.library.conftest import library as library
from tests.library.support import e56_bank, full_dump, levels, setup_of, syx, write_files
from tests.ui.pages.library_support import choose, click, focus_on, listed, open_library, press, wait_for_jobs
from tests.ui.support import (
    MARKUP,
    PAGE_SIZE,
    FakeShell,
    answer,
    connected,
    drag_event,
    offline,
    open_page,
    type_in,
    unnamed,
)


@pytest.mark.parametrize("model", ["e-56", "e-09", "lx-15e"])
def test_every_view_fits_and_has_names(qtbot, library, model):
    space = open_library(qtbot, library, offline(model), starters=True)
    assert space.tabs.count() == (4 if INSTRUMENTS[model].memory else 3)
    assert space.browser.list.entries[0].model == model
    for tab in range(space.tabs.count()):
        space.tabs.setCurrentIndex(tab)
        QApplication.processEvents()
        assert unnamed(space) == []
    assert space.window().size().toTuple() == PAGE_SIZE


def test_typing_searches_by_content_and_shows_the_summary(qtbot, library):
    library.add(full_dump("part.4.tone=Sitar"), "Raga")
    library.add(full_dump(), "Plain")
    browser = open_library(qtbot, library).browser
    press("Ctrl+F")
    qtbot.keyClicks(QApplication.focusWidget(), "sit")
    assert listed(browser.list) == ["Raga"]
    assert browser.details.summary.findItems("Sitar, level 100", Qt.MatchFlag.MatchExactly, 1)
    qtbot.keyClicks(QApplication.focusWidget(), '" OR')
    assert (listed(browser.list), browser.try_button.isEnabled()) == ([], False)


def test_name_tags_rating_and_notes_are_saved(qtbot, library):
    library.add(setup_of("part.1.level=1"), "Other")
    library.add(setup_of("part.1.level=2"), "Old")
    browser = open_library(qtbot, library).browser
    press("4", "F2")
    qtbot.keyClicks(QApplication.focusWidget(), "New")
    press("Return")
    type_in(browser.details.tags, "a, b")
    qtbot.keyClicks(browser.details.notes, "Encore")
    click(browser.list, 1)
    entry, other = library.search()
    assert (entry.name, entry.tags, entry.rating, entry.notes) == ("New", ("a", "b"), 4, "Encore")
    assert (other.notes, browser.details.name.text()) == ("", "Other")


def test_space_tries_and_escape_puts_back_and_stored_memory_is_never_written(qtbot, library):
    library.add(setup_of("part.2.level=5"), "Second")
    library.add(Setup(model="e-56", values={"part.1.level": b"\x07"}, stored=e56_bank().stored), "Backup")
    editor = connected("e-56")
    before, space = dict(editor.values), open_library(qtbot, library, editor)
    press("Space", "Down", "Space")
    assert editor.values == before | {"part.2.level": b"\x05"}
    press("Esc")
    sent = [{"part.1.level": b"\x07"}, {"part.1.level": b"d", "part.2.level": b"\x05"}, {"part.2.level": b"d"}]
    assert (editor.remote.sent, editor.values, len(editor.history.done)) == (sent, before, 0)
    press("Space", "Ctrl+Return")
    assert (space.context.document.audition.is_on, len(editor.history.done), space.context.shell.restored) == (
        False,
        1,
        [],
    )


def test_programs_cannot_be_tried_but_only_restored(qtbot, library):
    library.add(e56_bank(), "Bank")
    space = open_library(qtbot, library, editor := connected("e-56"))
    press("Space")
    assert (editor.remote.sent, space.context.shell.restored) == ([], [])
    assert "cannot be tried" in space.banner.label.text()
    click(space.browser.restore)
    assert space.context.shell.restored == [(e56_bank(), "Bank")]


@pytest.mark.parametrize("leave", [lambda space: space.window().leave(), lambda space: space.tabs.setCurrentIndex(1)])
def test_a_try_that_waits_for_a_read_outlasts_a_change_of_page_or_tab(qtbot, library, leave):
    library.add(setup_of("part.1.level=5"), "Quiet")
    space = open_library(qtbot, library, editor := connected(read=False))
    press("Space")
    leave(space)
    assert editor.remote.sent == []
    answer(editor, {"part.1.level": b"\x33"})
    editor.remote.finish_reads()
    space.context.document.audition.cancel()
    assert editor.remote.sent == [{"part.1.level": b"\x05"}, {"part.1.level": b"\x33"}]


def test_what_a_try_would_overwrite_is_read_first(qtbot, library):
    library.add(setup_of("part.1.level=5"), "Quiet")
    space = open_library(qtbot, library, editor := connected(read=False))
    space.context.shell.agrees = False
    press("Space")
    editor.remote.finish_reads()
    assert (editor.remote.sent, len(space.context.shell.questions)) == ([], 1)
    answer(editor, {"part.1.level": b"\x33"})
    press("Space")
    press("Esc")
    assert editor.remote.sent == [{"part.1.level": b"\x05"}, {"part.1.level": b"\x33"}]


@pytest.mark.parametrize("title", ["The whole setup", "Part 3", "Part 3’s tuning", "The effects", "The drum map"])
def test_each_kind_is_saved_from_the_editor_and_named(qtbot, library, title):
    space = open_library(qtbot, library, editor := connected())
    answer(editor, full_dump().values)
    editor.select_part("part.3")
    choose(space.save, title)
    editor.remote.finish_reads()
    qtbot.keyClicks(QApplication.focusWidget(), "Mine")
    press("Return")
    [entry] = library.search()
    assert (entry.name, entry.kind.split()[0] in title.lower()) == ("Mine", True)
    assert library.setup(entry.id).values.items() <= editor.values.items()


def test_saving_over_can_be_taken_back_from_the_history(qtbot, library):
    library.add(old := setup_of("reverb.macro=Plate"), "Space")
    browser = open_library(qtbot, library).browser
    choose(browser.more, "Save over it")
    assert library.setup(1).values["reverb.macro"] == b"\x04"
    browser.details.tabs.setCurrentIndex(1)
    click(browser.details.history, 1)
    click(browser.details.revert)
    assert (library.setup(1), library.entry(1).kind, len(library.history(1))) == (old, Kind.EFFECT, 3)


def test_deleting_goes_to_the_bin_and_only_a_yes_deletes_for_good(qtbot, library):
    for level in range(3):
        library.add(setup_of(f"part.1.level={level}"), f"Level {level}")
    space = open_library(qtbot, library)
    press("Del", "Del")
    space.context.document.undo()
    assert listed(space.browser.list) == ["Level 1", "Level 0"]
    press("Ctrl+A", "Del")
    space.context.document.undo()
    assert len(library.search()) == 2
    click(space.browser.filters.bin)
    focus_on(space.browser.list)
    for agrees, left in ((False, 1), (True, 0)):
        space.context.shell.agrees = agrees
        press("Del")
        assert len(library.search(in_bin=True)) == left


def test_what_another_copy_adds_appears(qtbot, library):
    browser = open_library(qtbot, library).browser
    with Library() as other:
        other.add(full_dump(), "From elsewhere")
    qtbot.waitUntil(lambda: listed(browser.list) == ["From elsewhere"])


def test_safety_copies_appear_by_themselves(qtbot, library, data_folder):
    write_files(data_folder / "safety-copies", {"before.syx": syx(full_dump())})
    wait_for_jobs(qtbot, space := open_library(qtbot, library))
    assert listed(space.browser.list) == ["before"]


def test_a_dropped_folder_is_imported_with_a_report_and_exported_again(qtbot, library, tmp_path, monkeypatch):
    write_files(tmp_path / "in", levels(3) | {f"{MARKUP}note.txt": b"Hello"})
    space, data = open_library(qtbot, library), QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / "in")])
    for kind in (QDragEnterEvent, QDropEvent):
        event = drag_event(kind, QPoint(9, 9), Qt.DropAction.CopyAction, data)
        QApplication.sendEvent(space.browser.details.name, event)
    assert space.jobs.isVisible()
    wait_for_jobs(qtbot, space)
    assert (space.banner.label.text(), len(listed(space.browser.list))) == ("4 files: 3 added, 1 skipped.", 3)
    click(space.banner.button)
    report = space.findChild(ReportDialog)
    assert [report.table.topLevelItem(0).text(column) for column in (0, 1)] == [f"{MARKUP}note.txt", "Skipped"]
    report.reject()
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(tmp_path))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "one"), "Hex text (*.txt)"))
    choose(space.browser.more, "Export")
    choose(space.files, "Export the whole")
    wait_for_jobs(qtbot, space)
    assert "F0 41" in (tmp_path / "one.txt").read_text()
    assert len(list(Path(tmp_path, "E-Keys library").glob("*.syx"))) == 3


def test_cancel_also_drops_the_imports_that_wait(qtbot, library, tmp_path):
    space = open_library(qtbot, library)
    for files in (levels(1), {"next.syx": syx(full_dump())}):
        space.window().take_files(write_files(tmp_path, files))
    click(space.jobs.cancel)
    wait_for_jobs(qtbot, space)
    assert (library.search("next"), space.jobs.isVisible()) == ([], False)


def test_rich_text_in_a_name_stays_text(qtbot, library):
    name = "<h1>A & {0}</h1><img src=x>" * 20
    library.add(setup_of("part.1.level=1"), name, origin=name, tags=[name])
    library.set_lists.arrange(library.set_lists.create(name).id, [1])
    space = open_library(qtbot, library)
    assert "<h1>" not in space.browser.details.summary.topLevelItem(1).toolTip(1)
    choose(space.browser.more, "Compare with the keyboard")
    space.tabs.setCurrentIndex(2)
    press("Space")
    space.tabs.setCurrentIndex(0)
    press("Del")
    showing = [one for one in space.findChildren(QLabel) if "<h1>" in one.text()]
    assert {one.textFormat() for one in showing} == {Qt.TextFormat.PlainText}
    QApplication.processEvents()
    assert space.window().width() == PAGE_SIZE[0]


def test_a_damaged_library_is_explained_and_can_be_tried_again(qtbot, data_folder):
    [path] = write_files(data_folder, {"library.sqlite": b"junk" * 500})
    shell = FakeShell()
    shell.library = Library
    page = open_page(qtbot, LibraryPage, offline(), shell)
    page.take_files([path])
    assert ("damaged" in page.trouble.label.text(), len(shell.notices), path.read_bytes()) == (True, 1, b"junk" * 500)
    path.unlink()
    click(page.trouble.button)
    with page.workspace.context.library:
        assert page.workspace.browser.list.entries
        page.close()


def test_a_summary_follows_a_change_of_theme(qtbot, library):
    library.add(setup_of("part.1.level=1"), "One")
    table = open_library(qtbot, library).browser.details.summary
    option = QStyleOptionViewItem()
    apply_theme(QApplication.instance(), "dark")
    table.itemDelegate().initStyleOption(option, table.model().index(0, 0))
    assert option.palette.text().color() == DARK.muted


def test_a_name_that_has_the_words_comes_before_a_newer_entry_that_only_holds_them(qtbot, library):
    for name, tone in (("My sitar song", b"\x00\x00"), ("Newer", b"\x00\x68")):
        library.add(Setup(model="e-96", values={"part.1.tone": tone}), name)
    browser = open_library(qtbot, library).browser
    browser.filters.words.setText("sitar")
    qtbot.waitUntil(lambda: [one.name for one in browser.list.entries] == ["My sitar song", "Newer"])
