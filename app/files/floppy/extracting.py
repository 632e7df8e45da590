"""Files off a disk, into one folder and nowhere else. No file that is there is written over."""

import contextlib
import os
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from app.files.floppy.reading import DiskFile
from app.storage import make_folder, unused_name, write_atomically


class Extracted(NamedTuple):
    file: DiskFile
    path: Path

    @property
    def remark(self) -> str:
        """Nothing for a file that has its own name."""
        if self.file.fault:
            return f"What can be read of {self.file.name} is in {self.path.name}."
        is_renamed = self.path.name != self.file.path[-1]
        return f"Another {self.file.name} was there, so this one is {self.path.name}." if is_renamed else ""


def extract(files: Iterable[DiskFile], folder: Path) -> list[Extracted]:
    """A damaged file's name says so. A file that is there already with the same bytes is not written again."""
    make_folder(folder)
    places: dict[tuple[str, ...], Path] = {(): folder}

    def place_of(steps: tuple[str, ...]) -> Path:
        if steps not in places:
            place = place_of(steps[:-1]) / steps[-1]
            # A link would lead out of the chosen folder.
            is_usable = os.path.isdir(place) and Path(os.path.realpath(place)).parent == place.parent.resolve()
            places[steps] = place if is_usable else unused_name(place)
            make_folder(places[steps])
        return places[steps]

    done = []
    for file in files:
        path = place_of(file.path[:-1]) / file.path[-1]
        path = path.with_stem(f"{path.stem}.damaged") if file.fault else path
        if not _holds(path, file.content):
            path = unused_name(path)
            write_atomically(path, file.content)
            with contextlib.suppress(OSError, OverflowError):
                if file.modified:
                    os.utime(path, (file.modified.timestamp(),) * 2)
        done.append(Extracted(file, path))
    return done


def _holds(path: Path, content: bytes) -> bool:
    with contextlib.suppress(OSError):
        is_like = path.is_file() and not path.is_symlink() and path.stat().st_size == len(content)
        return is_like and path.read_bytes() == content
    return False
