"""Songs: a MIDI file read as one, and written again with everything that it held."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from app.files import smf
from app.files.midi_file import in_playing_order
from models.codecs import encode
from models.codecs.decode import guess
from models.errors import FileError
from models.instruments.instrument import Instrument
from models.parameters.parameter import Area
from models.protocol import sysex
from models.protocol.sysex import DEFAULT_DEVICE_ID
from models.remarks import Line, Remark, listed
from models.setups.setup import Setup
from models.songs.edits import SongEdits, edits_for
from models.songs.outline import Outline
from models.songs.rewriting import rewritten
from models.songs.song import END_OF_TRACK, META, Song, SongEvent, goes_with_the_music, is_note_on

ENDINGS = (".mid", ".midi", ".kar", ".smf", ".rmi")


class Written(NamedTuple):
    content: bytes
    # What the user should know of it.
    remarks: list[Line]


@dataclass(frozen=True, eq=False)
class SongFile:
    content: bytes
    song: Song
    format: int
    # What lies before each track, and after the last: other programs' chunks.
    between: list[bytes]
    # What is wrong with the file, and why it must not be written again, if so.
    faults: list[str]
    misreading: str
    # A sentence if it has several ports.
    ports: str

    @property
    def warnings(self) -> list[str]:
        return [*self.faults, *filter(None, [self.ports])]

    def _writes(self) -> list[sysex.Message]:
        parsed = (sysex.parse_valid(one.data) for one in self.song.events if one.is_ours and one.data[0] == 0xF0)
        return [one for one in parsed if one and (one.protocol, one.command) == (sysex.GS, sysex.DT1)]

    def likely_model(self) -> Instrument:
        return guess.likely_model(self._writes(), [], None)

    def device_id(self, model: Instrument) -> int:
        """The one that all its GS messages are for, if the model can have it."""
        ids = {one.device_id for one in self._writes()}
        return ids.pop() if len(ids) == 1 and min(ids) in model.device_ids else DEFAULT_DEVICE_ID

    def check_writable(self) -> None:
        if self.misreading:
            raise FileError(
                f"{self.misreading} A song that may have been misread is not written again. Save it anew from a"
                " sequencer that plays it properly, or look for another copy."
            )
        if not self.song.events:
            raise FileError("The song has no track that can be read. Choose another.")

    def to_bytes(self, song: Song, kind: int | None = None) -> bytes:
        """`song` is this one, changed. It keeps its type unless `kind` names one; type 2 becomes type 1."""
        self.check_writable()
        if kind == 0 and self.ports:
            raise FileError("A type 0 file has one track, and so cannot keep this song's ports apart. Choose type 1.")
        is_merged = kind == 0 and len(self.between) > 2
        tracks: list[list[SongEvent]] = [[] for _ in self.between[: 1 if is_merged else -1]]
        for event in song.events:
            tracks[0 if is_merged else event.track - 1].append(event)
        between = [self.between[0], b"".join(self.between[1:])] if is_merged else self.between
        numbers = (min(self.format, 1) if kind is None else kind, len(tracks), song.division)
        start = smf.header_at(self.content) or 0
        pieces = [self.content[start : start + 8], *(number.to_bytes(2) for number in numbers)]
        for before, events in zip(between, tracks, strict=False):
            data = _track_bytes(events)
            pieces += [before, b"MTrk", len(data).to_bytes(4), data]
        return b"".join([*pieces, between[-1]])

    def edited(
        self, outline: Outline, edits: SongEdits, device_id: int = DEFAULT_DEVICE_ID, kind: int | None = None
    ) -> Written:
        self.check_writable()
        song, remarks, _ = rewritten(outline, edits, device_id)
        return Written(self.to_bytes(song, kind), remarks)

    def with_setup(self, setup: Setup, device_id: int = DEFAULT_DEVICE_ID) -> Written:
        """The setup goes before the first note as SysEx, and holds to the end like any edit."""
        self.check_writable()
        model, working = setup.instrument, setup.only([area for area in Area if not area.stored])
        values = {name: data for name, data in working.values.items() if name not in model.local_names}
        if not values:
            raise FileError("There are no part, effect or drum settings to add. Stored memory does not go into a song.")
        outline, opening = Outline(self.song, model), encode.saved_messages(working, device_id, use_channel=True)
        song, remarks, replaced = rewritten(outline, edits_for(outline, values), device_id, opening)
        if setup.stored:
            remarks.append("Stored memory is left out: playing a song must not overwrite it.")
        return Written(self.to_bytes(song), [*_overrides(model, replaced), *remarks])


def _overrides(model: Instrument, names: Iterable[str]) -> list[Line]:
    shown = [model.parameters[name] for name in names if not model.parameters[name].hidden]
    ending = ". Its own messages for these now follow the setup, so that the setup holds to the end."
    return [Remark("The song would override the setup's ", listed(shown), ending)] if shown else []


def read_song(content: bytes) -> SongFile:
    parsed = smf.parse(content)
    events, ports = in_playing_order(parsed, keeps_damage=True)
    _settings_first(events)
    ends = [parsed.start + 14, *(track.end for track in parsed.tracks)]
    # A wrapper states the old length, so it is left off.
    starts = [*(track.start - 8 for track in parsed.tracks), ends[-1] if parsed.start else len(content)]
    between = [content[end:start] for end, start in zip(ends, starts, strict=True)]
    faults = [*parsed.damage, *parsed.faults]
    return SongFile(content, Song(events, parsed.division), parsed.format, between, faults, parsed.misreading, ports)


def _settings_first(events: list[SongEvent]) -> None:
    """At the first note's tick, what any track sets before its own music is meant for that note too."""
    first = next((at for at, one in enumerate(events) if is_note_on(one.data)), None)
    if first is None:
        return
    start, end, tick = first, first, events[first].tick
    while start and events[start - 1].tick == tick:
        start -= 1
    while end < len(events) and events[end].tick == tick:
        end += 1
    last_setting, sounding = dict[int, int](), set[int]()
    for at in range(start, end):
        _, track, data, _ = events[at]
        if is_note_on(data):
            sounding.add(track)
        elif track not in sounding and not goes_with_the_music(data):
            last_setting[track] = at
    order = sorted(range(start, end), key=lambda at: at > last_setting.get(events[at].track, -1))
    events[start:end] = [events[at] for at in order]


def _track_bytes(events: Iterable[SongEvent]) -> bytes:
    written, last, end, running = bytearray(), 0, 0, 0
    for tick, _, data, _ in events:
        end, status = tick, data[0]
        if data.startswith(END_OF_TRACK):
            continue
        written += smf.number_bytes(tick - last) if tick - last > 0x7F else bytes([tick - last])
        last = tick
        if status < 0xF0:
            written += data[1:] if status == running and data[1] < 0x80 else data
        elif status in (0xF0, 0xF7, META):
            head = 1 + (status == META)
            written += data[:head] + smf.number_bytes(len(data) - head) + data[head:]
        else:
            written += data
        running = status
    return bytes(written) + smf.number_bytes(end - last) + END_OF_TRACK + b"\x00"
