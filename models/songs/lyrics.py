"""A song's words, line by line."""

import contextlib
import re
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from models import words
from models.songs.song import TRACK_NAME, Song

_LYRIC, _TEXT = b"\xff\x05", b"\xff\x01"
# A karaoke file's own headings begin with @, and this one says that it is one.
_KARAOKE = b"@K"
_FEWEST_SYLLABLES = 8
_BREAK = re.compile(r"^[\\/]|[\r\n]+")
_KARAOKE_TITLE = _TEXT + b"@T"
_LONGEST_NAME = 80
# Words with no line breaks of their own are broken at a rest, or when the line is this long.
_LINE_LENGTH, _REST_SECONDS = 48, 2.0


class Syllable(NamedTuple):
    seconds: float
    text: str
    line: int


class Lyrics:
    def __init__(self, song: Song) -> None:
        self._syllables: list[Syllable] = []
        self._lines: list[list[Syllable]] = [[]]
        for seconds, text in _words(song):
            for at, piece in enumerate(_BREAK.split(text)):
                self._add(seconds, words.printable(piece.replace("\0", "").replace("\t", " ")), breaks=at > 0)
        self._times = [one.seconds for one in self._syllables]

    def __bool__(self) -> bool:
        return bool(self._syllables)

    def at(self, seconds: float) -> tuple[str, str, str]:
        """Of the present line what has been sung and what is to come, and the next line."""
        count = bisect_right(self._times, seconds)
        number = self._syllables[max(count - 1, 0)].line
        line, following = self._lines[number], self._lines[number + 1 : number + 2]
        sung = "".join(one.text for one in line if one.seconds <= seconds)
        coming = "".join(one.text for one in line if one.seconds > seconds)
        return sung, coming, "".join(one.text for one in (following[0] if following else ())).strip()

    def _add(self, seconds: float, text: str, *, breaks: bool) -> None:
        line = self._lines[-1]
        if line:
            is_new_word = line[-1].text.endswith(" ") or text.startswith(" ")
            length = sum(len(one.text) for one in line)
            is_due = length > _LINE_LENGTH or seconds - line[-1].seconds > _REST_SECONDS
            if breaks or (is_new_word and is_due) or length > 2 * _LINE_LENGTH:
                self._lines.append([])
        if text.strip() or (text and self._lines[-1]):
            self._syllables.append(Syllable(seconds, text, len(self._lines) - 1))
            self._lines[-1].append(self._syllables[-1])


def title_of(tracks: Sequence[Sequence[bytes]]) -> str:
    """From the first events of each. The first track's name is the song's, unless a karaoke text gives a title."""
    karaoke = [one.removeprefix(_KARAOKE_TITLE) for track in tracks for one in track if one.startswith(_KARAOKE_TITLE)]
    named = [one.removeprefix(TRACK_NAME) for track in tracks[:1] for one in track if one.startswith(TRACK_NAME)]
    titles = (plain_name(one) for one in karaoke + named)
    return next(filter(None, titles), "")


def plain_name(data: bytes) -> str:
    """A name inside a file, as one short line."""
    return words.printable(" ".join(_decoded([data.partition(b"\0")[0]])[0].split()))[:_LONGEST_NAME]


def _words(song: Song) -> list[tuple[float, str]]:
    texts = [(tick, data) for tick, _, data, is_ours in song.events if not is_ours and data.startswith((_LYRIC, _TEXT))]
    sung = [(tick, data[2:]) for tick, data in texts if data.startswith(_LYRIC)]
    if any(data[2:4] == _KARAOKE for _, data in texts) or not sung:
        plain = [(tick, data[2:]) for tick, data in texts if data.startswith(_TEXT) and data[2:3] != b"@"]
        is_marked = any(data[2:4] == _KARAOKE for _, data in texts)
        breaks = sum(text.startswith((b"\\", b"/")) for _, text in plain)
        if is_marked or (breaks > 1 and len(plain) >= _FEWEST_SYLLABLES):
            # What comes before the first line is the file's own remarks.
            first = next((at for at, (_, text) in enumerate(plain) if text.startswith((b"\\", b"/"))), 0)
            sung = plain[first:] or sung
    decoded = _decoded([text for _, text in sung])
    return [(song.timing.seconds_at(tick), text) for (tick, _), text in zip(sung, decoded, strict=True)]


def _decoded(texts: list[bytes]) -> list[str]:
    """A MIDI file does not name its encoding. Many GS songs come from Japan."""
    for encoding in ("utf-8", "cp1252", "cp932"):
        with contextlib.suppress(UnicodeDecodeError):
            return [text.decode(encoding) for text in texts]
    return [text.decode("cp1252", "replace") for text in texts]
