"""Restore a backup over a keyboard that has most of it, and a file that is cut short."""

import pytest

from app.files.writer import write_file
from models.setups.setup import Setup
from tests.jobs.hands import plug_in, unplug
from tests.keyboard.restore_times import change_item
from tests.keyboard.rig import Rig

KEYS = [f"user.{number}" for number in range(11, 17)]


@pytest.mark.parametrize("model", ["e-56", "e-09"])
def test_the_slots_that_will_change_are_listed_first(user, cable, owner, model, tmp_path):
    machine, user.file = owner(model), tmp_path / "mine.syx"
    wanted = dict(machine.stored)
    write_file(user.file, Setup(model=model, stored={key: wanted[key] for key in KEYS}))
    change_item(cable.rig, "user.12")
    change_item(cable.rig, "user.15")
    changed = dict(machine.stored)
    user.command("restore", "Restore", "Cancel")
    assert "This will change user programs 12, 15." in user.read[-1] and machine.stored == changed
    user.command("restore", "Restore", "Overwrite", "Close")
    assert "read back: user programs 12, 15." in user.read[-1] and machine.stored == wanted
    user.command("restore", "Restore", "Close")
    assert user.read[-1].startswith("Nothing needed changing") and machine.breaches == {}


def test_half_a_program_stops_it_and_the_rest_may_follow(user, owner, tmp_path):
    machine, user.file = owner("e-09"), tmp_path / "cut.syx"
    before, other = dict(machine.stored), Rig("e-09", seed=4).machine.stored
    write_file(user.file, Setup(model="e-09", stored={"user.11": other["user.11"], "user.12": other["user.12"][:1]}))
    user.command("restore", "Restore", "Cancel")
    assert "User program 12 seems incomplete: it has 128 bytes" in user.read[-1] and machine.stored == before
    user.command("restore", "Restore", "Restore the rest", "Overwrite", "Close")
    assert machine.stored == before | {"user.11": other["user.11"]}
    assert user.read[-1].startswith("The restore is incomplete")


def test_an_e86_in_arranger_mode_is_said_to_give_no_safety_copy_and_is_asked_once(user, owner, tmp_path):
    machine, user.file = owner("e-86", "arranger"), tmp_path / "mine.syx"
    user.enter("part.4.level", "33")
    user.rest()
    user.press("Ctrl+S")
    user.enter("part.4.level", "9")
    user.command("restore", "Restore", "Close")
    assert "no safety copy" in user.read[0] and machine.values["part.4.level"] == b"\x21"


@pytest.mark.parametrize(("undoes_others", "tone"), [(True, b"\x00\x00"), (False, b"\x00\x10")])
def test_a_pianos_setup_comes_back_as_it_was_saved(user, cable, owner, tmp_path, undoes_others, tone):
    machine, user.file = owner("dp90e"), tmp_path / "mine.syx"
    user.enter("part.4.level", "33")
    user.press("Ctrl+S")
    user.editor.edit({"part.4.tone": b"\x00\x10"})

    def choose(dialog):
        assert dialog.undo_others.isChecked() and "Right hand tone" in user.read[-1]
        dialog.undo_others.setChecked(undoes_others)
        user.click(dialog, "Restore")

    user.command("restore", choose, "Close")
    unplug(user, cable)
    plug_in(user, cable)
    assert (machine.values["part.4.tone"], user.editor.shown("part.4.tone")) == (tone, tone)
