"""The tone browser: families, variations, search and favourites, heard as you step through them."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QListWidget, QListWidgetItem, QVBoxLayout, QWidget
from shiboken6 import isValid

from app.editing.audition import Subject
from app.editing.document import Document
from app.ui.panels.favourites import favourites, toggle_favourite, tone_key
from app.ui.panels.part_controls import ToneName, shown_tone
from app.ui.panels.tone_list import ToneListView
from app.ui.settings import settings
from app.ui.theme import font, icon
from app.ui.widgets import icon_button
from models.errors import BadValue
from models.parameters.parameter import Values
from models.parameters.tones import Tone, tone_from_number
from models.setups.side_effects import assumed, drum_map
from models.setups.values import parse_value, tone_changes

_HEARD = "browser/heard"
# Long enough for the tone to reach the keyboard, and for a held arrow key to pass tones in silence.
_SETTLE_MILLISECONDS = 160
_MIDDLE_C = 60
# Room for the frame.
_FAMILIES_MARGIN = 8
# Bass drum, hi-hat and snare, each with its start in milliseconds.
_BEAT = ((36, 0), (42, 170), (38, 340))


def matching(tones: list[Tone], typed: str) -> list[Tone]:
    """Those with each word in their name or their family, the best first."""

    def letters(text: str) -> str:
        return "".join(filter(str.isalnum, text.casefold()))

    words = [letters(word) for word in typed.split()]
    found = [
        tone for tone in tones if all(word in letters(tone.name) or word in letters(tone.family) for word in words)
    ]

    def rank(tone: Tone) -> tuple[bool, bool, bool, bool, int]:
        name, whole = letters(tone.name), "".join(words)
        return (
            name != whole,
            letters(tone.name.rstrip(" 0123456789")) != whole,
            letters(tone.family) != whole,
            not name.startswith(whole),
            sum(word not in name for word in words),
        )

    return sorted(found, key=rank)


class ToneBrowser(QWidget):
    # Enter or a double click: the user is content.
    finished = Signal()

    def __init__(self, document: Document, owner: str) -> None:
        super().__init__()
        self._editor = editor = document.editor
        self._audition, self._song = document.audition, document.song
        # What else a chosen tone changes, in the same undo step.
        self.along: Callable[[], Values] = dict
        self._kits: bool | None = None
        self._tones: list[Tone] = []
        self._followed: tuple[str, Tone | None] | None = None
        self._settling = QTimer(self, singleShot=True, interval=_SETTLE_MILLISECONDS)
        self._settling.timeout.connect(self._play)
        self.current = ToneName(editor, f"{owner}.tone")
        self.star = icon_button("star", self.tr("Favourite"), self._star_current)
        self.hear = icon_button("speaker", self.tr("Play each tone as it is chosen"))
        self.hear.setCheckable(True)
        self.hear.setChecked(settings().value(_HEARD, "yes") != "no")
        self.search = QLineEdit(placeholderText=self.tr("Search, or type bank:program"))
        self.search.setAccessibleName(self.tr("Search tones"))
        self.search.addAction(icon("search", "muted"), QLineEdit.ActionPosition.LeadingPosition)
        self.families = QListWidget()
        self.families.setAccessibleName(self.tr("Families"))
        self.families.setObjectName("families")
        self.families.setIconSize(QSize(12, 12))
        self.families.setFont(font("value"))
        self.families.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list = ToneListView()
        self._lay_out()
        self.hear.toggled.connect(lambda on: settings().setValue(_HEARD, "yes" if on else "no"))
        self.search.textChanged.connect(self._fill_list)
        self.search.installEventFilter(self)
        self.families.itemSelectionChanged.connect(self._family_chosen)
        self.list.picked.connect(self.choose)
        self.list.star_clicked.connect(self._toggle_star)
        self.list.activated.connect(self.finished)
        self.finished.connect(self._finish)
        self.current.refreshed.connect(self._follow)
        self._follow()

    @property
    def owner(self) -> str:
        return self.current.owner

    def show_part(self, owner: str) -> None:
        self._settling.stop()
        self.current.bind(f"{owner}.tone")

    def choose(self, tone: Tone) -> None:
        editor = self._editor
        changes = {**tone_changes(editor.model, self.owner, tone, editor.values), **self.along()}
        # Clicking the present kit to hear it must not reload its drum map.
        reheard = tone.is_kit and self.current.name in editor.values and tone == shown_tone(editor, self.owner)
        if reheard:
            self._hear()
        elif self.list.isEnabled():
            title = self.tr("{0} on {1}").format(tone.name or self.tr("A tone"), editor.model.parts[self.owner].title)
            self._audition.try_values(Subject(self.current.name, title), lambda: changes, self._hear)
        self.list.follow(self._listed(shown_tone(editor, self.owner)))

    def _hear(self) -> None:
        # A song that is playing lets it be heard anyway.
        if isValid(self) and self.hear.isChecked() and not self._song.is_playing:
            self._settling.start()

    def _finish(self) -> None:
        if self._audition.subject and self._audition.subject.kind == self.current.name:
            self._audition.keep()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """From the search box, Down and Enter go on into the results."""
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if event.key() == Qt.Key.Key_Escape and self.search.text():
            self.search.clear()
            return True
        if event.key() not in (Qt.Key.Key_Down, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            return False
        if self.list.rows.tones:
            if self.search.text().strip():
                self.choose(self.list.rows.tones[0])
            self.list.setFocus()
            if event.key() != Qt.Key.Key_Down:
                self.finished.emit()
        return True

    def showEvent(self, event: QShowEvent) -> None:
        """Another browser may have changed the favourites, and only now do the lists know their height."""
        self._fill_list()
        self.families.scrollTo(self.families.currentIndex())

    def hideEvent(self, event: QHideEvent) -> None:
        """A tone that is chosen as the browser closes is still heard."""
        if self._settling.isActive():
            self._settling.stop()
            self._play(_SETTLE_MILLISECONDS)

    def _lay_out(self) -> None:
        column, top, lists = QVBoxLayout(self), QHBoxLayout(), QHBoxLayout()
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(8)
        column.addLayout(top)
        top.setSpacing(2)
        top.addWidget(self.current, 1)
        top.addWidget(self.star)
        top.addWidget(self.hear)
        column.addWidget(self.search)
        column.addLayout(lists, 1)
        lists.setSpacing(4)
        lists.addWidget(self.families)
        lists.addWidget(self.list, 1)

    def _follow(self) -> None:
        editor, owner = self._editor, self.owner
        tone, kits = shown_tone(editor, owner), drum_map(editor.model, editor.values, owner) != 0
        # The rhythm decides whether a number means a tone or a kit.
        self.list.setEnabled(editor.is_editable(f"{owner}.tone") and editor.is_settled(f"{owner}.rhythm"))
        if kits != self._kits:
            self._kits = kits
            self._fill_families()
        elif self._followed == (owner, tone):
            return
        self._followed = (owner, tone)
        if tone and tone.family and not self.search.text().strip() and tone not in self.list.rows.tones:
            self.families.setCurrentItem(self.families.findItems(tone.family, Qt.MatchFlag.MatchExactly)[0])
        self.list.follow(self._listed(tone))
        self._show_stars()

    def _listed(self, tone: Tone | None) -> Tone | None:
        """An unlisted number may be in the list with no bank LSB, as it was typed."""
        if tone and not tone.name:
            return next((row for row in self.list.rows.tones if not row.name and row.data == tone.data), None)
        return tone

    def _fill_families(self) -> None:
        self._tones = sorted(self._editor.model.tones.of_kind(kits=bool(self._kits)), key=lambda tone: tone.program)
        self.families.blockSignals(True)
        self.families.clear()
        self.families.addItem(QListWidgetItem(icon("star-filled", "changed"), self.tr("Favourites")))
        for family in dict.fromkeys(tone.family for tone in self._tones):
            self.families.addItem(family)
            self.families.item(self.families.count() - 1).setToolTip(family)
        self.families.ensurePolished()
        self.families.setFixedWidth(self.families.sizeHintForColumn(0) + _FAMILIES_MARGIN)
        self.families.setCurrentRow(1)
        self.families.blockSignals(False)
        self._fill_list()

    def _family_chosen(self) -> None:
        if self.families.selectedItems():
            self.search.clear()
            self._fill_list()

    def _fill_list(self) -> None:
        typed, model = self.search.text().strip(), self._editor.model
        if typed:
            self.families.clearSelection()
            self.list.rows.fill(self._found(typed), grouped=False)
        elif self.families.currentRow() == 0:
            self.list.empty_text = self.tr("Click a tone's star to keep it here.")
            starred = favourites(model)
            self.list.rows.fill([tone for tone in self._tones if tone_key(tone) in starred], grouped=False)
        else:
            family = self.families.currentItem().text()
            self.list.rows.fill([tone for tone in self._tones if tone.family == family], grouped=not self._kits)
        if not typed:
            self.families.currentItem().setSelected(True)
        self.list.follow(self._listed(shown_tone(self._editor, self.owner)))
        self._show_stars()

    def _found(self, typed: str) -> list[Tone]:
        model = self._editor.model
        self.list.empty_text = self.tr("Nothing is called “{0}”.").format(typed)
        try:
            if tone_from_number(typed) is None:
                return matching(self._tones, typed)
            parse_value(model, self._editor.values, model.parameters[self.current.name], typed)
        except BadValue as fault:
            self.list.empty_text = str(fault)
            return matching(self._tones, typed) if typed.isdigit() else []
        numbered = model.tones.named(typed, kit=bool(self._kits))
        return list(dict.fromkeys([numbered, *(matching(self._tones, typed) if typed.isdigit() else ())]))

    def _show_stars(self) -> None:
        tone = shown_tone(self._editor, self.owner)
        self.list.rows.starred = starred = favourites(self._editor.model)
        is_starred = bool(tone and tone.name and tone_key(tone) in starred)
        self.star.setEnabled(bool(tone and tone.name))
        self.star.setIcon(icon("star-filled", "changed") if is_starred else icon("star"))
        self.star.setToolTip(self.tr("Remove from favourites") if is_starred else self.tr("Add to favourites"))
        self.star.setAccessibleName(self.star.toolTip())
        self.list.viewport().update()

    def _star_current(self) -> None:
        if tone := shown_tone(self._editor, self.owner):
            self._toggle_star(tone)

    def _toggle_star(self, tone: Tone) -> None:
        toggle_favourite(self._editor.model, tone)
        if self.families.currentRow() == 0:
            self._fill_list()
        self._show_stars()

    def _play(self, after: int = 0) -> None:
        editor, owner = self._editor, self.owner
        if self._kits:
            for note, start in _BEAT:
                editor.performer.tap(owner, note, 150, after + start)
        else:
            low, high = (assumed(editor.model, editor.values, f"{owner}.key-{end}") for end in ("low", "high"))
            editor.performer.tap(owner, min(max(_MIDDLE_C, low), high, 127), after=after)
