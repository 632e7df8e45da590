"""Files into the library, and out again."""

import os
from itertools import cycle

import pytest

from app.files.reader import read_file
from app.files.writer import ENDINGS, to_bytes
from app.library import catalogue
from app.library.draft import draft
from app.library.exporting import export_all, export_entry
from app.library.importing import ImportOutcome, import_paths
from app.library.starters import seed
from app.library.store import Kind, Library, Order
from models.errors import BadValue, Cancelled, FileError
from models.instruments.catalog import E09, E86
from models.parameters.stored import moved
from models.setups.setup import Setup
from tests.library.support import e09_bank, e56_bank, full_dump, levels, setup_of, syx, write_files

SCALA = "! rast.scl\nRast\n12\n" + "".join(f"{100 * step - 50 * (step in (4, 11))}.0\n" for step in range(1, 13))
ORGAN, SAVED = setup_of("part.1.level=90"), 800_000_000


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "files").mkdir()
    return tmp_path / "files"


def outcomes(report):
    return {result.path.name: result.outcome for result in report.results}


def test_one_dump_in_any_form_is_one_entry(library, folder):
    dump = full_dump("part.4.level=87")
    packets = [b"\xf0" + rest for rest in syx(dump).split(b"\xf0")[1:]]
    forms = {f"b{ending}": to_bytes(dump, ending) for ending in ENDINGS}
    forms |= {"c.bin": syx(dump, 3), "deep/d.mid": b"\xfe".join(reversed(packets))}
    write_files(folder, {"a.syx": syx(dump)} | forms)
    assert str(import_paths(library, [folder])) == "7 files: 1 added, 6 already in the library."
    [entry] = library.search()
    assert (entry.name, entry.kind, entry.origin) == ("a", Kind.BACKUP, str(folder / "a.syx"))
    assert library.original(entry.id).content == syx(dump)


@pytest.mark.parametrize("bank", [e56_bank(), e09_bank()])
def test_a_program_for_another_slot_and_device_is_a_duplicate(library, folder, bank):
    one, other = bank.instrument.memory.items[2:4]
    here = Setup(model=bank.model, stored={one.key: bank.stored[one.key]})
    there = Setup(model=bank.model, stored={other.key: moved(bank.stored[one.key], one, other)})
    report = import_paths(library, write_files(folder, {"a.syx": syx(here), "b.syx": syx(there, 5)}))
    assert list(outcomes(report).values()) == [ImportOutcome.ADDED, ImportOutcome.DUPLICATE]


def test_every_file_of_a_folder_is_accounted_for(library, folder):
    sound = syx(setup_of("part.1.level=1"))
    spoilt = sound[:-2] + bytes([sound[-2] ^ 1, 0xF7])
    files = {"part.syx": spoilt + syx(setup_of("part.2.level=2")), "ruined.syx": spoilt, "empty.syx": b""}
    write_files(folder, files | {"notes.txt": b"Dear diary", "rast.scl": SCALA.encode(), "a.incomplete.syx": sound})
    report = import_paths(library, [folder, folder / "gone.syx", library.path])
    assert outcomes(report) == {
        **dict.fromkeys(["part.syx", "rast.scl", "a.incomplete.syx"], ImportOutcome.ADDED),
        **dict.fromkeys(["empty.syx", "notes.txt"], ImportOutcome.SKIPPED),
        **dict.fromkeys(["ruined.syx", "gone.syx", "library.sqlite"], ImportOutcome.FAILED),
    }
    assert all(result.remarks for result in report.of(ImportOutcome.SKIPPED, ImportOutcome.FAILED))
    [damaged], [tuning] = library.search(tag="damaged"), library.search(kind=Kind.TUNING)
    assert "checksum" in damaged.notes
    assert (tuning.headline, len(library.search(tag="incomplete"))) == ("Rast tuning", 1)


def test_a_link_back_to_the_folder_is_not_followed(library, folder, symlinks):
    write_files(folder, levels(1))
    (folder / "loop").symlink_to(folder)
    assert str(import_paths(library, [folder])) == "1 file: 1 added."


@pytest.mark.skipif(os.name == "nt", reason="Windows has no pipes in folders")
def test_a_pipe_in_the_folder_is_not_waited_on(library, folder):
    os.mkfifo(folder / "pipe")
    [result] = import_paths(library, [folder]).of(ImportOutcome.SKIPPED)
    assert result.path.name == "pipe" and result.remarks


def test_a_cancel_keeps_what_was_read(library, folder):
    write_files(folder, levels(10))
    seen = []
    report = import_paths(library, [folder], progress=lambda *at: seen.append(at), cancelled=lambda: len(seen) > 4)
    assert (str(report), seen[-1]) == ("4 files: 4 added. Cancelled with 6 files to go.", (4, 10))
    assert len(library.search()) == 4


def test_a_plain_dump_is_filed_under_the_model_given(library, folder):
    import_paths(library, write_files(folder, {"a.syx": syx(full_dump())}), model=E86)
    assert library.entry(1).model == E86.id


def test_the_real_samples_come_out_as_they_went_in(library, samples, folder):
    report = import_paths(library, [samples])
    assert not report.of(ImportOutcome.FAILED, ImportOutcome.DUPLICATE)
    assert all(result.entry for result in report.results if result.path.name.startswith(("bulk", "edit")))
    for (path, _, entry, *_), other in zip(report.of(ImportOutcome.ADDED), cycle(ENDINGS)):
        for ending in {path.suffix, *[other] * (not library.setup(entry.id).is_empty)}:
            export_entry(library, entry.id, out := folder / f"out{ending}")
            assert read_file(out).setup.values == library.setup(entry.id).values, (path.name, ending)
        assert (folder / f"out{path.suffix}").read_bytes() == path.read_bytes()


def test_a_whole_library_survives_export_and_import(library, folder):
    seed(library, E09)
    old = library.add_draft(draft(e56_bank(), None, "attic", None)._replace(saved=800_000_000), "Old", ["a"]).entry
    library.describe(old.id, rating=5, notes="Two\nlines")
    library.set_lists.arrange(library.set_lists.create("Gig").id, [2, 1, 2])
    assert export_all(library, folder) == len(library.search())

    def held(one):
        steps = [one.entry(step).name for each in one.set_lists.all() for step in one.set_lists.steps(each.id)]
        return [(entry[1:], one.setup(entry.id)) for entry in one.search(order=Order.NAME)], steps

    with Library(folder.with_name("other.sqlite")) as other:
        for _ in range(2):
            import_paths(other, [folder])
            assert held(other) == held(library)
    with pytest.raises(FileError, match="earlier export"):
        export_all(library, folder)


def exported(folder, name="Organ", tags=(), **details):
    """An export of one entry, from another library, with a set list that plays it twice."""
    with Library(folder.with_name("other.sqlite")) as other:
        entry = other.add_draft(draft(ORGAN, None, "", None)._replace(saved=SAVED), name, tags).entry
        other.describe(entry.id, **details)
        other.set_lists.arrange(other.set_lists.create("Gig").id, [entry.id, entry.id])
        export_all(other, folder)
    return [folder]


def add_organ(library, saved=SAVED, **details):
    entry = library.add_draft(draft(ORGAN, None, "", None)._replace(saved=saved), "Organ").entry
    return library.describe(entry.id, **details)


def everything_in(library):
    lists = [(one.name, library.set_lists.steps(one.id)) for one in library.set_lists.all()]
    return [(entry, library.sightings(entry.id)) for entry in library.search()], lists


def test_an_entry_that_is_there_gains_what_the_index_has(library, folder):
    own = add_organ(library, tags=["mine"])
    library.delete([own.id])
    report = import_paths(library, exported(folder, tags=["jazz"], rating=4, notes="For the encore"))
    assert library.search("encore") == [own._replace(tags=("mine", "jazz"), rating=4, notes="For the encore")]
    assert [(one.merged, one.remarks) for one in report.results] == [(("rating", "notes", "tags"), ())]
    assert str(report).endswith("Merged into entries that were there: rating of 1, notes of 1, tags of 1.")


@pytest.mark.parametrize(
    ("own", "imported", "merged"),
    [
        ("Mine", "", "Mine"),
        ("Mine", "Theirs", "Mine\n\nTheirs"),
        ("Adagio", "A", "Adagio\n\nA"),
        ("Verse", "Verse\nChorus", "Verse\nChorus"),
        ("Verse\nChorus", "Chorus", "Verse\nChorus"),
    ],
)
def test_neither_side_loses_its_notes(library, folder, own, imported, merged):
    entry, paths = add_organ(library, notes=own), exported(folder, notes=imported)
    for _ in range(2):
        import_paths(library, paths)
        assert library.entry(entry.id).notes == merged


def test_where_both_have_a_value_the_library_keeps_its_own_and_the_report_gives_the_other(library, folder):
    own = add_organ(library, rating=2)
    library.set_lists.arrange(library.set_lists.create("Gig").id, [own.id])
    paths = exported(folder, "Hammond", rating=5, notes="Loud")
    report = import_paths(library, paths)
    assert report.results[0].remarks == (
        "The index gives its name as Hammond. The entry keeps its own, Organ.",
        "The index gives its rating as 5. The entry keeps its own, 2.",
    )
    assert "The set list Gig differs from yours" in str(report)
    assert library.search("hammond") == [own._replace(notes="Loud")]
    after = everything_in(library)
    assert after[1] == [("Gig", [own.id]), ("Gig", [own.id, own.id])]
    assert str(import_paths(library, paths)) == "1 file: 0 added, 1 already in the library."
    assert everything_in(library) == after


def test_a_date_that_is_not_kept_is_reported(library, folder):
    add_organ(library, saved=SAVED + 60)
    [remark] = import_paths(library, exported(folder)).results[0].remarks
    assert remark.startswith("The index gives its date as 1995-")


def test_a_set_list_that_lacks_a_file_is_reported(library, folder):
    paths = exported(folder)
    (folder / "Organ.syx").unlink()
    assert str(import_paths(library, paths)).endswith("The set list Gig lacks 2 steps.")


def test_any_name_becomes_a_file_of_its_own_inside_the_folder(library, folder):
    names = ["../../up", "/etc/x", "..", "CON", "nul.txt", 'a<b>:"|?*\\', "é" * 300, "same", "same", "mine", "\udcff"]
    for level, name in enumerate(names):
        library.add(setup_of(f"part.1.level={level}"), name)
    write_files(folder, {"mine.syx": b"mine"})
    export_all(library, folder)
    written = catalogue.read_catalogue(folder / catalogue.NAME).files
    assert {path.name for path in folder.iterdir()} == {*written, "mine.syx", catalogue.NAME}
    assert [card.name for card in written.values()] == [*names[:-1], "Untitled"]
    assert {"_CON.syx", "_nul.txt.syx", "a_b_______.syx"} < written.keys()
    assert (folder / "mine.syx").read_bytes() == b"mine"


def test_a_damaged_index_does_not_stop_the_files(library, folder):
    write_files(folder, levels(1) | {catalogue.NAME: b'{"files": {"0000.syx": {"rating": 9}}}'})
    assert outcomes(import_paths(library, [folder])) == {
        catalogue.NAME: ImportOutcome.FAILED,
        "0000.syx": ImportOutcome.ADDED,
    }


def test_an_export_can_be_cancelled(library, folder):
    library.add(full_dump(), "Dump")
    with pytest.raises(Cancelled, match="0 of the 1"):
        export_all(library, folder, cancelled=lambda: True)


@pytest.mark.parametrize("kind", ["hard", "symbolic"])
def test_an_export_never_replaces_the_library(library, folder, kind, request):
    library.add(full_dump(), "Dump")
    if kind == "hard":
        (folder / "link.syx").hardlink_to(library.path)
    else:
        request.getfixturevalue("symlinks")
        (folder / "link.syx").symlink_to(library.path)
    with pytest.raises(BadValue, match="the library itself"):
        export_entry(library, 1, folder / "link.syx")
    assert library.setup(1) == full_dump()
