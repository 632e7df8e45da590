"""The name of the program that is being edited."""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from app.editing.document import Document
from app.ui.page import Shell
from app.ui.panels.program_name import type_name
from app.ui.widgets import GAP, button, label
from app.ui.widgets.frames import set_tone

_BOX_WIDTH = 300


class NameLine(QWidget):
    def __init__(self, document: Document, shell: Shell, owner: str) -> None:
        super().__init__()
        self._editor, self._bank, self._shell, self._owner = document.editor, document.bank, shell, owner
        self.name, self.button = label(role="heading"), button(self.tr("Name…"), self.rename)
        self.button.setToolTip(self.tr("Gives this program a name in E-Keys. The keyboard does not show it."))
        self.name.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(GAP)
        row.addWidget(self.button)
        row.addWidget(self.name, 1)
        self._bank.changed.connect(self._show)

    def show_program(self, owner: str) -> None:
        self._owner = owner
        self._show()

    def rename(self) -> None:
        focused = self.window().focusWidget() or self.button
        over = self.name.geometry()
        over.setWidth(_BOX_WIDTH)
        over.moveTopLeft(focused.mapFromGlobal(self.mapToGlobal(over.topLeft())))
        rename = partial(self._bank.rename_on_keyboard, self._owner)
        type_name(focused, over, self._bank.name_on_keyboard(self._owner), rename, self._shell.notify)

    def _show(self) -> None:
        name, is_read = self._bank.name_on_keyboard(self._owner), self._owner in self._editor.stored
        text = name or (self.tr("No name") if is_read else "")
        self.button.setEnabled(is_read)
        if text != self.name.text():
            self.name.setText(text)
            set_tone(self.name, "" if name else "muted")
