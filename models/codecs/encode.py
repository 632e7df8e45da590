"""A setup as messages that any program can send to a keyboard."""

import re

from models.codecs.decode import Found, Reading, decode
from models.codecs.note import EKeysNote
from models.instruments.instrument import Instrument
from models.instruments.reach import Reach
from models.parameters.gs import bulk
from models.parameters.parameter import Area, Values
from models.planner import Step, channel, plan, tones
from models.protocol.modes import mode_of
from models.protocol.sysex import DEFAULT_DEVICE_ID
from models.setups.setup import Setup

# Few, so that a note is no longer than the packets that a keyboard expects.
_VALUES_IN_A_NOTE = 3


def messages(setup: Setup, device_id: int = DEFAULT_DEVICE_ID, *, use_channel: bool = False) -> list[bytes]:
    """`use_channel` adds the channel messages that a MIDI file can hold and a .syx cannot."""
    model = setup.instrument
    steps = working_steps(model, setup.values, use_channel=use_channel)
    return [message for step in steps for message in step.messages(device_id)] + stored_messages(setup, device_id)


def stored_messages(setup: Setup, device_id: int = DEFAULT_DEVICE_ID) -> list[bytes]:
    memory = setup.instrument.memory
    if memory is None:
        return []
    return [
        memory.protocol.dt1(packet, device_id) for item in memory.items for packet in setup.stored.get(item.key, ())
    ]


def saved_messages(setup: Setup, device_id: int = DEFAULT_DEVICE_ID, *, use_channel: bool = False) -> list[bytes]:
    """`messages`, after whatever notes it takes for the file to read back as exactly this setup."""
    plain = messages(setup, device_id, use_channel=use_channel)
    model_note = EKeysNote(model=setup.model).message()
    readings = [_read_back([model_note, *plain])]
    if any(raw[0] != 0xF0 for raw in plain):
        # A program change does not say which set of parts it is for, or that its LSB is only the tone list's.
        readings.append(decode([Found(raw, "") for raw in (model_note, *plain)]).setup.values)
    misread = {name for read in readings for name, _ in read.items() ^ setup.values.items()}
    wrong = sorted(misread, key=setup.instrument.order.__getitem__)
    corrections = [(name, setup.values[name].hex().upper() if name in setup.values else None) for name in wrong]
    notes = [
        EKeysNote(model=setup.model, data=dict(corrections[start : start + _VALUES_IN_A_NOTE])).message()
        for start in range(0, len(corrections), _VALUES_IN_A_NOTE)
    ]
    has_effect = any(name.startswith("mfx.") for name in setup.values)
    if not notes and (not plain or has_effect or _read_back(plain) != setup.values):
        notes = [model_note]
    return notes + plain


def copied_messages(reading: Reading, *, use_channel: bool = False) -> list[bytes]:
    """A file that was read, extras and all. Its own packets stay as they were if they are fit to send."""
    setup = reading.setup
    if reading.messages or (setup.is_empty and reading.extras):
        own, places = reading.messages, [position for _, position in reading.extras]
    else:
        own = saved_messages(setup, reading.device_id, use_channel=use_channel)
        places = [0 if mode_of(raw) else len(own) for raw, _ in reading.extras]
    placed = [*zip(places, (raw for raw, _ in reading.extras), strict=True), *enumerate(own)]
    copied = [raw for _, raw in sorted(placed, key=lambda pair: pair[0])]
    if (reading.messages or reading.extras) and _read_back(copied) != setup.values:
        # Its addresses suggest another model than the one that it was read for.
        copied.insert(0, EKeysNote(model=setup.model).message())
    return copied


def _read_back(messages: list[bytes]) -> dict[str, bytes]:
    return decode([Found(raw, "") for raw in messages if raw[0] == 0xF0]).setup.values


def working_steps(model: Instrument, values: Values, *, use_channel: bool, use_bulk: bool = True) -> list[Step]:
    """Every one of `values`, even those of a block that is only partly known."""
    planned = plan(model, {}, values, use_channel=use_channel, use_bulk=use_bulk)
    if not (use_bulk and model.gs.bulk):
        return planned.steps
    if not planned.unsent:
        return [_as_dumped(model, values, step) for step in planned.steps]
    steps = []
    for area in (Area.SETUP, Area.DRUMS):
        runs = [step for key, block in bulk.BLOCKS.items() if block.area is area for step in _runs(model, key, values)]
        covered = {name for step in runs for name in step.writes}
        rest = {
            name: data for name, data in values.items() if name not in covered and model.parameters[name].area is area
        }
        singles = plan(model, {}, rest, use_bulk=False, use_channel=False).steps
        # A macro or tone that goes singly must not undo the packets, and Rx Bank Select must follow them.
        late = [step for step in singles if any(name.endswith(".rx-bank-select") for name in step.writes)]
        steps += [step for step in singles if step not in late] + runs + late
        for owner in model.parts if use_channel and area is Area.SETUP else ():
            if tones.needs_channel(owner, {}, values):
                steps += tones.by_channel(model, dict(values), owner, values[f"{owner}.tone-lsb"], has_tone=True)
    return steps + (channel_steps(model, values) if use_channel else [])


def channel_steps(model: Instrument, values: Values) -> list[Step]:
    """For those of `values` that go only by channel message, to a keyboard that has the rest."""
    return channel.by_channel(Reach(model), values, values.keys() & model.channel_names).steps


def _as_dumped(model: Instrument, values: Values, step: Step) -> Step:
    """A drum map's name is a little quicker singly, but a whole map goes in the keyboard's own packets."""
    for number, names in model.drum_maps.items():
        name = f"drum.{number}.name"
        if name in step.writes and all(other in values for other in names):
            return Step(bulk.BLOCKS[name].packets(values[name])[0], step.writes)
    return step


def _runs(model: Instrument, key: str, values: Values) -> list[Step]:
    """Packets for each stretch of known bytes that holds what cannot go singly, from where a packet may start."""
    content, known = model.layout.encode(key, values)
    steps = []
    for run in re.finditer(b"\x01+", known):
        start = run.start() + -run.start() % bulk.PACKET_VALUES
        inside = [(name, place) for name, place in model.layout.places[key] if start <= place.offset < run.end()]
        if all(model.parameters[name].address is not None and values[name].isascii() for name, _ in inside):
            continue
        packets = bulk.packets(bulk.BLOCKS[key].address + 2 * start, content[start : run.end()])
        found = [Step(packet, {}) for packet in packets]
        for name, place in inside:
            found[(place.offset + place.length - 1 - start) // bulk.PACKET_VALUES].writes[name] = values[name]
        steps += found
    return steps
