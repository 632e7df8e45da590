import pytest

from app.editing import transfers
from app.editing.history import View
from app.editing.tasks import InternalError
from app.editing.transfers import RestoreOrder
from app.files.reader import read_file
from models.protocol.modes import GS_RESET
from models.setups.setup import Setup
from tests.keyboard.rig import Rig

LEVEL = "part.1.level"


def tempos(player):
    held = Setup(model="e-56", stored=player.machine.stored).all_values()
    return {number: held[f"user.{number}.tempo"] for number in range(11, 19)}


def moved_and_edited(play):
    """Program 13 is to go to 16, and has a new tempo."""
    player = play("e-56")
    player.read_programs(8)
    before = tempos(player)
    player.document.bank.move([2], 5)
    player.editor.edit({"user.13.tempo": b"\x55"})
    return player, before | {13: before[14], 14: before[15], 15: before[16], 16: before[13]}


def test_an_edit_and_its_undo_follow_the_program_to_its_new_slot(play):
    player, moved = moved_and_edited(play)
    assert player.write_bank().is_verified and tempos(player) == moved | {16: b"\x55"}
    assert player.document.undo().place() == "user.16.tempo"
    assert tempos(player.rest()) == moved
    assert player.document.undo().place() is View.BANK
    assert (tempos(player.rest()), player.document.bank.changed_rows()) == (moved, [2, 3, 4, 5])


def test_writing_some_slots_leaves_the_rest_to_be_written(play):
    player, moved = moved_and_edited(play)
    player.write_bank([5])
    assert player.document.bank.changed_rows() == [2, 3, 4]
    player.write_bank()
    player.document.undo()
    assert tempos(player.rest()) == moved


def test_a_program_changed_on_the_panel_since_it_was_read_moves_as_it_is_now(play):
    player, _ = moved_and_edited(play)
    player.rest()
    player.machine.stored |= (
        Setup(model="e-56", stored=player.machine.stored).changed({"user.14.tempo": b"\x33"}).stored
    )
    player.write_bank()
    assert tempos(player)[13] == b"\x33"


def test_undo_does_not_reach_into_a_restored_program(play):
    player = play("e-56")
    player.read_programs(2)
    player.editor.edit({"user.12.tempo": b"\x44"})
    player.editor.edit({"user.11.tempo": b"\x55"})
    other = Setup(model="e-56", stored={"user.11": Rig("e-56", seed=9).machine.stored["user.11"]})
    player.outcome(lambda *ends: transfers.restore(player.session, RestoreOrder(other, "Another"), *ends))
    assert [step.place() for step in player.document.history.done] == ["user.12.tempo"]


def test_a_job_that_raises_is_an_error_and_the_history_stays(play, monkeypatch):
    player, outcomes = play("e-96", seed=0), []
    player.editor.edit({LEVEL: b"\x09"})
    monkeypatch.setattr(player.rest().session.live.keyboard, "send_mode", lambda mode: 1 / 0)
    transfers.send_mode(player.session, GS_RESET, lambda: outcomes.append("sent"), outcomes.append)
    player.run_until(lambda: outcomes)
    assert [type(one) for one in outcomes] == [InternalError] and "ZeroDivisionError" in str(outcomes[0])
    player.document.undo()
    assert player.rest().machine.values[LEVEL] == b"\x64"


@pytest.mark.parametrize(("work", "expected"), [(lambda: None, ["done"]), (lambda: 1 / 0, ["failed"])])
def test_a_background_task_always_calls_back_once(play, work, expected):
    player, calls = play("dp90e"), []
    player.session.tasks.run(work, lambda _: calls.append("done"), lambda _: calls.append("failed"))
    player.shut_down()
    player.dispatcher.run()
    assert calls == expected


def test_unsaved_edits_are_copied_before_a_reset_wipes_them(play):
    player = play("dp90e")
    player.editor.edit({LEVEL: b"\x09"})
    [copy] = transfers.keep_edits(player.session)
    assert read_file(copy).setup.values == {LEVEL: b"\x09"}
