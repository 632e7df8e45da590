"""Checking the open song, or a folder of songs, for the present model."""

import threading
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from app.editing.session import Session
from app.files.song_check import Checked, check_folder, findings_in
from app.keyboard.progress import Progress
from app.storage import unused_name
from app.ui import remembered
from app.ui.dialogs import messages
from app.ui.dialogs.progress import ProgressDialog
from models import words
from models.errors import EKeysError
from models.songs.check import Fault, Finding, fixes


class SongChecks(QObject):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self._parent, self._session = parent, session

    def check_open_song(self) -> None:
        if loaded := self._session.document.song.loaded:
            work = partial(findings_in, loaded.file, loaded.outline, self._session.document.song.edits)
            self._session.tasks.run(work, partial(self._show_findings, loaded), self._fail)

    def _show_findings(self, loaded: object, found: list[Finding]) -> None:
        song, model = self._session.document.song, self._session.editor.model
        if song.loaded is not loaded or not song.loaded:
            return
        if not found:
            lines = [self.tr("Its tones, kits, effects and timing are all ones that the {0} takes.").format(model.name)]
            messages.tell(self._parent, self.tr("Nothing was found"), lines)
            return
        heading, lines = self.tr("What the {0} will not play as meant").format(model.name), [*map(str, found)]
        kinds = {one.kind for one in found if one.fix}
        if Fault.SPACING in kinds:
            lines.append(
                self.tr(
                    "E-Keys leaves the pauses that the keyboard needs as it plays. A disk drive or sequencer may not."
                )
            )
        if not kinds:
            messages.tell(self._parent, heading, lines)
        elif messages.ask(self._parent, heading, lines, [self.tr("Fix what can be fixed")]) == 0 and song.changes:
            song.changes.add(self.tr("Fix the song for the {0}").format(model.name), fixes(song.loaded.outline))
            self._session.notice.emit(self.tr("Fixed. Save writes the fixed song, and Undo takes the fixes back."))

    def check_folder(self) -> None:
        title = self.tr("Check a folder of songs for the {0}").format(self._session.editor.model.name)
        if name := messages.folder_to_use(self._parent, title, remembered.folder()):
            self._run(name, None)

    def _run(self, folder: Path, copies: Path | None) -> None:
        model, stop = self._session.editor.model, threading.Event()
        heading = self.tr("Writing the fixed copies") if copies else self.tr("Checking the songs")
        dialog = ProgressDialog(self._parent, heading, stop.set, Progress())
        dialog.open()

        def done(results: list[Checked]) -> None:
            dialog.finish()
            stopped = [self.tr("You stopped it before the last song.")] if stop.is_set() else []
            self._show_copies(copies, results, stopped) if copies else self._show_folder(folder, results, stopped)

        def failed(fault: EKeysError) -> None:
            dialog.finish()
            self._fail(fault)

        self._session.tasks.run(lambda: list(check_folder(folder, model, copies, stop.is_set)), done, failed)

    def _show_folder(self, folder: Path, results: list[Checked], stopped: list[str]) -> None:
        model, faulty = self._session.editor.model, [one for one in results if one.findings or one.error]
        heading = self.tr("{0} checked for the {1}").format(words.counted(len(results), "song"), model.name)
        lines = [*stopped, self.tr("Something was found in {0} of them.").format(len(faulty))]
        lines += [_account(folder, one, [*one.findings, one.error]) for one in faulty]
        if not any(finding.fix for one in results for finding in one.findings):
            messages.tell(self._parent, heading, lines)
            return
        copies = unused_name(folder / f"for-{model.id}")
        lines.insert(1, self.tr("Copies would go into {0}. The songs themselves stay as they are.").format(copies))
        if messages.ask(self._parent, heading, lines, [self.tr("Write fixed copies")]) == 0:
            self._run(folder, copies)

    def _show_copies(self, copies: Path, results: list[Checked], stopped: list[str]) -> None:
        heading = self.tr("{0} written").format(words.counted(sum(bool(one.saved) for one in results), "song"))
        lines = [_account(None, one, [*one.remarks, one.error]) for one in results if one.remarks or one.error]
        messages.tell(self._parent, heading, [*stopped, self.tr("They are in {0}.").format(copies), *lines])

    def _fail(self, fault: EKeysError) -> None:
        messages.tell(self._parent, self.tr("The check failed"), [str(fault)])


def _account(folder: Path | None, result: Checked, lines: list[object]) -> str:
    name = words.printable(str(result.path.relative_to(folder) if folder else result.path.name))
    return "\n".join([name, *(f"• {line}" for line in lines if line)])
