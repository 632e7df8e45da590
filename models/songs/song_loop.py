"""A user's song, cut down to what can be looped without changing the keyboard's setup."""

from collections import Counter
from collections.abc import Collection, Iterable
from enum import Enum, auto
from typing import NamedTuple

from models.errors import FileError
from models.songs.phrases import within_midi

Events = tuple[tuple[float, bytes], ...]

# After the last note, so that a tail can be heard.
REST_SECONDS = 1.5
_DRUM_CHANNEL = 9
_NOTE_KINDS = (0x80, 0x90, 0xA0)
# The controllers that a player's hands and feet work, and where each rests: modulation, expression and three pedals.
_AT_REST = {1: 0, 11: 127, 64: 0, 66: 0, 67: 0}
_NOTES_OFF = (120, 123)


class Held(Enum):
    """The kinds of message that are held back."""

    SYSEX = auto()
    TONE = auto()
    SEND = auto()
    MIX = auto()
    OTHER = auto()


_HELD_CONTROLLERS = {0: Held.TONE, 32: Held.TONE, 7: Held.MIX, 10: Held.MIX} | dict.fromkeys(range(91, 96), Held.SEND)


class SongLoop(NamedTuple):
    """`played` starts at the first note. `channels` are those with notes, from 0."""

    played: Events
    channels: frozenset[int]
    held: dict[Held, int]

    @property
    def follows_part(self) -> bool:
        """One melodic line can go to any part. A band stays on its own channels."""
        return len(self.channels) == 1 and _DRUM_CHANNEL not in self.channels

    def seconds(self, speed: float = 1) -> float:
        return self.played[-1][0] / speed + REST_SECONDS

    def events(self, channel: int, speed: float = 1, transpose: int = 0, drums: Collection[int] = ()) -> Events:
        """Each round begins with the controllers at rest. The channels in `drums` are never transposed."""
        events = [(0.0, message) for message in self.at_rest(channel)]
        for seconds, message in self.played:
            moved = self._moved(message, channel)
            if moved[0] & 0xF0 in _NOTE_KINDS and moved[0] & 0x0F not in drums:
                moved = bytes([moved[0], within_midi(moved[1] + transpose), moved[2]])
            events.append((seconds / speed, moved))
        return tuple(events)

    def at_rest(self, channel: int) -> list[bytes]:
        """Puts back each controller that the song moves, so that a fade does not leave a part silent."""
        resting = dict.fromkeys(rest for _, message in self.played if (rest := _at_rest(message)))
        return [self._moved(message, channel) for message in resting]

    def _moved(self, message: bytes, channel: int) -> bytes:
        return bytes([message[0] & 0xF0 | channel]) + message[1:] if self.follows_part else message


def song_loop(song: Iterable[tuple[float, bytes]]) -> SongLoop:
    """Only what is known to leave the setup alone gets through."""
    sorted_out = [(seconds, message, _held_as(message)) for seconds, message in song]
    playing = [(seconds, message) for seconds, message, held in sorted_out if held is None]
    notes = [(seconds, message) for seconds, message in playing if message[0] & 0xF0 == 0x90 and message[2]]
    if not notes:
        raise FileError("It has no notes to play. Choose a song, and open a dump with File > Open.")
    channels, start = frozenset(message[0] & 0x0F for _, message in notes), notes[0][0]
    played = tuple((max(seconds - start, 0), message) for seconds, message in playing if message[0] & 0x0F in channels)
    counts = Counter(held for _, _, held in sorted_out)
    return SongLoop(played, channels, {kind: counts[kind] for kind in Held if counts[kind]})


def _held_as(message: bytes) -> Held | None:
    kind = message[0] & 0xF0
    if kind == 0xB0 and message[1] not in (*_AT_REST, *_NOTES_OFF):
        return _HELD_CONTROLLERS.get(message[1], Held.OTHER)
    return {0xF0: Held.SYSEX, 0xC0: Held.TONE}.get(kind)


def _at_rest(message: bytes) -> bytes | None:
    kind = message[0] & 0xF0
    if kind == 0xB0 and message[1] in _AT_REST:
        return message[:2] + bytes([_AT_REST[message[1]]])
    resting = {0xD0: b"\x00", 0xE0: b"\x00\x40"}.get(kind)
    return resting and message[:1] + resting
