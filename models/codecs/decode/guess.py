"""Which model a file's messages were made for, and whom the others are for."""

from collections.abc import Sequence

from models.codecs import universal
from models.codecs.decode.working import by_location
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.parameters.gs import bulk
from models.protocol import wire
from models.protocol.sysex import GS, ROLAND, Message, to_hex

_MAKERS = {0x40: "Kawai", 0x42: "Korg", 0x43: "Yamaha", 0x44: "Casio", 0x47: "Akai", 0x01: "Sequential", 0x18: "E-mu"}


def memory_owner(message: Message) -> Instrument | None:
    owners = (model for model in catalog.INSTRUMENTS.values() if model.memory)
    return next((model for model in owners if model.memory and model.memory.protocol == message.protocol), None)


def likely_model(writes: Sequence[Message], others: Sequence[bytes], preferred: Instrument | None) -> Instrument:
    """Stored memory decides it. Otherwise the preferred model, unless the addresses show that it is another's."""
    first = preferred or catalog.DEFAULT
    owners = [owner for write in writes if write.protocol != GS and (owner := memory_owner(write))]
    if owners:
        return first if first in owners else owners[0]
    spans = {(write.address, min(len(write.data), wire.MAX_DATA_BYTES)) for write in writes if write.protocol == GS}
    has_bulk = any(bulk.is_bulk_address(start) for start, _ in spans)
    written = {at for start, size in spans if not bulk.is_bulk_address(start) for at in range(start, start + size)}
    models = [one for one in (first, catalog.DEFAULT, *catalog.INSTRUMENTS.values()) if one.gs.bulk >= has_bulk]
    if not preferred and not has_bulk and any(raw[1:2] + raw[3:5] in universal.GM2_WRITES for raw in others):
        models.sort(key=lambda model: not model.gm2)
    if written <= by_location(models[0]).keys():
        return models[0]
    if preferred is models[0]:
        models = [model for model in models if model is preferred or _fits_better(model, preferred, written)]
    return max(models, key=lambda model: len(written & by_location(model).keys()))


def _fits_better(other: Instrument, preferred: Instrument, written: set[int]) -> bool:
    """Effect families share their addresses, so only a part's switch tells whose effect a file sets."""
    if other.gs.mfx and preferred.gs.mfx and other.gs.mfx.family != preferred.gs.mfx.family:
        return _sets_effect_switch(other, written) and not _sets_effect_switch(preferred, written)
    return written & by_location(other).keys() > written & by_location(preferred).keys()


def _sets_effect_switch(model: Instrument, written: set[int]) -> bool:
    return any(model.by_address[start].key == "mfx" for start in written & model.by_address.keys())


def addressee(raw: bytes) -> str:
    """Whom a SysEx that is not ours is for."""
    if len(raw) < 4:
        return "nobody (empty)"
    if raw[1] in (0x7E, 0x7F):
        return "a universal function that this model does not have"
    if raw[1] == ROLAND:
        return f"another Roland instrument (model ID {to_hex(raw[3:4])})"
    if raw[1] in _MAKERS:
        return f"a {_MAKERS[raw[1]]} instrument"
    return f"another maker's instrument (ID {to_hex(raw[1:4] if raw[1] == 0 else raw[1:2])})"
