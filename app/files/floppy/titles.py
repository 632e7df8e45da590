"""What a file on a disk is, and the name that it gives itself. Nothing else in it is interpreted."""

import re
from enum import StrEnum

from app.files import smf
from models import words

# As a later keyboard of the family has them: two letters, then the name.
_STYLE = re.compile(rb"(?:EV|G8)(.{16})", re.DOTALL)
_STYLE_ENDING = ".stl"
_TRACK_NAME, _TEXT = b"\xff\x03", b"\xff\x01"
_KARAOKE_TITLE = _TEXT + b"@T"
_OPENING_BYTES = 4096
_LONGEST = 80


class FileKind(StrEnum):
    SONG = "song"
    STYLE = "style"
    SETUP = "setup"
    OTHER = "file"


def identify(name: str, content: bytes) -> tuple[FileKind, str]:
    """The kind, and the title if there is one. A setup that was written as a MIDI file counts as a song."""
    if name.casefold().endswith(_STYLE_ENDING) and (style := _STYLE.match(content)):
        return FileKind.STYLE, _text(style[1])
    if content.startswith(b"MThd"):
        return FileKind.SONG, _song_title(content)
    return FileKind.OTHER, ""


def _song_title(content: bytes) -> str:
    """The first track's name is the song's. A karaoke file has its title in a text event, often in the next track."""
    texts = [_opening_texts(track[4:_OPENING_BYTES]) for track in content.split(b"MTrk", 4)[1:4]]
    karaoke = [one.removeprefix(_KARAOKE_TITLE) for track in texts for one in track if one.startswith(_KARAOKE_TITLE)]
    named = [one.removeprefix(_TRACK_NAME) for track in texts[:1] for one in track if one.startswith(_TRACK_NAME)]
    return next(filter(None, map(_text, karaoke + named)), "")


def _opening_texts(events: bytes) -> list[bytes]:
    # Only the start of one track, so that a folder of full disks is listed at once.
    song = b"MThd\0\0\0\6\0\0\0\1\0\x60MTrk" + len(events).to_bytes(4) + events
    return [event.data for track in smf.parse(song).tracks for event in track.events if event.data[0] == smf.META]


def _text(data: bytes) -> str:
    data = data.partition(b"\0")[0]
    try:
        text = data.decode()
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    return words.printable(" ".join(text.split()))[:_LONGEST]
