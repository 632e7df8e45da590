import json
from pathlib import Path

import pytest

from app.cli.main import run
from tests.emulator.rig import dt1
from tests.files.floppy.images import FILES, STYLE, image, play, song


@pytest.fixture
def ekeys(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("Blue waltz.mid").write_bytes(song())
    return lambda *arguments: (run(["disk", *arguments]), *capsys.readouterr())


@pytest.mark.parametrize(
    ("options", "size"), [((), 1_474_560), (("--size", "720"), 737_280), (("--model", "e86"), 737_280)]
)
def test_make_list_and_extract(ekeys, options, size):
    Path("quiet.syx").write_bytes(bytes.fromhex(dt1("40 11 19 20")))
    Path("rumba.stl").write_bytes(STYLE)
    status, out, _ = ekeys("make", "gig.img", "Blue waltz.mid", "quiet.syx", "rumba.stl", *options)
    assert (status, Path("gig.img").stat().st_size, "KB free" in out) == (0, size, True)
    status, out, _ = ekeys("list", "gig.img", "--json")
    assert [(file["name"], file["kind"], file["title"]) for file in json.loads(out)["files"]] == [
        ("BLUEWALT.MID", "song", "Blue Danube"),
        ("QUIET.MID", "setup", "quiet"),
        ("RUMBA.STL", "style", "Slow Rumba"),
    ]
    assert (status, ekeys("extract", "gig.img", "new/out")[0]) == (0, 0)
    assert (Path("new/out/BLUEWALT.MID").read_bytes(), Path("new/out/RUMBA.STL").read_bytes()) == (song(), STYLE)
    assert play(Path("new/out/QUIET.MID").read_bytes(), "e-96")["part.1.level"] == "20"


def test_a_folder_gets_numbered_images_and_is_listed_whole(ekeys):
    Path("stick").mkdir()
    Path("stick/DSKA0000.IMG").write_bytes(image())
    Path("stick/._DSKA0000.IMG").write_bytes(b"a Mac's")
    Path("long.mid").write_bytes(song(notes=50_000))
    assert ekeys("make", "stick", "long.mid", "long.mid", "--size", "720")[0] == 0
    status, out, _ = ekeys("list", "stick", "--json")
    assert {
        Path(disk["image"]).name: [file["name"] for file in disk["files"]] for disk in json.loads(out)["disks"]
    } == {
        "DSKA0000.IMG": list(FILES),
        "DSKA0001.IMG": ["LONG.MID"],
        "DSKA0002.IMG": ["LONG2.MID"],
    }
    assert (status, ekeys("make", "plain", "Blue waltz.mid", "--folder", "--numbered")[0]) == (0, 0)
    assert Path("plain/01BLUEWA.MID").read_bytes() == song()


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        (["mine.img", "Blue waltz.mid"], 1, "exists, and was left as it is"),
        (["new.img", "Blue waltz.mid", "missing.mid"], 1, "no such file"),
        (["new.img", "Blue waltz.mid", "junk.syx"], 1, "junk.syx"),
        (["new.img", "mine.img"], 1, "a disk image itself"),
        (["nowhere/new.img", "Blue waltz.mid"], 1, "could not be written"),
        (["new.img", "Blue waltz.mid", "--size", "360"], 2, "720"),
        (["new.img", "Blue waltz.mid", "--model", "e-56"], 2, "no disk drive"),
    ],
)
def test_a_refused_disk_changes_nothing(ekeys, arguments, status, said):
    Path("mine.img").write_bytes(image())
    Path("junk.syx").write_bytes(b"\x01\x02\x03")
    before = {one: one.read_bytes() for one in Path().iterdir()}
    got, _, errors = ekeys("make", *arguments)
    assert (got, said in errors, {one: one.read_bytes() for one in Path().iterdir()}) == (status, True, before)


def test_a_damaged_image_gives_what_it_can_and_fails(ekeys):
    Path("cut.img").write_bytes(image()[:12_000])
    status, out, errors = ekeys("list", "cut.img")
    assert (status, "Blue Danube" in out, "cut short" in errors) == (1, True, True)
    assert ekeys("extract", "cut.img", "out")[0] == 1
    assert sorted(one.name for one in Path("out").iterdir()) == ["MYSET.damaged.UPR", "RUMBA.damaged.STL", "WALTZ.MID"]
    assert (ekeys("extract", "Blue waltz.mid", "none")[0], Path("none").exists()) == (1, False)
