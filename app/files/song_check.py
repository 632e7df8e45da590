"""Checks song files for a model, one or a folder of them, and makes their fixed copies."""

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from app.files.disk import named, read_content
from app.files.song import ENDINGS, SongFile, read_song
from app.storage import unused_name, write_atomically
from models.errors import EKeysError, FileError
from models.instruments.instrument import Instrument
from models.remarks import Line
from models.songs.check import Fault, Finding, findings, fixes
from models.songs.edits import SongEdits
from models.songs.outline import Outline


@dataclass
class Checked:
    path: Path
    findings: list[Finding] = field(default_factory=list)
    # The fixed copy, what its user should know of it, and where it has been saved.
    fixed: bytes = b""
    remarks: list[Line] = field(default_factory=list)
    saved: Path | None = None
    # Why it could not be checked, or not fixed.
    error: EKeysError | None = None


def findings_in(file: SongFile, outline: Outline, edits: SongEdits | None = None) -> list[Finding]:
    return [*(Finding(Fault.FILE, text) for text in file.warnings), *findings(outline, edits)]


def check_song(path: Path, model: Instrument, *, wants_fix: bool = False) -> Checked:
    """Raises FileError if it is no song. With nothing to fix, the copy is the file as it is."""
    content = read_content(path)
    with named(path.name):
        file = read_song(content)
    outline = Outline(file.song, model)
    result = Checked(path, findings_in(file, outline))
    try:
        with named(path.name):
            if wants_fix:
                file.check_writable()
                result.fixed = content
            if wants_fix and any(one.fix for one in result.findings):
                result.fixed, result.remarks = file.edited(outline, fixes(outline), file.device_id(model))
    except FileError as fault:
        result.error = fault
    return result


def check_folder(
    folder: Path, model: Instrument, copies: Path | None = None, cancelled: Callable[[], bool] = lambda: False
) -> Iterator[Checked]:
    """With all its folders. Every song gets a copy in `copies`, fixed if need be, and no file there is replaced."""
    for path in _songs_in(folder, copies):
        if cancelled():
            return
        result = Checked(path)
        try:
            result = check_song(path, model, wants_fix=copies is not None)
            if copies and not result.error:
                result.saved = _save(copies / path.relative_to(folder), result.fixed)
        except EKeysError as fault:
            result.error = fault
        result.fixed = b""
        yield result


def _songs_in(folder: Path, but: Path | None) -> list[Path]:
    found, skipped = [], but and os.path.realpath(but)
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if os.path.realpath(Path(parent, name)) != skipped)
        found += [Path(parent, name) for name in sorted(names) if name.casefold().endswith(ENDINGS)]
    return found


def _save(path: Path, content: bytes) -> Path:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(f"The folder {path.parent} could not be made: {error.strerror}.") from error
    write_atomically(path := unused_name(path), content)
    return path
