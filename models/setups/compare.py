"""Two setups' differences, in words."""

from typing import NamedTuple

from models.instruments.instrument import Instrument
from models.parameters.parameter import Values
from models.parameters.stored import Packets, record_of
from models.protocol.sysex import to_hex
from models.setups.setup import Setup, record_fields
from models.setups.values import in_context, text_of

NOT_SET = "not set"


class Difference(NamedTuple):
    """`name` is a parameter's, or the key of a stored item that differs outside any field."""

    name: str
    label: str
    before: str | None
    after: str | None

    def __str__(self) -> str:
        before, after = (NOT_SET if text is None else text or '""' for text in (self.before, self.after))
        return f"{self.label}: {before} → {after}"


def differences(first: Setup, second: Setup) -> list[Difference]:
    """Both must be for the same model."""
    model = first.instrument
    before, after = dict(first.values), dict(second.values)
    items = []
    for item in model.memory.items if model.memory else ():
        old, new = first.stored.get(item.key), second.stored.get(item.key)
        if old == new:
            continue
        old_fields, new_fields = (
            record_fields(model, item.key, held) if old and new and held else {} for held in (old, new)
        )
        before |= old_fields
        after |= new_fields
        if old_fields == new_fields or _differ_outside_fields(model, item.key, old or (), new or ()):
            items.append(Difference(item.key, item.label, _size(old), _size(new, ", different" if old else "")))

    def text(values: Values, name: str) -> str | None:
        return text_of(model, values, model.parameters[name]) if name in values else None

    names = {name for name in before.keys() | after.keys() if before.get(name) != after.get(name)}
    # A bank LSB is part of its tone, where that is known.
    names = {_tone_or(name, before, after) for name in names}
    found = []
    for name in sorted(names, key=model.order.__getitem__):
        label = in_context(model, after, model.parameters[name]).full_label
        was, becomes = text(before, name), text(after, name)
        if was == becomes:
            was, becomes = f"{was} ({_bytes(before, name)})", f"{becomes} ({_bytes(after, name)})"
        found.append(Difference(name, label, was, becomes))
    return found + items


def _tone_or(name: str, before: Values, after: Values) -> str:
    tone = name.removesuffix("-lsb")
    return tone if name.endswith(".tone-lsb") and (tone in before or tone in after) else name


def _bytes(values: Values, name: str) -> str:
    """For two values that read alike."""
    lsb = values.get(f"{name}-lsb") if name.endswith(".tone") else None
    return to_hex(values[name]) + (f", bank LSB {lsb[0]}" if lsb else "")


def _differ_outside_fields(model: Instrument, key: str, old: Packets, new: Packets) -> bool:
    record, wanted = bytearray(record_of(old)), record_of(new)
    for field in model.by_owner[key]:
        if field.place:
            field.place.write(record, field.place.read(wanted))
    return record != wanted


def _size(packets: Packets | None, remark: str = "") -> str | None:
    return None if packets is None else f"{sum(len(packet.data) for packet in packets):,} bytes{remark}"
