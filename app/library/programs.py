"""User programs apart from their slots."""

from typing import NamedTuple

from models.errors import WrongModel
from models.instruments.instrument import Instrument
from models.parameters.parameter import Area
from models.parameters.stored import Packets, StoredItem, moved
from models.setups.setup import Setup


class Program(NamedTuple):
    """Contents, and the slot for which their addresses are written."""

    home: StoredItem
    packets: Packets
    # The backup that it was copied from, or nothing for one of the bank's own.
    source: str = ""
    # The user's own, which no keyboard holds.
    name: str = ""

    def at(self, slot: StoredItem) -> Packets:
        return moved(self.packets, self.home, slot)

    def alone(self, model: Instrument, slot: StoredItem) -> Setup:
        return Setup(model=model.id, stored={slot.key: self.at(slot)})


# By slot; None where the contents are not known.
Arrangement = tuple[Program | None, ...]


def slots_of(model: Instrument) -> list[StoredItem]:
    return model.memory.in_area(Area.USER_PROGRAMS) if model.memory else []


def programs_in(setup: Setup, model: Instrument, source: str = "") -> Arrangement:
    if setup.stored and setup.instrument.memory is not model.memory:
        raise WrongModel(f"These are the {setup.instrument.name}'s programs, which the {model.name} cannot take.")
    return tuple(
        Program(slot, setup.stored[slot.key], source) if slot.key in setup.stored else None for slot in slots_of(model)
    )
