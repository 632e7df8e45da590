"""Reads bulk blocks, single parameters and stored records into a ReadResult."""

from collections.abc import Mapping

from app.keyboard.assembler import BlockAssembler
from app.keyboard.keyboard import TIMEOUTS, Keyboard
from app.keyboard.read import opaque
from app.keyboard.read.read_result import ReadResult
from app.keyboard.read.retry import retry
from models.parameters.gs import bulk
from models.parameters.parameter import Area, Parameter
from models.parameters.stored import RECORD_PACKET_VALUES, Packets, StoredItem, record_packets
from models.protocol.sysex import GS
from models.remarks import Remark, listed

# The first round does not wait long, because a late reply is still taken while the next is asked for.
_SINGLE_TIMEOUTS = (0.3, *TIMEOUTS[1:])
_BLOCKS_WORTH_A_WHOLE_DUMP = 15


def read(keyboard: Keyboard, read_result: ReadResult, expected: Mapping[str, Packets] | None = None) -> None:
    """Stored memory first, since it is what cannot be made again. `expected` is what a read-back should find."""
    keyboard.progress.expect(read_result.seconds)
    memory = keyboard.model.memory
    for area in (*(area for area in Area if area.stored), Area.SETUP, Area.DRUMS):
        items = [item for item in read_result.items if item.area is area]
        if items and memory and memory.opaque:
            opaque.read(keyboard, read_result, items, expected or {})
        elif items:
            _read_records(keyboard, read_result, items)
        blocks = [block for block in read_result.blocks if block.area is area]
        singles = [one for one in read_result.singles if one.area is area and keyboard.reach.by_sysex(one)]
        assumed = [one for one in singles if keyboard.model.is_assumed(one) and one not in read_result.absent]
        if blocks and keyboard.reach.has_bulk:
            _read_blocks(keyboard, read_result, blocks)
        if not blocks or area in read_result.heard:
            _read_singles(keyboard, read_result, [one for one in singles if not keyboard.model.is_assumed(one)])
            _read_assumed(keyboard, read_result, assumed)


def _read_assumed(keyboard: Keyboard, read_result: ReadResult, assumed: list[Parameter]) -> None:
    _read_singles(keyboard, read_result, assumed)
    if assumed and not any(one.name in read_result.values for one in assumed) and keyboard.answers():
        read_result.absent += assumed
        read_result.remarks.append(
            Remark(
                f"The {keyboard.model.name} does not answer for ",
                listed(assumed, 3),
                ". Those addresses are only assumed.",
            )
        )


def _read_blocks(keyboard: Keyboard, read_result: ReadResult, blocks: list[bulk.Block]) -> None:
    area, heard = blocks[0].area, False
    if area is Area.SETUP and len(blocks) >= _BLOCKS_WORTH_A_WHOLE_DUMP:
        whole = BlockAssembler.of_block(bulk.WHOLE_SETUP)
        try:
            heard = keyboard.ask_block(GS, bulk.WHOLE_SETUP.address, bulk.WHOLE_SETUP.size, whole)
        finally:
            for block in blocks:
                if content := whole.piece((block.address - bulk.SETUP_START) // 2, block.length):
                    read_result.take_block(block, content)
                    read_result.heard.add(area)
    assembler = {block: BlockAssembler.of_block(block) for block in blocks}

    def ask(block: bulk.Block, timeout: float) -> bool:
        answered = keyboard.ask_block(GS, block.address, block.size, assembler[block], timeout)
        if content := assembler[block].content:
            read_result.take_block(block, content)
        read_result.heard.update([area] if answered else [])
        return answered

    # A mode that gives no dump of the setup gives none of the drums either, so one request shows both.
    earlier = {block.area for block in read_result.blocks} & {Area.SETUP} - {area}
    if earlier - read_result.heard and not ask(blocks[0], TIMEOUTS[0]):
        return
    retry(keyboard, blocks, ask, lambda block: block.key in read_result.blocks_read, heard_before=heard)


def _read_singles(keyboard: Keyboard, read_result: ReadResult, singles: list[Parameter]) -> None:
    unanswered: set[str] = set()

    def ask(parameter: Parameter, timeout: float) -> bool:
        found = keyboard.ask_single(parameter, timeout, unanswered)
        if not found and keyboard.model.gs.bulk and (block := bulk.BLOCKS.get(parameter.name)):
            # A drum map's name is a bulk block by itself, and may be given only as that.
            assembler = BlockAssembler.of_block(block)
            keyboard.ask_block(GS, block.address, block.size, assembler)
            found = keyboard.model.layout.decode(block.key, assembler.content) if assembler.content else {}
        read_result.values |= found
        unanswered.add(parameter.name)
        unanswered.difference_update(found)
        read_result.heard.update([parameter.area] if found else [])
        return bool(found)

    def has(parameter: Parameter) -> bool:
        return parameter.name in read_result.values

    retry(keyboard, singles, ask, has, heard_before=len(singles) < 4, timeouts=_SINGLE_TIMEOUTS)


def _read_records(keyboard: Keyboard, read_result: ReadResult, items: list[StoredItem]) -> None:
    memory = keyboard.model.memory
    assert memory
    assembler = {item: BlockAssembler.of_record(item) for item in items}
    shorts: dict[StoredItem, list[bytes]] = {item: [] for item in items}
    damaged = keyboard.damaged_messages

    def may_have_lost_its_end(item: StoredItem, short: bytes) -> bool:
        """One that ends on a full packet looks just as it would if its last ones never came."""
        if len(short) % RECORD_PACKET_VALUES:
            return False
        others_are_full = any(assembler[other].content for other in items if other.size == item.size)
        lacks_one_packet = item.size - len(short) <= RECORD_PACKET_VALUES
        return others_are_full or lacks_one_packet or keyboard.damaged_messages > damaged

    def ask(item: StoredItem, timeout: float) -> bool:
        answered = keyboard.ask_block(memory.protocol, item.address, item.size, assembler[item], timeout)
        record, short = assembler[item].content, None if item.size_is_known else assembler[item].short_reply()
        if record:
            read_result.stored[item.key] = record_packets(item, record)
            read_result.doubtful.discard(item.key)
        elif short:
            shorts[item].append(short)
            longest = max(reversed(shorts[item]), key=len)
            read_result.stored[item.key] = record_packets(item, longest)
            read_result.doubtful.add(item.key)
            needed = 2 if len(longest) % RECORD_PACKET_VALUES else 3
            if shorts[item].count(longest) >= needed and not may_have_lost_its_end(item, longest):
                read_result.doubtful.discard(item.key)
                read_result.remarks.append(f"{item.label} is shorter than assumed, and came the same each time.")
        read_result.heard.update([item.area] if answered else [])
        return answered

    retry(keyboard, items, ask, lambda item: read_result.has_whole(item.key))
