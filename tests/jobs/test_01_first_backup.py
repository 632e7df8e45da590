"""Connect my keyboard, make a first backup, learn what it does and does not hold, and restore it."""

import pytest
from PySide6.QtWidgets import QApplication

from app.files.reader import read_file
from app.ui import remembered
from tests.keyboard.rig import Rig

HOLDS = {
    "e-56": "64 user programs",
    "e-09": "does not hold the setup or the drums",
    "e-86": "floppy disk",
    "e-96": "floppy disk",
}


@pytest.mark.parametrize("model", HOLDS)
def test_first_backup(user, cable, model, tmp_path, monkeypatch):
    monkeypatch.setattr(remembered, "folder", lambda: tmp_path)
    cable.rig = Rig(model, seed=1)
    machine, window = cable.rig.machine, user.launch()
    before = cable.rig.memory()

    def search(dialog):
        user.wait(dialog.search.isEnabled)
        user.click(dialog, dialog.search.text())
        user.wait(lambda: "Found" in dialog.status.label.text())
        user.click(dialog, "Connect")

    def say_which(dialog):
        assert dialog.heading.text() == "Which instrument do you have?"
        user.click(dialog, cable.rig.model.name)
        user.click(dialog, "Connect it…")

    user.answers = [say_which, search]
    user.wait(lambda: window.sidebar.indicator.state.text() == "● Connected")
    user.answers = ["Back up", "Close"]
    user.click(window.notices.offers, "Back up…")
    user.wait(lambda: not user.answers and not QApplication.activeModalWidget())
    assert user.editor.model.id == model
    assert user.read[-1].startswith("Backed up\n") and HOLDS[model] in user.read[-1]
    assert user.actions <= 8 and cable.rig.memory() == before

    [user.file] = tmp_path.glob("*.syx")
    saved = read_file(user.file, cable.rig.model).setup
    machine.scramble(2)
    user.command("restore", "Restore", "Close")
    assert user.read[-1].startswith("Restored and verified") and not saved.is_empty
    assert ("Overwrites user programs" in user.read[-2]) == bool(saved.stored)
    assert all(machine.values[name] == before[0][name] for name in saved.values)
    assert all(machine.stored[key] == before[1][key] for key in saved.stored) and machine.breaches == {}
