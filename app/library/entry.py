"""What the library holds."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime
from enum import StrEnum
from typing import NamedTuple

from models import words
from models.errors import BadValue, EKeysError

BEST_RATING = 5
# Lone surrogates come from file names that are not UTF-8, and SQLite refuses them.
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


class LibraryError(EKeysError):
    """A library that is damaged, too new or out of reach."""


class NoSuchEntry(LibraryError, BadValue):
    """A wrong ID, or an entry that another copy of the program has deleted for good."""


class Kind(StrEnum):
    BACKUP = "backup"
    SETUP = "setup"
    SOUND = "sound"
    PART = "part"
    DRUM_MAP = "drum map"
    EFFECT = "effect"
    TUNING = "tuning"
    USER_PROGRAM = "user program"
    # One from a keyboard's own recorder, and a MIDI file.
    SONG = "song"
    MIDI_SONG = "midi song"
    DISK = "disk"


class Entry(NamedTuple):
    id: int
    name: str
    kind: Kind
    model: str
    # One line on what it holds.
    headline: str
    tags: tuple[str, ...]
    rating: int
    notes: str
    origin: str
    # Seconds since 1970.
    saved: int
    in_bin: bool


class Added(NamedTuple):
    """For a duplicate, `entry` is the one that was there already."""

    entry: Entry
    duplicate: bool


class Version(NamedTuple):
    id: int
    headline: str
    origin: str
    saved: int
    kind: Kind
    model: str


class Original(NamedTuple):
    """The bytes as they came, and the ending of their format."""

    content: bytes
    ending: str


def local_time(seconds: int) -> datetime:
    return datetime.fromtimestamp(seconds, UTC).astimezone()


def plain_text(text: str) -> str:
    return words.printable_lines(_UNPRINTABLE.sub(" ", text)).strip()


def one_line(text: str) -> str:
    return plain_text(text.replace("\n", " "))


def tidy_tags(tags: Iterable[str]) -> tuple[str, ...]:
    """A comma always divides tags, and tags that differ only in case are one."""
    found: dict[str, str] = {}
    for tag in ",".join(tags).split(","):
        if tidy := one_line(tag):
            found.setdefault(tidy.casefold(), tidy)
    return tuple(found.values())
