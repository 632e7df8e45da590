"""Every tone that a song's parts go through, each of which can be replaced alone."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from app.editing.document import Document
from app.ui.dialogs.messages import Dialog
from app.ui.panels.tone_browser import matching
from app.ui.panels.tone_list import ToneListView
from app.ui.widgets import button, label
from models.parameters.tones import Tone
from models.songs.edits import Wanted
from models.songs.nearest import listed_tone, tone_name
from models.songs.outline import Passage

_PASSAGE = Qt.ItemDataRole.UserRole
# More than any real song has. A file that flips tones at every note must not hold up the window.
_MOST_SHOWN = 2000


class SongTonesDialog(Dialog):
    def __init__(self, parent: QWidget, document: Document, owner: str = "") -> None:
        super().__init__(parent, "", 760)
        self.heading.setText(self.tr("The song's tones"))
        self._song, self._model = document.song, document.editor.model
        assert self._song.loaded
        self._outline = outline = self._song.loaded.outline
        self._passages = [one for found in outline.passages.values() for one in found[:_MOST_SHOWN]]
        self.table = QTreeWidget()
        self.table.setRootIsDecorated(False)
        self.table.setUniformRowHeights(True)
        self.table.setAccessibleName(self.tr("Passages"))
        self.table.setHeaderLabels([self.tr("Part"), self.tr("From"), self.tr("In the song"), self.tr("Replaced by")])
        for at, one in enumerate(self._passages):
            texts = [self._model.parts[one.owner].title, outline.song.timing.place(one.tick), self._name(one, one.tone)]
            QTreeWidgetItem(self.table, texts).setData(0, _PASSAGE, at)
        for column in range(3):
            self.table.setColumnWidth(column, self.table.sizeHintForColumn(column) + 24)
        self.search = QLineEdit(placeholderText=self.tr("Search for another tone"))
        self.search.setAccessibleName(self.tr("Search tones"))
        self.list = ToneListView()
        self.hear = button(self.tr("Play from there"), self._play, "play")
        self.back = button(self.tr("Take it back"), lambda: self._replace(None), "undo")
        self._lay_out()
        self.table.itemSelectionChanged.connect(self._fill)
        self.search.textChanged.connect(self._fill)
        self.search.returnPressed.connect(self._take_first)
        self.list.picked.connect(self._replace)
        first = next((at for at, one in enumerate(self._passages) if one.owner == owner), 0)
        if item := self.table.topLevelItem(first):
            self.table.setCurrentItem(item)
        self._show_replacements()

    def _lay_out(self) -> None:
        text = self.tr("A tone that you choose here replaces one passage. On the Mixer it replaces all of a part's.")
        self.body.addWidget(label(text, tone="muted", wrap=True))
        self.body.addLayout(row := QHBoxLayout(), 1)
        row.addWidget(self.table, 2)
        row.addLayout(right := QVBoxLayout(), 1)
        right.addWidget(self.search)
        right.addWidget(self.list, 1)
        for made in (self.hear, self.back):
            made.setAutoDefault(False)
            self.buttons.addButton(made, QDialogButtonBox.ButtonRole.ActionRole)
        self.add_button(self.tr("Close"), QDialogButtonBox.ButtonRole.RejectRole).setAutoDefault(False)
        self.setMinimumHeight(440)

    @property
    def passage(self) -> Passage | None:
        item = self.table.currentItem()
        return self._passages[item.data(0, _PASSAGE)] if item else None

    def _listed(self, passage: Passage, tone: Tone) -> Tone | None:
        return listed_tone(self._model, tone, kit=passage.is_kit or tone.is_kit)

    def _name(self, passage: Passage, tone: Tone) -> str:
        return tone_name(self._model, tone, kit=passage.is_kit or tone.is_kit)

    def _fill(self) -> None:
        if passage := self.passage:
            tones = sorted(self._model.tones.of_kind(kits=passage.is_kit), key=lambda tone: tone.program)
            typed = self.search.text().strip()
            self.list.empty_text = self.tr("Nothing is called “{0}”.").format(typed)
            self.list.rows.fill(matching(tones, typed) if typed else tones, grouped=False)
            wanted = Wanted(self._outline, self._song.edits).tone(passage.owner, passage.start)
            self.list.follow(self._listed(passage, wanted or passage.tone))
            self.back.setEnabled((passage.owner, passage.number) in self._song.edits.tones)

    def _take_first(self) -> None:
        if self.search.text().strip() and self.list.rows.tones:
            self._replace(self.list.rows.tones[0])
            self.list.follow(self.list.rows.tones[0])

    def _replace(self, tone: Tone | None) -> None:
        if (passage := self.passage) and self._song.changes:
            where = self._model.parts[passage.owner].title, self._outline.song.timing.place(passage.tick)
            self._song.changes.replace_tone(self.tr("{0}’s tone from {1}").format(*where), passage, tone)
            self._show_replacements()
            self.back.setEnabled(True) if tone else self._fill()

    def _show_replacements(self) -> None:
        wanted = Wanted(self._outline, self._song.edits)
        for at, passage in enumerate(self._passages):
            tone, item = wanted.tone(passage.owner, passage.start), self.table.topLevelItem(at)
            if item:
                item.setText(3, self._name(passage, tone) if tone else "")

    def _play(self) -> None:
        if passage := self.passage:
            self._song.seek(self._outline.song.timing.seconds_at(passage.tick))
            self._song.play()
