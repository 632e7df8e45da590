"""Keys passed through, judged by what the emulator's parts are told to play."""

import random

import pytest

from app.keyboard.local_control import LocalControl
from app.keyboard.thru import KeyThru, Routes
from app.midi.port import Port
from app.midi.router import KeyRouter
from models.errors import PortLost
from models.instruments.reach import Reach
from models.setups.key_zones import key_channels, key_zones, switched_on_by_tones
from models.setups.values import assign
from tests.keyboard.rig import ALL, Ear, Rig

SPLIT = {"layer.on": "on", "left.on": "on", "split": "C3"}


def routes(rig, typed, *, controller=False):
    reach, values = Reach(rig.model), assign(rig.model, {}, list(typed.items()))
    zones = key_zones(reach, values)
    return Routes(key_channels(reach, values), () if controller else zones, zones)


def passing(model="dp90e", typed=SPLIT, **faults):
    rig = Rig(model, **faults)
    ear, thru = Ear(rig.machine), KeyThru(rig.link)
    thru.set_routes(routes(rig, typed))
    return rig, ear, thru


def keys(rig, *messages):
    for message in messages:
        rig.emulator.queue_output([bytes.fromhex(message)], rig.clock.now())
        rig.link.wait(0.02)


class Controller(Port):
    name = "controller"

    def __init__(self):
        self.data, self.is_gone, self.is_closed = b"", False, False

    def send(self, message):
        raise AssertionError("nothing is sent to a controller")

    def receive(self, timeout):
        if self.is_gone:
            raise PortLost("Gone.")
        data, self.data = self.data, b""
        return data

    def close(self):
        self.is_closed = True


def test_layer_split_transposition_and_velocity():
    rig, ear, _ = passing(typed=SPLIT | {"keys.transpose": "2", "layer.velocity-low": "80"})
    keys(rig, "90 2F 40", "90 30 4F", "90 3C 50", "90 7F 50")
    assert ear.notes == {("part.11", 49), ("part.4", 50), ("part.4", 62), ("part.6", 62)}
    keys(rig, "80 2F 40", "90 30 00", "80 3C 00")
    assert (ear.notes, rig.machine.breaches) == (set(), {})


def test_pedals_are_passed_and_the_panels_volume_and_tones_are_not():
    rig, ear, _ = passing()
    keys(rig, "B0 40 30", "B0 07 05", "C0 05")
    assert ear.pedals == {"part.4": 0x30, "part.6": 0x30, "part.11": 0x30}
    assert (rig.machine.values["part.4.level"], rig.machine.values["part.4.tone"]) == (b"\x64", b"\x00\x00")


def test_a_key_sent_on_two_channels_plays_once_and_an_accompaniment_not_at_all():
    rig, _, _ = passing(typed={})
    keys(rig, "90 3C 40", "92 3C 40")
    assert [one for one in rig.sent if one[0] & 0xF0 == 0x90] == [bytes.fromhex("93 3C 40")]
    rig, ear, _ = passing("e-96", {})
    keys(rig, "91 24 40", "99 26 40", "93 3C 40")
    assert ear.notes == {("part.4", 60)}


@pytest.mark.parametrize("seed", range(20))
def test_nothing_hangs_whatever_changes_under_held_keys(seed):
    rig, chance, router, down = Rig("dp90e"), random.Random(seed), KeyRouter(), set()
    ear = Ear(rig.machine)

    def send(messages):
        for message in messages:
            rig.machine.handle(message)

    for _ in range(300):
        key = chance.randrange(44, 54)
        if chance.random() < 0.2:
            typed = {f"{hand}.on": chance.choice(["on", "off"]) for hand in ("right", "layer", "left")}
            typed |= {"split": str(chance.randrange(44, 54)), "keys.transpose": str(chance.randint(-3, 3))}
            send(router.set_zones(routes(rig, typed).for_keys))
        elif chance.random() < 0.2:
            send(router.route(bytes([0xB0, 64, chance.choice([0, 30, 127])])))
        else:
            down ^= {key}
            send(router.route(bytes([0x90, key, 64 * (key in down)])))
    assert ear.count > 20
    for message in (*(bytes([0x80, key, 0]) for key in down), bytes([0xB0, 64, 0])):
        send(router.route(message))
    assert (ear.notes, any(ear.pedals.values())) == (set(), False)


@pytest.mark.parametrize("begins_later", [False, True])
def test_an_echoing_line_never_feeds_back(begins_later):
    rig, ear, _ = passing(typed=SPLIT | {"keys.transpose": "2"}, echo=not begins_later)
    rig.link.wait(3)
    rig.faults.echo = 1
    keys(rig, "93 3C 40", "B3 40 7F", "83 3C 00", "B3 40 00")
    rig.link.wait(1)
    assert (ear.notes, any(ear.pedals.values())) == (set(), False)
    assert ear.count <= (8 if begins_later else 2)
    keys(rig, "93 3C 40")
    assert ear.notes == {("part.4", 62), ("part.6", 62)}


def test_repeating_a_note_exactly_is_not_taken_for_an_echo():
    rig, ear, _ = passing(typed={})
    keys(rig, *["93 3C 40", "83 3C 00"] * 5)
    assert (ear.count, ear.notes) == (5, set())


@pytest.mark.parametrize("model", ALL)
def test_a_controller_plays_any_model_and_its_loss_ends_its_notes(model):
    rig, port, lost = Rig(model), Controller(), []
    ear, thru = Ear(rig.machine), KeyThru(rig.link)
    thru.use_controller(port, lost.append)
    thru.set_routes(routes(rig, {}, controller=True)._replace(taken=frozenset({(0, 64)})))
    port.data = bytes.fromhex("90 3C 40 B0 40 7F")
    keys(rig, "93 40 40")
    assert (ear.notes, ear.pedals) == ({("part.4", 60)}, {})
    port.is_gone = True
    rig.link.wait(0.02)
    assert (ear.notes, len(lost), port.is_closed) == (set(), 1, True)


def test_layer_and_left_play_once_given_a_tone_but_not_by_a_whole_setup():
    reach, tone = Reach(Rig("dp90e").model), b"\x00\x01"
    assert switched_on_by_tones(reach, {}, {"part.6.tone": tone}) == {"keys.layer.on": b"\x01"}
    assert switched_on_by_tones(reach, {}, {"part.6.tone": tone, "keys.layer.on": b"\x00"}) == {}
    assert switched_on_by_tones(reach, {}, {"part.6.tone": tone, "part.1.tone": tone}) == {}


def test_the_first_connection_after_a_crash_turns_local_control_on():
    rig = Rig("dp90e")
    rig.port.name = "cable"
    LocalControl(rig.keyboard).set(1, on=False)
    assert not rig.machine.arranger.local_control
    assert LocalControl(rig.keyboard).recover()
    assert rig.machine.arranger.local_control
    assert {bytes([status, 123, 0]) for status in (0xB3, 0xB5, 0xBA)} <= set(rig.sent)
    assert not LocalControl(rig.keyboard).recover()
