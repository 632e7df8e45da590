"""The keyboard's user programs being named and rearranged, and the slots that would have to be written."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial

from psygnal import Signal

from app.editing.audition import Audition
from app.editing.editor import Editor
from app.editing.history import UndoStep, View
from app.library.program_names import LONGEST, tidy_name
from app.library.programs import Program, slots_of
from models import words
from models.errors import BadValue, FileError
from models.parameters.stored import StoredItem
from models.setups.setup import Setup
from models.setups.slot_names import slot_names


class Bank:
    """The order is of programs' numbers, and not of their contents, so an edit made meanwhile moves with them."""

    changed = Signal()

    def __init__(self, editor: Editor, audition: Audition) -> None:
        self._editor, self._slots, self._audition = editor, editor.slots, audition
        self.model = editor.model
        self.slots = slots_of(self.model)
        self._rows = {slot.key: row for row, slot in enumerate(self.slots)}
        self._order = self._on_keyboard()
        # By the key of a slot whose write is under way, or was cut off: the program that it held before.
        self._former: dict[str, int] = {}
        self._is_writing = False
        editor.stored_changed.connect(self._recognise)
        editor.slots.replaced.connect(self._tell_of_replaced)
        editor.stored_read.connect(self._follow_edits)

    @property
    def programs(self) -> list[Program | None]:
        """By slot, as they are to be; None where the contents are not known."""
        return [self.program(row) for row in range(len(self.slots))]

    def program(self, row: int) -> Program | None:
        return self._slots.contents.get(self._order[row])

    def is_copy(self, row: int) -> bool:
        """Whether the keyboard has this program in no slot."""
        return self._slots.key_of(self._order[row]) is None

    def name_on_keyboard(self, key: str) -> str:
        """Of the program that is in this slot until the bank is written."""
        program = self._slots.contents.get(self._number_on_keyboard(key))
        return program.name if program else ""

    def rename(self, row: int, name: str) -> None:
        """An empty name takes its name away."""
        self._rename(self._order[row], self.slots[row], name, lambda: View.BANK)

    def rename_on_keyboard(self, key: str, name: str) -> None:
        number = self._number_on_keyboard(key)

        def place() -> str | View:
            fields = self.model.by_owner.get(self._slots.key_of(number) or "")
            return fields[0].name if fields else View.BANK

        self._rename(number, self._slots.items[key], name, place)

    def keep_names(self) -> None:
        """Saves each name under its program's present contents. Edits wait for this, since a drag makes so many."""
        slots, names = self._slots, self._slots.names
        slots.load_names()
        held = [(slots.contents.get(self._number_on_keyboard(slot.key)), slot.key) for slot in self.slots]
        coming = [(self.program(row), self.slots[row].key) for row in self.changed_rows()]
        for program, key in held:
            if program and program.name:
                names.give(self.model, program, key)
        # These are noted only where they would be mistaken. A name for one twin can change what the next would get.
        for program, key in [*(pair for pair in coming if pair[0] and pair[0].name), *held] * 2:
            if program and names.name_of(self.model, program, key) != program.name:
                names.give(self.model, program, key)
        try:
            names.save()
        except FileError as fault:
            self._editor.notice.emit(str(fault))

    def move(self, rows: Iterable[int], first: int) -> range:
        """Puts these programs together from slot `first` on, and closes the gaps. Returns where they are now."""
        taken = sorted(set(rows))
        first = max(0, min(first, len(self.slots) - len(taken)))
        order = [row for row in range(len(self.slots)) if row not in taken]
        order[first:first] = taken
        self._reorder(order, f"Move {self._named(taken)}")
        return range(first, first + len(taken))

    def swap(self, one: int, other: int) -> None:
        order = list(range(len(self.slots)))
        order[one], order[other] = other, one
        self._reorder(order, f"Swap {self._named([one])} and {self._named([other])}")

    def copies(self, rows: Sequence[int]) -> list[Program]:
        """For `put`. With a gap among them, the later ones would land in the wrong slots."""
        if unread := [row for row in rows if self.program(row) is None]:
            raise BadValue(f"{self.slots[unread[0]].label} has not been read, so it cannot be copied. Read it first.")
        return [program for row in rows if (program := self.program(row))]

    def put(self, programs: Sequence[Program], first: int) -> range:
        """Copies these over the slots from `first` on."""
        rows = range(first, first + len(programs))
        if rows.stop > len(self.slots):
            raise BadValue(f"{len(programs)} programs do not fit from {self.slots[first].label} on. Start earlier.")
        if list(programs) == [self.program(row) for row in rows]:
            return rows
        numbers = map(self._slots.add, programs)
        self._arrange((*self._order[:first], *numbers, *self._order[rows.stop :]), f"Copy into {self._named(rows)}")
        return rows

    def discard(self) -> None:
        self._arrange(self._on_keyboard(), "Discard the bank's changes")

    def moved_rows(self) -> list[int]:
        """Those that are to hold another program, even if it looks the same."""
        return [row for row, slot in enumerate(self.slots) if self._order[row] != self._slots.holders[slot.key]]

    def changed_rows(self) -> list[int]:
        return list(filter(self.differs, self.moved_rows()))

    def differs(self, row: int) -> bool:
        slot = self.slots[row]
        new, old = self.program(row), self._slots.contents.get(self._slots.holders[slot.key])
        return new is not None and new is not old and (old is None or new.at(slot) != old.at(slot))

    def contents(self, rows: Iterable[int]) -> Setup:
        held = {self.slots[row]: self.program(row) for row in rows}
        return Setup(model=self.model.id, stored={slot.key: one.at(slot) for slot, one in held.items() if one})

    def sources(self) -> list[str]:
        """The keys of the slots that programs are to move from."""
        return [key for row in self.moved_rows() if (key := self._slots.key_of(self._order[row]))]

    def begin_write(self, keys: Collection[str]) -> None:
        """Until it is seen what these slots hold, they hold neither their old programs nor their new ones."""
        self._is_writing = True
        for key in keys:
            self._former[key], self._slots.holders[key] = self._slots.holders[key], self._slots.add(None)

    def end_write(self, keys: Collection[str]) -> None:
        """What has not been seen to arrive stays to be written."""
        self._is_writing = False
        self._recognise(self._editor.stored.keys() & keys)
        if not self.changed_rows():
            for row in self.moved_rows():
                self._place(self.slots[row].key, self._order[row])
        self.keep_names()
        self.changed.emit()

    def _tell_of_replaced(self, keys: Collection[str]) -> None:
        """The order is of slots' programs, so what was stored on the panel meanwhile would move, or be written over."""
        arranged = {*self.sources(), *(self.slots[row].key for row in self.moved_rows())}
        if named := slot_names(self.model, arranged.intersection(keys)):
            self._editor.notice.emit(
                f"The {self.model.name} has something new in {words.listed(named)} since you rearranged the bank."
                " Look over the bank before you write it."
            )

    def _follow_edits(self, keys: Collection[str]) -> None:
        if self._slots.note_read(keys):
            self.keep_names()

    def _number_on_keyboard(self, key: str) -> int:
        """A program that has taken the place of its twin needs no write, so it is there already."""
        row = self._rows[key]
        return self._slots.holders[key] if self.program(row) is None or self.differs(row) else self._order[row]

    def _rename(self, number: int, slot: StoredItem, typed: str, place: Callable[[], str | View]) -> None:
        program, name = self._slots.contents.get(number), tidy_name(typed)
        if program is None:
            raise BadValue(f"{slot.label} has not been read, so it cannot be named. Read it first.")
        if len(name) > LONGEST:
            raise BadValue(f"A name has at most {LONGEST} characters, and this one has {len(name)}.")
        if name != program.name:
            self._audition.keep()
            self._set_name(number, name)
            text = f"Name {slot.label.lower()} “{name}”" if name else f"Clear the name of {slot.label.lower()}"
            undo, redo = partial(self._set_name, number, program.name), partial(self._set_name, number, name)
            self._editor.history.add(UndoStep(text, undo, redo, place, frozenset([number])))

    def _set_name(self, number: int, name: str) -> None:
        slots = self._slots
        slots.load_names()
        old = slots.contents[number]
        new = slots.contents[number] = old._replace(name=name)
        # Also in the slots that it has left, where old backups have it.
        for key, given in slots.names.given(self.model, old).items():
            there = slots.contents.get(slots.holders[key]) if key in self._rows else None
            if given == old.name and there and there.at(old.home) != old.packets:
                slots.names.give(self.model, new, key)
        self.keep_names()
        self.changed.emit()

    def _recognise(self, keys: Collection[str]) -> None:
        has_placed = False
        for slot, wanted in zip(self.slots, self._order, strict=True):
            if slot.key in keys and slot.key in self._former and not self._is_writing:
                former, found = self._former.pop(slot.key), self._editor.stored[slot.key]
                matching = [
                    number
                    for number in (wanted, former)
                    if (program := self._slots.contents.get(number)) and program.at(slot) == found
                ]
                if wanted in matching or (matching and self._slots.key_of(former) is None):
                    self._place(slot.key, matching[0])
                    has_placed = True
        if has_placed and not self._former:
            self.keep_names()
        self.changed.emit()

    def _place(self, key: str, number: int) -> None:
        slots = self._slots
        if (program := slots.contents.get(number)) is None:
            return
        # What stays behind in its old slot is a copy.
        if (old := slots.key_of(number)) and old != key:
            slots.holders[old] = slots.add(program)
        slot = slots.items[key]
        slots.holders[key], slots.contents[number] = number, Program(slot, program.at(slot), name=program.name)

    def _on_keyboard(self) -> tuple[int, ...]:
        return tuple(self._slots.holders[slot.key] for slot in self.slots)

    def _named(self, rows: Sequence[int]) -> str:
        return self.slots[rows[0]].label.lower() if len(rows) == 1 else words.counted(len(rows), "user program")

    def _reorder(self, order: list[int], text: str) -> None:
        # Moving past a slot that was never read would write over a program that has nowhere to go.
        if unread := [old for new, old in enumerate(order) if new != old and self.program(old) is None]:
            label = self.slots[min(unread)].label
            raise BadValue(f"{label} has not been read, so it cannot move. Read the bank first.")
        self._arrange(tuple(self._order[row] for row in order), text)

    def _arrange(self, order: tuple[int, ...], text: str) -> None:
        if order != (before := self._order):
            self._audition.keep()
            self._enter(order)
            undo, redo = partial(self._enter, before), partial(self._enter, order)
            self._editor.history.add(UndoStep(text, undo, redo, lambda: View.BANK, frozenset([View.BANK])))

    def _enter(self, order: tuple[int, ...]) -> None:
        self._order = order
        self.keep_names()
        self.changed.emit()
