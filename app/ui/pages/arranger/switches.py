"""The parts' on and off switches."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QLabel, QPushButton, QSizePolicy

from app.editing.editor import Editor
from app.editing.hands.part_switcher import PartSwitcher
from app.ui.panels.arranger_channels import ChannelChoice
from app.ui.widgets import Card, label
from app.ui.widgets.lamps import lamp_button, light
from models.protocol.arranger import Arranger

_ROWS = 9


class PartSwitches(Card):
    """Two buttons to a part, because its state cannot be read: neither is lit until one has been sent."""

    def __init__(self, editor: Editor, arranger: Arranger, switcher: PartSwitcher) -> None:
        super().__init__(self.tr("Parts"))
        self._switcher, self.channel = switcher, ChannelChoice(editor, "basic")
        self.buttons: dict[tuple[str, bool], QPushButton] = {}
        self._names: dict[str, QLabel] = {}
        self.header.addWidget(self.channel)
        self.body.addLayout(grid := QGridLayout(), 1)
        grid.setHorizontalSpacing(4)
        grid.setVerticalSpacing(3)
        for place, (part, _) in enumerate(arranger.part_switches):
            side, row = divmod(place, _ROWS)
            self._names[part] = name = label(part)
            grid.addWidget(name, row, 3 * side)
            name.setContentsMargins(14 * side, 0, 6, 0)
            for column, (on, text) in enumerate(((True, self.tr("On")), (False, self.tr("Off"))), start=3 * side + 1):
                self.buttons[part, on] = made = lamp_button(text, partial(self._switcher.switch, part, on))
                made.setProperty("compact", True)
                made.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)
                made.setMinimumWidth(42)
                made.setMaximumHeight(48)
                made.setAccessibleName(f"{part}: {text}")
                grid.addWidget(made, row, column)
        self.body.addStretch()
        self._switcher.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        offered = self._switcher.parts
        for (part, on), made in self.buttons.items():
            made.setVisible(part in offered)
            self._names[part].setVisible(part in offered)
            light(made, self._switcher.sent.get(part) is on)
