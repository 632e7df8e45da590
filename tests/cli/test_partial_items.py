"""A program or song of which a file has only a part is never written."""

import json

import pytest

from app.cli.main import run
from models.parameters.stored import record_packets
from tests.cli.test_keyboard import on as on
from tests.keyboard.rig import Rig
from tests.keyboard.test_other_keyboards import LONG_SONG, e09

THREE_PACKETS = [(0, 128), (128, 128), (256, 40)]


def shortened(packet):
    return packet._replace(data=packet.data[:-6])


CUTS = {
    "first packet only": lambda packets: packets[:1],
    "no first packet": lambda packets: packets[1:],
    "no middle packet": lambda packets: packets[:1] + packets[2:],
    "no last packet": lambda packets: packets[:-1],
    "short middle packet": lambda packets: (packets[0], shortened(packets[1]), *packets[2:]),
    "short last packet": lambda packets: (*packets[:-1], shortened(packets[-1])),
}


def keyboard(model, seed):
    if model == "e-09":
        return e09(lambda number: THREE_PACKETS, song=[*LONG_SONG[:5], (640, 9)], seed=seed)
    return Rig(model, seed=seed)


@pytest.fixture
def file_of(tmp_path):
    def write(rig, key, cut, others=()):
        packets = [*(packet for other in others for packet in rig.machine.stored[other]), *cut(rig.machine.stored[key])]
        (path := tmp_path / "cut.syx").write_bytes(b"".join(map(rig.model.memory.protocol.dt1, packets)))
        return path

    return write


def problems(capsys, path):
    assert run(["show", str(path), "--json"]) == 0
    return " ".join(json.loads(capsys.readouterr().out)["problems"])


@pytest.mark.parametrize("cut", CUTS)
@pytest.mark.parametrize("others", [(), ("user.11", "user.12", "user.13")])
@pytest.mark.parametrize(
    ("model", "key", "label"), [("e-09", "user.20", "User program 20"), ("e-56", "song.2", "Song 2")]
)
def test_any_cut_stops_the_restore_and_is_named(on, capsys, file_of, model, key, label, others, cut):
    path, rig = file_of(keyboard(model, 1), key, CUTS[cut], others), keyboard(model, 2)
    status, _, errors = on(rig, "restore", "--model", model, path)
    assert (status, rig.writes) == (1, []) and label in errors and "incomplete" in errors
    # Nothing says how long the last packet of a lone program should be.
    assert (label in problems(capsys, path)) == ((model, others, cut) != ("e-09", (), "short last packet"))


@pytest.mark.parametrize("options", [["--no-safety-copy"], ["--no-safety-copy", "--no-verify"]])
@pytest.mark.parametrize(("model", "key"), [("e-09", "user.20"), ("e-56", "song.2")])
def test_also_with_no_safety_copy(on, file_of, model, key, options):
    path, rig = file_of(keyboard(model, 1), key, CUTS["first packet only"]), keyboard(model, 2)
    assert (on(rig, "restore", "--model", model, path, *options)[0], rig.writes) == (1, [])


def test_programs_that_are_all_cut_alike_are_all_left_out(on, file_of):
    source, rig = e09(lambda number: THREE_PACKETS[:2]), keyboard("e-09", 2)
    path = file_of(source, "user.20", tuple, [f"user.{number}" for number in range(5)])
    status, _, _ = on(rig, "restore", "--model", "e-09", path, "--no-safety-copy", "--if-partial", "skip")
    assert (status, rig.writes) == (1, [])


@pytest.mark.parametrize("cut", [name for name in CUTS if name != "short last packet"])
def test_a_cut_e09_song_stops_it_too(on, file_of, cut):
    path, rig = file_of(keyboard("e-09", 1), "song.1", CUTS[cut]), keyboard("e-09", 2)
    assert (on(rig, "restore", "--model", "e-09", path)[0], rig.writes) == (1, [])


def test_another_e09_song_may_be_shorter(on, capsys, file_of):
    source, rig = e09(seed=1), keyboard("e-09", 2)
    path = file_of(source, "song.1", tuple, ["user.3"])
    rig.machine.stored["user.3"] = e09(seed=3).machine.stored["user.3"]
    assert problems(capsys, path) == ""
    status, _, errors = on(rig, "restore", "--model", "e-09", path)
    assert (status, rig.machine.stored["song.1"]) == (0, source.machine.stored["song.1"])
    assert "Writing user program 03; the song." in errors


@pytest.mark.parametrize("how", ["asked", "damaged"])
def test_the_rest_is_restored_if_asked_or_if_a_message_is_damaged(on, file_of, how):
    source, rig = keyboard("e-09", 1), keyboard("e-09", 2)
    path, before = (
        file_of(source, "user.20", tuple if how == "damaged" else CUTS["no last packet"], ["user.11"]),
        rig.memory()[1],
    )
    path.write_bytes(path.read_bytes()[: -9 if how == "damaged" else None])
    status, _, errors = on(rig, "restore", "--model", "e-09", path, *["--if-partial", "skip"] * (how == "asked"))
    assert (status, rig.machine.stored) == (1, before | {"user.11": source.machine.stored["user.11"]})
    assert "User program 20 was not sent, because it seems incomplete: it has 256 bytes" in errors


def test_a_song_that_the_user_knows_to_be_whole_is_sent(on, file_of):
    source, rig = Rig("e-56"), Rig("e-56")
    item = rig.model.memory.item("song.1")
    source.machine.stored["song.1"] = record_packets(item, bytes(100))
    path = file_of(source, "song.1", tuple)
    assert "--if-partial send" in on(rig, "restore", "--model", "e-56", path)[2]
    on(rig, "restore", "--model", "e-56", path, "--if-partial", "send", "--no-verify", "--no-safety-copy")
    assert len(rig.writes) == 2
