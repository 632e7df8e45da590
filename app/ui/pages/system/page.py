"""The page itself: the settings of the whole instrument."""

from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from app.editing.document import Document
from app.ui.page import Page, Shell
from app.ui.pages.system.commands import LocalControlCard, Modes
from app.ui.pages.system.memory import StoredMemoryCard
from app.ui.pages.system.voices import VoiceReserveCard, reserve_names
from app.ui.panels.master_tuning import MASTER_TUNE
from app.ui.widgets import (
    GAP,
    Card,
    Control,
    Knob,
    PageHeader,
    PageScroll,
    Row,
    bring_into_view,
    control_for,
    page_layout,
)


class SystemPage(Page):
    def __init__(self, document: Document, shell: Shell) -> None:
        super().__init__(document, shell)
        editor = self.editor
        model, reserves = editor.model, reserve_names(editor.model)
        own = (one.name for one in model.by_owner["master"] if not one.hidden)
        self.controls: dict[str, Control] = {
            name: control_for(editor, name) for name in own if name not in (MASTER_TUNE, *reserves)
        }
        master = self._master_card()
        self.voices = VoiceReserveCard(editor) if reserves else None
        self.modes, self.memory = Modes(editor, shell), StoredMemoryCard(model)
        self.local_control = LocalControlCard(editor) if model.local_control else None
        column, scroll = page_layout(self), PageScroll()
        column.setSpacing(8)
        column.addWidget(PageHeader(self.tr("System"), model.name))
        column.addWidget(scroll, 1)
        scroll.body.addLayout(_row(master, self.memory))
        if self.voices:
            self.controls |= self.voices.controls
            self.voices.setMaximumHeight(460)
            scroll.body.addWidget(self.voices, 100)
        scroll.body.addLayout(_row(self.modes, self.local_control))
        scroll.body.addStretch(1)
        editor.remote_changed.connect(self._want)

    def reveal(self, name: str) -> QWidget | None:
        if control := self.controls.get(name):
            bring_into_view(control)
            self.editor.want([name])
        return control

    def showEvent(self, event: QShowEvent) -> None:
        self._want()

    def resizeEvent(self, event: QResizeEvent) -> None:
        for control in self.controls.values():
            if isinstance(control, Knob):
                control.set_size(min(max(self.height() // 10, 48), 96))

    def _master_card(self) -> Card:
        card = Card(self.tr("Master"))
        card.body.addLayout(row := QHBoxLayout(), 1)
        for control in self.controls.values():
            row.addWidget(control, 1 if isinstance(control, Knob) else 2)
        return card

    def _want(self) -> None:
        if self.isVisible():
            self.editor.want(list(self.controls))


def _row(*cards: Card | None) -> Row:
    row = Row()
    row.setSpacing(GAP)
    for card in filter(None, cards):
        row.addWidget(card, 1)
    return row
