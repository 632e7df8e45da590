"""What must hold for every model."""

import random

import pytest

from app.files.reader import read_bytes, read_file
from app.keyboard.connect.detect import detect
from app.keyboard.read import backup
from app.keyboard.write import values
from app.keyboard.write.restore import restore
from app.keyboard.write.writing import Writer, Written
from models.errors import NoAnswer
from models.instruments.catalog import instrument
from models.parameters.parameter import Area
from models.parameters.scales import Steps
from models.planner import plan
from models.protocol import sysex
from models.setups.setup import Setup
from tests.keyboard.rig import ALL, READABLE, Rig, wrong_in

ALIKE = {
    "e-86": ["e-86", "e-96"],
    "e-96": ["e-86", "e-96"],
    "dp90e": ["dp90e", "dp90se"],
    "dp90se": ["dp90e", "dp90se"],
}


def scrambled_setup(model, seed):
    machine = Rig(model, seed=seed).machine
    held = {one.name: machine.values[one.name] for one in machine.model.visible if not one.area.stored}
    return Setup(model=model, values=held)


@pytest.mark.parametrize("model", ALL)
@pytest.mark.parametrize("echo", [0, 1])
def test_it_is_detected_and_not_changed(model, echo):
    rig = Rig(model, seed=1, echo=echo)
    before = rig.memory()
    found = detect(rig.link)
    assert ([one.id for one in found.models], found.device_id) == (ALIKE.get(model, [model]), 17)
    assert (rig.memory(), rig.writes, rig.machine.breaches) == (before, [], {})


@pytest.mark.parametrize("model", ["e-96", "e-09"])
@pytest.mark.parametrize("device_id", [1, 18, 32])
def test_any_device_id_is_found(model, device_id):
    found = detect(Rig(model, device_id).link)
    assert ([one.id for one in found.models], found.device_id) == ([model], device_id)


@pytest.mark.parametrize("model", ALL)
def test_every_parameter_is_written_singly_and_read_back(model):
    rig, target, written = Rig(model), scrambled_setup(model, 2), Written()
    writer = Writer(rig.keyboard, plan(rig.model, {}, target.values, use_bulk=False).steps, {}, written)
    writer.send()
    assert wrong_in(target, rig) == []
    if rig.model.readable:
        writer.verify()
        assert (written.different, written.unread, written.packets_resent) == ([], [], 0)
        assert {one.name for one in written.unconfirmed} == rig.model.channel_defaults.keys() - rig.model.local_names
    assert rig.machine.breaches == {}


def test_every_field_of_the_e56s_records_is_written_and_read_back():
    rig, chance = Rig("e-56", seed=1), random.Random(3)
    fields = [one for one in rig.model.visible if one.area.stored and isinstance(one.scale, Steps)]
    typed = {one.name: one.scale.text(one.scale.pack(chance.randint(one.scale.low, one.scale.high))) for one in fields}
    _, _, written = values.set_values(rig.keyboard, list(typed.items()))
    held = Setup(model="e-56", stored=rig.machine.stored).all_values()
    assert {one.name: one.scale.text(held[one.name]) for one in fields} == typed
    assert written.is_verified
    assert rig.machine.breaches == {}


@pytest.mark.parametrize("model", READABLE)
def test_all_of_its_memory_is_backed_up_and_restored(model, tmp_path):
    rig = Rig(model, seed=1)
    before = rig.memory()
    made = backup.back_up(rig.keyboard, rig.model.areas)
    assert made.is_complete
    assert rig.writes == []
    opened = read_file(backup.save(made, tmp_path / "all.syx", replace=False), rig.model)
    assert opened.problems == []

    rig.machine.scramble(2)
    overwritten = rig.memory()
    result = restore(rig.keyboard, opened.setup)
    assert result.is_verified
    assert not result.has_failed
    assert (rig.memory(), rig.machine.breaches) == (before, {})

    assert restore(rig.keyboard, read_file(result.safety_copy, rig.model).setup, safety_copy=False).is_verified
    assert rig.memory() == overwritten


@pytest.mark.parametrize("model", READABLE)
def test_a_backup_is_the_keyboards_own_packets(model):
    rig = Rig(model, seed=1)
    rig.keyboard.check_answers()
    rig.traffic.clear()
    content = backup.plain_sysex(backup.back_up(rig.keyboard).setup, 17)
    came = {one.message for one in rig.traffic if not one.outgoing and one.message[0] == 0xF0}
    assert {packet + b"\xf7" for packet in content.split(b"\xf7")[:-1]} == came


@pytest.mark.parametrize("model", sorted(set(ALL) - set(READABLE)))
def test_a_piano_takes_a_setup_and_cannot_be_read(model):
    rig, setup = Rig(model), scrambled_setup(model, 4)
    result = restore(rig.keyboard, setup)
    assert (wrong_in(setup, rig), rig.machine.breaches) == ([], {})
    assert "Not verified" in result.account(rig.keyboard)[0]
    assert not result.is_verified
    with pytest.raises(NoAnswer, match="cannot be read"):
        backup.back_up(rig.keyboard)


def test_a_restore_uses_the_keyboards_device_id_and_not_the_files():
    source, rig = Rig("e-96", seed=1), Rig("e-96", device_id=5)
    content = backup.plain_sysex(backup.back_up(source.keyboard).setup, 17)
    assert restore(rig.keyboard, read_bytes(content, "a.syx").setup).is_verified
    assert {sysex.parse(raw).device_id for raw in rig.writes} == {5}


def test_restoring_only_the_setup_keeps_the_drums():
    rig = Rig("e-96")
    setup = backup.back_up(rig.keyboard, [Area.SETUP]).setup
    rig.machine.memory.write("drum.1.38.level", b"\x05")
    assert restore(rig.keyboard, setup, keep_drums=True).is_verified
    assert rig.machine.values["drum.1.38.level"] == b"\x05"


def test_the_e09s_backup_takes_little_more_than_its_dump():
    rig = Rig("e-09")
    made = backup.back_up(rig.keyboard)
    packets = [instrument("e-09").memory.protocol.dt1(one) for held in made.setup.stored.values() for one in held]
    assert made.is_complete
    assert rig.clock.now() < 1.25 * sum(len(packet) * 0.00032 + 0.04 for packet in packets)


def test_a_full_dump_is_sent_at_the_speed_of_the_wire():
    setup, rig = backup.back_up(Rig(seed=1).keyboard).setup, Rig()
    restore(rig.keyboard, setup, verify=False, safety_copy=False)
    first, last = rig.traffic[0], [one for one in rig.traffic if one.outgoing][-1]
    assert len(rig.writes) == 60
    assert last.time + len(last.message) * 0.00032 - first.time < 1.01 * 4.91
    assert rig.emulator.shortest_gap >= 0.04


def test_a_real_song_restores_and_verifies(samples):
    rig, setup = Rig(seed=1), read_file(samples / "bulk_cathedral.mid", instrument("e-96")).setup
    assert restore(rig.keyboard, setup).is_verified
    assert (wrong_in(setup, rig), rig.machine.breaches) == ([], {})
