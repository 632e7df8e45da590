"""The pages group and name parts by role, and say when the keys do not play the selected one."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenuBar

from app.editing.document import Document
from app.ui.dialogs.finder import Finder
from app.ui.pages.effects import EffectsPage
from app.ui.pages.mixer import MixerPage
from app.ui.pages.part import PartPage
from app.ui.pages.system.voices import VoiceReserveCard
from app.ui.pages.tuning import TuningPage
from app.ui.widgets import PartSelector
from app.ui.window.findable import Findable
from app.ui.window.pages import PageStack
from tests.ui.support import FakeShell, answer, connected, open_page, show

GLOBALS = {"globals.upper.channel": b"\x08", "globals.lower.channel": b"\x02", "globals.acc1.channel": b"\x04"}


@pytest.mark.parametrize("kind", [MixerPage, PartPage, EffectsPage, TuningPage])
def test_one_click_leads_back_from_a_part_that_the_keys_do_not_play(qtbot, kind):
    page = open_page(qtbot, kind, connected("e-96"))
    assert not page.unplayed.isVisible()
    page.editor.select_part("part.2")
    assert page.unplayed.isVisible() and page.unplayed.label.text() == "Your keys do not play Part 2 · Acc Bass."
    qtbot.mouseClick(page.unplayed.button, Qt.MouseButton.LeftButton)
    assert page.editor.part == "part.4" and not page.unplayed.isVisible() and page.editor.remote.sent == []


def test_the_pages_follow_an_e56s_globals(qtbot):
    editor = connected("e-56", mode="arranger")
    mixer, tuning, effects, part = (
        open_page(qtbot, kind, editor) for kind in (MixerPage, TuningPage, EffectsPage, PartPage)
    )
    voices = show(qtbot, VoiceReserveCard(editor))
    answer(editor, GLOBALS)
    assert [strip.controls["level"].name for strip in mixer.strip_row.strips[:3]] == [
        "part.9.level",
        "part.3.level",
        "part.5.level",
    ]
    assert mixer.strip_row.headings.spans() == [("Hands", 2), ("Accompaniment", 1), ("Other", 13)]
    rows = [tuning.parts.tree.topLevelItem(row).text(0) for row in range(5)]
    assert rows == ["Hands", "9  Right hand", "3  Left hand", "Accompaniment", "5  Acc 1"]
    assert effects.transport.part_box.currentText() == "Right hand · Part 9"
    assert (part.header.title.text(), part.header.subtitle.text()) == ("Right hand", "Part 9")
    qtbot.waitUntil(lambda: voices.faders[8].x() < voices.faders[2].x() < voices.faders[0].x())


def test_the_arrow_keys_go_through_the_parts_as_they_stand(qtbot):
    editor, visited = connected("e-96"), []
    selector = show(qtbot, PartSelector(editor), (1000, 60))
    for _ in range(5):
        qtbot.keyClick(selector.row, Qt.Key.Key_Right)
        visited.append(editor.model.parts[editor.part].number)
    assert visited == [6, 11, 12, 16, 1]


@pytest.mark.parametrize(
    ("model", "typed", "name"),
    [
        ("e-09", "Right.Level", "keyboard.4.level"),
        ("dp90e", "layer cutoff", "part.6.cutoff"),
        ("e-09", "split", "keys.split"),
        ("e-56", "right.tone", "part.9.tone"),
        ("e-56", "left.pan", "part.3.pan"),
    ],
)
def test_find_takes_a_hands_name(qtbot, model, typed, name):
    editor = connected(model, mode="arranger" if model == "e-56" else None)
    answer(editor, GLOBALS if model == "e-56" else {})
    document = Document(editor)
    findable = Findable(document, PageStack(document, FakeShell()), QMenuBar())
    finder = show(qtbot, Finder(None, editor, findable.results(), lambda typed: []))
    finder.words.setText(typed)
    assert finder.chosen.name == name
