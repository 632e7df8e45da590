"""The one gate before quitting, switching and opening. It finishes what is under way, and asks about the rest."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Protocol

from app.editing.after_song import put_back_order
from app.editing.document import Document, Unsaved
from app.editing.keeping import keep_in_library
from app.editing.session import Session
from app.editing.transfers import restore
from app.keyboard.live.live_keyboard import LiveKeyboard
from app.keyboard.progress import Progress
from app.keyboard.write.restore import Restored
from app.storage import unused_name
from models import words
from models.errors import Cancelled, EKeysError
from models.remarks import Line
from models.setups.slot_names import slot_names


class Prompts(Protocol):
    """The user, as the gate meets them."""

    def ask(self, question: str, lines: Sequence[str], choices: Sequence[str], *, wary: bool = False) -> int | None:
        """The index of the choice, or None for Cancel. With `wary`, Enter cancels."""

    def tell(self, heading: str, lines: Sequence[str]) -> None: ...

    def choose_path(self, document: Document) -> Path | None:
        """Where to save it."""

    def saved(self, path: Path, kind: Unsaved, remark: str) -> None: ...

    def wait(self, title: str, is_done: Callable[[], bool], progress: Progress) -> bool:
        """Lets the dispatcher run until `is_done`. False if the user would not wait."""


class Gate:
    """Each method returns whether the caller may go ahead."""

    def __init__(self, session: Session, prompts: Prompts) -> None:
        self._session, self._prompts = session, prompts

    def close_document(self) -> bool:
        """Before quitting, or editing something else offline."""
        questions = (self._ask_about_restore, self._ask_about_song, self._ask_about_silence)
        return (
            self.finish_waiting()
            and self._ask_to_save(list(Unsaved))
            and all(ask() for ask in questions)
            and self._send()
        )

    def end_connection(self) -> bool:
        """The document stays, or is set aside if another model answers."""
        return self.finish_waiting() and self._send()

    def overwrite_setup(self) -> bool:
        """Before another file is sent over this side. The other side and the bank stay."""
        return self.finish_waiting() and self._ask_to_save([Unsaved.THIS_SIDE])

    def save(self, *, choose: bool = False, kind: Unsaved = Unsaved.THIS_SIDE) -> bool:
        document = self._session.document
        path = None if choose else document.path or document.song.new_path()
        path = path or self._prompts.choose_path(document)
        return path is not None and self._write(document, kind, path)

    def agrees_to_lose(self, path: Path) -> Callable[[list[str]], bool]:
        """For `replace_file`."""

        def ask(lost: list[str]) -> bool:
            lines = [
                f"It would lose {words.listed(lost)}.",
                "If you replace it, a copy of it as it is now is kept in the data folder.",
            ]
            return (
                self._prompts.ask(f"Replace {path.name} with less than it holds?", lines, ["Replace"], wary=True) == 0
            )

        return ask

    def _write(self, document: Document, kind: Unsaved, path: Path) -> bool:
        agrees = self.agrees_to_lose(path)
        try:
            remarks = self._prepare_song(document, kind)
            replaced = document.save(path, agrees) if kind is Unsaved.THIS_SIDE else document.write(kind, path, agrees)
        except Cancelled:
            return False
        except EKeysError as fault:
            self._prompts.tell(f"{path.name} was not saved", [str(fault)])
            return False
        self._prompts.saved(path, kind, " ".join(map(str, [*remarks, *filter(None, [replaced])])))
        return True

    def _prepare_song(self, document: Document, kind: Unsaved) -> Sequence[Line]:
        """A long one takes a while to write. Returns what the user should know of the result."""
        if not document.song:
            return []
        document.audition.keep()
        write, outcomes = document.song_writer(kind), list[object]()
        if write is None:
            return []
        self._session.tasks.run(write, outcomes.append, outcomes.append)
        if not self._prompts.wait("Writing the song", lambda: bool(outcomes), Progress()):
            raise Cancelled("The song was not saved.")
        return write().remarks

    def finish_waiting(self) -> bool:
        session = self._session
        document, reads, running = session.document, session.editor.read_first, session.tasks.running

        def titles() -> list[str]:
            return [one.title for one in reads.waiting] + [one.title for one in running.values()]

        def is_done() -> bool:
            return not running and not (reads.waiting and document.editor.remote)

        if not is_done():
            self._prompts.wait(f"Finishing: {words.listed(titles())}", is_done, Progress())
        if titles():
            lines = [f"This has not finished: {words.listed(titles())}."]
            if self._prompts.ask("Go on without it?", lines, ["Go on without it"], wary=True) != 0:
                return False
            reads.cancel()
            session.tasks.stop_all()
        document.audition.end_dry()
        return True

    def _ask_to_save(self, kinds: Sequence[Unsaved]) -> bool:
        document = self._session.document
        unsaved = [kind for kind in document.unsaved() if kind in kinds]
        if not unsaved:
            return True
        lines = [self._describe(document, kind, unsaved) for kind in unsaved]
        if (sound := document.sounds.saved) and Unsaved.THIS_SIDE in unsaved and not document.song:
            lines.append(
                "What your hands play is saved in the library, as a sound. A sound leaves out the other parts and"
                " the drums, so Save here keeps the whole setup in a file."
                if sound == document.sounds.present()
                else "What your hands play has changed since you saved it as a sound. Save here keeps the whole setup"
                " in a file. To keep just the sound, cancel and press Save sound on the Play page."
            )
        if (tried := document.audition.subject) and document.audition.has_changes:
            lines.append(f"What you are trying ({tried.title}) counts as an edit, and stays on the keyboard.")
        answer = self._prompts.ask("Save your changes?", lines, ["Save", "Don't save"])
        return answer == 1 or (answer == 0 and all(self._save_unsaved(document, kind) for kind in unsaved))

    def _describe(self, document: Document, kind: Unsaved, unsaved: list[Unsaved]) -> str:
        session, sides = self._session, document.sides
        if kind is Unsaved.PROGRAMS:
            names = words.listed(slot_names(document.editor.model, document.contents(kind).stored))
            where = "a real keyboard" if session.connection.is_emulated else f"the {document.editor.model.name}"
            return f"Your changes to {names} have not been written to {where}. Save keeps them in the library."
        if kind is Unsaved.OTHER_SIDE:
            where = "in a file of its own" if sides.is_edited else "as the setup"
            return f"Side {sides.other_name}, which you are not hearing, has edits. Save keeps it {where}."
        whose = f"Side {sides.name}" if Unsaved.OTHER_SIDE in unsaved else document.title or "The setup"
        if session.live and not (session.connection.is_emulated or document.unsent.names or document.song):
            offered = " Either way, the Play page offers your hands' sound again next time."
            is_sound = not set(document.sounds.names()).isdisjoint(document.editor.changed_names())
            forgets = "The keyboard forgets them when it is switched off."
            return f"{whose} has edits that are not saved. {forgets}{offered * is_sound}"
        return f"{whose} has edits that are not saved, and would be lost."

    def _save_unsaved(self, document: Document, kind: Unsaved) -> bool:
        if kind is Unsaved.PROGRAMS:
            try:
                path = document.keep_copy(kind)
            except EKeysError as fault:
                self._prompts.tell("The programs were not saved", [str(fault)])
                return False
            keep_in_library(path, "unwritten programs", document.editor.model, self._session.connection)
            self._prompts.saved(path, kind, "")
            return True
        if kind is Unsaved.OTHER_SIDE and (document.sides.is_edited or document.song) and document.path:
            beside = document.path.with_stem(f"{document.path.stem}-{document.sides.other_name}")
            return self._write(document, kind, unused_name(beside))
        # The user is leaving, and would not see where a song had gone under a new name.
        return self.save(choose=bool(document.song) and document.path is None, kind=kind)

    def _ask_about_restore(self) -> bool:
        if not (title := self._session.unfinished_restore):
            return True
        lines = [f"The keyboard has only part of {title}. To finish it, connect the keyboard and restore that again."]
        if self._prompts.ask("Leave the restore unfinished?", lines, ["Leave it"], wary=True) != 0:
            return False
        self._session.unfinished_restore = ""
        return True

    def _ask_about_song(self) -> bool:
        session, song = self._session, self._session.document.song
        if not (session.live and song and (held := song.held_before) and held.has_edits and held.copy):
            return True
        name, progress, outcomes = session.live.model.name, Progress(), list[Restored | EKeysError]()
        lines = [f"The song took the place of your edits. They are in the library, as {held.copy.stem}."]
        answer = self._prompts.ask(f"Put your own settings back on the {name}?", lines, ["Put them back", "Leave it"])
        if answer != 0:
            return answer == 1
        song.close()
        restore(session, put_back_order(held), outcomes.append, outcomes.append, progress)
        if not self._prompts.wait(f"Restoring the {name}", lambda: bool(outcomes), progress):
            session.live.cancel_job() if session.live else None
            return False
        if isinstance(outcomes[0], EKeysError) or outcomes[0].has_failed:
            self._prompts.tell("They were not all put back", lines)
            return False
        song.held_before = None
        return True

    def _ask_about_silence(self) -> bool:
        if not self._session.document.unsent.is_left_silent:
            return True
        lines = [
            "It was disconnected with parts muted, or with Local Control off. Connect it again to have that put back,"
            " or switch it off and on."
        ]
        return self._prompts.ask("Leave the keyboard silent?", lines, ["Leave it"], wary=True) == 0

    def _send(self) -> bool:
        session, live = self._session, self._session.live
        if live is None:
            return True
        session.editor.silence(())
        progress, records, values = Progress(), len(live.outbox.failed_records), len(live.scheduler.refused)
        faults: list[EKeysError | None] = []
        session.run(LiveKeyboard.confirm_edits, faults.append, faults.append, progress)
        if not self._prompts.wait(f"Sending your edits to the {live.model.name}", lambda: bool(faults), progress):
            live.cancel_job()
            problem = f"Some of your edits have not reached the {live.model.name} yet."
        elif faults[0]:
            problem = f"{faults[0]} Some of your edits may not have reached it."
        elif failed := [
            *slot_names(live.model, live.outbox.failed_records[records:]),
            *(live.model.parameters[name].full_label for name in live.scheduler.refused[values:]),
        ]:
            problem = f"The {live.model.name} did not confirm your changes to {words.listed(failed)}."
        else:
            return True
        if self._prompts.ask("Go on without them?", [problem], ["Go on without them"], wary=True) != 0:
            return False
        live.drop_unsent()
        return True
