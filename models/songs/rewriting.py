"""A song with the user's edits in it, so that each holds at every note and nothing else changes."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from models.codecs.encode import working_steps
from models.parameters import controllers
from models.parameters.gs import bulk
from models.parameters.parameter import Area, Values
from models.planner import Step, plan
from models.planner.routing import CHANNEL_OFF
from models.protocol import control_changes, wire
from models.protocol.arranger import Selection
from models.protocol.modes import mode_of
from models.protocol.sysex import DEFAULT_DEVICE_ID
from models.remarks import Line, Remark, listed
from models.setups.side_effects import drum_map, is_trigger, reloaded_by
from models.songs.edits import SongEdits
from models.songs.outline import Outline, is_level
from models.songs.replacing import Replacer
from models.songs.song import Song, SongEvent, is_note_on
from models.songs.spacing import Addition, Move, Wire, music_begins, respaced, with_additions
from models.songs.state import BANK_SWITCH, DATA_ENTRY, NRPN_SWITCH, SELECTORS, gs_packet, song_parts

# XG System On and the SC-88's mode set, which some of the instruments that play the song obey.
OTHER_RESET = re.compile(rb"\xf0(\x43[\x10-\x1f]\x4c\x00\x00\x7e|\x41.\x42\x12\x00\x00\x7f)", re.DOTALL)
# Fewer values than this go one by one, which every GS instrument and program understands.
_WORTH_BULK = 40
_ROUNDS = 8


class Rewritten(NamedTuple):
    song: Song
    remarks: list[Line]
    # The values for which the song had messages of its own that said otherwise.
    replaced: list[str]


def rewritten(
    outline: Outline, edits: SongEdits, device_id: int = DEFAULT_DEVICE_ID, opening: Sequence[bytes] = ()
) -> Rewritten:
    """`opening` goes before the first note, whatever the song sets by itself."""
    model, remarks = outline.model, list[Line]()
    if edits.is_respaced:
        spaced = respaced(outline.song, model)
        remarks += _move_remarks(outline.song, spaced.moves)
        outline = Outline(Song(spaced.events, outline.song.division), model)
    writer = _Rewriter(outline, edits, device_id, opening)
    song = Song(writer.events, outline.song.division)
    spaced = with_additions(song, writer.additions, model)
    remarks += _move_remarks(song, spaced.moves)
    for names, text in (
        (writer.too_loud(), "The song's loudest moments would pass 127, and are held there: "),
        (writer.unsent, "No message can carry: "),
    ):
        shown = [model.parameters[name] for name in sorted(names) if not model.parameters[name].hidden]
        remarks += [Remark(text, listed(shown), ".")] if shown else []
    return Rewritten(Song(spaced.events, song.division), remarks, sorted(writer.replaced, key=model.order.__getitem__))


def _move_remarks(song: Song, moves: Iterable[Move]) -> list[Line]:
    first = next((one.tick for one in song.events if is_note_on(one.data)), 0)
    return [
        f"The music begins {move.seconds:.1f} s later, to make room for the settings."
        if move.tick <= first and not at
        else f"A pause of {move.seconds:.1f} s follows the reset at {song.timing.place(move.tick)}, for the settings."
        for at, move in enumerate(moves)
    ]


class _Rewriter:
    """Before each note it adds whatever the keyboard may lack: what a reset, a macro or a kit has undone, what the
    song has no message for, and what came too soon after another message to be sure of."""

    def __init__(self, outline: Outline, edits: SongEdits, device_id: int, opening: Sequence[bytes]) -> None:
        self._outline, self._model, self._device_id, self._opening = outline, outline.model, device_id, opening
        self._edits, self._replacer = edits, Replacer(outline, edits)
        self._wanted, self._heard = self._replacer.wanted, self._replacer.heard
        self.events: list[SongEvent] = []
        self.additions: list[Addition] = []
        self.unsent: set[str] = set()
        self.replaced: set[str] = set()
        self._switches = {f"{owner}.{key}" for owner in song_parts(self._model) for key in (NRPN_SWITCH, BANK_SWITCH)}
        # Rx NRPN is off at power-on, and on after a GS Reset.
        self._unsure = set(self._wanted.chosen) | {name for name in self._switches if name.endswith(NRPN_SWITCH)}
        self._to_check = set(self._wanted.names)
        # How many events lead up to the last one that changed each value, and each channel's latched numbers.
        self._touched: dict[str | int, int] = {}
        # The parts that have had a variation, which only a bank select that is heard takes away again.
        self._varied: set[str] = set()
        self._floor, self._may_move = 0, True
        self._follow()

    def too_loud(self) -> list[str]:
        highest = self._outline.highest_levels
        levels = (name for name, data in self._edits.values.items() if data and is_level(name) and name in highest)
        return [name for name in levels if self._wanted.scaled(name, highest[name]) > 127]

    def _follow(self) -> None:
        song, line = self._outline.song, Wire(self._model)
        for index, (event, seconds) in enumerate(zip(song.events, song.seconds, strict=True)):
            if is_note_on(event.data):
                if self._to_check or self._opening:
                    track = event.track if event.is_ours else self._our_track()
                    self._correct(index, music_begins(self.events, event.tick), track)
                self._floor, self._may_move = len(self.events) + 1, False
            if not event.is_ours or event.data[0] < 0xB0:
                self.events.append(event)
                line.send(seconds, event.data) if event.is_ours else None
                continue
            messages = self._replacer.replace(index, event.data)
            if messages != [event.data]:
                self._note_replaced(index, event.data)
            for message in messages:
                self.events.append(event._replace(data=message))
                self._take(message, is_on_time=not line.is_too_soon(seconds, message))
                line.send(seconds, message)
        if not any(is_note_on(one.data) for one in song.events):
            self._correct(len(song.events), len(self.events), self._our_track())

    def _our_track(self) -> int:
        events = self._outline.song.events
        return next((one.track for one in events if one.is_ours), events[0].track if events else 1)

    def _note_replaced(self, index: int, message: bytes) -> None:
        own = self._replacer.own
        set_by_song = own.chosen & self._wanted.chosen - self.replaced
        self.replaced.update(
            name for name in set_by_song if self._wanted.at(name, own.values, index) != own.values.get(name)
        )
        self._to_check |= set_by_song
        if message[0] == 0xC0 | message[0] & 0x0F:
            self._to_check |= self._wanted.names & {f"{owner}.tone" for owner in self._wanted.retoned}

    def _take(self, message: bytes, *, is_on_time: bool) -> None:
        heard, count = self._heard, len(self.events)
        is_sure = is_on_time and self._is_sure(message)
        if message[0] < 0xF0:
            if message[0] & 0xF0 == 0xC0 or (message[0] < 0xC0 and message[1] in (0, 32, 6, 38, 121, *SELECTORS)):
                self._touched[message[0] & 0x0F] = count
            if not is_sure and message[0] < 0xC0 and message[1] in (0, 32):
                return
        before = {} if is_sure else dict(heard.values)
        written, altered, reset = heard.take(message)
        if reset or (message[0] == 0xF0 and (mode_of(message) or OTHER_RESET.match(message))):
            self._unsure |= self._wanted.chosen
            self._unsure = self._unsure - self._switches if is_sure and reset else self._unsure | self._switches
            self._to_check, self._floor, self._may_move = set(self._wanted.names), count, True
            return
        self._touched |= dict.fromkeys(altered, count)
        self._to_check |= self._wanted.names & (altered.keys() | written.keys())
        if any(".rx-" in name or name.endswith(".rhythm") for name in altered):
            self._floor = count
        if is_sure:
            self._unsure.difference_update(altered)
        else:
            self._unsure.update(name for name, data in altered.items() if before.get(name) != data)

    def _is_sure(self, message: bytes) -> bool:
        """Whether every keyboard of this model takes it as we do."""
        heard, channel = self._heard, message[0] & 0x0F
        if message[0] == 0xF0:
            if not (packet := gs_packet(message)):
                return True
            parameter = self._model.by_address.get(packet.address)
            is_whole = bool(parameter and parameter.size == len(packet.data)) or bool(mode_of(message))
            is_bulk = bulk.is_bulk_address(packet.address) and len(packet.data) <= wire.MAX_DATA_BYTES
            return message[2] + 1 == self._device_id and (is_whole or is_bulk)
        owners = heard.parts_on(channel)
        if message[0] & 0xF0 == 0xC0:
            banks = (heard.control(channel, 0), heard.control(channel, 32))
            self._varied.update(owners if any(banks) else ())
            is_plain = not any(banks) and not any(heard.values[f"{owner}.tone"][0] for owner in owners)
            return is_plain or all(self._is_on(owner, BANK_SWITCH) for owner in owners)
        is_nrpn = message[0] < 0xC0 and message[1] == DATA_ENTRY and heard.control(channel, 99) is not None
        return not is_nrpn or all(f"{owner}.{NRPN_SWITCH}" not in self._unsure for owner in owners)

    def _is_on(self, owner: str, *switches: str) -> bool:
        return all(self._heard.receives(owner, one) and f"{owner}.{one}" not in self._unsure for one in switches)

    def _correct(self, index: int, before: int, track: int) -> None:
        own, heard, model = self._replacer.own, self._heard, self._model
        for message in self._opening:
            altered = heard.take(message).altered
            after = max(
                self._touched.get(name, 0) for name in [*altered, message[0] & 0x0F if message[0] < 0xF0 else ""]
            )
            self.additions.append(Addition((message,), track, min(max(self._floor, after), before), before, True))
            self._unsure.difference_update(altered)
        self._opening, names, self._to_check = (), self._to_check - self.unsent, set()
        for _ in range(_ROUNDS):
            wanted = {name: self._wanted.at(name, own.values, index) for name in names - self.unsent}
            due = {name: data for name, data in wanted.items() if data is not None and self._lacks(name, data)}
            if not due:
                return
            rank = min(map(self._rank, due))
            batch = {name: due[name] for name in sorted(due, key=model.order.__getitem__) if self._rank(name) == rank}
            for name in [name for name in batch if ".tone" in name]:
                pair = (tone := name.removesuffix("-lsb"), f"{tone}-lsb")
                batch |= {one: data for one in pair if (data := self._wanted.at(one, own.values, index))}
            state = {**heard.values, **batch}
            reloaded = {other for name in batch for other in reloaded_by(model, state, name)}
            earliest = max(self._touched.get(name, 0) for name in (*batch, *reloaded))
            for name, step in self._steps(batch):
                self._add(step, min(max(self._floor, earliest), before), before, self._track_of(name) or track)
            # What the song itself had set, and our macro or kit has just undone.
            names |= reloaded & (own.chosen | self._wanted.names)

    def _lacks(self, name: str, data: bytes) -> bool:
        held = self._heard.values.get(name)
        if name.endswith("-lsb") and held is None and not any(data) and not self._model.tones.has_lsbs:
            return False
        return held != data or name in self._unsure

    def _rank(self, name: str) -> int:
        """Switches and types, then tones, then the rest, and drums once their kit has loaded."""
        if ".tone" in name and is_trigger(name):
            return 1
        return 0 if ".rx-" in name or is_trigger(name) else 3 if self._model.parameters[name].area is Area.DRUMS else 2

    def _steps(self, batch: Values) -> list[tuple[str, Step]]:
        """Channel messages where they can be, since those need no room. Each comes with a value that it is for."""
        model, steps = self._model, list[Step]()
        for name, data in batch.items() if len(batch) <= _WORTH_BULK else ():
            if messages := self._by_channel(name, batch):
                lsb = {f"{name}-lsb": batch[f"{name}-lsb"]} if f"{name}-lsb" in batch else {}
                steps.append(Step(messages, {name: data} | lsb))
        sent = {name for step in steps for name in step.writes}
        rest = {name: data for name, data in batch.items() if name not in sent}
        held = {name: data for name, data in self._heard.values.items() if name not in rest}
        if len(rest) > _WORTH_BULK and all(model.parameters[name].area is Area.DRUMS for name in rest):
            steps += working_steps(model, rest, use_channel=True)
        elif rest:
            steps += plan(model, held, rest, use_bulk=len(rest) > _WORTH_BULK).steps
        self.unsent |= batch.keys() - {name for step in steps for name in step.writes}
        # The planner's steps may depend on each other, so they stay in one track.
        owners = {model.parameters[name].owner for name in rest}
        shared = next(iter(rest), "") if len(owners) == 1 or all(one.startswith("drum.") for one in owners) else ""
        return [
            (next(iter(step.writes)) if sent >= step.writes.keys() and step.writes else shared, step) for step in steps
        ]

    def _players(self, name: str) -> list[str]:
        """The parts whose value it is: for a drum's, those that play its map."""
        model, owner = self._model, name and self._model.parameters[name].owner
        if owner.startswith("drum."):
            number = int(owner.split(".")[1])
            return [one for one in song_parts(model) if drum_map(model, self._heard.values, one) == number]
        return [owner] if owner in song_parts(model) else []

    def _track_of(self, name: str) -> int | None:
        """A sequencer may put all of a track on one channel, so a part's messages go with its notes."""
        found = [passages[0].track for owner in self._players(name) if (passages := self._outline.passages.get(owner))]
        return min(found, default=None)

    def _by_channel(self, name: str, batch: Values) -> tuple[bytes, ...]:
        model, heard, parameter = self._model, self._heard, self._model.parameters[name]
        owners = self._players(name)
        channel = heard.channel_of(owners[0]) if owners else CHANNEL_OFF
        if channel >= CHANNEL_OFF or heard.parts_on(channel) != owners[:1]:
            return ()
        owner, data = owners[0], batch[name]
        if parameter.key == "tone":
            lsb = batch.get(f"{name}-lsb", b"\x00")[0]
            if data[0] or lsb or heard.values[name][0] or any(heard.values.get(f"{name}-lsb", b"")):
                self._varied.add(owner)
            needs_bank = owner in self._varied
            switches = ["rx-program-change", "rx-control-change", *[BANK_SWITCH] * needs_bank]
            is_ignored = data[0] and drum_map(model, heard.values, owner) and not model.kit_banks
            is_heard = self._is_on(owner, *switches) and data.isascii() and not is_ignored
            return tuple(Selection("", data[0], lsb, data[1]).messages(channel + 1)) if is_heard else ()
        controls = () if parameter.hidden else controllers.controls_for(parameter, data)
        first = controls[0][0] if controls else None
        switch = {99: NRPN_SWITCH, 101: "rx-rpn"}.get(first or 0) or controllers.SWITCHES.get(parameter.key, "")
        if not controls or not self._is_on(owner, "rx-control-change", switch):
            return ()
        # The song may go on to change the number that it had chosen.
        return (*control_changes.messages(channel, controls), *(heard.selection(channel) if first in SELECTORS else ()))

    def _add(self, step: Step, after: int, before: int, track: int) -> None:
        messages = step.messages(self._device_id)
        if messages[0][0] != 0xF0:
            after = min(max(after, self._touched.get(messages[0][0] & 0x0F, 0)), before)
        self.additions.append(Addition(messages, track, after, before, self._may_move))
        for message in messages:
            self._unsure.difference_update(self._heard.take(message).altered)
        self._heard.values |= step.writes
        self._unsure.difference_update(step.writes)
