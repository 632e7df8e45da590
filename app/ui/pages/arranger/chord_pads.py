"""A left hand for the arranger: a root and a kind of chord."""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout

from app.editing.editor import Editor
from app.ui.pages.arranger.cards import ChannelCard
from app.ui.widgets import FreeValue, Segmented, button, label
from app.ui.widgets.lamps import lamp_button, light
from models.parameters.scales import NOTE_NAMES, choice
from models.protocol.arranger import Arranger
from models.setups.chords import KINDS, Chord


class ChordPads(ChannelCard):
    def __init__(self, editor: Editor, arranger: Arranger) -> None:
        super().__init__(self.tr("Send a chord"), editor, "chord")
        kinds = choice(*(kind or self.tr("Maj") for kind in KINDS))
        self.kind = FreeValue(self.tr("Kind of chord"), kinds, 0)
        self._kinds = Segmented(self.kind, label="")
        self.header.insertWidget(1, self._kinds)
        self.header.insertSpacing(1, 12)
        self.roots = [lamp_button(name, partial(self._hold, root)) for root, name in enumerate(NOTE_NAMES)]
        self.release_button = button(self.tr("Release"), self.control.release_chord)
        self.release_button.setToolTip(self.tr("A chord is held until the next one, or until you leave this page."))
        self.column.addLayout(row := QHBoxLayout())
        row.setSpacing(4)
        for root in self.roots:
            root.setProperty("compact", True)
            root.setMinimumWidth(36)
            row.addWidget(root, 1)
        row.addSpacing(6)
        row.addWidget(self.release_button)
        if not (arranger.chord_channels or arranger.channels_in_globals):
            text = self.tr(
                "Choose your keyboard's channel for chords, if it has one. On any other, they just play notes."
            )
            self.body.addWidget(label(text, "caption", "muted", wrap=True))
        self.kind.edited.connect(self._change_kind)
        self.refresh()

    def _chord(self, root: int) -> Chord:
        return Chord(root, list(KINDS)[self.kind.raw])

    def _hold(self, root: int) -> None:
        self.control.hold_chord(self._chord(root))

    def _change_kind(self) -> None:
        if self.control.chord:
            self._hold(self.control.chord.root)
        self.refresh()

    def refresh(self) -> None:
        super().refresh()
        self._kinds.setEnabled(not self.control.obstacle("chord"))
        self.release_button.setEnabled(self.control.chord is not None)
        for root, made in enumerate(self.roots):
            made.setText(self._chord(root).name)
            light(made, self._chord(root) == self.control.chord)
