"""Tries each read that the docs call assumed, and writes down what happened. It only ever sends requests."""

import platform
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from app import __version__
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
from models.parameters.parameter import Area
from models.parameters.stored import StoredMemory, record_packets, shape
from models.remarks import for_command_line
from models.setups.setup import record_fields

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
    reader = trace.TraceReader(keyboard.model if keyboard else model or catalog.DEFAULT)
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
    if model.gs.bulk:
        yield from _bulk_dump(keyboard)
    yield from _undocumented(keyboard)
    if model.memory:
        yield from _programs(keyboard, model.memory)
        yield from _unknown_sizes(keyboard, model.memory)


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
