"""The messages of a MIDI file in the order in which they play, and a MIDI file made of messages."""

import io
import math
from collections.abc import Iterable, Iterator
from operator import itemgetter
from typing import NamedTuple

from app.files import smf, syx
from app.files.contents import Contents, check_count
from models.codecs.decode import Found
from models.protocol import wire
from models.protocol.modes import mode_of
from models.songs.song import META, SongEvent, is_note_on
from models.songs.spacing import MARGIN_SECONDS
from models.songs.timing import DEFAULT_TEMPO

KIND = "a MIDI file"
_TICKS_PER_BEAT = 480
# Longer than any model needs after a reset.
RESET_SECONDS = 0.2
_OPENING_LIMIT = 20_000
_FAULTS_LISTED = 10
# Twice as quick as a named tuple's own constructor, and a song has tens of thousands.
_new = tuple.__new__


class _PortRun(NamedTuple):
    """The events of a track from one that names a port, or from its start."""

    # The type and data of that event.
    port: bytes
    start: int
    # Where only SysEx has been read.
    has_notes: bool


def is_sysex(data: bytes) -> bool:
    """Whole, cut, or without its start."""
    return data[0] == 0xF0 or (data[-1] == 0xF7 and data[0] != META)


def in_playing_order(song: smf.MidiFile, *, keeps_damage: bool = False) -> tuple[list[SongEvent], str]:
    """With each SysEx in one piece; and a sentence if it has several ports. A type 2 file's tracks play in turn.

    With `keeps_damage`, a SysEx that has lost its start is the F7 event that it was, to be written again.
    """
    events: list[SongEvent] = []
    runs: list[_PortRun] = []
    offset = sysex_count = 0
    for track in song.tracks:
        number = track.number
        runs.append(_PortRun(b"", len(events), track.has_notes))
        for tick, data, is_usable in _joined(track):
            if keeps_damage and data[-1] == 0xF7 and is_usable and data[0] not in (0xF0, META):
                data, is_usable = b"\xf7" + data, False
            if data[0] >= 0xF0:
                check_count(sysex_count := sysex_count + (data[0] != META))
                is_usable = is_usable and data[0] != META
                if data.startswith(smf.PORT_EVENTS) and (data[1] == 0x21 or not runs[-1].port.startswith(b"\x21")):
                    runs[-1] = runs[-1]._replace(has_notes=False)
                    runs.append(_PortRun(data[1:], len(events), track.has_notes))
            events.append(_new(SongEvent, (offset + tick, number, data, is_usable)))
        offset += track.events[-1].tick if song.format == 2 and track.events else 0
    ports = _keep_first_port(events, runs)
    events.sort(key=itemgetter(0))
    return events, ports


def _keep_first_port(events: list[SongEvent], runs: list[_PortRun]) -> str:
    """A track that names no port is on the first if it has only settings, and otherwise on port 0."""
    spans: dict[bytes, list[range]] = {}
    for run, end in zip(runs, [*(run.start for run in runs[1:]), len(events)], strict=False):
        span = range(run.start, end)
        ours = (events[at].data for at in span if events[at].is_ours)
        if run.has_notes or any(ours if run.port else map(is_note_on, ours)):
            spans.setdefault(run.port, []).append(span)
    numbered = sorted(port for port in spans if port.startswith(b"\x21"))
    named = [port for port in spans if port.startswith(b"\x09")]
    if b"" in spans and numbered and any(numbered[0][1:]):
        numbered.insert(0, b"")
    others = (numbered or named)[1:]
    for at in (at for port in others for span in spans[port] for at in span):
        events[at] = events[at]._replace(is_ours=False)
    count = len(others) + 1
    return f"It plays on {count} MIDI ports. The keyboard gets the first, and the others are left alone." * (count > 1)


def _joined(track: smf.Track) -> Iterator[tuple[int, bytes, bool]]:
    """An F7 event continues an open SysEx, or else holds any bytes at all, which may be a whole one."""
    stream, began = bytearray(), 0
    unusable = {event.start for event in track.unusable}
    for tick, data, start in sorted([*track.events, *track.unusable], key=itemgetter(2)) if unusable else track.events:
        if data[0] not in (0xF0, 0xF7):
            yield tick, data, start not in unusable
            continue
        # Some programs repeat the F0 after the length.
        piece = data[1:] if data[0] == 0xF7 or data[1:2] == b"\xf0" else data
        if piece.startswith(b"\xf0") or not stream:
            yield from ((began, raw, True) for raw in syx.messages_in(bytes(stream)))
            stream, began = bytearray(), tick
        if stream or b"\xf0" in piece or piece.endswith(b"\xf7"):
            stream += piece
        else:
            yield tick, data, False
        if stream.endswith(b"\xf7"):
            # At once, to keep its place among the other events of its tick.
            yield from ((began, raw, True) for raw in syx.messages_in(bytes(stream)))
            stream = bytearray()
    yield from ((began, raw, True) for raw in syx.messages_in(bytes(stream)))


def read_midi(content: bytes, *, channel_messages: bool = False) -> Contents:
    """`channel_messages` adds each channel's controllers and program changes before its first note."""
    song = smf.parse(content, sysex_only=not channel_messages)
    faults = song.faults[:_FAULTS_LISTED]
    if more := len(song.faults) - len(faults):
        faults.append(f"There are {more:,} more faults in the file's tracks.")
    contents = Contents(KIND, faults=faults, damage=song.damage[:_FAULTS_LISTED])
    contents.channel_events = sum(track.channel_events for track in song.tracks)
    sounding: set[int] = set()
    events, ports = in_playing_order(song)
    faults += [ports] if ports else []
    for tick, track, data, is_ours in events:
        if not is_ours:
            continue
        if is_sysex(data):
            contents.add(data, f"track {track}, tick {tick}")
        elif is_note_on(data):
            sounding.add(data[0] & 0x0F)
        elif 0xB0 <= data[0] < 0xD0 and data[0] & 0x0F not in sounding and len(contents.found) < _OPENING_LIMIT:
            contents.found.append(Found(data, f"track {track}, tick {tick}"))
    return contents


def ticks_after(message: bytes, tick_seconds: float) -> int:
    """From the start of a message to the start of the next."""
    gap = wire.GAP_SECONDS + MARGIN_SECONDS if message[0] == 0xF0 else 0
    gap = RESET_SECONDS if mode_of(message) else gap
    return math.ceil((wire.wire_seconds(len(message)) + gap) / tick_seconds)


def write_midi(messages: Iterable[bytes], title: str = "") -> bytes:
    """Type 0, which the keyboards' own disk drives play."""
    # Imported here because it takes longer to load than a file takes to read.
    import mido

    track = mido.MidiTrack([mido.MetaMessage("set_tempo", tempo=DEFAULT_TEMPO)])
    if title:
        track.insert(0, mido.MetaMessage("track_name", name=title.encode("latin-1", "replace").decode("latin-1")))
    wait = 0
    for message in messages:
        track.append(mido.Message.from_bytes(message, time=wait))
        wait = ticks_after(message, DEFAULT_TEMPO / 1e6 / _TICKS_PER_BEAT)
    track.append(mido.MetaMessage("end_of_track", time=wait))
    file = io.BytesIO()
    mido.MidiFile(type=0, ticks_per_beat=_TICKS_PER_BEAT, tracks=[track]).save(file=file)
    return file.getvalue()
