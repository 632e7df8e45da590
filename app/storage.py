"""Where the user's data lives, and how a file is written without ever being half there."""

import contextlib
import os
import secrets
import shutil
import sys
from datetime import datetime
from pathlib import Path

import platformdirs

from models.errors import FileError
from models.instruments.instrument import Instrument

SAFETY_FOLDER = "safety-copies"


def data_folder() -> Path:
    return Path(os.environ.get("EKEYS_DATA") or platformdirs.user_data_dir("ekeys", appauthor=False))


def write_atomically(path: Path, content: bytes) -> None:
    """Afterwards `path` holds all of `content`, or exactly what it held before."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".ekeys-{secrets.token_hex(6)}.tmp")
    try:
        if target.exists() and not target.is_file() and not target.is_dir():
            # Renaming over a device or a pipe would destroy it.
            target.write_bytes(content)
            return
        with draft.open("xb") as file:
            _copy_permissions(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    except OSError as error:
        raise FileError(
            f"{path} could not be written: {error.strerror}. Choose another place, or make room."
        ) from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _copy_permissions(old: Path, new: Path) -> None:
    """As far as the disk allows. Windows' only one is read-only, and it refuses to replace such a file."""
    if sys.platform != "win32":
        with contextlib.suppress(OSError):
            os.chown(new, -1, old.stat().st_gid)
            os.chown(new, old.stat().st_uid, -1)
        with contextlib.suppress(OSError):
            shutil.copymode(old, new)


def unused_name(path: Path) -> Path:
    """`path`, or the first of `name-2`, `name-3`… that is free."""
    candidate, number = path, 1
    while os.path.lexists(candidate):
        number += 1
        candidate = path.with_stem(f"{path.stem}-{number}")
    return candidate


def make_folder(place: Path) -> None:
    try:
        place.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(f"The folder {place} could not be made: {error.strerror}.") from error


def save_in_data_folder(folder: str, name: str, content: bytes) -> Path:
    place = data_folder() / folder
    make_folder(place)
    path = unused_name(place / name)
    write_atomically(path, content)
    return path


def copy_to_data_folder(folder: str, path: Path) -> Path:
    try:
        (data_folder() / folder).mkdir(parents=True, exist_ok=True)
        return Path(shutil.copyfile(path, unused_name(data_folder() / folder / path.name)))
    except OSError as error:
        raise FileError(f"No copy of {path.name} could be kept, so it was left as it was: {error.strerror}.") from error


def dated_name(model: Instrument, what: str) -> str:
    return f"{model.id}-{what}-{datetime.now():%Y-%m-%d-%H%M%S}.syx"


def save_safety_copy(model: Instrument, what: str, content: bytes) -> Path:
    return save_in_data_folder(SAFETY_FOLDER, dated_name(model, what), content)
