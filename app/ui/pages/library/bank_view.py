"""The keyboard's user programs: name and rearrange them, copy others in, and write only the slots that changed."""

import math
import time
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QDialogButtonBox, QHBoxLayout, QMenu, QSizePolicy, QVBoxLayout, QWidget

from app.files.replacing import replace_file
from app.library.bank_list import bank_list
from app.library.entry import local_time
from app.library.program_names import DOUBT
from app.library.programs import Program
from app.library.store import Kind
from app.ui import remembered
from app.ui.dialogs import messages
from app.ui.pages.library.bank_printing import list_file
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.entry_list import when
from app.ui.pages.library.program_grid import ProgramGrid, SlotCell
from app.ui.pages.library.program_source import SOURCE, ProgramSource, number_of
from app.ui.pages.library.widgets import KeyBindings, add_action, menu_button, row_of, with_native_keys
from app.ui.panels.program_name import type_name
from app.ui.widgets import GAP, Combo, button, label
from models import words

_BANK = "bank"
_NAME_OVERHANG = 45


class BankView(QWidget):
    def __init__(self, context: LibraryContext) -> None:
        super().__init__()
        self._context, self._editor = context, context.editor
        self.bank = context.document.bank
        self._copied: list[Program] = []
        columns = math.isqrt(len(self.bank.slots))
        self.grid = ProgramGrid(self.tr("The keyboard’s user programs"), _BANK, columns, target=True)
        self.source = ProgramSource(context)
        self.source.setMinimumWidth(250)
        self.copy = button("", self._copy_to_selected, "copy")
        self.source.body.addWidget(self.copy)
        self.read = button(self.tr("Read"), self._read, "backup")
        self.write = button("", self._write, "check", primary=True)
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
        self.grid.dropped.connect(self._dropped)
        self.grid.doubleClicked.connect(self._rename)
        for grid, fill in ((self.grid, self.fill_slot_menu), (self.source.grid, self.fill_source_menu)):
            grid.customContextMenuRequested.connect(partial(self._open_menu, grid, fill))
        self.source.grid.doubleClicked.connect(self._copy_to_selected)
        for grid in (self.grid, self.source.grid):
            grid.selectionModel().selectionChanged.connect(self._offer_copy)
        self._editor.remote_changed.connect(self._offer)
        shifts = {"Ctrl+Left": (-1, 0), "Ctrl+Right": (1, 0), "Ctrl+Up": (0, -1), "Ctrl+Down": (0, 1)}
        KeyBindings(self.grid, {key: self._shifter(*by) for key, by in shifts.items()})
        KeyBindings(self.grid, {"F2": self._rename, "Ctrl+C": self._copy_own, "Ctrl+V": self._paste})
        KeyBindings(
            self.source.grid,
            {"Return Enter": self._copy_to_selected, "Ctrl+C": lambda: self._take(self.source.selected())},
        )
        self.bank.changed.connect(self._offer)
        self.setFocusProxy(self.grid)

    def refresh(self) -> None:
        self._editor.slots.load_names()
        self.source.refresh()
        self._offer()

    def fill_menu(self, menu: QMenu) -> None:
        bank = self.bank
        self.fill_slot_menu(menu)
        menu.addSeparator()
        add_action(menu, self.tr("Discard the changes"), lambda: self._change(bank.discard), bool(bank.changed_rows()))
        add_action(menu, self.tr("Save this bank as a backup"), self._save_bank, any(bank.programs))
        add_action(menu, self.tr("Export a list to print…"), self._export_list, any(bank.programs))

    def fill_slot_menu(self, menu: QMenu) -> None:
        bank, slots, own = self.bank, self.grid.selected(), self._selected_programs()
        add_action(menu, self.tr("Name…\tF2"), self._rename, len(own) == 1)
        add_action(menu, self.tr("Copy\tCtrl+C"), self._copy_own, bool(own))
        add_action(menu, self.tr("Paste\tCtrl+V"), self._paste, bool(slots and self._copied))
        add_action(menu, self.tr("Copy to a slot…"), lambda: self._copy_to_chosen(own), bool(own))
        add_action(
            menu, self.tr("Swap the two selected"), lambda: self._change(lambda: bank.swap(*slots)), len(slots) == 2
        )
        menu.addSeparator()
        add_action(
            menu, self.tr("Write only the selected slots…"), lambda: self._context.shell.write_bank(slots), bool(own)
        )
        add_action(menu, self.tr("Save the selected slots as single programs"), lambda: self._save(own), bool(own))

    def fill_source_menu(self, menu: QMenu) -> None:
        copies = self.source.selected()
        add_action(menu, self.tr("Copy to a slot…"), lambda: self._copy_to_chosen(copies), bool(copies))
        add_action(menu, self.tr("Copy\tCtrl+C"), lambda: self._take(copies), bool(copies))
        add_action(menu, self.tr("Save as single programs"), lambda: self._save(copies), bool(copies))

    def _open_menu(self, grid: ProgramGrid, fill: Callable[[QMenu], None], point: QPoint) -> None:
        menu = QMenu(grid)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fill(menu)
        menu.popup(grid.viewport().mapToGlobal(point))

    def _selected_programs(self) -> list[Program]:
        return [program for slot in self.grid.selected() if (program := self.bank.program(slot))]

    def _rename(self) -> None:
        if not (slots := self.grid.selected()):
            return
        current = self.grid.cells.slot(self.grid.currentIndex())
        slot = current if current in slots else slots[0]
        if (program := self.bank.program(slot)) is None:
            self._change(lambda: self.bank.rename(slot, ""))
            return

        over = self.grid.slot_rect(slot).adjusted(-_NAME_OVERHANG, 0, _NAME_OVERHANG, 0)
        name, notify = self.source.name_of(program), self._context.shell.notify
        type_name(self.grid, over, name, partial(self.bank.rename, slot), notify)

    def _copy_own(self) -> None:
        with self._context.guard():
            self._take(self.bank.copies(self.grid.selected()))

    def _take(self, programs: list[Program]) -> None:
        if programs:
            self._copied = programs
            self._context.shell.notify(self.tr("Copied {0}.").format(words.counted(len(programs), "user program")))

    def _paste(self) -> None:
        if self._copied and (slots := self.grid.selected()):
            self._change(lambda: self.bank.put(self._copied, slots[0]))

    def _copy_to_chosen(self, programs: list[Program]) -> None:
        dialog = messages.Dialog(self, self.tr("Copy to which slot?"), 400)
        slots = Combo(self.tr("Slot"))
        slots.addItems([f"{cell.number}  {cell.title}" for cell in map(self._cell, range(len(self.bank.slots)))])
        slots.setCurrentIndex(next(iter(self.grid.selected()), 0))
        dialog.body.addWidget(slots)
        dialog.add_lines([self.tr("The copy takes that program's place when you write the bank.")])
        accept = QDialogButtonBox.ButtonRole.AcceptRole
        dialog.add_button(self.tr("Copy"), accept, default=True).clicked.connect(dialog.accept)
        dialog.add_cancel()
        slots.setFocus()
        if dialog.run():
            self._change(lambda: self.bank.put(programs, slots.currentIndex()))

    def _cell(self, slot: int) -> SlotCell:
        item, program = self.bank.slots[slot], self.bank.program(slot)
        if program is None:
            return SlotCell(number_of(item), self.tr("not read"), known=False)
        change = self.tr("copy") if self.bank.is_copy(slot) else self.tr("from {0}").format(number_of(program.home))
        return self.source.cell(item, program)._replace(change=change if self.bank.differs(slot) else "")

    def _change(self, change: Callable[[], Sequence[int] | None]) -> None:
        with self._context.guard():
            if (slots := change()) is not None:
                self.grid.select_slots(slots)
            self._context.banner.say("")
        self._offer()

    def _shifter(self, across: int, down: int) -> Callable[[], None]:
        def shift() -> None:
            if slots := self.grid.selected():
                self._change(lambda: self.bank.move(slots, slots[0] + across + down * self.grid.cells.columns))

        return shift

    def _dropped(self, origin: str, slot: int, is_copy: bool) -> None:
        if origin == SOURCE:
            self._change(lambda: self.bank.put(self.source.selected(), slot))
        elif origin == _BANK and is_copy:
            self._change(lambda: self.bank.put(self.bank.copies(self.grid.selected()), slot))
        elif origin == _BANK:
            self._change(lambda: self.bank.move(self.grid.selected(), slot))

    def _copy_to_selected(self) -> None:
        if self.grid.selected() and self.source.selected():
            self._dropped(SOURCE, self.grid.selected()[0], True)

    def _offer(self) -> None:
        count, remote = len(self.bank.changed_rows()), self._editor.remote
        titles = {0: self.tr("Nothing to write"), 1: self.tr("Write 1 slot…")}
        self.write.setText(titles.get(count) or self.tr("Write {0} slots…").format(count))
        self.write.setEnabled(count > 0)
        self.read.setEnabled(bool(remote and remote.readable))
        self._offer_copy()
        if any(one and one.name.endswith(DOUBT) for one in self.bank.programs):
            self.status.setText(
                self.tr("A name that ends in ? was given to a slightly different program. F2 names it.")
            )
        elif any(self.bank.programs):
            self.status.setText(with_native_keys(self.tr("Drag to move, Ctrl+drag to copy, F2 to name.")))
        else:
            self.status.setText(self.tr("Read the keyboard’s programs, or copy some in from a backup."))
        self.grid.redraw()
        self.source.grid.redraw()

    def _offer_copy(self) -> None:
        slots = self.grid.selected()
        self.copy.setText(self.tr("Copy to slot {0}").format(number_of(self.bank.slots[slots[0]]) if slots else "…"))
        self.copy.setEnabled(bool(slots and self.source.grid.selected()))

    def _read(self) -> None:
        self._context.shell.read_stored([slot.key for slot in self.bank.slots], self._offer)

    def _write(self) -> None:
        self._context.shell.write_bank(None)

    def _save(self, programs: list[Program]) -> None:
        with self._context.changing():
            added = [
                self._context.library.add(
                    one.alone(self.bank.model, one.home),
                    one.name or f"{one.source or self.bank.model.name} {number_of(one.home)}",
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

    def _export_list(self) -> None:
        model, kinds = self.bank.model, {".pdf": self.tr("PDF"), ".txt": self.tr("Text")}
        suggested = remembered.folder() / f"{model.name} user programs.pdf"
        if (path := messages.file_to_save(self, self.tr("Export a list to print"), suggested, kinds)) is None:
            return
        note = f"{local_time(int(time.time())):%Y-%m-%d}"
        if unwritten := len(self.bank.changed_rows()):
            note += self.tr(". Not yet written to the keyboard: {0}.").format(words.counted(unwritten, "slot"))
        programs = [one and one._replace(name=self.source.name_of(one)) for one in self.bank.programs]
        with self._context.guard():
            replaced = replace_file(path, list_file(bank_list(model, programs, note), path.suffix))
            self._context.banner.say(f"{self.tr('The list is in {0}').format(path)}\n{replaced or ''}".strip(), "info")

    def _saved(self, text: str, entry_id: int) -> None:
        self._context.banner.say(text, "info", self.tr("Rename"), lambda: self._context.show_entry.emit(entry_id, True))
