"""The insertion effect's controls in groups, such as "Woofer", with the tables' short words spelt out."""

import math
from itertools import groupby

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QWidget

from app.ui.theme import colours
from app.ui.widgets import Control, Row
from app.ui.widgets.paint import draw_text, smooth_painter, text_width

# A heading, and captions by parameter name.
Group = tuple[str, dict[str, str]]

_MOST_IN_A_GROUP = 5
_HEADING_HEIGHT = 15
# fmt: off
_IN_FULL = {
    "Accl": "Accel", "Bal": "Balance", "Cho": "Chorus", "DS": "Distortion", "Dev": "Deviation", "Dly": "Delay",
    "EH": "Enhancer", "FL": "Flanger", "Fb": "Feedback", "Fil": "Filter", "Hi": "High", "Lev": "Level", "M1": "Mid1",
    "M2": "Mid2", "OD": "Overdrive", "Reso": "Resonance", "Sens": "Sensitivity", "Sep": "Separation", "Sw": "Switch",
    "Tm": "Time", "Trem": "Tremolo",
}
# fmt: on


def grouped(labels: dict[str, str]) -> list[Group]:
    """Neighbours that begin with the same word share it as a heading. The others stand alone, with none."""
    spelt = {name: [_IN_FULL.get(word, word) for word in text.split()] for name, text in labels.items()}
    groups: list[Group] = []
    for heading, run in groupby(spelt, key=lambda name: spelt[name][0]):
        names = list(run)
        rests = [" ".join(spelt[name][1:]) for name in names]
        if len(names) == 1 or not all(rests) or any(rest.isdigit() for rest in rests):
            groups += [("", {name: " ".join(spelt[name])}) for name in names]
            continue
        captions = [(name, rest[0].upper() + rest[1:]) for name, rest in zip(names, rests, strict=True)]
        # A long run is cut into even pieces, so that the rows can wrap.
        size = math.ceil(len(names) / math.ceil(len(names) / _MOST_IN_A_GROUP))
        groups += [(heading, dict(captions[at : at + size])) for at in range(0, len(names), size)]
    return groups


class GroupBox(QWidget):
    """A row of controls under a bracket. With no heading it only keeps them level with their neighbours."""

    def __init__(self, heading: str, controls: list[Control], height: int) -> None:
        super().__init__()
        self._heading = heading
        row = Row(self)
        row.setContentsMargins(0, _HEADING_HEIGHT, 0, 0)
        row.setSpacing(4)
        row.addStrut(height)
        for control in controls:
            row.addWidget(control, 0, Qt.AlignmentFlag.AlignTop)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._heading:
            return
        with smooth_painter(self) as painter:
            draw_text(painter, QRectF(0, 0, self.width(), _HEADING_HEIGHT - 1), self._heading, colours().text, "small")
            arm = max((self.width() - text_width(self._heading, "small")) // 2 - 8, 0)
            for left, tick in ((3, 3), (self.width() - 3 - arm, self.width() - 4)):
                painter.fillRect(left, 7, arm, 1, colours().track)
                painter.fillRect(tick, 7, 1, 5, colours().track)
