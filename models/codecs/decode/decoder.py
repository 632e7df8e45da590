"""Sorts a file's messages into what is ours, what is damaged and what is left out."""

from collections.abc import Sequence
from typing import NamedTuple

from models import words
from models.codecs.decode import guess
from models.codecs.decode.memory import StoredPackets, remarks_on_items
from models.codecs.decode.problems import Reasons, at_place, damage_sentences, gaps_in_dump
from models.codecs.decode.ranges import out_of_range
from models.codecs.decode.reading import ExtraMessage, Found, Reading, for_model
from models.codecs.decode.working import WorkingMemory
from models.codecs.note import EKeysNote, note_of
from models.errors import BadMessage, BadValue
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.parameters.gs import bulk
from models.parameters.parameter import Area
from models.protocol import sysex, wire
from models.protocol.modes import MODE_SET, ModeMessage, mode_of
from models.protocol.sysex import DT1, GS, Message
from models.remarks import Line, Remark, Term, listed
from models.setups.setup import Setup

# How a message of ours can begin: Roland, our note, and the two universal IDs.
_OUR_IDS = (b"", b"\x41", b"\x7d", b"\x7e", b"\x7f")
# The SC-88's system mode set, and a GS mode set with a value that ours do not have.
_OTHER_RESETS = (sysex.address("00 00 7F"), MODE_SET)
_DRUM_PACKETS = min(block.address for block in bulk.BLOCKS.values() if block.area is Area.DRUMS)


class _ValidMessage(NamedTuple):
    """An undamaged message, and what it is if it is one of ours."""

    raw: bytes
    place: str
    message: Message | None = None
    mode: ModeMessage | None = None
    note: EKeysNote | None = None


def decode(found: Sequence[Found], model: Instrument | None = None) -> Reading:
    """For `model`, or for the model that the messages seem made for. WrongModel for another's stored memory."""
    return for_model(_Decoder(found, model).reading(), model)


class _Decoder:
    def __init__(self, found: Sequence[Found], preferred: Instrument | None) -> None:
        self._damage: list[tuple[str, Line]] = []
        self._remarks: list[Line] = []
        self._left_out, self._unread = Reasons(), Reasons()
        self._resets: list[ModeMessage] = []
        self._late_resets: dict[ModeMessage, list[str]] = {}
        self._kept: list[bytes] = []
        self._extras: list[ExtraMessage] = []
        self._sets_working = self._has_drum_packets = False
        self._fit_to_send = True
        valid = [checked for one in found if (checked := self._checked(one))]
        self._notes = [one.note for one in valid if one.note]
        self._writes = [one.message for one in valid if one.message and one.message.command == DT1 and not one.mode]
        others = [one.raw for one in valid if not one.message]
        self._model = self._noted_model() or guess.likely_model(self._writes, others, preferred)
        self._working = WorkingMemory(self._model)
        self._stored = StoredPackets(self._model.memory) if self._model.memory else None
        for one in valid:
            try:
                self._take(one)
            except BadMessage as fault:
                self._damage.append((one.place, str(fault)))

    def _checked(self, one: Found) -> _ValidMessage | None:
        raw = one.raw
        if 0x80 <= raw[0] < 0xF0 and raw[-1] < 0x80:
            return _ValidMessage(raw, one.place)
        try:
            if one.fault or raw[0] != 0xF0:
                raise BadMessage(one.fault or "it has lost its start, with the F0")
            message = sysex.parse(raw)
            mode = mode_of(raw) if not message or message.address == MODE_SET else None
            return _ValidMessage(raw, one.place, message, mode, None if message else note_of(raw))
        except BadMessage as fault:
            if raw[0] == 0xF0 and raw[1:2] not in _OUR_IDS and raw[1] < 0x80 and not one.fault:
                self._left_out.add(one.place, "damaged, and for another maker's instrument")
            else:
                self._damage.append((one.place, str(fault)))
            return None

    def _noted_model(self) -> Instrument | None:
        try:
            return catalog.instrument(self._notes[0].model) if self._notes else None
        except BadValue:
            return None

    def _take(self, one: _ValidMessage) -> None:
        raw, place, message, mode, note = one
        if raw[0] != 0xF0:
            self._fit_to_send &= not self._working.take_channel(raw)
        elif note:
            self._kept.append(raw)
        elif mode:
            self._resets.append(mode)
            if self._sets_working:
                self._late_resets.setdefault(mode, []).append(place)
            else:
                self._extras.append(ExtraMessage(raw, len(self._kept)))
        elif message is None:
            if raw[1] in (0x7E, 0x7F) and self._working.take_universal(raw):
                self._kept.append(raw)
                self._sets_working = True
            else:
                self._carry(raw, place, f"for {guess.addressee(raw)}")
        elif message.command != DT1:
            self._left_out.add(place, "a request, which sets nothing")
        elif message.protocol != GS:
            self._take_stored(one, message)
        elif message.address in _OTHER_RESETS:
            self._left_out.add(place, "a reset for another Roland instrument")
        elif bulk.is_bulk_address(message.address):
            self._take_bulk(one, message)
        else:
            self._take_individual(one, message)

    def _carry(self, raw: bytes, place: str, reason: str) -> None:
        self._extras.append(ExtraMessage(raw, len(self._kept)))
        self._unread.add(place, reason)

    def _take_stored(self, one: _ValidMessage, message: Message) -> None:
        if not (self._stored and self._model.memory and message.protocol == self._model.memory.protocol):
            owner = guess.memory_owner(message)
            self._left_out.add(one.place, f"for the {owner.name}'s stored memory" if owner else "a line of lyrics")
        elif self._stored.take(message.packet):
            self._kept.append(one.raw)
            self._fit_to_send &= self._model.memory.opaque or len(message.data) <= wire.MAX_DATA_BYTES
        else:
            self._fit_to_send = False
            reason = f"wholly or partly for memory that must not be written on the {self._model.name}"
            self._left_out.add(one.place, reason)

    def _take_bulk(self, one: _ValidMessage, message: Message) -> None:
        unused = self._working.blocks.take(message.packet) if self._model.gs.bulk else len(message.data)
        if unused == len(message.data):
            self._carry(one.raw, one.place, self._lacking(message))
            return
        if unused:
            self._left_out.add(one.place, f"partly {self._lacking(message)}")
        self._sets_working = True
        self._kept.append(one.raw)
        # A part's packet reloads its kit, and so would undo drum packets that came before it.
        undoes_drums = message.address < _DRUM_PACKETS and self._has_drum_packets
        self._has_drum_packets |= message.address >= _DRUM_PACKETS
        self._fit_to_send &= not undoes_drums and len(message.data) <= wire.MAX_DATA_BYTES

    def _take_individual(self, one: _ValidMessage, message: Message) -> None:
        """A keyboard takes one parameter to a message, so one that runs on is kept as several."""
        pieces = self._working.take(message.packet, one.place)
        for packet, is_placed in pieces:
            raw = one.raw if len(pieces) == 1 else GS.dt1(packet, message.device_id)
            if is_placed:
                self._sets_working = True
                self._kept.append(raw)
            else:
                self._extras.append(ExtraMessage(raw, len(self._kept)))
        if not all(is_placed for _, is_placed in pieces):
            self._unread.add(one.place, ("partly " if len(pieces) > 1 else "") + self._lacking(message))

    def _lacking(self, message: Message) -> str:
        page = GS.written(message.address)[:5]
        # Sixteen parts share a page, which the manuals write as 40 1x.
        page = page if page[3] == "0" else f"{page[:4]}x"
        return f"for GS addresses at {page} that the {self._model.name} does not have"

    def reading(self) -> Reading:
        working = self._working
        completed, short = working.finish()
        for name, place in short.items():
            self._damage.append((place, Remark("it holds only some of the bytes of ", self._model.parameters[name])))
        self._remark_on_order(completed)
        values = working.values
        for note in self._notes:
            self._fit_to_send &= not note.apply(self._model, values)
        whole, broken = self._stored.items() if self._stored else ({}, [])
        self._damage += [("", f"{item.label} is incomplete, and is left out.") for item in broken]
        self._fit_to_send &= not broken
        setup = Setup(model=self._model.id, values=values, stored=whole)
        self._remarks += remarks_on_items(setup)
        device_id = self._device_id()
        damage, unread = damage_sentences(self._damage), self._unread.sentences()
        problems = [*damage, *self._left_out.sentences(), *unread, *self._remarks]
        problems += gaps_in_dump(working.blocks.held) + out_of_range(setup)
        is_fit = self._fit_to_send and not (working.late_triggers or working.had_fragments or working.connects_late)
        messages = self._kept if is_fit else []
        return Reading(setup, problems, damage, self._resets, device_id, messages, self._extras, unread, broken)

    def _device_id(self) -> int:
        ids = list(dict.fromkeys(write.device_id for write in self._writes if write.device_id != sysex.BROADCAST_ID))
        if len(ids) > 1:
            listed = words.listed([str(number) for number in ids])
            self._remarks.append(
                f"Its messages are for several device IDs ({listed}), and are taken as one keyboard's."
            )
        return next((number for number in ids if number <= 32), sysex.DEFAULT_DEVICE_ID)

    def _remark_on_order(self, completed: list[str]) -> None:
        for mode, places in self._late_resets.items():
            late = f"a {mode.label} follows the file's own settings, and this reset would wipe them"
            kept = " if the file were played. The settings are kept here"
            self._remarks.append(at_place(words.listed(places, 4), late, kept, Term(".")))
        if completed:
            partial = listed([self._model.parameters[name] for name in completed])
            self._remarks.append(Remark("Only some bytes of ", partial, " are set; the rest are the defaults."))
        if triggers := [self._model.parameters[name] for name in self._working.late_triggers]:
            late = " comes after values that it would reload on a keyboard. They are kept here, and sent after it."
            self._remarks.append(Remark(listed(triggers), late))
