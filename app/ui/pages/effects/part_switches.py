"""Which parts go through the insertion effect."""

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGridLayout, QWidget

from app.editing.editor import Editor
from app.ui.theme import colours
from app.ui.widgets import GroupHeadings, Switch, label, paint_marks, parts_in_view
from app.ui.widgets.binding import watch
from app.ui.widgets.paint import draw_box, draw_text
from models.effects.effect_routing import insertion, is_inserted


class InsertSwitch(Switch):
    """A piano's part counts as on only while it names the present type."""

    def __init__(self, editor: Editor, owner: str) -> None:
        super().__init__(editor, f"{owner}.mfx", "")
        self._editor = editor
        watch(editor, ["mfx.type"], self, self.update)

    @property
    def owner(self) -> str:
        return self._editor.model.parameters[self.name].owner

    @property
    def is_on(self) -> bool:
        return is_inserted(self._editor.model, self._editor.values, self.owner)

    def turn(self, on: bool, gesture: object = None) -> None:
        if insertion(self._editor.model, self._editor.values, self.owner, on):
            super().turn(on, gesture)
        else:
            self._editor.notice.emit(self.tr("Choose an {0} type first.").format(self.binding.label))


class _Chip(InsertSwitch):
    def sizeHint(self) -> QSize:
        return QSize(30, 26)

    def minimumSizeHint(self) -> QSize:
        return QSize(20, 26)

    def paint(self, painter: QPainter) -> None:
        shades, on, box = colours(), self.is_on, QRectF(self.rect()).adjusted(0, 2, -2, -2)
        edge = shades.text if on and self.hasFocus() else self.edge_colour()
        draw_box(painter, box, shades.accent if on else shades.sunken, edge, 5)
        if on:
            painter.fillRect(QRectF(box.center().x() - 5, box.bottom() - 4, 10, 2), shades.on_accent)
        number = str(self._editor.model.parts[self.owner].number)
        draw_text(painter, box, number, shades.on_accent if on else shades.muted, "value")
        paint_marks(painter, QPointF(self.width() - 4, 5), self.drawn_marks)


class InsertSwitches(QWidget):
    """For the set of parts that the chosen part is in."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self._caption = label(role="caption", tone="muted", wrap=True)
        self.chips = [_Chip(editor, part.owner) for part in parts_in_view(editor)]
        self._caption.setContentsMargins(0, 0, 8, 0)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addWidget(GroupHeadings(editor), 0, 1, 1, len(self.chips))
        grid.addWidget(self._caption, 1, 0)
        for column, chip in enumerate(self.chips, start=1):
            grid.addWidget(chip, 1, column)
        grid.setColumnStretch(len(self.chips) + 1, 1)
        editor.roles_changed.connect(self._follow)
        editor.part_selected.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        parts = parts_in_view(self._editor)
        self._caption.setText(self.tr("{0}s through it").format(parts[0].part_set.title))
        for chip, part in zip(self.chips, parts, strict=True):
            chip.bind(f"{part.owner}.mfx")
