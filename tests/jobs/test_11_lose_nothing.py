"""Quit, switch model or open another file at any moment, and lose nothing without being asked."""

import pytest

from app.files.reader import read_file
from app.files.writer import write_file
from app.ui import remembered
from app.ui.pages.mixer.widgets import Latch
from models.setups.setup import Setup
from tests.jobs.hands import pull_fader
from tests.keyboard.rig import ALL
from tests.ui.pages.library_support import click

LEVEL = "part.1.level"


@pytest.mark.parametrize("model", ALL)
def test_quitting_on_the_other_side_with_a_solo(user, owner, model, tmp_path):
    machine, user.file = owner(model), tmp_path / "mine.syx"
    before, edited = dict(machine.values), pull_fader(user, LEVEL)
    user.press("Ctrl+B")
    click(next(one for one in user.window.findChildren(Latch) if one.text() == "S" and one.isVisible()))
    user.wait(lambda: machine.values["part.16.level"] == b"\x00")
    user.press("Ctrl+Q", "Save")
    user.wait(user.window.isHidden)
    assert (read_file(user.file).setup.values[LEVEL], machine.values) == (edited, before)


@pytest.mark.parametrize("model", ALL)
def test_switching_model(user, owner, model):
    machine, other = owner(model), "E-09" if model != "e-09" else "E-56"
    on_a = pull_fader(user, LEVEL)
    user.press("Ctrl+B")
    on_b = pull_fader(user, LEVEL, 20)

    def choose(dialog):
        click(dialog.emulated)
        dialog.emulated_model.setCurrentText(other)
        user.click(dialog, "Connect")

    user.press("Ctrl+Shift+C", choose)
    user.wait(user.window.notices.offers.isVisible)
    assert "File > Recent" in user.window.notices.offers.label.text() and machine.values[LEVEL] == on_b != on_a
    assert [read_file(path).setup.values[LEVEL] for path in remembered.recent_files()] == [on_b, on_a]


@pytest.mark.parametrize("model", ALL)
def test_opening_another_file(user, owner, model, tmp_path, monkeypatch):
    machine, user.file, mine = owner(model), tmp_path / "theirs.syx", tmp_path / "mine.syx"
    monkeypatch.setattr("app.ui.dialogs.messages.file_to_save", lambda *args: mine)
    write_file(user.file, Setup(model=model, values={LEVEL: b"\x07"}))
    edited, send = pull_fader(user, LEVEL), f"Send to the {machine.model.name}"
    user.press("Ctrl+O", send, "Cancel")
    user.rest()
    assert machine.values[LEVEL] == edited
    user.press("Ctrl+O", send, "Save")
    user.rest()
    assert (machine.values[LEVEL], read_file(mine).setup.values[LEVEL]) == (b"\x07", edited)
