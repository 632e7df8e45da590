"""Files, folders and ZIP archives into the library, with an account of every file."""

import os
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from app.files import hex_text, midi_file, scala, setup_json
from app.files.archive import Archives, UnreadableMember
from app.files.disk import named, read_content
from app.files.reader import Opened, read_bytes
from app.library import catalogue, history, pieces, whole_files
from app.library.catalogue import Catalogue, CatalogueEntry
from app.library.draft import Draft, draft, whole_draft
from app.library.entry import Entry, Kind, Original, local_time, one_line, plain_text
from app.library.program_names import ProgramNames
from app.library.store import Library
from models import words
from models.errors import EKeysError, FileError
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.remarks import Line, Remark, Term, for_command_line

_ENDINGS = {midi_file.KIND: ".mid", hex_text.KIND: ".txt", setup_json.KIND: ".json", scala.KIND: ".scl"}
# Files are written in batches, since each commit waits for the disk.
_BATCH_SECONDS = 0.5


class ImportOutcome(StrEnum):
    ADDED = "added"
    DUPLICATE = "already in the library"
    # It holds nothing of ours, or is one of a folder's other files.
    SKIPPED = "skipped"
    FAILED = "failed"


class FileResult(NamedTuple):
    path: Path
    outcome: ImportOutcome
    entry: Entry | None = None
    remarks: tuple[Line, ...] = ()
    # What an entry that was there already has gained from an export's index: "rating", "notes", "tags" or "history".
    merged: tuple[str, ...] = ()


@dataclass
class ImportReport:
    results: list[FileResult] = field(default_factory=list)
    # Files that were not looked at, because the import was cancelled.
    left: int = 0
    # Sentences on the index's set lists.
    set_list_remarks: list[str] = field(default_factory=list)

    def of(self, *outcomes: ImportOutcome) -> list[FileResult]:
        return [result for result in self.results if result.outcome in outcomes]

    def __str__(self) -> str:
        counts = [f"{len(self.of(one)):,} {one}" for one in ImportOutcome if self.of(one) or one is ImportOutcome.ADDED]
        stopped = f" Cancelled with {words.counted(self.left, 'file')} to go." if self.left else ""
        fields = Counter(name for result in self.results for name in result.merged)
        gains = ", ".join(f"{name} of {count:,}" for name, count in fields.items())
        merged = f" Merged into entries that were there: {gains}." if gains else ""
        summary = f"{words.counted(len(self.results), 'file')}: {', '.join(counts)}.{merged}{stopped}"
        return " ".join([summary, *self.set_list_remarks])


class _Read(NamedTuple):
    path: Path
    draft: Draft
    metadata: CatalogueEntry
    problems: list[Line]
    is_indexed: bool
    earlier: tuple[Draft, ...] = ()


class _NothingOfOurs(FileError):
    pass


def file_draft(path: Path, origin: str, kind: Kind | None, model: Instrument | None) -> tuple[Draft, Opened]:
    opened = read_bytes(read_content(path), path.name, model)
    return _draft(path, opened, origin, kind), opened


def doubts(opened: Opened) -> list[str]:
    """Tags for a file that is not all it should be."""
    return ["damaged"] * bool(opened.damage) + ["incomplete"] * opened.incomplete


def sentences(remarks: Iterable[Line]) -> str:
    return " ".join(remark if remark.endswith(".") else f"{remark}." for remark in map(str, remarks))


def import_paths(
    library: Library,
    paths: Iterable[Path],
    *,
    model: Instrument | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
    cancelled: Callable[[], bool] = lambda: False,
) -> ImportReport:
    """Folders and archives are taken with all that is in them. What was imported before a cancel stays."""
    report, given, archives = ImportReport(), dict.fromkeys(paths), Archives()
    on_disk = dict.fromkeys(file for path in given for file in _files(path, report, cancelled))
    found = [file for path in on_disk for file in ([path] if cancelled() else archives.files(path))]
    indexes = _catalogues([path for path in found if path.name == catalogue.NAME], report, archives)
    versions = history.files_of(indexes, found)
    files = [path for path in found if path.name != catalogue.NAME and path not in versions]
    batch: list[_Read | FileResult] = []
    began = time.monotonic()
    for done, path in enumerate(files):
        progress(done, len(files))
        if cancelled():
            report.left = len(files) - done
            break
        metadata = indexes[path.parent].files.get(path.name) if path.parent in indexes else None
        one = _read(library, archives, path, metadata, model, asked_for=path in given)
        batch.append(_with_history(library, archives, one) if isinstance(one, _Read) else one)
        if isinstance(one, FileResult) and metadata:
            # Its earlier versions are all that is left of it.
            batch += [_read(library, archives, *old, None, True) for old in history.versions_of(path, metadata)]
        if time.monotonic() - began > _BATCH_SECONDS:
            report.results += _write(library, batch)
            batch, began = [], time.monotonic()
    report.results += _write(library, batch)
    _restore_set_lists(library, indexes, report)
    ProgramNames(library.path.parent).merge(index.program_names for index in indexes.values())
    return report


def _files(path: Path, report: ImportReport, cancelled: Callable[[], bool]) -> Iterator[Path]:
    def refused(error: OSError) -> None:
        reason = f"The folder could not be read: {error.strerror}. Check its permissions."
        report.results.append(FileResult(Path(error.filename), ImportOutcome.FAILED, remarks=(reason,)))

    if not os.path.isdir(path):
        yield path
        return
    visited: set[str] = set()
    for folder, folders, names in os.walk(path, onerror=refused, followlinks=True):
        if cancelled():
            return
        # A link can lead back to where it came from.
        is_new = os.path.realpath(folder) not in visited
        visited.add(os.path.realpath(folder))
        folders[:] = sorted(name for name in folders if is_new and not name.startswith("."))
        yield from (Path(folder, name) for name in sorted(names) if is_new)


def _catalogues(paths: list[Path], report: ImportReport, archives: Archives) -> dict[Path, Catalogue]:
    found = {}
    for path in paths:
        try:
            found[path.parent] = catalogue.read_catalogue(path, archives.read)
        except FileError as fault:
            report.results.append(_refusal(path, ImportOutcome.FAILED, fault))
    return found


def _read(
    library: Library,
    archives: Archives,
    path: Path,
    metadata: CatalogueEntry | None,
    model: Instrument | None,
    asked_for: bool,
) -> _Read | FileResult:
    outcome = ImportOutcome.FAILED if asked_for or metadata else ImportOutcome.SKIPPED
    if os.path.exists(path) and path.samefile(library.path):
        return FileResult(path, outcome, remarks=("It is the library itself.",))
    try:
        content = archives.read(path)
    except FileError as fault:
        is_readable = not isinstance(fault, UnreadableMember) and (path in archives or os.access(path, os.R_OK))
        return _refusal(path, outcome if is_readable else ImportOutcome.FAILED, fault)
    try:
        if whole := whole_files.whole_kind(content, path.name, metadata.kind if metadata else None):
            return _read_whole(path, content, whole, metadata, model)
        opened = read_bytes(content, path.name, catalog.instrument(metadata.model) if metadata else model)
        kind = metadata.kind if metadata and pieces.fits(opened.setup, metadata.kind) else None
        new = _draft(path, opened, metadata.origin if metadata else str(path.absolute()), kind)
    except _NothingOfOurs as fault:
        # A folder's read-me can mention F0 and so pass for damaged hex text.
        spoilt = outcome if opened.kind == hex_text.KIND else ImportOutcome.FAILED
        return _refusal(path, spoilt if opened.damage else ImportOutcome.SKIPPED, fault)
    except EKeysError as fault:
        return _refusal(path, outcome, fault)
    if metadata and metadata.saved:
        new = new._replace(saved=int(metadata.saved.timestamp()))
    notes = "\n".join(map(for_command_line, opened.damage[:20]))
    details = metadata or CatalogueEntry(
        name=path.stem, kind=new.kind, model=new.model, tags=doubts(opened), notes=notes
    )
    return _Read(path, new, details, opened.problems, is_indexed=metadata is not None)


def _read_whole(
    path: Path, content: bytes, kind: Kind, metadata: CatalogueEntry | None, model: Instrument | None
) -> _Read:
    held = whole_files.describe(kind, content, catalog.instrument(metadata.model) if metadata else model)
    origin = metadata.origin if metadata else str(path.absolute())
    new = whole_draft(kind, whole_files.original_of(kind, content, path.name), held, origin)
    if metadata and metadata.saved:
        new = new._replace(saved=int(metadata.saved.timestamp()))
    details = metadata or CatalogueEntry(
        name=path.stem, kind=kind, model=new.model, tags=["damaged"] * bool(held.damage)
    )
    return _Read(path, new, details, list(held.problems), is_indexed=metadata is not None)


def _with_history(library: Library, archives: Archives, one: _Read) -> _Read:
    read = [_read(library, archives, *old, None, True) for old in history.versions_of(one.path, one.metadata)]
    lost = [
        Remark(f"Its earlier version {words.printable(old.path.name)} is left out. ", *old.remarks)
        for old in read
        if isinstance(old, FileResult)
    ]
    return one._replace(
        earlier=tuple(old.draft for old in read if isinstance(old, _Read)), problems=lost + one.problems
    )


def _draft(path: Path, opened: Opened, origin: str, kind: Kind | None) -> Draft:
    if opened.setup.is_empty:
        reasons = [opened.problems[-1], *opened.problems[:-1][:3]]
        with named(path.name):
            raise _NothingOfOurs(Remark(Term(sentences(map(for_command_line, reasons)), sentences(reasons))))
    return draft(opened.setup, kind, origin, Original(opened.content, _ENDINGS.get(opened.kind, ".syx")))


def _refusal(path: Path, outcome: ImportOutcome, fault: EKeysError) -> FileResult:
    wordings = (for_command_line(fault), str(fault))
    whole, name = (f"{words.printable(str(one))}: " for one in (path, path.name))
    reason = Term(*(one_line(text.removeprefix(whole).removeprefix(name)) for text in wordings))
    return FileResult(path, outcome, remarks=(Remark(reason),))


def _write(library: Library, batch: list[_Read | FileResult]) -> list[FileResult]:
    with library.transaction():
        return [_add(library, one) if isinstance(one, _Read) else one for one in batch]


def _add(library: Library, one: _Read) -> FileResult:
    metadata, known = one.metadata, library.duplicate_of(one.draft)
    entry = library.add_draft(one.draft, metadata.name, metadata.tags).entry
    has_gained_history = history.restore(library, entry.id, one.earlier, metadata)
    if known is None:
        if metadata.rating or metadata.notes:
            entry = library.describe(entry.id, rating=metadata.rating, notes=metadata.notes)
        return FileResult(one.path, ImportOutcome.ADDED, entry, tuple(one.problems))
    if not one.is_indexed:
        return FileResult(one.path, ImportOutcome.DUPLICATE, entry, tuple(one.problems))
    entry = library.describe(
        entry.id, rating=known.rating or metadata.rating, notes=_merged_notes(known.notes, metadata.notes)
    )
    merged = tuple(name for name in ("rating", "notes", "tags") if getattr(entry, name) != getattr(known, name))
    merged += ("history",) * has_gained_history
    return FileResult(one.path, ImportOutcome.DUPLICATE, entry, (*_conflicts(entry, one), *one.problems), merged)


def _merged_notes(own: str, imported: str) -> str:
    """Whole lines are compared, so that "A" does not count as part of "Adagio"."""
    imported = plain_text(imported)
    for longer, shorter in ((own, imported), (imported, own)):
        if not shorter or f"\n{shorter}\n" in f"\n{longer}\n":
            return longer
    return f"{own}\n\n{imported}"


def _conflicts(entry: Entry, one: _Read) -> list[str]:
    """Where an entry can have only one value. Another name or origin is also kept with its date, as a duplicate's."""
    metadata, name = one.metadata, one_line(one.metadata.name)
    is_same_source = (name, one.draft.origin) == (entry.name, entry.origin)
    compared = {
        "name": (name, entry.name),
        "rating": (metadata.rating, entry.rating),
        "kind": (metadata.kind, entry.kind),
        "model": (metadata.model, entry.model),
        "date": (metadata.saved if is_same_source else None, local_time(entry.saved)),
    }
    return [
        f"The index gives its {what} as {imported}. The entry keeps its own, {own}."
        for what, (imported, own) in compared.items()
        if imported and imported != own
    ]


def _restore_set_lists(library: Library, indexes: dict[Path, Catalogue], report: ImportReport) -> None:
    ids = {result.path: result.entry.id for result in report.results if result.entry}
    for folder, index in indexes.items() if not report.left else ():
        for name, files in index.set_lists:
            steps, name = [ids[folder / file] for file in files if folder / file in ids], one_line(name)
            held = [library.set_lists.steps(one.id) for one in library.set_lists.all() if one.name == name]
            if lost := len(files) - len(steps):
                report.set_list_remarks.append(f"The set list {name} lacks {words.counted(lost, 'step')}.")
            if name and steps not in held:
                library.set_lists.arrange(library.set_lists.create(name).id, steps)
                if held:
                    report.set_list_remarks.append(f"The set list {name} differs from yours, and is added beside it.")
