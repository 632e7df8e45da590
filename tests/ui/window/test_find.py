"""Find, F1 and the manual's search."""

import pytest
from PySide6.QtCore import Qt

from app.editing.history import View
from app.ui.dialogs.manual import page_of, sections_of
from app.ui.window.help_topics import TOPICS
from app.ui.window.pages import PAGES
from models import words
from models.instruments.catalog import INSTRUMENTS
from models.parameters import tunings

FIRST = {
    "right hand": "Right hand",
    "layer": "Layer",
    "darker": "Right hand brightness",
    "left hand louder": "Left hand level",
    "arabic": "Arabic",
    "oriental": "Arabic",
    "make it darker": "Right hand brightness",
    "save my sound": "Save sound",
    "local": "Local Control",
    "split": "Split",
    "bender": "Part 4 bend range",
    "rotary": "Rotary",
    "leslie": "Rotary",
    "flute": "Flute",
    "mute": "Mixer",
    "octave up": "Right hand octave",
    "oud": "Sitar",
    "backup": "Back up…",
    "close pop": "Close pop piano",
}


def find(user, typed):
    def choose(dialog):
        dialog.words.setText(typed)
        user.qtbot.keyClick(dialog.words, Qt.Key_Return)

    user.press("Ctrl+F", choose)
    user.rest()


def test_a_players_words_find_the_right_thing_and_looking_changes_nothing(user):
    user.open("dp90e")
    found, before = {}, dict(user.machine.values)

    def look(dialog):
        for typed in FIRST:
            dialog.words.setText(typed)
            found[typed] = dialog.chosen and dialog.chosen.title
        dialog.words.setText("xyzzy")
        user.qtbot.keyClick(dialog.words, Qt.Key_Return)
        assert dialog.isVisible() and "Nothing was found" in dialog.hint.text()
        dialog.reject()

    user.press("Ctrl+F", look)
    assert (found, user.machine.values) == (FIRST, before)


def test_each_result_does_what_it_says(user):
    window = user.open("dp90e")
    audition, before = window.session.document.audition, dict(user.machine.values)
    find(user, "close pop")
    assert window.pages.page.workspace.browser.details.entry.name == "Close pop piano"
    find(user, "darker")
    assert (window.pages.key, window.focusWidget().name, user.machine.values) == ("play", "part.4.cutoff", before)
    window.focusWidget().enter("-10")
    assert window.session.document.undo_text == "Right hand brightness"
    find(user, "flute")
    assert (user.machine.values["part.4.tone"][1], window.pages.page.sounds.chooser.placeholderText()) == (73, "Flute")
    assert [(one.parameter.name, one.texts[1]) for one in audition.differences()] == [("part.4.tone", "Flute")]
    audition.cancel()
    find(user, "rotary")
    assert (window.pages.page.effect, user.machine.values["mfx.type"]) == ("mfx", user.editor.values["mfx.type"])
    assert window.pages.page.panel.browser.list.selectedItems()[0].text() == "Rotary"
    audition.cancel()
    find(user, "arabic")
    assert user.machine.values["part.4.scale-tuning"] == tunings.to_data(tunings.preset("arabic"))
    find(user, "undo")
    assert user.machine.values["part.4.scale-tuning"] == before["part.4.scale-tuning"]


@pytest.mark.parametrize(
    "target", sorted({*TOPICS.values(), *(f"instruments/{one.docs_page or one.id}" for one in INSTRUMENTS.values())})
)
def test_each_help_target_exists(target):
    headings = [words.slug(one.heading) for one in sections_of(page_of(target))]
    assert target.partition("#")[2] in ["", *headings]


def test_f1_follows_the_view_and_the_manual_can_be_searched(user):
    assert {kind.key for kind in PAGES} <= TOPICS.keys()
    window = user.open()
    window.show_view(View.DISKS)
    user.press("F1")
    manual = window.views.manual
    assert manual.contents.currentItem().text() == sections_of(page_of(TOPICS[View.DISKS]))[0].heading
    manual.words.setText("sostenuto xyzzy")
    assert manual.found.count() == 0
    manual.words.setText("local control")
    assert manual.found.count() and "Local Control" in manual.text.toPlainText() and manual.text.extraSelections()


def test_a_tone_goes_to_the_hand_that_is_named(user):
    user.open("e-96")
    hands, before = user.editor.hands, dict(user.machine.values)
    find(user, "left hand flute")
    changed = [
        hand.label for hand, part in hands.items() if user.machine.values[f"{part}.tone"] != before[f"{part}.tone"]
    ]
    assert changed == ["Left hand"] and b"\x00\x49" in [user.machine.values[f"{part}.tone"] for part in hands.values()]
