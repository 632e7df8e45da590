"""Files shared out over as many disks as they need, and written as images or into a folder. Nothing is written over."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from app.files.fat_layout import LAYOUTS, Layout, size_name
from app.files.floppy.items import Item
from app.files.floppy.names import short_name
from app.files.floppy.writing import write_image
from app.storage import make_folder, unused_name, write_atomically
from models import words
from models.errors import BadValue, FileError

# An emulator goes by the number alone, whatever follows it.
_NUMBERED = re.compile(r"DSKA([0-9]{4})", re.IGNORECASE)
_LAST_NUMBER = 9999
_OWN_NUMBER = re.compile(r"^[0-9]{1,3}[ ._-]+")


@dataclass
class PlannedDisk:
    layout: Layout
    # By 8.3 name, in their order.
    files: dict[str, Item] = field(default_factory=dict)
    used_clusters: int = 0

    @property
    def free(self) -> int:
        return (self.layout.clusters - self.used_clusters) * self.layout.cluster_size

    @property
    def room(self) -> str:
        """The list of files can be full before the disk is."""
        is_full = len(self.files) == self.layout.root_entries
        left = "no room for more files" if is_full else f"{self.free // 1024:,} KB free"
        return f"{words.counted(len(self.files), 'file')}, {left if self.free >= 0 else 'too large'}"

    def fits(self, item: Item) -> bool:
        return len(self.files) < self.layout.root_entries and len(item.content) <= self.free

    def add(self, name: str, item: Item) -> None:
        self.files[name] = item
        self.used_clusters += self.layout.clusters_for(len(item.content))


def check_fits(item: Item, kilobytes: int) -> None:
    if not (empty := PlannedDisk(LAYOUTS[kilobytes])).fits(item):
        raise FileError(
            f"{words.printable(item.stem + item.ending)} has {len(item.content):,} bytes, and a disk of"
            f" {size_name(kilobytes)} holds {empty.free:,}. Leave it out."
        )


def plan_disks(
    items: Sequence[Item], kilobytes: int, *, numbered: bool = False, strict: bool = True
) -> list[PlannedDisk]:
    """In their order, so that a set list needs each disk only once. `numbered` puts that order into the names.

    Unless `strict`, a file that is too large gets a disk of its own, which cannot be written.
    """
    disks, taken = [PlannedDisk(LAYOUTS[kilobytes])], set[str]()
    digits = max(len(str(len(items))), 2)
    for number, item in enumerate(items, start=1):
        if strict:
            check_fits(item, kilobytes)
        if disks[-1].files and not disks[-1].fits(item):
            disks.append(PlannedDisk(LAYOUTS[kilobytes]))
        stem = f"{number:0{digits}}{_OWN_NUMBER.sub('', item.stem)}" if numbered else item.stem
        name = short_name(stem, item.ending, taken)
        taken.add(name)
        disks[-1].add(name, item)
    return disks


def image_paths(place: Path, count: int) -> list[Path]:
    """Free names. In a folder they go on from its highest DSKA number; otherwise the first is `place` itself."""
    if os.path.isdir(place):
        return _numbered(place, max(_numbers_in(place), default=-1) + 1, count)
    if os.path.lexists(place):
        raise FileError(f"{place} exists, and was left as it is. Give another name, or its folder for the next number.")
    if match := _NUMBERED.fullmatch(place.stem):
        if int(match[1]) in _numbers_in(place.parent):
            raise FileError(f"{place.parent} has a disk {match[1]} already. Give its folder for the next number.")
        return [place, *_numbered(place.parent, int(match[1]) + 1, count - 1, place)]
    further = (place.with_stem(f"{place.stem}-{number}") for number in range(2, _LAST_NUMBER))
    free = (path for path in further if not os.path.lexists(path))
    return [place, *(path for _, path in zip(range(count - 1), free, strict=False))]


def write_images(disks: Sequence[PlannedDisk], place: Path) -> dict[Path, PlannedDisk]:
    targets, now = dict(zip(image_paths(place, len(disks)), disks, strict=True)), datetime.now()
    with _all_or_none() as written:
        for path, disk in targets.items():
            files = {name: item.content for name, item in disk.files.items()}
            write_atomically(path, write_image(files, disk.layout, now))
            written.append(path)
    return targets


def write_folders(disks: Sequence[PlannedDisk], folder: Path) -> dict[Path, PlannedDisk]:
    """One disk's files go into the folder itself, which may be a real floppy. Several disks get a folder each."""
    targets: dict[Path, PlannedDisk] = {}
    make_folder(folder)
    with _all_or_none() as written:
        for number, disk in enumerate(disks, start=1):
            place = folder if len(disks) == 1 else unused_name(folder / f"DISK{number}")
            if place != folder:
                make_folder(place)
                written.append(place)
            there = {name.upper() for name in _names_in(place)}
            targets[place] = renamed = PlannedDisk(disk.layout)
            for name, item in disk.files.items():
                taken = {*there, *disk.files, *renamed.files}
                free = short_name(Path(name).stem, Path(name).suffix, taken) if name in there else name
                write_atomically(place / free, item.content)
                written.append(place / free)
                renamed.add(free, item)
    return targets


@contextmanager
def _all_or_none() -> Iterator[list[Path]]:
    """Half a set of disks would be taken to the gig for the whole."""
    written: list[Path] = []
    try:
        yield written
    except BaseException:
        for path in reversed(written):
            with suppress(OSError):
                path.rmdir() if path.is_dir() else path.unlink()
        raise


def _names_in(folder: Path) -> Iterable[str]:
    try:
        return os.listdir(folder)
    except OSError as error:
        raise FileError(f"The folder {folder} could not be read: {error.strerror}. Choose another.") from error


def _numbers_in(folder: Path) -> set[int]:
    return {int(match[1]) for name in _names_in(folder) if (match := _NUMBERED.match(name))}


def _numbered(folder: Path, first: int, count: int, like: Path = Path("DSKA0000.IMG")) -> list[Path]:
    used = _numbers_in(folder)
    free = [number for number in range(first, _LAST_NUMBER + 1) if number not in used][:count]
    if len(free) < count:
        raise BadValue(f"The disks' numbers in {folder} end at {_LAST_NUMBER}. Choose another folder.")
    return [folder / f"{like.stem[:4]}{number:04}{like.suffix}" for number in free]
