import json
import shutil
from pathlib import Path

import pytest

from app.cli.main import run
from app.emulator.keyboard import EmulatorPort
from app.files.writer import to_bytes
from app.midi.link import Link
from app.storage import data_folder
from models.instruments.catalog import instrument
from models.setups.setup import Setup
from tests.conftest import SAMPLES
from tests.files.build import GS_RESET, LEVEL_90, dt1
from tests.files.songs import BAR, GM, heard, messages_of, notes, song
from tests.keyboard.rig import Rig

CASES = Path(__file__).parent.parent / "fixtures" / "cases"
E96, E09 = instrument("e-96"), instrument("e-09")
XG_ON = "f0 43 10 4c 00 00 7e 00 f7"


@pytest.fixture
def ekeys(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for case in CASES.glob("*.mid"):
        shutil.copy(case, tmp_path)

    def call(line, *more, content=None):
        if content:
            Path("a.mid").write_bytes(content)
        return run([*line.split(), *more]), *capsys.readouterr()

    return call


def test_sysex_without_a_length_is_named_and_no_song_is_written(ekeys):
    _, out, _ = ekeys("show sysex-without-length.mid --json")
    assert "length of 3 SysEx messages is missing" in out and "another maker" not in out
    Path("a.syx").write_bytes(LEVEL_90)
    for line in (
        "song set {} b.mid part.1.pan=L1",
        "convert a.syx b.mid --song {}",
        "song check {} --model e-96 --fix b.mid",
    ):
        status, _, err = ekeys(line.format("sysex-without-length.mid"))
        assert (status, "misread" in err, Path("b.mid").exists()) == (1, True, False)


@pytest.mark.parametrize("length", [0x05, 0x09, 0x0C, 0x7F])
def test_a_wrong_length_is_damage_too(ekeys, length):
    whole = song([(0, GS_RESET), (200, LEVEL_90), *notes(0, BAR, 40)])
    content = whole.replace(b"\xf0\x0a" + LEVEL_90[1:], bytes([0xF0, length]) + LEVEL_90[1:])
    assert ekeys("song set a.mid b.mid part.1.pan=L1", content=content)[0] == 1
    assert json.loads(ekeys("show a.mid --json")[1])["parameters"][0]["value"] == 90


def test_the_first_of_two_ports_is_ours(ekeys):
    shown = json.loads(ekeys("show two-ports.mid --json")[1])
    assert [(one["name"], one["value"]) for one in shown["parameters"]] == [("part.1.level", 100)]
    assert "2 MIDI ports" in shown["problems"][0]
    status, _, err = ekeys("song set two-ports.mid b.mid part.1.level=50 reverb.time=9")
    copy = Path("b.mid").read_bytes()
    second = Path("two-ports.mid").read_bytes().split(b"MTrk")[2]
    assert (status, "2 MIDI ports" in err, copy.split(b"MTrk")[2]) == (0, True, second)
    assert dt1("40 01 34", "09") in [data for _, data in messages_of(copy)]


def test_a_variation_is_heard_after_gm_on(ekeys):
    assert ekeys("song set gm-on.mid b.mid part.1.tone=8:4:17 --model e-09")[0] == 0
    setup = Setup(model="e-09", values={"part.1.tone": b"\x08\x10", "part.1.tone-lsb": b"\x04"})
    Path("a.json").write_bytes(to_bytes(setup, ".json"))
    assert ekeys("convert a.json c.mid --song gm-on.mid")[0] == 0
    assert heard(Path("c.mid").read_bytes(), E09, "part.1.tone", "part.1.tone-lsb") == ["0810 04"]
    assert heard(Path("b.mid").read_bytes(), E09, "part.1.tone", "part.1.tone-lsb") == ["0810 04"]


def test_a_setup_outlasts_a_count_in_and_the_song_is_said_to_override_it(ekeys):
    Path("a.syx").write_bytes(dt1("40 11 00", "08 10") + LEVEL_90)
    status, _, err = ekeys("convert a.syx b.mid --song count-in.mid")
    assert status == 0 and "would override the setup's part.1.tone, part.1.level" in err
    assert heard(Path("b.mid").read_bytes(), E96, "part.1.tone", "part.1.level")[-1] == "0810 5a"


def test_set_refuses_what_would_lose_something(ekeys):
    content = song(notes(0, 0, 2))
    assert ekeys("song set a.mid a.mid part.1.pan=L1", content=content)[0] == 2
    assert ekeys("song set a.mid b.mid part.1.level=200")[0] == 2
    assert ekeys("song set a.mid b.mid user.11.tempo=100 --model e-56")[0] == 2
    assert not Path("b.mid").exists()
    status, _, err = ekeys("song set a.mid a.mid right.tone=Flute --force")
    assert status == 0 and "A copy of a.mid as it was" in err
    assert [one.read_bytes() for one in (data_folder() / "replaced").iterdir()] == [content]


def test_check_lists_each_kind_and_a_fix_mends_what_it_can(ekeys):
    bad = LEVEL_90[:-2] + b"\x00\xf7"
    opening = [(0, GS_RESET), (5, dt1("40 01 30", "02")), (10, dt1("40 03 00", "01 10")), (400, bad)]
    tones = [(20, "b0 00 09"), (20, "c0 10"), (20, "b1 00 79"), (20, "c1 04"), (20, "c9 09")]
    content = song([*opening, *tones, *notes(0, 30, 2), *notes(1, 30, 2), *notes(9, 30, 2)])
    status, out, _ = ekeys("song check a.mid --model e-86 --json --fix b.mid", content=content)
    kinds = [one["kind"] for one in json.loads(out)["findings"]]
    assert (status, set(kinds)) == (0, {"tone", "bank", "kit", "effect", "checksum", "spacing"})
    left = json.loads(ekeys("song check b.mid --model e-86 --json")[1])["findings"]
    assert {one["kind"] for one in left} == {"effect", "checksum"}
    names = ("reverb.macro", "part.1.tone", "part.2.tone", "part.10.tone")
    assert heard(Path("b.mid").read_bytes(), instrument("e-86"), *names)[-1] == "02 0810 0004 0008"


def test_xg_drums_and_banks_get_gs_ones(ekeys):
    tones = [(200, "b8 00 7f"), (200, "c8 20"), (200, "b0 20 29"), (200, "c0 00")]
    content = song([(0, XG_ON), *tones, *notes(8, BAR, 1), *notes(0, BAR, 1)])
    _, out, _ = ekeys("song check a.mid --model e-96 --fix b.mid", content=content)
    assert "XG kit 127:33" in out and "XG tone 0:41:1" in out
    names = ("part.9.rhythm", "part.9.tone", "part.1.tone-lsb")
    assert heard(Path("b.mid").read_bytes(), E96, *names)[-1] == "02 0020 00"


def test_a_clean_song_and_a_folder(ekeys):
    Path("songs/more").mkdir(parents=True)
    Path("songs/good.mid").write_bytes(good := song([(0, GS_RESET), (200, "c0 05"), *notes(0, BAR, 1)]))
    Path("songs/more/gm.KAR").write_bytes(song([(0, GM), (200, "b0 00 08"), (200, "c0 10"), *notes(0, BAR, 1)]))
    assert json.loads(ekeys("song check songs/good.mid --model e-09 --json")[1])["problems"] == []
    status, out, _ = ekeys("song check songs --model e-96 --fix out")
    assert status == 0 and "does not hear its bank" in out and Path("out/good.mid").read_bytes() == good
    assert heard(Path("out/more/gm.KAR").read_bytes(), E96, "part.1.tone") == ["0810"]
    Path("songs/junk.mid").write_bytes(b"junk")
    assert ekeys("song check songs --model e-96")[0] == 1


@pytest.mark.parametrize("name", ["bulk_bwv630", "bulk_cruisin", "edit_simutrans_salty_breeze", "edit_wah_efx"])
def test_real_songs_have_nothing_left_to_fix(ekeys, samples, name):
    assert ekeys("song check --model e-56 --fix b.mid", str(SAMPLES / f"{name}.mid"))[0] == 0
    assert [one for one in json.loads(ekeys("song check b.mid --model e-56 --json")[1])["findings"] if one["fix"]] == []


@pytest.mark.parametrize("model", ["e-96", "e-09", "dp90e"])
def test_play_keeps_the_gaps_and_sends_nothing_harmful(ekeys, monkeypatch, model):
    rig = Rig(model)
    monkeypatch.setattr("app.cli.keyboard.open_link", lambda _: Link(EmulatorPort(rig.emulator, rig.clock), rig.clock))
    harmful = [(0, "b0 7a 00"), (0, "f0 41 10 42 11 48 00 00 00 1d 10 0b f7"), (0, XG_ON)]
    opening = [(0, GM), (0, GS_RESET), (0, dt1("40 01 33", "20 30")), *harmful, (0, "c0 05")]
    stored = dict(rig.machine.stored)
    status, _, err = ekeys(f"song play --port x --model {model} a.mid", content=song([*opening, *notes(0, 0, 3)]))
    assert (status, rig.machine.breaches, rig.machine.stored) == (0, {}, stored)
    held = [rig.machine.values[name].hex() for name in ("reverb.level", "reverb.time", "part.1.tone")]
    assert held == ["20", "30", "0005"] and ("ekeys restore" in err) == (model == "e-96")
