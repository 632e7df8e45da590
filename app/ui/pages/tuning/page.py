"""The page itself: master tune and the presets, the scale, and the parts that it is for."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QVBoxLayout, QWidget

from app.editing.document import Document
from app.ui.page import Page, Shell
from app.ui.pages.tuning.bars import ScaleBars
from app.ui.pages.tuning.listening import Listening
from app.ui.pages.tuning.parts import PartList
from app.ui.pages.tuning.presets import Presets
from app.ui.pages.tuning.tuner import Tuner, tuning_of
from app.ui.panels.master_tuning import MASTER_TUNE, MasterTune
from app.ui.panels.unplayed_line import UnplayedLine
from app.ui.widgets import (
    GAP,
    Banner,
    Card,
    ChoiceBox,
    FreeValue,
    PageHeader,
    PageScroll,
    TextField,
    bring_into_view,
    label,
    page_layout,
)
from app.ui.widgets.binding import Binding
from models.parameters.scales import NOTE_NAMES, choice
from models.setups.side_effects import drum_map

# A Scala file may have any name.
_ELIDE, _TITLE_WIDTH = Qt.TextElideMode.ElideMiddle, 200
_PARTS_HEIGHT = 280


class _Shared(Binding):
    """What is typed goes to the ticked parts too."""

    def __init__(self, tuner: Tuner) -> None:
        super().__init__(tuner.editor, tuner.name)
        self._tuner = tuner

    def write(self, data: bytes, gesture: object = None) -> None:
        self._tuner.write(data, gesture=gesture)

    def enter(self, typed: str, gesture: object = None) -> str:
        return self._tuner.enter(typed)


class TuningPage(Page):
    tallest = 800

    def __init__(self, document: Document, shell: Shell) -> None:
        super().__init__(document, shell)
        editor = self.editor
        self.tuner = tuner = Tuner(editor, self)
        self.header, self.banner = PageHeader(self.tr("Tuning")), Banner()
        self.master, self.presets = MasterTune(editor), Presets(tuner)
        self.scale_card, self.bars, self.parts = Card(self.tr("Scale")), ScaleBars(tuner), PartList(tuner)
        self.listening = Listening(tuner, self.bars.piano, self)
        self._tonic = FreeValue(self.tr("Key"), choice(*NOTE_NAMES), 0, self.tr("The note that the scale starts on."))
        self.key, self._key_caption = ChoiceBox(self._tonic, label=""), label(self.tr("Key"), "caption", "muted")
        self.numbers = TextField(editor, tuner.name, self.tr("In cents from C, or a name such as “just in D”"))
        self._lay_out()
        self._tonic.edited.connect(lambda tonic: tuner.move_to(tonic, self._tonic.gesture))
        self.presets.file_fault.connect(lambda fault: self.banner.say(fault, "danger", self.tr("Close"), self._unsay))
        tuner.changed.connect(self._follow)
        editor.roles_changed.connect(self._follow)
        editor.part_selected.connect(self._want)
        editor.remote_changed.connect(self._want)
        self._follow()

    def reveal(self, name: str) -> QWidget | None:
        owner = name.rpartition(".")[0]
        control: QWidget = self.master.cents
        if owner in self.editor.model.parts and name == tuning_of(owner):
            # This part's was asked for, and not those of parts that were ticked some time ago.
            if self.tuner.linked:
                self.tuner.link(())
            self.editor.select_part(owner)
            control = self.numbers
        elif name != MASTER_TUNE:
            return None
        bring_into_view(control)
        self.editor.want([name])
        return control

    def leave(self) -> None:
        self.listening.stop()

    def take_files(self, paths: list[Path]) -> None:
        self.presets.open_file(paths[0])

    def showEvent(self, event: QShowEvent) -> None:
        self._want()

    def resizeEvent(self, event: QResizeEvent) -> None:
        left = max(min(round(self.width() * 0.17), 300), 206, self.presets.minimumSizeHint().width())
        right = min(max(round(self.width() * 0.22), 280), 380)
        for card in (self.master, self.presets):
            card.setFixedWidth(left)
        # In a narrow page the parts go below.
        is_wide = left + self.scale_card.minimumSizeHint().width() + right + 6 * GAP <= self.width()
        self._cards.setDirection(QBoxLayout.Direction.LeftToRight if is_wide else QBoxLayout.Direction.TopToBottom)
        self.parts.setMinimumSize(*((right, 0) if is_wide else (0, _PARTS_HEIGHT)))
        self.parts.setMaximumWidth(right if is_wide else self.width())

    def _lay_out(self) -> None:
        column, scroll, row, left = page_layout(self), PageScroll(), QHBoxLayout(), QVBoxLayout()
        column.setSpacing(8)
        column.addWidget(self.header)
        column.addWidget(self.banner)
        column.addWidget(scroll, 1)
        # Below, so that the list of parts does not move under the pointer.
        self.unplayed = UnplayedLine(self.document, column, self.shell.show_song_tones)
        self._cards = QHBoxLayout()
        self._cards.setSpacing(GAP)
        scroll.body.addLayout(self._cards)
        self._cards.addLayout(row, 1)
        row.setSpacing(GAP)
        row.addLayout(left)
        left.addWidget(self.master)
        left.addWidget(self.presets, 1)
        row.addWidget(self.scale_card, 1)
        self._cards.addWidget(self.parts)
        self.scale_card.header.setSpacing(6)
        for widget in (self._key_caption, self.key, self.listening.button):
            self.scale_card.header.addWidget(widget)
        self.scale_card.body.addWidget(self.bars, 1)
        self.scale_card.body.addWidget(self.numbers)

    def _unsay(self) -> None:
        self.banner.say("")

    def _follow(self) -> None:
        editor, tuner, named = self.editor, self.tuner, self.tuner.named()
        part, others = editor.model.parts[editor.part], len(tuner.targets) - 1
        if self.numbers.name != tuner.name or not isinstance(self.numbers.binding, _Shared):
            self.numbers.bind(tuner.name)
            self.numbers.binding = _Shared(tuner)
        whose = editor.roles[part.owner].title
        if others:
            whose = self.tr("{0}, and {1} more").format(whose, others)
        if drum_map(editor.model, editor.values, part.owner):
            whose = self.tr("{0}. It plays drums, whose pitches are on the Drums page.").format(whose)
        self.header.subtitle.setText(whose)
        self.scale_card.title.setText(self.fontMetrics().elidedText(tuner.description(), _ELIDE, _TITLE_WIDTH))
        has_key = named is not None and any(tuner.scales[named.name])
        self.key.setVisible(has_key)
        self._key_caption.setVisible(has_key)
        if named:
            self._tonic.set(named.tonic)

    def _want(self) -> None:
        if self.isVisible():
            editor = self.editor
            first = (self.tuner.name, MASTER_TUNE, f"{editor.part}.rx-channel")
            others = (f"{owner}.{key}" for key in ("scale-tuning", "rhythm") for owner in editor.model.parts)
            editor.want(list(dict.fromkeys((*first, *others))))
