"""A FAT12 image, laid out as MS-DOS would: short names only, no folders, and each file in one piece."""

import struct
import zlib
from collections.abc import Mapping
from datetime import datetime

from app.files.fat_layout import FIRST_CLUSTER, SECTOR, Layout
from app.files.floppy.directory import entry_bytes
from models.errors import BadValue

# A jump over the fields, and the maker's name that old drivers trust most.
_OPENING = b"\xeb\x3c\x90MSDOS5.0"
# Hidden and large sector counts, drive, a mark that the rest follows, serial number, label and type.
_EXTENSION = struct.Struct("<IIHBI11s8s")
# A PC that starts from this disk is told to try its next drive.
_START_CODE = b"\xcd\x18\xeb\xfe"
_LAST = 0xFFF


def write_image(files: Mapping[str, bytes], layout: Layout, modified: datetime) -> bytes:
    """`files` by their 8.3 names, in the order in which the disk lists them."""
    if len(files) > layout.root_entries or sum(map(layout.clusters_for, map(len, files.values()))) > layout.clusters:
        raise BadValue("These files do not fit on one disk.")
    links, root, data = [0xF00 | layout.media, _LAST], b"", []
    for name, content in files.items():
        first, count = len(links), layout.clusters_for(len(content))
        root += entry_bytes(name, modified, first if count else 0, len(content))
        links += [*range(first + 1, first + count), _LAST] if count else []
        data.append(content.ljust(count * layout.cluster_size, b"\0"))
    links += [0] * (layout.clusters + FIRST_CLUSTER + 1 - len(links))
    pairs = zip(links[::2], links[1::2], strict=False)
    table = b"".join((even | odd << 12).to_bytes(3, "little") for even, odd in pairs)
    # A drive may tell by the serial number that the disk was changed.
    extension = _EXTENSION.pack(0, 0, 0, 0x29, zlib.crc32(b"".join([root, *data])), b"NO NAME    ", b"FAT12   ")
    boot = (_OPENING + layout.boot_fields() + extension + _START_CODE).ljust(SECTOR - 2, b"\0") + b"\x55\xaa"
    head = boot + table.ljust(layout.table_sectors * SECTOR, b"\0") * layout.tables + root
    return (head.ljust(layout.data_at, b"\0") + b"".join(data)).ljust(layout.size, b"\0")
