import zipfile

import pytest

from app.library import exporting, whole_files
from app.library.entry import Kind, Original
from app.library.importing import ImportOutcome, import_paths
from app.library.merging import paired
from app.library.store import Library
from app.library.summary import Description, Summary
from models.errors import BadValue
from models.instruments.catalog import instrument
from models.setups.setup import Setup
from tests.files.floppy.images import image

LOUD = Setup(model="e-96", values={"part.1.level": b"\x7f"})


def imported(library, path, content, **options):
    path.write_bytes(content)
    [result] = import_paths(library, [path], **options).results
    return result


def test_a_disk_is_kept_byte_for_byte_and_found_by_its_files(library, tmp_path):
    content = image()[:-9] + b"left over"
    entry = imported(library, tmp_path / "DSKA0003.IMG", content).entry
    assert (entry.kind, entry.model, entry.headline) == ("disk", "e-86", "3 files: Blue Danube, Slow Rumba, MYSET.UPR")
    for typed in ("waltz.mid", "danube", "rumba", "myset", "disk"):
        assert library.search(typed) == [entry]
    assert ("RUMBA.STL", "Slow Rumba") in library.summary(entry, library.setup(entry.id))
    exporting.export_entry(library, entry.id, tmp_path / "out.IMA")
    assert (tmp_path / "out.IMA").read_bytes() == content
    with pytest.raises(BadValue, match=r"End the name in \.img"):
        exporting.export_entry(library, entry.id, tmp_path / "out.syx")


def test_only_the_same_bytes_are_a_duplicate(library, tmp_path):
    first = imported(library, tmp_path / "a.img", image(), model=instrument("e-96"))
    assert first.entry.model == "e-96"
    assert imported(library, tmp_path / "no ending", image()).outcome is ImportOutcome.DUPLICATE
    assert imported(library, tmp_path / "c.img", image()[:-1] + b"!").outcome is ImportOutcome.ADDED


@pytest.mark.parametrize(
    ("content", "said", "tags"),
    [(b"\xe5" * 737_280, "never formatted", ()), (b"HXCPICFE" * 9, "HFE", ()), (image()[:9000], "cut", ("damaged",))],
    ids=["blank", "foreign", "cut"],
)
def test_a_damaged_or_foreign_image_is_explained_and_kept(library, tmp_path, content, said, tags):
    result = imported(library, tmp_path / "odd.img", content)
    assert said in result.remarks[0]
    assert (library.original(result.entry.id).content, result.entry.tags) == (content, tags)


def test_an_export_of_everything_comes_back_the_same(library, tmp_path):
    entry = imported(library, tmp_path / "mine.img", image(), model=instrument("e-96")).entry
    library.save_over(entry.id, library.setup(entry.id), original=Original(newer := image({"A.UPR": b"1"}), ".img"))
    entry = library.describe(entry.id, name="My programs", rating=4, tags=["gig"])
    exporting.export_all(library, tmp_path / "all")
    with Library(tmp_path / "other.sqlite") as other:
        import_paths(other, [tmp_path / "all"])
        assert other.search() == [entry]
        assert [other.original(entry.id, one.id).content for one in other.history(entry.id)] == [newer, image()]


def test_images_in_a_zip_archive_are_kept(library, tmp_path):
    with zipfile.ZipFile(tmp_path / "stick.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("DSKA0000.IMG", image(size=1440))
    [result] = import_paths(library, [tmp_path / "stick.zip"]).results
    assert library.original(result.entry.id).content == image(size=1440)


def test_an_export_over_another_disk_keeps_a_copy_of_it(library, tmp_path):
    entry = imported(library, tmp_path / "mine.img", image()).entry
    (tmp_path / "mine.img").write_bytes(other := image({"ONLY.UPR": b"copy"}))
    assert exporting.export_entry(library, entry.id, tmp_path / "mine.img").copy.read_bytes() == other


def test_its_history_holds_whole_files_and_no_settings_replace_it(library, tmp_path):
    entry = imported(library, tmp_path / "mine.img", image()).entry
    with pytest.raises(BadValue, match="kept as the file that it is"):
        library.save_over(entry.id, LOUD)
    assert library.save_over(entry.id, library.setup(entry.id), original=Original(image({"NEW.UPR": b"1"}), ".img"))
    assert not library.search("danube")
    assert library.revert(entry.id, library.history(entry.id)[-1].id)
    assert library.original(library.search("danube")[0].id).content == image()
    with pytest.raises(BadValue, match="no settings that can be compared"):
        paired(LOUD, None, library.setup(entry.id), Kind.DISK, "part.1")


def test_a_whole_kind_with_settings_compares_and_exports_them(library, tmp_path, monkeypatch):
    held = Description(LOUD, Summary("Loud", ""), [])
    kind = whole_files.WholeKind((".own",), lambda content, name: True, lambda content, model: held)
    monkeypatch.setitem(whole_files.WHOLE_KINDS, Kind.DISK, kind)
    entry = imported(library, tmp_path / "one.own", b"anything").entry
    assert library.setup(entry.id) == LOUD
    assert library.with_content(LOUD, Kind.SETUP) is None
    quiet = Setup(model="e-96", values={"part.1.level": b"\x01", "part.2.level": b"\x01"})
    assert paired(LOUD, entry.kind, quiet, Kind.SETUP, "part.1")[:2] == (LOUD, quiet)
    exporting.export_entry(library, entry.id, tmp_path / "out.syx")
    assert bytes.fromhex("40 11 19 7f") in (tmp_path / "out.syx").read_bytes()
