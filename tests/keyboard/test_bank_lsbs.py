"""Tones whose bank LSB no SysEx carries."""

import pytest

from app.files.reader import read_bytes
from app.files.writer import ENDINGS, to_bytes
from app.keyboard.read.backup import plain_sysex
from app.keyboard.write.restore import restore
from app.keyboard.write.values import set_values
from models.errors import BadValue
from models.instruments.catalog import instrument
from models.planner import plan
from models.setups.carry_over import carry_over
from models.setups.setup import Setup
from models.setups.values import assign
from tests.keyboard.rig import LiveRig, Rig, wrong_in

E09, E96 = instrument("e-09"), instrument("e-96")
DYNO_EP, STEREO_PIANO, ROOM_KIT = b"\x2f\x04", b"\x08\x00", b"\x00\x08"
SETS = ["part", "keyboard"]


def listening(prefix, kind=Rig, **faults):
    rig = kind("e-09", **faults)
    rig.machine.controllers.listening_set = E09.gs.part_sets[SETS.index(prefix)]
    return rig


def tone(rig, owner):
    (msb, program), (lsb,) = rig.machine.values[f"{owner}.tone"], rig.machine.values[f"{owner}.tone-lsb"]
    return f"{msb}:{lsb}:{program + 1}"


def account(rig, result):
    return "\n".join(map(str, result.account(rig.keyboard)))


@pytest.mark.parametrize("heard", SETS)
@pytest.mark.parametrize("safety_copy", [True, False])
def test_a_restore_gives_both_sets_their_tones_and_the_listening_one_its_lsbs(heard, safety_copy):
    rig = listening(heard)
    # Two parts that the setup does not name listen there too.
    rig.machine.memory.put({f"{prefix}.7.rx-channel": b"\x03" for prefix in SETS})
    before = dict(rig.machine.values)
    setup = Setup(model="e-09", values={"part.4.tone": DYNO_EP, "keyboard.4.tone": STEREO_PIANO})
    result = restore(rig.keyboard, setup, safety_copy=safety_copy)
    lsbs = {f"{prefix}.4.tone-lsb": b"\x02" if prefix == heard else b"\x00" for prefix in SETS}
    assert (rig.machine.values, rig.machine.breaches) == (before | setup.values | lsbs, {})
    assert result.is_verified
    assert account(rig, result).startswith("Restored and verified, but for the tones' bank LSBs")
    assert "other set" in account(rig, result)


@pytest.mark.parametrize("heard", SETS)
def test_a_tone_that_reads_the_same_gains_its_lsb_and_never_loses_it(heard):
    rig, values = listening(heard), {f"{prefix}.4.tone": DYNO_EP for prefix in SETS}
    rig.machine.memory.put(values | {f"{heard}.4.tone-lsb": b"\x00"})
    restore(rig.keyboard, Setup(model="e-09", values=values))
    assert tone(rig, "part.4") == tone(rig, "keyboard.4") == "47:2:5"


def test_a_safety_copy_is_plain_sysex_and_brings_the_lsb_back():
    rig = listening("part")
    set_values(rig.keyboard, [("part.4.tone", "Dyno EP")])
    copy = restore(rig.keyboard, Setup(model="e-09", values={"part.4.tone": STEREO_PIANO})).safety_copy.read_bytes()
    assert all(message.startswith(b"\xf0\x41") for message in copy.split(b"\xf7")[:-1])
    restore(rig.keyboard, read_bytes(copy, "copy.syx", E09).setup)
    assert tone(rig, "part.4") == "47:2:5"


@pytest.mark.parametrize("drums", [{}, {"drum.1.38.level": b"\x09"}])
def test_a_kit_that_is_sent_for_its_lsb_keeps_its_drum_edits(drums):
    rig = listening("part")
    rig.machine.memory.put({"part.10.tone": ROOM_KIT, "part.10.tone-lsb": b"\x00", "drum.1.36.level": b"\x05"})
    before = dict(rig.machine.values)
    restore(rig.keyboard, Setup(model="e-09", values={"part.10.tone": ROOM_KIT} | drums))
    assert rig.machine.values == before | drums | {"part.10.tone-lsb": b"\x02"}


def test_a_restore_names_a_gm2_tone_whose_variation_it_cannot_know():
    rig = listening("part")
    result = restore(rig.keyboard, Setup(model="e-09", values={"part.2.tone": b"\x79\x00"}))
    assert "bank LSB is not known: Part 2 tone." in account(rig, result)


@pytest.mark.parametrize("heard", SETS)
@pytest.mark.parametrize("owner", ["part.4", "keyboard.4"])
def test_a_live_tone_with_no_lsb_as_in_an_undo_reaches_no_other_part(heard, owner):
    rig = listening(heard, LiveRig)
    rig.machine.memory.put({f"{heard}.10.rx-channel": b"\x03", f"{heard}.7.rx-channel": b"\x03"})
    rig.machine.memory.put({f"{heard}.7.rx-program-change": b"\x00", "drum.1.36.level": b"\x05"})
    before = dict(rig.machine.values)
    rig.edit({f"{owner}.tone": DYNO_EP}, [f"{owner}.tone"])
    rig.settle()
    lsb = b"\x02" if owner.startswith(heard) else b"\x00"
    assert rig.machine.values == before | {f"{owner}.tone": DYNO_EP, f"{owner}.tone-lsb": lsb}
    assert f"{owner}.tone-lsb" not in rig.known


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_file_of_both_sets_tones_reads_back_as_it_was(ending):
    setup = Setup(model="e-09", values={"part.4.tone": DYNO_EP, "keyboard.4.tone": STEREO_PIANO})
    assert read_bytes(to_bytes(setup, ending), f"a{ending}").setup == setup
    assert plain_sysex(setup, 17) == bytes.fromhex("F04110421240 14002F0479F7 F04110421250 1400080014F7")


def test_the_e96_takes_a_bank_lsb_and_gives_it_up():
    rig = Rig("e-96")
    after, _, written = set_values(rig.keyboard, [("part.1.tone", "8:2:1")])
    assert (tone(rig, "part.1"), written.is_verified, rig.machine.breaches) == ("8:2:1", True, {})
    assert assign(E96, after.values, [("part.1.tone", "Piano 1w")])["part.1.tone-lsb"] == b"\x00"
    set_values(rig.keyboard, [("part.1.tone", "Piano 1w")])
    assert tone(rig, "part.1") == "8:0:1"


def test_the_e96s_plain_tones_are_stored_without_an_lsb_and_the_e86_has_none():
    assert assign(E96, {}, [("part.1.tone", "Piano 1w")]) == {"part.1.tone": STEREO_PIANO}
    assert b"lsb" not in to_bytes(Setup(model="e-96", values={"part.1.tone": STEREO_PIANO}), ".json")
    with pytest.raises(BadValue, match="no bank LSB"):
        assign(instrument("e-86"), {}, [("part.1.tone", "8:2:1")])


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("faults", [{}, {"ignore_write": 0.1}])
def test_an_e96_setup_keeps_its_lsb_through_a_file_and_a_dump(ending, faults):
    values = Rig("e-96", seed=1).machine.values | {"part.1.rhythm": b"\x00", "part.1.tone-lsb": b"\x02"}
    setup, rig = Setup(model="e-96", values=values), Rig("e-96", **faults)
    restore(rig.keyboard, read_bytes(to_bytes(setup, ending), f"a{ending}").setup)
    assert (wrong_in(setup, rig), rig.machine.breaches) == ([], {})


def test_a_parts_block_is_followed_by_the_lsb_that_it_resets():
    rig = Rig("e-96")
    rig.machine.memory.put({"part.3.tone-lsb": b"\x02"})
    matrix = {one.name: b"\x45" for one in E96.by_owner["part.3"] if "." in one.key and not one.hidden}
    first, second, *rest = plan(E96, rig.machine.values, matrix).messages()
    for message in (first, second):
        rig.machine.handle(message)
    assert tone(rig, "part.3") == "0:0:1"
    for message in rest:
        rig.machine.handle(message)
    assert tone(rig, "part.3") == "0:2:1"


def test_an_lsb_carries_over_only_where_it_means_the_same():
    values = {"part.1.tone": STEREO_PIANO, "part.1.tone-lsb": b"\x02"}
    assert carry_over(Setup(model="e-09", values=values), E96)[0].values == {"part.1.tone": STEREO_PIANO}
    [remark] = carry_over(Setup(model="e-96", values=values), instrument("e-86"))[1]
    assert "Part 1 tone bank LSB" in str(remark)
