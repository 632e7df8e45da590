"""Finds any parameter by words."""

import re

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QHeaderView, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from app.editing.editor import Editor
from app.ui.dialogs.messages import Dialog
from app.ui.widgets import label, shown_text
from models.instruments.instrument import own_name
from models.parameters.parameter import Parameter

_LISTED = 100
_MOVES = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


def _words(text: str) -> str:
    """Each with a space before and after, so that a number is matched whole."""
    return " ".join(["", *re.findall(r"[^\W_]+", text.casefold()), ""])


class Finder(Dialog):
    def __init__(self, parent: QWidget, editor: Editor) -> None:
        super().__init__(parent, self.tr("Find a setting"), 600)
        self.setMinimumHeight(460)
        self._editor = editor
        self._index: list[tuple[Parameter, str]] = []
        self.words = QLineEdit(placeholderText=self.tr("Such as: right hand cutoff, reverb time, bend range"))
        self.words.setAccessibleName(self.tr("Words to find"))
        self.words.installEventFilter(self)
        self.words.textChanged.connect(self._find)
        self.words.returnPressed.connect(self.accept)
        self.found = QTreeWidget(columnCount=2)
        self.found.setRootIsDecorated(False)
        self.found.setHeaderHidden(True)
        self.found.setAccessibleName(self.tr("Settings found"))
        self.found.header().setStretchLastSection(False)
        self.found.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.found.header().resizeSection(1, 160)
        self.found.itemActivated.connect(self.accept)
        self._count = label(tone="muted")
        for widget in (self.words, self.found, self._count):
            self.body.addWidget(widget)
        self.buttons.hide()

    @property
    def name(self) -> str | None:
        item = self.found.currentItem()
        return item.data(0, Qt.ItemDataRole.UserRole) if item else None

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() in _MOVES:
            return QApplication.sendEvent(self.found, event)
        return False

    def _find(self, typed: str) -> None:
        editor = self._editor
        if not self._index:
            roles = {owner: f"{role.name} {role.part.role}" for owner, role in editor.roles.items()}
            meant = (editor.parameter(one.name) for one in editor.model.visible)
            self._index = [(one, _words(f"{one.full_label} {one.name} {roles.get(one.owner, '')}")) for one in meant]
        wanted = [f" {word} " if word.isdigit() else f" {word}" for word in _words(typed).split()]
        named = own_name(typed, editor.hands)
        matches = [
            one for one, words in self._index if one.name == named or (wanted and all(word in words for word in wanted))
        ]
        # The very name first, then the part that is being edited, then the plainest.
        matches.sort(key=lambda one: (one.name != named, one.owner != editor.part, len(one.key.split("."))))
        if wanted and not matches:
            matches = [one for one, _ in self._index if all(word.strip() in one.help.casefold() for word in wanted)]
        self.found.clear()
        for parameter in matches[:_LISTED]:
            value = shown_text(editor, parameter.name) if parameter.name in editor.values else ""
            item = QTreeWidgetItem(self.found, [parameter.full_label, value])
            item.setData(0, Qt.ItemDataRole.UserRole, parameter.name)
        if first := self.found.topLevelItem(0):
            self.found.setCurrentItem(first)
        more = self.tr("The first {0} of {1}. Add a word or a number.").format(_LISTED, len(matches))
        none = self.tr("The {0} has no such setting.").format(editor.model.name) if wanted else ""
        self._count.setText(more if len(matches) > _LISTED else self.tr("Enter goes to it.") if matches else none)
