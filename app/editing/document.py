"""The open document. It alone knows what is unsaved and what is unsent: both A/B sides and the bank's order too."""

from collections.abc import Callable, Collection
from enum import Enum, auto
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from psygnal import Signal

from app.editing.audition import Audition
from app.editing.bank import Bank
from app.editing.compare import ABCompare
from app.editing.editor import Editor
from app.editing.hands.edits import HandScale
from app.editing.hands.part_switcher import PartSwitcher
from app.editing.hands.passing import PassThrough
from app.editing.hands.sounds import LastSound, Sounds
from app.editing.history import WORKING_MEMORY, UndoStep
from app.editing.songs.open_song import OpenSong
from app.editing.unsent import UnsentEdits
from app.storage import dated_name, save_in_data_folder
from models import words
from models.errors import FileError
from models.protocol.sysex import DEFAULT_DEVICE_ID
from models.setups import side_effects
from models.setups.setup import Setup

if TYPE_CHECKING:
    from app.files.replacing import Replaced
    from app.files.song import Written

RECOVERED_FOLDER = "recovered"


class Unsaved(Enum):
    """The kinds of work that may exist nowhere but here."""

    THIS_SIDE = auto()
    OTHER_SIDE = auto()
    # Rearranged or edited stored memory that no real keyboard has.
    PROGRAMS = auto()


class Document:
    # Its name, or what is unsaved, unsent or can be undone, may have changed.
    changed = Signal()

    def __init__(self, editor: Editor, title: str = "") -> None:
        self.editor, self.history, self.title = editor, editor.history, title
        self.audition, self.sides = Audition(editor), ABCompare(editor)
        self.bank = Bank(editor, self.audition)
        self.unsent = UnsentEdits(editor, self.audition)
        self.passing = PassThrough(editor)
        self.hand_scale = HandScale(editor)
        self.sounds = Sounds(editor, self.audition)
        self.last_sound = LastSound(editor, self.sounds, self.unsent)
        self.song = OpenSong(self)
        arranger = editor.model.arranger
        self.part_switcher = PartSwitcher(editor) if arranger and arranger.part_switches else None
        # Only a file that was saved from here. One that was opened may be a song or the only backup.
        self.path: Path | None = None
        # Opened with its stored memory and no keyboard. Any other document is a setup: working memory only.
        self.is_backup = bool(editor.stored)
        self._written_to_emulator: set[str] = set()
        if title:
            editor.own.update(editor.setup().values)
        for part in (self.history, self.audition, self.sides, self.bank, self.unsent, self.song):
            part.changed.connect(self.changed)
        editor.saved.connect(self.changed)

    @property
    def undo_text(self) -> str | None:
        if self.audition.subject and self.audition.has_changes:
            return self.audition.subject.title
        return self.history.done[-1].text if self.history.done else None

    @property
    def redo_text(self) -> str | None:
        return self.history.undone[-1].text if self.history.undone and not self.audition.has_changes else None

    def undo(self) -> UndoStep | None:
        """An audition is kept first, so that Redo can bring it back."""
        self.audition.keep()
        return self.history.undo()

    def redo(self) -> UndoStep | None:
        self.audition.keep()
        return self.history.redo()

    def add_step(self, step: UndoStep) -> None:
        """One that was made outside the editor, such as a deletion from the library."""
        self.audition.keep()
        self.history.add(step)

    @property
    def compared(self) -> Audition | ABCompare:
        """What A and B mean for now."""
        return self.audition if self.audition.is_on else self.sides

    def copy_side(self) -> None:
        self.audition.keep()
        self.sides.copy_to_other()

    @property
    def resumes_passing(self) -> bool:
        return self.unsent.has_returned and self.passing.is_interrupted

    def send_unsent(self) -> None:
        """All that it takes to carry on."""
        self.unsent.send()
        self.resume_passing()

    def resume_passing(self) -> None:
        if self.resumes_passing:
            self.passing.resume()

    def note_sound_saved(self, sound: Setup) -> None:
        """A setup's file still lacks it."""
        self.sounds.saved = sound
        if self.path is None:
            self.sounds.mark_kept(self.sounds.placed(sound)[0])

    def open_on_keyboard(self, setup: Setup, title: str, done: Callable[[], object]) -> None:
        """Its working memory, as one step. The present side must have passed the gate."""
        editor, text = self.editor, f"Open {title}"

        def send() -> None:
            editor.apply_diff(setup.values, text)
            editor.own.update(setup.values)
            editor.mark_saved(editor.working_names)
            self.rename(title)
            done()

        editor.read_first.then(text, lambda: editor.read_first.overwritten_by(setup.values), send, key=self)

    def unsaved(self) -> list[Unsaved]:
        editor = self.editor
        is_edited = self.sides.is_edited or self.audition.has_changes
        has_settings = is_edited and not all(map(editor.is_stored, editor.changed_names()))
        has_programs = bool(self.bank.changed_rows() or self._unkept_items())
        found = {
            Unsaved.THIS_SIDE: self.song.is_unsaved if self.song else has_settings or (has_programs and self.is_backup),
            Unsaved.OTHER_SIDE: self.song.is_other_side_unsaved if self.song else self.sides.is_other_unsaved,
            Unsaved.PROGRAMS: has_programs and not self.is_backup,
        }
        return [kind for kind, is_unsaved in found.items() if is_unsaved]

    def contents(self, kind: Unsaved = Unsaved.THIS_SIDE) -> Setup:
        editor, arranged = self.editor, self.bank.contents(self.bank.changed_rows()).stored
        if kind is Unsaved.PROGRAMS:
            edited = {key: editor.stored[key] for key in self._unkept_items()}
            return Setup(model=editor.model.id, stored=edited | arranged)
        setup = self.sides.other_setup() if kind is Unsaved.OTHER_SIDE else editor.setup()
        return Setup(model=setup.model, values=setup.values, stored=editor.stored | arranged if self.is_backup else {})

    def copier(self, kind: Unsaved) -> tuple[str, Callable[[], bytes]]:
        """The ending of the format that holds all of this work, and what makes its bytes, on any thread."""
        from app.files.writer import to_bytes

        if write := self.song_writer(kind):
            return ".mid", lambda: write().content
        return ".json", partial(to_bytes, self.contents(kind), ".json")

    def song_writer(self, kind: Unsaved) -> Callable[[], "Written"] | None:
        """None where this work is no song."""
        changes = self.song.changes
        if changes is None or kind is Unsaved.PROGRAMS:
            return None
        return self.song.writer(changes.edits if kind is Unsaved.THIS_SIDE else changes.other_edits)

    def save(self, path: Path, agrees: Callable[[list[str]], bool]) -> "Replaced | None":
        """This side. The user is asked first if the file would lose anything."""
        editor = self.editor
        self.audition.keep()
        replaced = self.write(Unsaved.THIS_SIDE, path, agrees)
        if self.is_backup:
            arranged = self.bank.contents(self.bank.changed_rows()).stored
            self.bank.begin_write(arranged)
            editor.hold_stored(arranged)
            self.bank.end_write(arranged)
        editor.mark_saved(None if self.is_backup else editor.working_names)
        self.song.mark_saved()
        self.sides.follow_save()
        self.rename(words.printable(path.name), path)
        return replaced

    def write(self, kind: Unsaved, path: Path, agrees: Callable[[list[str]], bool]) -> "Replaced | None":
        from app.files.replacing import replace_file
        from app.files.writer import to_bytes

        if write := self.song_writer(kind):
            return replace_file(path, write().content, agrees)
        setup = self.contents(kind)
        if setup.is_empty:
            raise FileError("Nothing has been read or set yet.")
        self.bank.keep_names()
        return replace_file(path, to_bytes(setup, path.suffix, self.device_id), agrees)

    def keep_copy(self, kind: Unsaved) -> Path:
        """In the data folder, where it stays until the user deletes it."""
        self.bank.keep_names()
        other = f"unsaved-side-{self.sides.other_name.lower()}"
        what = {Unsaved.THIS_SIDE: "unsaved", Unsaved.OTHER_SIDE: other, Unsaved.PROGRAMS: "unwritten-programs"}[kind]
        ending, content = self.copier(kind)
        what = f"{words.slug(Path(self.title).stem)[:60]}-{what}" if ending == ".mid" else what
        name = Path(dated_name(self.editor.model, what)).with_suffix(ending).name
        return save_in_data_folder(RECOVERED_FOLDER, name, content())

    def rename(self, title: str, path: Path | None = None) -> None:
        self.title, self.path = title, path
        self.changed.emit()

    @property
    def device_id(self) -> int:
        return self.editor.remote.device_id if self.editor.remote else DEFAULT_DEVICE_ID

    @property
    def is_about_stored_memory(self) -> bool:
        """If so, its history and its bank fit only the keyboard that they were made on."""
        steps = (*self.history.done, *self.history.undone)
        return self.is_backup or any(one.touches - {WORKING_MEMORY} for one in steps)

    def note_overwritten(self, keys: Collection[str], *, working_memory: bool) -> None:
        """By a restore or a reset. The steps on them go, since they would now undo into something else."""
        editor = self.editor
        replaced: set[object] = {editor.slots.holders[key] for key in keys}
        self.note_written(keys)
        if working_memory:
            replaced.add(WORKING_MEMORY)
            editor.give_up(editor.working_names)
            editor.read_first.forget()
            self.sides.forget()
            if self.song.changes:
                self.song.changes.keep_as_first()
            else:
                self.rename("")
        self.history.forget(replaced)

    def note_restored(self) -> None:
        """What cannot be read would be forgotten with the connection, so it counts as the user's own."""
        editor = self.editor
        editor.own.update(name for name in editor.setup().values if not editor.can_read_value(name))

    def edits_beyond(self, setup: Setup) -> dict[str, bytes]:
        """The defaults of what has been set here and `setup` lacks. A piano's saved setup has only what was set."""
        editor, defaults = self.editor, self.editor.model.defaults
        loaded = side_effects.outcome(editor.model, {}, setup.values, again=True)
        others = (name for name in editor.own - loaded.keys() if name in defaults and not editor.can_read_value(name))
        return {
            name: defaults[name] for name in sorted(others) if editor.values.get(name) not in (None, defaults[name])
        }

    def note_written(self, keys: Collection[str], *, is_users_work: bool = False) -> None:
        self.editor.give_up(one.name for key in keys for one in self.editor.model.by_owner.get(key, ()))
        if is_users_work and self.unsent.is_emulated:
            self._written_to_emulator.update(keys)
        else:
            self._written_to_emulator.difference_update(keys)

    def _unkept_items(self) -> set[str]:
        editor = self.editor
        is_lasting = self.unsent.has_had_keyboard and not self.unsent.is_emulated
        names = editor.own if is_lasting else editor.changed_names()
        keys = {editor.model.parameters[name].owner for name in names if editor.is_stored(name)}
        return (keys | self._written_to_emulator) & editor.stored.keys()
