"""The page itself: the keyboard's mode, over whichever cards the model has."""

from functools import partial

from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QBoxLayout

from app.editing.document import Document
from app.ui.page import Page, Shell
from app.ui.pages.arranger.choosers import ProgramChooser, StyleChooser
from app.ui.pages.arranger.chord_pads import ChordPads
from app.ui.pages.arranger.displays import ChordDisplay, LyricsDisplay
from app.ui.pages.arranger.playback import SongCard, StartStop
from app.ui.pages.arranger.style_numbers import StyleNumbers
from app.ui.pages.arranger.switches import PartSwitches
from app.ui.widgets import Banner, PageHeader, PageScroll, button, page_layout
from models.protocol.arranger import Arranger
from models.protocol.modes import KeyboardMode

# From this width all the cards fit side by side.
_WIDE = 1000
_SPACING = 8


class ArrangerPage(Page):
    tallest = 900

    def __init__(self, document: Document, shell: Shell) -> None:
        super().__init__(document, shell)
        editor = self.editor
        assert editor.model.arranger
        subtitle = self.tr("Lit buttons show what was last sent from here.")
        self.header, self.banner, self._scroll = PageHeader(self.tr("Arranger"), subtitle), Banner(), PageScroll()
        self.mode_buttons = {
            mode: button(text, partial(self._say_mode, mode))
            for mode, text in (
                (KeyboardMode.ARRANGER, self.tr("Arranger mode")),
                (KeyboardMode.GS, self.tr("GM/GS mode")),
            )
        }
        banner_row = self.banner.layout()
        assert banner_row
        for one in self.mode_buttons.values():
            one.setToolTip(self.tr("Says which mode the keyboard is in. This sends nothing."))
            banner_row.addWidget(one)
        column = page_layout(self)
        column.setSpacing(_SPACING)
        column.addWidget(self.header)
        column.addWidget(self.banner)
        column.addWidget(self._scroll, 1)
        self._make_cards(editor.model.arranger)
        self._lay_out()
        editor.remote_changed.connect(self._show_mode)
        self._show_mode()

    def _make_cards(self, arranger: Arranger) -> None:
        editor = self.editor
        self.transport, self.chords = StartStop(editor, arranger), ChordPads(editor, arranger)
        self.song = SongCard(editor, arranger.songs) if arranger.songs else None
        self.programs = ProgramChooser(editor, arranger) if arranger.user_programs else None
        self.styles = StyleChooser(editor, arranger) if arranger.styles else None
        self.style_numbers = StyleNumbers(editor, arranger) if arranger.style_banks else None
        self.parts = PartSwitches(editor, arranger, switcher) if (switcher := self.document.part_switcher) else None
        self.chord = ChordDisplay(editor) if arranger.chord else None
        self.lyrics = LyricsDisplay(editor) if arranger.lyrics else None

    def _lay_out(self) -> None:
        body = self._scroll.body
        self._row = row = QBoxLayout(QBoxLayout.Direction.LeftToRight)
        self._pair = QBoxLayout(QBoxLayout.Direction.LeftToRight)
        for layout in (body, row, self._pair):
            layout.setSpacing(_SPACING)
        body.addWidget(self.transport)
        body.addLayout(row, 1)
        body.addWidget(self.chords)
        if self.song:
            body.addWidget(self.song)
        if self.programs:
            row.addWidget(self.programs, 2 if self.styles else 3)
        if self.parts:
            row.addWidget(self.parts)
        row.addLayout(self._pair, 5)
        for card in filter(None, (self.styles, self.style_numbers, self.chord, self.lyrics)):
            self._pair.addWidget(card, int(card is not self.style_numbers or not self.lyrics))

    def showEvent(self, event: QShowEvent) -> None:
        if self.editor.remote:
            self.editor.remote.look_at_mode()

    def resizeEvent(self, event: QResizeEvent) -> None:
        directions, is_wide = QBoxLayout.Direction, self.width() >= _WIDE
        # Lyrics are read from the keys, and a grid of styles has names: both need the width.
        self._pair.setDirection(directions.LeftToRight if is_wide and not self.lyrics else directions.TopToBottom)
        self._row.setDirection(directions.BottomToTop if self.styles and not is_wide else directions.LeftToRight)

    def leave(self) -> None:
        self.editor.performer.sync.stop_clock()
        self.editor.performer.arranger.release_chord()

    def _say_mode(self, mode: KeyboardMode) -> None:
        if self.editor.remote:
            self.editor.remote.set_mode(mode)

    def _show_mode(self) -> None:
        editor, reach, body = self.editor, self.editor.reach, self._scroll.body
        self._scroll.content.setEnabled(editor.remote is not None)
        self.banner.say(editor.performer.arranger.mode_obstacle)
        for one in self.mode_buttons.values():
            one.setVisible(editor.remote is not None and not reach.has_arranger and reach.mode is None)
        if self.chord:
            self.chord.setEnabled(reach.has_arranger)
        if self.song:
            self.song.setVisible(editor.performer.sync.songs is not None)
            # What works comes first.
            body.removeWidget(self.song)
            body.insertWidget(-1 if reach.has_arranger else 1, self.song)
