"""The chunks and events of a Standard MIDI File, read as far as they make sense."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from app.files import syx
from app.files.contents import check_count
from app.midi.framer import message_length
from models import words
from models.errors import FileError
from models.protocol import sysex
from models.songs.song import END_OF_TRACK, META

_HEADER = re.compile(rb"MThd\x00\x00\x00[\x06-\x20]\x00[\x00-\x02]")
_CHUNK_NAME = re.compile(rb"[ -~]{4}")
_ROLAND_WRITE = re.compile(rb"\x41[\x00-\x1f\x7f](?:\x42|\x5b|\x00\x00\x17)\x12")
_LENGTHS = [0] * 0x80 + [message_length(status) - 1 for status in range(0x80, 0x100)]
_TO_ITS_END = re.compile(rb"[\x00-\x7f]{3,600}+\xf7")
# Data bytes, in whole messages or in a piece of one.
_SYSEX_BYTES = re.compile(rb"\xf0?[\x00-\x7f]*+(?:\xf7\xf0[\x00-\x7f]*+)*+\xf7*")
# Yamaha, and the two universal IDs.
_OTHER_IDS = (0x43, 0x7E, 0x7F)
PORT_EVENTS = (b"\xff\x21", b"\xff\x09")
_TRACK_LIMIT = 2_000
_LONGEST_CUT_EVENT = 300
_EVENT_LIMIT = 1_000_000


class Event(NamedTuple):
    """`data` is a channel message with its status, F0 or F7 and what follows the length, or FF, a type and its data."""

    tick: int
    data: bytes
    # Where in the file its delta time starts.
    start: int


@dataclass
class Track:
    number: int
    # Where its events lie in the file.
    start: int
    end: int
    events: list[Event] = field(default_factory=list)
    # Those that no keyboard would take, which a copy of the file keeps.
    unusable: list[Event] = field(default_factory=list)
    channel_events: int = 0
    bad_events: int = 0
    has_notes: bool = False
    # SysEx whose length is missing or wrong, and was found from its F7; and SysEx that holds what cannot be data.
    wrong_lengths: int = 0
    garbled: int = 0
    # Where reading stopped, and whether that was at an end of track.
    read_to: int = 0
    closed: bool = False


@dataclass
class MidiFile:
    start: int
    format: int
    division: int
    tracks: list[Track] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    damage: list[str] = field(default_factory=list)
    # A sentence, if its events may not be what its author wrote.
    misreading: str = ""


def header_at(content: bytes) -> int | None:
    """RIFF and MacBinary put their own header first. A dump of a keyboard's song may hold one as mere data."""
    if content.startswith(b"MThd") and (_HEADER.match(content) or not syx.holds_ours(content)):
        return 0
    header = _HEADER.search(content)
    return header.start() if header and not syx.starts_a_message(content, 0, header.start()) else None


def parse(content: bytes, *, sysex_only: bool = False) -> MidiFile:
    start = header_at(content)
    if start is None:
        raise FileError("It is not a MIDI file. Choose a .mid or .kar song.")
    if len(content) < start + 14:
        raise FileError("It is a MIDI file that is cut short within its header. Look for another copy.")
    kind, declared, division = (int.from_bytes(content[at : at + 2]) for at in range(start + 8, start + 14, 2))
    song = MidiFile(start, kind, division)
    end, room, chunks = start + 14, _EVENT_LIMIT, 0
    while (position := _next_chunk(content, end)) >= 0:
        if (chunks := chunks + 1) > _TRACK_LIMIT:
            raise FileError(f"It has over {_TRACK_LIMIT:,} tracks, far more than any song. It may be damaged.")
        end = position + 8 + int.from_bytes(content[position + 4 : position + 8])
        if content.startswith(b"MTrk", position):
            track = Track(len(song.tracks) + 1, position + 8, _true_end(content, position + 8, end))
            _read_events(content, track, sysex_only, room)
            _note_faults(content, song, track, end)
            song.tracks.append(track)
            room, end = room - len(track.events), track.end
    if syx.starts_a_message(content, end):
        song.damage.append(f"The SysEx after the last track, from byte {end:,} on, is left out.")
    if len(song.tracks) < declared:
        song.faults.append(f"The file has {len(song.tracks)} of its {declared} tracks, and may be cut short.")
    return song


def has_notes(content: bytes) -> bool:
    return any(track.has_notes for track in parse(content, sysex_only=True).tracks)


def _next_chunk(content: bytes, position: int) -> int:
    """An unknown chunk is stepped over if its length is believable. Anything else is searched for the next track."""
    end = position + 8 + int.from_bytes(content[position + 4 : position + 8])
    if _CHUNK_NAME.match(content, position) and end <= len(content) and _is_border(content, end):
        return position
    return content.find(b"MTrk", position, len(content) - 4)


def _is_border(content: bytes, position: int) -> bool:
    length = int.from_bytes(content[position + 4 : position + 8])
    fits = _CHUNK_NAME.match(content, position) and position + 8 + length <= len(content)
    return position == len(content) or content.startswith(b"MTrk", position) or bool(fits)


def _true_end(content: bytes, start: int, declared: int) -> int:
    """Some programs write a wrong length, and then the track runs to the next one."""
    if declared <= len(content) and (content.endswith(b"\xff\x2f\x00", 0, declared) or _is_border(content, declared)):
        return declared
    following = content.find(b"MTrk", start)
    return following if following >= 0 else len(content)


def _note_faults(content: bytes, song: MidiFile, track: Track, declared_end: int) -> None:
    name = f"Track {track.number}"
    if track.bad_events:
        song.faults.append(f"{name}: events with a byte out of range are skipped ({track.bad_events:,}).")
    doubts = []
    if track.wrong_lengths:
        count = words.counted(track.wrong_lengths, "SysEx message")
        doubts.append(f"{name} is damaged: the length of {count} is missing or wrong. Each is read up to its F7.")
        song.damage += doubts
    is_cut = declared_end > len(content)
    unread = f"{name} cannot be read after byte {track.read_to:,}"
    if _ROLAND_WRITE.search(content, track.read_to, track.end):
        song.damage.append(f"{unread}, and the SysEx there is left out.")
    elif not track.closed:
        song.faults.append(f"{name} is cut short." if is_cut else f"{name} has no end of track.")
    rest = content[track.read_to : track.end].strip(b"\x00\x1a")
    if len(rest) > (_LONGEST_CUT_EVENT if is_cut else 3):
        doubts.append(f"{unread}.")
    if track.garbled or (track.bad_events and not track.closed):
        doubts.append(f"{name} is damaged: it has bytes that belong to no event.")
    song.misreading = song.misreading or next(iter(doubts), "")


def _sysex_at(data: bytes, first: int) -> tuple[int, int] | None:
    """Where the bytes of a SysEx begin and end, if its length is missing or wrong. `first` follows its F0."""
    length, start = number_at(data, first)
    found = None
    for begin in (first, start):
        whole = _TO_ITS_END.match(data, begin)
        if whole is None or (begin, whole.end()) == (start, start + length):
            continue
        end = whole.end()
        # Another message may follow in the same event, or a second packet after its delta time.
        if begin == start and (data[end : end + 1] == b"\xf0" or end == start + length + 2):
            continue
        is_short = end < start + length and data[end : end + 1] != b"\xf0"
        is_other = data[begin] in _OTHER_IDS and (is_short or (begin == start and end == start + length + 1))
        if sysex.parse_valid(b"\xf0" + whole[0]):
            return begin, end
        found = found or ((begin, end) if is_other else None)
    return found


def _read_events(content: bytes, track: Track, sysex_only: bool, room: int) -> None:
    """One loop with no calls for the common case, because a song has many thousands of events."""
    data, events = content[track.start : track.end], track.events
    position = start = tick = running = played = bad = others = 0

    def keep_unusable(event: bytes) -> None:
        if not sysex_only and position <= len(data) and len(track.unusable) < room:
            track.unusable.append(Event(tick, event, track.start + start))

    try:
        while not track.closed:
            start = position
            if (delta := data[position]) < 0x80:
                position += 1
            else:
                delta, position = number_at(data, position)
            tick += delta
            body, status = position, data[position]
            if status < 0x80:
                status = running
            else:
                position += 1
            if 0 < status < 0xF0:
                running, first = status, position
                position += _LENGTHS[status]
                if (data[first] | data[position - 1]) & 0x80:
                    bad += 1
                    keep_unusable(bytes((status,)) + data[first:position])
                    continue
                played += 1
                if sysex_only:
                    track.has_notes = track.has_notes or (status & 0xF0 == 0x90 and data[position - 1] > 0)
                    continue
                event = bytes((status,)) + data[first:position]
            elif status == 0xF0 and (span := _sysex_at(data, position)):
                track.wrong_lengths += 1
                event, position = b"\xf0" + data[span[0] : span[1]], span[1]
                check_count((others := others + 1) // 4)
            elif status in (0xF0, 0xF7, META):
                first = position + (status == META)
                length, position = number_at(data, first)
                event = data[body:first] + data[position : position + length]
                position += length
                track.closed = event.startswith(END_OF_TRACK)
                check_count((others := others + 1) // 4)
                track.garbled += status == 0xF0 and not _SYSEX_BYTES.fullmatch(event, 1)
                if sysex_only and status == META and not track.closed and not event.startswith(PORT_EVENTS):
                    continue
            elif status:
                position += _LENGTHS[status]
                keep_unusable(data[body:position])
                continue
            else:
                break
            events.append(Event(tick, event, track.start + start))
            if len(events) > room:
                raise FileError(f"It has over {_EVENT_LIMIT:,} events, far more than any song. It may be damaged.")
    except IndexError:
        pass
    if position > len(data) and events and events[-1].data[0] != META and events[-1].start == track.start + start:
        start = len(data)
    track.read_to = min(track.start + (position if track.closed else start), track.end)
    track.channel_events, track.bad_events = played, bad


def number_at(data: bytes, position: int) -> tuple[int, int]:
    """A variable-length number, and the position after it. IndexError where there is none."""
    number = 0
    for at in range(position, position + 4):
        number = number << 7 | data[at] & 0x7F
        if data[at] < 0x80:
            return number, at + 1
    raise IndexError(position)


def number_bytes(number: int) -> bytes:
    if number >= 1 << 28:
        raise FileError("The song's timing is too fine to make room in it. Save it again from a sequencer.")
    septets = [number >> shift & 0x7F for shift in (21, 14, 7) if number >> shift]
    return bytes([*(septet | 0x80 for septet in septets), number & 0x7F])
