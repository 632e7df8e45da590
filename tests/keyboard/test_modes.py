"""Every model in every mode, and with each assumption untrue in turn."""

import pytest

from app.emulator.assumptions import Assumption, assumptions_of
from app.emulator.machine import Breach
from app.files.reader import read_file
from app.keyboard.connect.detect import UnknownInstrument, detect
from app.keyboard.connect.mode import find_reach
from app.keyboard.read import backup
from app.keyboard.write.restore import restore
from app.keyboard.write.values import read_values, set_values
from models.errors import EKeysError, NoAnswer
from models.instruments.catalog import INSTRUMENTS
from models.instruments.reach import Reach
from models.parameters.parameter import Area
from models.protocol.modes import EXIT_GS, GM_OFF, GM_ON, GS_RESET, KeyboardMode
from models.setups.setup import Setup
from tests.keyboard.rig import Rig, wrong_in

IN_EVERY_MODE = [
    (name, mode)
    for name, model in INSTRUMENTS.items()
    for mode in (("arranger", "gs") if model.arranger_mode else [None])
]
UNTRUE = [(name, one) for name, model in INSTRUMENTS.items() for one in assumptions_of(model) if name != "dp90se"]
SOUND = [
    "part.4.tone=Flute",
    "part.4.level=90",
    "part.4.pan=L20",
    "part.4.reverb=70",
    "part.4.cutoff=-12",
    "reverb.time=9",
]


def pairs(*assignments):
    return [tuple(one.split("=")) for one in assignments]


@pytest.mark.parametrize(("model", "mode"), IN_EVERY_MODE)
def test_the_mode_is_found_where_it_can_be_and_nothing_changes(model, mode):
    rig = Rig(model, seed=1, mode=mode)
    before = rig.memory()
    assert rig.model in detect(rig.link).models
    assert find_reach(rig.keyboard).mode == (None if model == "e-96" else mode)
    assert (rig.memory(), rig.writes, rig.machine.breaches) == (before, [], {})


def test_an_e86_in_arranger_mode_is_told_from_an_e96():
    found = detect(Rig("e-86", mode="arranger").link)
    assert ([one.id for one in found.models], found.mode) == (["e-86"], "arranger")


@pytest.mark.parametrize("model", ["e-56", "e-86"])
@pytest.mark.parametrize("seed", range(10))
def test_lost_replies_are_not_taken_for_arranger_mode(model, seed):
    assert find_reach(Rig(model, fault_seed=seed, drop=0.2).keyboard).mode is KeyboardMode.GS


@pytest.mark.parametrize(("model", "mode"), IN_EVERY_MODE)
def test_a_sound_is_set_in_every_mode(model, mode):
    rig = Rig(model, mode=mode)
    after, names, written = set_values(rig.keyboard, pairs(*SOUND, "part.10.tone=0:9", "drum.1.38.level=5"))
    assert {name: rig.machine.values[name] for name in names} == {name: after.values[name] for name in names}
    assert (rig.machine.breaches, written.different, written.unread, rig.machine.arranger.style) == ({}, [], [], None)
    is_blind = (model, mode) == ("e-86", "arranger")
    assert (len(written.unconfirmed), written.is_verified) == (7 * is_blind, rig.model.readable and not is_blind)


@pytest.mark.parametrize("typed", ["chorus.rate=9", "part.4.pan=random", "part.14.tone=Flute", "drum.1.38.pitch=C4"])
def test_what_arranger_mode_has_no_way_for_stops_the_whole_call(typed):
    rig = Rig("e-86", mode="arranger")
    with pytest.raises(EKeysError, match=r"Nothing was sent.*GM/GS mode"):
        set_values(rig.keyboard, pairs("part.4.level=9", typed))
    assert rig.writes == []
    with pytest.raises(NoAnswer, match="is in arranger mode"):
        read_values(rig.keyboard, ["part.4.level"])


def test_every_value_with_a_channel_message_arrives_in_arranger_mode():
    rig, wanted = Rig("e-86", mode="arranger"), Rig("e-86", seed=3).machine.values
    reach = Reach(rig.model, KeyboardMode.ARRANGER)
    names = [
        one.name for one in rig.model.visible if one.owner in ("part.4", "drum.1.40", "reverb") and reach.takes(one)
    ]
    setup = Setup(model="e-86", values={name: wanted[name] for name in names})
    result = restore(rig.keyboard, setup, safety_copy=False)
    assert (wrong_in(setup, rig), rig.machine.breaches, len(names)) == ([], {}, 26)
    assert not result.has_failed and not result.is_verified and "Not verified" in str(result.account(rig.keyboard)[0])


@pytest.mark.parametrize("safety_copy", [True, False])
def test_a_whole_backup_is_not_called_restored_in_a_mode_that_cannot_take_it(safety_copy):
    setup, rig = backup.back_up(Rig("e-86", seed=1).keyboard).setup, Rig("e-86", mode="arranger")
    result = restore(rig.keyboard, setup, safety_copy=safety_copy)
    assert result.has_failed and "GM/GS mode" in " ".join(map(str, result.account(rig.keyboard)))
    assert (bool(rig.writes), rig.machine.breaches, rig.machine.arranger.user_program) == (not safety_copy, {}, None)


@pytest.mark.parametrize(("model", "mode"), [("e-56", "arranger"), ("e-96", "arranger")])
def test_all_of_its_memory_is_backed_up_and_restored_in_arranger_mode(model, mode):
    rig = Rig(model, seed=1, mode=mode)
    before, made = rig.memory(), backup.back_up(rig.keyboard, rig.model.areas)
    rig.machine.scramble(2)
    assert made.is_complete and restore(rig.keyboard, made.setup).is_verified
    assert (rig.memory(), rig.machine.breaches) == (before, {})


def test_a_bulk_backup_is_restored_singly_where_the_mode_takes_no_dump():
    setup, rig = backup.back_up(Rig("e-56", seed=1).keyboard, [Area.SETUP]).setup, Rig("e-56", mode="arranger")
    result = restore(rig.keyboard, setup)
    assert (result.is_verified, wrong_in(setup, rig), rig.machine.breaches) == (True, [], {})


@pytest.mark.exhaustive
@pytest.mark.parametrize(("model", "untrue"), UNTRUE)
def test_an_untrue_assumption_stops_only_what_rests_on_it(model, untrue, tmp_path):
    rig = Rig(model, seed=1)
    rig.machine.switch_off(untrue)
    _, _, written = set_values(rig.keyboard, pairs("part.3.level=90", "reverb.macro=Plate", "reverb.time=9"))
    assert (rig.machine.values["reverb.time"], written.is_verified) == (b"\x09", rig.model.readable)
    if not rig.model.readable:
        return
    before, made = rig.memory(), backup.back_up(rig.keyboard, [one for one in rig.model.areas if one is not Area.CARD])
    lacking = {one.area for one in made.read_result.missing()}
    stored = {Area.USER_PROGRAMS, Area.GLOBALS, Area.SONGS}
    expected = {
        Assumption.PROGRAMS_IN_GS_MODE: stored,
        Assumption.RECORD_SIZES: stored,
        Assumption.SONG_SIZE: {Area.SONGS},
    }
    assert lacking == expected.get(untrue, set())
    saved = read_file(backup.save(made, tmp_path / "all.syx", replace=False), rig.model).setup
    shapes = dict(rig.machine.stored)
    rig.machine.scramble(2)
    rig.machine.stored |= shapes if untrue is Assumption.PROGRAM_SHAPES else {}
    result = restore(rig.keyboard, saved)
    assert result.is_verified and not result.has_failed
    absent = {one.name for one in made.read_result.absent}
    visible = [one.name for one in rig.model.visible if not one.area.stored and one.name not in absent]
    assert [name for name in visible if rig.machine.values[name] != before[0][name]] == []
    assert all(rig.machine.stored[key] == before[1][key] for key in saved.stored)
    is_remarked = any("only assumed" in str(one) for one in made.read_result.remarks)
    assert bool(absent) == is_remarked == (untrue is Assumption.ADDRESSES)


@pytest.mark.parametrize("model", ["e-86", "e-09"])
def test_a_file_with_values_at_silent_assumed_addresses_is_restored_with_a_remark(model):
    source, rig = Rig(model, seed=1), Rig(model)
    rig.machine.switch_off(Assumption.ADDRESSES)
    setup = backup.back_up(source.keyboard, [Area.SETUP]).setup
    result = restore(rig.keyboard, setup)
    assert not result.has_failed and "only assumed" in " ".join(map(str, result.remarks))
    assert all(rig.model.is_assumed(rig.model.parameters[name]) for name in wrong_in(setup, rig))


@pytest.mark.parametrize("model", ["e-56", "e-86", "e-96"])
def test_the_manuals_messages_switch_the_emulators_mode(model):
    machine = Rig(model, mode="arranger").machine
    exits = [
        EXIT_GS.message(),
        GM_OFF.message(),
        *[bytes.fromhex("F0 41 10 5B 12 40 00 7F 00 41 F7")] * (model == "e-56"),
    ]
    for enter, leave in zip([GS_RESET, GM_ON, GS_RESET], exits, strict=False):
        machine.handle(enter.message())
        assert machine.mode is KeyboardMode.GS
        machine.handle(leave)
        assert machine.mode is KeyboardMode.ARRANGER


def test_a_write_that_the_mode_ignores_is_a_breach():
    machine = Rig("e-86", mode="arranger").machine
    machine.handle(bytes.fromhex("F0 41 10 42 12 40 14 19 05 0E F7"))
    assert (machine.values["part.4.level"], machine.breaches) == (b"\x64", {Breach.MODE: 1})


@pytest.mark.parametrize(
    "identity", ["43 00 41 12 34 00 00 00 00", "41 0B 01 00 00 00 03 00 00", "41 42 00 00 06 00 01 00 00"]
)
@pytest.mark.parametrize("model", INSTRUMENTS)
def test_another_instrument_on_the_line_does_not_hide_ours(model, identity):
    rig, is_gs = Rig(model), identity.startswith("41 42")
    handle, reply = rig.machine.handle, bytes.fromhex(f"F0 7E {16 + is_gs:02X} 06 02 {identity} F7")
    rig.machine.handle = lambda raw: [reply] * (raw[3:5] == b"\x06\x01") + handle(raw)
    assert rig.model in detect(rig.link).models


def test_a_gs_instrument_that_names_itself_is_not_taken_for_ours():
    rig = Rig("e-96")
    handle, reply = rig.machine.handle, bytes.fromhex("F0 7E 10 06 02 41 42 00 00 06 00 01 00 00 F7")
    rig.machine.handle = lambda raw: [reply] * (raw[3:5] == b"\x06\x01") + handle(raw)
    with pytest.raises(UnknownInstrument):
        detect(rig.link)


def test_a_tone_with_a_bank_lsb_is_not_sent_on_the_arrangers_basic_channel():
    rig = Rig("e-96", mode="arranger")
    before = dict(rig.machine.values)
    set_values(rig.keyboard, pairs("part.13.tone=8:2:1"))
    assert rig.machine.values == before | {"part.13.tone": b"\x08\x00", "part.13.tone-lsb": b"\x02"}
