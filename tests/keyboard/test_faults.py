"""For each fault the result is right, or the user is told exactly what is missing."""

import errno
import os
import random
from functools import cache

import pytest

from app.emulator.faults import Faults
from app.files.reader import read_file
from app.keyboard.connect.detect import detect
from app.keyboard.read import backup
from app.keyboard.read.read_result import ReadResult
from app.keyboard.read.reading import read
from app.keyboard.write.restore import restore
from app.keyboard.write.slots import IfPartial
from models.errors import Cancelled, FileError, NoAnswer, PortLost
from models.parameters.gs import bulk
from models.parameters.parameter import Area
from models.protocol.sysex import address
from models.setups.setup import Setup
from tests.keyboard.rig import READABLE, Rig, wrong_in
from tests.wording import printed

SURVIVABLE = {
    "drop": 0.04,
    "repeat": 0.2,
    "reorder": 0.2,
    "late": 0.05,
    "bad_checksum": 0.04,
    "lose_zeros": 0.04,
    "never_end": 0.04,
    "fragment": 1,
    "clock_inside": 1,
    "ignore_write": 0.03,
    "echo": 1,
    "no_sensing": 1,
    "slow": 0.3,
    "extra_gap": 0.03,
}
NEVER = {
    "e-96": ("49 12 00", "Drum map 2 level"),
    "e-86": ("49 02 00", "Drum map 1 level"),
    "e-56": ("00 60 74", "User program 12"),
    "e-09": ("10 07 00 00", "User program 07"),
}


def never(model):
    start, label = address(NEVER[model][0]), NEVER[model][1]
    return [range(start, start + (0x4000 if model == "e-09" else 1))], label


@cache
def clean_backup(model, seed=1):
    return backup.back_up(Rig(model, seed=seed).keyboard).setup


@pytest.mark.exhaustive
@pytest.mark.parametrize("model", READABLE)
@pytest.mark.parametrize("fault", SURVIVABLE)
def test_backup_and_restore_come_out_right(model, fault):
    rig = Rig(model, seed=1, **{fault: SURVIVABLE[fault]})
    before = rig.memory()
    made = backup.back_up(rig.keyboard)
    assert (made.lacks(), wrong_in(made.setup, rig)) == ([], [])
    rig.machine.scramble(2)
    result = restore(rig.keyboard, made.setup)
    assert printed(result.account(rig.keyboard))[0].startswith("Restored and verified")
    assert wrong_in(made.setup, rig) == []
    assert all(rig.machine.stored[key] == before[1][key] for key in made.setup.stored)


def test_only_the_part_that_failed_is_asked_for_again():
    rig = Rig(seed=1, never=[range(address("48 05 00"), address("48 05 01"))])
    assert backup.back_up(rig.keyboard, [Area.SETUP]).is_complete
    assert [raw[5:11].hex(" ") for raw in rig.sent[1:]] == ["48 00 00 00 1d 10", "48 04 50 00 01 60"]
    assert rig.machine.breaches == {}


def test_a_slow_reply_is_not_asked_for_again():
    quick, slow = Rig(), Rig(slow=0.6)
    assert backup.back_up(quick.keyboard).is_complete
    assert backup.back_up(slow.keyboard).is_complete
    assert slow.sent == quick.sent


@pytest.mark.parametrize("model", READABLE)
def test_a_block_that_never_comes_is_named_and_the_older_backup_stays(model, tmp_path):
    lost, label = never(model)
    rig, older = Rig(model, seed=1, never=lost), tmp_path / "mine.syx"
    older.write_bytes(b"older")
    made = backup.back_up(rig.keyboard)
    saved = backup.save(made, older, replace=True)
    assert [line.partition(": ")[2] for line in printed(made.lacks())] == [f"{label}."]
    assert (saved.name, older.read_bytes()) == ("mine.incomplete.syx", b"older")
    opened = read_file(saved, rig.model)
    assert opened.incomplete
    assert opened.setup == made.setup
    assert wrong_in(made.setup, rig) == []


@pytest.mark.parametrize("model", READABLE)
def test_what_has_no_safety_copy_is_not_overwritten(model):
    rig, setup = Rig(model, seed=2, never=never(model)[0]), clean_backup(model)
    before = rig.memory()
    result = restore(rig.keyboard, setup)
    assert result.has_failed
    assert never(model)[1] in " ".join(printed(result.account(rig.keyboard)))
    copied = read_file(result.safety_copy, rig.model).setup if result.safety_copy else Setup(model=model)
    assert all(before[0][name] == data for name, data in rig.machine.values.items() if name not in copied.values)
    assert all(before[1][key] == held for key, held in rig.machine.stored.items() if key not in copied.stored)


@pytest.mark.parametrize("model", READABLE)
def test_an_interface_that_mangles_long_messages_never_gives_a_complete_backup(model):
    rig = Rig(model, seed=1, mangle_long=1)
    made = backup.back_up(rig.keyboard)
    assert not made.is_complete
    assert not made.is_all_that_the_mode_gives
    assert len(rig.sent) < 140, "each thing is asked for about once"
    assert wrong_in(made.setup, rig) == []


def test_programs_that_are_all_spoilt_alike_are_not_taken_as_whole():
    rig = Rig("e-09", mangle_long=1)
    rig.machine.stored = {
        key: (held[0], held[1]._replace(data=held[1].data[:20])) for key, held in rig.machine.stored.items()
    }
    made = backup.back_up(rig.keyboard, [Area.USER_PROGRAMS])
    assert sum(one.area is Area.USER_PROGRAMS for one in made.read_result.missing()) > 95


@pytest.mark.parametrize("model", READABLE)
@pytest.mark.parametrize("how", ["cancel", "vanish", "switch off"])
def test_a_backup_that_is_cut_short_keeps_what_came(model, how, tmp_path):
    rig = Rig(model, seed=1)
    stops = {
        "cancel": rig.link.cancel.set,
        "vanish": lambda: setattr(rig.port, "vanished", True),
        "switch off": lambda: setattr(rig.faults, "off_after", 1),
    }
    rig.after_messages(25, stops[how])
    made = backup.back_up(rig.keyboard)
    assert isinstance(made.stopped_by, Cancelled if how == "cancel" else PortLost)
    assert made.lacks()
    assert wrong_in(made.setup, rig) == []
    assert backup.save(made, tmp_path / "a.syx", replace=True).name == "a.incomplete.syx"


@pytest.mark.parametrize("model", READABLE)
@pytest.mark.parametrize("how", ["cancel", "vanish", "switch off"])
def test_a_restore_that_is_cut_short_says_how_far_it_got(model, how):
    rig = Rig(model)
    rig.keyboard.check_answers()
    rig.link.wait(0.5)
    stops = {
        "cancel": rig.link.cancel.set,
        "vanish": lambda: setattr(rig.port, "vanished", True),
        "switch off": lambda: setattr(rig.faults, "off_after", 1),
    }
    rig.after_messages(10, stops[how])
    result = restore(rig.keyboard, clean_backup(model), safety_copy=False, if_partial=IfPartial.SEND)
    assert result.has_failed
    assert (
        f"{len(rig.writes)} of {result.packets_to_send} messages were sent" in printed(result.account(rig.keyboard))[0]
    )
    assert all(raw[-1] == 0xF7 for raw in rig.writes)


@pytest.mark.parametrize("model", READABLE)
@pytest.mark.parametrize("echo", [0, 1])
def test_writes_that_are_all_ignored_are_never_called_done(model, echo):
    rig = Rig(model, ignore_write=1, echo=echo)
    result = restore(rig.keyboard, clean_backup(model).only([Area.SETUP, Area.USER_PROGRAMS]))
    assert result.has_failed
    assert "Reads back differently" in " ".join(printed(result.account(rig.keyboard)))


def test_a_protected_program_is_named_with_what_to_do():
    rig = Rig("e-56")
    rig.machine.protected.add("user.23")
    result = restore(rig.keyboard, clean_backup("e-56").only([Area.USER_PROGRAMS]))
    assert [item.label for item in result.different] == ["User program 23"]
    assert "user program 00" in " ".join(printed(result.account(rig.keyboard)))


@pytest.mark.parametrize("model", READABLE)
@pytest.mark.parametrize("faults", [{}, {"no_sensing": 1}, {"no_sensing": 1, "echo": 1}])
def test_silence_and_a_bare_loop_are_given_up_within_seconds(model, faults):
    rig = Rig(model, silent=1, **faults)
    with pytest.raises(NoAnswer, match="cable"):
        backup.back_up(rig.keyboard)
    assert rig.clock.now() < 5
    with pytest.raises(NoAnswer):
        restore(rig.keyboard, clean_backup(model))
    with pytest.raises(NoAnswer):
        detect(rig.link)
    assert rig.writes == []


@pytest.mark.parametrize("closed", [{Area.SETUP}, {Area.SONGS}])
def test_an_e56_gives_what_its_mode_allows(closed, tmp_path):
    rig, path = Rig("e-56"), tmp_path / "a.syx"
    rig.machine.closed_areas = closed
    made = backup.back_up(rig.keyboard)
    assert f"{min(closed)}: no answer at all" in str(made.lacks()[0])
    assert backup.save(made, path, replace=True) == path
    assert backup.save(made, path, replace=True).name == "a.incomplete.syx"


def full_disk(monkeypatch, folder):
    replace = os.replace

    def refusing(source, target):
        if str(target).startswith(str(folder)):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        replace(source, target)

    monkeypatch.setattr(os, "replace", refusing)


def test_a_full_disk_loses_neither_backup(monkeypatch, tmp_path, data_folder):
    older = tmp_path / "stick" / "mine.syx"
    older.parent.mkdir()
    older.write_bytes(b"older")
    made = backup.back_up(Rig(seed=1).keyboard)
    full_disk(monkeypatch, older.parent)
    with pytest.raises(FileError, match=r"No space left.*rescued"):
        backup.save(made, older, replace=True)
    assert (list(older.parent.iterdir()), older.read_bytes()) == ([older], b"older")
    assert read_file(data_folder / "rescued" / "mine.syx").setup == made.setup


def test_nothing_is_sent_if_the_safety_copy_cannot_be_saved(monkeypatch, data_folder):
    rig = Rig()
    full_disk(monkeypatch, data_folder)
    with pytest.raises(FileError, match="nothing was changed"):
        restore(rig.keyboard, clean_backup("e-96"))
    assert rig.writes == []


def some_of(rig, chance):
    """A small part of its memory, so that a thousand trips stay quick."""
    model, read_result = rig.model, ReadResult(rig.model)
    if model.memory and chance.random() < 0.6:
        programs = model.memory.in_area(Area.USER_PROGRAMS)
        first = chance.randrange(len(programs) - 4)
        read_result.items = programs[first : first + chance.randint(1, 4)]
    elif model.gs.bulk:
        read_result.blocks = chance.sample([block for block in bulk.BLOCKS.values() if block.key != "part.10"], 2)
    else:
        read_result.singles = chance.sample([one for one in model.by_owner["part.3"] if one.key.startswith("mod")], 5)
    return read_result


@pytest.mark.exhaustive
@pytest.mark.parametrize("model", READABLE)
def test_a_soak_of_a_thousand_round_trips_reports_no_wrong_byte_as_good(model):
    chance, rig, other = random.Random(model), Rig(model, seed=1), Rig(model, seed=2).machine
    values, stored = rig.memory()
    good = 0
    for trip in range(1000 // len(READABLE)):
        faults = {name: usual * chance.uniform(0.2, 5) for name, usual in chance.sample(sorted(SURVIVABLE.items()), 3)}
        faults |= {name: min(amount, 0.7) for name, amount in faults.items() if name == "slow"}
        rig.emulator.faults = Faults(**faults, chance=random.Random(trip))
        rig.machine.values.update(values)
        rig.machine.stored.update(stored)
        rig.reconnect()
        read_result = some_of(rig, chance)
        try:
            rig.keyboard.check_answers()
            read(rig.keyboard, read_result)
        except (NoAnswer, PortLost):
            continue
        whole = {key: held for key, held in read_result.stored.items() if read_result.has_whole(key)}
        setup = Setup(model=model, values=read_result.values, stored=whole)
        assert wrong_in(setup, rig) == [], (trip, faults)
        rig.link.wait(3)
        rig.machine.values.update({name: other.values[name] for name in setup.values})
        rig.machine.stored.update({key: other.stored[key] for key in setup.stored})
        result = restore(rig.keyboard, setup, safety_copy=False)
        if not result.has_failed:
            assert wrong_in(setup, rig) == [], (trip, faults)
            good += not read_result.missing()
    assert good > 200
