"""Where things lie on a FAT12 disk, as its boot sector says."""

import re
import struct
from pathlib import PurePath
from typing import NamedTuple

SECTOR = 512
# Name, attributes, letter case, time and date of the last change, first cluster, size.
ENTRY = struct.Struct("<11sBB9xHHHI")
FIRST_CLUSTER = 2
# A table's value from here up ends a file.
END_OF_CHAIN = 0xFF8
IMAGE_ENDINGS = (".img", ".ima", ".dsk", ".flp", ".vfd", ".hfe")
_BOOT_FIELDS = struct.Struct("<HBHBHHBHHH")
_BOOT_FIELDS_AT = 11
_MOST_CLUSTERS = 4084


class Layout(NamedTuple):
    """The boot sector's fields, in their order."""

    sector_size: int
    cluster_sectors: int
    reserved_sectors: int
    tables: int
    root_entries: int
    sectors: int
    media: int
    table_sectors: int
    track_sectors: int
    sides: int

    @property
    def size(self) -> int:
        return self.sectors * self.sector_size

    @property
    def kilobytes(self) -> int:
        return self.size // 1024

    @property
    def cluster_size(self) -> int:
        return self.cluster_sectors * self.sector_size

    @property
    def root_at(self) -> int:
        return self.table_at(self.tables)

    @property
    def data_at(self) -> int:
        return self.root_at + -(-self.root_entries * ENTRY.size // self.sector_size) * self.sector_size

    @property
    def clusters(self) -> int:
        return (self.size - self.data_at) // self.cluster_size

    def table_at(self, copy: int) -> int:
        return (self.reserved_sectors + copy * self.table_sectors) * self.sector_size

    def cluster_at(self, cluster: int) -> int:
        return self.data_at + (cluster - FIRST_CLUSTER) * self.cluster_size

    def clusters_for(self, size: int) -> int:
        return -(-size // self.cluster_size)

    def boot_fields(self) -> bytes:
        return _BOOT_FIELDS.pack(*self)


# As MS-DOS formats them, by their size in KB.
LAYOUTS = {
    720: Layout(SECTOR, 2, 1, 2, 112, 1440, 0xF9, 3, 9, 2),
    1440: Layout(SECTOR, 1, 1, 2, 224, 2880, 0xF0, 9, 18, 2),
}


def size_name(kilobytes: int) -> str:
    return "1.44 MB" if kilobytes == 1440 else f"{kilobytes:,} KB"


def declared_layout(content: bytes) -> Layout | None:
    """Only the fields count, since instruments often format a disk without a PC's start code and signature."""
    if len(content) < _BOOT_FIELDS_AT + _BOOT_FIELDS.size:
        return None
    one = Layout(*_BOOT_FIELDS.unpack_from(content, _BOOT_FIELDS_AT))
    is_sound = (
        one.sector_size in (SECTOR, 2 * SECTOR)
        and one.cluster_sectors in (1, 2, 4, 8)
        and one.tables in (1, 2)
        and one.reserved_sectors > 0
        and one.root_entries > 0
        and 0 < one.clusters <= _MOST_CLUSTERS
        and (one.clusters + FIRST_CLUSTER) * 3 <= one.table_sectors * one.sector_size * 2
    )
    return one if is_sound else None


def usual_layout(content: bytes) -> Layout | None:
    """The one for an image of this size, if an allocation table begins where it would have one."""
    for one in LAYOUTS.values():
        starts = (content[one.table_at(copy) : one.table_at(copy) + 3] for copy in range(one.tables))
        if len(content) == one.size and bytes([one.media, 0xFF, 0xFF]) in starts:
            return one
    return None


def has_file_system(content: bytes) -> bool:
    return not _is_song_or_dump(content) and bool(declared_layout(content) or usual_layout(content))


def is_image(content: bytes, name: str = "") -> bool:
    """Also one that is damaged or of another system, which only its size or its name gives away."""
    seems = len(content) in (one.size for one in LAYOUTS.values()) or has_image_ending(name)
    return has_file_system(content) or (seems and bool(content) and not _is_song_or_dump(content))


def has_image_ending(name: str) -> bool:
    return PurePath(name).suffix.casefold() in IMAGE_ENDINGS


def _is_song_or_dump(content: bytes) -> bool:
    return bool(re.match(rb"MThd|RIFF|\xf0[\x41\x7d-\x7f]", content))
