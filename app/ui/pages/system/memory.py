"""What this model forgets, and what it keeps."""

from app.ui.widgets import Card, label
from models.instruments.instrument import Instrument
from models.parameters.parameter import Area


class StoredMemoryCard(Card):
    def __init__(self, model: Instrument) -> None:
        super().__init__()
        self._model = model
        self.working = label(self._working(), tone="muted", wrap=True)
        self.stored = label(self._stored(), tone="muted", wrap=True)
        self.body.setSpacing(3)
        self.body.addWidget(label(self.tr("Working memory"), "heading"))
        self.body.addWidget(self.working)
        self.body.addSpacing(7)
        self.body.addWidget(label(self.tr("Stored memory"), "heading"))
        self.body.addWidget(self.stored)
        self.body.addStretch()

    def _working(self) -> str:
        text = self.tr(
            "Parts, drums, effects, tuning and these settings are lost at power-off or a reset."
            " Save a setup to keep them."
        )
        if not self._model.readable:
            text += " " + self.tr("The {0} cannot be read, so a setup holds only what was set here.")
        return text.format(self._model.name)

    def _stored(self) -> str:
        model = self._model
        if model.memory is None and model.arranger:
            text = self.tr("The {0}'s own user programs outlive power-off. MIDI cannot reach them, nor back them up.")
            return text.format(model.name)
        if model.memory is None:
            return self.tr("Nothing that the {0} stores can be reached over MIDI.").format(model.name)
        nouns = {
            Area.USER_PROGRAMS: (self.tr("the user program"), self.tr("{0} user programs")),
            Area.GLOBALS: (self.tr("the globals"),) * 2,
            Area.SONGS: (self.tr("the song"), self.tr("{0} songs")),
            Area.CARD: (self.tr("the memory card"),) * 2,
        }
        counts = {area: len(model.memory.in_area(area)) for area in model.areas if area.stored}
        kept = ", ".join(nouns[area][count > 1].format(count) for area, count in counts.items())
        return self.tr("Kept through power-off and resets: {0}. They can be backed up and restored.").format(kept)
