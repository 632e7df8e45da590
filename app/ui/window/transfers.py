"""Back up, restore and the other long jobs, each with its questions, its progress and the truth at its end."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from app.editing import transfers
from app.editing.gate import Gate
from app.editing.hands.edits import hand_label
from app.editing.session import Session
from app.editing.transfers import Failed, RestoreOrder
from app.files.reader import read_file
from app.keyboard.live import jobs
from app.keyboard.live.live_keyboard import LiveKeyboard
from app.keyboard.progress import Progress
from app.keyboard.read import backup
from app.keyboard.write.restore import Restored
from app.keyboard.write.slots import IfPartial
from app.storage import dated_name
from app.ui import remembered
from app.ui.dialogs import messages, restoring
from app.ui.dialogs.areas import BackupDialog, RestoreDialog
from app.ui.dialogs.progress import ProgressDialog
from app.ui.dialogs.waiting import read_waiting
from app.ui.dialogs.wording import contents
from app.ui.window.notices import Notices
from models import words
from models.errors import Cancelled, EKeysError, FileError, PortLost
from models.instruments.instrument import Instrument
from models.parameters.parameter import Area
from models.parameters.stored import StoredItem
from models.protocol.modes import ModeMessage
from models.setups.carry_over import carry_over
from models.setups.setup import Setup
from models.setups.slot_names import slot_names

Start = Callable[[Callable[[Any], object], Failed, Progress], None]


def _written(model: Instrument, result: Restored) -> str:
    working = Setup(model=model.id, values=result.values_written)
    stored = slot_names(model, result.items_written)
    return "; ".join([*stored, *([contents(working)] if working.values else [])])


class Transfers(QObject):
    def __init__(self, parent: QWidget, session: Session, gate: Gate, notices: Notices) -> None:
        super().__init__(parent)
        self._parent, self._session, self._gate, self._notices = parent, session, gate, notices
        self._unfinished: tuple[Instrument, str, Callable[[LiveKeyboard], None]] | None = None
        session.state_changed.connect(self._offer_unfinished)

    def back_up(self) -> None:
        if (live := self._keyboard(self.tr("There is nothing to back up"), to_read=True)) is None:
            return
        if live.reach.is_limited:
            lines = [
                self.tr("In this mode it does not send its setup."),
                self._session.editor.mode_advice,
                *backup.out_of_reach(live.model),
            ]
            messages.tell(self._parent, self.tr("A backup needs GM/GS mode"), lines)
            return
        dialog = BackupDialog(self._parent, live.reach, remembered.folder() / dated_name(live.model, "backup"))
        if dialog.run():
            is_usual = tuple(dialog.areas) == live.model.default_areas and live.reach.has_bulk == live.model.gs.bulk
            self._back_up(() if is_usual else dialog.areas, dialog.path, live)

    def choose_and_restore(self) -> None:
        if (live := self._keyboard(self.tr("There is nothing to restore to"))) is None:
            return
        backups = (one for one in remembered.recent_files() if one.name.startswith(f"{live.model.id}-backup"))
        latest = next((one for one in backups if one.is_file()), remembered.folder())
        if (path := messages.file_to_open(self._parent, self.tr("Choose a backup"), latest)) is None:
            return
        try:
            opened = read_waiting(self._parent, path, partial(read_file, path, live.model))
            if opened.setup.is_empty:
                raise FileError("\n".join(map(str, opened.problems)))
        except EKeysError as fault:
            messages.tell(self._parent, self.tr("{0} cannot be restored").format(path.name), str(fault).split("\n"))
            return
        caveat = self.tr("The file is an incomplete backup.") * opened.incomplete
        caveat += self.tr(" Its damaged messages were left out.") * bool(opened.damage)
        problems, if_partial = [*map(str, opened.problems)], IfPartial.usual_for(opened)
        self.restore(
            opened.setup,
            path.name,
            problems,
            opened.resets,
            caveat.strip(),
            broken=opened.broken,
            if_partial=if_partial,
        )

    def restore(
        self,
        setup: Setup,
        title: str,
        problems: Sequence[str] = (),
        resets: Sequence[ModeMessage] = (),
        caveat: str = "",
        *,
        ticks_stored: bool = True,
        broken: Collection[StoredItem] = (),
        if_partial: IfPartial = IfPartial.STOP,
    ) -> None:
        """Without `ticks_stored` the user asked for a setup, and has to tick any stored memory that comes with it."""
        if (live := self._keyboard(self.tr("There is nothing to restore to"))) is None:
            return
        try:
            fitted, left_behind = carry_over(setup, live.model)
        except EKeysError as fault:
            messages.tell(self._parent, self.tr("{0} cannot be restored").format(title), [str(fault)])
            return
        ticked = [area for area in fitted.areas if ticks_stored or not area.stored]
        remarks, advice = [*problems, *map(str, left_behind)], self._session.editor.performer.arranger.write_advice
        # An E-86 in arranger mode gives next to nothing. What it cannot take whole is refused for want of a copy.
        goes_blind = live.reach.is_limited and all(map(self._session.editor.is_in_reach, fitted.values))
        is_copied = live.readable and not goes_blind
        others = self._session.document.edits_beyond(fitted)
        labels = [hand_label(self._session.editor, name) for name in others]
        dialog = RestoreDialog(self._parent, fitted, title, is_copied, remarks, resets, ticked, advice, labels)
        if not dialog.run():
            return
        fitted = fitted.changed(others) if dialog.undo_others.isChecked() else fitted
        keep_drums = Area.DRUMS in fitted.areas and Area.DRUMS not in dialog.areas
        wanted = [item for item in broken if item.area in dialog.areas or item.area not in fitted.areas]
        order = RestoreOrder(
            fitted.only(dialog.areas),
            title,
            dialog.resets,
            keep_drums,
            not goes_blind,
            broken=wanted,
            if_partial=if_partial,
        )
        if order.setup.stored and live.readable:
            compare = partial(transfers.compare_slots, self._session, order)
            self._run(self.tr("Restore"), live, compare, lambda compared: self._review(compared, caveat, live))
        else:
            self._restore(order, caveat, live)

    def write_bank(self, rows: Collection[int] | None, cut_off: RestoreOrder | None = None) -> None:
        """What is left of a write that was `cut_off` has been agreed to already."""
        if (live := self._keyboard(self.tr("There is nothing to write to"))) is None:
            return

        def confirm(order: RestoreOrder) -> None:
            slots = words.listed(slot_names(live.model, order.setup.stored))
            advice = self._session.editor.performer.arranger.write_advice
            is_agreed = cut_off is not None and order.setup.stored.items() <= cut_off.setup.stored.items()
            safety = self.tr("A safety copy is saved first. Afterwards they are read back and checked.")
            blind = self.tr("The keyboard cannot be read, so there is no safety copy, and nothing is verified.")
            unnamed = self.tr("A program with no name will be listed by its new slot. Names stay on this computer.")
            lines = [self.tr("This overwrites {0}.").format(slots), advice, unnamed, safety if live.readable else blind]
            question = self.tr("Write the bank to the {0}?").format(live.model.name)
            if order.setup.is_empty:
                self._notices.say(self.tr("The {0} has these programs already.").format(live.model.name))
            elif is_agreed or messages.ask(self._parent, question, lines, [self.tr("Write")]) == 0:
                self._restore(
                    order._replace(first_safety_copy=cut_off.first_safety_copy if cut_off else None), "", live
                )

        self._run(self.tr("Reading"), live, partial(transfers.prepare_bank, self._session, rows), confirm)

    def read_stored(self, keys: Collection[str], done: Callable[[], object]) -> None:
        editor = self._session.editor
        if live := self._keyboard(self.tr("There is nothing to read"), to_read=True):
            start = partial(self._session.run, lambda live: jobs.read_stored(live, keys))
            self._run(self.tr("Reading"), live, start, lambda _: done() if editor is self._session.editor else None)

    def send_mode(self, mode: ModeMessage) -> None:
        if (live := self._keyboard(self.tr("There is nothing to reset"))) is None:
            return
        loss = self.tr(
            "This wipes the keyboard's working memory: every part, effect, tuning and drum setting. Undo cannot bring"
            " them back, so save the setup first if you want it."
        )
        if live.model.arranger:
            loss += " " + self.tr("User programs and songs stay.")
        question = self.tr("Send {0} to the {1}?").format(mode.label, live.model.name)
        if not messages.confirm(self._parent, question, loss, self.tr("Send {0}").format(mode.label)):
            return
        if (kept := self._keep_edits(mode.label)) is not None:
            sent = f"{self.tr('Sent {0}.').format(mode.label)} {kept}".strip()
            transfers.send_mode(self._session, mode, lambda: self._notices.say(sent), partial(self._fail, mode.label))

    def put_back(self, order: RestoreOrder, done: Callable[[], object]) -> None:
        """What the keyboard held before a song. The user has asked for just that, so there is nothing to choose."""
        if live := self._keyboard(self.tr("There is nothing to restore to")):
            self._restore(order, "", live, done)

    def read_again(self) -> None:
        if self._keyboard(self.tr("There is nothing to read"), to_read=True):
            self._session.editor.read_first.forget()
            self._session.run(jobs.read_again, lambda _: None, partial(self._fail, self.tr("Reading")))

    def _keyboard(self, heading: str, *, to_read: bool = False) -> LiveKeyboard | None:
        """Or else the user is told why not."""
        live = self._session.live
        if live is None:
            messages.tell(self._parent, heading, [self.tr("No keyboard is connected. Connect one first.")])
            return None
        if to_read and not live.readable:
            self._offer_to_save(heading, live.model)
            return None
        self._session.editor.performer.stop()
        self._session.document.audition.end_dry()
        return live

    def _offer_to_save(self, heading: str, model: Instrument) -> None:
        deaf = self.tr("With no MIDI input the {0} cannot be read. Choose an input under Keyboard > Connect.")
        mute = self.tr("The {0} cannot be read: it takes settings and never sends them.")
        instead = self.tr("What you set here can be saved as a setup. Open that later to send it again.")
        lines = [(deaf if model.readable else mute).format(model.name), instead]
        if not self._session.editor.values:
            messages.tell(self._parent, heading, lines)
        elif messages.ask(self._parent, heading, lines, [self.tr("Save the setup…")]) == 0:
            self._gate.save(choose=True)

    def _keep_edits(self, heading: str) -> str | None:
        """A sentence on the copies, if any were needed. None if they could not be kept."""
        try:
            copies = transfers.keep_edits(self._session)
        except EKeysError as fault:
            self._fail(heading, FileError(self.tr("Your unsaved edits could not be kept. {0}").format(fault)))
            return None
        for path in reversed(copies):
            remembered.keep_file(path)
        return self.tr("A copy of your unsaved edits is under File > Recent.") if copies else ""

    def _run(self, heading: str, live: LiveKeyboard, start: Start, done: Callable[[Any], object]) -> None:
        """`live` is the keyboard that the user was asked about. Its cable may have been lost and put back since."""
        now = self._session.live
        if now is None:
            text = self.tr("The keyboard is back, and this was not begun: {0}.").format(heading.lower())
            self._unfinished = (live.model, text, lambda back: self._run(heading, back, start, done))
            lost = self.tr("The keyboard has gone, so nothing was changed. You can go on when it is back.")
            self._notices.offers.offer(lost, "warning", {})
            return
        if now.model is not live.model:
            self._fail(heading, PortLost(self.tr("Another keyboard has been connected. Nothing was changed.")))
            return
        dialog = ProgressDialog(self._parent, heading, now.cancel_job, progress := Progress())
        dialog.open()

        def finish(then: Callable[[Any], object], outcome: object) -> None:
            dialog.finish()
            then(outcome)

        start(partial(finish, done), partial(finish, partial(self._fail, heading)), progress)

    def _fail(self, heading: str, fault: EKeysError) -> None:
        if isinstance(fault, Cancelled):
            self._notices.say(str(fault))
        else:
            messages.tell(self._parent, self.tr("{0} failed").format(heading), [str(fault)])

    def _offer_unfinished(self) -> None:
        """From the start, since the keyboard may have been switched off meanwhile."""
        if not (self._session.live and self._unfinished):
            return
        (model, text, again), self._unfinished = self._unfinished, None

        def finish() -> None:
            if (live := self._keyboard(text)) and live.model is model:
                self._session.document.resume_passing()
                again(live)

        if model is self._session.live.model:
            self._notices.offers.offer(text, "warning", {self.tr("Finish it"): finish})

    def _back_up(self, areas: Collection[Area], path: Path, live: LiveKeyboard) -> None:
        def work(live: LiveKeyboard) -> backup.Backup:
            # Saved here, so that what has come is kept even if the window is closing.
            made = jobs.back_up(live, areas)
            backup.save(made, path, replace=True)
            return made

        def done(made: backup.Backup) -> None:
            if isinstance(made.stopped_by, PortLost):
                unfinished = self.tr("The keyboard is back, and its backup was not finished.")
                self._unfinished = (live.model, unfinished, partial(self._back_up, areas, path))
            lines = [*map(str, [made.stopped_by or "", *made.lacks(), *made.read_result.remarks, made.replaced or ""])]
            heading = self.tr("Nothing was backed up")
            if saved := made.path:
                remembered.keep_file(saved)
                transfers.keep_file(self._session, saved, "backup")
                lines.insert(0, self.tr("{0} holds {1}.").format(saved.name, contents(made.setup)))
                lines.insert(1, self.tr("It is in {0}").format(saved.parent))
                lines += made.left_out()
                whole = self.tr("Backed up") if made.is_complete else self.tr("Backed up, as far as its mode allows")
                heading = whole if saved == path else self.tr("The backup is incomplete")
            messages.tell(self._parent, heading, lines)

        self._run(self.tr("Backup"), live, partial(self._session.run, work), done)

    def _review(self, order: RestoreOrder, caveat: str, live: LiveKeyboard) -> None:
        """The user has agreed to all of its slots, and is shown which will change if that is only some."""
        keys = order.changing_slots()
        if len(keys) in (0, len(order.setup.stored)) or restoring.confirm_slots(self._parent, order, keys):
            self._restore(order, caveat, live)

    def _restore(
        self, order: RestoreOrder, caveat: str, live: LiveKeyboard, succeeded: Callable[[], object] | None = None
    ) -> None:
        """With `succeeded`, only a failure gets a dialog."""
        title = self.tr("Writing the bank") if order.is_bank else self.tr("Restore")
        kept = self._keep_edits(title) if order.setup.values or order.resets else ""

        def done(result: Restored) -> None:
            if succeeded and not result.has_failed:
                succeeded()
                return
            lines = [*map(str, result.account(live.keyboard)), caveat, kept or ""]
            if result.is_refused:
                choice = restoring.ask_about_partial(self._parent, order, result, lines)
                if choice is not IfPartial.STOP:
                    self._review(order._replace(if_partial=choice), caveat, live)
                return
            if result.is_verified and not result.has_failed and (written := _written(live.model, result)):
                lines[0] = self.tr("Written to the {0} and read back: {1}.").format(live.model.name, written)
            if copy := order.first_safety_copy or (None if result.had_all else result.safety_copy):
                lines.append(self.tr("What was there before is in the library, and in {0}").format(copy))
            if order.is_bank:
                lines.append(self.tr("To go back, use Undo and write the bank again."))
            heading = self._verdict(order, result)
            if isinstance(result.stopped_by, PortLost):
                # No dialog, so that the offer to finish it is not hidden when the keyboard returns.
                self._note_unfinished(order.again()._replace(first_safety_copy=copy), caveat, live.model)
                self._notices.offers.offer(f"{lines[0]} {kept}".strip(), "warning", {})
                return
            if not result.withheld or result.stopped_by:
                messages.tell(self._parent, heading, lines)
            elif messages.ask(self._parent, heading, lines, [self.tr("Send with no safety copy")], wary=True) == 0:
                left = order.setup.with_items([one.key for one in result.withheld if isinstance(one, StoredItem)])
                self._restore(order._replace(setup=left, safety_copy=False, slots=None), caveat, live)

        if kept is not None:
            self._run(title, live, partial(transfers.restore, self._session, order), done)

    def _verdict(self, order: RestoreOrder, result: Restored) -> str:
        if result.has_failed:
            return self.tr("The bank is not all written") if order.is_bank else self.tr("The restore is incomplete")
        if result.had_all:
            return self.tr("Nothing needed changing")
        if not result.is_verified:
            return self.tr("Sent, but not verified")
        return self.tr("Written and verified") if order.is_bank else self.tr("Restored and verified")

    def _note_unfinished(self, order: RestoreOrder, caveat: str, model: Instrument) -> None:
        if order.is_bank:
            text = self.tr("The keyboard is back, and its bank was not all written.")
            self._unfinished = (model, text, lambda live: self.write_bank(None, order))
        else:
            text = self.tr("The keyboard is back, and the restore of {0} was not finished.").format(order.title)
            self._unfinished = (model, text, partial(self._restore, order, caveat))
