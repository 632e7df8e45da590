"""A save that must first read the keyboard."""

import pytest

from app.library.store import Kind
from app.library.summary import summary
from tests.keyboard.rig import Rig
from tests.library.conftest import library as library
from tests.library.support import setup_of
from tests.ui.pages.library_support import choose, open_library
from tests.ui.support import FakeRemote, answer, connected

KNOWN = {"part.1.level": b"\x21", "part.2.level": b"\x22", "master.volume": b"\x23"}


def waiting_to_save(qtbot, library):
    editor = connected("e-09", read=False)
    answer(editor, KNOWN)
    space = open_library(qtbot, library, editor)
    choose(space.save, "The whole setup")
    assert editor.read_first.waiting and not library.search()
    return space


def reconnect(space):
    editor = space.context.editor
    editor.attach(None)
    editor.attach(FakeRemote(editor.reach))


@pytest.mark.parametrize(
    "interrupt",
    [
        lambda space: space.window().leave(),
        lambda space: space.tabs.setCurrentIndex(1),
        lambda space: space.context.document.audition.cancel(),
        reconnect,
    ],
    ids=["another page", "another tab", "escape", "a lost cable"],
)
def test_a_save_goes_on_until_it_is_whole(qtbot, library, interrupt):
    space = waiting_to_save(qtbot, library)
    editor = space.context.editor
    interrupt(space)
    assert not library.search()
    whole = Rig("e-09").machine.values
    whole = {name: whole[name] for name in editor.working_names if not editor.model.parameters[name].hidden}
    answer(editor, whole)
    editor.remote.finish_reads()
    [entry] = library.search()
    assert library.setup(entry.id).values == whole and "lacks" not in space.context.shell.notices[-1]


def test_a_hurried_save_says_what_it_lacks(qtbot, library):
    space = waiting_to_save(qtbot, library)
    space.context.editor.read_first.hurry()
    assert "values that the E-09 has not given" in space.context.shell.notices[-1]
    assert library.setup(library.search()[0].id).values == KNOWN


def test_a_cancelled_save_is_not_made(qtbot, library):
    space = waiting_to_save(qtbot, library)
    space.context.editor.read_first.cancel()
    space.context.editor.remote.finish_reads()
    assert not library.search()


def test_a_small_setups_summary_begins_with_its_tones():
    lines = summary(setup_of("reverb.time=3", "part.2.tone=Flute"), Kind.SETUP)
    assert [line.text for line in lines] == ["Flute", "3"]
