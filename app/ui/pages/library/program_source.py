"""The programs that can be copied into a bank: those of any backup or file, and those saved singly."""

from functools import cache

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QSizePolicy

from app.files.reader import read_file
from app.library.entry import one_line
from app.library.keep import SAFETY_COPY
from app.library.programs import Program, programs_in
from app.library.store import Entry, Kind
from app.library.summary import program_lines
from app.ui import remembered
from app.ui.dialogs import messages
from app.ui.dialogs.waiting import read_waiting
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.program_grid import ProgramGrid, SlotCell
from app.ui.widgets import Card, Combo, button, label
from models import words
from models.errors import FileError
from models.parameters.stored import StoredItem

SOURCE = "source"
# In the chooser, beside the entries' IDs.
_SINGLES, _FILE = 0, -1


def number_of(slot: StoredItem) -> str:
    return slot.label.rpartition(" ")[2]


class ProgramSource(Card):
    def __init__(self, context: LibraryContext) -> None:
        super().__init__(self.tr("Copy in from"))
        self._context, self._model, self._slots = context, context.editor.model, context.editor.slots
        self._programs: list[Program] = []
        self._file: list[Program] = []
        self._shown: list[Entry] | None = None
        self._lines = cache(self._describe)
        self.chooser = Combo(self.tr("Backup to copy from"))
        self.chooser.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.chooser.currentIndexChanged.connect(self._show)
        self.grid = ProgramGrid(self.tr("Programs to copy in"), SOURCE, 2, target=False)
        self.open_file = button(self.tr("A file…"), self._open_file, "open")
        self.header.addWidget(self.open_file)
        self.body.addWidget(self.chooser)
        self._hint = label(
            self.tr("Back up the keyboard, or choose a file, to copy its programs."), tone="muted", wrap=True
        )
        self.body.addWidget(self._hint)
        self.body.addWidget(self.grid, 1)

    def refresh(self) -> None:
        self._lines.cache_clear()
        with self._context.guard(), QSignalBlocker(self.chooser):
            # An empty list gives way to the first backup that is made.
            chosen = self.chooser.currentData() if self._programs else None
            self.chooser.clear()
            backups = self._context.library.search("user program", kind=Kind.BACKUP, model=self._model.id)
            for entry in sorted(backups, key=lambda one: one.origin == SAFETY_COPY):
                self.chooser.addItem(entry.name, entry.id)
            self.chooser.view().setMinimumWidth(self.chooser.view().sizeHintForColumn(0) + 24)
            self.chooser.addItem(self.tr("Programs saved singly"), _SINGLES)
            if self._file:
                self.chooser.addItem(self._file[0].source, _FILE)
            self.chooser.setCurrentIndex(max(self.chooser.findData(chosen), 0))
        self._show()

    def choose(self, entry: Entry) -> None:
        single = entry.kind is Kind.USER_PROGRAM
        self.chooser.setCurrentIndex(self.chooser.findData(_SINGLES if single else entry.id))
        if single:
            self.grid.select_slots([row for row, one in enumerate(self._shown or ()) if one.id == entry.id])

    def selected(self) -> list[Program]:
        return [self._slots.named(self._programs[slot]) for slot in self.grid.selected()]

    def name_of(self, program: Program) -> str:
        """Its own, or else that of the same program saved singly."""
        return program.name or self._lines(program)[0]

    def cell(self, slot: StoredItem, program: Program) -> SlotCell:
        """A program with no name goes by its first tone. An E-09's programs say nothing of themselves."""
        name, texts = self.name_of(program), self._lines(program)[1]
        tone, rest = texts[:1], texts[1:][-2:]
        if name:
            return SlotCell(number_of(slot), name, (*tone, *rest), is_named=True)
        title = tone[0].split(" ", 1)[-1] if tone else self.tr("Program {0}").format(number_of(program.home))
        return SlotCell(number_of(slot), title, rest)

    def _describe(self, program: Program) -> tuple[str, tuple[str, ...]]:
        twin = None
        with self._context.guard():
            twin = self._context.library.with_content(program.alone(self._model, program.home), Kind.USER_PROGRAM)
        lines = program_lines(self._model, program.home.key, program.packets)
        return twin.name if twin else "", tuple(line.text for line in lines)

    def _open_file(self) -> None:
        if (path := messages.file_to_open(self, self.tr("Choose a backup"), remembered.folder())) is None:
            return
        with self._context.guard():
            opened = read_waiting(self, path, lambda: read_file(path, self._model))
            programs = [one for one in programs_in(opened.setup, self._model, one_line(path.name)) if one]
            problems = words.listed([*map(str, opened.problems)], 3)
            if not programs:
                raise FileError(f"{path.name} holds no user program of the {self._model.name}. {problems}".strip())
            self._context.banner.say(problems, "warning")
            self._file, self._shown = programs, None
            self.refresh()
            self.chooser.setCurrentIndex(self.chooser.findData(_FILE))
            self.grid.setFocus()

    def _entries(self) -> list[Entry]:
        library, chosen = self._context.library, self.chooser.currentData()
        if chosen == _SINGLES:
            return library.search(kind=Kind.USER_PROGRAM, model=self._model.id)
        return [library.entry(chosen)]

    def _show(self) -> None:
        with self._context.guard():
            if self.chooser.currentData() == _FILE:
                self._shown = None
                self._fill(self._file)
            elif (entries := self._entries()) != self._shown:
                held = [programs_in(self._context.library.setup(one.id), self._model, one.name) for one in entries]
                self._shown = entries
                self._fill([program for bank in held for program in bank if program])
        self._hint.setVisible(not self._programs)
        self.grid.redraw()

    def _fill(self, programs: list[Program]) -> None:
        if programs is not self._programs:
            self._programs, named = programs, self._slots.named
            self.grid.show_cells(len(programs), lambda slot: self.cell(programs[slot].home, named(programs[slot])))
