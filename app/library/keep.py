"""Backups and safety copies come into the library by themselves."""

import logging
from collections.abc import Callable
from pathlib import Path

from app.library.entry import Entry, Kind, one_line
from app.library.importing import doubts, file_draft
from app.library.store import Library
from app.storage import SAFETY_FOLDER, data_folder
from models.errors import EKeysError, FileError, WrongModel
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.setups.setup import Setup

SAFETY_COPY = "safety copy"
# A backup must not wait long for a library that is busy.
_BUSY_TIMEOUT = 2.0
_log = logging.getLogger(__name__)


def keep_file(path: Path, origin: str, model: Instrument | None = None) -> Entry | None:
    """A plain GS dump does not say whose it is, so give `model` where it is known.

    The file is safe whatever happens here, so a library that cannot take it is a warning and None, never an error.
    """
    try:
        with Library(busy_timeout=_BUSY_TIMEOUT) as library:
            return _keep(library, path, origin, model)
    except EKeysError as fault:
        _log.warning("Warning: %s was not added to the library. %s", path, fault)
        return None


def unseen_safety_copies(library: Library) -> list[Path]:
    seen = library.marks()
    return [path for path in sorted(_safety_folder().glob("*.syx")) if _mark(path) not in seen]


def collect_safety_copies(
    library: Library,
    *,
    progress: Callable[[int, int], None] = lambda done, total: None,
    cancelled: Callable[[], bool] = lambda: False,
) -> list[str]:
    """Takes in those that it has never seen, and returns a sentence on each that it cannot read."""
    unseen, faults = unseen_safety_copies(library), []
    for done, path in enumerate(unseen):
        progress(done, len(unseen))
        if cancelled():
            break
        # Its name begins with the model that it was read from.
        models = (model for model in catalog.INSTRUMENTS.values() if path.name.startswith(f"{model.id}-"))
        try:
            _keep(library, path, SAFETY_COPY, next(models, None))
        except (FileError, WrongModel) as fault:
            library.mark(_mark(path))
            faults.append(str(fault))
    return faults


def _keep(library: Library, path: Path, origin: str, model: Instrument | None) -> Entry:
    new, opened = file_draft(path, origin, Kind.BACKUP, model)
    with library.transaction():
        if _is_safety_copy(path):
            library.mark(_mark(path))
        return library.add_draft(new, path.stem, [SAFETY_COPY] * _is_safety_copy(path) + doubts(opened)).entry


def _safety_folder() -> Path:
    return data_folder() / SAFETY_FOLDER


def _is_safety_copy(path: Path) -> bool:
    return path.parent.resolve() == _safety_folder().resolve()


def _mark(path: Path) -> str:
    return one_line(f"{SAFETY_COPY} {path.name}")


def keep_song(content: bytes, name: str, model: Instrument, set_list: int | None = None) -> Entry:
    """Raises EKeysError if the library cannot take it."""
    with Library() as library:
        entry = library.add(Setup(model=model.id), name, Kind.MIDI_SONG, original=content, ending=".mid").entry
        if set_list:
            library.set_lists.append(set_list, [entry.id])
        return entry


def keep_sound(sound: Setup, name: str) -> None:
    """Unless the library has it already. Raises EKeysError if the library cannot take it."""
    with Library(busy_timeout=_BUSY_TIMEOUT) as library:
        if library.with_content(sound, Kind.SOUND) is None:
            library.add(sound, name, Kind.SOUND, origin="Not brought back")
