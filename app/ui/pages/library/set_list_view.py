"""Set lists: sounds, setups and songs in the order of a performance, and one key to go to the next."""

from contextlib import suppress
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QHBoxLayout, QInputDialog, QLabel, QSizePolicy, QVBoxLayout, QWidget
from shiboken6 import isValid

from app.editing.hands.edits import hands_on, switch_advice
from app.editing.history import View
from app.editing.learning.targets import SetListStep
from app.library.pieces import part_in
from app.library.store import Entry, Kind
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.entry_list import EntryList
from app.ui.pages.library.widgets import KeyBindings, row_of
from app.ui.panels.set_list_menu import ask_list_name
from app.ui.theme import font
from app.ui.widgets import GAP, Card, Combo, button, label
from app.ui.widgets.learning import LearnMenu
from models.errors import BadValue, EKeysError
from models.parameters.parameter import Values
from models.setups.setup import Setup


class SetListView(QWidget):
    def __init__(self, context: LibraryContext) -> None:
        super().__init__()
        self._context, self._lists = context, context.library.set_lists
        # The row that the keyboard was last given, and the one that was last asked for.
        self.position = self._wanted = -1
        # Whether all that the steps overwrite has been read, and the read that is to say so.
        self.is_ready = False
        self._reading: object = None
        self.chooser = Combo(self.tr("Set list"))
        self.chooser.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.new = button(self.tr("New…"), self.create_list)
        self.rename = button(self.tr("Rename…"), self._rename)
        self.delete = button(self.tr("Delete…"), self._delete)
        self.steps = EntryList(context, self.tr("Steps"), numbered=True)
        self.steps.setSelectionMode(EntryList.SelectionMode.SingleSelection)
        self.steps.placeholder = self.tr("Select entries under Browse, and choose Add to set list under More.")
        self.up = button(self.tr("Move up"), lambda: self._move(-1))
        self.down = button(self.tr("Move down"), lambda: self._move(1))
        self.remove = button(self.tr("Remove"), self._remove)
        top, left = row_of(self.chooser, self.new, self.rename, self.delete), QVBoxLayout()
        top.setStretch(0, 1)
        left.addLayout(top)
        left.addWidget(self.steps, 1)
        left.addLayout(row_of(self.up, self.down, self.remove, None))
        panes = QHBoxLayout(self)
        panes.setContentsMargins(0, 0, 0, 0)
        panes.setSpacing(GAP)
        panes.addLayout(left, 1)
        panes.addWidget(self._stage(), 1)
        moves = {"Ctrl+Up": lambda: self._move(-1), "Ctrl+Down": lambda: self._move(1), "Del": self._remove}
        stepping = {"Right PgDown": lambda: self.step(1), "Left PgUp": lambda: self.step(-1)}
        KeyBindings(
            self.steps, moves | stepping | {"Space": lambda: self.step(1), "Return Enter": self._go_to_selected}
        )
        for widget in (self.next, self.previous):
            KeyBindings(widget, stepping)
        LearnMenu(self.next, SetListStep.NEXT)
        LearnMenu(self.previous, SetListStep.PREVIOUS)
        self.steps.doubleClicked.connect(self._go_to_selected)
        self.chooser.currentIndexChanged.connect(self._chosen)
        context.editor.remote_changed.connect(self._read_ahead)
        self.setFocusProxy(self.steps)

    def refresh(self) -> None:
        with self._context.guard(), QSignalBlocker(self.chooser):
            chosen, row = self.chooser.currentData(), self.steps.currentIndex().row()
            self.chooser.clear()
            for one in self._lists.all():
                self.chooser.addItem(one.name, one.id)
            self.chooser.setCurrentIndex(max(self.chooser.findData(chosen), 0))
            self._show_steps(row)

    def create_list(self) -> int | None:
        if (name := ask_list_name(self)) is not None:
            with self._context.changing():
                made = self._lists.create(name)
                self._context.banner.say("")
                self.refresh()
                self.chooser.setCurrentIndex(self.chooser.findData(made.id))
                return made.id
        return None

    def step(self, by: int) -> None:
        """From the step that is on its way, if one is, so that no press is lost."""
        row = (self._wanted if self._context.editor.read_first.is_waiting(self) else self.position) + by
        if 0 <= row < len(self.steps.entries):
            self._go_to(row)

    def _go_to_selected(self) -> None:
        if self.steps.selected():
            self._go_to(self.steps.currentIndex().row())

    def _go_to(self, row: int) -> None:
        context, entry, self._wanted = self._context, self.steps.entries[row], row
        if entry.kind is Kind.MIDI_SONG:
            context.editor.read_first.cancel(self)
            shared = [self.tr("While the song plays, your keys have its tones.")] * context.editor.performer.is_passing
            context.open_song(entry, partial(self._arrive, row, shared))
            return
        if self.position < 0 and self._has_songs:
            context.shell.allow_songs()
        with context.guard():
            self._send(row, entry, context.library.setup(entry.id))

    def _send(self, row: int, entry: Entry, setup: Setup) -> None:
        context, editor = self._context, self._context.editor
        were_on = hands_on(editor)

        def values() -> Values:
            return self._placed(entry, setup)[0].values

        def heard() -> None:
            advice = switch_advice(editor, were_on) if entry.kind is Kind.SOUND else ""
            self._arrive(row, [*filter(None, [advice]), *self._placed(entry, setup)[1]])

        def apply() -> None:
            editor.apply(sent := values(), entry.name)
            context.document.sounds.mark_kept(sent)
            heard()

        def names() -> list[str]:
            return [*self._hands(entry), *editor.read_first.overwritten_by(values())]

        # A step that cannot be sent must not end the song.
        values()
        context.shell.step_on(values, heard, lambda: editor.read_first.then(entry.name, names, apply, key=self))

    @property
    def _has_songs(self) -> bool:
        return any(entry.kind is Kind.MIDI_SONG for entry in self.steps.entries)

    def _arrive(self, row: int, remarks: list[str]) -> None:
        if not isValid(self) or row >= len(self.steps.entries):
            return
        self.position = row
        self.remarks.setText("\n".join(remarks))
        if not self.isVisible():
            self._context.shell.notify(
                ". ".join([f"{row + 1}. {self.steps.entries[row].name}", *[" ".join(remarks)] * bool(remarks)])
            )
        self.steps.select_rows([row])
        self._show_stage()

    def _hands(self, entry: Entry) -> list[str]:
        return self._context.document.sounds.names() if entry.kind is Kind.SOUND else []

    def _read_ahead(self) -> None:
        context, steps = self._context, []
        self._reading = reading = object()
        self.is_ready = False
        with context.guard():
            steps = [
                (entry, context.library.setup(entry.id))
                for entry in self.steps.entries
                if entry.kind is not Kind.MIDI_SONG
            ]

        def names() -> list[str]:
            song = context.document.song
            found = list(song.names_to_keep()) if self._has_songs and not song.held_before else []
            for entry, setup in steps if self._reading is reading else ():
                # A step that cannot be sent says so when its turn comes.
                with suppress(EKeysError):
                    values = self._placed(entry, setup)[0].values
                    found += [*self._hands(entry), *context.document.sounds.names_to_send(values)]
            return found

        def done() -> None:
            if self._reading is reading:
                self.is_ready = context.editor.remote is not None and not context.editor.unread(names())
                self._reading = None
                self._show_stage()

        context.editor.read_first.ahead(names, done)
        self._show_stage()

    def _readiness(self) -> str:
        if self._context.editor.remote is None:
            return self.tr("Not connected")
        if self._reading:
            return self.tr("Reading ahead…")
        return self.tr("Ready") if self.is_ready else self.tr("Not all could be read")

    def _placed(self, entry: Entry, setup: Setup) -> tuple[Setup, list[str]]:
        """A piece goes to the part that it was saved from, so that a performance never depends on the selection."""
        editor = self._context.editor
        part = part_in(setup) or editor.part
        if not setup.values:
            raise BadValue(self.tr("“{0}” is stored memory, which a set list never writes.").format(entry.name))
        return self._context.placed(entry, setup, part if part in editor.model.parts else editor.part)

    def _chosen(self) -> None:
        self.position = -1
        with self._context.guard():
            self._show_steps(0)

    def _show_steps(self, row: int) -> None:
        chosen = self.chooser.currentData()
        entries = [self._context.library.entry(step) for step in self._lists.steps(chosen)] if chosen else []
        self.position = min(self.position, len(entries) - 1)
        self.steps.show_entries(entries)
        self.steps.select_rows([min(max(row, 0), len(entries) - 1)] if entries else [])
        for one in (self.rename, self.delete):
            one.setEnabled(chosen is not None)
        for one in (self.up, self.down, self.remove):
            one.setEnabled(bool(entries))
        self._read_ahead()

    def _stage(self) -> Card:
        card = Card()
        self.count, self.now, self.notes = label("", "heading", "accent"), label(wrap=True), label(wrap=True)
        self.coming, self.remarks = label("", "title", "muted"), label(tone="warning", wrap=True)
        large = font("title")
        large.setPointSizeF(2 * large.pointSizeF())
        self.now.setFont(large)
        self.previous = button(self.tr("Previous"), lambda: self.step(-1))
        self.next = button(self.tr("Next (Space)"), lambda: self.step(1), "play", primary=True)
        self.next.setStyleSheet("min-height: 40px")
        self.previous.setStyleSheet("min-height: 40px")
        buttons = row_of(self.previous, self.next)
        buttons.setStretch(0, 1)
        buttons.setStretch(1, 3)
        card.body.setContentsMargins(24, 20, 24, 20)
        card.body.addStretch()
        for text in (self.count, self.now, self.notes, self.remarks):
            card.body.addWidget(_yielding(text))
        card.body.addStretch()
        card.body.addWidget(_yielding(self.coming))
        card.body.addLayout(buttons)
        return card

    def _show_stage(self) -> None:
        entries, at = self.steps.entries, self.position
        self.steps.set_sounding(at)
        count = self.tr("{0} of {1}").format(at + 1, len(entries)) + (
            "" if self.is_ready else f" · {self._readiness()}"
        )
        self.count.setText(count if at >= 0 else "")
        self.now.setText(
            entries[at].name[:80] if at >= 0 else self._readiness() if entries else self.tr("No steps yet")
        )
        self.notes.setText("\n".join(entries[at].notes[:400].splitlines()[:8]) if at >= 0 else "")
        self.remarks.setVisible(at >= 0 and bool(self.remarks.text()))
        self.coming.setText(self.tr("Next: {0}").format(entries[at + 1].name) if at + 1 < len(entries) else "")
        if self.next.hasFocus() or self.previous.hasFocus():
            self.steps.setFocus()
        self.next.setEnabled(at + 1 < len(entries))
        self.previous.setEnabled(at > 0)

    def _arrange(self, text: str, rows: list[int], selected: int) -> None:
        before = [entry.id for entry in self.steps.entries]
        arrange = partial(self._lists.arrange, self.chooser.currentData())
        with self._context.changing():
            do, undo = partial(arrange, [before[row] for row in rows]), partial(arrange, before)
            self._context.make_step(text, View.SET_LISTS, do, undo)
            self.position = rows.index(self.position) if self.position in rows else max(self.position - 1, -1)
            self._show_steps(selected)

    def _move(self, by: int) -> None:
        row, rows = self.steps.currentIndex().row(), list(range(len(self.steps.entries)))
        if row in rows and row + by in rows:
            rows.insert(row + by, rows.pop(row))
            self._arrange(self.tr("Move a step of the set list"), rows, row + by)

    def _remove(self) -> None:
        if (row := self.steps.currentIndex().row()) >= 0:
            rows = [other for other in range(len(self.steps.entries)) if other != row]
            self._arrange(self.tr("Remove a step from the set list"), rows, row)

    def _rename(self) -> None:
        name, agreed = QInputDialog.getText(self, self.tr("Rename"), self.tr("Name"), text=self.chooser.currentText())
        if agreed:
            with self._context.changing():
                self._lists.rename(self.chooser.currentData(), name)

    def _delete(self) -> None:
        question = self.tr("Delete the set list “{0}”?").format(self.chooser.currentText())
        if self._context.shell.confirm(question, self.tr("Its entries stay in the library."), self.tr("Delete")):
            self.position = -1
            with self._context.changing():
                self._lists.delete(self.chooser.currentData())


def _yielding(text: QLabel) -> QLabel:
    """A long name must not widen the page."""
    text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    return text
