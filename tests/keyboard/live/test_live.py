import random

import pytest

from app.keyboard.live import jobs
from app.midi.player import Loop
from models.errors import Cancelled, PortLost
from models.parameters.gs import bulk
from models.parameters.parameter import Area
from models.parameters.scales import Steps
from models.protocol.modes import GS_RESET
from models.protocol.sysex import GS, Packet, address, parse
from models.setups import side_effects
from models.setups.setup import Setup
from tests.keyboard.rig import ALL, READABLE, LiveRig, Rig

LEVEL = "part.1.level"


def untrue(rig):
    return [name for name, data in rig.known.items() if rig.machine.values.get(name, data) != data]


def is_bulk(raw):
    return raw[0] == 0xF0 and bulk.is_bulk_address(parse(raw).address)


@pytest.mark.parametrize("model", READABLE)
def test_connecting_reads_everything_and_changes_nothing(model):
    rig = LiveRig(model, seed=1).settle()
    assert rig.known.keys() >= {one.name for one in rig.model.visible if not (one.area.stored or one.channel_only)}
    assert (untrue(rig), rig.writes, rig.machine.breaches, rig.notices) == ([], [], {}, [])


def test_what_is_on_screen_is_read_first():
    rig, done = LiveRig("e-09"), []
    names = [
        f"keyboard.{number}.{key}" for key in ("level", "tone", "pan", "reverb", "chorus") for number in range(1, 17)
    ]
    rig.live.want(names, lambda: done.append(rig.clock.now()))
    rig.run_for(4)
    assert rig.known.keys() >= set(names)
    assert done[0] < 4


def test_a_drag_sends_its_newest_value_and_then_reads_it_back():
    rig = LiveRig().settle()
    rig.traffic.clear()
    for level in range(128):
        rig.edit({LEVEL: bytes([level])})
        if level % 30 == 0:
            rig.live.step()
    released = rig.clock.now()
    rig.settle()
    last = [one for one in rig.traffic if one.message == bytes.fromhex("F0 41 10 42 12 40 11 19 7F 17 F7")]
    assert last[0].time - released < 0.05
    assert len(rig.writes) == 6
    assert (rig.unconfirmed, rig.machine.breaches) == (set(), {})


def test_a_newer_value_does_not_jump_the_macro_before_it():
    rig = LiveRig().settle()
    rig.edit({"reverb.time": b"\x01", "reverb.level": b"\x02"})
    rig.edit({"reverb.macro": b"\x06"}, ["reverb.macro"])
    rig.edit({"reverb.time": b"\x03"})
    rig.settle()
    assert [raw[5:9].hex(" ") for raw in rig.writes] == ["40 01 30 06", "40 01 34 03"]
    assert untrue(rig) == []


def test_an_edit_goes_ahead_of_a_long_plan():
    rig, other = LiveRig().settle(), Rig(seed=3).machine.values
    rig.edit({name: data for name, data in other.items() if name.startswith("drum.")})
    rig.run_for(0.3)
    count = len(rig.writes)
    rig.edit({LEVEL: b"\x05"})
    rig.settle()
    assert rig.writes[count][5:9].hex(" ") == "40 11 19 05"
    assert (untrue(rig), rig.unconfirmed) == ([], set())


@pytest.mark.parametrize("model", ALL)
@pytest.mark.parametrize("seed", range(3))
def test_after_any_edits_the_keyboard_holds_what_the_editor_shows(model, seed):
    rig, chance = (
        LiveRig(model, ignore_write=0.02 * (seed == 2 and model in READABLE), fault_seed=seed),
        random.Random(seed),
    )
    rig.run_for(seed * 4)
    owners = ("reverb", "chorus", "mfx", "part.1", "part.10", "drum.1.38")
    plain = [one for one in rig.model.visible if one.owner in owners and isinstance(one.scale, Steps)]
    pool = plain + [one for one in plain if side_effects.is_trigger(one.name)] * 8
    meant = {}
    for _ in range(40):
        drawn = [(one, one.scale.pack(chance.randint(one.scale.low, one.scale.high))) for one in chance.sample(pool, 9)]
        changes = {one.name: data for one, data in drawn if one.scale.holds(data)}
        changes = dict(list(changes.items())[: chance.choice((1, 1, 9))])
        again = [name for name in changes if side_effects.is_trigger(name) and rig.known.get(name) != changes[name]]
        altered = side_effects.outcome(rig.model, rig.known, changes)
        meant = side_effects.applied(meant, dict.fromkeys(altered) | changes)
        rig.known = side_effects.applied(rig.known, altered)
        rig.edit(changes, again)
        rig.run_for(chance.choice((0, 0.02, 0.1, 0.5)))
    rig.run_for(25)
    assert [name for name, data in meant.items() if rig.machine.values[name] != data] == []
    assert (untrue(rig), rig.machine.breaches, rig.notices) == ([], {}, [])


def test_an_ignored_edit_is_sent_again_and_then_the_truth_is_shown():
    rig = LiveRig(ignore_write=1, echo=1).settle()
    rig.edit({LEVEL: b"\x05"})
    rig.settle()
    assert len(rig.writes) == 3
    assert rig.known[LEVEL] == b"\x64"
    assert rig.notices == ["The E-96 did not take: Part 1 level. Shown is what it has."]


def test_a_value_that_the_keyboard_has_already_is_confirmed_unsent():
    rig = LiveRig().settle()
    rig.edit({LEVEL: b"\x64"})
    rig.settle()
    assert (rig.writes, rig.unconfirmed) == ([], set())


def test_no_dump_is_asked_for_while_someone_plays():
    rig = LiveRig()
    rig.live.loop(Loop(((0, b"\x90\x3c\x40"), (0.2, b"\x80\x3c\x00")), 0.5))
    rig.live.want([f"part.2.{key}" for key in ("level", "pan", "tone", "reverb", "chorus", "cutoff")])
    rig.run_for(5)
    assert "part.2.cutoff" in rig.known
    assert not any(map(is_bulk, rig.sent))
    rig.live.loop(None)
    rig.run_for(12)
    assert "drum.2.60.level" in rig.known


def test_notes_do_not_wait_for_the_gap():
    rig = LiveRig().settle()
    rig.live.loop(Loop(tuple((n / 10, bytes([0x90, 60, n % 2 * 64])) for n in range(20)), 2, repeat=False))
    start = rig.clock.now()
    for level in range(60):
        rig.edit({LEVEL: bytes([level])})
        rig.run_for(0.01)
    times = [one.time - start for one in rig.traffic if one.outgoing and one.message[0] == 0x90]
    assert times == pytest.approx([n / 10 for n in range(20)], abs=0.001)


def test_a_dump_with_another_layout_is_noticed_and_not_used():
    rig = LiveRig(seed=1)
    block = rig.machine._block
    rig.machine._block = lambda one: block(one)[1:] + b"\x00" if one.key.startswith("part") else block(one)
    rig.settle()
    assert "not laid out as assumed" in rig.notices[0]
    assert untrue(rig) == []
    rig.edit({one.name: b"\x41" for one in rig.model.by_owner["part.2"] if one.key.startswith("mod.")})
    rig.settle()
    assert not any(map(is_bulk, rig.writes))


def test_a_mode_that_gives_no_setup_is_explained_and_leaves_values_editable():
    rig = LiveRig("e-56")
    rig.machine.closed_areas = {Area.SETUP}
    rig.live.want([LEVEL, "user.11.tempo"])
    rig.settle()
    assert "mode" in rig.notices[0]
    assert LEVEL in rig.unreadable
    assert "user.11" in rig.stored
    assert rig.clock.now() < 15


def test_mute_reaches_the_keyboard_and_neither_the_editor_nor_a_backup():
    rig = LiveRig().settle()
    rig.live.silence({LEVEL: b"\x64"})
    rig.settle()
    assert (rig.machine.values[LEVEL], rig.known[LEVEL]) == (b"\x00", b"\x64")
    rig.edit({LEVEL: b"\x50"})
    assert rig.job(lambda live: jobs.back_up(live, ())).setup.values[LEVEL] == b"\x50"
    rig.settle()
    assert (rig.machine.values[LEVEL], rig.known[LEVEL]) == (b"\x00", b"\x50")
    rig.live.end(Cancelled())
    assert rig.machine.values[LEVEL] == b"\x50"


def test_a_change_on_the_panel_is_shown_and_not_echoed():
    rig = LiveRig().settle()
    rig.machine.memory.write(LEVEL, b"\x11")
    rig.machine.memory.write("reverb.macro", b"\x07")
    rig.panel_sends(b"\xb0\x07\x11", GS.dt1(Packet(address("40 01 30"), b"\x07")))
    rig.settle()
    assert rig.known[LEVEL] == b"\x11"
    assert (untrue(rig), rig.writes, rig.unconfirmed) == ([], [], set())


def test_a_reset_on_the_panel_has_everything_read_again():
    rig = LiveRig(seed=1).settle()
    rig.machine.memory.reset(GS_RESET)
    rig.panel_sends(GS_RESET.message())
    rig.settle()
    assert rig.known[LEVEL] == b"\x64"
    assert untrue(rig) == []


def test_a_dump_that_comes_unasked_is_captured_whole():
    rig = LiveRig("e-56").settle()
    packets = [rig.model.memory.protocol.dt1(one) for key in ("user.11", "globals") for one in rig.machine.stored[key]]
    rig.panel_sends(*packets, is_dump=True)
    rig.run_for(3)
    assert rig.dumps == [b"".join(packets)]


def test_a_field_is_written_into_a_fresh_read_of_its_record():
    rig = LiveRig("e-56", seed=1).settle()
    rig.live.want(["user.11.tempo"])
    rig.settle()
    rig.machine.scramble(5)
    expected = Setup(model="e-56", stored=rig.machine.stored).changed({"user.11.transpose": b"\x03"})
    rig.edit({"user.11.transpose": b"\x03"})
    rig.settle()
    assert rig.machine.stored == expected.stored
    assert (rig.stored["user.11"], len(rig.writes), rig.notices) == (expected.stored["user.11"], 1, [])


def test_a_record_that_takes_no_write_is_shown_as_it_is():
    rig = LiveRig("e-56").settle()
    rig.machine.protected.add("user.11")
    tempo = Setup(model="e-56", stored=rig.machine.stored).all_values()["user.11.tempo"]
    rig.edit({"user.11.tempo": bytes([tempo[0] ^ 1, *tempo[1:]])})
    rig.settle()
    assert "did not take the change to User program 11" in rig.notices[0]
    assert rig.stored["user.11"] == rig.machine.stored["user.11"]


def test_after_a_restore_the_picture_is_true():
    rig = LiveRig(seed=1).settle()
    setup = Setup(model="e-96", values={"reverb.macro": b"\x06", "part.10.tone": b"\x00\x08", LEVEL: b"\x07"})
    assert rig.job(lambda live: jobs.restore(live, setup)).is_verified
    assert untrue(rig) == []
    assert "reverb.time" in rig.settle().known


def test_a_keyboard_that_is_switched_off_ends_the_connection():
    rig = LiveRig().settle()
    rig.faults.off_after = 1
    with pytest.raises(PortLost):
        rig.run_for(3)


def test_after_a_program_change_of_ours_the_tones_are_read_again():
    rig = LiveRig("e-56").settle()
    rig.live.play(b"\xc3\x05")
    rig.settle()
    assert rig.known["part.4.tone"] == rig.machine.values["part.4.tone"] == b"\x00\x05"
