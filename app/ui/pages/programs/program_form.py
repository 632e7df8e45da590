"""One user program: what the hands play, the balance, the style and the panel."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QGridLayout

from app.editing.editor import Editor
from app.ui.pages.programs.form import BankedChoice, Form
from app.ui.widgets import Fader, Knob, NumberField, Segmented, Switch, label
from app.ui.widgets.binding import Binding


class ToneChoice(BankedChoice):
    field_width = 170

    shrinks = False

    def bank_title(self, first: int) -> str:
        assert isinstance(self.binding, Binding)
        tone = self.binding.editor.model.tones.find(bytes([0, self.stops[first]]), None, kit=False)
        return f"{self.stop_text(first)[:2]}  {tone.family if tone else ''}"


class ShortFader(Fader):
    def sizeHint(self) -> QSize:
        return QSize(super().sizeHint().width(), 124)


class ProgramForm(Form):
    def __init__(self, editor: Editor, owner: str) -> None:
        super().__init__(editor, owner)
        self._add_tones(self.card(self.tr("Tones")))
        self._add_style(self.card(self.tr("Style")))
        self._add_volumes(self.card(self.tr("Volumes")))
        self._add_keys(self.card(self.tr("Keys")))
        self.add_transpose()
        self._add_effects(self.card(self.tr("Effects")))
        switches = [key for key in self.keys("panel.") if key not in self.controls]
        self.fill(self.tr("Panel switches"), (self.control(Switch, key) for key in switches), 2)
        self.fill(self.tr("Sound effect pads"), (self.control(NumberField, key) for key in self.keys("pad.")), 4)
        self.add_tuning()

    def _add_tones(self, grid: QGridLayout) -> None:
        columns = (
            ("tone", ToneChoice, self.tr("Tone")),
            ("variation", NumberField, self.tr("Variation")),
            ("octave", Segmented, self.tr("Octave")),
        )
        tones = self.keys(end=".tone")
        for row, tone in enumerate(tones, start=1):
            grid.addWidget(label(self.caption(tone)), row, 0)
            for column, (key, kind, _) in enumerate(columns, start=1):
                grid.addWidget(control := self.control(kind, tone.removesuffix("tone") + key, ""), row, column)
                control.setMinimumWidth(min(control.minimumSizeHint().width(), 116))
                if kind is Segmented:
                    control.setMaximumWidth(150)
        for column, (_, _, title) in enumerate(columns, start=1):
            grid.addWidget(label(title, "caption", "muted"), 0, column)
        grid.addWidget(label(self.tr("Drum kit")), len(tones) + 1, 0)
        grid.addWidget(self.control(BankedChoice, "manual-drums.kit", ""), len(tones) + 1, 1)
        grid.setColumnStretch(1, 1)
        grid.setHorizontalSpacing(4)

    def _add_style(self, grid: QGridLayout) -> None:
        grid.addWidget(self.control(BankedChoice, "style", self.tr("Number")), 0, 0)
        grid.addWidget(self.control(NumberField, "style-card", self.tr("Card")), 1, 0)
        grid.addWidget(self.control(Knob, "tempo"), 0, 1, 2, 1)
        grid.addWidget(self.control(Switch, "style-from-card", self.tr("From the card")), 2, 0, 1, 2)

    def _add_volumes(self, grid: QGridLayout) -> None:
        grid.setHorizontalSpacing(2)
        for column, key in enumerate(self.keys(end=".volume")):
            grid.addWidget(self.control(ShortFader, key, self.caption(key)), 0, column)
            switch = self.control(Switch, key.removesuffix("volume") + "on", "")
            grid.addWidget(switch, 1, column, Qt.AlignmentFlag.AlignHCenter)
            grid.setColumnStretch(column, 1)

    def _add_keys(self, grid: QGridLayout) -> None:
        grid.addWidget(self.control(NumberField, "split"), 0, 0)
        grid.addWidget(self.control(NumberField, "bend-range"), 0, 1)
        grid.addWidget(self.control(Segmented, "touch"), 1, 0, 1, 2)

    def _add_effects(self, grid: QGridLayout) -> None:
        for row, effect in enumerate(("reverb", "chorus")):
            grid.addWidget(self.control(Switch, f"panel.{effect}"), row, 0, Qt.AlignmentFlag.AlignBottom)
            grid.addWidget(self.control(NumberField, f"{effect}-type"), row, 1)
