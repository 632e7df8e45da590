"""What all the hands share: the effects by name, and the scale."""

from collections.abc import Callable

from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QSizePolicy

from app.editing.editor import Editor
from app.editing.hands.edits import HandScale
from app.ui.pages.play.bindings import EffectType, bound
from app.ui.pages.play.scale_picture import ScalePicture
from app.ui.widgets import Card, ChoiceBox, Combo, button, label
from app.ui.widgets.binding import locked_text, watch
from models.effects.effect_settings import TYPE_NAMES, effect_title, effects_of
from models.parameters import tunings
from models.parameters.scales import NOTE_NAMES

_PRESETS = list(tunings.PRESETS)


class EffectsCard(Card):
    def __init__(self, editor: Editor, open_effects: Callable[[], object]) -> None:
        super().__init__(self.tr("Effects"))
        more = button(self.tr("Try them…"), open_effects)
        more.setProperty("compact", True)
        more.setFixedHeight(24)
        more.setToolTip(self.tr("Opens the Effects page, to hear, compare and edit them."))
        self.header.addWidget(more)
        self.body.addLayout(grid := QGridLayout())
        self.body.addStretch(1)
        grid.setColumnStretch(1, 1)
        grid.setSpacing(6)
        self.boxes: dict[str, ChoiceBox] = {}
        for row, effect in enumerate(reversed(effects_of(editor.model))):
            self.boxes[effect] = box = bound(ChoiceBox(editor, TYPE_NAMES[effect], ""), EffectType)
            box.setMinimumWidth(110)
            box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            grid.addWidget(label(effect_title(editor.model, effect), "caption", "muted"), row, 0)
            grid.addWidget(box, row, 1)


class ScaleCard(Card):
    def __init__(self, editor: Editor, scale: HandScale) -> None:
        super().__init__(self.tr("Scale"))
        self._editor, self.scale = editor, scale
        self.presets, self.tonic = Combo(self.tr("Scale of all the hands")), Combo(self.tr("The scale's tonic"))
        self.presets.addItems([self.tr(name.capitalize()) for name in _PRESETS])
        self.presets.setMinimumWidth(110)
        self.tonic.addItems(NOTE_NAMES)
        self.tonic.setToolTip(self.tr("The note that the scale starts on."))
        self.header.addWidget(label(self.tr("for all the hands"), "caption", "muted"))
        self.body.addLayout(row := QHBoxLayout())
        self.picture = ScalePicture()
        self.body.addWidget(self.picture, 1)
        row.setSpacing(6)
        for box, stretch in ((self.presets, 1), (self.tonic, 0)):
            box.setMaxVisibleItems(box.count())
            row.addWidget(box, stretch)
        self.presets.activated.connect(lambda index: self._choose(index, None))
        self.tonic.activated.connect(lambda tonic: self._choose(self.presets.currentIndex(), tonic))
        watch(editor, [f"{owner}.scale-tuning" for owner in editor.model.parts], self, self.refresh)

    def refresh(self) -> None:
        editor, named = self._editor, self.scale.named()
        locked = [name for name in self.scale.names if not editor.is_editable(name)]
        is_in_reach = all(map(editor.is_in_reach, locked))
        unnamed = self.tr("Own tuning") if self.scale.is_shared else self.tr("They differ")
        has_tonic = bool(named and any(tunings.PRESETS[named[0]]))
        self.presets.setPlaceholderText(locked_text(editor, locked[0]) if locked else unnamed)
        self.presets.setCurrentIndex(_PRESETS.index(named[0]) if named else -1)
        self.presets.setEnabled(is_in_reach)
        self.presets.setToolTip(self.tr("The Tuning page has each note.") if is_in_reach else editor.mode_advice)
        self.tonic.setCurrentIndex(named[1] if named and has_tonic else -1)
        self.tonic.setEnabled(has_tonic)
        self.picture.show_scale(editor.shown(self.scale.names[0]) if self.scale.is_shared and not locked else None)

    def _choose(self, preset: int, tonic: int | None) -> None:
        self.scale.choose(_PRESETS[preset], tonic)
        self.refresh()
