import pytest

from app.emulator.machine import Machine
from models.instruments.catalog import instrument
from models.setups.setup import Setup

E56 = instrument("e-56")
# fmt: off
CHANNELS = {
    "upper": 4, "lower": 3, "manual-bass": 11, "manual-drums": 16, "effect": 12, "acc-bass": 2, "acc1": 5, "acc2": 6,
    "acc3": 7, "acc-drums": 10, "receive-only": 8, "note-to-arranger": 13, "style": 1, "basic": 15,
}
# fmt: on


def fields(seed):
    machine = Machine(E56)
    if seed:
        machine.scramble(seed)
    return Setup(model="e-56", stored=machine.stored).all_values()


@pytest.mark.parametrize("seed", range(3))
def test_the_e56s_memory_is_a_players(seed):
    held = fields(seed)
    for key, channel in CHANNELS.items():
        assert (held[f"globals.{key}.channel"][0] + 1, held[f"globals.{key}.on"]) == (channel, b"\x01")
    programs = [owner for owner in E56.by_owner if owner.startswith("user.")]
    for owner in programs:
        assert 60 <= held[f"{owner}.tempo"][0] <= 160
        assert 48 <= held[f"{owner}.split"][0] <= 73
        assert 32 <= held[f"{owner}.manual-bass.tone"][0] < 40
    assert len({tuple(held[one.name] for one in E56.by_owner[owner]) for owner in programs}) == 64
    assert all(E56.parameters[name].scale.holds(data) for name, data in held.items())
    assert held != fields(seed + 1)


def test_a_kit_brings_its_real_settings():
    values = Machine(instrument("e-96")).values
    assert [values[f"drum.1.29.{key}"][0] for key in ("level", "group", "pan", "reverb")] == [87, 7, 54, 63]
