import random

import pytest

from models.instruments.catalog import INSTRUMENTS, instrument
from models.parameters.gs import bulk
from models.planner import plan
from models.protocol import wire
from models.protocol.sysex import Packet
from tests.emulator.rig import Rig
from tests.models.states import random_data, varied

FULL_DUMP_SECONDS = 4.91
BULK_MODELS = ["e-56", "e-86", "e-96"]


def play(rig, planned):
    """As fast as the wire's rules allow."""
    for message in planned.messages():
        rig.send(message, gap=wire.GAP_SECONDS if message[0] == 0xF0 else 0)
    assert not rig.breaches


def reach(rig, changes):
    """Plans from the emulator's state to that with these changes, and checks that it arrives."""
    current = dict(rig.machine.values)
    planned = plan(rig.machine.model, current, current | changes)
    play(rig, planned)
    assert rig.machine.values == current | changes == planned.result
    return planned


def is_bulk(step):
    return isinstance(step.content, Packet) and bulk.is_bulk_address(step.content.address)


@pytest.mark.parametrize("model", BULK_MODELS)
@pytest.mark.parametrize("seed", range(4))
def test_five_values_take_under_5_percent(model, seed):
    rig, chance = Rig(model), random.Random(seed)
    plain = [one for one in rig.machine.model.visible if one.address and one.key not in ("tone", "rhythm")]
    chosen = [*chance.sample(plain, 4), rig.machine.model.parameters["reverb.macro"]]
    changes = {one.name: random_data(rig.machine.model, {}, one, chance) for one in chosen}
    assert 0 < reach(rig, changes).seconds < 0.05 * FULL_DUMP_SECONDS


@pytest.mark.parametrize("model", BULK_MODELS)
def test_a_melodic_parts_whole_matrix_takes_under_4_percent(model):
    rig = Rig(model)
    matrix = [one for one in rig.machine.model.by_owner["part.3"] if "." in one.key and not one.hidden]
    assert len(matrix) == 66
    assert reach(rig, {one.name: b"\x45" for one in matrix}).seconds < 0.04 * FULL_DUMP_SECONDS


@pytest.mark.parametrize("model", BULK_MODELS)
def test_a_kit_change_takes_under_30_percent_and_keeps_the_drum_edits(model):
    rig = Rig(model)
    rig.write("41 02 26 05")
    assert reach(rig, {"part.10.tone": b"\x00\x18"}).seconds < 0.3 * FULL_DUMP_SECONDS


def test_nothing_is_sent_for_no_difference_and_all_that_is_unknown_is_sent():
    rig, model = Rig("e-96"), instrument("e-96")
    target = varied(model, rig.machine.values, random.Random(1), 1)
    assert plan(model, target, target).steps == []
    play(rig, plan(model, {}, target))
    assert rig.machine.values == target
    assert plan(model, {}, target, use_channel=False).seconds <= FULL_DUMP_SECONDS


@pytest.mark.parametrize("model", INSTRUMENTS)
@pytest.mark.parametrize("seed", range(2))
def test_a_plan_between_random_states_arrives_exactly(model, seed):
    rig, chance = Rig(model), random.Random(f"{model} {seed}")
    for share in (0.3 if rig.machine.model.gs.bulk else 0.05, 0.0003, 0.003, 0.03):
        target = varied(rig.machine.model, rig.machine.values, chance, share)
        # Only the set of parts that hears channel messages can be given a bank LSB, or what has no address.
        target |= {name: b"\x00" for name in target if name.startswith("keyboard.") and name.endswith(".tone-lsb")}
        target |= {name: data for name, data in rig.machine.model.channel_defaults.items() if "keyboard." in name}
        reach(rig, target)


@pytest.mark.parametrize("model", ["e-09", "e-56", "dp90e"])
def test_what_a_plan_claims_is_true_when_little_is_known(model):
    rig, chance = Rig(model), random.Random(model)
    found = rig.machine.model
    for _ in range(4):
        before = dict(rig.machine.values)
        # How the parts are routed is read first.
        known = {
            name: data for name, data in before.items() if "rhythm" in name or ".rx-" in name or chance.random() < 0.5
        }
        wanted = varied(found, before, chance, 0.01)
        target = {name: data for name, data in wanted.items() if data != before[name] and "keyboard." not in name}
        planned = plan(found, known, target)
        play(rig, planned)
        assert {name: rig.machine.values[name] for name in planned.result} == planned.result
        assert all(planned.result[name] == target[name] for name in target.keys() - set(planned.unsent))


def test_a_tone_reaches_the_e09s_keyboard_part_and_not_the_song_part_on_its_channel():
    rig = Rig("e-09")
    rig.machine.controllers.listening_set = rig.machine.model.gs.part_sets[1]
    reach(rig, {"keyboard.4.tone": b"\x08\x00", "keyboard.4.tone-lsb": b"\x02"})


def test_the_set_that_hears_no_channel_messages_gets_the_nearest_tone():
    rig = Rig("e-09")
    current = dict(rig.machine.values)
    changes = {"keyboard.4.tone": b"\x79\x05", "keyboard.4.tone-lsb": b"\x01"}
    play(rig, plan(rig.machine.model, current, changes))
    assert rig.machine.values == current | {"keyboard.4.tone": b"\x79\x05", "keyboard.4.tone-lsb": b"\x00"}


def test_a_pianos_gm2_kit_arrives_though_its_drum_part_takes_only_bank_0():
    assert reach(Rig("dp90e"), {"part.10.tone": b"\x78\x08"}).warnings == []


def test_a_bank_lsb_that_cannot_be_sent_is_warned_of():
    piano, tone = instrument("dp90e"), {"part.1.tone": b"\x79\x00", "part.1.tone-lsb": b"\x01"}
    assert "SysEx cannot carry" in plan(piano, {}, tone, use_channel=False).warnings[0]
    assert "Choose a kit for part.1" in plan(piano, {}, tone | {"part.1.rhythm": b"\x01"}).warnings[0]


def test_a_pianos_voices_are_given_up_before_they_are_taken_even_when_unknown():
    rig = Rig("dp90e")
    target = {f"part.{part}.voice-reserve": bytes([voices]) for part, voices in ((1, 24), (2, 24), (3, 15), (4, 1))}
    play(rig, plan(rig.machine.model, {}, target))
    assert rig.machine.values.items() >= target.items()


def test_an_unknown_bank_lsb_is_settled_by_sending_the_tone():
    piano = instrument("dp90e")
    planned = plan(piano, {"part.1.tone": b"\x00\x05"}, {"part.1.tone": b"\x00\x05", "part.1.tone-lsb": b"\x00"})
    assert planned.messages() == [bytes.fromhex("F0 41 10 42 12 40 11 00 00 05 2A F7")]


def test_a_value_outside_its_range_goes_in_a_dump():
    assert all(map(is_bulk, reach(Rig("e-96"), {"part.2.cutoff": b"\x7f"}).steps))


def test_a_drum_parts_block_is_avoided_while_its_map_is_unknown():
    model = instrument("e-96")
    changes = {one.name: b"\x45" for one in model.by_owner["part.10"] if one.key.startswith("mod.")}
    assert not any(map(is_bulk, plan(model, model.defaults, changes).steps))
