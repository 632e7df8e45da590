"""The images in a folder, such as a floppy emulator's USB stick."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from app.files.disk import read_content
from app.files.fat_layout import has_image_ending, is_image
from app.files.floppy.reading import Disk, DiskFile, read_image
from models import words
from models.errors import FileError


class Listed(NamedTuple):
    """Without its files' bytes, since a stick holds a thousand images. With no `disk`, `fault` says why."""

    path: Path
    disk: Disk | None
    fault: str = ""
    # The image, where it comes from the library and `path` is only a name.
    kept: bytes | None = None

    @property
    def files(self) -> list[DiskFile]:
        return self.disk.files if self.disk else []

    @property
    def problems(self) -> list[str]:
        return self.disk.damage if self.disk else [self.fault]

    def read(self, rows: Iterable[int]) -> list[DiskFile]:
        """These of its files, with their bytes."""
        disk = read_image(read_content(self.path) if self.kept is None else self.kept)
        if _without_bytes(disk) != self.disk:
            raise FileError(f"{words.printable(self.path.name)} has changed since it was opened. Open it again.")
        return [disk.files[row] for row in sorted(rows)]


def files_in(path: Path) -> Iterator[Path]:
    """A folder's files and its subfolders', or else the path itself. macOS leaves a hidden `._` file beside each."""
    if not os.path.isdir(path):
        yield path
    for place, folders, names in os.walk(path):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        yield from (Path(place, name) for name in sorted(names, key=str.casefold) if not name.startswith("."))


def holds_images(path: Path) -> bool:
    """Whether it is an image, or a folder with one in it."""
    if os.path.isdir(path):
        return any(has_image_ending(file.name) for file in files_in(path))
    try:
        return is_image(read_content(path), path.name)
    except FileError:
        return False


def images_in(folder: Path) -> list[Path]:
    if found := [path for path in files_in(folder) if has_image_ending(path.name)]:
        return found
    raise FileError(f"No disk images were found in {words.printable(str(folder))}. Their names end in .img or .ima.")


def list_image(path: Path, kept: bytes | None = None) -> Listed:
    try:
        return Listed(path, _without_bytes(read_image(read_content(path) if kept is None else kept)), kept=kept)
    except FileError as fault:
        return Listed(path, None, str(fault).removeprefix(f"{words.printable(str(path))}: "), kept)


def _without_bytes(disk: Disk) -> Disk:
    return replace(disk, files=[file._replace(content=b"") for file in disk.files])
