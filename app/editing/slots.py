"""Which program is in which slot. A program has a number of its own, which stays the same when it moves."""

from collections.abc import Iterable
from itertools import count

from app.editing.values import HeldValues
from app.library.programs import Program
from models.setups.setup import with_field


class ProgramSlots:
    def __init__(self, held: HeldValues) -> None:
        self._held, self._numbers = held, count()
        items = held.model.memory.items if held.model.memory else ()
        self.items = {item.key: item for item in items}
        # By the slot's key: the number of the program that the keyboard has there.
        self.holders = {key: next(self._numbers) for key in self.items}
        # By number: as last seen, for programs that are in no slot too.
        self.contents: dict[int, Program] = {}
        self._remember(held.stored)
        held.stored_changed.connect(self._remember)

    def add(self, program: Program | None) -> int:
        """The number of a new program, which is in no slot yet."""
        number = next(self._numbers)
        if program:
            self.contents[number] = program
        return number

    def key_of(self, number: int) -> str | None:
        return next((key for key, holder in self.holders.items() if holder == number), None)

    def change_unplaced(self, number: int, field_key: str, data: bytes) -> None:
        model, program = self._held.model, self.contents[number]
        field = model.parameters[f"{program.home.key}.{field_key}"]
        self.contents[number] = program._replace(packets=with_field(model, program.packets, field, data))

    def _remember(self, keys: Iterable[str]) -> None:
        for key in keys:
            self.contents[self.holders[key]] = Program(self.items[key], self._held.stored[key])
