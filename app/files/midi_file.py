"""The messages of a MIDI file in the order in which they play, and a MIDI file made of messages."""

import io
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from app.files import smf, syx
from app.files.contents import Contents, check_count
from models.codecs.decode import Found
from models.protocol import wire
from models.protocol.modes import mode_of

KIND = "a MIDI file"
DEFAULT_TEMPO = 500_000
_TICKS_PER_BEAT = 480
# Players round their times, and the gap is a minimum.
_MARGIN_SECONDS = 0.002
# Longer than any model needs after a reset.
RESET_SECONDS = 0.2
_OPENING_LIMIT = 20_000
_FAULTS_LISTED = 10


class Timed(NamedTuple):
    tick: int
    track: int
    data: bytes


def is_note(data: bytes) -> bool:
    return data[0] & 0xF0 == 0x90 and data[2] > 0


def is_sysex(data: bytes) -> bool:
    """Whole, cut, or without its start."""
    return data[0] == 0xF0 or (data[-1] == 0xF7 and data[0] != smf.META)


def in_playing_order(song: smf.MidiFile) -> list[Timed]:
    """With each SysEx in one piece. The tracks of a type 2 file play one after another."""
    events: list[Timed] = []
    offset = sysex_count = 0
    for track in song.tracks:
        for tick, data in _joined(track.events):
            events.append(Timed(offset + tick, track.number, data))
            check_count(sysex_count := sysex_count + is_sysex(data))
        offset += track.events[-1].tick if song.format == 2 and track.events else 0
    return sorted(events, key=lambda event: event.tick)


def _joined(events: Iterable[smf.Event]) -> Iterator[tuple[int, bytes]]:
    """An F7 event continues an open SysEx, or else holds any bytes at all, which may be a whole one."""
    stream, began = bytearray(), 0
    for tick, data, _, _, _ in events:
        if data[0] not in (0xF0, 0xF7):
            yield tick, data
            continue
        # Some programs repeat the F0 after the length.
        piece = data[1:] if data[0] == 0xF7 or data[1:2] == b"\xf0" else data
        if piece.startswith(b"\xf0") or not stream:
            yield from ((began, raw) for raw in syx.messages_in(bytes(stream)))
            stream, began = bytearray(), tick
        stream += piece if stream or b"\xf0" in piece or piece.endswith(b"\xf7") else b""
        if stream.endswith(b"\xf7"):
            # At once, to keep its place among the other events of its tick.
            yield from ((began, raw) for raw in syx.messages_in(bytes(stream)))
            stream = bytearray()
    yield from ((began, raw) for raw in syx.messages_in(bytes(stream)))


def read_midi(content: bytes, *, channel_messages: bool = False) -> Contents:
    """`channel_messages` adds each channel's controllers and program changes before its first note."""
    song = smf.parse(content, sysex_only=not channel_messages)
    faults = song.faults[:_FAULTS_LISTED]
    if more := len(song.faults) - len(faults):
        faults.append(f"There are {more:,} more faults in the file's tracks.")
    contents = Contents(KIND, faults=faults, damage=song.damage[:_FAULTS_LISTED])
    contents.channel_events = sum(track.channel_events for track in song.tracks)
    sounding: set[int] = set()
    for tick, track, data in in_playing_order(song):
        if is_sysex(data):
            contents.add(data, f"track {track}, tick {tick}")
        elif is_note(data):
            sounding.add(data[0] & 0x0F)
        elif 0xB0 <= data[0] < 0xD0 and data[0] & 0x0F not in sounding and len(contents.found) < _OPENING_LIMIT:
            contents.found.append(Found(data, f"track {track}, tick {tick}"))
    return contents


def ticks_after(message: bytes, tick_seconds: float) -> int:
    """From the start of a message to the start of the next."""
    gap = wire.GAP_SECONDS + _MARGIN_SECONDS if message[0] == 0xF0 else 0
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
