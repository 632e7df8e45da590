"""The drum table, and what the mouse and the keys do in it. The wheel only ever scrolls."""

from dataclasses import dataclass, field

from PySide6.QtCore import QItemSelectionModel, QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QMenu, QTableView

from app.ui.pages.drums.cells import DrumCells
from app.ui.pages.drums.edits import DrumEdits, is_switch
from app.ui.pages.drums.rows import SETTINGS, DrumRows
from app.ui.theme import colours
from app.ui.widgets import Run, TypingBox, copy_sysex, show_menu, shown_text
from app.ui.widgets.learning import add_learning
from app.ui.widgets.paint import draw_text, text_width
from app.ui.widgets.typing_box import ENTER_KEYS, typed_character

_KEY_WIDTH, _LEAST_WIDTH = 70, 60
_SLACK_PIXELS, _PIXELS_PER_STEP, _FINE = 4, 1.5, 6
_LEAST_NAME_WIDTH = 130
_STEPS = {"+": 1, "=": 1, "-": -1}
_SELECTING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


@dataclass
class _Drag:
    name: str
    last: QPointF
    raw: float
    has_moved: bool = False
    gesture: object = field(default_factory=object)


class DrumTable(QTableView):
    # A note, and whether the user asked to hear it in so many words.
    heard = Signal(int, bool)
    # Other rows may be on the screen.
    moved = Signal()

    def __init__(self, rows: DrumRows, edits: DrumEdits) -> None:
        super().__init__()
        self._rows, self._edits, self._editor = rows, edits, rows.editor
        self._drag: _Drag | None = None
        self._run = Run()
        self.setModel(rows)
        self.setItemDelegate(DrumCells(rows, self))
        self.setAccessibleName(self.tr("Drums"))
        self.setAccessibleDescription(self.tr("Space plays a drum. Type a value, or step it with plus and minus."))
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(27)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSectionsClickable(False)
        header.setHighlightSections(False)
        self.verticalScrollBar().valueChanged.connect(self.moved)

    @property
    def note(self) -> int | None:
        index = self.currentIndex()
        return self._rows.notes[index.row()] if index.isValid() else None

    def selected_notes(self) -> list[int]:
        spans = self.selectionModel().selection()
        rows = {row for at in range(spans.count()) for row in range(spans.at(at).top(), spans.at(at).bottom() + 1)}
        return [self._rows.notes[row] for row in sorted(rows)]

    def notes_on_screen(self) -> list[int]:
        last = self.rowAt(self.viewport().height() - 1)
        return self._rows.notes[max(self.rowAt(0), 0) : None if last < 0 else last + 1]

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        least = [max(text_width(self.tr(setting.label), "caption") + 16, _LEAST_WIDTH) for setting in SETTINGS]
        room = self.viewport().width() - _KEY_WIDTH
        # The panel beside the table has the last settings too.
        while len(least) > 1 and sum(least) + _LEAST_NAME_WIDTH > room:
            least.pop()
        for place in range(len(SETTINGS)):
            self.setColumnHidden(2 + place, place >= len(least))
        name_width = min(max(room // 6, _LEAST_NAME_WIDTH), 240)
        share = max(room - name_width - sum(least), 0) // len(least)
        widths = [width + share for width in least]
        for column, width in enumerate([_KEY_WIDTH, max(room - sum(widths), _LEAST_NAME_WIDTH), *widths]):
            self.setColumnWidth(column, width)
        self.moved.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._rows.notes:
            with QPainter(self.viewport()) as painter:
                text = self.tr("No drum has that name or key.")
                draw_text(painter, self.viewport().rect().toRectF(), text, colours().muted, "body")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A press on a value of a selected row keeps the selection, so that all of it can be dragged."""
        index = self.indexAt(event.position().toPoint())
        name = self._rows.name_at(index)
        is_plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers() & _SELECTING
        if name and is_plain and self.selectionModel().isSelected(index):
            self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.NoUpdate)
        else:
            super().mousePressEvent(event)
        if not is_plain or self.note is None or not index.isValid():
            return
        if not name:
            self.heard.emit(self.note, False)
            return
        self._drag = _Drag(name, event.position(), self._edits.position(name))
        if self._is_switch(name) and abs(self.visualRect(index).center().x() - event.position().x()) < 20:
            self._edits.toggle(name)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if (drag := self._drag) is None:
            super().mouseMoveEvent(event)
            return
        moved = event.position() - drag.last
        if self._is_switch(drag.name) or not (drag.has_moved or moved.manhattanLength() > _SLACK_PIXELS):
            return
        pixels = _PIXELS_PER_STEP * (_FINE if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
        drag.raw = min(max(drag.raw + (moved.x() - moved.y()) / pixels, 0), 127)
        drag.last, drag.has_moved = event.position(), True
        self._edits.turn(drag.name, round(drag.raw), drag.gesture)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, self._drag = self._drag, None
        if drag is None:
            super().mouseReleaseEvent(event)
        elif self.note is not None:
            self.heard.emit(self.note, False)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """A drum's setting has no default to go back to, so it opens for typing."""
        name = self._rows.name_at(self.indexAt(event.position().toPoint()))
        if name and not self._is_switch(name):
            self.start_typing()
        else:
            self.mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        name, character = self._rows.name_at(self.currentIndex()), typed_character(event)
        if event.key() == Qt.Key.Key_Space and not event.modifiers() and self.note is not None:
            self.heard.emit(self.note, True)
        elif name and event.key() in ENTER_KEYS and self._is_switch(name):
            self._edits.toggle(name)
        elif name and event.key() in (*ENTER_KEYS, Qt.Key.Key_F2):
            self.start_typing()
        elif name and character in _STEPS and self._is_switch(name):
            self._edits.enter(name, "on" if _STEPS[character] > 0 else "off")
        elif name and character in _STEPS:
            self._edits.turn(name, self._edits.position(name) + _STEPS[character], self._run.gesture())
        elif name and character:
            self.start_typing(character)
        else:
            self._run.end()
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if (note := self.note) is None:
            return
        menu = QMenu(self)
        menu.addAction(self.tr("Hear"), lambda: self.heard.emit(note, True))
        if name := self._rows.name_at(self.currentIndex()):
            menu.addAction(self.tr("Type a value…"), lambda: self.start_typing())
            copy = menu.addAction(self.tr("Copy as SysEx"), lambda: copy_sysex(self._editor, name))
            copy.setEnabled(name in self._editor.values)
        menu.addAction(self.tr("Select all"), self.selectAll)
        if name:
            add_learning(menu, name)
        show_menu(menu, event.globalPos())

    def start_typing(self, first: str = "") -> None:
        index = self.currentIndex()
        name = self._rows.name_at(index)
        self.scrollTo(index)
        text = first or (shown_text(self._editor, name) if name in self._editor.values else "")
        over = self.visualRect(index).translated(self.viewport().pos())
        TypingBox(self, over, text, lambda typed: self._edits.enter(name, typed), select=not first)

    def _is_switch(self, name: str) -> bool:
        return is_switch(self._editor.parameter(name).scale)
