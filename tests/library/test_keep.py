from app.library.keep import SAFETY_COPY, collect_safety_copies, keep_file
from app.library.store import Kind
from models.instruments.catalog import E86
from tests.library.support import full_dump, setup_of, syx, write_files


def test_a_backup_is_kept_with_its_bytes_model_and_origin(library, tmp_path):
    [path] = write_files(tmp_path, {"monday.syx": syx(full_dump())})
    entry = keep_file(path, "backup", E86)
    assert library.search() == [entry]
    assert (entry.name, entry.kind, entry.model, entry.origin) == ("monday", Kind.BACKUP, E86.id, "backup")
    assert library.original(entry.id).content == path.read_bytes()


def test_a_damaged_library_is_only_a_warning(data_folder, caplog):
    path, spoilt = write_files(data_folder, {"monday.syx": syx(full_dump()), "library.sqlite": b"junk" * 500})
    assert keep_file(path, "backup") is None
    assert "damaged" in caplog.text
    assert spoilt.read_bytes() == b"junk" * 500


def test_safety_copies_are_collected_once(library, data_folder):
    copies = {"e-86-before-restore.syx": syx(setup_of("part.1.level=3")), "cut.syx": b"\xf0\x41"}
    write_files(data_folder / "safety-copies", copies)
    [fault] = collect_safety_copies(library)
    [entry] = library.search()
    assert ("cut.syx" in fault, entry.tags, entry.model) == (True, (SAFETY_COPY,), E86.id)
    library.delete([entry.id])
    assert (collect_safety_copies(library), library.search()) == ([], [])
