"""Entries out of the library, as plain files."""

import contextlib
import os
import re
from collections.abc import Callable
from pathlib import Path

from app.files import writer
from app.files.disk import DEVICE_NAMES
from app.files.reader import read_bytes
from app.files.replacing import Replaced, replace_file
from app.library import catalogue, history, whole_files
from app.library.catalogue import Catalogue, CatalogueEntry
from app.library.entry import Entry, Kind, local_time
from app.library.program_names import ProgramNames
from app.library.query import Order
from app.library.store import Library
from app.storage import unused_name, write_atomically
from models import words
from models.errors import BadValue, Cancelled, EKeysError, FileError

_NOT_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*\ufffd]')
_LONGEST_STEM_BYTES = 120


def file_name(library: Library, entry: Entry, version: int | None = None) -> str:
    """A name that is safe on every system, in the entry's own format."""
    stem = _NOT_IN_FILE_NAMES.sub("_", words.printable(entry.name))
    stem = stem.encode()[:_LONGEST_STEM_BYTES].decode(errors="ignore").strip(". ")
    original = library.original(entry.id, version)
    # SysEx has no place for a sound's layer and split.
    ending = original.ending if original else ".json" if entry.kind is Kind.SOUND else ".syx"
    return ("_" if DEVICE_NAMES.match(stem) or not stem else "") + stem + ending


def export_entry(
    library: Library, entry_id: int, path: Path, agrees: Callable[[list[str]], bool] = lambda lost: True
) -> Replaced | None:
    """In the format of the path's ending. In an imported entry's own format, that is its original bytes."""
    if os.path.exists(path) and path.samefile(library.path):
        raise BadValue(f"{path} is the library itself, and would be lost. Give the file another name.")
    return replace_file(path, _content(library, entry_id, path.suffix), agrees)


def export_all(
    library: Library,
    folder: Path,
    *,
    progress: Callable[[int, int], None] = lambda done, total: None,
    cancelled: Callable[[], bool] = lambda: False,
) -> int:
    """Every entry outside the bin, with its history and an index. No file is written over. Returns their count."""
    if os.path.lexists(folder / catalogue.NAME):
        raise FileError(f"{folder} holds an earlier export. Choose a new or an empty folder.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(f"The folder {folder} could not be made: {error.strerror}. Choose another place.") from error
    entries, names, index = library.search(order=Order.OLDEST), {}, Catalogue()
    index.program_names = ProgramNames(library.path.parent).exported()
    for done, entry in enumerate(entries):
        progress(done, len(entries))
        if cancelled():
            raise Cancelled(f"The export was cancelled. {folder} has {done:,} of the {len(entries):,} entries.")
        path = folder / file_name(library, entry)
        if os.path.lexists(path) or path.name.casefold() == catalogue.NAME:
            path = unused_name(path.with_stem(f"{path.stem} ({entry.id})"))
        export_entry(library, entry.id, path)
        names[entry.id] = path.name
        index.files[path.name] = CatalogueEntry.model_validate(entry._asdict() | {"saved": local_time(entry.saved)})
        history.export_history(library, entry, index.files[path.name], path, file_name)
    for one in library.set_lists.all():
        index.set_lists.append((one.name, [names[step] for step in library.set_lists.steps(one.id) if step in names]))
    write_atomically(folder / catalogue.NAME, index.model_dump_json(indent=1).encode())
    return len(entries)


def _content(library: Library, entry_id: int, ending: str) -> bytes:
    original, kind = library.original(entry_id), library.entry(entry_id).kind
    if original and whole_files.exports_unchanged(kind, original, ending, library.setup(entry_id)):
        return original.content
    if original and (original.ending == ending.casefold() or original.ending == writer.checked_ending(ending)):
        return original.content
    setup = library.setup(entry_id)
    if original:
        # The keyboard's own packets and device ID are kept, as `ekeys convert` keeps them.
        with contextlib.suppress(EKeysError):
            opened = read_bytes(original.content, "", setup.instrument)
            if opened.setup == setup:
                return writer.reading_to_bytes(opened, ending)
    return writer.to_bytes(setup, ending)
