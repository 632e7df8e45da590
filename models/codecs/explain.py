"""What a MIDI message means, in words."""

from enum import StrEnum
from typing import NamedTuple

from models import words
from models.codecs import universal
from models.codecs.channel import ChannelDecoder
from models.codecs.note import note_of
from models.errors import BadMessage
from models.instruments.catalog import INSTRUMENTS
from models.instruments.instrument import Instrument
from models.parameters.gs import bulk
from models.parameters.parameter import Values
from models.parameters.scales import Note
from models.protocol import arranger, sysex
from models.protocol.modes import KeyboardMode, mode_of
from models.protocol.sysex import DT1, GS, Message, Packet
from models.setups.arranger_channels import ArrangerChannels, arranger_channels, selection_text
from models.setups.values import in_context, text_of

_SYSTEM = {
    0xF1: "Time code",
    0xF2: "Song position",
    0xF3: "Song select",
    0xF6: "Tune request",
    0xF8: "Clock",
    0xFA: "Start",
    0xFB: "Continue",
    0xFC: "Stop",
    0xFE: "Active sensing",
    0xFF: "System reset",
}
# fmt: off
_CONTROLS = {
    0: "Bank select MSB", 1: "Modulation", 5: "Portamento time", 6: "Data entry", 7: "Volume", 10: "Pan",
    11: "Expression", 32: "Bank select LSB", 38: "Data entry LSB", 64: "Hold pedal", 65: "Portamento", 66: "Sostenuto",
    67: "Soft pedal", 91: "Reverb send", 93: "Chorus send", 98: "NRPN LSB", 99: "NRPN MSB", 100: "RPN LSB",
    101: "RPN MSB", 120: "All sounds off", 121: "Reset controllers", 122: "Local control", 123: "All notes off",
}
# fmt: on


class MessageKind(StrEnum):
    SYSEX = "sysex"
    NOTES = "notes"
    CONTROLS = "controls"
    TIMING = "timing"


class Meaning(NamedTuple):
    kind: MessageKind
    text: str
    is_damaged: bool = False


def kind_of(raw: bytes) -> MessageKind:
    if raw[0] == 0xF0:
        return MessageKind.SYSEX
    return (
        MessageKind.TIMING
        if raw[0] in (0xF1, 0xF8, 0xFE)
        else MessageKind.NOTES
        if raw[0] < 0xA0
        else MessageKind.CONTROLS
    )


def single_values(model: Instrument, packet: Packet) -> dict[str, bytes]:
    """The whole parameters that an individual DT1 runs through."""
    found, position = {}, 0
    while (parameter := model.by_address.get(packet.address + position)) and position < len(packet.data):
        data, position = packet.data[position : position + parameter.size], position + parameter.size
        if len(data) == parameter.size:
            found[parameter.name] = data
    return found


class Explainer:
    """Follows a stream, since a tone's name and an effect slot's meaning depend on what came before."""

    def __init__(self, model: Instrument, mode: KeyboardMode | None = None) -> None:
        """Where the mode is not known, it is taken to be arranger mode, in which these keyboards start."""
        self._model, self.mode = model, mode
        self._values: dict[str, bytes] = {}
        # Stored values that the stream does not give, such as the channels in the globals.
        self.known: Values = {}
        self._decoders = {is_in: ChannelDecoder(model, from_panel=is_in) for is_in in (False, True)}

    def explain(self, raw: bytes, *, is_incoming: bool = False) -> Meaning:
        try:
            text = self._exclusive(raw) if raw[0] == 0xF0 else self._short(raw, self._decoders[is_incoming])
        except BadMessage as fault:
            return Meaning(MessageKind.SYSEX, f"Damaged: {fault}", is_damaged=True)
        return Meaning(kind_of(raw), text)

    def _settings(self, writes: Values) -> str:
        self._values |= writes
        model, values = self._model, self._values
        named = [model.parameters[name] for name in writes if name in model.parameters]
        told = [
            f"{in_context(model, values, one).full_label} = {text_of(model, values, one)}"
            for one in named
            if not one.hidden
        ]
        return words.listed(told, 4)

    def _short(self, raw: bytes, decoder: ChannelDecoder) -> str:
        if raw[0] > 0xF0:
            return _SYSTEM.get(raw[0], "Undefined")
        kind, channel = raw[0] & 0xF0, f"Channel {(raw[0] & 0x0F) + 1}"
        is_gs = self.mode is KeyboardMode.GS
        decoder.arranger = ArrangerChannels() if is_gs else arranger_channels(self._model, self.known)
        if chosen := decoder.selection(raw):
            return f"{channel}: {selection_text(self._model, decoder.arranger, (raw[0] & 0x0F) + 1, chosen)}"
        if settings := self._settings(decoder.writes(self._values, raw)):
            return f"{channel}: {settings}"
        if kind in (0x80, 0x90):
            state = f"on, velocity {raw[2]}" if kind == 0x90 and raw[2] else "off"
            return f"{channel}: {Note().text(raw[1:2])} {state}"
        if kind == 0xB0 and raw[1] in (6, 98) and (part := self._switched(decoder.nrpn(raw[0] & 0x0F))):
            state = f"= {'on' if raw[2] else 'off'}" if raw[1] == 6 else "follows"
            return f"{channel}: {part} switch {state}"
        if kind == 0xB0:
            return f"{channel}: {_CONTROLS.get(raw[1], f'Controller {raw[1]}')} = {raw[2]}"
        if kind == 0xE0:
            return f"{channel}: pitch bend {(raw[2] << 7 | raw[1]) - 0x2000:+}"
        return f"{channel}: program {raw[1] + 1}" if kind == 0xC0 else f"{channel}: pressure {raw[-1]}"

    def _switched(self, nrpn: tuple[int | None, int | None] | None) -> str | None:
        """The arranger's part that this NRPN turns on and off."""
        switches = self._model.arranger.part_switches if self._model.arranger else ()
        return next((part for part, lsb in switches if nrpn == (arranger.PART_SWITCH_MSB, lsb)), None)

    def _exclusive(self, raw: bytes) -> str:
        message = sysex.parse(raw)
        if mode := mode_of(raw):
            self._values.clear()
            self.mode = mode.enters
            return mode.label
        if message is None:
            return self._not_rolands(raw)
        device = "" if message.device_id == sysex.DEFAULT_DEVICE_ID else f" (device {message.device_id})"
        if lyric := arranger.lyric_of(message):
            return f"Lyrics, line {lyric.line + 1}: {lyric.text}"
        if message.command != DT1:
            return f"Request: {self._place(message, message.size)}{device}"
        settings = self._settings(single_values(self._model, message.packet)) if message.protocol == GS else ""
        return (settings or f"Data: {self._place(message, len(message.data))}") + device

    def _not_rolands(self, raw: bytes) -> str:
        if identity := universal.identity_of(raw):
            names = [one.name for one in INSTRUMENTS.values() if one.identity and one.identity[:6] == identity[1][:6]]
            return f"Identity: {' or '.join(names) or 'another instrument'}, device {identity[0]}"
        if raw[1] == 0x7E and raw[3:5] == b"\x06\x01":
            return "Identity request"
        if note_of(raw):
            return "A note that E-Keys keeps in files, and keyboards ignore"
        if raw[1] in (0x7E, 0x7F):
            return self._settings(universal.writes(self._model, self._values, raw)) or "A universal message"
        return "For another Roland instrument" if raw[1] == sysex.ROLAND else "For another maker's instrument"

    def _place(self, message: Message, size: int) -> str:
        start, where = message.address, message.protocol.written(message.address)
        if message.protocol == GS and (blocks := bulk.blocks_within(start, start + size)):
            return f"bulk dump, {' to '.join(dict.fromkeys((blocks[0].label, blocks[-1].label)))}"
        if message.protocol == GS:
            parameter = self._model.by_address.get(start)
            if parameter is None:
                return f"{where}, which the {self._model.name} does not have"
            wrong_size = f", with {size} bytes where it has {parameter.size}" if size != parameter.size else ""
            return parameter.full_label + wrong_size
        for model in INSTRUMENTS.values():
            if model.memory and model.memory.protocol == message.protocol:
                ends = (model.memory.item_at(start), model.memory.item_at(start + max(size // 2, 1) - 1))
                last = model.memory.item_at(start + size - 1) if message.command != DT1 else ends[1]
                labels = dict.fromkeys(item.label for item in (ends[0], last) if item)
                is_chord = start == arranger.CHORD_ADDRESS
                return f"{model.name} {'chord' if is_chord else ' to '.join(labels) or f'memory at {where}'}"
        return where
