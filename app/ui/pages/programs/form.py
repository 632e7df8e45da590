"""Cards of controls for one stored record, which can be turned to another record of its kind."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QGridLayout, QMenu, QWidget

from app.editing.editor import Editor
from app.ui.pages.programs.tuning import TuningCard
from app.ui.panels.pads import SIDE
from app.ui.widgets import GAP, Card, ChoiceBox, Control, FlowLayout, NumberField, PageScroll, Segmented, Switch
from app.ui.widgets.choices import field_size

Kind = Callable[[Editor, str, str | None], Control]


class BankedChoice(ChoiceBox):
    """A long list, in banks of eight as on the panel."""

    field_width = 64
    is_searched = False

    def bank_title(self, first: int) -> str:
        return self.tr("Bank {0}").format(self.stop_text(first)[0])

    def sizeHint(self) -> QSize:
        return field_size(self, self.field_width)

    def choices_menu(self) -> QMenu:
        menu, chosen = QMenu(self), self.chosen()
        ticks = QActionGroup(menu)
        for first in range(0, len(self.stops), SIDE):
            bank = QMenu(self.bank_title(first).replace("&", "&&"), menu)
            heading = menu.addMenu(bank)
            heading.setCheckable(True)
            heading.setChecked(chosen in range(first, first + SIDE))
            for index in range(first, first + SIDE):
                entry = bank.addAction(self.stop_text(index).replace("&", "&&"), partial(self.go_to, index, None))
                ticks.addAction(entry).setCheckable(True)
                entry.setChecked(index == chosen)
        return menu


class Form(PageScroll):
    """`controls` is by key, which is a field's name without its record's."""

    def __init__(self, editor: Editor, owner: str) -> None:
        super().__init__()
        self.editor, self.owner = editor, owner
        self.controls: dict[str, Control] = {}
        self._cards = FlowLayout(spacing=GAP, fill=True)
        self.body.addLayout(self._cards)
        self.body.addStretch()

    def show_record(self, owner: str) -> None:
        if owner != self.owner:
            self.owner = owner
            for key, control in self.controls.items():
                control.bind(f"{owner}.{key}")

    def keys(self, start: str = "", end: str = "") -> list[str]:
        fields = self.editor.model.by_owner[self.owner]
        return [field.key for field in fields if field.key.startswith(start) and field.key.endswith(end)]

    def caption(self, key: str) -> str:
        """Of the section that a field belongs to: "Upper" for its volume."""
        return self.editor.parameter(f"{self.owner}.{key}").label.rpartition(" ")[0]

    def control(self, kind: Kind, key: str, caption: str | None = None) -> Control:
        self.controls[key] = kind(self.editor, f"{self.owner}.{key}", caption)
        return self.controls[key]

    def card(self, title: str, *, on_top: bool = False, grows: bool = False) -> QGridLayout:
        """A new card's grid, to be filled. One that is `on_top` has the whole width, and may take the spare height."""
        card, grid = Card(title), QGridLayout()
        if on_top:
            self.body.insertWidget(0, card, int(grows))
            self.body.setStretch(self.body.count() - 1, int(not grows))
        else:
            self._cards.addWidget(card)
        grid.setHorizontalSpacing(GAP)
        grid.setVerticalSpacing(6)
        card.body.addLayout(grid, int(grows))
        card.body.addStretch()
        return grid

    def fill(self, title: str, widgets: Iterable[QWidget], columns: int) -> None:
        grid = self.card(title)
        for place, widget in enumerate(widgets):
            grid.addWidget(widget, *divmod(place, columns))

    def add_transpose(self, prefix: str = "") -> None:
        grid = self.card(self.tr("Transpose"))
        grid.addWidget(self.control(NumberField, f"{prefix}transpose", self.tr("By")), 0, 0)
        grid.addWidget(self.control(Switch, f"{prefix}transpose-on", self.tr("On")), 0, 1, Qt.AlignmentFlag.AlignBottom)
        grid.addWidget(self.control(Segmented, f"{prefix}transpose-mode", self.tr("Applies to")), 1, 0, 1, 2)

    def add_tuning(self, prefix: str = "") -> None:
        key = f"{prefix}scale-tuning"
        self.tuning = TuningCard(self.editor, f"{self.owner}.{key}")
        self.controls[key] = self.tuning.field
        self._cards.addWidget(self.tuning)
