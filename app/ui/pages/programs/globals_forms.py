"""The two tables of globals: one for arranger mode, and one for GM/GS mode."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout

from app.editing.editor import Editor
from app.ui.pages.programs.form import Form, Kind
from app.ui.pages.programs.program_form import ShortFader
from app.ui.widgets import ChoiceBox, Knob, NumberField, Segmented, Switch, label

GS_PREFIX = "gs."
_CHANNEL_ROWS = 5


class ArrangerGlobals(Form):
    def __init__(self, editor: Editor, owner: str) -> None:
        super().__init__(editor, owner)
        self._add_channels(self.card(self.tr("MIDI channels"), on_top=True))
        self._add_midi()
        limits = (("low", self.tr("Lowest note")), ("high", self.tr("Highest note")))
        fields = (self.control(NumberField, f"note-to-arranger.{key}", title) for key, title in limits)
        self.fill(self.tr("Note to arranger"), fields, 1)
        velocity = (self.control(Switch, "rx-velocity"), self.control(NumberField, "rx-velocity-value"))
        self.fill(self.tr("Incoming notes"), velocity, 1)
        self.fill(self.tr("Tuning"), [self.control(Knob, "tune")], 1)

    def _add_channels(self, grid: QGridLayout) -> None:
        for place, key in enumerate(self.keys(end=".channel")):
            side, row = divmod(place, _CHANNEL_ROWS)
            grid.addWidget(self.control(Switch, key.removesuffix("channel") + "on", self.caption(key)), row, 3 * side)
            grid.addWidget(self.control(ChoiceBox, key, ""), row, 3 * side + 1)
            grid.setColumnStretch(3 * side + 2, 1)

    def _add_midi(self) -> None:
        apart = ("midi.sync", "midi.soft-thru")
        filters = (self.control(Switch, key) for key in self.keys("midi.") if key not in apart)
        self.fill(self.tr("Send and receive"), filters, 1)
        self.fill(self.tr("Clock and thru"), (self.control(Segmented, apart[0]), self.control(Switch, apart[1])), 1)


class GsGlobals(Form):
    def __init__(self, editor: Editor, owner: str) -> None:
        super().__init__(editor, owner)
        self._add_mixer(self.card(self.tr("Channels"), on_top=True, grows=True))
        keys = self.card(self.tr("Keys"))
        keys.addWidget(self.control(ChoiceBox, "gs.upper-channel", self.tr("Upper channel")), 0, 0)
        keys.addWidget(self.control(NumberField, "gs.tune", self.tr("Master tune")), 0, 1)
        keys.addWidget(self.control(Segmented, "gs.touch", self.tr("Touch")), 1, 0, 1, 2)
        self.add_transpose(GS_PREFIX)
        midi = (("gs.local", self.tr("Local")), ("gs.transmit", self.tr("Transmit")))
        self.fill(self.tr("MIDI"), (self.control(Switch, key, title) for key, title in midi), 1)
        song = self.card(self.tr("Melody and base"))
        song.addWidget(self.control(Switch, "gs.melody", self.tr("Melody")), 0, 0)
        song.addWidget(self.control(Switch, "gs.base-on", self.tr("Base")), 1, 0)
        song.addWidget(self.control(Knob, "gs.base-volume", self.tr("Base volume")), 0, 1, 2, 1)
        self.add_tuning(GS_PREFIX)

    def _add_mixer(self, grid: QGridLayout) -> None:
        knob, centred = partial(Knob, size=30), Qt.AlignmentFlag.AlignHCenter
        rows: tuple[tuple[str, Kind, str], ...] = (
            ("pan", knob, self.tr("Pan")),
            ("reverb", knob, self.tr("Reverb")),
            ("chorus", knob, self.tr("Chorus")),
            ("volume", ShortFader, self.tr("Volume")),
            ("on", Switch, self.tr("On")),
        )
        grid.setSpacing(2)
        for row, (_, kind, title) in enumerate(rows, start=1):
            grid.setRowStretch(row, int(kind is ShortFader))
            grid.addWidget(label(title, "caption", "muted"), row, 0)
        for column, volume in enumerate(self.keys("gs.channel.", ".volume"), start=1):
            strip = volume.removesuffix("volume")
            grid.addWidget(label(strip.split(".")[-2], "heading"), 0, column, centred)
            for row, (key, kind, _) in enumerate(rows, start=1):
                grid.addWidget(self.control(kind, strip + key, ""), row, column, centred)
            grid.setColumnStretch(column, 1)
