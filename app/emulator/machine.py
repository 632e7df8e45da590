"""What the emulated keyboard does with each message, time apart. It ignores and counts what the instrument would."""

from collections import Counter
from enum import StrEnum

from app.emulator import factory
from app.emulator.arranger import ArrangerState
from app.emulator.assumptions import Assumption
from app.emulator.controllers import Controllers
from app.emulator.listener import Listener
from app.emulator.memory import Memory
from app.emulator.universal import Universal
from models.errors import BadMessage
from models.instruments.instrument import Instrument
from models.parameters.gs import bulk
from models.parameters.parameter import Area, Parameter
from models.parameters.stored import RECORD_PACKET_VALUES, StoredItem, StoredMemory
from models.protocol import sysex, wire
from models.protocol.arranger import CHORD_ADDRESS, CHORD_SIZE
from models.protocol.modes import KeyboardMode, ModeMessage, mode_of
from models.protocol.sysex import BROADCAST_ID, DT1, GS, Message, Packet

_REQUESTABLE = (bulk.WHOLE_SETUP, *bulk.BLOCKS.values())
# A bulk packet starts a listed range, or follows on from a full packet.
_PACKET_STARTS = {start for block in _REQUESTABLE for start in range(block.address, block.end, wire.MAX_DATA_BYTES)}


class Breach(StrEnum):
    TOO_FAST = "too fast"
    DURING_DUMP = "sent during a dump"
    DAMAGED = "damaged"
    ADDRESS = "wrong address"
    SIZE = "wrong size"
    RANGE = "out of range"
    MODE = "not taken in its mode"
    SENSING = "active sensing"


class _Refused(Exception):
    def __init__(self, breach: Breach) -> None:
        self.breach = breach


class Machine:
    def __init__(
        self, model: Instrument, device_id: int = sysex.DEFAULT_DEVICE_ID, mode: KeyboardMode | None = None
    ) -> None:
        self.model = model
        self.device_id = device_id
        self.mode = (mode or KeyboardMode.GS) if model.arranger_mode else None
        # The assumptions that do not hold for it.
        self.untrue: set[Assumption] = set()
        self.memory = Memory(model)
        self.controllers = Controllers(self.memory)
        self._universals = Universal(self.memory, self.controllers.parts_on)
        self.arranger = ArrangerState(self.memory, lambda: self.stored, self.untrue)
        self.stored = dict(factory.stored_memory(model))
        self.breaches: Counter[Breach] = Counter()
        # Areas that it neither sends nor takes, whatever its mode.
        self.closed_areas: set[Area] = set()
        # Stored items that take no write.
        self.protected: set[str] = set()
        self._choose_listening_set(mode)

    @property
    def values(self) -> dict[str, bytes]:
        return self.memory.values

    def listen(self, listener: Listener) -> None:
        self.memory.add_listener(listener)

    def scramble(self, seed: int) -> None:
        self.memory.scramble(seed)
        self.stored = dict(factory.stored_memory(self.model, seed))

    def switch_off(self, assumption: Assumption) -> None:
        self.untrue.add(assumption)
        if assumption is Assumption.SONG_PARTS_LISTEN:
            self._choose_listening_set(None)
        for key in list(self.stored)[:100:10] if assumption is Assumption.PROGRAM_SHAPES else ():
            last = self.stored[key][-1]
            self.stored[key] = (*self.stored[key][:-1], last._replace(data=last.data + bytes(8)))

    def switch_mode(self, mode: KeyboardMode, message: ModeMessage | None = None) -> None:
        """On its panel, or by a `message`. Either way its working memory starts afresh."""
        self.mode = mode if self.model.arranger_mode else None
        self._choose_listening_set(mode)
        self.memory.reset(message)
        self.controllers.reset()
        self.arranger.reset()
        self.memory.announce()

    def _choose_listening_set(self, mode: KeyboardMode | None) -> None:
        """Of two sets of parts, the song's hear channel messages in GM/GS mode and the keyboard's otherwise."""
        is_song = mode is not KeyboardMode.ARRANGER and Assumption.SONG_PARTS_LISTEN not in self.untrue
        self.controllers.listening_set = self.model.gs.part_sets[0 if is_song else -1]

    @property
    def _only_addresses(self) -> frozenset[str] | None:
        rules = self.model.arranger_mode
        return rules.addressed if rules and self.mode is KeyboardMode.ARRANGER else None

    def _refuse_in_mode(self, message: Message) -> list[Packet]:
        """Asking is the only way to find the mode, so only a write is a breach."""
        if message.command == DT1:
            raise _Refused(Breach.MODE)
        return []

    def mode_in(self, message: bytes) -> ModeMessage | None:
        """The reset that this message is to this keyboard."""
        mode = mode_of(message) if message[0] == 0xF0 else None
        if mode is None or mode not in self.model.modes or not self._is_addressed(message):
            return None
        own_ids = (GS.model_id, self.model.memory.protocol.model_id) if self.model.memory else (GS.model_id,)
        return mode if mode.universal or message.startswith(own_ids, 3) else None

    def _is_addressed(self, raw: bytes) -> bool:
        """Only a universal message can be broadcast."""
        return len(raw) >= 6 and (raw[2] + 1 == self.device_id or (raw[1] >= 0x7E and raw[2] + 1 == BROADCAST_ID))

    def handle(self, message: bytes) -> list[bytes]:
        """Returns its replies."""
        try:
            if message[0] == 0xF0:
                return self._exclusive(message)
            if message[0] == 0xFE:
                raise _Refused(Breach.SENSING)
            self.arranger.is_on = self.mode is not KeyboardMode.GS
            is_open = self._only_addresses is not None and Assumption.NRPN_IN_ARRANGER_MODE not in self.untrue
            self.controllers.always_hears_nrpn = is_open
            if not self.arranger.receive(message) and message[0] < 0xF0:
                self.controllers.receive(message)
        except BadMessage:
            self.breaches[Breach.DAMAGED] += 1
        except _Refused as refusal:
            self.breaches[refusal.breach] += 1
        finally:
            self.memory.announce()
        return []

    def _exclusive(self, raw: bytes) -> list[bytes]:
        message = sysex.parse(raw)
        if not self._is_addressed(raw):
            return []
        if mode := self.mode_in(raw):
            self.switch_mode(mode.enters, mode)
            return []
        if message is None:
            return self._universal(raw)
        if message.command == DT1 and len(message.data) > wire.MAX_DATA_BYTES:
            raise _Refused(Breach.SIZE)
        if message.protocol == GS and Area.SETUP not in self.closed_areas:
            packets = self._bulk(message) if bulk.is_bulk_address(message.address) else self._individual(message)
        elif self.model.memory and message.protocol == self.model.memory.protocol:
            packets = self._stored(self.model.memory, message)
        else:
            return []
        return [message.protocol.dt1(packet, self.device_id) for packet in packets if self.model.readable]

    def _universal(self, raw: bytes) -> list[bytes]:
        if raw[1] == 0x7E and raw[3:] == b"\x06\x01\xf7" and self.model.identity:
            return [bytes([0xF0, 0x7E, self.device_id - 1, 0x06, 0x02, *self.model.identity, 0xF7])]
        self._universals.receive(raw)
        return []

    def _individual(self, message: Message) -> list[Packet]:
        parameter = self.model.by_address.get(message.address)
        if parameter is None:
            raise _Refused(Breach.ADDRESS)
        if self._only_addresses is not None and parameter.name not in self._only_addresses:
            return self._refuse_in_mode(message)
        if Assumption.ADDRESSES in self.untrue and self.model.is_assumed(parameter):
            return []
        if (len(message.data) if message.command == DT1 else message.size) != parameter.size:
            raise _Refused(Breach.SIZE)
        if message.command != DT1:
            return [Packet(message.address, bytes(byte & 0x7F for byte in self.values[parameter.name]))]
        if not parameter.scale.holds(message.data) or self._takes_too_many_voices(parameter, message.data):
            raise _Refused(Breach.RANGE)
        self.memory.write(parameter.name, message.data)
        if parameter.key == "macro" and Assumption.MACRO_VALUES in self.untrue:
            self.memory.put({f"{parameter.owner}.level": b"\x21"})
        if parameter.key == "tone":
            self.memory.write(f"{parameter.name}-lsb", b"\x00")
        return []

    def _takes_too_many_voices(self, parameter: Parameter, data: bytes) -> bool:
        if parameter.key != "voice-reserve" or self.model.gs.voice_limit is None:
            return False
        others = (self.memory.byte(f"{owner}.voice-reserve") for owner in self.model.parts if owner != parameter.owner)
        return sum(data) + sum(others) > self.model.gs.voice_limit

    def _block(self, block: bulk.Block) -> bytes:
        return self.model.layout.encode(block.key, self.values | self._as_dumped(block, self.values))[0]

    def _as_dumped(self, block: bulk.Block, values: dict[str, bytes]) -> dict[str, bytes]:
        """What lies elsewhere than is assumed."""
        if Assumption.BULK_LAYOUT not in self.untrue or block.key not in self.model.parts:
            return {}
        level, reverb = f"{block.key}.level", f"{block.key}.reverb"
        return {level: values[reverb], reverb: values[level]}

    def _bulk(self, message: Message) -> list[Packet]:
        if not self.model.gs.bulk:
            raise _Refused(Breach.ADDRESS)
        if self.mode is KeyboardMode.ARRANGER and self.model.arranger_mode and not self.model.arranger_mode.bulk:
            return self._refuse_in_mode(message)
        if Assumption.UNNAMED_BYTES_STAY in self.untrue:
            name = next(name for name in self.model.layout.names("common") if self.model.parameters[name].hidden)
            self.memory.put({name: bytes([(self.memory.byte(name) + 1) % 128])})
        if message.command == DT1:
            self._write_bulk(message.packet)
            return []
        starting = [block for block in _REQUESTABLE if block.address == message.address]
        asked = next((block for block in starting if block.size == message.size), None)
        if asked is None:
            raise _Refused(Breach.SIZE if starting else Breach.ADDRESS)
        return asked.packets(b"".join(map(self._block, bulk.blocks_within(asked.address, asked.end))))

    def _write_bulk(self, packet: Packet) -> None:
        start, end = packet.address, packet.address + len(packet.data)
        blocks, content = bulk.blocks_within(start, end), sysex.from_nibbles(packet.data)
        if start not in _PACKET_STARTS:
            raise _Refused(Breach.ADDRESS)
        if end > blocks[-1].end:
            raise _Refused(Breach.SIZE)
        for block in blocks:
            first, last = max(start, block.address), min(end, block.end)
            held = bytearray(self._block(block))
            piece = content[(first - start) // 2 : (last - start) // 2]
            held[(first - block.address) // 2 : (last - block.address) // 2] = piece
            decoded = self.model.layout.decode(block.key, held)
            self.memory.put(decoded | self._as_dumped(block, decoded))
            if block.key in self.model.parts and first == block.address:
                if Assumption.BULK_RELOADS_KIT not in self.untrue:
                    self.memory.load_kit(block.key)
                if Assumption.BANK_SELECT_OUTSIDE_DUMP in self.untrue:
                    self.memory.write(f"{block.key}.rx-bank-select", b"\x01")
                self.memory.write(f"{block.key}.tone-lsb", b"\x00")

    def _stored(self, memory: StoredMemory, message: Message) -> list[Packet]:
        is_chord = (message.address, message.size) == (CHORD_ADDRESS, CHORD_SIZE) and message.command != DT1
        if self.mode is KeyboardMode.GS and Assumption.PROGRAMS_IN_GS_MODE in self.untrue:
            return self._refuse_in_mode(message)
        if is_chord and self.model.arranger and self.model.arranger.chord:
            chord = Packet(CHORD_ADDRESS, sysex.to_nibbles(self.arranger.chord_record(), low_first=True))
            return [] if Assumption.CHORD_REPLY in self.untrue else [chord]
        item = memory.item_at(message.address)
        if item is None or (message.command != DT1 and message.address != item.address):
            raise _Refused(Breach.ADDRESS)
        is_misjudged = Assumption.RECORD_SIZES in self.untrue or (
            Assumption.SONG_SIZE in self.untrue and not item.size_is_known
        )
        if item.area in self.closed_areas or is_misjudged:
            return []
        if message.command == DT1:
            is_selected = item.key == f"user.{self.arranger.user_program}"
            if item.key not in self.protected and (not is_selected or Assumption.SELECTED_PROGRAM in self.untrue):
                self._write_stored(memory, item, message.packet)
            return []
        asked = [one for one in memory.in_area(item.area) if item.address <= one.address < item.address + message.size]
        if sum(one.size for one in asked) != message.size or (len(asked) > 1 and not memory.opaque):
            raise _Refused(Breach.SIZE)
        return [packet for one in asked for packet in self.stored[one.key]]

    def _write_stored(self, memory: StoredMemory, item: StoredItem, packet: Packet) -> None:
        if memory.opaque:
            kept = [] if packet.address == item.address else self.stored[item.key]
            self.stored[item.key] = tuple(sorted([*(one for one in kept if one.address != packet.address), packet]))
            return
        values, offset = sysex.from_nibbles(packet.data, low_first=True), packet.address - item.address
        if offset % RECORD_PACKET_VALUES:
            raise _Refused(Breach.ADDRESS)
        expected = min(RECORD_PACKET_VALUES, item.size - offset)
        if len(values) > expected or (len(values) < expected and item.size_is_known):
            raise _Refused(Breach.SIZE)
        held, index = self.stored[item.key], offset // RECORD_PACKET_VALUES
        if index > len(held):
            raise _Refused(Breach.ADDRESS)
        rest = held[index].data[len(packet.data) :] if index < len(held) else b""
        self.stored[item.key] = (*held[:index], packet._replace(data=packet.data + rest), *held[index + 1 :])
