"""Which program is in which slot. A program has a number of its own, which stays the same when it moves."""

from collections.abc import Iterable
from itertools import count

from psygnal import Signal

from app.editing.values import HeldValues
from app.library.program_names import ProgramNames
from app.library.programs import Program
from models.errors import FileError
from models.parameters.parameter import Area
from models.setups.setup import with_field


class ProgramSlots:
    # The keys of slots that were found to hold something else than before, with no edit here to explain it.
    replaced = Signal(list)

    def __init__(self, held: HeldValues) -> None:
        self._held, self._numbers = held, count()
        items = held.model.memory.items if held.model.memory else ()
        self.items = {item.key: item for item in items}
        # By the slot's key: the number of the program that the keyboard has there.
        self.holders = {key: next(self._numbers) for key in self.items}
        # By number: as last seen, for programs that are in no slot too.
        self.contents: dict[int, Program] = {}
        self.names = ProgramNames()
        # The numbers of the programs that have been edited here, and not read since.
        self._edited: set[int] = set()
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

    def note_edit(self, keys: Iterable[str]) -> None:
        """The next change of these slots is an edit, so their programs keep their names."""
        self._edited.update(self.holders[key] for key in keys)

    def note_read(self, keys: Iterable[str]) -> bool:
        """Whether an edit of one of them has now arrived."""
        arrived = self._edited & {self.holders[key] for key in keys}
        self._edited -= arrived
        return bool(arrived)

    def load_names(self) -> bool:
        """Whether there were new ones, as after an import. Programs that have no name take theirs."""
        try:
            if not self.names.load():
                return False
        except FileError as fault:
            # Later, since a document that is being opened has nobody listening yet.
            text = str(fault)
            self._held.dispatcher.post(lambda: self._held.notice.emit(text))
            return False
        for number in self.holders.values():
            if (program := self.contents.get(number)) and not program.name:
                self.contents[number] = self.named(program)
        return True

    def named(self, program: Program) -> Program:
        """With the name that its contents have been given, or else the one that it has."""
        if program.home.area is not Area.USER_PROGRAMS:
            return program
        return program._replace(name=self.names.name_of(self._held.model, program, program.home.key) or program.name)

    def _remember(self, keys: Iterable[str]) -> None:
        if keys:
            self.load_names()
        replaced = []
        for key in keys:
            number, found = self.holders[key], Program(self.items[key], self._held.stored[key])
            before = self.contents.get(number)
            is_same = before and (number in self._edited or before.at(found.home) == found.packets)
            self.contents[number] = found._replace(name=before.name) if before and is_same else self.named(found)
            replaced += [key] if before and not is_same else []
        if replaced:
            self.replaced.emit(replaced)
