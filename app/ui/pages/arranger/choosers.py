"""The cards that choose a user program and a style. What is lit is what was last sent."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QPushButton

from app.editing.editor import Editor
from app.ui.panels.arranger_channels import Channel
from app.ui.panels.pads import Pad, PadGrid, program_pad
from app.ui.widgets import Banner, Card, FreeValue, Segmented, button, label
from app.ui.widgets.binding import watch
from models.parameters.scales import choice
from models.protocol.arranger import BASIC_CHANNEL_FIELD, BASIC_DIVISIONS, FREE_PANEL, LEADS_TO, Arranger

_FIRST_DIVISION = "Original"


class ProgramChooser(Card):
    chosen = Signal()

    def __init__(self, editor: Editor, arranger: Arranger, channel: Channel) -> None:
        super().__init__(self.tr("User programs"))
        self._editor, self._arranger, self._channel = editor, arranger, channel
        self._groups, self._sent = list(arranger.program_groups.values()), ""
        self.group = FreeValue(self.tr("Group"), choice(*arranger.program_groups), 0)
        self.grid = PadGrid(self.tr("User programs"), self._pad)
        self.free_panel = button(self.tr("Program {0}").format(FREE_PANEL), partial(self._send, FREE_PANEL))
        self.free_panel.setCheckable(True)
        self.free_panel.setToolTip(self.tr("Leaves the stored programs, for the panel's own settings."))
        self.mismatch = Banner()
        self.channel_box = channel.add_to(self)
        self.body.addWidget(self.mismatch)
        self.body.addWidget(self.grid, 1)
        self.body.addLayout(row := QHBoxLayout())
        if len(self._groups) > 1:
            row.addWidget(label(self.group.label, "caption", "muted"))
            row.addWidget(Segmented(self.group, label=""))
        row.addStretch()
        row.addWidget(self.free_panel)
        self.grid.pad_pressed.connect(self._pressed)
        self.group.changed.connect(self._show)
        channel.changed.connect(self._compare_channels)
        watch(editor, [BASIC_CHANNEL_FIELD], self, self._compare_channels)
        editor.changed.connect(self.grid.redraw)
        editor.remote_changed.connect(self._forget)
        self._compare_channels()

    def _labels(self) -> list[str]:
        return [program.label for program in self._groups[self.group.raw]]

    def _pad(self, slot: int) -> Pad:
        return program_pad(self._editor, self._labels()[slot])

    def _pressed(self, slot: int) -> None:
        self._send(self._labels()[slot])

    def _send(self, number: str) -> None:
        self._editor.performer.send(*self._arranger.user_program(number).messages(self._channel.raw))
        self._sent = number
        self._show()
        self.chosen.emit()

    def _forget(self) -> None:
        self._sent = ""
        self._show()

    def _show(self) -> None:
        labels = self._labels()
        self.grid.light(labels.index(self._sent) if self._sent in labels else None)
        self.free_panel.setChecked(self._sent == FREE_PANEL)

    def _compare_channels(self) -> None:
        data = self._editor.values.get(BASIC_CHANNEL_FIELD)
        own = self._editor.parameter(BASIC_CHANNEL_FIELD).scale.text(data) if data else self._channel.text
        if own == self._channel.text:
            self.mismatch.say("")
        else:
            text = self.tr("The globals give {0} as the basic channel.").format(own)
            self.mismatch.say(text, "warning", self.tr("Use channel {0}").format(own), lambda: self._channel.enter(own))


class StyleChooser(Card):
    """A division's message also names its style, so there are no divisions until a style has been chosen."""

    def __init__(self, editor: Editor, arranger: Arranger) -> None:
        super().__init__(self.tr("Styles"))
        self._editor, self._styles = editor, arranger.styles
        self._channel, self._playing = Channel(editor.model, "style"), _FIRST_DIVISION
        self.grid = PadGrid(self.tr("Styles"), self._pad)
        self.advanced = QCheckBox(self.tr("Advanced"))
        self.advanced.setToolTip(self.tr("The fuller arrangement of each division."))
        self.hint = label(self.tr("Choose a style, then its intro, fills and ending."), "caption", "muted")
        self.header.insertWidget(1, self.hint)
        self.header.insertSpacing(1, 6)
        self.channel_box = self._channel.add_to(self)
        self.body.addWidget(self.grid, 1)
        self.body.addLayout(row := QHBoxLayout())
        row.setSpacing(4)
        self.divisions: dict[str, QPushButton] = {}
        for name in BASIC_DIVISIONS:
            self.divisions[name] = made = button(self.tr(name), partial(self._send, name))
            made.setCheckable(name in LEADS_TO.values())
            row.addWidget(made, 1)
        row.addSpacing(6)
        row.addWidget(self.advanced)
        self.grid.pad_pressed.connect(self._choose)
        self.advanced.clicked.connect(self._send_playing)
        editor.remote_changed.connect(self.forget)
        self._show()

    def forget(self) -> None:
        self.grid.light(None)
        self._show()

    def _pad(self, slot: int) -> Pad:
        return Pad(self._styles[slot].number, self._styles[slot].name)

    def _choose(self, slot: int) -> None:
        self.grid.light(slot)
        self._send_playing()

    def _send_playing(self) -> None:
        self._send(self._playing)

    def _send(self, division: str) -> None:
        if self.grid.lit is not None:
            selection = self._styles[self.grid.lit].division(division, advanced=self.advanced.isChecked())
            self._editor.performer.send(*selection.messages(self._channel.raw))
            self._playing = LEADS_TO.get(division, self._playing)
        self._show()

    def _show(self) -> None:
        has_style = self.grid.lit is not None
        self.hint.setVisible(not has_style)
        for name, division in self.divisions.items():
            division.setEnabled(has_style)
            division.setChecked(has_style and name == self._playing)
