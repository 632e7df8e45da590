"""Gathers GS packets, individual and bulk, into the values of one model."""

from functools import cache

from models.codecs import universal
from models.codecs.channel import ChannelDecoder
from models.codecs.decode.blocks import BulkBlocks
from models.errors import FileError
from models.instruments.instrument import Instrument
from models.parameters.parameter import Parameter
from models.parameters.scales import Series, Text
from models.protocol.sysex import Packet
from models.setups.side_effects import driven_by, is_trigger, reloaded_by

# A hundred times what a whole keyboard takes one value at a time. It bounds the work that junk can cause.
_WORK_LIMIT = 500_000


@cache
def by_location(model: Instrument) -> dict[int, tuple[Parameter, int]]:
    """Each byte's parameter, and its offset there."""
    starts = sorted(model.by_address.items())
    return {start + offset: (parameter, offset) for start, parameter in starts for offset in range(parameter.size)}


def _is_a_list(parameter: Parameter) -> bool:
    """Whether each byte has a meaning of its own. Part of any other value is what a lost 00 byte leaves."""
    return isinstance(parameter.scale, Series | Text)


class WorkingMemory:
    """A later write to a value wins. A value stays even if a macro or kit comes after it, since packets get reordered
    and a restore sends macros first; only a second, different choice of that macro drops what the first had."""

    def __init__(self, model: Instrument) -> None:
        self.model = model
        self.blocks = BulkBlocks(model)
        # Macros, types and kits that came after values which they would reload on a keyboard.
        self.late_triggers: dict[str, None] = {}
        # Whether any message held only part of a value.
        self.had_fragments = False
        # Whether a piano's part was connected after the effect was set, which overwrites some of its settings.
        self.connects_late = False
        self._values: dict[str, bytes] = {}
        self._fragments: dict[str, dict[int, int]] = {}
        self._fragment_places: dict[str, str] = {}
        self._channels = ChannelDecoder(model)
        self._work = 0

    @property
    def values(self) -> dict[str, bytes]:
        self._spend(20 * self.blocks.read_into(self._values))
        return self._values

    def take(self, packet: Packet, place: str) -> list[tuple[Packet, bool]]:
        """An individual write. Returns it cut at the parameters' borders, with whether each piece found one."""
        self._spend(len(packet.data))
        locations, pieces = by_location(self.model), []
        start, end = packet.address, packet.address + len(packet.data)
        while start < end:
            if location := locations.get(start):
                stop = min(start + location[0].size - location[1], end)
            else:
                stop = next((at for at in range(start, end) if at in locations), end)
            piece = Packet(start, packet.data[start - packet.address : stop - packet.address])
            if location:
                self._take_piece(*location, piece.data, place)
            pieces.append((piece, location is not None))
            start = stop
        return pieces

    def take_universal(self, raw: bytes) -> bool:
        self._spend(len(raw))
        return self._write_all(universal.writes(self.model, self.values, raw))

    def take_channel(self, raw: bytes) -> bool:
        return self._write_all(self._channels.writes(self.values, raw))

    def finish(self) -> tuple[list[str], dict[str, str]]:
        """Of the values that came only in part: the lists, which their defaults complete, and the others' places."""
        values, completed, short = self.values, [], {}
        for name in self._fragments:
            parameter = self.model.parameters[name]
            if not _is_a_list(parameter):
                short[name] = self._fragment_places[name]
            elif name not in values:
                values[name] = self._overlaid(parameter, parameter.default or b" " * parameter.size)
                completed.append(name)
        return completed, short

    def _take_piece(self, parameter: Parameter, offset: int, data: bytes, place: str) -> None:
        name, before = parameter.name, self.values.get(parameter.name)
        if len(data) < parameter.size:
            self.had_fragments, self._fragment_places[name] = True, place
            self._fragments.setdefault(name, {}).update(enumerate(data, start=offset))
            if len(self._fragments[name]) < parameter.size and not (before and _is_a_list(parameter)):
                return
            data = self._overlaid(parameter, before or bytes(parameter.size))
        self._fragments.pop(name, None)
        self._write(name, data)

    def _overlaid(self, parameter: Parameter, base: bytes) -> bytes:
        return bytes(self._fragments[parameter.name].get(index, byte) for index, byte in enumerate(base))

    def _write_all(self, writes: dict[str, bytes]) -> bool:
        self._spend(len(writes))
        for name, data in writes.items():
            self._write(name, data)
        return bool(writes)

    def _write(self, name: str, data: bytes) -> None:
        values = self._values
        before, values[name] = values.get(name), data
        if driven := driven_by(self.model, values, name):
            self.connects_late |= any(other in values for other in ("mfx.type", *driven))
        if before == data or not is_trigger(name):
            return
        reloaded = reloaded_by(self.model, values, name)
        self._spend(len(reloaded) // 20)
        earlier = [other for other in reloaded if other in values]
        if before is None:
            self.late_triggers |= {name: None} if earlier else {}
            return
        for other in earlier:
            del values[other]

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > _WORK_LIMIT:
            raise FileError("It sets the same values over and over, far more than any dump or song. Split it up.")
