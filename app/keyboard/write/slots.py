"""What a keyboard's stored memory holds in the slots that a restore is about to write."""

from collections.abc import Collection
from enum import StrEnum
from typing import NamedTuple

from app.keyboard.keyboard import Keyboard
from app.keyboard.read.read_result import ReadResult
from app.keyboard.read.reading import read
from models.codecs.decode import Reading
from models.parameters.stored import Packets, same_contents
from models.setups.partial_items import doubts, partial_items
from models.setups.setup import Setup

# After a longer wait, the player may have stored something on the panel that the safety copy must hold.
_FRESH_SECONDS = 30


class IfPartial(StrEnum):
    """What a restore does about a stored item of which it has only a part."""

    STOP = "stop"
    SKIP = "skip"
    # The manuals leave some lengths open, so the user may know better.
    SEND = "send"

    @classmethod
    def usual_for(cls, reading: Reading) -> "IfPartial":
        """Of a file with damaged messages, all that is sound is restored."""
        return cls.SKIP if reading.has_damaged_messages else cls.STOP


class Slots(NamedTuple):
    found: ReadResult
    read_at: float
    read_from: Keyboard


def differing_items(setup: Setup, found: ReadResult) -> dict[str, Packets]:
    """All but those that the keyboard is known to have."""
    return {
        key: packets
        for key, packets in setup.stored.items()
        if not (found.has_whole(key) and same_contents(found.stored[key], packets))
    }


def read_slots(keyboard: Keyboard, keys: Collection[str]) -> Slots:
    memory = keyboard.model.memory
    found = ReadResult(keyboard.model, items=[item for item in memory.items if item.key in keys] if memory else [])
    read(keyboard, found)
    return Slots(found, keyboard.link.clock.now(), keyboard)


def refreshed(keyboard: Keyboard, earlier: Slots, setup: Setup) -> ReadResult:
    """If that was a while ago, or before the cable was lost, the slots that will be overwritten are read again."""
    if keyboard is earlier.read_from and keyboard.link.clock.now() - earlier.read_at <= _FRESH_SECONDS:
        return earlier.found
    old, keys = earlier.found, differing_items(setup, earlier.found)
    new = read_slots(keyboard, keys).found
    new.items = old.items
    new.stored |= {key: packets for key, packets in old.stored.items() if key not in keys}
    return new


def read_for_lengths(keyboard: Keyboard, setup: Setup) -> ReadResult:
    """With no safety copy: only enough to tell whether the setup's items are whole."""
    memory = keyboard.model.memory
    items = [item for item in memory.items if item.key in setup.stored] if memory and memory.opaque else []
    # Programs that are all cut alike show nothing by themselves.
    programs = [item.key for item in items if item.size_is_known]
    keys = {*programs[:2], *(item.key for item in doubts(setup))}
    found = read_slots(keyboard, keys).found
    if not keys.issuperset(programs) and partial_items(setup, found.stored):
        return read_slots(keyboard, {*keys, *programs}).found
    return found
