"""The real window on a real port, in real time. test_jack.py runs this in a process of its own."""

import os

import pytest

from app.editing.session import State
from app.files.reader import read_file
from app.keyboard.connect.connection import Connection
from tests.midi.jack_rig import LIMIT, emulator
from tests.ui.window import conftest
from tests.ui.window.test_main_job import back_up_to

user = conftest.user
LEVEL = "part.1.level"


@pytest.mark.timeout(LIMIT + 120)
def test_it_edits_backs_up_and_restores_to_an_emulator_that_was_started_again(user, monkeypatch, tmp_path):
    monkeypatch.setattr(conftest, "SharedClock", lambda: None)
    port, user.file = os.environ["EKEYS_TEST_PORT"], tmp_path / "mine.syx"

    def wait_for(state):
        user.wait(lambda: user.window.session.state is state)

    def level():
        user.rest()
        assert user.is_known(LEVEL)
        return user.editor.values[LEVEL][0]

    with emulator(port):
        user.open(connection=Connection(input=port, output=port, model="e-96"))
        wait_for(State.CONNECTED)
        assert level() == 100
        user.enter(LEVEL, "33")
        assert level() == 33
        user.command("backup", back_up_to(user.file), "Close")
        assert user.read[-1].startswith("Backed up\n")
        saved = read_file(user.file).setup.values
        assert saved[LEVEL][0] == 33
    wait_for(State.UNREACHABLE)

    with emulator(port):
        wait_for(State.CONNECTED)
        user.wait(user.window.notices.unsent.isVisible)
        user.click(user.window, "Use the keyboard's")
        assert level() == 100
        user.command("restore", "Restore", "Close")
        assert user.read[-1].startswith("Restored and verified")
        assert level() == 33
        assert user.editor.values == saved
