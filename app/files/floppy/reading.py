"""The files of a FAT12 image, read as far as they make sense."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from app.files import foreign
from app.files.disk import named, read_content
from app.files.fat_layout import END_OF_CHAIN, FIRST_CLUSTER, Layout, declared_layout, size_name, usual_layout
from app.files.floppy import names
from app.files.floppy.directory import FOLDER, LABEL, DirectoryEntry, read_entries
from app.files.floppy.titles import FileKind, identify
from models import words
from models.errors import FileError

# These bound the work and the memory that a damaged image can cost.
_DEEPEST, _MOST_ENTRIES, _MOST_SHARERS = 8, 5000, 4
_FAULTS_LISTED = 20


class DiskFile(NamedTuple):
    # Its folders and its name, each safe to use on the computer.
    path: tuple[str, ...]
    short_name: str
    # As the disk gives it. `content` is shorter where the rest cannot be read.
    size: int
    content: bytes
    modified: datetime | None
    kind: FileKind
    title: str
    # Why `content` cannot be trusted.
    fault: str = ""

    @property
    def name(self) -> str:
        return "/".join(self.path)


@dataclass
class Disk:
    layout: Layout
    label: str = ""
    files: list[DiskFile] = field(default_factory=list)
    free: int = 0
    damage: list[str] = field(default_factory=list)

    @property
    def headline(self) -> str:
        counts = Counter(file.kind for file in self.files)
        noun = {FileKind.OTHER: "other file"} if len(counts) > 1 else {}
        held = [words.counted(counts[kind], noun.get(kind, kind.value)) for kind in FileKind if counts[kind]]
        return f"{size_name(self.layout.kilobytes)}, {', '.join(held) or 'no files'}, {self.free // 1024:,} KB free"


def open_image(path: Path) -> Disk:
    content = read_content(path)
    with named(path.name):
        return read_image(content)


def read_image(content: bytes) -> Disk:
    """Raises FileError, with what it seems to be, for one that has no FAT12 file system."""
    declared = declared_layout(content)
    layouts = dict.fromkeys(filter(None, [declared, usual_layout(content)]))
    if not layouts:
        raise FileError(_what_it_is(content))
    # A boot sector that is believable but wrong would give wrong files without a sign, so the better reading wins.
    disk = max((_read(content, layout) for layout in layouts), key=_sense)
    if disk.layout != declared:
        size = size_name(disk.layout.kilobytes)
        disk.damage.insert(0, f"Its boot sector is not usable, so it is read as a usual {size} disk.")
    return disk


def _sense(disk: Disk) -> tuple[int, int]:
    return sum(file.kind is not FileKind.OTHER for file in disk.files), -len(disk.damage)


def _read(content: bytes, layout: Layout) -> Disk:
    disk = Disk(layout)
    if len(content) < layout.size:
        disk.damage.append(f"The image is cut short: it has {len(content):,} of its {layout.size:,} bytes.")
    _Reader(content, disk).read()
    if (more := len(disk.damage) - _FAULTS_LISTED) > 1:
        disk.damage[_FAULTS_LISTED:] = [f"There are {more:,} more faults."]
    return disk


def _what_it_is(content: bytes) -> str:
    if not content:
        return "It is empty. Whatever wrote it may have failed: look for another copy."
    if content.startswith((b"HXCPICFE", b"HXCHFEV3")):
        return "It is an HFE image, which records a disk's magnetic tracks. Convert it to a raw .img to see its files."
    if content.count(content[:1]) == len(content):
        return "It is blank: the disk was never formatted, or could not be read when the image was made."
    if seems := "a MIDI file." if content.startswith(b"MThd") else foreign.by_signature(content):
        return f"It is not a disk image. It seems to be {seems.partition('. ')[0].rstrip('.')}."
    return (
        "It has no FAT12 file system, so its files cannot be shown."
        " It may be another instrument's disk, a damaged one, or no floppy disk's image at all."
    )


class _Reader:
    def __init__(self, content: bytes, disk: Disk) -> None:
        self._content, self._disk, self._layout = content, disk, disk.layout
        self._tables = [self._table(copy) for copy in range(disk.layout.tables)]
        self._users: Counter[int] = Counter()
        self._chains: list[list[int]] = []
        self._entries = 0

    def read(self) -> None:
        disk, layout, table = self._disk, self._layout, self._tables[0]
        self._folder((), self._content[layout.root_at : layout.root_at + 32 * layout.root_entries])
        for at, (file, chain) in enumerate(zip(disk.files, self._chains, strict=True)):
            if not file.fault and any(self._users[cluster] > 1 for cluster in chain):
                disk.files[at] = file._replace(fault="it shares its place on the disk with another file")
        disk.damage += [f"{file.name} is damaged: {file.fault}." for file in disk.files if file.fault]
        disk.free = table[FIRST_CLUSTER:].count(0) * layout.cluster_size
        bad = END_OF_CHAIN - 1
        lost = sum(link not in (0, bad) and not self._users[at] for at, link in enumerate(table) if at >= FIRST_CLUSTER)
        if lost and not disk.damage:
            size = lost * layout.cluster_size
            disk.damage.append(f"{size:,} bytes are in use but belong to no file. A file may have lost its name.")

    def _table(self, copy: int) -> list[int]:
        start, links = self._layout.table_at(copy), []
        for cluster in range(self._layout.clusters + FIRST_CLUSTER):
            at = start + cluster * 3 // 2
            pair = int.from_bytes(self._content[at : at + 2], "little")
            links.append(pair >> 4 if cluster % 2 else pair & 0xFFF)
        return links

    def _folder(self, path: tuple[str, ...], data: bytes) -> None:
        disk = self._disk
        for entry in read_entries(data):
            self._entries += 1
            if self._entries > _MOST_ENTRIES:
                raise FileError(f"It lists over {_MOST_ENTRIES:,} files, more than a floppy disk holds. It is damaged.")
            if entry.attributes & LABEL and not (entry.cluster and entry.size):
                disk.label = disk.label or words.printable(entry.short_name)
                continue
            place = (*path, names.safe_name(entry.name))
            if not names.is_allowed(entry.name):
                disk.damage.append(
                    f"“{words.printable(entry.name)}” is not a name that a file may have. It is {place[-1]} here."
                )
            if entry.attributes & FOLDER:
                self._subfolder(place, entry)
            else:
                self._file(place, entry)

    def _subfolder(self, path: tuple[str, ...], entry: DirectoryEntry) -> None:
        chain, fault = self._chain(entry.cluster, self._tables[0], sharers=1)
        if len(path) > _DEEPEST:
            chain, fault = [], f"it lies more than {_DEEPEST} folders deep"
        self._users.update(chain)
        if fault:
            self._disk.damage.append(f"The folder {'/'.join(path)} cannot all be read: {fault}.")
        self._folder(path, self._data(chain))

    def _file(self, path: tuple[str, ...], entry: DirectoryEntry) -> None:
        readings = [self._file_chain(entry, table) for table in self._tables]
        chain, fault = next((one for one in readings if not one[1]), readings[0])
        if readings[0][1] and not fault:
            self._disk.damage.append(f"{'/'.join(path)} is read by the disk's spare table, since {readings[0][1]}.")
        elif any(other != chain and not other_fault for other, other_fault in readings):
            fault = "the disk's two tables disagree on where it lies"
        self._users.update(chain)
        content = self._data(chain)[: entry.size]
        if not fault and len(content) < entry.size:
            fault = "the image ends before it does"
        kind, title = identify(path[-1], content)
        short = words.printable(entry.short_name)
        self._disk.files.append(DiskFile(path, short, entry.size, content, entry.modified, kind, title, fault))
        self._chains.append(chain)

    def _file_chain(self, entry: DirectoryEntry, table: list[int]) -> tuple[list[int], str]:
        if not entry.size:
            return [], ""
        needed = self._layout.clusters_for(entry.size)
        chain, fault = self._chain(entry.cluster, table, _MOST_SHARERS, needed + 1)
        if not fault and len(chain) != needed:
            fault = f"it is {'shorter' if len(chain) < needed else 'longer'} than the disk says"
        return chain[:needed], fault

    def _chain(self, cluster: int, table: list[int], sharers: int, most: int = END_OF_CHAIN) -> tuple[list[int], str]:
        """The clusters from this one on, and why they stop if that is not at a proper end."""
        chain: dict[int, None] = {}
        while len(chain) < most and not (chain and cluster >= END_OF_CHAIN):
            if cluster in chain:
                return list(chain), "its chain of clusters runs in a circle"
            if not FIRST_CLUSTER <= cluster < len(table):
                return list(chain), "its chain of clusters is broken"
            if self._users[cluster] >= sharers:
                return list(chain), "it shares its place on the disk with another file"
            chain[cluster] = None
            cluster = table[cluster]
        return list(chain), ""

    def _data(self, chain: list[int]) -> bytes:
        """Up to where the image ends, so that nothing after a gap is taken for what belongs in it."""
        pieces, size = [], self._layout.cluster_size
        for start in map(self._layout.cluster_at, chain):
            pieces.append(self._content[start : start + size])
            if len(pieces[-1]) < size:
                break
        return b"".join(pieces)
