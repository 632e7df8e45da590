"""The message that connects a piano's part also sets the effect's depth and two of its parameters."""

import pytest

from app.files.reader import read_bytes
from app.files.writer import ENDINGS, reading_to_bytes, to_bytes
from app.keyboard.write.restore import restore
from app.keyboard.write.values import set_values
from models.effects import effect_routing
from models.setups.setup import Setup
from models.setups.side_effects import outcome
from tests.emulator.rig import dt1
from tests.keyboard.rig import LiveRig, Rig, wrong_in

EQUALIZER, SPECTRUM = b"\x01\x00", b"\x01\x01"
LINK = EQUALIZER + bytes(4)
SETTING = {"mfx.type": EQUALIZER, "mfx.2": b"\x14", "mfx.10": b"\x16", "mfx.depth": b"\x64"}


def driven(rig):
    """Depth, and the equalizer's low and high gains."""
    return [rig.machine.values[name][0] for name in ("mfx.depth", "mfx.2", "mfx.10")]


def live(*edits):
    rig = LiveRig("dp90e")
    for changes in edits:
        rig.edit(changes)
        rig.settle()
    return rig


@pytest.mark.parametrize(
    ("link", "expected"),
    [("01 00 00 00 00 00", [0, 0, 0]), ("01 00 00 20 7F 40", [32, 30, 15]), ("01 01 00 00 00 00", [127, 15, 15])],
)
def test_the_emulator_follows_a_part_that_names_its_type(link, expected):
    rig = Rig("dp90e")
    for body in ("40 03 00 01 00", f"40 41 23 {link}"):
        rig.machine.handle(bytes.fromhex(dt1(body)))
    assert driven(rig) == expected


@pytest.mark.parametrize(("typed", "expected"), [("on", [127, 15, 15]), ("on,0,90,127,0", [90, 30, 15])])
def test_set_keeps_the_types_own_settings_but_for_those_that_are_given(typed, expected):
    rig = Rig("dp90e")
    for _ in range(2):
        set_values(rig.keyboard, [("mfx.type", "Equalizer"), ("part.1.mfx", typed)])
        assert driven(rig) == expected


def test_a_live_connection_keeps_known_and_unknown_settings():
    assert driven(live(SETTING, {"part.1.mfx": LINK})) == [100, 20, 22]
    rig = live({"mfx.type": EQUALIZER, "mfx.2": b"\x14", "mfx.reverb-send": b"\x30"}, {"part.1.mfx": LINK})
    assert (driven(rig), rig.machine.values["mfx.reverb-send"]) == ([127, 20, 15], b"\x30")


def test_a_connection_that_another_edit_interrupts_keeps_the_settings():
    rig = live(SETTING)
    rig.edit({"part.1.mfx": LINK})
    while rig.machine.values["part.1.mfx"] != LINK:
        rig.live.step()
    rig.edit({"part.2.level": b"\x10", "part.3.level": b"\x10"})
    assert driven(rig.settle()) == [100, 20, 22]


def test_a_change_of_type_and_the_way_back():
    rig = live(SETTING | {"part.1.mfx": LINK}, {"mfx.type": SPECTRUM})
    values = rig.machine.values
    assert (values["part.1.mfx"][:2], values["mfx.depth"], values["mfx.2"]) == (SPECTRUM, b"\x64", b"\x0f")
    rig.edit(SETTING | {"part.1.mfx": LINK}, ["mfx.type"])
    assert driven(rig.settle()) == [100, 20, 22]


def test_dry_and_back():
    rig = live(SETTING | {"part.1.mfx": LINK})
    dried = effect_routing.dry(rig.model, rig.known)
    rig.edit({name: silent for name, (_, silent) in dried.items()})
    rig.settle().edit(effect_routing.wet_again(rig.model, rig.known, dried))
    assert (driven(rig.settle()), rig.machine.values["part.1.mfx"]) == ([100, 20, 22], LINK)


def test_a_turned_control_moves_its_parameter_in_the_editor_too():
    turned = {"part.1.mfx": EQUALIZER + b"\x00\x00\x7f\x00"}
    rig = live(SETTING | {"part.1.mfx": LINK}, turned)
    assert driven(rig) == [100, 30, 22]
    assert outcome(rig.model, SETTING | {"part.1.mfx": LINK}, turned) == turned | {"mfx.2": b"\x1e"}


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_file_restores_the_settings(ending):
    setup, rig = Setup(model="dp90e", values=SETTING | {"part.1.mfx": EQUALIZER + b"\x00\x01\x02\x03"}), Rig("dp90e")
    restore(rig.keyboard, read_bytes(to_bytes(setup, ending), f"a{ending}").setup)
    assert wrong_in(setup, rig) == []


def test_a_file_that_connects_last_is_put_in_order_when_it_is_converted():
    rig = Rig("dp90e")
    old = bytes.fromhex(" ".join(map(dt1, ("40 03 00 01 00", "40 03 04 14", "40 41 23 01 00 00 00 00 00"))))
    for message in reading_to_bytes(read_bytes(old, "old.syx", rig.model), ".syx").split(b"\xf7")[:-1]:
        rig.machine.handle(message + b"\xf7")
    assert driven(rig) == [127, 20, 15]
