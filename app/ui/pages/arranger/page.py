"""The page itself: start and stop, over whichever cards the model has."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QWidget

from app.editing.document import Document
from app.ui.page import Page, Shell
from app.ui.pages.arranger.choosers import ProgramChooser, StyleChooser
from app.ui.pages.arranger.displays import ChordDisplay, LyricsDisplay
from app.ui.pages.arranger.switches import PartSwitches
from app.ui.panels.arranger_channels import Channel
from app.ui.widgets import GAP, Banner, Card, PageHeader, PageScroll, button, label, page_layout
from models.protocol.arranger import START, STOP, Arranger


class ArrangerPage(Page):
    def __init__(self, document: Document, shell: Shell) -> None:
        super().__init__(document, shell)
        editor = self.editor
        assert editor.model.arranger
        self.header, self.banner, scroll = PageHeader(self.tr("Arranger")), Banner(), PageScroll()
        column = page_layout(self)
        column.setSpacing(8)
        column.addWidget(self.header)
        column.addWidget(self.banner)
        column.addWidget(scroll, 1)
        self._desk = scroll.content
        scroll.body.addWidget(self._transport())
        cards = self._cards(editor.model.arranger)
        scroll.body.addLayout(row := QHBoxLayout(), 1)
        row.setSpacing(GAP)
        for card, share in cards:
            row.addWidget(card, share)
        if cards:
            self.header.subtitle.setText(
                self.tr("Lit buttons show what was last sent from here. They do not follow the panel.")
            )
        else:
            rest = self.tr("Styles and user programs are chosen on the {0}'s own panel.").format(editor.model.name)
            row.addWidget(label(rest, tone="muted"), 1, Qt.AlignmentFlag.AlignCenter)
        editor.remote_changed.connect(self._show_connection)
        self._show_connection()

    def _transport(self) -> Card:
        send, card = self.editor.performer.send, Card()
        card.setAccessibleName(self.tr("Start and stop"))
        self.start_button = button(self.tr("Start"), partial(send, START), "play")
        self.stop_button = button(self.tr("Stop"), partial(send, STOP), "stop")
        for one in (self.start_button, self.stop_button):
            one.setFixedSize(120, 36)
            card.header.addWidget(one)
        advice = self.tr("If nothing starts, set the keyboard's MIDI sync to Auto, so that it takes Start and Stop.")
        card.header.addSpacing(GAP)
        card.header.addWidget(label(advice, tone="muted", wrap=True), 1)
        return card

    def _cards(self, arranger: Arranger) -> list[tuple[QWidget, int]]:
        """Each with its share of the width."""
        editor = self.editor
        basic = Channel(editor.model, "basic") if arranger.basic_channel else None
        self.programs = ProgramChooser(editor, arranger, basic) if basic and arranger.user_programs else None
        self.styles = StyleChooser(editor, arranger) if arranger.styles else None
        self.parts = PartSwitches(editor, arranger, basic) if basic and arranger.part_switches else None
        self.chord = ChordDisplay(editor) if arranger.chord else None
        self.lyrics = LyricsDisplay(editor) if arranger.lyrics else None
        if self.programs and self.styles:
            # A user program brings a style of its own, which a fill in the old style would undo.
            self.programs.chosen.connect(self.styles.forget)
        shares = ((self.programs, 2), (self.styles, 5), (self.parts, 0), (self.chord, 1), (self.lyrics, 1))
        return [(card, share) for card, share in shares if card]

    def _show_connection(self) -> None:
        connected = self.editor.remote is not None
        self._desk.setEnabled(connected)
        self.banner.say("" if connected else self.tr("Connect the keyboard to play its arranger from here."))
