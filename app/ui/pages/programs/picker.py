"""The bank of user programs, from which one is chosen for editing."""

from functools import partial

from PySide6.QtCore import Signal

from app.editing.document import Document
from app.editing.history import View
from app.editing.values import Knowledge
from app.ui.page import Shell
from app.ui.panels.pads import Pad, PadGrid, program_pad
from app.ui.widgets import Card, Mark, Row, button, label


def number_of(owner: str) -> str:
    return owner.rpartition(".")[2]


class Picker(Card):
    """Choosing here changes nothing on the keyboard."""

    picked = Signal(str)

    def __init__(self, document: Document, shell: Shell, owners: list[str]) -> None:
        super().__init__(self.tr("Bank and number"))
        editor = document.editor
        self._editor, self._bank, self._owners = editor, document.bank, owners
        self._pads: dict[str, Pad] = {}
        self.count = label("", "caption", "muted")
        self.grid = PadGrid(self.tr("User program to edit"), self._pad)
        self.read_button = button(self.tr("Read all"), self._read_all, "backup")
        self.read_button.setToolTip(self.tr("Reads the programs that have not been read, to show their tones here."))
        self.library_button = button(self.tr("Reorder…"), partial(shell.show_view, View.BANK), "library")
        self.library_button.setToolTip(self.tr("Opens the program bank, where programs are moved, copied and swapped."))
        self.header.addWidget(self.count)
        self.body.addWidget(self.grid, 1)
        self.body.addLayout(actions := Row())
        actions.addWidget(self.read_button)
        actions.addWidget(self.library_button)
        self.grid.pad_pressed.connect(self._pick)
        self.grid.cursor_moved.connect(self._pick)
        editor.changed.connect(self._changed)
        editor.remote_changed.connect(self._show)
        document.bank.changed.connect(self.grid.redraw)
        self._show()

    def point_at(self, owner: str) -> None:
        self.grid.light(self._owners.index(owner))

    def _pick(self, slot: int) -> None:
        self.picked.emit(self._owners[slot])

    def _unread(self) -> list[str]:
        return [owner for owner in self._owners if owner not in self._editor.stored]

    def _read_all(self) -> None:
        self._editor.want([self._editor.model.by_owner[owner][0].name for owner in self._unread()])

    def _pad(self, slot: int) -> Pad:
        """Kept until its record changes, since every edit paints all 64."""
        owner = self._owners[slot]
        if owner not in self._pads:
            self._pads[owner] = self._describe(owner)
        pad, name = self._pads[owner], self._bank.name_on_keyboard(owner)
        return pad._replace(name=name, detail=pad.name) if name else pad

    def _describe(self, owner: str) -> Pad:
        editor = self._editor
        marks = Mark.UNREAD
        if owner in editor.stored:
            names = [field.name for field in editor.model.by_owner[owner]]
            marks = Mark.CHANGED if any(map(editor.is_changed, names)) else Mark.NONE
            if Knowledge.UNCONFIRMED in map(editor.knowledge, names):
                marks |= Mark.UNCONFIRMED
        return program_pad(editor, number_of(owner))._replace(marks=marks)

    def _changed(self, names: frozenset[str]) -> None:
        for name in names:
            self._pads.pop(self._editor.model.parameters[name].owner, None)
        self._show()

    def _show(self) -> None:
        remote, unread, total = self._editor.remote, len(self._unread()), len(self._owners)
        self.count.setText(self.tr("{0} of {1} known").format(total - unread, total) if unread else "")
        self.read_button.setEnabled(bool(unread and remote and remote.readable))
        self.grid.redraw()
