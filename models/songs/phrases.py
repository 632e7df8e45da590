"""Our own short phrases, for hearing a tone or an effect. Each ends in a rest, in which a tail can be heard."""

from functools import cache
from typing import NamedTuple

import resources
from models import words
from models.errors import BadValue
from models.parameters.scales import Note


class Played(NamedTuple):
    """One note. `beat` counts from 0, and `length` is in beats."""

    beat: float
    length: float
    note: int
    velocity: int


class Phrase(NamedTuple):
    key: str
    name: str
    tempo: int
    beats: int
    for_drums: bool
    notes: tuple[Played, ...]

    def seconds(self, tempo: float | None = None) -> float:
        """The length of one round."""
        return self.beats * self._beat(tempo)

    def events(self, channel: int, tempo: float | None = None, transpose: int = 0) -> tuple[tuple[float, bytes], ...]:
        """Messages by their time in seconds. `channel` counts from 0. Drums are never transposed."""
        if not 0 <= channel < 16:
            raise BadValue(f"There is no MIDI channel {channel + 1}: they run from 1 to 16.")
        beat = self._beat(tempo)
        events = []
        for played in self.notes:
            note = within_midi(played.note + (0 if self.for_drums else transpose))
            events.append((played.beat * beat, bytes([0x90 + channel, note, played.velocity])))
            events.append(((played.beat + played.length) * beat, bytes([0x80 + channel, note, 0])))
        # At one instant, releases sort before new notes.
        return tuple(sorted(events))

    def _beat(self, tempo: float | None) -> float:
        if tempo is not None and not tempo > 0:
            raise BadValue(f"A tempo of {tempo} cannot be played: it must be above zero.")
        return 60 / (tempo or self.tempo)


def within_midi(note: int) -> int:
    """The nearest octave that exists."""
    return note % 12 if note < 0 else 127 - (127 - note) % 12 if note > 127 else note


@cache
def phrases() -> tuple[Phrase, ...]:
    return tuple(
        Phrase(row["key"], row["name"], int(row["tempo"]), int(row["beats"]), row["for_drums"] == "yes", _notes(row))
        for row in resources.table("phrases/index.csv")
    )


def phrase(typed: str) -> Phrase:
    """By key or by name."""
    for one in phrases():
        if words.label_key(typed) in (words.label_key(one.key), words.label_key(one.name)):
            return one
    raise BadValue(f"There is no phrase {typed!r}. The phrases are: {', '.join(one.key for one in phrases())}.")


def _notes(entry: dict[str, str]) -> tuple[Played, ...]:
    keys = Note()
    return tuple(
        Played(float(row["beat"]), float(row["length"]), keys.parse(name)[0], int(row["velocity"]))
        for row in resources.table(f"phrases/{entry['key']}.csv")
        for name in row["notes"].split()
    )
