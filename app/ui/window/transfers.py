"""Back up, restore and the other long jobs, each with its questions, its progress and the truth at its end."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject

from app.files.reader import read_file
from app.keyboard.live import jobs
from app.keyboard.live.live_keyboard import LiveKeyboard
from app.keyboard.read import backup
from app.keyboard.write.restore import Restored
from app.storage import dated_name
from app.ui import remembered
from app.ui.dialogs import messages
from app.ui.dialogs.areas import BackupDialog, RestoreDialog
from app.ui.dialogs.progress import ProgressDialog
from app.ui.dialogs.wording import contents
from models.errors import Cancelled, EKeysError, FileError, PortLost
from models.instruments.instrument import Instrument
from models.parameters.parameter import Area
from models.protocol.modes import Mode
from models.setups.carry_over import carry_over
from models.setups.setup import Setup

if TYPE_CHECKING:
    from app.ui.window.main import MainWindow


@dataclass(frozen=True)
class _Restore:
    setup: Setup
    title: str
    resets: Sequence[Mode]
    keep_drums: bool
    caveat: str
    safety_copy: bool = True


class Transfers(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._session = window, window.session

    def _keyboard(self, heading: str, *, to_read: bool = False) -> LiveKeyboard | None:
        """Or else the user is told why not."""
        live = self._session.live
        if live is None:
            messages.tell(self._window, heading, [self.tr("No keyboard is connected. Connect one first.")])
            return None
        if to_read and not live.readable:
            self._offer_to_save(heading, live.model)
            return None
        self._window.settle()
        return live

    def _offer_to_save(self, heading: str, model: Instrument) -> None:
        deaf = self.tr("With no MIDI input the {0} cannot be read. Choose an input under Keyboard > Connect.")
        mute = self.tr("The {0} cannot be read: it takes settings and never sends them.")
        instead = self.tr("What you set here can be saved as a setup. Open that later to send it again.")
        lines = [(deaf if model.readable else mute).format(model.name), instead]
        if not self._session.editor.values:
            messages.tell(self._window, heading, lines)
        elif messages.ask(self._window, heading, lines, [self.tr("Save the setup…")]) == 0:
            self._window.document.save_as()

    def _run(
        self, heading: str, live: LiveKeyboard, work: Callable[[LiveKeyboard], Any], done: Callable[[Any], None]
    ) -> None:
        dialog = ProgressDialog(self._window, heading, live.cancel_job)
        dialog.open()

        def finish(outcome: Any) -> None:
            dialog.finish()
            if isinstance(outcome, Cancelled):
                self._window.notify(str(outcome))
            elif outcome is None or isinstance(outcome, EKeysError):
                reason = str(outcome or self.tr("E-Keys met a fault of its own."))
                messages.tell(self._window, self.tr("{0} failed").format(heading), [reason])
            else:
                done(outcome)

        if live is self._session.live:
            self._session.run(work, finish, dialog.progress)
        else:
            finish(PortLost(self.tr("The keyboard went away before it began. Nothing was changed.")))

    def _offer_again(self, model: Instrument, text: str, again: Callable[[LiveKeyboard], None]) -> None:
        """From the start, since the keyboard may have been switched off meanwhile."""

        def go() -> None:
            if (live := self._keyboard(text)) and live.model is model:
                again(live)

        self._window.connecting.offer_on_return(model, text, go)

    def back_up(self) -> None:
        if (live := self._keyboard(self.tr("There is nothing to back up"), to_read=True)) is None:
            return
        dialog = BackupDialog(self._window, live.model, remembered.folder() / dated_name(live.model, "backup"))
        if dialog.run():
            self._back_up(live, () if tuple(dialog.areas) == live.model.default_areas else dialog.areas, dialog.path)

    def _back_up(self, live: LiveKeyboard, areas: Collection[Area], path: Path) -> None:
        def work(live: LiveKeyboard) -> tuple[backup.Backup, Path | None]:
            # Saved here, so that what has come is kept even if the window is closing.
            made = jobs.back_up(live, areas)
            return made, backup.save(made, path, replace=True)

        def done(outcome: tuple[backup.Backup, Path | None]) -> None:
            made, saved = outcome
            if isinstance(made.stopped_by, PortLost):
                unfinished = self.tr("The keyboard is back, and its backup was not finished.")
                self._offer_again(live.model, unfinished, lambda live: self._back_up(live, areas, path))
            lines = [str(made.stopped_by or ""), *map(str, made.lacks()), *made.read_result.remarks]
            heading = self.tr("Nothing was backed up")
            if saved:
                remembered.keep_file(saved)
                self._window.keep_in_library(saved, "backup")
                lines.insert(0, self.tr("{0} holds {1}.").format(saved.name, contents(made.setup)))
                lines.insert(1, self.tr("It is in {0}").format(saved.parent))
                whole = self.tr("Backed up") if made.is_complete else self.tr("Backed up, as far as its mode allows")
                heading = whole if saved == path else self.tr("The backup is incomplete")
            messages.tell(self._window, heading, lines)

        self._run(self.tr("Backup"), live, work, done)

    def choose_and_restore(self) -> None:
        if (live := self._keyboard(self.tr("There is nothing to restore to"))) is None:
            return
        if (path := messages.file_to_open(self._window, self.tr("Choose a backup"), remembered.folder())) is None:
            return
        try:
            opened = read_file(path, live.model)
            if opened.setup.is_empty:
                raise FileError("\n".join(map(str, opened.problems)))
        except EKeysError as fault:
            messages.tell(self._window, self.tr("{0} cannot be restored").format(path.name), str(fault).split("\n"))
            return
        caveat = self.tr("The file is an incomplete backup.") * opened.incomplete
        caveat += self.tr(" Its damaged messages were left out.") * bool(opened.damage)
        self.restore(opened.setup, path.name, [*map(str, opened.problems)], opened.resets, caveat.strip())

    def restore(
        self, setup: Setup, title: str, problems: Sequence[str] = (), resets: Sequence[Mode] = (), caveat: str = ""
    ) -> None:
        if (live := self._keyboard(self.tr("There is nothing to restore to"))) is None:
            return
        try:
            fitted, left_behind = carry_over(setup, live.model)
        except EKeysError as fault:
            messages.tell(self._window, self.tr("{0} cannot be restored").format(title), [str(fault)])
            return
        remarks = [*problems, *map(str, left_behind)]
        dialog = RestoreDialog(self._window, fitted, title, live.readable, remarks, resets)
        if dialog.run():
            keep_drums = Area.DRUMS in fitted.areas and Area.DRUMS not in dialog.areas
            self._restore(live, _Restore(fitted.only(dialog.areas), title, dialog.resets, keep_drums, caveat))

    def _restore(self, live: LiveKeyboard, order: _Restore) -> None:
        def work(live: LiveKeyboard) -> Restored:
            options = {"safety_copy": order.safety_copy, "keep_drums": order.keep_drums}
            return jobs.restore(live, order.setup, resets=order.resets, **options)

        def done(result: Restored) -> None:
            lines = [*map(str, result.account(live.keyboard)), order.caveat]
            if result.is_verified and not result.has_failed:
                written = self.tr("Written to the {0} and read back: {1}.")
                lines[0] = written.format(live.model.name, contents(order.setup))
            if result.safety_copy:
                self._window.keep_in_library(result.safety_copy, "safety copy")
                lines.append(self.tr("What was there before is in the library, and in {0}").format(result.safety_copy))
            if result.packets_sent and self._session.editor.undo_stack.isClean():
                self._session.editor.undo_stack.clear()
                self._session.editor.mark_saved()
            if isinstance(result.stopped_by, PortLost):
                unfinished = self.tr("The keyboard is back, and the restore of {0} was not finished.").format(
                    order.title
                )
                self._offer_again(live.model, unfinished, lambda live: self._restore(live, order))
            heading = self.tr("Restored and verified") if result.is_verified else self.tr("Sent, but not verified")
            heading = self.tr("The restore is incomplete") if result.has_failed else heading
            if not result.withheld or result.stopped_by:
                messages.tell(self._window, heading, lines)
            elif messages.ask(self._window, heading, lines, [self.tr("Leave it"), self.tr("Send with no safety copy")]):
                self._restore(live, replace(order, safety_copy=False))

        self._run(self.tr("Restore"), live, work, done)

    def read_stored(self, keys: Collection[str], done: Callable[[Setup], None]) -> None:
        editor = self._session.editor

        def finish(setup: Setup) -> None:
            if editor is self._session.editor:
                done(setup)

        if live := self._keyboard(self.tr("There is nothing to read"), to_read=True):
            self._run(self.tr("Reading"), live, lambda live: jobs.read_stored(live, keys), finish)

    def send_mode(self, mode: Mode) -> None:
        if (live := self._keyboard(self.tr("There is nothing to reset"))) is None:
            return
        loss = self.tr(
            "This wipes the keyboard's working memory: every part, effect, tuning and drum setting. Undo cannot bring"
            " them back, so save the setup first if you want it."
        )
        if live.model.arranger:
            loss += " " + self.tr("User programs and songs stay.")
        question = self.tr("Send {0} to the {1}?").format(mode.label, live.model.name)
        if self._window.confirm(question, loss, self.tr("Send {0}").format(mode.label)):
            self._session.run(lambda live: jobs.send_mode(live, mode), lambda fault: self._was_reset(mode, fault))

    def _was_reset(self, mode: Mode, fault: EKeysError | None) -> None:
        if fault is None:
            self._session.editor.undo_stack.clear()
            self._session.editor.mark_saved()
        self._window.notify(str(fault or self.tr("Sent {0}.").format(mode.label)))

    def read_again(self) -> None:
        if self._keyboard(self.tr("There is nothing to read"), to_read=True):
            self._session.run(jobs.read_again, lambda fault: self._window.notify(str(fault or "")))
