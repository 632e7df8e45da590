"""The parts' on and off switches."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QPushButton, QSizePolicy

from app.editing.editor import Editor
from app.ui.panels.arranger_channels import Channel
from app.ui.widgets import Card, button, label
from models.protocol.arranger import Arranger, part_switch

_ROWS = 9


class PartSwitches(Card):
    """Two buttons to a part, because its state cannot be read: neither is lit until one has been sent."""

    def __init__(self, editor: Editor, arranger: Arranger, channel: Channel) -> None:
        super().__init__(self.tr("Parts"))
        self._editor, self._channel, self._numbers = editor, channel, dict(arranger.part_switches)
        self.buttons: dict[tuple[str, bool], QPushButton] = {}
        self.channel_box = channel.add_to(self)
        self.body.addLayout(grid := QGridLayout(), 1)
        grid.setHorizontalSpacing(4)
        grid.setVerticalSpacing(4)
        for place, part in enumerate(self._numbers):
            side, row = divmod(place, _ROWS)
            grid.addWidget(name := label(part), row, 3 * side)
            name.setContentsMargins(18 * side, 0, 8, 0)
            grid.setColumnStretch(3 * side, 1)
            for column, (on, text) in enumerate(((True, self.tr("On")), (False, self.tr("Off"))), start=3 * side + 1):
                self.buttons[part, on] = made = button(text, partial(self._send, part, on))
                made.setCheckable(True)
                made.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)
                made.setMaximumHeight(48)
                made.setAccessibleName(f"{part}: {text}")
                grid.addWidget(made, row, column)
        self.body.addStretch()
        editor.remote_changed.connect(self._forget)

    def _send(self, part: str, on: bool) -> None:
        self._editor.performer.send(*part_switch(self._channel.raw, self._numbers[part], on))
        self._light(self.buttons[part, on], True)
        self._light(self.buttons[part, not on], False)

    def _forget(self) -> None:
        for one in self.buttons.values():
            self._light(one, False)

    @staticmethod
    def _light(one: QPushButton, lit: bool) -> None:
        """Filled, so that it differs by more than its hue."""
        one.setChecked(lit)
        one.setProperty("primary", lit)
        one.style().polish(one)
