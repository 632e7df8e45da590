"""A song made ready to be opened. This takes a while, so it is done away from the window's thread."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from app.files.disk import named
from app.files.song import SongFile, read_song
from models.instruments.instrument import Instrument
from models.songs.lyrics import Lyrics
from models.songs.outline import Outline


class LoadedSong(NamedTuple):
    name: str
    file: SongFile
    outline: Outline
    lyrics: Lyrics
    # None for one from the library.
    path: Path | None = None


def load_song(content: bytes, name: str, model: Instrument, path: Path | None = None) -> LoadedSong | None:
    """None for a MIDI file with no notes, which is only a setup."""
    with named(name), _no_collections():
        file = read_song(content)
        if file.song.first_note is None:
            return None
        # So that the transport thread finds the times worked out.
        assert file.song.seconds
        return LoadedSong(name, file, Outline(file.song, model), Lyrics(file.song), path)


@contextmanager
def _no_collections() -> Iterator[None]:
    """A song's events make no cycles. Looking for some among them takes a third of the time, and stops every thread."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
