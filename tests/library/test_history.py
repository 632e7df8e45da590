import json

import pytest

from app.library import catalogue
from app.library.draft import draft
from app.library.entry import Kind, Original
from app.library.exporting import export_all
from app.library.importing import import_paths, sentences
from app.library.store import Library
from tests.files.build import LEVEL_90, zipped
from tests.library.support import setup_of

FIRST, SECOND = setup_of("part.1.level=90"), setup_of("part.1.level=2", "part.2.pan=L20")
AS_TYPED = f"; mine\r\n{LEVEL_90.hex()}".encode()


@pytest.fixture
def exported(library, tmp_path):
    """One entry that has been back and forth, and another that is the same as one of its earlier versions."""
    first = draft(FIRST, Kind.SETUP, "attic", Original(AS_TYPED, ".txt"))._replace(saved=800_000_000)
    entry = library.add_draft(first, "Organ").entry
    library.add_draft(first._replace(origin="forum", saved=900_000_000), "Hammond")
    for setup in (SECOND, FIRST, SECOND, setup_of("part.1.level=3")):
        library.save_over(entry.id, setup, origin="editor")
    library.add(SECOND, "Other", Kind.SETUP)
    export_all(library, tmp_path / "out")
    return tmp_path / "out"


@pytest.fixture
def other(tmp_path):
    with Library(tmp_path / "other.sqlite") as opened:
        yield opened


def held(library):
    return {
        entry.name: (
            [(one[1:], library.setup(entry.id, one.id)) for one in library.history(entry.id)],
            library.sightings(entry.id),
        )
        for entry in library.search()
    }


@pytest.mark.parametrize("as_archive", [False, True])
def test_versions_and_sightings_come_back_once(library, exported, other, as_archive):
    if as_archive:
        files = {str(path.relative_to(exported.parent)): path.read_bytes() for path in exported.rglob("*.*")}
        (exported := exported.with_suffix(".zip")).write_bytes(zipped(files))
    assert str(import_paths(other, [exported])) == "2 files: 2 added."
    assert str(import_paths(other, [exported])) == "2 files: 0 added, 2 already in the library."
    assert held(other) == held(library)
    [entry] = other.search("hammond")
    assert len(versions := other.history(entry.id)) == 5
    assert other.revert(entry.id, versions[-1].id)
    assert (other.setup(entry.id), other.original(entry.id).content) == (FIRST, AS_TYPED)


def test_a_library_gains_nothing_from_its_own_export(library, exported):
    before = held(library)
    assert [one.merged for one in import_paths(library, [exported]).results] == [(), ()]
    assert held(library) == before


def test_an_entry_that_is_there_gains_the_history_below_its_own(exported, other):
    entry = other.add(own := setup_of("part.1.level=77"), "Mine", Kind.SETUP).entry
    other.save_over(entry.id, setup_of("part.1.level=3"))
    assert "history of 1" in str(import_paths(other, [exported]))
    assert [other.setup(entry.id, one.id) for one in other.history(entry.id)[1:]] == [own, SECOND, FIRST, SECOND, FIRST]


def test_a_lost_version_is_named_and_the_others_come(exported, other):
    (exported / "history" / "Organ (version 2).syx").unlink()
    organ = import_paths(other, [exported]).results[0]
    assert "(version 2).syx is left out. There is no such file" in sentences(organ.remarks)
    assert len(other.history(organ.entry.id)) == 4


@pytest.mark.parametrize("spoil", [lambda path: path.unlink(), lambda path: path.write_text("?")])
def test_the_versions_of_a_lost_entry_become_entries(exported, other, spoil):
    spoil(exported / "Organ.syx")
    import_paths(other, [exported])
    assert FIRST in [other.setup(entry.id) for entry in other.search()]


def test_an_index_names_nothing_outside_its_folder(exported, other):
    (exported.parent / "secret.syx").write_bytes(LEVEL_90)
    index = exported / catalogue.NAME
    index.write_text(index.read_text().replace("Organ (version 1).txt", "../../secret.syx"))
    organ = import_paths(other, [exported]).results[0]
    assert "secret.syx is left out" in sentences(organ.remarks)


def test_an_index_in_its_first_form_still_imports(other, tmp_path):
    (folder := tmp_path / "old").mkdir()
    (folder / "a.syx").write_bytes(LEVEL_90)
    listed = {"name": "Old", "kind": "setup", "model": "e-86", "rating": 4, "saved": "2020-01-01T00:00:00Z"}
    (folder / catalogue.NAME).write_text(json.dumps({"version": 1, "files": {"a.syx": listed}, "set_lists": []}))
    entry = import_paths(other, [folder]).results[0].entry
    assert (entry.name, entry.model, entry.rating, len(other.history(entry.id))) == ("Old", "e-86", 4, 1)
