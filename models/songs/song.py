"""A MIDI song: all its events in the order in which they play."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from typing import NamedTuple

from models.songs.timing import TEMPO, TIME_SIGNATURE, Timing

META = 0xFF
END_OF_TRACK = b"\xff\x2f"
TRACK_NAME = b"\xff\x03"
# Names, ports and the like, which belong at the head of their track, and what counts time.
_HEADINGS = (*(bytes([META, kind]) for kind in (0, 2, 3, 4, 9, 0x20, 0x21, 0x54, 0x59)), TEMPO, TIME_SIGNATURE)


class SongEvent(NamedTuple):
    """`data` is a channel message, a SysEx in one piece, or FF, a type and its data."""

    tick: int
    track: int
    data: bytes
    # Whether it is a message for our keyboard. Meta events, other ports' and faulty ones are only kept.
    is_ours: bool = True


def is_note_on(message: bytes) -> bool:
    return message[0] & 0xF0 == 0x90 and len(message) == 3 and message[2] > 0


def goes_with_the_music(data: bytes) -> bool:
    """A note, a lyric, a marker or the end, as opposed to what sets the keyboard up."""
    return is_note_on(data) or (data[0] == META and not data.startswith(_HEADINGS))


@dataclass(frozen=True, eq=False)
class Song:
    events: Sequence[SongEvent]
    division: int

    @cached_property
    def timing(self) -> Timing:
        kinds = (TEMPO, TIME_SIGNATURE)
        return Timing(
            self.division,
            ((tick, data) for tick, _, data, is_ours in self.events if not is_ours and data.startswith(kinds)),
        )

    @cached_property
    def seconds(self) -> list[float]:
        """Each event's time."""
        return self.timing.seconds_of(map(itemgetter(0), self.events))

    @property
    def length(self) -> float:
        return self.timing.seconds_at(self.events[-1].tick) if self.events else 0.0

    @cached_property
    def first_note(self) -> int | None:
        """The index of the first that our keyboard plays."""
        return next((at for at, one in enumerate(self.events) if one.is_ours and is_note_on(one.data)), None)

    def messages(self) -> list[tuple[float, bytes]]:
        """Ours, each with its time."""
        return [(seconds, one.data) for seconds, one in zip(self.seconds, self.events, strict=True) if one.is_ours]
