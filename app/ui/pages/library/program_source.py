"""The programs that can be copied into a bank: those of any backup, and those saved singly."""

from functools import cache

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QSizePolicy

from app.library.programs import Program, programs_in
from app.library.store import Entry, Kind
from app.library.summary import program_lines
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.program_grid import ProgramGrid, SlotCell
from app.ui.widgets import Card, Combo, label
from models.parameters.stored import StoredItem

SOURCE = "source"
_SINGLES = 0


def number_of(slot: StoredItem) -> str:
    return slot.label.rpartition(" ")[2]


class ProgramSource(Card):
    def __init__(self, context: LibraryContext) -> None:
        super().__init__(self.tr("Copy in from"))
        self._context, self._model = context, context.editor.model
        self._programs: list[Program] = []
        self._shown: list[Entry] = []
        self._names = cache(self._describe)
        self.chooser = Combo(self.tr("Backup to copy from"))
        self.chooser.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.chooser.currentIndexChanged.connect(self._show)
        self.grid = ProgramGrid(self.tr("Programs to copy in"), SOURCE, 2, target=False)
        self.body.addWidget(self.chooser)
        self._hint = label(
            self.tr("Back up the keyboard, or import a backup, to copy its programs."), tone="muted", wrap=True
        )
        self.body.addWidget(self._hint)
        self.body.addWidget(self.grid, 1)

    def refresh(self) -> None:
        self._names.cache_clear()
        with self._context.guard(), QSignalBlocker(self.chooser):
            chosen = self.chooser.currentData()
            self.chooser.clear()
            for entry in self._context.library.search("user program", kind=Kind.BACKUP, model=self._model.id):
                self.chooser.addItem(entry.name, entry.id)
            self.chooser.addItem(self.tr("Programs saved singly"), _SINGLES)
            self.chooser.setCurrentIndex(max(self.chooser.findData(chosen), 0))
        self._show()

    def choose(self, entry: Entry) -> None:
        single = entry.kind is Kind.USER_PROGRAM
        self.chooser.setCurrentIndex(self.chooser.findData(_SINGLES if single else entry.id))
        if single:
            self.grid.select_slots([row for row, one in enumerate(self._shown) if one.id == entry.id])

    def selected(self) -> list[Program]:
        return [self._programs[slot] for slot in self.grid.selected()]

    def cell(self, slot: StoredItem, program: Program) -> SlotCell:
        return SlotCell(number_of(slot), *self._names(program))

    def _describe(self, program: Program) -> tuple[str, str]:
        """Its name in the library, or else its first tone. An E-09's programs say nothing of themselves."""
        texts = [line.text for line in program_lines(self._model, program.home.key, program.packets)]
        with self._context.guard():
            if twin := self._context.library.with_content(program.alone(self._model, program.home), Kind.USER_PROGRAM):
                texts.insert(0, twin.name)
        texts = texts or [self.tr("Program {0}").format(number_of(program.home)), program.source]
        return texts[0], ", ".join(texts[1:][-2:])

    def _show(self) -> None:
        library, chosen = self._context.library, self.chooser.currentData()
        with self._context.guard():
            singles = chosen == _SINGLES
            entries = (
                library.search(kind=Kind.USER_PROGRAM, model=self._model.id) if singles else [library.entry(chosen)]
            )
            if entries != self._shown:
                held = [programs_in(library.setup(entry.id), self._model, entry.name) for entry in entries]
                programs = [program for bank in held for program in bank if program]
                self._shown, self._programs = entries, programs
                self.grid.show_cells(len(programs), lambda slot: self.cell(programs[slot].home, programs[slot]))
        self._hint.setVisible(not self._programs)
        self.grid.viewport().update()
