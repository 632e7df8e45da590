"""The bulk dump's layout is assumed, so what is decoded from it is compared with individual reads."""

from collections.abc import Iterable

from app.keyboard.keyboard import Keyboard
from models.instruments.instrument import Instrument
from models.parameters.gs.bulk import Block
from models.parameters.parameter import Values

# Spread through a block, and with defaults that differ from their neighbours'.
_SPOT_CHECK_KEYS = ("volume", "time", "tone", "level", "reverb", "bend.pitch")


def spot_checks(model: Instrument, block: Block) -> list[str]:
    return [name for name in model.layout.names(block.key) if model.parameters[name].key in _SPOT_CHECK_KEYS][:4]


def compare(keyboard: Keyboard, decoded: Values, names: Iterable[str]) -> tuple[list[str], list[str]]:
    """The names that read the same both ways, and those that do not. One that gets no reply is in neither."""
    same: list[str] = []
    different: list[str] = []
    for name in names:
        found = keyboard.ask_single(keyboard.model.parameters[name]).get(name) if name in decoded else None
        if found is not None:
            (same if found == decoded[name] else different).append(name)
    return same, different
