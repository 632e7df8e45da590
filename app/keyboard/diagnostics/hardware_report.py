"""Tries each read that the docs call assumed, and writes down what happened. It only ever sends requests."""

import platform
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from app import __version__
from app.keyboard.assembler import BlockAssembler
from app.keyboard.connect.mode import find_reach
from app.keyboard.diagnostics import trace
from app.keyboard.diagnostics.doctor import Diagnosis, examine, item_packets
from app.keyboard.keyboard import Keyboard
from app.keyboard.progress import Progress
from app.keyboard.read import layout_check
from app.keyboard.read.read_result import ReadResult
from app.keyboard.read.reading import read
from app.midi.link import Link, Traffic
from models import words
from models.errors import PortLost
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.parameters.gs import bulk
from models.parameters.parameter import Area
from models.parameters.stored import StoredMemory, record_packets, shape
from models.protocol.sysex import GS
from models.remarks import for_command_line
from models.setups.arranger_channels import arranger_channels
from models.setups.setup import record_fields
from models.setups.values import tone_of

_COMPARED_OWNERS = ("master", "reverb", "chorus", "part.1", "drum.1.38", "drum.2.42")
_COMPARED_IN_EVERY_PART = ("tone", "level", "rx-channel", "rhythm")


class HardwareCheck(NamedTuple):
    assumption: str
    # None where the keyboard did not answer, so that nothing was learnt.
    held: bool | None
    detail: str = ""

    def __str__(self) -> str:
        outcome = {True: "held", False: "DID NOT HOLD", None: "no answer"}[self.held]
        return f"[{outcome}] {self.assumption} {self.detail}".strip()


def report(link: Link, model: Instrument | None, device_id: int | None, progress: Progress) -> tuple[Diagnosis, str]:
    recorded, on_traffic = trace.Trace(), link.on_traffic

    def record(traffic: Traffic) -> None:
        recorded.add(traffic)
        on_traffic(traffic)

    link.on_traffic = record
    results: list[str] = []
    try:
        progress.begin("Examining the connection")
        diagnosis = examine(link, model, device_id)
        if keyboard := diagnosis.keyboard:
            keyboard.progress = progress
            progress.begin("Trying what is assumed")
            try:
                for check in checks(keyboard):
                    results.append(str(check))
            except PortLost as lost:
                results.append(f"The rest could not be tried. {lost}")
    finally:
        link.on_traffic = on_traffic
    reader = trace.TraceReader(
        keyboard.model if keyboard else model or catalog.DEFAULT, keyboard.mode if keyboard else None
    )
    lines = [
        f"E-Keys {__version__} hardware report, {date.today()}",
        f"{platform.platform()}, Python {platform.python_version()}, port {link.port.name}",
        "Only requests were sent. The trace holds the settings, programs and songs that were read.",
        *("", "Connection", *diagnosis.lines()),
        *("", "Assumptions", *(results or ["None could be tried: nothing can be read."])),
        *("", "Wire trace", trace.HEADING, *(str(reader.line(traffic)) for traffic in recorded.take())),
    ]
    return diagnosis, "\n".join(lines) + "\n"


def checks(keyboard: Keyboard) -> Iterator[HardwareCheck]:
    model = keyboard.model
    if not keyboard.readable:
        return
    if model.arranger_mode:
        yield from _mode(keyboard)
    if keyboard.reach.has_bulk:
        yield from _bulk_dump(keyboard)
    if model.tones.has_lsbs:
        yield from _listed_tones(keyboard)
    yield from _undocumented(keyboard)
    if model.memory:
        yield from _programs(keyboard, model.memory)
        yield from _unknown_sizes(keyboard, model.memory)


def _mode(keyboard: Keyboard) -> Iterator[HardwareCheck]:
    """Each holds or not in the present mode, so a report from each mode is worth having."""
    model, reach = keyboard.model, find_reach(keyboard)
    mode = f"in {reach.mode.label}" if reach.mode else "in either mode"
    names = ("master.tune", "reverb.time", "chorus.rate", "part.4.level", "drum.1.38.level")
    answers = {name: any(keyboard.ask_single(model.parameters[name]) for _ in range(2)) for name in names}
    odd = [name for name, answered in answers.items() if answered != reach.by_sysex(model.parameters[name])]
    what = "only master tune and the reverb's type, level and time" if reach.is_limited else "the whole GS map"
    yield HardwareCheck(f"It answers for {what} {mode}.", not odd, f"Otherwise: {', '.join(odd)}." if odd else "")
    block = bulk.BLOCKS["part.1"]
    dumps = any(keyboard.ask_block(GS, block.address, block.size, BlockAssembler.of_block(block)) for _ in range(2))
    yield HardwareCheck(f"It gives {'a' if reach.has_bulk else 'no'} bulk dump {mode}.", dumps == reach.has_bulk)
    if model.memory and model.arranger and model.arranger.channels_in_globals:
        item = model.memory.item("globals")
        record = keyboard.ask_record(item) or keyboard.ask_record(item)
        yield HardwareCheck(f"Its stored memory answers {mode}.", record is not None)
        found = arranger_channels(model, record_fields(model, item.key, record_packets(item, record)) if record else {})
        detail = f"Basic {found.basic}, style {found.style}: compare them with the panel." if record else ""
        is_odd = found.basic is not None and found.basic in (found.style, *found.chords)
        yield HardwareCheck("The arranger's channels are in the globals.", _held(record, is_odd), detail)


def _listed_tones(keyboard: Keyboard) -> Iterator[HardwareCheck]:
    model = keyboard.model
    held = {owner: keyboard.ask_single(model.parameters[f"{owner}.tone"]) for owner in model.parts}
    odd = [owner for owner, found in held.items() if found and not getattr(tone_of(model, found, owner), "name", "")]
    detail = f"Not listed: {words.listed(odd)}." if odd else ""
    yield HardwareCheck(
        "The tone list has each part's tone, and so its bank LSB.", _held(any(held.values()), odd), detail
    )


def _bulk_dump(keyboard: Keyboard) -> Iterator[HardwareCheck]:
    model = keyboard.model
    read_result = ReadResult.of_areas(model, (Area.SETUP, Area.DRUMS))
    read_result.singles = []
    read(keyboard, read_result)
    missing = [for_command_line(one) for one in read_result.missing()]
    detail = f"Missing: {words.listed(missing)}." if missing else ""
    yield HardwareCheck(
        "The bulk dump has the blocks and sizes of other GS units.", _held(read_result.heard, missing), detail
    )
    names = [
        one.name
        for one in model.visible
        if one.address is not None and (one.owner in _COMPARED_OWNERS or one.key in _COMPARED_IN_EVERY_PART)
        if one.area is Area.SETUP or one.owner in _COMPARED_OWNERS
    ]
    same, different = layout_check.compare(keyboard, read_result.values, names)
    detail = f"{len(same)} values agree" + (f"; these do not: {', '.join(different)}." if different else ".")
    yield HardwareCheck("The bulk dump's layout is that of other GS units.", _held(same + different, different), detail)


def _undocumented(keyboard: Keyboard) -> Iterator[HardwareCheck]:
    """One of each kind that the manual leaves out, or that has no sure place in the dump."""
    model = keyboard.model
    doubtful = [
        one
        for one in model.visible
        if one.address is not None and (one.undocumented or (model.gs.bulk and one.place is None))
        if keyboard.can_read(one)
    ]
    last_slot = [one for one in model.by_owner.get("mfx", ()) if one.key.isdigit()][-1:]
    for parameter in {one.key: one for one in (*reversed(doubtful), *last_slot)}.values():
        answered = any(keyboard.ask_single(parameter) for _ in range(2))
        yield HardwareCheck(f"{parameter.name} can be read at {parameter.address_text}.", answered)


def _programs(keyboard: Keyboard, memory: StoredMemory) -> Iterator[HardwareCheck]:
    items = memory.in_area(Area.USER_PROGRAMS)[:4]
    if memory.opaque:
        shapes = {shape(item, item_packets(keyboard, item)) for item in items}
        detail = f"Offsets and lengths: {sorted(shapes)}."
        yield HardwareCheck("Every user program has packets of one shape.", _held(any(shapes), len(shapes) > 1), detail)
        return
    records = {item: record for item in items if (record := keyboard.ask_record(item))}
    heard = records or item_packets(keyboard, items[0])
    yield HardwareCheck("Sizes count whole bytes, two nibbles to each.", _held(heard, len(records) < len(items)))
    odd = [
        name
        for item, record in records.items()
        for name, data in record_fields(keyboard.model, item.key, record_packets(item, record)).items()
        if not keyboard.model.parameters[name].scale.holds(data)
    ]
    detail = f"Out of range: {words.listed(odd)}." if odd else "Every field is within its range."
    yield HardwareCheck("The low nibble comes first.", _held(records, odd), detail if records else "")


def _unknown_sizes(keyboard: Keyboard, memory: StoredMemory) -> Iterator[HardwareCheck]:
    for item in {item.area: item for item in reversed(memory.items) if not item.size_is_known}.values():
        packets = item_packets(keyboard, item)
        count = sum(len(packet.data) for packet in packets)
        detail = f"{count} data bytes came in {len(packets)} packets."
        is_short = not memory.opaque and count != 2 * item.size
        yield HardwareCheck(f"{item.label} answers a request of the assumed size.", _held(packets, is_short), detail)


def _held(heard: object, contradicted: object) -> bool | None:
    return not contradicted if heard else None
