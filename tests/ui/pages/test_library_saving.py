"""A save that must first read the keyboard."""

import pytest
from PySide6.QtWidgets import QAbstractButton

from app.library.store import Kind
from app.library.summary import summary
from tests.library.conftest import library as library
from tests.library.support import setup_of
from tests.ui.pages.library_support import choose, click, open_library
from tests.ui.support import answer, connected

KNOWN = {"part.1.level": b"\x21", "part.2.level": b"\x22", "master.volume": b"\x23"}


def waiting_to_save(qtbot, library):
    editor = connected("e-09", read=False)
    answer(editor, KNOWN)
    space = open_library(qtbot, library, editor)
    choose(space.save, "The whole setup")
    assert space.context.is_reading and not library.search()
    return space


@pytest.mark.parametrize(
    "interrupt",
    [
        lambda space: space.leave(),
        lambda space: space.trial.put_back(),
        lambda space: choose(space.save, "The effects"),
        lambda space: space.context.editor.attach(None),
    ],
    ids=["leaving", "trying", "another save", "disconnection"],
)
def test_an_interrupted_save_keeps_what_is_known_once(qtbot, library, interrupt):
    space = waiting_to_save(qtbot, library)
    remote = space.context.editor.remote
    interrupt(space)
    assert "Saved as" in space.context.shell.notices[0]
    remote.finish_reads()
    [entry] = library.search()
    assert library.setup(entry.id).values == KNOWN


def test_a_save_cut_short_says_what_it_lacks(qtbot, library):
    space = waiting_to_save(qtbot, library)
    space.leave()
    assert "values that the E-09 has not given" in space.context.shell.notices[-1]


def test_a_dismissed_save_is_not_made(qtbot, library):
    space = waiting_to_save(qtbot, library)
    click(next(one for one in space.banner.findChildren(QAbstractButton) if one.accessibleName() == "Dismiss"))
    space.leave()
    space.context.editor.remote.finish_reads()
    assert not library.search()


def test_a_small_setups_summary_begins_with_its_tones():
    lines = summary(setup_of("reverb.time=3", "part.2.tone=Flute"), Kind.SETUP)
    assert [line.text for line in lines] == ["Flute", "3"]
