"""ZIP archives, read like folders. They are unpacked in memory only, and a member's name never names a real file."""

import contextlib
import io
import os
import re
import struct
import zipfile
import zlib
from pathlib import Path

from app.files import foreign
from app.files.disk import SIZE_LIMIT, check_size, read_content
from models.errors import FileError

# For one archive, with the archives in it.
UNPACKED_LIMIT = 256 * 1024 * 1024
COUNT_LIMIT = 10_000
NESTING_LIMIT = 3
_TOO_MANY = f"holds over {COUNT_LIMIT:,} files"
_SIGNATURE_BYTES = 64
_DIRECTORY_ENTRY = b"PK\x01\x02"
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, ValueError, OverflowError, RuntimeError, OSError)

_Members = dict[Path, bytes | FileError]


class UnreadableMember(FileError):
    """An archive, or a file in one, that may hold settings which cannot be got at."""


class _OverLimit(UnreadableMember):
    def __init__(self, what: str) -> None:
        super().__init__(f"It {what}, which is the limit for an archive. Unpack it, and import the folder.")


def is_archive(path: Path) -> bool:
    # Opening a pipe could wait for ever.
    with contextlib.suppress(OSError):
        if os.path.isfile(path):
            with path.open("rb") as file:
                return _is_zip(file.read(_SIGNATURE_BYTES))
    return False


def _is_zip(content: bytes) -> bool:
    return foreign.by_signature(content) == foreign.ZIP


class Archives:
    """Reads files, whether they are on the disk or in an archive. A member's path is the archive's, then its own."""

    def __init__(self) -> None:
        self._archive_of: dict[Path, Path] = {}
        # Only one archive is held at a time.
        self._held: _Members = {}

    def __contains__(self, path: Path) -> bool:
        return path in self._archive_of

    def files(self, path: Path) -> list[Path]:
        """An archive's members. Any other file stands for itself, and so does an archive that cannot be read."""
        if not is_archive(path):
            return [path]
        self._unpack(path)
        self._archive_of |= dict.fromkeys(self._held, path)
        return list(self._held)

    def read(self, path: Path) -> bytes:
        if path not in self:
            return read_content(path)
        if path not in self._held:
            self._unpack(self._archive_of[path])
        content = self._held.get(path, UnreadableMember("Its archive has changed meanwhile. Import it again."))
        if isinstance(content, FileError):
            raise content
        return content

    def _unpack(self, path: Path) -> None:
        self._held = {}
        try:
            self._held = _Unpacking().members(path, read_content(path, UNPACKED_LIMIT), 1)
        except FileError as fault:
            self._held = {path: UnreadableMember(*fault.args)}


class _Unpacking:
    def __init__(self) -> None:
        self._count = self._size = 0

    def members(self, path: Path, content: bytes, depth: int) -> _Members:
        """_OverLimit refuses the outermost archive whole. Any other fault stands in place of what it spoils."""
        if depth > NESTING_LIMIT:
            return {path: _OverLimit(f"is nested more than {NESTING_LIMIT} deep")}
        # zipfile would read a directory of any length. This one also lists folders and hidden files.
        if content.count(_DIRECTORY_ENTRY) > 10 * COUNT_LIMIT:
            raise _OverLimit(_TOO_MANY)
        try:
            archive = zipfile.ZipFile(io.BytesIO(content))
        except _ZIP_FAULTS:
            return {path: UnreadableMember("It is a damaged ZIP archive. Its download may have been cut short.")}
        listed = [(name, one) for one in archive.infolist() if (name := _name(one))]
        self._spend(len(listed), sum(one.file_size for _, one in listed if one.file_size <= SIZE_LIMIT))
        found: _Members = {}
        nested: set[Path] = set()
        for number, (name, one) in enumerate(sorted(listed, key=lambda pair: pair[0])):
            place, held = Path(f"{path}/{name}"), _content(archive, one)
            # An archive can hold one name twice.
            while place in found or place in nested:
                place = place.with_name(f"{place.stem} ({number + 1}){place.suffix}")
            if isinstance(held, bytes) and _is_zip(held):
                found |= self.members(place, held, depth + 1)
                nested.add(place)
            else:
                found[place] = held
        return found or {path: FileError("It is a ZIP archive with no files in it.")}

    def _spend(self, count: int, size: int) -> None:
        self._count, self._size = self._count + count, self._size + size
        if self._count > COUNT_LIMIT:
            raise _OverLimit(_TOO_MANY)
        if self._size > UNPACKED_LIMIT:
            raise _OverLimit(f"unpacks to over {UNPACKED_LIMIT >> 20} MB")


def _name(member: zipfile.ZipInfo) -> str:
    """Empty for a folder, and for what is in a hidden one."""
    name = member.filename
    if not member.flag_bits & _UTF8_NAME:
        # macOS writes UTF-8 without saying so.
        with contextlib.suppress(UnicodeError):
            name = name.encode("cp437").decode()
    *folders, last = re.split(r"[/\\]", name)
    folders = [one for one in folders if one.strip(".")]
    if not (last or member.file_size) or any(one.startswith(".") or one == "__MACOSX" for one in folders):
        return ""
    return "/".join([*folders, last if last.strip(".") else "unnamed"])


def _content(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes | FileError:
    try:
        check_size(member.file_size)
    except FileError as fault:
        return fault
    if member.flag_bits & _ENCRYPTED:
        return UnreadableMember("It is locked with a password. Unpack the archive, and import the folder.")
    # Python unpacks the other methods with no bound on their size.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return UnreadableMember("It is packed by an unusual method. Unpack the archive, and import the folder.")
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)
    except _ZIP_FAULTS:
        return UnreadableMember("It is damaged within its archive. Look for another copy.")
