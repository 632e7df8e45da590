"""Files into and out of the library."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QMenu, QVBoxLayout, QWidget

from app.library import exporting
from app.library.importing import ImportOutcome, ImportReport, import_paths, sentences
from app.library.store import Entry
from app.library.whole_files import is_whole
from app.storage import unused_name
from app.ui.dialogs import messages
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.jobs import JobBar
from app.ui.pages.library.widgets import add_action, fill_table, plain_table
from app.ui.widgets import label
from models import words

_WORST_FIRST = (ImportOutcome.FAILED, ImportOutcome.SKIPPED, ImportOutcome.DUPLICATE, ImportOutcome.ADDED)


class ReportDialog(QDialog):
    def __init__(self, report: ImportReport, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(self.tr("Import report"))
        self.resize(860, 480)
        self.results = sorted(report.results, key=lambda one: (_WORST_FIRST.index(one.outcome), not one.remarks))
        outcomes = {
            ImportOutcome.ADDED: self.tr("Added"),
            ImportOutcome.DUPLICATE: self.tr("Same as “{0}”"),
            ImportOutcome.SKIPPED: self.tr("Skipped"),
            ImportOutcome.FAILED: self.tr("Failed"),
        }
        self.table = plain_table(self.tr("Files"), [self.tr("File"), self.tr("Result"), self.tr("Remarks")])
        rows = [
            (
                words.printable(one.path.name),
                outcomes[one.outcome].format(one.entry and one.entry.name),
                sentences(one.remarks),
            )
            for one in self.results
        ]
        fill_table(self.table, rows, quiet=(2,))
        self.remarks = label(wrap=True)
        self.table.currentItemChanged.connect(self._show_remarks)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        for widget in (label(str(report), "heading"), self.table, self.remarks, buttons):
            column.addWidget(widget)

    def _show_remarks(self) -> None:
        result = self.results[self.table.currentIndex().row()]
        self.remarks.setText("\n".join([words.printable(str(result.path)), *map(str, result.remarks[:6])]))


class ImportExport(QObject):
    def __init__(self, context: LibraryContext, jobs: JobBar) -> None:
        super().__init__(context)
        self._context, self._jobs = context, jobs

    def fill(self, menu: QMenu) -> None:
        add_action(menu, self.tr("Import files…"), self._choose_files)
        add_action(menu, self.tr("Import a folder…"), self._choose_folder)
        menu.addSeparator()
        add_action(menu, self.tr("Export the whole library…"), self.export_all)

    def import_paths(self, paths: Iterable[Path]) -> None:
        self._jobs.run(self.tr("Importing"), partial(import_paths, paths=list(paths)), self._imported)

    def export(self, entry: Entry) -> None:
        formats = {
            ".syx": self.tr("SysEx (*.syx)"),
            ".mid": self.tr("MIDI file (*.mid)"),
            ".txt": self.tr("Hex text (*.txt)"),
            ".json": self.tr("JSON (*.json)"),
        }
        with self._context.guard():
            offered = Path(exporting.file_name(self._context.library, entry))
            if is_whole(entry.kind):
                own = {offered.suffix: f"{self._context.kinds[entry.kind]} (*{offered.suffix})"}
                formats = own if self._context.library.setup(entry.id).is_empty else formats | own
            name, chosen = QFileDialog.getSaveFileName(
                self._jobs,
                self.tr("Export"),
                str(offered),
                ";;".join(formats.values()),
                formats.get(offered.suffix, ""),
            )
            if not name:
                return
            path = Path(name)
            if path.suffix.casefold() not in (*formats, offered.suffix):
                # The dialog did not ask about this name, so it must be a free one.
                path = unused_name(Path(name + next((end for end, text in formats.items() if text == chosen), ".syx")))
            question = self.tr("Replace {0} with less than it holds?").format(path.name)
            details = self.tr("It would lose {0}. A copy is kept in the data folder.")

            def agrees(lost: list[str]) -> bool:
                return self._context.shell.confirm(question, details.format(words.listed(lost)), self.tr("Replace"))

            if replaced := exporting.export_entry(self._context.library, entry.id, path, agrees):
                self._context.banner.say(str(replaced))
            self._context.shell.notify(self.tr("Wrote {0}.").format(path))

    def export_all(self) -> None:
        if place := messages.folder_to_use(self._jobs, self.tr("Export the library to a new folder in")):
            folder = unused_name(Path(place, self.tr("E-Keys library")))
            self._jobs.run(
                self.tr("Exporting"),
                partial(exporting.export_all, folder=folder),
                lambda count: self._context.banner.say(self.tr("Wrote {0} files to {1}.").format(count, folder)),
            )

    def _choose_files(self) -> None:
        if names := QFileDialog.getOpenFileNames(self._jobs, self.tr("Import files"))[0]:
            self.import_paths(map(Path, names))

    def _choose_folder(self) -> None:
        if name := messages.folder_to_use(self._jobs, self.tr("Import a folder")):
            self.import_paths([name])

    def _imported(self, report: ImportReport) -> None:
        entries = [result.entry for result in report.results if result.entry]
        if entries:
            self._context.show_entry.emit(entries[-1].id, False)
        remarked = sum(bool(result.entry and result.remarks) for result in report.results)
        text = str(report) + (
            self.tr(" The report has notes on {0} of the imported files.").format(remarked) if remarked else ""
        )
        self._context.banner.say(
            text,
            "warning" if report.of(ImportOutcome.FAILED) or not entries else "info",
            self.tr("Show report"),
            lambda: ReportDialog(report, self._context.banner).open(),
        )
