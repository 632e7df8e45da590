"""What a file on a disk is, and the name that it gives itself. Nothing else in it is interpreted."""

import re
from enum import StrEnum

from app.files import smf
from models.songs.lyrics import plain_name, title_of
from models.songs.song import is_note_on

# As a later keyboard of the family has them: two letters, then the name.
_STYLE = re.compile(rb"(?:EV|G8)(.{16})", re.DOTALL)
_STYLE_ENDING = ".stl"
# Only the start of a song is read, so that a folder of full disks is listed quickly.
_OPENING_BYTES = 1024
_LARGEST_SETUP = 32_768


class FileKind(StrEnum):
    SONG = "song"
    STYLE = "style"
    SETUP = "setup"
    OTHER = "file"


def identify(name: str, content: bytes) -> tuple[FileKind, str]:
    """The kind, and the title if there is one. A MIDI file of one track with SysEx and no notes is a setup."""
    if name.casefold().endswith(_STYLE_ENDING) and (style := _STYLE.match(content)):
        return FileKind.STYLE, plain_name(style[1])
    if not content.startswith(b"MThd"):
        return FileKind.OTHER, ""
    tracks = content.split(b"MTrk", 4)[1:4]
    openings = [_events(track[4:_OPENING_BYTES]) for track in tracks]
    may_be_setup = len(tracks) == 1 and len(content) <= _LARGEST_SETUP and _only_sets(openings[0])
    return FileKind.SETUP if may_be_setup and _only_sets(_events(tracks[0][4:])) else FileKind.SONG, title_of(openings)


def _only_sets(events: list[bytes]) -> bool:
    return any(event[0] == 0xF0 for event in events) and not any(map(is_note_on, events))


def _events(track: bytes) -> list[bytes]:
    song = b"MThd\0\0\0\6\0\0\0\1\0\x60MTrk" + len(track).to_bytes(4) + track
    return [event.data for one in smf.parse(song).tracks for event in one.events]
