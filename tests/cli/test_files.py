import json
import random
from pathlib import Path

import pytest

from app.cli.main import run
from app.files.writer import ENDINGS, to_bytes
from models.codecs import encode
from models.protocol.sysex import GS, address
from models.setups.setup import Setup
from tests.files.build import (
    BAD_CHECKSUM,
    E09,
    END,
    GS_RESET,
    LEVEL_90,
    NOTE,
    ROOM_3,
    YAMAHA,
    dt1,
    dump,
    event,
    midi,
    stored_item,
)
from tests.files.songs import messages_of


@pytest.fixture
def ekeys(tmp_path, monkeypatch, capsys):
    """Runs a command line among the files given, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def call(line, **files):
        for name, content in files.items():
            Path(f"{name}.syx").write_bytes(content)
        return (run(line.split()), *capsys.readouterr())

    return call


def programs(*seeds):
    stored = {f"user.{n}": stored_item(E09, f"user.{n}", random.Random(seed)) for n, seed in enumerate(seeds)}
    return encode.stored_messages(Setup(model="e-09", stored=stored))


def test_show_as_json(ekeys):
    status, out, _ = ekeys("show a.syx --json", a=LEVEL_90 + BAD_CHECKSUM)
    shown = json.loads(out)
    expected = {"name": "part.1.level", "address": "40 11 19", "data": "5A", "value": 90, "text": "90"}
    assert status == 0
    assert [{key: one[key] for key in expected} for one in shown["parameters"]] == [expected]
    assert shown["problems"] == ["message 2: the checksum is 01 and should be 00"]


def test_show_in_words(ekeys):
    out = ekeys("show a.syx", a=ROOM_3 + LEVEL_90)[1]
    assert "Reverb: type Room 3\nPart 1: level 90\n" in out
    assert "part.1.level = 90\n" in ekeys("show a.syx --all")[1]
    assert "Drum map 2 note 0 to 127:" in ekeys("show a.syx", a=b"".join(dump()))[1]


def test_show_lists_opaque_programs(ekeys):
    shown = json.loads(ekeys("show a.syx --json", a=b"".join(programs(1)))[1])
    assert (shown["model"], [(item["name"], item["size"]) for item in shown["stored"]]) == ("e-09", [("user.0", 137)])
    assert ekeys("show a.syx --model e-56")[0] == 1


def test_exit_statuses_of_show(ekeys):
    status, out, _ = ekeys("show a.syx --json", a=midi(NOTE + END))
    assert (status, json.loads(out)["parameters"]) == (0, [])
    assert [ekeys(line, a=b"%PDF-1")[0] for line in ("show a.syx", "show absent", "show a.syx --model x")] == [1, 1, 2]


def test_diff_in_words(ekeys):
    status, out, _ = ekeys("diff a.syx b.syx", a=dt1("40 14 19", "64"), b=dt1("40 14 19", "57") + ROOM_3)
    assert (status, out) == (0, "Reverb type: not set → Room 3\nPart 4 level: 100 → 87\n")
    assert ekeys("diff a.syx a.syx")[:2] == (0, "No differences.\n")
    assert json.loads(ekeys("diff a.syx b.syx --json")[1])["differences"][1]["name"] == "part.4.level"


def test_diff_writes_only_what_differs(ekeys):
    whole = b"".join(dump(device_id=3))
    assert ekeys("diff a.syx b.syx --output c.syx", a=whole, b=whole + dt1("40 11 19", "5A", 3))[0] == 0
    assert Path("c.syx").read_bytes() == dt1("40 11 19", "5A", 3)
    ekeys("diff a.syx b.syx --output c.syx", a=b"".join(programs(1, 2)), b=b"".join(programs(1, 3)))
    assert Path("c.syx").read_bytes() == b"".join(programs(1, 3)[2:])


def test_diff_says_what_sysex_cannot_carry(ekeys):
    tone = Setup(model="e-09", values={"part.1.tone": b"\x79\x00", "part.1.tone-lsb": b"\x01"})
    assert "bank LSB" in ekeys("diff a.syx b.syx --output c.syx", a=LEVEL_90, b=to_bytes(tone, ".syx"))[2]
    assert "bank LSB" not in ekeys("diff a.syx b.syx --output c.mid")[2]


def test_convert_through_every_format(ekeys):
    backup = b"".join(dump(device_id=4, by_block=True)) + dt1("40 02 00", "01", 4)
    for line in ("a.syx b.mid", "b.mid c.json", "c.json d.txt", "d.txt e.syx"):
        status, _, err = ekeys(f"convert {line}", a=backup)
        assert status == 0
        assert "copied unread, for GS addresses at 40 02" in err
    assert Path("e.syx").read_bytes() == backup


def test_convert_names_what_it_leaves_out(ekeys):
    request = GS.rq1(address("40 11 19"), 1)
    status, _, err = ekeys("convert a.syx b.syx", a=request + BAD_CHECKSUM + LEVEL_90 + GS_RESET)
    assert (status, Path("b.syx").read_bytes()) == (0, LEVEL_90)
    assert all(said in err for said in ("a request", "message 2: the checksum", "A GS Reset is left out"))


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("content", [GS_RESET + ROOM_3 + YAMAHA + LEVEL_90, GS_RESET], ids=["mixed", "a reset alone"])
def test_convert_keeps_an_opening_reset_and_other_instruments_messages(ekeys, content, ending):
    assert [ekeys(f"convert {line}", a=content)[0] for line in (f"a.syx b{ending}", f"b{ending} c.syx")] == [0, 0]
    assert Path("c.syx").read_bytes() == content


def test_convert_for_a_model_writes_only_what_it_takes(ekeys):
    err = ekeys("convert a.syx b.syx --model e-96", a=GS_RESET + YAMAHA + dt1("50 14 19", "01") + LEVEL_90)[2]
    assert Path("b.syx").read_bytes() == GS_RESET + LEVEL_90
    assert all(said in err for said in ("left out, for a Yamaha", "to the E-96: keyboard.4.level"))


def test_convert_adds_a_setup_to_a_song(ekeys):
    song = midi(event(GS_RESET) + NOTE + END)
    status, _, err = ekeys("convert a.syx c.mid --song b.syx", a=LEVEL_90 + b"".join(programs(1)), b=song)
    assert (status, [data for _, data in messages_of(Path("c.mid").read_bytes())]) == (
        0,
        [GS_RESET, LEVEL_90, NOTE[1:]],
    )
    assert "Stored memory is left out" in err
    assert [ekeys(f"convert a.syx {line}")[0] for line in ("c.mid --song c.mid", "c.txt --song b.syx")] == [2, 2]


@pytest.mark.parametrize(
    ("line", "content", "status"),
    [("a.syx b.syx", YAMAHA, 1), ("a.syx b.syx", b"junk", 1), ("a.syx ./a.syx", ROOM_3, 2), ("a.syx b.wav", ROOM_3, 2)],
)
def test_a_failed_conversion_harms_nothing(ekeys, line, content, status):
    assert ekeys(f"convert {line}", a=content, b=b"precious")[0] == status
    assert {path.name: path.read_bytes() for path in Path().iterdir()} == {"a.syx": content, "b.syx": b"precious"}
