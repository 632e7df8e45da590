"""Lose the cable in mid-edit or mid-restore, plug it in again, and carry on, in one action."""

import pytest

from app.files.writer import write_file
from models.protocol.modes import GS_RESET
from models.setups.setup import Setup
from tests.jobs.hands import plug_in, pull_fader, unplug
from tests.keyboard.rig import ALL

FIRST, SECOND = "part.1.level", "part.2.level"


@pytest.mark.parametrize("model", ALL)
def test_in_mid_edit(user, cable, owner, model):
    machine = owner(model)
    edits = {FIRST: pull_fader(user, FIRST)}
    unplug(user, cable)
    edits[SECOND] = pull_fader(user, SECOND, 30)
    machine.memory.reset(GS_RESET)
    plug_in(user, cable)
    assert edits.items() <= user.editor.values.items() and machine.values[FIRST] == b"\x64" != edits[FIRST]
    user.click(user.window, "Send my edits")
    user.rest()
    assert edits.items() <= machine.values.items()
    user.press("Ctrl+Z")
    user.rest()
    assert (machine.values[FIRST], machine.values[SECOND], machine.breaches) == (edits[FIRST], b"\x64", {})


@pytest.mark.parametrize("model", ALL)
def test_in_mid_restore(user, cable, owner, model, tmp_path, data_folder):
    machine, user.file = owner(model), tmp_path / "mine.syx"
    wanted = {f"part.{number}.{key}": bytes([number]) for number in range(1, 17) for key in ("level", "pan", "reverb")}
    write_file(user.file, Setup(model=model, values=wanted))
    handle = machine.handle

    def pull_the_cable_midway(message):
        if machine.values["part.3.level"] == b"\x03":
            cable.is_plugged, cable.port.vanished, machine.handle = False, True, handle
        return handle(message)

    machine.handle = pull_the_cable_midway
    user.command("restore", "Restore")
    user.wait(lambda: user.window.notices.offers.isVisible() and not user.window.session.live)
    assert user.window.notices.offers.label.text().endswith("so the restore is incomplete.")
    first_copies = list(data_folder.glob("safety-copies/*"))
    assert not wanted.items() <= machine.values.items()
    user.answers = ["Cancel"]
    assert not user.window.close() and "only part of mine.syx" in user.read[-1]
    plug_in(user, cable)
    user.answers = ["Close"]
    user.click(user.window, "Finish it")
    user.wait(lambda: not user.answers)
    assert wanted.items() <= machine.values.items()
    assert [str(path) in user.read[-1] for path in first_copies] == [True] * machine.model.readable
    assert not user.window.session.unfinished_restore


@pytest.mark.parametrize("is_back", [True, False])
def test_while_the_restore_is_being_confirmed(user, cable, owner, tmp_path, is_back):
    machine, user.file = owner("e-96"), tmp_path / "mine.syx"
    write_file(user.file, Setup(model="e-96", values={FIRST: b"\x21"}))

    def confirm_late(dialog):
        unplug(user, cable)
        plug_in(user, cable) if is_back else None
        user.click(dialog, "Restore")

    user.command("restore", confirm_late, *["Close"] * is_back)
    if not is_back:
        assert "nothing was changed" in user.window.notices.offers.label.text()
        plug_in(user, cable)
        assert machine.values[FIRST] == b"\x64"
        user.answers = ["Close"]
        user.click(user.window, "Finish it")
        user.wait(lambda: not user.answers)
    assert machine.values[FIRST] == b"\x21" and user.read[-1].startswith("Restored and verified")


def test_a_restore_that_cannot_be_read_back_outlasts_the_cable(user, cable, owner, tmp_path):
    machine, user.file = owner("dp90e"), tmp_path / "mine.syx"
    write_file(user.file, Setup(model="dp90e", values={FIRST: b"\x21"}))
    user.command("restore", "Restore", "Close")
    assert "All the others will stay" in user.read[0]
    user.click(user.window, "Play through E-Keys")
    user.click(user.window, "I hear nothing")
    unplug(user, cable)
    machine.memory.reset(GS_RESET)
    plug_in(user, cable)
    user.click(user.window, "Send my edits")
    user.rest()
    assert (machine.values[FIRST], machine.arranger.local_control) == (b"\x21", False)


def test_the_older_last_sound_is_not_offered_after_my_edits(user, cable, owner):
    owner("e-96")
    user.enter("part.4.level", "9")
    unplug(user, cable)
    user.enter("part.4.cutoff", "-15")
    plug_in(user, cable)
    user.click(user.window, "Send my edits")
    user.rest()
    assert user.window.session.document.last_sound.offered is None
