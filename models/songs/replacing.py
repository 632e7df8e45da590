"""A song's own messages, with the user's values in place of the song's. Playing and saving share this."""

from collections.abc import Callable, Container

from models.codecs.decode.working import by_location
from models.parameters import controllers
from models.parameters.gs import bulk
from models.parameters.tones import Tone
from models.protocol import sysex
from models.protocol.sysex import GS, Packet
from models.setups.side_effects import drum_map
from models.songs.edits import SongEdits, Wanted
from models.songs.outline import MASTER_VOLUME, Outline
from models.songs.state import BANK_LSB, BANK_MSB, BANK_SWITCH, RESET_CONTROLLERS, SongState, dump_model, gs_packet

_SOUND_CONTROLS = range(71, 79)


class Replacer:
    def __init__(self, outline: Outline, edits: SongEdits, silenced: Callable[[], Container[str]] = tuple) -> None:
        """`silenced` gives the levels that mute and solo hold at zero."""
        self._outline, self._model, self._silenced = outline, outline.model, silenced
        self.wanted = Wanted(outline, edits)
        # The song by itself, and the keyboard that gets our messages. The caller tells the latter what is sent.
        self.own, self.heard = SongState(self._model), SongState(self._model, as_meant=False)
        # The channels whose bank numbers may no longer be the song's.
        self._rebanked: set[int] = set()

    def replace(self, index: int, message: bytes) -> list[bytes]:
        """What goes in place of the song's next message. One that cannot carry the user's value is left out, and
        one that also sets other values is left as it is, for the caller to correct."""
        written = self.own.take(message).written
        kind = message[0] & 0xF0
        if kind == 0xC0:
            return self._program_change(index, message)
        if kind == 0xB0 and message[1] in (BANK_MSB, BANK_LSB):
            return [self._bank_select(index, message)]
        new = {name: self._value(name, index) for name in written if self._is_replaced(name)}
        new = {name: data for name, data in new.items() if data != written[name]}
        if not new:
            return [message]
        if kind == 0xF0 and (packet := gs_packet(message)) and None not in new.values():
            patch = self._in_bulk if bulk.is_bulk_address(packet.address) else self._in_individual
            patched = patch(packet, {name: data for name, data in new.items() if data})
            return [GS.dt1(patched, message[2] + 1)] if patched.data.isascii() else []
        if not all(map(self._is_replaced, written)) or (kind == 0xB0 and message[1] == RESET_CONTROLLERS):
            return [message]
        name, data = next(iter(new.items()))
        if data is None or not data.isascii() or new.keys() != written.keys() or len(set(new.values())) > 1:
            return []
        if kind == 0xF0:
            return [message[:6] + data + message[7:]] if name == MASTER_VOLUME else []
        carried = dict(controllers.controls_for(self._model.parameters[name], data))
        value = data[0] if message[1] in _SOUND_CONTROLS else carried.get(message[1])
        return [] if value is None else [message[:2] + bytes([value])]

    def _is_replaced(self, name: str) -> bool:
        return name in self.wanted.names or name in self._silenced()

    def _value(self, name: str, index: int) -> bytes | None:
        return b"\x00" if name in self._silenced() else self.wanted.at(name, self.own.values, index)

    def _tone(self, channel: int, index: int) -> Tone | None:
        """Only where all the parts on the channel are to have it."""
        tones = {self.wanted.tone(owner, index) for owner in self.own.parts_on(channel)}
        return tones.pop() if len(tones) == 1 else None

    def _bank_select(self, index: int, message: bytes) -> bytes:
        channel = message[0] & 0x0F
        tone = self._tone(channel, self._outline.program_after.get(index, index))
        if tone is None or (message[1] == BANK_LSB and not self._has_lsb(channel)):
            return message
        self._rebanked.add(channel)
        return message[:2] + bytes([tone.msb if message[1] == BANK_MSB else tone.lsb or 0])

    def _has_lsb(self, channel: int) -> bool:
        return any(f"{owner}.tone-lsb" in self._model.parameters for owner in self.own.parts_on(channel))

    def _program_change(self, index: int, message: bytes) -> list[bytes]:
        channel, own, heard = message[0] & 0x0F, self.own, self.heard
        owners, tone = own.parts_on(channel), self._tone(channel, index)
        if not self.wanted.retoned.isdisjoint(owners):
            self._rebanked.add(channel)
        if channel not in self._rebanked or not owners:
            return [message]
        owner = owners[0]
        if tone is None:
            # The song may count on a bank number that it sent long ago, or on none.
            msb, lsb = own.control(channel, BANK_MSB), own.control(channel, BANK_LSB) or 0
            tone = Tone(message[1] + 1, own.values[f"{owner}.tone"][0] if msb is None else msb, lsb)
        elif self._would_lose(owner, tone):
            return []
        held = {BANK_MSB: heard.values.get(f"{owner}.tone"), BANK_LSB: heard.values.get(f"{owner}.tone-lsb")}
        banks = {BANK_MSB: tone.msb} | ({BANK_LSB: tone.lsb or 0} if self._has_lsb(channel) else {})
        selects = [
            bytes([0xB0 + channel, number, value])
            for number, value in banks.items()
            if (latched := heard.control(channel, number)) != value
            and (latched is not None or value or (held[number] or b"\x00")[0])
        ]
        return [*selects, bytes([message[0], tone.program - 1])]

    def _would_lose(self, owner: str, tone: Tone) -> bool:
        """Whether a program change would take back a variation that SysEx has set, since its bank is not heard."""
        heard = self.heard
        is_deaf = not heard.receives(owner, BANK_SWITCH) and not drum_map(self._model, heard.values, owner)
        return bool(tone.msb) and is_deaf and heard.values.get(f"{owner}.tone") == tone.data

    def _in_individual(self, packet: Packet, new: dict[str, bytes]) -> Packet:
        locations, data = by_location(self._model), bytearray(packet.data)
        for at in range(len(data)):
            parameter, offset = locations.get(packet.address + at, (None, 0))
            if parameter and parameter.name in new:
                data[at] = new[parameter.name][offset]
        return packet._replace(data=bytes(data))

    def _in_bulk(self, packet: Packet, new: dict[str, bytes]) -> Packet:
        content = bytearray(sysex.from_nibbles(packet.data))
        for name, data in new.items():
            place = dump_model(self._model).parameters[name].place
            assert place
            block = bulk.BLOCKS[place.block]
            # A value of several bytes may lie across two packets.
            start = (block.address - packet.address) // 2
            inside = range(max(-start, 0), min(len(content) - start, block.length))
            held = bytearray(block.length)
            held[inside.start : inside.stop] = content[start + inside.start : start + inside.stop]
            place.write(held, data)
            content[start + inside.start : start + inside.stop] = held[inside.start : inside.stop]
        return packet._replace(data=sysex.to_nibbles(bytes(content)))
