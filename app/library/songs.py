"""What the library says of a MIDI song that it keeps."""

import contextlib

from app.files import smf
from app.files.reader import read_bytes
from app.files.song import read_song
from app.library.summary import Description, Summary, SummaryLine
from models import words
from models.errors import EKeysError
from models.instruments.instrument import Instrument
from models.setups.setup import Setup
from models.songs.lyrics import title_of
from models.songs.nearest import tone_name
from models.songs.outline import Outline, Passage
from models.songs.timing import minutes_and_seconds

_OPENING_EVENTS = 2000


def is_song(content: bytes, _name: str) -> bool:
    """A MIDI file with no notes is only a setup."""
    with contextlib.suppress(EKeysError):
        return smf.header_at(content) is not None and smf.has_notes(content)
    return False


def describe_song(content: bytes, model: Instrument | None) -> Description:
    """Its setup is what its SysEx sets, as for `show` and `restore`."""
    file = read_song(content)
    setup = Setup(model=(model or file.likely_model()).id)
    with contextlib.suppress(EKeysError):
        read = read_bytes(content, "", model).setup
        setup = Setup(model=read.model, values=read.values)
    openings = [[one.data for one in file.song.events[:_OPENING_EVENTS] if one.track == track] for track in (1, 2, 3)]
    model, title, length = setup.instrument, title_of(openings), minutes_and_seconds(file.song.length)

    def name(passage: Passage) -> str:
        return tone_name(setup.instrument, passage.tone, kit=passage.is_kit)

    passages = Outline(file.song, model).passages
    tones = {owner: list(dict.fromkeys(map(name, found))) for owner, found in passages.items()}
    every = list(dict.fromkeys(one for names in tones.values() for one in names))
    lines = [*[SummaryLine("Title", title)] * bool(title), SummaryLine("Length", length)]
    lines += [SummaryLine(model.parts[owner].title, words.listed(names)) for owner, names in tones.items()]
    summary = Summary(f"{length}, {words.listed(every, 3)}", "\n".join([title, *every]))
    return Description(setup, summary, lines, file.warnings, [file.misreading] * bool(file.misreading))
