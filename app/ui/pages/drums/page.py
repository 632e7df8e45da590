"""The page itself: the map's choice, its table, and knobs for the selected rows."""

from PySide6.QtCore import QItemSelectionModel, QTimer
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLineEdit, QSizePolicy, QVBoxLayout, QWidget

from app.editing.document import Document
from app.ui.page import Page, Shell
from app.ui.pages.drums.edits import DrumEdits
from app.ui.pages.drums.kit import KitLine
from app.ui.pages.drums.panel import DrumPanel
from app.ui.pages.drums.rows import NOTES, SETTINGS, DrumRows
from app.ui.pages.drums.table import DrumTable
from app.ui.widgets import GAP, FreeValue, PageHeader, Row, Segmented, TextField, bring_into_view, label, page_layout
from models.parameters.gs.drums import MAPS
from models.parameters.parameter import Area
from models.parameters.scales import Choice, note_name
from models.setups.side_effects import drum_map

_BASS_DRUM = 36
# Rows that only pass by are not read, since each cell may cost a request.
# A lower window has no room for the hint.
_TALL = 640
_SCROLL_REST_MILLISECONDS = 120
_LIT_MILLISECONDS = 180
_SELECT_ROW = QItemSelectionModel.SelectionFlag.ClearAndSelect | QItemSelectionModel.SelectionFlag.Rows


class DrumsPage(Page):
    def __init__(self, document: Document, shell: Shell) -> None:
        super().__init__(document, shell)
        editor = self.editor
        maps = Choice(low=MAPS[0], high=MAPS[-1], labels={number: self.tr("Map {0}").format(number) for number in MAPS})
        meaning = self.tr("The keyboard has two drum maps. Each drum part plays one of them.")
        self._map = FreeValue(
            self.tr("Drum map"), maps, drum_map(editor.model, editor.values, editor.part) or 1, meaning
        )
        self.map_switch, self.kit = Segmented(self._map, label=""), KitLine(editor, shell)
        self.map_name = TextField(editor, self._name, "") if self._name in editor.model.parameters else None
        self.search, self.all_notes = QLineEdit(), QCheckBox(self.tr("All 128 keys"))
        self.rows, self.edits = DrumRows(editor, self), DrumEdits(editor, self)
        self.table, self.panel = DrumTable(self.rows, self.edits), DrumPanel(self.rows, self.edits)
        self.footnote = label(role="caption", tone="muted", wrap=True)
        self._resting = QTimer(self, singleShot=True, interval=_SCROLL_REST_MILLISECONDS)
        self._lead: int | None = None
        self._lay_out()
        self._connect()
        self._show_map()

    def reveal(self, name: str) -> QWidget | None:
        parameter = self.editor.model.parameters.get(name)
        if parameter is None or parameter.hidden or parameter.area is not Area.DRUMS:
            return None
        number, *notes = map(int, parameter.owner.split(".")[1:])
        self._map.set(number)
        control: QWidget | None = self.map_name
        for note in notes:
            if note not in self.rows.notes:
                self.search.clear()
                self.all_notes.setChecked(self.all_notes.isChecked() or note not in self.rows.notes)
            self.table.selectionModel().setCurrentIndex(self.rows.cell(note, parameter.key), _SELECT_ROW)
            control = self.panel.controls[parameter.key]
        if control:
            bring_into_view(control)
        self.editor.want([name])
        return control

    def hear(self, note: int, asked: bool = True) -> None:
        """A click also selects, so why it is silent is said only when hearing was all that was `asked`."""
        owner, performer = self.kit.owner, self.editor.performer
        if owner and not performer.why_silent(owner):
            performer.tap(owner, note)
            self._light(note)
        elif asked:
            self.editor.notice.emit(performer.why_silent(owner) if owner else self.kit.caveat())

    def showEvent(self, event: QShowEvent) -> None:
        self._want()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.panel.setFixedWidth(width := min(max(round(self.width() * 0.22), 246), 380))
        self.panel.set_knob_size(width // 5)
        self.panel.hint.setVisible(self.window().height() >= _TALL)

    @property
    def _name(self) -> str:
        return f"drum.{self._map.raw}.name"

    def _lay_out(self) -> None:
        column, header = page_layout(self), PageHeader(self.tr("Drums"))
        row, left, tools = QHBoxLayout(), QVBoxLayout(), Row()
        column.setSpacing(8)
        column.addWidget(header)
        if self.map_name:
            header.add(label(self.tr("Name of the map") + " ", "caption", "muted"), self.map_name)
        header.add(self.map_switch)
        column.addLayout(row, 1)
        row.setSpacing(GAP)
        row.addLayout(left, 1)
        row.addWidget(self.panel)
        left.setSpacing(6)
        left.addLayout(tools)
        left.addWidget(self.table, 1)
        left.addWidget(self.footnote)
        tools.setSpacing(GAP)
        tools.addWidget(self.kit)
        tools.addStretch()
        tools.addWidget(self.all_notes)
        tools.addWidget(self.search, 1)
        self.search.setPlaceholderText(self.tr("Find a drum"))
        self.search.setAccessibleName(self.search.placeholderText())
        self.search.setClearButtonEnabled(True)
        self.search.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.search.setMinimumWidth(88)
        self.search.setMaximumWidth(170)

    def _connect(self) -> None:
        self._map.changed.connect(self._show_map)
        for signal in (self.kit.changed, self.search.textChanged, self.all_notes.toggled):
            signal.connect(self._fill)
        self.table.selectionModel().selectionChanged.connect(self._show_selection)
        self.table.selectionModel().currentRowChanged.connect(self._show_selection)
        self.table.heard.connect(self.hear)
        self.table.moved.connect(self._resting.start)
        self._resting.timeout.connect(self._want)
        self.panel.hear_button.clicked.connect(self._hear_lead)
        self.editor.changed.connect(self._values_changed)
        self.editor.remote_changed.connect(lambda: self.table.viewport().update())
        self.editor.performer.note_seen.connect(self._note_seen)

    def _show_map(self) -> None:
        if self.map_name:
            self.map_name.bind(self._name)
        self.kit.show_map(self._map.raw)

    def _fill(self) -> None:
        drums, rows, wanted = self.kit.drums(), self.rows, self.search.text().casefold().split()
        listed = NOTES if self.all_notes.isChecked() or not drums else sorted(drums)

        def fits(note: int, word: str) -> bool:
            return word in drums.get(note, "").casefold() or word in (str(note), note_name(note).casefold())

        notes = [note for note in listed if all(fits(note, word) for word in wanted)]
        self.all_notes.setEnabled(bool(drums))
        self._show_footnote()
        self._resting.start()
        if (self._map.raw, notes, drums) == (rows.map_number, rows.notes, rows.drums):
            return
        kept, column = self.table.note, max(self.table.currentIndex().column(), 1)
        rows.fill(self._map.raw, notes, drums)
        if notes:
            note = next(note for note in (kept, _BASS_DRUM, notes[0]) if note in notes)
            cell = rows.index(notes.index(note), column)
            self.table.selectionModel().setCurrentIndex(cell, _SELECT_ROW)
            self.table.scrollTo(cell)
        self._show_selection()

    def _show_footnote(self) -> None:
        remote = self.editor.remote
        unknown = self.tr("A dash is a value that is not known here, usually the kit's own. It can still be set.")
        self.footnote.setText(
            " ".join(filter(None, (self.kit.caveat(), "" if remote and remote.readable else unknown)))
        )
        self.footnote.setVisible(bool(self.footnote.text()))

    def _show_selection(self) -> None:
        notes = self.table.selected_notes()
        self._lead = self.table.note if self.table.note in notes else next(iter(notes), None)
        self.edits.selected = [self.rows.owner(note) for note in notes]
        self.panel.show_notes(notes, self._lead)

    def _hear_lead(self) -> None:
        if self._lead is not None:
            self.hear(self._lead)

    def _values_changed(self, names: frozenset[str]) -> None:
        """A kit that is loaded again makes its map unknown."""
        if self.isVisible() and (own := [name for name in names if name.startswith("drum.")]):
            self.table.viewport().update()
            if any(name not in self.editor.values for name in own):
                self._resting.start()

    def _note_seen(self, channel: int, note: int, velocity: int) -> None:
        if self.isVisible() and self.kit.owner and channel == self.editor.performer.channel(self.kit.owner):
            self._light(note)

    def _light(self, note: int, on: bool = True) -> None:
        (self.rows.lit.add if on else self.rows.lit.discard)(note)
        if note in self.rows.notes:
            self.table.update(self.rows.index(self.rows.notes.index(note), 0))
        if on:
            QTimer.singleShot(_LIT_MILLISECONDS, self, lambda: self._light(note, False))

    def _want(self) -> None:
        if not self.isVisible():
            return
        first, last = self.kit.needed()
        notes = [*([] if self._lead is None else [self._lead]), *self.table.notes_on_screen()]
        cells = [f"{self.rows.owner(note)}.{setting.key}" for note in notes for setting in SETTINGS]
        self.editor.want(list(dict.fromkeys([*first, *cells, *([self._name] if self.map_name else []), *last])))
