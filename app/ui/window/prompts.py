"""The dialogs through which the gate asks, tells and waits."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from app.editing.document import Document, Unsaved
from app.editing.session import Session
from app.keyboard.progress import Progress
from app.ui import remembered
from app.ui.dialogs import messages
from app.ui.dialogs.waiting import wait_for
from app.ui.dialogs.wording import contents
from app.ui.window.notices import Notices
from models import words


class DialogPrompts(QObject):
    def __init__(self, parent: QWidget, session: Session, notices: Notices) -> None:
        super().__init__(parent)
        self._parent, self._session, self._notices = parent, session, notices

    def ask(self, question: str, lines: Sequence[str], choices: Sequence[str], *, wary: bool = False) -> int | None:
        return messages.ask(self._parent, question, lines, choices, wary=wary)

    def tell(self, heading: str, lines: Sequence[str]) -> None:
        messages.tell(self._parent, heading, lines)

    def choose_path(self, document: Document) -> Path | None:
        if document.song:
            beside = remembered.folder() / f"{words.slug(Path(document.title).stem)}-edited.mid"
            kinds = dict.fromkeys((".mid", ".kar", ".midi"), self.tr("MIDI song"))
            path = document.path or document.song.new_path() or beside
            return messages.file_to_save(self._parent, self.tr("Save the song"), path, kinds)
        kinds = {
            ".syx": self.tr("SysEx, for any librarian"),
            ".json": self.tr("Readable JSON"),
            ".mid": self.tr("MIDI file, for a sequencer or disk drive"),
            ".txt": self.tr("Hex text"),
        }
        stem = f"{Path(document.title).stem}-edited" if document.title else f"{document.editor.model.id}-setup"
        suggested = document.path or remembered.folder() / f"{words.slug(stem)}.syx"
        title = self.tr("Save the backup") if document.is_backup else self.tr("Save the setup")
        return messages.file_to_save(self._parent, title, suggested, kinds)

    def saved(self, path: Path, kind: Unsaved, remark: str) -> None:
        document, editor = self._session.document, self._session.editor
        remembered.keep_file(path)
        said = [self.tr("Saved {0}: {1}.").format(path.name, contents(document.contents(kind)))]
        if document.song_writer(kind):
            said = [self.tr("Saved {0} in {1}.").format(path.name, path.parent)]
            if document.song.options[:2] != (1, 0):
                said.append(self.tr("Tempo and Transpose are not in it."))
        elif not all(map(editor.is_settled, editor.unread(editor.working_names))):
            said.append(self.tr("What has not been read is not in it: Back up takes everything."))
        if kind is Unsaved.THIS_SIDE and Unsaved.OTHER_SIDE in document.unsaved():
            said.append(self.tr("Side {0} is not in it.").format(document.sides.other_name))
        self._notices.say(" ".join(said))
        if remark:
            self._notices.offers.offer(remark, "info", {})

    def wait(self, title: str, is_done: Callable[[], bool], progress: Progress) -> bool:
        return wait_for(self._parent, title, is_done, progress)
