"""Songs: their events in time, and a copy with a setup in it."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from app.files import smf, syx
from app.files.midi_file import DEFAULT_TEMPO, RESET_SECONDS, in_playing_order, is_note, is_sysex, ticks_after
from models.codecs import encode
from models.errors import FileError
from models.parameters.parameter import Area
from models.protocol import wire
from models.protocol.modes import mode_of
from models.protocol.sysex import DEFAULT_DEVICE_ID
from models.setups.setup import Setup

_TEMPO = b"\xff\x51"
_TIME_SIGNATURE = b"\xff\x58"
# Names, ports and the like, which belong at the head of their track.
_HEADINGS = (b"\xff\x00", b"\xff\x02", b"\xff\x03", b"\xff\x04", b"\xff\x20", b"\xff\x21", b"\xff\x54", b"\xff\x59")
_USUAL_DIVISION = 96


class _Edit(NamedTuple):
    start: int
    end: int
    replacement: bytes


def _tick_seconds(division: int, tempo: int) -> float:
    if division & 0x8000:
        frames = 256 - (division >> 8)
        return 1 / ((29.97 if frames == 29 else frames) * max(division & 0xFF, 1))
    return tempo / 1e6 / (division or _USUAL_DIVISION)


def _tempo(data: bytes) -> int:
    return int.from_bytes(data[2:5]) or DEFAULT_TEMPO


def read_song(content: bytes) -> list[tuple[float, bytes]]:
    """Every channel message and whole SysEx, with its time in seconds."""
    song = smf.parse(content)
    events = []
    seconds, last_tick, tick_seconds = 0.0, 0, _tick_seconds(song.division, DEFAULT_TEMPO)
    for tick, _, data in in_playing_order(song):
        seconds, last_tick = seconds + (tick - last_tick) * tick_seconds, tick
        if data.startswith(_TEMPO):
            tick_seconds = _tick_seconds(song.division, _tempo(data))
        elif data[0] != smf.META and (not is_sysex(data) or syx.is_whole(data)):
            events.append((seconds, data))
    return events


def doubts_about_adding(song: bytes, setup: Setup) -> list[str]:
    """What the user should know of the copy that `add_setup_to_song` makes."""
    doubts = ["Stored memory is left out: playing a song must not overwrite it."] if setup.stored else []
    events = read_song(song)
    notes = [seconds for seconds, data in events if is_note(data)]
    for seconds, data in events if notes else ():
        if notes[0] < seconds <= notes[-1] and (mode := mode_of(data)):
            return [*doubts, f"The song has a {mode.label} {seconds:.1f} s in, which wipes the setup from there on."]
    return doubts


def add_setup_to_song(song: bytes, setup: Setup, device_id: int = DEFAULT_DEVICE_ID) -> bytes:
    """The setup goes just before the first note, so that neither the song's reset nor its own settings undo it.

    The music moves back by whole bars. The file is patched, not rewritten, so all else in it stays as it was.
    """
    parsed = smf.parse(song)
    tracks = [track for track in parsed.tracks if track.events]
    if not tracks:
        raise FileError("The song has no track that can be read. Choose another.")
    setup = setup.only([area for area in Area if not area.stored])
    if setup.is_empty:
        raise FileError("There are no part, effect or drum settings to add. Stored memory does not go into a song.")
    host, moment = _first_note(tracks, in_turn=parsed.format == 2)
    tracks = [host] if parsed.format == 2 else tracks
    splits = {track.number: _split(track, moment) for track in tracks}
    before = sorted((event for track in tracks for event in track.events[: splits[track.number]]), key=lambda e: e.tick)
    tempos = [_tempo(event.data) for event in before if event.data.startswith(_TEMPO)]
    tick_seconds = _tick_seconds(parsed.division, tempos[-1] if tempos else DEFAULT_TEMPO)

    # What the song sends at that very moment must have left the wire first.
    backlog = wire.floor_seconds(event.data for event in before if event.tick == moment and event.data[0] != smf.META)
    reset_ticks = math.ceil(RESET_SECONDS / tick_seconds)
    timed, tick = [], moment + reset_ticks + math.ceil(backlog / tick_seconds)
    for message in encode.saved_messages(setup, device_id, use_channel=True):
        timed.append((tick, message))
        tick += ticks_after(message, tick_seconds)
    bar = _bar_ticks(parsed.division, before)
    shift = math.ceil((tick + reset_ticks - moment) / bar) * bar

    patched = bytearray(song)
    for track in reversed(tracks):
        edits = _edits(song, track, splits[track.number], timed if track is host else [], moment, shift)
        growth = sum(len(edit.replacement) - (edit.end - edit.start) for edit in edits)
        for edit in reversed(edits):
            patched[edit.start : edit.end] = edit.replacement
        patched[track.start - 4 : track.start] = (track.end - track.start + growth).to_bytes(4)
    # A wrapper states the old length, so it is left off.
    return bytes(patched[parsed.start : len(patched) - (len(song) - parsed.tracks[-1].end if parsed.start else 0)])


def _first_note(tracks: list[smf.Track], *, in_turn: bool) -> tuple[smf.Track, int]:
    """Its track and tick. In a file with no notes, the end."""
    firsts = [(track, next((event.tick for event in track.events if is_note(event.data)), -1)) for track in tracks]
    if playing := [first for first in firsts if first[1] >= 0]:
        return playing[0] if in_turn else min(playing, key=lambda first: first[1])
    last = tracks[-1] if in_turn else max(tracks, key=lambda track: track.events[-1].tick)
    return last, last.events[-1].tick


def _split(track: smf.Track, moment: int) -> int:
    """How many of its events stay before the setup: the earlier ones, and the settings at that moment."""
    count = 0
    for index, (tick, data, _, _, _) in enumerate(track.events):
        if tick > moment or is_note(data) or data.startswith(smf.END_OF_TRACK):
            break
        if tick < moment or data[0] != smf.META or data.startswith((_TEMPO, _TIME_SIGNATURE, *_HEADINGS)):
            count = index + 1
    return count


def _bar_ticks(division: int, events: Iterable[smf.Event]) -> int:
    if division & 0x8000:
        return 1
    beats, unit = 4, 2
    for event in events:
        if event.data.startswith(_TIME_SIGNATURE) and len(event.data) >= 4:
            beats, unit = event.data[2:4]
    return max((division or _USUAL_DIVISION) * 4 * beats >> unit, 1)


def _edits(
    song: bytes, track: smf.Track, split: int, timed: list[tuple[int, bytes]], moment: int, shift: int
) -> list[_Edit]:
    moved = track.events[split:]
    if not timed and (not moved or moved[0].tick < moment):
        return []
    if moved:
        start, end = moved[0].start, moved[0].body
        # Counted back from the event itself, since one that was skipped as faulty may lie before it.
        last = moved[0].tick - smf.number_at(song, start)[0]
    else:
        start, end, last = track.events[-1].end, track.end, track.events[-1].tick
    inserted = b""
    for tick, message in timed:
        event = b"\xf0" + smf.number_bytes(len(message) - 1) + message[1:] if message[0] == 0xF0 else message
        inserted, last = inserted + smf.number_bytes(tick - last) + event, tick
    if not moved:
        return [_Edit(start, end, inserted + smf.number_bytes(moment + shift - last) + smf.END_OF_TRACK + b"\x00")]
    edits = [_Edit(start, end, inserted + smf.number_bytes(moved[0].tick + shift - last))]
    # Running status does not survive what is put in.
    following = next((event for event in moved if event.data[0] < 0xF0), None)
    if timed and following and song[following.body] < 0x80:
        edits.append(_Edit(following.body, following.body, following.data[:1]))
    return edits
