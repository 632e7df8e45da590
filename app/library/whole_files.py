"""Files that the library keeps whole, byte for byte.

Such an entry is its original. Its setup is only what can be tried or compared of it, and may be empty.
A new kind needs a `Kind`, a function that describes it, and a row in `WHOLE_KINDS`.
"""

from collections.abc import Callable
from pathlib import PurePath
from typing import NamedTuple

from app.files import fat_layout, song
from app.files.disk import SIZE_LIMIT
from app.library.disks import describe_disk
from app.library.entry import Kind, Original
from app.library.songs import describe_song, is_song
from app.library.summary import Description
from models.errors import BadValue
from models.instruments.instrument import Instrument
from models.setups.setup import Setup


class WholeKind(NamedTuple):
    # Those of its own format, the usual one first.
    endings: tuple[str, ...]
    # From a file's bytes and its name.
    recognises: Callable[[bytes, str], bool]
    # From the bytes, and the model that the file is said to be for. It explains damage, and does not raise for it.
    describe: Callable[[bytes, Instrument | None], Description]
    # A larger file takes too long to describe each time that it is selected.
    quick_size: int = SIZE_LIMIT


# The first that recognises a file has it. A disk comes first, since it holds files of the other kinds.
WHOLE_KINDS = {
    Kind.DISK: WholeKind(fat_layout.IMAGE_ENDINGS, fat_layout.is_image, describe_disk),
    Kind.MIDI_SONG: WholeKind(song.ENDINGS, is_song, describe_song, 300_000),
}


def is_whole(kind: Kind | None) -> bool:
    return kind in WHOLE_KINDS


def whole_kind(content: bytes, name: str, indexed: Kind | None = None) -> Kind | None:
    """The kind that a file is kept whole as, if any. An export's index has the last word."""
    if indexed:
        return indexed if is_whole(indexed) else None
    return next((kind for kind, one in WHOLE_KINDS.items() if one.recognises(content, name)), None)


def original_of(kind: Kind, content: bytes, name: str) -> Original:
    endings, own = WHOLE_KINDS[kind].endings, PurePath(name).suffix.casefold()
    return Original(content, own if own in endings else endings[0])


def exports_unchanged(kind: Kind, original: Original, ending: str, setup: Setup) -> bool:
    """Whether this ending asks for the whole file. Any other asks for its settings, so it must have some."""
    if not is_whole(kind):
        return False
    if ending.casefold() in WHOLE_KINDS[kind].endings:
        return True
    if setup.is_empty:
        raise BadValue(f"This {kind} can be written only as the file that it is. End the name in {original.ending}.")
    return False


def describe(kind: Kind, content: bytes, model: Instrument | None) -> Description:
    return WHOLE_KINDS[kind].describe(content, model)
