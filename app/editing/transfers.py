"""Restoring, resetting and writing the bank on the connected keyboard, with the document kept true to the result."""

import contextlib
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from app.editing.document import Unsaved
from app.editing.keeping import keep_in_library
from app.editing.session import Session
from app.keyboard.live import jobs
from app.keyboard.live.live_keyboard import LiveKeyboard
from app.keyboard.progress import Progress
from app.keyboard.read.read_result import ReadResult
from app.keyboard.write.restore import Restored
from app.keyboard.write.slots import IfPartial, Slots, differing_items, read_slots
from app.storage import unused_name
from models.errors import EKeysError, PortLost
from models.instruments.instrument import Instrument
from models.parameters.stored import StoredItem
from models.protocol.modes import ModeMessage
from models.setups.partial_items import partial_items
from models.setups.setup import Setup

Failed = Callable[[EKeysError], object]


class RestoreOrder(NamedTuple):
    """The user has agreed to it, with each stored item named by its slot."""

    setup: Setup
    title: str
    resets: Sequence[ModeMessage] = ()
    keep_drums: bool = False
    safety_copy: bool = True
    # Whether these are the bank's own programs in their new order, whose steps in the history then follow them.
    is_bank: bool = False
    # Of an earlier try that was cut off. A new one would hold that try's half.
    first_safety_copy: Path | None = None
    # What its slots held when the user was shown those that will change.
    slots: Slots | None = None
    # The items that its file has with holes, and so left out.
    broken: Collection[StoredItem] = ()
    if_partial: IfPartial = IfPartial.STOP

    def changing_slots(self) -> list[str]:
        """All that it may write, where the slots have not been read. Empty if it will stop at a partial item."""
        found = self.slots.found if self.slots else ReadResult(self.setup.instrument)
        partial = {} if self.if_partial is IfPartial.SEND else partial_items(self.setup, found.stored)
        if self.if_partial is IfPartial.STOP and (partial or self.broken):
            return []
        skipped = {item.key for item in (*partial, *found.missing()) if isinstance(item, StoredItem)}
        return [key for key in differing_items(self.setup, found) if key not in skipped]

    def again(self) -> "RestoreOrder":
        """For another try, which reads afresh and writes no slot that the user has been told will stay."""
        keys = differing_items(self.setup, self.slots.found) if self.slots else self.setup.stored
        return self._replace(setup=self.setup.with_items(keys), slots=None)


def keep_edits(session: Session) -> list[Path]:
    """Before working memory is replaced for good. Returns the copies of the sides that were unsaved."""
    document = session.document
    document.editor.read_first.cancel(document.audition)
    document.audition.keep()
    if not document.song.held_before:
        document.last_sound.remember()
    return [document.keep_copy(kind) for kind in document.unsaved() if kind is not Unsaved.PROGRAMS]


def keep_file(
    session: Session,
    path: Path,
    origin: str,
    done: Callable[[bool], object] = lambda is_kept: None,
    *,
    of_model: Instrument | None = None,
) -> None:
    model, connection = of_model or session.editor.model, session.connection
    session.tasks.run(lambda: keep_in_library(path, origin, model, connection), done, lambda fault: done(False))


def compare_slots(
    session: Session, order: RestoreOrder, done: Callable[[RestoreOrder], object], failed: Failed, progress: Progress
) -> None:
    """Reads the slots that it has items for. The restore takes that read for its safety copy."""

    def work(live: LiveKeyboard) -> RestoreOrder:
        progress.begin(f"Comparing with the {live.model.name}")
        return order._replace(slots=read_slots(live.keyboard, order.setup.stored))

    session.run(work, done, failed, progress)


def restore(
    session: Session, order: RestoreOrder, done: Callable[[Restored], object], failed: Failed, progress: Progress
) -> None:
    """Call `keep_edits` first if it holds working memory."""
    document, keys = session.document, order.setup.stored.keys()
    if order.is_bank:
        document.bank.begin_write(keys)

    def work(live: LiveKeyboard) -> Restored:
        return jobs.restore(
            live,
            order.setup,
            resets=order.resets,
            safety_copy=order.safety_copy,
            keep_drums=order.keep_drums,
            slots=order.slots,
            broken=order.broken,
            if_partial=order.if_partial,
        )

    def finish(result: Restored) -> None:
        if not order.is_bank and (result.packets_sent or result.had_all):
            session.unfinished_restore = order.title if isinstance(result.stopped_by, PortLost) else ""
        is_whole = bool(result.packets_sent or result.had_all) and not result.has_failed
        if order.is_bank:
            _call_it_a_write(result)
            document.note_written(keys if is_whole else (), is_users_work=True)
            document.bank.end_write(keys)
        elif result.packets_sent:
            document.note_overwritten(result.items_written, working_memory=bool(order.setup.values or order.resets))
            document.note_restored()
        if result.safety_copy:
            keep_file(session, result.safety_copy, "safety copy")
        done(result)

    def fail(fault: EKeysError) -> None:
        if order.is_bank:
            document.bank.end_write(keys)
        failed(fault)

    session.run(work, finish, fail, progress)


def _call_it_a_write(result: Restored) -> None:
    """The safety copy's name is shown too, and becomes its name in the library."""
    result.noun = "write"
    if copy := result.safety_copy:
        with contextlib.suppress(OSError):
            result.safety_copy = copy.rename(unused_name(copy.with_name(copy.name.replace("restore", result.noun))))


def prepare_bank(
    session: Session,
    rows: Collection[int] | None,
    done: Callable[[RestoreOrder], object],
    failed: Failed,
    progress: Progress,
) -> None:
    """Reads the programs that move afresh, since they may have been changed on the panel. None is for all rows."""
    bank = session.document.bank
    keys = {*bank.sources(), *(bank.slots[row].key for row in rows or bank.moved_rows())}

    def finish(_read: object = None) -> None:
        if bank is session.document.bank:
            done(
                RestoreOrder(bank.contents(bank.changed_rows() if rows is None else rows), "Program bank", is_bank=True)
            )
        else:
            failed(PortLost("Another keyboard has been connected, so the bank was not written."))

    if session.editor.can_read:
        session.run(lambda live: jobs.read_stored(live, keys), finish, failed, progress)
    else:
        finish()


def send_mode(session: Session, mode: ModeMessage, done: Callable[[], object], failed: Failed) -> None:
    """Call `keep_edits` first."""
    document = session.document

    def finish(_result: None) -> None:
        document.note_overwritten((), working_memory=True)
        done()

    session.run(lambda live: jobs.send_mode(live, mode), finish, failed)
