"""What a keyboard holds as a song plays."""

from collections.abc import Collection, Mapping
from functools import cache
from typing import NamedTuple

from models.codecs import universal
from models.codecs.channel import ChannelDecoder
from models.codecs.decode.blocks import BulkBlocks
from models.codecs.decode.working import by_location
from models.errors import BadMessage
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.parameters import controllers
from models.parameters.gs import bulk
from models.parameters.parameter import Area, Values
from models.planner.routing import CHANNEL_OFF
from models.protocol import sysex
from models.protocol.modes import GM2_ON, GM_ON, GS_RESET, ModeMessage, mode_of
from models.protocol.sysex import DT1, GS, Packet
from models.setups import side_effects

BANK_MSB, BANK_LSB, DATA_ENTRY, RESET_CONTROLLERS = 0, 32, 6, 121
SELECTORS = (99, 98, 101, 100)
NRPN_SWITCH, BANK_SWITCH = "rx-nrpn", "rx-bank-select"
_SWITCHES_AFTER = {GS_RESET: (1, 1), GM_ON: (0, 0), GM2_ON: (0, 1)}
_DRUM_PITCH = 0x18
# The controllers that set a parameter, or decide what another message sets.
_SETTING = frozenset({*controllers.CONTROLS.values(), *controllers.PEDALS.values(), *SELECTORS, *range(71, 79)}) | {
    *(BANK_MSB, BANK_LSB, DATA_ENTRY, 38, RESET_CONTROLLERS, 126, 127)
}
_PLAIN_CONTROLS = frozenset(controllers.CONTROLS.values())
# Where the others rest, if not at 0.
_RESTING = {11: 127}
_CLEARED_BY_RESET_CONTROLLERS = (1, 11, 64, 66, 67, *SELECTORS)


class Effect(NamedTuple):
    """What one message does."""

    # What it sets; or would, if the keyboard's receive switches let it.
    written: Values
    # All that it changes, reloads included. None for a value that is no longer known.
    altered: dict[str, bytes | None]
    reset: ModeMessage | None = None


NOTHING = Effect({}, {})


@cache
def song_parts(model: Instrument) -> list[str]:
    return [owner for owner, part in model.parts.items() if part.part_set is model.gs.part_sets[0]]


@cache
def song_names(model: Instrument) -> frozenset[str]:
    """The values that belong to a song: working memory, less the parts that only the keys and the arranger play."""
    others = model.parts.keys() - song_parts(model)
    parameters = model.parameters.values()
    return frozenset(one.name for one in parameters if not (one.area.stored or one.local or one.owner in others))


@cache
def _after_reset(model: Instrument, mode: ModeMessage) -> Values:
    names = song_names(model)
    values = {name: data for name, data in model.defaults.items() if name in names and not name.endswith("-lsb")}
    values |= {name: data for name, data in model.defaults.items() if name in names and name.endswith(".rx-bank-lsb")}
    for key, raw in zip((NRPN_SWITCH, BANK_SWITCH), _SWITCHES_AFTER.get(mode, (0, 1)), strict=True):
        values |= {name: bytes([raw]) for owner in song_parts(model) if (name := f"{owner}.{key}") in names}
    return values


def dump_model(model: Instrument) -> Instrument:
    """The one whose layout a bulk dump is read by."""
    return model if model.gs.bulk else catalog.DEFAULT


def gs_packet(message: bytes) -> Packet | None:
    """Of an undamaged GS write, for whichever device ID."""
    parsed = sysex.parse_valid(message)
    return parsed.packet if parsed and (parsed.protocol, parsed.command) == (GS, DT1) else None


def at_rest(key: bytes) -> tuple[bytes, ...]:
    """What takes back one of a state's `controls`."""
    kind = key[0] & 0xF0
    if len(key) == 3:
        return _data_entry(key, 64)
    if kind == 0xB0:
        return (key + bytes([127 if key[1] in SELECTORS else _RESTING.get(key[1], 0)]),)
    return (key + (b"\x00\x40" if kind == 0xE0 else b"\x00"),)


def _data_entry(key: bytes, value: int) -> tuple[bytes, ...]:
    return tuple(bytes([key[0], *pair]) for pair in ((99, key[1]), (98, key[2]), (DATA_ENTRY, value)))


class SongState:
    """It begins as after a GS Reset, which is what a song with no reset of its own counts on."""

    def __init__(self, model: Instrument, *, as_meant: bool = True) -> None:
        """With `as_meant`, a dump's parts and effects count even on a model that takes no dump."""
        self.model, self._reads_dumps = model, model.gs.bulk or as_meant
        self._reset(GS_RESET)

    def _reset(self, mode: ModeMessage) -> None:
        self.values = dict(_after_reset(self.model, mode))
        # Those that a message has set, as opposed to a macro or a reset.
        self.chosen: set[str] = set()
        # Pedals, wheels, bank numbers and all else that is no parameter: the latest messages of each, oldest first.
        self.controls: dict[bytes, tuple[bytes, ...]] = {}
        self._hears_banks = mode is not GM_ON
        self._heard, self._meant = ChannelDecoder(self.model, obey_switches=True), ChannelDecoder(self.model)
        self._blocks = BulkBlocks(dump_model(self.model))
        self._listening: dict[int, list[str]] = {}

    def parts_on(self, channel: int) -> list[str]:
        if channel not in self._listening:
            self._listening[channel] = universal.listening(self.model, self.values, channel)
        return self._listening[channel]

    def channel_of(self, owner: str) -> int:
        return min(side_effects.assumed(self.model, self.values, f"{owner}.rx-channel"), CHANNEL_OFF)

    def receives(self, owner: str, switch: str) -> bool:
        held = self.values.get(f"{owner}.{switch}")
        return any(held) if held else switch != BANK_SWITCH or self._hears_banks

    def control(self, channel: int, number: int) -> int | None:
        held = self.controls.get(bytes([0xB0 + channel, number]))
        return held[0][2] if held else None

    def selection(self, channel: int) -> list[bytes]:
        """The messages that chose the RPN or NRPN which a data entry would now set."""
        keys = [bytes([0xB0 + channel, number]) for number in SELECTORS]
        chosen = [self.controls[key][0] for key in keys if key in self.controls]
        return chosen if any(message[2] != 127 for message in chosen) else []

    def assume(self, values: Values) -> None:
        """They have been set by other means than `take`, which may have changed a channel's bank numbers."""
        self._hold(dict(values))
        for name in values:
            if name.endswith(".tone"):
                for number in (BANK_MSB, BANK_LSB):
                    self.controls.pop(bytes([0xB0 + self.channel_of(name.removesuffix(".tone")), number]), None)

    def take(self, message: bytes) -> Effect:
        status = message[0]
        if status < 0xB0:
            return NOTHING
        if status == 0xF0:
            return self._take_sysex(message)
        if status >= 0xD0:
            self.controls[message[:1]] = (message,)
            return NOTHING
        if status < 0xC0 and message[1] not in _SETTING:
            if message[1] < 120 and message[1] not in (84, 96, 97):
                self.controls[message[:2]] = (message,)
            return NOTHING
        return self._take_setting(message)

    def _take_setting(self, message: bytes) -> Effect:
        channel, is_control = message[0] & 0x0F, message[0] < 0xC0
        owners = self.parts_on(channel)
        # The second decoder is needed only for what is not heard, and to latch the same numbers.
        is_plain = not is_control or message[1] in _PLAIN_CONTROLS
        heard = self._heard.writes(self.values, message, owners) if is_plain else {}
        meant = {} if heard else self._meant.writes(self.values, message, owners)
        if is_control and message[1] in (BANK_MSB, BANK_LSB):
            if not any(self.receives(owner, BANK_SWITCH) for owner in owners):
                return NOTHING
            self.controls[message[:2]] = (message,)
        elif is_control:
            self._note_control(message)
        heard = heard if is_plain else self._heard.writes(self.values, message, owners)
        if not is_control:
            # A program change that names no bank LSB leaves it unknown.
            lsbs = {f"{name}-lsb": None for name in heard if f"{name}-lsb" in self.model.parameters}
            return Effect(heard or meant, self._write(heard, lsbs))
        return Effect(heard or meant, self._write(heard)) if heard or meant else NOTHING

    def _note_control(self, message: bytes) -> None:
        status, number, value = message
        cleared: Collection[int] = ()
        if number in SELECTORS:
            cleared = SELECTORS[2:] if number < 100 else SELECTORS[:2]
            self.controls[message[:2]] = (message,)
        elif number == RESET_CONTROLLERS:
            cleared = _CLEARED_BY_RESET_CONTROLLERS
            for other in (status + 0x20, status + 0x30):
                self.controls.pop(bytes([other]), None)
        elif number == DATA_ENTRY and self.control(status & 0x0F, 99) == _DRUM_PITCH:
            # Relative to the kit's own pitch, so no parameter can stand for it.
            key = bytes([status, _DRUM_PITCH, self.control(status & 0x0F, 98) or 0])
            self.controls[key] = _data_entry(key, value)
        for other in cleared:
            self.controls.pop(bytes([status, other]), None)

    def _take_sysex(self, message: bytes) -> Effect:
        if mode := mode_of(message):
            if mode not in self.model.modes:
                return NOTHING
            self._reset(mode)
            return Effect({}, dict.fromkeys(song_names(self.model)) | self.values, mode)
        if packet := gs_packet(message):
            return self._take_bulk(packet) if bulk.is_bulk_address(packet.address) else self._take_individual(packet)
        is_universal = message[1:2] in (b"\x7e", b"\x7f") and message[-1] == 0xF7 and message[1:-1].isascii()
        written = universal.writes(self.model, self.values, message) if is_universal else {}
        is_heard = self.model.universal_volume or "master.volume" not in written
        return Effect(written, self._write(written if is_heard else {}))

    def _take_individual(self, packet: Packet) -> Effect:
        locations, pieces = by_location(self.model), dict[str, bytearray]()
        for address, byte in enumerate(packet.data, start=packet.address):
            if address in locations:
                parameter, offset = locations[address]
                held = self.values.get(parameter.name) or parameter.default or bytes(parameter.size)
                pieces.setdefault(parameter.name, bytearray(held))[offset] = byte
        written = {name: bytes(data) for name, data in pieces.items()}
        taken = {name: data for name, data in written.items() if self.model.parameters[name].scale.holds(data)}
        return Effect(written, self._write(taken, self._no_lsbs(taken)))

    def _take_bulk(self, packet: Packet) -> Effect:
        written: dict[str, bytes] = {}
        try:
            if self._reads_dumps:
                self._blocks.take(packet)
                self._blocks.read_into(written)
        except BadMessage:
            return NOTHING
        if not self.model.gs.bulk:
            written = {name: data for name, data in written.items() if self._goes_singly(name, data)}
        after = {**self.values, **written}
        kits = (side_effects.reloaded_by(self.model, after, name) for name in written if name.endswith(".tone"))
        altered = {name: None for names in kits for name in names} | self._no_lsbs(written) | written
        self._hold(altered)
        self.chosen.update(written)
        return Effect(written, altered)

    def _goes_singly(self, name: str, data: bytes) -> bool:
        """Not its drums, which would take minutes."""
        one = self.model.parameters.get(name)
        return bool(
            one and not one.hidden and one.area is Area.SETUP and one.size == len(data) and one.scale.holds(data)
        )

    def _no_lsbs(self, written: Values) -> dict[str, bytes | None]:
        """Where listed tones have an LSB, a tone by SysEx is the listed one of its number."""
        none = None if self.model.tones.has_lsbs else b"\x00"
        return {lsb: none for name in written if (lsb := f"{name}-lsb") in self.model.parameters and ".tone" in name}

    def _write(self, written: Values, along: Mapping[str, bytes | None] = {}) -> dict[str, bytes | None]:
        model, altered = self.model, dict(along)
        for name, data in written.items():
            self.values[name] = data
            if side_effects.is_trigger(name):
                altered |= dict.fromkeys(side_effects.reloaded_by(model, self.values, name))
                altered |= side_effects.predicted(model, name, data)
            altered |= dict.fromkeys(side_effects.driven_by(model, self.values, name))
        self.chosen.difference_update(altered)
        self.chosen.update(written)
        altered |= written
        self._hold(altered)
        return altered

    def _hold(self, altered: dict[str, bytes | None]) -> None:
        for name, data in altered.items():
            if data is None:
                self.values.pop(name, None)
                self.chosen.discard(name)
            else:
                self.values[name] = data
                if name.endswith(".rx-channel"):
                    self._listening = {}
