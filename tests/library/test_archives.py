import contextlib
import random
import zipfile

import pytest

from app.files import archive
from app.library.importing import import_paths, sentences
from tests.files.build import LEVEL_90, ROOM_3, zipped
from tests.library.support import levels, write_files


@pytest.fixture
def imported(library, tmp_path):
    """What became of each file of an archive, by its path from there."""

    def results(content, name="in.zip"):
        report = import_paths(library, write_files(tmp_path / "in", {name: content}))
        assert [path.name for path in (tmp_path / "in").iterdir()] == [name]
        return {
            one.path.relative_to(tmp_path / "in" / name).as_posix(): f"{one.outcome}. {sentences(one.remarks)}".strip()
            for one in report.results
        }

    return results


def test_an_archive_is_imported_like_a_folder(imported, library):
    files = {"a/room.syx": ROOM_3, "b/": b"", "b/more.zip": zipped({"راست.syx": LEVEL_90, "again.syx": ROOM_3})}
    results = imported(zipped(files | {"read me": b"Hi", "__MACOSX/._a": b"", ".git/a.syx": ROOM_3}), "misnamed.syx")
    assert {path: said.partition(".")[0] for path, said in results.items()} == {
        "a/room.syx": "added",
        "b/more.zip/again.syx": "already in the library",
        "b/more.zip/راست.syx": "added",
        "read me": "skipped",
    }
    assert {one.name: library.original(one.id).content for one in library.search()} == {
        "room": ROOM_3,
        "راست": LEVEL_90,
    }


def test_archives_in_a_folder_are_each_opened(library, tmp_path):
    write_files(tmp_path / "in", {f"{name}.zip": zipped({"a.syx": held}) for name, held in levels(3).items()})
    assert str(import_paths(library, [tmp_path / "in"])) == "3 files: 3 added."


def test_no_name_leads_out_of_the_archive_or_hides_another(imported):
    names = ["../../a.syx", "/a.syx", "..\\a.syx", "b/.."]
    results = imported(zipped(dict(zip(names, levels(4).values(), strict=True))))
    assert results == dict.fromkeys(["a.syx", "a (2).syx", "a (3).syx", "b/unnamed"], "added.")


def test_a_file_that_cannot_be_unpacked_fails_alone(imported):
    content = bytearray(zipped({"a": ROOM_3, "b": ROOM_3, "c": LEVEL_90}, zipfile.ZIP_STORED))
    content[content.index(ROOM_3) + 8] ^= 1
    content[content.index(b"PK\x01\x02", content.index(b"PK\x01\x02") + 1) + 8] |= 1
    results = imported(bytes(content))
    assert results["a"].startswith("failed. It is damaged")
    assert results["b"].startswith("failed. It is locked")
    assert results["c"] == "added."
    assert "unusual method" in imported(zipped({"a": ROOM_3}, zipfile.ZIP_BZIP2))["a"]


def test_a_cut_or_empty_archive_is_explained(imported):
    assert imported(zipped({"a": ROOM_3})[:-30])["."].startswith("failed. It is a damaged ZIP")
    assert "no files in it" in imported(zipped({}))["."]


def test_the_limits_count_the_archives_within(imported, library, monkeypatch):
    monkeypatch.setattr(archive, "UNPACKED_LIMIT", 1 << 20)
    half = zipped({"a": bytes(600_000)})
    assert imported(zipped({"0": ROOM_3, "1": half, "2": half}))["."].startswith("failed. It unpacks to over 1 MB")
    half = zipped(dict.fromkeys(map(str, range(archive.COUNT_LIMIT // 2)), b""), zipfile.ZIP_STORED)
    assert imported(zipped({"1": half, "2": half}))["."].startswith("failed. It holds over 10,000 files")
    assert library.search() == []
    results = imported(zipped({"2": zipped({"3": zipped({"4": zipped({"a": ROOM_3}), "b": LEVEL_90})})}))
    assert ("nested more than 3 deep" in results["2/3/4"], results["2/3/b"]) == (True, "added.")


def test_a_file_over_the_size_limit_is_not_unpacked(imported):
    assert "16 MB" in imported(zipped({"a": bytes(archive.SIZE_LIMIT + 1)}))["a"]


def test_any_damage_gives_the_true_bytes_or_our_own_error(tmp_path):
    chance, whole, seen = random.Random(1), zipped({"é/a": ROOM_3, "b": zipped({"c": LEVEL_90})}), set()
    for _ in range(400):
        content = bytearray(whole)
        for _ in range(chance.randint(1, 3)):
            content[chance.randrange(4, len(content))] = chance.choice((0, 1, 8, 0x80, 0xFF))
        archives = archive.Archives()
        for path in archives.files(write_files(tmp_path, {"a.zip": content})[0]):
            with contextlib.suppress(archive.FileError):
                seen.add(archives.read(path))
    assert seen - {b""} == {ROOM_3, LEVEL_90}
