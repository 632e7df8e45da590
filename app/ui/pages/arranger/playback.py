"""Start, stop and tempo, and the song player."""

from PySide6.QtWidgets import QHBoxLayout

from app.editing.editor import Editor
from app.ui.widgets import GAP, Card, FreeValue, NumberField, button, label
from app.ui.widgets.lamps import lamp_button, light
from models.parameters.scales import Linear, Steps
from models.protocol.arranger import CONTINUE, START, STOP, Arranger, SongControl


class StartStop(Card):
    def __init__(self, editor: Editor, arranger: Arranger) -> None:
        super().__init__()
        self.setAccessibleName(self.tr("Start and stop"))
        self._sync = sync = editor.performer.sync
        self._editor, self._arranger, self.advice = editor, arranger, label("", "caption", "muted", wrap=True)
        self.start_button = lamp_button(self.tr("Start"), sync.start, "play")
        self.stop_button = lamp_button(self.tr("Stop"), sync.stop, "stop")
        self.clock_button = lamp_button(self.tr("Send clock"), self._toggle_clock)
        self.clock_button.setToolTip(
            self.tr("Sets the tempo until you leave this page. Turn it on before Start. When it ends, the style stops.")
        )
        scale = Linear(low=20, high=250, radix=256, unit="bpm")
        self.tempo = FreeValue(self.tr("Tempo"), scale, sync.tempo, self.tr("The tempo of the clock that is sent."))
        for one in (self.start_button, self.stop_button):
            one.setMinimumWidth(96)
            self.header.addWidget(one)
        self.header.addSpacing(GAP)
        self.header.addWidget(self.clock_button)
        self.header.addWidget(NumberField(self.tempo, label=""))
        self.header.addSpacing(GAP)
        self.header.addWidget(self.advice, 1)
        self.tempo.edited.connect(sync.set_tempo)
        sync.changed.connect(self._show)
        self._show()

    def _toggle_clock(self) -> None:
        self._sync.stop_clock() if self._sync.is_clocking else self._sync.start_clock()

    def _show(self) -> None:
        self.setEnabled(self._sync.is_heard)
        # An emulated keyboard has no menus, but its globals can be edited.
        can_be_set = not self._editor.is_emulated or self._arranger.channels_in_globals
        self.advice.setText(self._arranger.sync_advice if can_be_set else "")
        light(self.start_button, self._sync.command == START)
        light(self.stop_button, self._sync.command == STOP)
        light(self.clock_button, self._sync.is_clocking)


class SongCard(Card):
    def __init__(self, editor: Editor, songs: SongControl) -> None:
        super().__init__()
        self.setAccessibleName(self.tr("Song"))
        self._sync = sync = editor.performer.sync
        self.number = FreeValue(self.tr("Song number"), Steps(low=1, high=128, radix=256), 1)
        self.bar = FreeValue(self.tr("Bar"), Steps(low=1, high=999, size=2), 1)
        meaning = self.tr("How many quarter notes are in each bar of the song. E-Keys needs this to find the bar.")
        self.beats = FreeValue(self.tr("Beats in a bar"), Linear(low=1, high=12, unit="beats"), 4, meaning)
        self.select_button = button(self.tr("Select"), lambda: sync.select_song(self.number.raw))
        self.go_button = button(self.tr("Go there"), lambda: sync.go_to_bar(self.bar.raw, self.beats.raw))
        self.continue_button = lamp_button(self.tr("Continue"), sync.resume, "play")
        self._lay_out(self.header, songs)
        sync.changed.connect(self._show)
        self._show()

    def _lay_out(self, row: QHBoxLayout, songs: SongControl) -> None:
        row.addWidget(label(self.tr("Song"), "heading"))
        if songs.selects:
            row.addWidget(NumberField(self.number, label=""))
            row.addWidget(self.select_button)
        row.addSpacing(GAP)
        row.addWidget(label(self.bar.label, "caption", "muted"))
        row.addWidget(NumberField(self.bar, label=""))
        if not songs.counts_bars:
            row.addWidget(NumberField(self.beats, label=""))
        row.addWidget(self.go_button)
        row.addSpacing(GAP)
        if songs.continues:
            row.addWidget(self.continue_button)
            row.addSpacing(GAP)
        row.addWidget(label(songs.advice, "caption", "muted", wrap=True), 1)

    def _show(self) -> None:
        light(self.continue_button, self._sync.command == CONTINUE)
