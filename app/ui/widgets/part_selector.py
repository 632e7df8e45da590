"""Choosing the part that is being edited."""

from itertools import groupby

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from app.editing.editor import Editor
from app.ui.theme import colours
from app.ui.widgets.binding import FreeValue
from app.ui.widgets.choices import Segmented
from app.ui.widgets.paint import LEFT, draw_text, smooth_painter, text_width
from models.instruments.instrument import Part
from models.parameters.scales import Steps, choice
from models.setups.hands import Group


def parts_in_view(editor: Editor) -> list[Part]:
    """The selected part's set, in the order of their roles."""
    chosen = editor.model.parts[editor.part].part_set
    return [role.part for role in editor.roles.values() if role.part.part_set == chosen]


def draw_role(painter: QPainter, box: QRectF, name: str, colour: QColor) -> None:
    """A role's name in one small line, shortened where it must be."""
    first, _, rest = name.partition(" ")
    if rest and text_width(name, "small") > box.width():
        name = first if rest == "hand" else f"{first[:3]}. {rest}" if len(first) > 4 else name
    draw_text(painter, box, name, colour, "small")


class GroupHeadings(QWidget):
    """Stands over `parts_in_view` in equal columns that are `gap` apart, and names their groups."""

    def __init__(self, editor: Editor, gap: int = 0) -> None:
        super().__init__()
        self._editor, self._gap = editor, gap
        self.setFixedHeight(14)
        editor.part_selected.connect(self._follow)
        editor.roles_changed.connect(self._follow)

    def spans(self) -> list[tuple[str, int]]:
        """Each heading, with its number of columns."""
        groups = (self._editor.roles[part.owner].group for part in parts_in_view(self._editor))
        return [(group.value, len(list(run))) for group, run in groupby(groups)]

    def paintEvent(self, event: QPaintEvent) -> None:
        shades, spans, left = colours(), self.spans(), 0.0
        step = (self.width() + self._gap) / sum(count for _, count in spans)
        with smooth_painter(self) as painter:
            for text, count in spans:
                box = QRectF(left + 3, 0, count * step - self._gap - 6, self.height())
                is_hands = text == Group.HANDS.value
                draw_text(painter, box, text, shades.accent if is_hands else shades.muted, "small", LEFT)
                if (start := box.left() + text_width(text, "small") + 6) < box.right():
                    rule = QRectF(start, box.center().y(), box.right() - start, 1)
                    painter.fillRect(rule, shades.accent if is_hands else shades.border)
                left += count * step

    def _follow(self) -> None:
        self.update()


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
        editor.roles_changed.connect(self._follow)
        self._follow()

    def sizeHint(self) -> QSize:
        return QSize(900, 40)

    def cell(self, index: int) -> QRectF:
        """The value is the part's number, so that it can be typed. Its place goes by its role."""
        return super().cell(self._place(index))

    def step(self, count: int) -> None:
        place = min(max(self._place(self.index or 0) + count, 0), len(self._parts) - 1)
        self.go_to(self._parts[place].number - 1)

    def _place(self, index: int) -> int:
        return [part.number for part in self._parts].index(index + 1)

    def minimumSizeHint(self) -> QSize:
        return QSize(400, self.sizeHint().height())

    def paint_cell(self, painter: QPainter, index: int, chosen: bool) -> None:
        shades, cell, part = colours(), self.cell(index), self._parts[self._place(index)]
        name = self._editor.roles[part.owner].name
        number = cell.adjusted(0, 2, 0, -15) if name else cell
        draw_text(painter, number, str(part.number), shades.on_accent if chosen else shades.text, "heading")
        draw_role(painter, cell.adjusted(1, 18, -1, -2), name, shades.on_accent if chosen else shades.muted)

    def _choose(self, number: int) -> None:
        self._editor.select_part(self._parts[self._place(number - 1)].owner)

    def _follow(self) -> None:
        self._parts = parts_in_view(self._editor)
        self._value.set(self._editor.model.parts[self._editor.part].number)
        self.update()


class PartSelector(QWidget):
    """Shows and sets `editor.part`. Without `with_sets`, put a `PartSetSwitch` elsewhere, such as in the header."""

    def __init__(self, editor: Editor, *, with_sets: bool = True) -> None:
        super().__init__()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        if with_sets:
            grid.setHorizontalSpacing(6)
            grid.addWidget(PartSetSwitch(editor), 1, 0)
        self.headings, self.row = GroupHeadings(editor), _PartRow(editor)
        grid.addWidget(self.headings, 0, 1)
        grid.addWidget(self.row, 1, 1)
        grid.setColumnStretch(1, 1)
