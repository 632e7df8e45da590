"""Names on a disk, and names that are safe to give a file that comes off one."""

import re
import unicodedata
from collections.abc import Container
from itertools import count

from app.files.disk import DEVICE_NAMES
from models import words

_STEM, _ENDING = 8, 3
# Letters that have no accent to take off.
_SPELLINGS = str.maketrans({"Æ": "AE", "Ø": "O", "Œ": "OE", "Ł": "L", "Đ": "D", "Þ": "TH"})
_SHORT = re.compile(r"[A-Z0-9_\-~!#$%&'()@^{}]{1,8}(\.[A-Z0-9_\-~!#$%&'()@^{}]{1,3})?")
_FORBIDDEN = re.compile(r'[<>:"/\\|?*]')
_LONGEST_BYTES = 200


def short_name(stem: str, ending: str, taken: Container[str]) -> str:
    """An 8.3 name that is not `taken`. One that is already such a name stays, since other files may refer to it."""
    name = f"{stem}{ending}".upper()
    if not _SHORT.fullmatch(name):
        name = f"{_letters(stem)[:_STEM] or 'FILE'}.{_letters(ending)[:_ENDING]}".rstrip(".")
    stem, dot, ending = name.partition(".")
    numbered = (f"{stem[: _STEM - len(str(number))]}{number}{dot}{ending}" for number in count(2))
    while name in taken or DEVICE_NAMES.match(name):
        name = next(numbered)
    return name


def is_allowed(name: str) -> bool:
    return bool(name.strip(". ")) and not _FORBIDDEN.search(name) and not re.search(r"[\x00-\x1f]", name)


def safe_name(name: str) -> str:
    """One step of a path on any system, whatever the disk calls the file."""
    stem, dot, ending = _FORBIDDEN.sub("_", words.printable(name)).rstrip(". ").rpartition(".")
    if len(ending) > _STEM:
        stem, dot, ending = stem + dot + ending, "", ""
    safe = stem.encode()[:_LONGEST_BYTES].decode(errors="ignore") + dot + ending
    return f"_{safe}" if not safe or DEVICE_NAMES.match(safe) else safe


def _letters(text: str) -> str:
    return re.sub(r"[^A-Z0-9_-]", "", unicodedata.normalize("NFKD", text.upper().translate(_SPELLINGS)))
