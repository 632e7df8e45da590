"""Choosing the part that is being edited."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from app.editing.editor import Editor
from app.ui.theme import colours
from app.ui.widgets.binding import FreeValue
from app.ui.widgets.choices import Segmented
from app.ui.widgets.paint import draw_text, text_width
from models.instruments.instrument import Part
from models.parameters.scales import Steps, choice


def parts_in_view(editor: Editor) -> list[Part]:
    """The selected part's set."""
    chosen = editor.model.parts[editor.part].part_set
    return [part for part in editor.model.parts.values() if part.part_set == chosen]


class PartSetSwitch(Segmented):
    """Moves the selection to the same number in another set of parts. Hidden where the model has only one."""

    def __init__(self, editor: Editor) -> None:
        sets = editor.model.gs.part_sets
        titles = (self.tr("{0}s").format(one.title) for one in sets)
        self._value = FreeValue(self.tr("Set of parts"), choice(*titles), 0)
        super().__init__(self._value, label="")
        self._editor = editor
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self._value.edited.connect(self._choose)
        editor.part_selected.connect(self._follow)
        self._follow()
        if len(sets) == 1:
            self.hide()

    def _choose(self, index: int) -> None:
        model = self._editor.model
        self._editor.select_part(f"{model.gs.part_sets[index].prefix}.{model.parts[self._editor.part].number}")

    def _follow(self) -> None:
        model = self._editor.model
        self._value.set(model.gs.part_sets.index(model.parts[self._editor.part].part_set))


class _PartRow(Segmented):
    def __init__(self, editor: Editor) -> None:
        self._parts = parts_in_view(editor)
        self._value = FreeValue(self.tr("Part"), Steps(low=1, high=len(self._parts)), 1)
        super().__init__(self._value, label="")
        self._editor = editor
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self._value.edited.connect(self._choose)
        editor.part_selected.connect(self._follow)
        self._follow()

    def sizeHint(self) -> QSize:
        has_roles = any(part.role for part in self._editor.model.parts.values())
        return QSize(900, 40) if has_roles else QSize(560, 30)

    def minimumSizeHint(self) -> QSize:
        return QSize(400, self.sizeHint().height())

    def paint_cell(self, painter: QPainter, index: int, chosen: bool) -> None:
        shades, cell, part = colours(), self.cell(index), self._parts[index]
        number = cell.adjusted(0, 2, 0, -15) if any(one.role for one in self._parts) else cell
        first, _, rest = part.role.partition(" ")
        cramped = len(first) > 4 and rest and text_width(part.role, "small") > cell.width()
        role = f"{first[:3]}. {rest}" if cramped else part.role
        draw_text(painter, number, str(part.number), shades.on_accent if chosen else shades.text, "heading")
        draw_text(painter, cell.adjusted(1, 18, -1, -2), role, shades.on_accent if chosen else shades.muted, "small")

    def _choose(self, number: int) -> None:
        self._editor.select_part(self._parts[number - 1].owner)

    def _follow(self) -> None:
        self._parts = parts_in_view(self._editor)
        self._value.set(self._editor.model.parts[self._editor.part].number)
        self.update()


class PartSelector(QWidget):
    """Shows and sets `editor.part`. Without `with_sets`, put a `PartSetSwitch` elsewhere, such as in the header."""

    def __init__(self, editor: Editor, *, with_sets: bool = True) -> None:
        super().__init__()
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        if with_sets:
            row.addWidget(PartSetSwitch(editor))
        self.row = _PartRow(editor)
        row.addWidget(self.row, 1)
