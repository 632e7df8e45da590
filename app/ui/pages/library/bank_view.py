"""The keyboard's user programs: rearrange them, copy others in, and write only the slots that changed."""

import math
import time
from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QHBoxLayout, QMenu, QSizePolicy, QVBoxLayout, QWidget

from app.library.programs import Program
from app.library.store import Kind
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.entry_list import when
from app.ui.pages.library.program_grid import ProgramGrid, SlotCell
from app.ui.pages.library.program_source import SOURCE, ProgramSource, number_of
from app.ui.pages.library.widgets import KeyBindings, add_action, menu_button, row_of
from app.ui.widgets import GAP, button, label

_BANK = "bank"


class BankView(QWidget):
    def __init__(self, context: LibraryContext) -> None:
        super().__init__()
        self._context, self._editor = context, context.editor
        self.bank = context.document.bank
        columns = math.isqrt(len(self.bank.slots))
        self.grid = ProgramGrid(self.tr("The keyboard’s user programs"), _BANK, columns, target=True)
        self.source = ProgramSource(context)
        self.source.setMinimumWidth(250)
        self.copy = button(self.tr("Copy to the selected slot"), self._copy_to_selected, "copy")
        self.source.body.addWidget(self.copy)
        self.read = button(self.tr("Read"), self._read, "backup")
        self.write = button("", self._write, "restore", primary=True)
        self.status = label("", "caption", "muted", wrap=True)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.more = menu_button(self.tr("More"), "", self.fill_menu)
        foot, left = row_of(self.read, self.more, self.status, self.write), QVBoxLayout()
        foot.setStretch(2, 1)
        left.addWidget(self.grid, 1)
        left.addLayout(foot)
        panes = QHBoxLayout(self)
        panes.setContentsMargins(0, 0, 0, 0)
        panes.setSpacing(GAP)
        panes.addLayout(left, 7)
        panes.addWidget(self.source, 2)
        self.grid.show_cells(len(self.bank.slots), self._cell)
        self.grid.select_slots([0])
        self.grid.cells.dropped.connect(self._dropped)
        self.source.grid.doubleClicked.connect(self._copy_to_selected)
        for grid in (self.grid, self.source.grid):
            grid.selectionModel().selectionChanged.connect(self._offer)
        self._editor.remote_changed.connect(self._offer)
        shifts = {"Ctrl+Left": -1, "Ctrl+Right": 1, "Ctrl+Up": -columns, "Ctrl+Down": columns}
        KeyBindings(self.grid, {key: self._shifter(by) for key, by in shifts.items()})
        KeyBindings(self.source.grid, {"Return Enter": self._copy_to_selected})
        self.bank.changed.connect(self._offer)
        self.setFocusProxy(self.grid)

    def refresh(self) -> None:
        self.source.refresh()
        self._offer()

    def fill_menu(self, menu: QMenu) -> None:
        bank, slots = self.bank, self.grid.selected()
        own, copies = [program for slot in slots if (program := bank.program(slot))], self.source.selected()
        add_action(
            menu, self.tr("Swap the two selected"), lambda: self._change(lambda: bank.swap(*slots)), len(slots) == 2
        )
        add_action(
            menu, self.tr("Write only the selected slots…"), lambda: self._context.shell.write_bank(slots), bool(own)
        )
        add_action(menu, self.tr("Discard the changes"), lambda: self._change(bank.discard), bool(bank.changed_rows()))
        menu.addSeparator()
        add_action(menu, self.tr("Save the selected slots as single programs"), lambda: self._save(own), bool(own))
        add_action(
            menu, self.tr("Save the backup’s selected programs singly"), lambda: self._save(copies), bool(copies)
        )
        add_action(menu, self.tr("Save this bank as a backup"), self._save_bank, any(bank.programs))

    def _cell(self, slot: int) -> SlotCell:
        item, program = self.bank.slots[slot], self.bank.program(slot)
        if program is None:
            return SlotCell(number_of(item), self.tr("not read"), known=False)
        change = self.tr("new") if program.source else self.tr("from {0}").format(number_of(program.home))
        return self.source.cell(item, program)._replace(change=change if self.bank.differs(slot) else "")

    def _change(self, change: Callable[[], Sequence[int] | None]) -> None:
        with self._context.guard():
            if (slots := change()) is not None:
                self.grid.select_slots(slots)
            self._context.banner.say("")
        self._offer()

    def _shifter(self, by: int) -> Callable[[], None]:
        def shift() -> None:
            if slots := self.grid.selected():
                self._change(lambda: self.bank.move(slots, slots[0] + by))

        return shift

    def _dropped(self, origin: str, slot: int) -> None:
        if origin == SOURCE:
            self._change(lambda: self.bank.put(self.source.selected(), slot))
        elif origin == _BANK:
            self._change(lambda: self.bank.move(self.grid.selected(), slot))

    def _copy_to_selected(self) -> None:
        if self.grid.selected() and self.source.selected():
            self._dropped(SOURCE, self.grid.selected()[0])

    def _offer(self) -> None:
        count, remote = len(self.bank.changed_rows()), self._editor.remote
        titles = {0: self.tr("Nothing to write"), 1: self.tr("Write 1 slot…")}
        self.write.setText(titles.get(count) or self.tr("Write {0} slots…").format(count))
        self.write.setEnabled(count > 0)
        self.read.setEnabled(bool(remote and remote.readable))
        self.copy.setEnabled(bool(self.grid.selected() and self.source.selected()))
        if any(self.bank.programs):
            self.status.setText(self.tr("Drag a program, or move it with Ctrl and the arrow keys."))
        else:
            self.status.setText(self.tr("Read the keyboard’s programs, or copy some in from a backup."))
        self.grid.viewport().update()

    def _read(self) -> None:
        self._context.shell.read_stored([slot.key for slot in self.bank.slots], self._offer)

    def _write(self) -> None:
        self._context.shell.write_bank(None)

    def _save(self, programs: list[Program]) -> None:
        with self._context.changing():
            added = [
                self._context.library.add(
                    one.alone(self.bank.model, one.home),
                    f"{one.source or self.bank.model.name} {number_of(one.home)}",
                    origin=one.source or self.tr("Program bank"),
                )
                for one in programs
            ]
            new = sum(not one.duplicate for one in added)
            self._saved(
                self.tr("Saved: {0}. Already in the library: {1}.").format(new, len(added) - new), added[0].entry.id
            )

    def _save_bank(self) -> None:
        with self._context.changing():
            bank, name = (
                self.bank.contents(range(len(self.bank.slots))),
                self.tr("Bank, {0}").format(when(int(time.time()))),
            )
            entry, duplicate = self._context.library.add(bank, name, Kind.BACKUP, origin=self.tr("Program bank"))
            text = self.tr("The library has this already, as “{0}”.") if duplicate else self.tr("Saved as “{0}”.")
            self._saved(text.format(entry.name), entry.id)

    def _saved(self, text: str, entry_id: int) -> None:
        self._context.banner.say(text, "info", self.tr("Rename"), lambda: self._context.show_entry.emit(entry_id, True))
