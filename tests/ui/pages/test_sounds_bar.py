import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QInputDialog

from app.editing.document import Document
from app.library.starters import SOUNDS, STARTER, seed
from app.library.store import Kind, Library
from app.ui.pages.library.workspace import SET_LISTS
from app.ui.pages.play.sounds import SoundsBar
from tests.editing.conftest import play as play
from tests.ui.pages.library_support import click, open_library
from tests.ui.support import FakeShell, offline, show


@pytest.fixture
def library():
    with Library() as opened:
        yield opened


def open_bar(qtbot, library, editor):
    seed(library, editor.model)
    bar = show(qtbot, SoundsBar(Document(editor), FakeShell(library)), (720, 44))
    qtbot.waitUntil(lambda: bar.chooser.count() > 0)
    return bar


def test_a_sound_is_tried_put_back_and_kept(qtbot, library):
    editor = offline("dp90e")
    bar = open_bar(qtbot, library, editor)
    QTest.keyClick(bar.chooser, Qt.Key.Key_Down)
    assert (bar.chooser.currentText(), editor.values["part.4.level"][0]) == ("Close pop piano", 116)
    assert bar.minimumSizeHint().width() <= 720
    click(bar.put_back)
    assert (bar.chooser.currentIndex(), editor.shown("part.4.level")[0], editor.history.done) == (-1, 100, [])
    QTest.keyClick(bar.chooser, Qt.Key.Key_Down)
    click(bar.keep)
    assert [step.text for step in editor.history.done] == ["Close pop piano"]


def test_one_click_saves_and_the_name_can_be_changed(qtbot, library, monkeypatch):
    editor = offline("dp90e")
    bar = open_bar(qtbot, library, editor)
    editor.edit({"part.4.tone": bytes([0, 73])})
    click(bar.save)
    assert bar.chooser.currentText() == "Flute"
    monkeypatch.setattr(QInputDialog, "getText", lambda *args, **options: ("Mine", True))
    click(bar.rename)
    assert bar.chooser.currentText() == library.search(kind=Kind.SOUND)[0].name == "Mine"
    editor.edit({"part.4.tone": bytes([0, 40])})
    assert (bar.chooser.currentIndex(), bar.chooser.placeholderText()) == (-1, "Violin")


def test_an_older_library_gains_only_the_starter_sounds(library):
    library.mark(STARTER)
    seed(library)
    assert {entry.kind for entry in library.search()} == {Kind.SOUND} and SOUNDS in library.marks()


def test_a_set_list_is_not_ready_without_a_keyboard(qtbot, library):
    space = open_library(qtbot, library, starters=True)
    library.set_lists.arrange(library.set_lists.create("Friday").id, [library.search(kind=Kind.SOUND)[0].id])
    space.tabs.setCurrentIndex(SET_LISTS)
    assert space.set_lists.now.text() == "Not connected"


def test_a_set_list_is_ready_only_when_it_has_read_ahead(qtbot, library, play):
    player = play("e-09", seed=None)
    space = open_library(qtbot, library, player.editor, starters=True)
    library.set_lists.arrange(library.set_lists.create("Friday").id, [library.search(kind=Kind.SOUND)[0].id])
    space.tabs.setCurrentIndex(SET_LISTS)
    assert space.set_lists.now.text() == "Reading ahead…"
    player.run_until(lambda: space.set_lists.now.text() == "Ready")
    assert player.clock.now() < 10 and "keyboard.4.level" in player.editor.values
