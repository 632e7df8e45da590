"""A drum map as a table: a row for each note."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from app.editing.editor import Editor
from app.ui.theme import font
from app.ui.widgets import mark_words, marks_of, shown_text, tooltip_for
from models.parameters.gs.drums import COLUMNS
from models.parameters.scales import note_name

Index = QModelIndex | QPersistentModelIndex
NOTES = range(128)
# The key and the drum's name come before the settings.
FIRST_SETTING = 2
_ORDER = ("level", "pan", "pitch", "reverb", "chorus", "group", "rx-note-on", "rx-note-off")
SETTINGS = sorted(COLUMNS, key=lambda column: _ORDER.index(column.key))
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole


class DrumRows(QAbstractTableModel):
    def __init__(self, editor: Editor, parent: QObject) -> None:
        super().__init__(parent)
        self.editor = editor
        self.map_number = 1
        self.notes: list[int] = []
        self.drums: dict[int, str] = {}
        # The notes that have just been played.
        self.lit: set[int] = set()

    def fill(self, map_number: int, notes: list[int], drums: dict[int, str]) -> None:
        self.beginResetModel()
        self.map_number, self.notes, self.drums = map_number, notes, drums
        self.endResetModel()

    def owner(self, note: int) -> str:
        return f"drum.{self.map_number}.{note}"

    def title(self, note: int) -> str:
        return self.drums.get(note) or self.tr("Key {0}").format(note_name(note))

    def name_at(self, index: Index) -> str:
        """The cell's parameter, or nothing."""
        if not index.isValid() or index.column() < FIRST_SETTING:
            return ""
        return f"{self.owner(self.notes[index.row()])}.{SETTINGS[index.column() - FIRST_SETTING].key}"

    def cell(self, note: int, key: str) -> QModelIndex:
        return self.index(self.notes.index(note), FIRST_SETTING + _ORDER.index(key))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.notes)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else FIRST_SETTING + len(SETTINGS)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role not in (_Role.DisplayRole, _Role.AccessibleTextRole, _Role.ToolTipRole) or not index.isValid():
            return None
        note, name = self.notes[index.row()], self.name_at(index)
        if role == _Role.ToolTipRole:
            return tooltip_for(self.editor, name) if name else self.tr("Click to hear it.")
        if not name:
            return self.drums.get(note, "") if index.column() else note_name(note)
        text = shown_text(self.editor, name)
        if role == _Role.DisplayRole:
            return text
        label = self.editor.parameter(name).label
        return ", ".join([self.title(note), label, text, *mark_words(marks_of(self.editor, name))])

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == _Role.FontRole:
            return font("caption")
        if section < FIRST_SETTING:
            if role == _Role.TextAlignmentRole:
                return Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
            return (self.tr("Key"), self.tr("Drum"))[section] if role == _Role.DisplayRole else None
        setting = SETTINGS[section - FIRST_SETTING]
        texts: dict[int, str] = {_Role.DisplayRole: setting.label, _Role.ToolTipRole: setting.help}
        return self.tr(texts[role]) if role in texts else None
