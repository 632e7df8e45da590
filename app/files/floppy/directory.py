"""The entries of a FAT folder, with the long names that a computer may have added."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from app.files.fat_layout import ENTRY

LABEL, FOLDER, ARCHIVE = 0x08, 0x10, 0x20
_LONG_NAME, _LAST_PIECE = 0x0F, 0x40
_DELETED = 0xE5
_SMALL_STEM, _SMALL_ENDING = 0x08, 0x10
_SELF_AND_PARENT = (b".".ljust(11), b"..".ljust(11))
_CODE_PAGE = "cp850"
_FIRST_YEAR, _LAST_YEAR = 1980, 2107


class DirectoryEntry(NamedTuple):
    # As a computer shows it, and as the keyboard does.
    name: str
    short_name: str
    attributes: int
    modified: datetime | None
    cluster: int
    size: int


def read_entries(data: bytes) -> Iterator[DirectoryEntry]:
    pieces: list[bytes] = []
    for at in range(0, len(data) - ENTRY.size + 1, ENTRY.size):
        raw, attributes, case, time, date, cluster, size = ENTRY.unpack_from(data, at)
        if raw[0] == 0:
            return
        if raw[0] != _DELETED and attributes & 0x3F == _LONG_NAME:
            pieces = [*([] if raw[0] & _LAST_PIECE else pieces), data[at : at + ENTRY.size]]
            continue
        if raw[0] != _DELETED and not (raw in _SELF_AND_PARENT and attributes & FOLDER):
            # A name that really begins with the mark of a deleted one has 05 in its place.
            text = (bytes([_DELETED]) + raw[1:] if raw[0] == 0x05 else raw).decode(_CODE_PAGE)
            stem, ending = text[:8].rstrip(" \0"), text[8:].rstrip(" \0")
            short = text.rstrip(" \0") if attributes & LABEL else _joined(stem, ending)
            cased = _joined(
                stem.lower() if case & _SMALL_STEM else stem, ending.lower() if case & _SMALL_ENDING else ending
            )
            yield DirectoryEntry(
                _long_name(pieces, raw) or cased, short, attributes, _moment(date, time), cluster, size
            )
        pieces = []


def entry_bytes(short_name: str, modified: datetime, cluster: int, size: int) -> bytes:
    stem, _, ending = short_name.partition(".")
    # A computer whose clock is wrong must still be able to make a disk.
    year = min(max(modified.year, _FIRST_YEAR), _LAST_YEAR)
    date = (year - _FIRST_YEAR) << 9 | modified.month << 5 | modified.day
    time = modified.hour << 11 | modified.minute << 5 | modified.second // 2
    return ENTRY.pack(f"{stem:8}{ending:3}".encode("ascii"), ARCHIVE, 0, time, date, cluster, size)


def _joined(stem: str, ending: str) -> str:
    return f"{stem}.{ending}" if ending else stem


def _long_name(pieces: list[bytes], short: bytes) -> str:
    """Nothing if the pieces are another file's, as they are after a keyboard has renamed or replaced it."""
    checksum = 0
    for byte in short:
        checksum = ((checksum >> 1 | checksum << 7) + byte) & 0xFF
    ordered = pieces[::-1]
    if any((piece[0] & ~_LAST_PIECE, piece[13]) != (number, checksum) for number, piece in enumerate(ordered, 1)):
        return ""
    letters = b"".join(piece[1:11] + piece[14:26] + piece[28:] for piece in ordered)
    return letters.decode("utf-16-le", "replace").partition("\0")[0]


def _moment(date: int, time: int) -> datetime | None:
    """An instrument without a clock may leave the date empty."""
    try:
        return datetime(
            _FIRST_YEAR + (date >> 9), date >> 5 & 15, date & 31, time >> 11, time >> 5 & 63, 2 * (time & 31)
        )
    except ValueError:
        return None
