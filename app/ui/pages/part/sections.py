"""The cards of the Part page, in four sections built when first shown. One set of controls serves every part."""

from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from app.editing.editor import Editor
from app.ui.pages.part import shapes
from app.ui.pages.part.cards import EffectCard, KeyRange
from app.ui.pages.part.graph import Graph
from app.ui.pages.part.matrix import Matrix, MatrixCell
from app.ui.panels.part_controls import EffectSwitch
from app.ui.widgets import (
    GAP,
    Card,
    ChoiceBox,
    Control,
    FlowLayout,
    Knob,
    NumberField,
    Row,
    Segmented,
    Switch,
    control_for,
    label,
)
from models.parameters.effects import PartEfx
from models.parameters.gs.part import MATRIX_SOURCES

# The tone is in the browser, and the other two have pages of their own.
_ELSEWHERE = ("tone", "scale-tuning", "voice-reserve")
_MIX, _PITCH = ("level", "pan", "reverb", "chorus"), ("key-shift", "coarse-tune", "fine-tune", "pitch-offset")
_SOUND = (*_MIX, *_PITCH, *shapes.VIBRATO.keys, *shapes.FILTER.keys, *shapes.ENVELOPE.keys)
_VOICING = ("mono-poly", "rhythm", "assign-mode", "tone-remain", "portamento", "portamento-time")
_PLAYING = (*shapes.VELOCITY.keys, *_VOICING, "key-low", "key-high")
_Kind = TypeVar("_Kind", bound=Control)


def _stack(*rows: list[tuple[Card, int]], stretch: tuple[int, ...] = (0, 1)) -> QWidget:
    """Rows of cards, each card with its share of the width."""
    section = QWidget()
    column = QVBoxLayout(section)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(GAP)
    for cards, height in zip(rows, stretch, strict=False):
        column.addLayout(row := Row(), height)
        for card, width in cards:
            row.addWidget(card, width)
    return section


class Sections(QObject):
    def __init__(self, editor: Editor, parent: QObject) -> None:
        super().__init__(parent)
        self._editor = editor
        own = editor.model.by_owner[editor.part]
        self.keys = [one.key for one in own if not one.hidden and one.key not in _ELSEWHERE]
        self.titles = (self.tr("Sound"), self.tr("Playing"), self.tr("Controllers"), self.tr("MIDI"))
        self.built: dict[int, QWidget] = {}
        # Those of the sections built so far, by key.
        self.controls: dict[str, Control] = {}

    def widget(self, index: int) -> QWidget:
        if index not in self.built:
            self.built[index] = (self._sound, self._playing, self._controllers, self._midi)[index]()
        return self.built[index]

    def index_of(self, key: str) -> int:
        if key in _SOUND or (key == "mfx" and not self._has_effect_settings()):
            return 0
        if key in _PLAYING:
            return 1
        return 2 if key.partition(".")[0] in (*MATRIX_SOURCES, "cc1-number", "cc2-number") else 3

    def show_part(self, owner: str) -> None:
        for key, control in self.controls.items():
            control.bind(f"{owner}.{key}")

    def _make(self, kind: type[_Kind], key: str, caption: str | None = None) -> _Kind:
        self.controls[key] = control = kind(self._editor, f"{self._editor.part}.{key}", caption)
        return control

    def _knob_card(self, title: str, *keys: str) -> Card:
        card = Card(title)
        card.body.addLayout(row := QHBoxLayout())
        row.setSpacing(2)
        for key in keys:
            if key in self.keys:
                row.addWidget(self._make(Knob, key), 1)
        return card

    def _curve_card(self, title: str, shape: shapes.Shape, *captions: str, beside: bool = False) -> Card:
        card = Card(title)
        knobs = [self._make(Knob, key, caption) for key, caption in zip(shape.keys, captions, strict=True)]
        row = QHBoxLayout()
        row.setSpacing(2)
        (row if beside else card.body).addWidget(Graph(shape, knobs, title), 1)
        card.body.addLayout(row, int(beside))
        for knob in knobs:
            row.addWidget(knob, int(not beside))
        return card

    def _sound(self) -> QWidget:
        mix = self._knob_card(self.tr("Mix"), *_MIX)
        if "mfx" in self.keys and not self._has_effect_settings():
            mix.header.addWidget(self._make(EffectSwitch, "mfx"))
        pitch = self._knob_card(self.tr("Pitch"), *_PITCH)
        pitch.title.setMinimumHeight(mix.header.sizeHint().height())
        curves = (
            self._curve_card(self.tr("Vibrato"), shapes.VIBRATO, self.tr("Rate"), self.tr("Depth"), self.tr("Delay")),
            self._curve_card(self.tr("Filter"), shapes.FILTER, self.tr("Cutoff"), self.tr("Resonance")),
            self._curve_card(
                self.tr("Envelope"), shapes.ENVELOPE, self.tr("Attack"), self.tr("Decay"), self.tr("Release")
            ),
        )
        return _stack([(mix, 4), (pitch, 5)], [(card, 1) for card in curves])

    def _playing(self) -> QWidget:
        touch = self._curve_card(self.tr("Velocity"), shapes.VELOCITY, self.tr("Depth"), self.tr("Offset"), beside=True)
        voicing = Card(self.tr("Voicing"))
        voicing.body.addLayout(grid := QGridLayout())
        grid.addWidget(self._make(Segmented, "mono-poly", self.tr("Notes")), 0, 0)
        grid.addWidget(self._make(Segmented, "rhythm", self.tr("Drum part")), 1, 0, 1, 2)
        if "assign-mode" in self.keys:
            grid.addWidget(self._make(ChoiceBox, "assign-mode"), 0, 1)
        if "tone-remain" in self.keys:
            grid.addWidget(self._make(Switch, "tone-remain"), 0, 1, Qt.AlignmentFlag.AlignBottom)
        grid.addWidget(self._make(Switch, "portamento"), 2, 0, Qt.AlignmentFlag.AlignBottom)
        grid.addWidget(self._make(NumberField, "portamento-time"), 2, 1)
        voicing.body.addStretch()
        return _stack([(touch, 4), (voicing, 3)], [(self._key_range(), 1)], stretch=(1, 0))

    def _key_range(self) -> Card:
        self.key_range = KeyRange(self._editor, *(self._make(NumberField, key, "") for key in ("key-low", "key-high")))
        return self.key_range

    def _controllers(self) -> QWidget:
        card = Card(self.tr("Controllers"))
        for key, text in (("cc1-number", self.tr("Controller 1 is CC")), ("cc2-number", self.tr("Controller 2 is CC"))):
            card.header.addWidget(label(text, "caption", "muted"))
            card.header.addWidget(self._make(NumberField, key, ""))
        card.body.addWidget(Matrix(partial(self._make, MatrixCell, caption="")), 1)
        return _stack([(card, 1)], stretch=(1,))

    def _midi(self) -> QWidget:
        card = Card(self.tr("Receive"))
        card.header.addWidget(label(self.tr("MIDI channel"), "caption", "muted"))
        card.header.addWidget(self._make(ChoiceBox, "rx-channel", ""))
        card.body.addLayout(grid := QGridLayout())
        grid.setVerticalSpacing(10)
        switches = [key for key in self.keys if key.startswith("rx-") and key not in self.controls]
        columns = 4 if self._has_effect_settings() else 3
        for place, key in enumerate(switches):
            caption = self._editor.parameter(f"{self._editor.part}.{key}").label.partition(" ")[2]
            grid.addWidget(self._make(Switch, key, caption[0].upper() + caption[1:]), place // columns, place % columns)
        extras: list[tuple[Card, int]] = []
        if self._has_effect_settings():
            self.effect = EffectCard(self._make(EffectSwitch, "mfx", ""))
            extras.append((self.effect, 2))
        if rest := [key for key in self.keys if self.index_of(key) == 3 and key not in self.controls]:
            extras.append((self._rest_card(rest), 1))
        card.body.addStretch(1)
        return _stack([(card, 1)], *([extras] if extras else []), stretch=(1, 0))

    def _rest_card(self, keys: list[str]) -> Card:
        """Whatever a model has that has no place of its own."""
        card = Card(self.tr("Other"))
        card.body.addLayout(flow := FlowLayout())
        card.body.addStretch()
        for key in keys:
            self.controls[key] = control_for(self._editor, f"{self._editor.part}.{key}")
            flow.addWidget(self.controls[key])
        return card

    def _has_effect_settings(self) -> bool:
        return "mfx" in self.keys and isinstance(self._editor.parameter(f"{self._editor.part}.mfx").scale, PartEfx)
