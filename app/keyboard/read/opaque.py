"""Reads items whose contents, packet count and packet lengths are not documented.

Nothing in such a reply says that it is whole. So it must have the shape of the other programs, or come twice alike.
"""

from collections.abc import Mapping, Sequence

from app.keyboard.keyboard import TIMEOUTS, Keyboard
from app.keyboard.pace import LONG_QUIET_SECONDS
from app.keyboard.read.consensus import Read, agreed
from app.keyboard.read.read_result import ReadResult
from app.keyboard.read.retry import retry
from app.midi.link import Heard
from models.errors import Cancelled, PortLost
from models.parameters.stored import Packets, StoredItem, shape
from models.protocol import shapes, wire
from models.protocol.shapes import Shape
from models.protocol.sysex import Packet

_TIMEOUTS = (*TIMEOUTS, *TIMEOUTS[-1:] * 3)
_READS_ON_A_FAULTY_LINE = 4
# Where more than this share of the programs is smaller than the rest, programs come in several sizes.
_FEW = 0.2
# A song is read twice if it is brief, or if that keeps a whole backup within this share over its dump.
_BRIEF_SECONDS = 1.0
_SECOND_READ_SHARE = 0.25
_STARTING_SECONDS = 0.8


def read(keyboard: Keyboard, read_result: ReadResult, items: list[StoredItem], expected: Mapping[str, Packets]) -> None:
    _OpaqueReader(keyboard, read_result, items, expected).read()


class _OpaqueReader:
    def __init__(
        self, keyboard: Keyboard, read_result: ReadResult, items: list[StoredItem], expected: Mapping[str, Packets]
    ) -> None:
        assert keyboard.model.memory
        self._keyboard, self._memory, self._read_result, self._items = (
            keyboard,
            keyboard.model.memory,
            read_result,
            items,
        )
        self._expected = {item: shape(item, expected[item.key]) for item in items if item.key in expected}
        # Each item's reads, and the shape of the largest that was not spoilt.
        self._reads: dict[StoredItem, list[Read]] = {item: [] for item in items}
        self._largest: dict[StoredItem, Shape] = {}
        self._usual: Shape | None = None
        self._is_smaller_rare = False

    def read(self) -> None:
        items = self._items
        for _ in range(2):
            lacking = [item for item in items if not self._has(item)]
            slots = _span(items) // items[0].size
            if len(lacking) < 3 or 2 * len(lacking) <= slots or not self._ask(items, TIMEOUTS[-1]):
                break
            if self._usual and not self._expected:
                # Programs that all lost the same bytes would have one shape too.
                self._ask([next(item for item in items if self._largest.get(item) == self._usual)], TIMEOUTS[0])
        retry(
            self._keyboard,
            items,
            lambda item, timeout: self._ask([item], timeout),
            self._has,
            heard_before=bool(self._largest),
            timeouts=_TIMEOUTS,
        )
        smaller = (item.label for item in self._largest if not self._has(item) and self._is_too_small(item))
        self._read_result.remarks += [f"{label} came smaller than the other programs each time." for label in smaller]

    def _has(self, item: StoredItem) -> bool:
        return self._read_result.has_whole(item.key)

    def _ask(self, items: Sequence[StoredItem], timeout: float) -> bool:
        keyboard, damaged = self._keyboard, self._keyboard.damaged_messages
        gathered: dict[StoredItem, dict[int, Packet]] = {}

        def take(packet: Packet) -> Heard:
            item = self._memory.item_at(packet.address)
            if item is None:
                # Its address has lost a zero, or it is a part of the reply that a file could not hold.
                keyboard.damaged_messages += 1
                return Heard.USELESS
            if not items[0].address <= packet.address < items[-1].end:
                return Heard.NOT_MINE
            packets = gathered.setdefault(item, {})
            if packet.address in packets and len(packets[packet.address].data) >= len(packet.data):
                return Heard.USELESS
            packets[packet.address] = packet
            return Heard.MORE_TO_COME

        def found(item: StoredItem) -> Packets:
            return tuple(sorted(gathered[item].values()))

        def quiet() -> float:
            last = items[-1]
            if last not in gathered:
                return keyboard.pace.quiet(LONG_QUIET_SECONDS) if len(items) > 1 else keyboard.pace.quiet()
            # Only silence ends a reply: one that has the shape expected may still go on.
            return self._quiet(last, shape(last, found(last)), [shape(one, found(one)) for one in gathered])

        try:
            heard = keyboard.ask(self._memory.protocol, items[0].address, _span(items), take, timeout, quiet)
        except (Cancelled, PortLost):
            # The item that was arriving may have had more to come.
            self._take({one: found(one) for one in sorted(gathered, key=lambda one: one.address)[:-1]}, damaged)
            self._read_result.heard.update(one.area for one in gathered)
            for item in (one for one in gathered if not one.size_is_known and one.key not in self._read_result.stored):
                self._read_result.stored[item.key] = found(item)
                self._read_result.doubtful.add(item.key)
            raise
        self._take({item: found(item) for item in gathered}, damaged)
        keyboard.unusable_replies += keyboard.damaged_messages > damaged
        self._read_result.heard.update([items[0].area] if heard else [])
        return heard

    def _quiet(self, item: StoredItem, so_far: Shape, all_so_far: list[Shape]) -> float:
        pace = self._keyboard.pace
        earlier = None if self._keyboard.link.has_seen_faults else self._largest.get(item)
        likely = self._expected.get(item) or earlier
        if so_far in (likely, self._usual or shapes.whole_shape(all_so_far)):
            return pace.one_more_packet()
        ends_short = so_far[-1][1] < max(length for _, length in so_far)
        return pace.short_quiet() if ends_short or item.size_is_known else pace.quiet()

    def _take(self, found: Mapping[StoredItem, Packets], damaged_before: int) -> None:
        damaged = self._keyboard.damaged_messages - damaged_before
        found = {item: packets for item, packets in found.items() if item in self._reads}
        # If many had a packet spoilt, the commonest shape is that of a spoilt program.
        if 3 * damaged < len(found):
            for item, packets in found.items():
                self._largest[item] = max(self._largest.get(item, ()), shape(item, packets), key=shapes.size)
            self._compare_programs()
        for item, packets in found.items():
            self._reads[item].append(Read(packets, damaged))
            self._evaluate(item)

    def _compare_programs(self) -> None:
        known = [one for item, one in self._largest.items() if item.size_is_known]
        before, self._usual = self._usual, shapes.whole_shape(known)
        self._is_smaller_rare = sum(one != self._usual for one in known) <= _FEW * len(known)
        if before and before != self._usual:
            for item in (item for item, reads in self._reads.items() if reads):
                self._evaluate(item)

    def _is_proved_by_shape(self, item: StoredItem, packets: Packets) -> bool:
        own, largest = shape(item, packets), self._largest.get(item, ())
        return own in (self._expected.get(item), self._usual) and shapes.size(own) >= shapes.size(largest)

    def _is_too_small(self, item: StoredItem) -> bool:
        """Nothing tells a program that is always smaller than all the others from one that always loses a packet."""
        is_smaller = shapes.size(self._largest.get(item, ())) < shapes.size(self._usual or ())
        return is_smaller and self._is_smaller_rare and item not in self._expected

    def _has_hole(self, item: StoredItem, packets: Packets) -> bool:
        memory, stored = self._memory, self._read_result.stored
        programs = (one for one in memory.items if one.size_is_known and one.key in stored and one is not item)
        if item.size_is_known and not self._usual:
            # A program's packets may lie anywhere, so only the other programs could show that one is absent.
            return False
        starts = {0, *(stored[one.key][0].address - one.address for one in programs)}
        return shapes.has_hole(shape(item, packets), starts)

    def _evaluate(self, item: StoredItem) -> None:
        """An item is doubtful until there is reason to trust one of its reads."""
        read_result, reads = self._read_result, self._reads[item]
        self._keyboard.link.has_seen_faults |= reads[-1] != reads[0]
        latest, trusted = reads[-1].packets, None
        if self._is_proved_by_shape(item, latest):
            trusted = latest
        elif len(reads) >= self._reads_needed(latest) and (alike := agreed(reads)):
            trusted = None if self._is_too_small(item) or self._has_hole(item, alike) else alike
        elif len(reads) == 1 and self._is_too_long_to_read_twice(item, latest):
            trusted = latest
            read_result.remarks.append(
                f"{item.label} was read once, and nothing in it shows where it should end."
                f" A backup of only the {item.area} reads it twice and compares."
            )
        self._keyboard.link.has_seen_faults |= trusted is None and self._usual is not None
        read_result.stored[item.key] = trusted or max(latest, read_result.stored.get(item.key, ()), key=_byte_count)
        (read_result.doubtful.discard if trusted else read_result.doubtful.add)(item.key)

    def _reads_needed(self, packets: Packets) -> int:
        """Two reads may lose the same packet, the more likely the worse the line."""
        if self._keyboard.link.has_seen_faults:
            return _READS_ON_A_FAULTY_LINE
        has_time = len(self._read_result.items) < 3 and self._seconds(packets) < _BRIEF_SECONDS
        return 3 if has_time else 2

    def _is_too_long_to_read_twice(self, item: StoredItem, packets: Packets) -> bool:
        own, total = self._seconds(packets), sum(map(self._seconds, self._read_result.stored.values()))
        return (
            not (item.size_is_known or self._expected or self._keyboard.link.has_seen_faults)
            and len(self._read_result.stored) > 1
            and own > max(_BRIEF_SECONDS, _SECOND_READ_SHARE * total - _STARTING_SECONDS)
            and shapes.is_seamless(shape(item, packets))
            and not self._has_hole(item, packets)
        )

    def _seconds(self, packets: Packets) -> float:
        overhead = self._memory.protocol.overhead
        return sum(wire.wire_seconds(overhead + len(packet.data)) + wire.GAP_SECONDS for packet in packets)


def _span(items: Sequence[StoredItem]) -> int:
    return items[-1].address + items[-1].size - items[0].address


def _byte_count(packets: Packets) -> int:
    return sum(len(packet.data) for packet in packets)
