"""The cards that choose a user program and a style. What is lit is what was last sent."""

from functools import partial

from PySide6.QtWidgets import QCheckBox

from app.editing.editor import Editor
from app.ui.pages.arranger.cards import ChannelCard
from app.ui.panels.pads import Pad, PadGrid, program_pad
from app.ui.widgets import FreeValue, Row, Segmented, label
from app.ui.widgets.lamps import lamp_button, light
from models.parameters.scales import choice
from models.protocol.arranger import BASIC_DIVISIONS, FREE_PANEL, Arranger


class ProgramChooser(ChannelCard):
    def __init__(self, editor: Editor, arranger: Arranger) -> None:
        super().__init__(self.tr("User programs"), editor, "basic")
        self._groups = list(arranger.program_groups.values())
        self.group = FreeValue(self.tr("Group"), choice(*arranger.program_groups), 0)
        self.grid = PadGrid(self.tr("User programs"), self._pad)
        text = self.tr("Program {0}").format(FREE_PANEL)
        self.free_panel = lamp_button(text, partial(self.control.choose_program, FREE_PANEL))
        self.free_panel.setToolTip(
            self.tr("Turns the user programs off, and returns to what is set on the keyboard's panel.")
        )
        self.column.addWidget(self.grid, 1)
        self.column.addLayout(row := Row())
        if len(self._groups) > 1:
            row.addWidget(label(self.group.label, "caption", "muted"))
            row.addWidget(Segmented(self.group, label=""))
        row.addStretch()
        row.addWidget(self.free_panel)
        self.grid.pad_pressed.connect(self._pressed)
        self.group.changed.connect(self.refresh)
        editor.changed.connect(self.grid.redraw)
        self.refresh()

    def _labels(self) -> list[str]:
        return [program.label for program in self._groups[self.group.raw]]

    def _pad(self, slot: int) -> Pad:
        return program_pad(self.editor, self._labels()[slot])

    def _pressed(self, slot: int) -> None:
        self.control.choose_program(self._labels()[slot])

    def refresh(self) -> None:
        super().refresh()
        labels, sent = self._labels(), self.control.program
        self.grid.light(labels.index(sent) if sent in labels else None)
        light(self.free_panel, sent == FREE_PANEL)


class StyleChooser(ChannelCard):
    """A division's message also names its style, so there are no divisions until a style has been chosen."""

    def __init__(self, editor: Editor, arranger: Arranger) -> None:
        super().__init__(self.tr("Styles"), editor, "style")
        self._styles = arranger.styles
        self.grid = PadGrid(self.tr("Styles"), self._pad)
        self.advanced = QCheckBox(self.tr("Advanced"))
        self.advanced.setToolTip(self.tr("Plays the style's fuller arrangement."))
        self.header.insertWidget(2, self.advanced)
        self.header.insertSpacing(3, 12)
        self.column.addWidget(self.grid, 1)
        self.column.addLayout(row := Row())
        row.setSpacing(4)
        self.divisions = {name: lamp_button(self.tr(name), partial(self._send, name)) for name in BASIC_DIVISIONS}
        for made in self.divisions.values():
            made.setProperty("compact", True)
            row.addWidget(made, 1)
        self.hint = label("", "caption", "muted")
        self.column.addWidget(self.hint)
        self.grid.pad_pressed.connect(self._choose)
        self.advanced.clicked.connect(lambda: self._send(None))
        self.refresh()

    def _pad(self, slot: int) -> Pad:
        return Pad(self._styles[slot].number, self._styles[slot].name)

    def _choose(self, slot: int, division: str | None = None) -> None:
        self.control.choose_style(self._styles[slot], division, advanced=self.advanced.isChecked())

    def _send(self, division: str | None) -> None:
        if self.grid.lit is not None:
            self._choose(self.grid.lit, division)

    def refresh(self) -> None:
        super().refresh()
        sent = self.control.style
        slots = (slot for slot, one in enumerate(self._styles) if sent and (one.msb, one.lsb) == (sent.msb, sent.lsb))
        self.grid.light(next(slots, None))
        self.advanced.setEnabled(not self.control.obstacle("style"))
        self.hint.setText("" if sent else self.tr("Choose a style above first. Then its intro, fills and ending work."))
        for name, division in self.divisions.items():
            division.setEnabled(sent is not None)
            light(division, name == self.control.division)
