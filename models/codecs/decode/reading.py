"""What goes into the decoder, and what comes out."""

from dataclasses import dataclass, field
from typing import NamedTuple

from models.instruments.instrument import Instrument
from models.parameters.stored import StoredItem
from models.protocol import sysex
from models.protocol.modes import ModeMessage, mode_of
from models.remarks import Line
from models.setups.carry_over import carry_over
from models.setups.setup import Setup


class Found(NamedTuple):
    """A SysEx as it stood in a file, damaged or not, and where: "message 7". Or a song's channel message."""

    raw: bytes
    place: str
    # Damage that the bytes do not show.
    fault: str = ""


class ExtraMessage(NamedTuple):
    """A whole message that is no part of the setup, but that a copy of the file should keep: an opening reset, or
    one for another instrument. It is never for sending to a keyboard."""

    raw: bytes
    # How many of the reading's `messages` came before it.
    position: int


@dataclass
class Reading:
    setup: Setup
    # All that was skipped or is in doubt, `damage` included.
    problems: list[Line] = field(default_factory=list)
    # What the file should have set and cannot.
    damage: list[Line] = field(default_factory=list)
    resets: list[ModeMessage] = field(default_factory=list)
    device_id: int = sysex.DEFAULT_DEVICE_ID
    # The file's own valid writes, if sending them as they stand gives `setup`. Otherwise empty.
    messages: list[bytes] = field(default_factory=list, repr=False)
    extras: list[ExtraMessage] = field(default_factory=list, repr=False)
    # Those of `problems` that are about the extras.
    unread: list[Line] = field(default_factory=list)
    # The stored items that were left out for having holes. Each has its line in `damage`.
    broken: list[StoredItem] = field(default_factory=list)

    @property
    def has_damaged_messages(self) -> bool:
        return len(self.damage) > len(self.broken)


def for_model(reading: Reading, model: Instrument | None) -> Reading:
    if model and reading.setup.model != model.id:
        reading.setup, left_behind = carry_over(reading.setup, model)
        reading.problems += left_behind
        # What the first model left unread could set something on this one.
        reading.extras = [one for one in reading.extras if mode_of(one.raw)]
        reading.messages, reading.unread = [], []
    return reading
