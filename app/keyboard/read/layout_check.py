"""The bulk dump's layout is assumed, so what is decoded from it is compared with individual reads."""

from collections.abc import Collection, Iterable

from app.keyboard.keyboard import Keyboard
from models.instruments.instrument import Instrument
from models.parameters.gs.bulk import Block
from models.parameters.parameter import Values

# Spread through a block, and with defaults that differ from their neighbours'.
_SPOT_CHECK_KEYS = ("volume", "time", "tone", "level", "reverb", "bend.pitch")
_SAMPLE_SIZE = 16


def spot_checks(model: Instrument, block: Block) -> list[str]:
    return [name for name in model.layout.names(block.key) if model.parameters[name].key in _SPOT_CHECK_KEYS][:4]


def sample(model: Instrument, names: Collection[str]) -> list[str]:
    """Of those that can be read both ways: all if they are few, or else the most telling."""
    both = [one for name in names if (one := model.parameters[name]).place and one.address is not None]
    both.sort(key=lambda one: (one.key not in _SPOT_CHECK_KEYS, model.order[one.name]))
    return [one.name for one in both[:_SAMPLE_SIZE]]


def compare(keyboard: Keyboard, decoded: Values, names: Iterable[str]) -> tuple[list[str], list[str]]:
    """The names that read the same both ways, and those that do not. One that gets no reply is in neither."""
    same: list[str] = []
    different: list[str] = []
    for name in names:
        found = keyboard.ask_single(keyboard.model.parameters[name]).get(name) if name in decoded else None
        if found is not None:
            (same if found == decoded[name] else different).append(name)
    return same, different
