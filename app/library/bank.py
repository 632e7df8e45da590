"""A keyboard's user programs being rearranged, and the slots that would have to be written."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from models.errors import BadValue, WrongModel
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


class Bank:
    def __init__(self, model: Instrument) -> None:
        self.model = model
        self.slots = slots_of(model)
        # What the keyboard holds, and what it is to hold.
        self.base: Arrangement = (None,) * len(self.slots)
        self.programs: Arrangement = self.base
        self._earlier: list[Arrangement] = []

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier)

    def rebase(self, held: Setup) -> None:
        """News of what the keyboard holds. Changes that are still to be written stay."""
        fresh = programs_in(held, self.model)
        base = tuple(new or old for new, old in zip(fresh, self.base, strict=True))
        if base == self.base:
            return
        pending, self.base = self.changed(), base
        kept = [row for row in pending if self.differs(row)]
        self.programs = tuple(self.programs[row] if row in kept else base[row] for row in range(len(base)))
        self._earlier = [base] if kept else []

    def move(self, rows: Iterable[int], first: int) -> range:
        """Puts these programs together from slot `first` on, and closes the gaps. Returns where they are now."""
        taken = sorted(set(rows))
        first = max(0, min(first, len(self.slots) - len(taken)))
        order = [row for row in range(len(self.slots)) if row not in taken]
        order[first:first] = taken
        self._reorder(order)
        return range(first, first + len(taken))

    def swap(self, one: int, other: int) -> None:
        order = list(range(len(self.slots)))
        order[one], order[other] = other, one
        self._reorder(order)

    def put(self, programs: Sequence[Program], first: int) -> range:
        """Copies these over the slots from `first` on."""
        if first + len(programs) > len(self.slots):
            raise BadValue(f"{len(programs)} programs do not fit from {self.slots[first].label} on. Start earlier.")
        self._arrange((*self.programs[:first], *programs, *self.programs[first + len(programs) :]))
        return range(first, first + len(programs))

    def undo(self) -> None:
        if self._earlier:
            self.programs = self._earlier.pop()

    def discard(self) -> None:
        self._arrange(self.base)

    def changed(self) -> list[int]:
        return [row for row in range(len(self.slots)) if self.differs(row)]

    def changes(self) -> Setup:
        return self.contents(self.changed())

    def contents(self, rows: Iterable[int]) -> Setup:
        held = {self.slots[row]: self.programs[row] for row in rows}
        return Setup(model=self.model.id, stored={slot.key: one.at(slot) for slot, one in held.items() if one})

    def differs(self, row: int) -> bool:
        new, old, slot = self.programs[row], self.base[row], self.slots[row]
        return new is not None and new is not old and (old is None or new.at(slot) != old.at(slot))

    def _reorder(self, order: list[int]) -> None:
        # Moving past a slot that was never read would write over a program that has nowhere to go.
        if unread := [old for new, old in enumerate(order) if new != old and self.programs[old] is None]:
            raise BadValue(
                f"{self.slots[min(unread)].label} has not been read, so it cannot move. Read the bank first."
            )
        self._arrange(tuple(self.programs[row] for row in order))

    def _arrange(self, programs: Arrangement) -> None:
        if programs != self.programs:
            self._earlier.append(self.programs)
            self.programs = programs
