import os
import random

import pytest

from app.files.fat_layout import LAYOUTS, is_image
from app.files.floppy.extracting import extract
from app.files.floppy.folders import list_image
from app.files.floppy.reading import read_image
from app.files.floppy.titles import identify
from app.files.reader import read_bytes
from models.errors import FileError
from tests.files.floppy.images import FILES, STYLE, WHEN, image, song

LAYOUT = LAYOUTS[720]
ROOT = LAYOUT.root_at


def changed(content, at, data):
    return content[:at] + data + content[at + len(data) :]


def linked(content, cluster, to, copies=(0, 1)):
    for copy in copies:
        at = LAYOUT.table_at(copy) + cluster * 3 // 2
        pair = int.from_bytes(content[at : at + 2], "little")
        pair = pair & 0x000F | to << 4 if cluster % 2 else pair & 0xF000 | to
        content = changed(content, at, pair.to_bytes(2, "little"))
    return content


def with_long_name(name):
    """A disk of one file, to which a computer has given this name of up to 13 letters."""
    content, letters = image({"A.MID": b"data"}), (name + "\0").encode("utf-16-le").ljust(26, b"\xff")
    checksum = 0
    for byte in b"A       MID":
        checksum = ((checksum & 1) * 128 + checksum // 2 + byte) % 256
    piece = b"\x41" + letters[:10] + bytes([0x0F, 0, checksum]) + letters[10:22] + b"\0\0" + letters[22:26]
    return changed(content, ROOT, piece + content[ROOT : ROOT + 32])


def test_the_files_come_with_the_names_of_songs_and_styles():
    disk = read_image(image())
    assert [(file.name, file.kind, file.title, file.modified) for file in disk.files] == [
        ("WALTZ.MID", "song", "Blue Danube", WHEN),
        ("RUMBA.STL", "style", "Slow Rumba", WHEN),
        ("MYSET.UPR", "file", "", WHEN),
    ]
    assert (disk.headline, disk.damage) == ("720 KB, 1 song, 1 style, 1 other file, 703 KB free", [])


@pytest.mark.parametrize(
    ("name", "content", "title"),
    [
        ("A.STL", b"EV" + STYLE[2:], "Slow Rumba"),
        ("README.TXT", b"EVERY song here is in G major", ""),
        ("A.MID", song("Caf\xe9 \x1b[2J"), "Café \ufffd[2J"),
        ("A.MID", song("Track").replace(b"\x00\x90", b"\x00\xff\x01\x06@TMary\x00\x90", 1), "Mary"),
        ("A.MID", b"MThd", ""),
    ],
    ids=range(5),
)
def test_titles(name, content, title):
    assert identify(name, content)[1] == title


# WALTZ.MID has the clusters 2 to 5, and RUMBA.STL 6 to 8.
@pytest.mark.parametrize(
    ("content", "said", "whole"),
    [
        (linked(image(), 3, 2), "WALTZ.MID is damaged: its chain of clusters runs in a circle", 2),
        (linked(image(), 5, 2), "runs in a circle", 2),
        (linked(image(), 3, 0), "chain of clusters is broken", 2),
        (linked(image(), 3, 0xFF0), "chain of clusters is broken", 2),
        (linked(image(), 3, 0xFFF), "shorter than the disk says", 2),
        (linked(image(), 3, 7), "shares its place", 1),
        (linked(image(), 3, 2, copies=[0]), "spare table", 3),
        (linked(image(), 3, 7, copies=[1]), "two tables disagree", 2),
        (changed(image(), ROOT + 28, b"\xff\xff\xff\xff"), "shorter than the disk says", 2),
        (changed(image(), ROOT + 64, b"\0"), "belong to no file", 2),
        (changed(image(), 0, bytes(512)), "boot sector is not usable", 3),
        (changed(image(), 14, b"\x02"), "boot sector is not usable", 3),
        (changed(image(), 17, b"\xe0"), "boot sector is not usable", 3),
        (image()[:12_000], "cut short", 1),
    ],
    ids=range(14),
)
def test_damage_is_named_and_the_other_files_are_whole(content, said, whole):
    disk = read_image(content)
    assert said in " ".join(disk.damage)
    assert [file.content == FILES[file.name] for file in disk.files if not file.fault] == [True] * whole


def test_a_folder_that_holds_itself_ends():
    entry = b"LOOP       \x10".ljust(26, b"\0") + b"\x02\0" + bytes(4)
    content = changed(image({"LOOP": entry * 32}), ROOT, entry)
    assert "The folder LOOP/LOOP cannot all be read" in read_image(content).damage[0]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "empty"),
        (bytes(737_280), "never formatted"),
        (random.Random(1).randbytes(737_280), "no FAT12 file system"),
        (b"HXCPICFE" + bytes(999), "HFE"),
        (b"PK\x03\x04" + bytes(99), "ZIP archive"),
        (song(), "a MIDI file"),
    ],
    ids=range(6),
)
def test_what_has_no_file_system_is_explained(content, said):
    with pytest.raises(FileError, match=said):
        read_image(content)


def test_a_disk_is_not_taken_for_the_song_on_it_nor_a_song_for_a_disk():
    with pytest.raises(FileError, match="It is a disk image"):
        read_bytes(image(), "a.mid")
    assert not is_image(song().ljust(737_280), "a.img")


@pytest.mark.parametrize(
    "name", ["../../up.mid", "..\\up.mid", "/tmp/up", "C:up", "..", ". ", "a\x1b[2J\u202e", "NUL.x"]
)
def test_no_name_leads_out_of_the_folder(tmp_path, name):
    short = changed(image({"A.MID": b"data"}), ROOT, name.encode("cp850", "replace")[:11].ljust(11))
    for number, content in enumerate([with_long_name(name), short]):
        folder = tmp_path / "deep" / "down" / str(number)
        [done] = extract(read_image(content).files, folder)
        assert (done.path.parent, done.path.read_bytes(), done.path.name.isprintable()) == (folder, b"data", True)
    assert len([one for one in tmp_path.rglob("*") if one.is_file()]) == 2
    assert bool(read_image(with_long_name(name)).damage) is (name != "NUL.x")


def test_a_long_name_that_is_another_files_is_not_used():
    assert read_image(with_long_name("Long.mid")).files[0].name == "Long.mid"
    assert read_image(changed(with_long_name("Long.mid"), ROOT + 32, b"B")).files[0].name == "B.MID"


def test_taking_out_overwrites_nothing_and_marks_what_is_damaged(tmp_path):
    (tmp_path / "RUMBA.STL").write_bytes(b"mine")
    (tmp_path / "MYSET.UPR").write_bytes(FILES["MYSET.UPR"])
    extract(read_image(linked(image(), 3, 2)).files, tmp_path)
    assert {one.name: one.read_bytes() for one in tmp_path.iterdir()} == {
        "WALTZ.damaged.MID": FILES["WALTZ.MID"][:2048],
        "RUMBA.STL": b"mine",
        "RUMBA-2.STL": STYLE,
        "MYSET.UPR": FILES["MYSET.UPR"],
    }


def test_a_link_in_the_folder_is_not_followed(tmp_path, symlinks):
    (outside := tmp_path / "outside").mkdir()
    (folder := tmp_path / "chosen").mkdir()
    (folder / "SUB").symlink_to(outside)
    (folder / "WALTZ.MID").symlink_to(outside / "new")
    [file, *_] = read_image(image()).files
    done = extract([file, file._replace(path=("SUB", "A.MID"))], folder)
    assert [one.path for one in done] == [folder / "WALTZ-2.MID", folder / "SUB-2" / "A.MID"]
    assert not list(outside.iterdir())


def test_an_image_that_changed_after_it_was_listed_is_not_misread(tmp_path):
    (path := tmp_path / "a.img").write_bytes(image())
    listed = list_image(path)
    assert listed.read([1])[0].content == STYLE
    path.write_bytes(image({"OTHER.MID": song()}))
    with pytest.raises(FileError, match="has changed"):
        listed.read([1])


def test_seeded_mutations_give_our_own_error_and_stay_in_the_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda file: None)
    chance, outcomes, written = random.Random(15), set(), set()
    places = [*range(11, 28), *range(512, 530), *range(2048, 2066), *range(ROOT, ROOT + 128)]
    for number in range(300):
        content = bytearray(chance.choice([image(), with_long_name("Long name.mid")]))
        for _ in range(chance.randint(1, 8)):
            content[chance.choice(places)] = chance.choice([*b"\0\2\3\x0f\x10\xff/\\.:", chance.randrange(256)])
        try:
            disk = read_image(bytes(content[: chance.choice([None, None, None, chance.randrange(20_000)])]))
        except FileError:
            outcomes.add("refused")
            continue
        outcomes.add("damaged" if disk.damage else "sound")
        folder = tmp_path / "a" / "b" / str(number)
        for one in extract(disk.files, folder):
            assert folder in one.path.resolve().parents
            assert one.file.fault or one.path.stat().st_size == one.file.size
            written.add(one.path)
    assert outcomes == {"refused", "damaged", "sound"}
    assert {one for one in tmp_path.rglob("*") if one.is_file()} == written
