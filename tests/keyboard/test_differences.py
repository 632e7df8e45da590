"""A restore writes only what differs, and still ends as the file says."""

import random

import pytest

from app.emulator.assumptions import Assumption
from app.files.reader import read_file
from app.keyboard.read.backup import back_up
from app.keyboard.write.restore import restore
from app.keyboard.write.slots import read_slots
from models.parameters.parameter import Area
from models.protocol import sysex
from models.protocol.modes import GS_RESET
from models.setups.setup import Setup
from tests.keyboard.restore_times import CASES, change_item, five_changed
from tests.keyboard.rig import Rig, wrong_in
from tests.wording import printed

WORKING = (Area.SETUP, Area.DRUMS)
ROOM_KIT = b"\x00\x08"


def backed_up(model, areas=(), **options):
    rig = Rig(model, **options)
    return rig, back_up(rig.keyboard, areas).setup


def slots_written(rig):
    memory, messages = rig.model.memory, map(sysex.parse, rig.writes)
    return {memory.item_at(one.address).key for one in messages if one.protocol == memory.protocol}


@pytest.mark.parametrize("case", CASES)
def test_five_changed_values_take_little_more_than_one_dump(case):
    run = five_changed(*CASES[case])
    assert (wrong_in(run.setup, run.rig), run.rig.machine.breaches, run.result.is_verified) == ([], {}, True)
    assert run.seconds <= 1.5 * run.dump_seconds


@pytest.mark.parametrize("model", ["e-56", "e-09"])
def test_only_the_program_that_differs_is_written_and_named(model):
    (rig, setup), named = backed_up(model, [Area.USER_PROGRAMS]), []
    change_item(rig, "user.12")
    overwritten = rig.machine.stored["user.12"]
    result = restore(rig.keyboard, setup, on_slots=lambda keys: named.append((keys, list(rig.writes))))
    assert (slots_written(rig), named, wrong_in(setup, rig)) == ({"user.12"}, [(["user.12"], [])], [])
    assert read_file(result.safety_copy, rig.model).setup.stored["user.12"] == overwritten


@pytest.mark.parametrize("verify", [True, False])
@pytest.mark.parametrize(("model", "mode"), [("e-96", "gs"), ("e-56", "gs"), ("e-56", "arranger"), ("e-09", None)])
def test_where_nothing_differs_nothing_is_sent(model, mode, verify):
    rig, setup = backed_up(model, mode=mode, seed=1)
    result = restore(rig.keyboard, setup, verify=verify)
    assert (rig.writes, result.has_failed) == ([], False)
    assert printed(result.account(rig.keyboard))[0].startswith("Nothing differs, so nothing was sent")


def test_with_no_safety_copy_everything_is_sent():
    rig, setup = backed_up("e-56", [Area.USER_PROGRAMS, *WORKING])
    assert restore(rig.keyboard, setup, safety_copy=False).is_verified
    assert (len(slots_written(rig)), len(rig.writes)) == (64, 64 + 60 + 16)


def test_after_a_reset_all_of_working_memory_is_sent_but_no_program_that_is_there():
    rig, setup = backed_up("e-56", [Area.USER_PROGRAMS, *WORKING], seed=1)
    assert restore(rig.keyboard, setup, resets=[GS_RESET]).is_verified
    assert (wrong_in(setup, rig), slots_written(rig)) == ([], set())


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("model", ["e-96", "e-86"])
def test_macros_kits_and_lost_writes_end_in_the_files_state(model, seed):
    chance, rig = random.Random(seed), Rig(model, fault_seed=seed)
    edits = {"reverb.time": b"\x09", "chorus.depth": b"\x09", "drum.1.38.level": b"\x09", "drum.2.40.level": b"\x09"}
    rig.machine.memory.put(edits)
    setup = back_up(rig.keyboard).setup
    changes = {"reverb.macro": b"\x01", "chorus.macro": b"\x05", "part.10.tone": ROOM_KIT, "part.3.rhythm": b"\x02"}
    changes |= {"part.10.level": b"\x03", "part.1.tone": b"\x00\x30", "part.10.rhythm": b"\x00"}
    for name in chance.sample(list(changes), 3):
        # Half the time the values that it would reload stay as the file has them.
        rig.machine.memory.write(name, changes[name]) if seed % 2 else rig.machine.memory.put({name: changes[name]})
    rig.faults.ignore_write = 0.2 * (seed >= 4)
    assert restore(rig.keyboard, setup).is_verified
    assert (wrong_in(setup, rig), rig.machine.breaches) == ([], {})


def test_after_a_kit_only_the_drum_edits_are_sent():
    rig = Rig("e-96")
    rig.machine.memory.put({"drum.1.38.level": b"\x09"})
    setup = back_up(rig.keyboard).setup
    rig.machine.memory.write("part.10.tone", ROOM_KIT)
    result = restore(rig.keyboard, setup)
    assert (wrong_in(setup, rig), len(rig.writes), result.packets_to_send, result.packets_resent) == ([], 3, 3, 0)


def test_a_macro_that_comes_without_its_values_loads_them():
    rig = Rig("e-96")
    usual = dict(rig.machine.values)
    rig.machine.memory.put({"reverb.time": b"\x09"})
    assert restore(rig.keyboard, Setup(model="e-96", values={"reverb.macro": usual["reverb.macro"]})).is_verified
    assert rig.machine.values == usual


def test_a_dump_that_is_not_laid_out_as_assumed_is_restored_byte_for_byte():
    rig = Rig("e-96")
    rig.machine.switch_off(Assumption.BULK_LAYOUT)
    setup, before = back_up(rig.keyboard).setup, rig.memory()
    rig.machine.memory.put({"part.1.level": b"\x03", "part.10.reverb": b"\x04"})
    assert restore(rig.keyboard, setup).is_verified
    assert rig.memory() == before


def test_a_value_given_by_name_is_not_left_out_on_the_word_of_such_a_dump():
    rig = Rig("e-96")
    rig.machine.switch_off(Assumption.BULK_LAYOUT)
    values = {"part.1.level": rig.machine.values["part.1.reverb"], "master.volume": b"\x10", "part.1.rx-channel": b"\0"}
    setup = Setup(model="e-96", values=values)
    assert restore(rig.keyboard, setup).is_verified
    assert wrong_in(setup, rig) == []


def test_a_program_stored_on_the_panel_during_a_long_wait_is_in_the_safety_copy():
    rig, setup = backed_up("e-56", [Area.USER_PROGRAMS])
    change_item(rig, "user.12")
    slots = read_slots(rig.keyboard, setup.stored)
    rig.link.wait(60)
    newest = rig.machine.stored["user.12"] = Rig("e-56", seed=5).machine.stored["user.12"]
    result = restore(rig.keyboard, setup, slots=slots)
    assert read_file(result.safety_copy, rig.model).setup.stored["user.12"] == newest
    assert (slots_written(rig), wrong_in(setup, rig)) == ({"user.12"}, [])
