"""Finds anything by words. Each result says what choosing it will do."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QHeaderView, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from app.editing.editor import Editor
from app.ui.dialogs.messages import Dialog
from app.ui.theme import colours
from app.ui.widgets import label, shown_text
from app.ui.widgets.list_keys import ListKeys
from models import finding
from models.instruments.instrument import own_name

_LISTED = 100


class Result(NamedTuple):
    title: str
    kind: str
    # What choosing it does, in a few words.
    outcome: str
    do: Callable[[], object]
    # Others that find it, besides those of its title and its kind.
    words: str = ""
    # The parameter that it shows.
    name: str | None = None
    # One of many alike, such as a drum's level, which would crowd out the rest.
    is_minor: bool = False


class Finder(Dialog):
    def __init__(
        self,
        parent: QWidget,
        editor: Editor,
        results: Iterable[Result],
        search_more: Callable[[str], Sequence[Result]],
    ) -> None:
        """Of `results` that match equally well, the earlier is listed first. They are read at the first letter."""
        super().__init__(parent, self.tr("Find"), 720)
        self.setMinimumHeight(460)
        self._editor, self._results, self._search_more = editor, results, search_more
        self._index: list[tuple[Result, str, str]] = []
        self.listed: list[Result] = []
        self.words = QLineEdit(placeholderText=self.tr("Such as: right hand, darker, flute, rotary, arabic, back up"))
        self.words.setAccessibleName(self.tr("Words to find"))
        self.words.textChanged.connect(self._find)
        self.words.returnPressed.connect(self._choose)
        self.found = QTreeWidget(columnCount=3)
        self.found.setRootIsDecorated(False)
        self.found.setHeaderHidden(True)
        self.found.setAccessibleName(self.tr("What was found"))
        self.found.header().setStretchLastSection(False)
        self.found.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.found.header().resizeSection(1, 110)
        self.found.header().resizeSection(2, 250)
        self.found.itemActivated.connect(self._choose)
        ListKeys(self.words, self.found)
        self.hint = label(tone="muted", wrap=True)
        for widget in (self.words, self.found, self.hint):
            self.body.addWidget(widget)
        self.buttons.hide()
        self._find("")

    @property
    def chosen(self) -> Result | None:
        row = self.found.currentIndex().row()
        return self.listed[row] if row >= 0 else None

    def _choose(self) -> None:
        if self.chosen:
            self.accept()

    def _find(self, typed: str) -> None:
        editor, is_empty = self._editor, not finding.readings(typed)
        matches = [] if is_empty else self._matches(typed)
        self.found.clear()
        self.listed = matches[:_LISTED]
        for one in self.listed:
            value = f": {shown_text(editor, one.name)}" if one.name and one.name in editor.values else ""
            item = QTreeWidgetItem(self.found, [one.title + value, one.kind, one.outcome])
            item.setForeground(1, colours().muted)
        if first := self.found.topLevelItem(0):
            self.found.setCurrentItem(first)
        if is_empty:
            said = self.tr("Find a page, a command, a setting, a tone, an effect, a scale or something in the library.")
        elif not matches:
            said = self.tr("Nothing was found for the {0}. Try another word.").format(editor.model.name)
        elif len(matches) > _LISTED:
            said = self.tr("These are the first {0} of {1}. Add a word or a number.").format(_LISTED, len(matches))
        else:
            said = self.tr("Choose with ↑ and ↓. Enter does what the right-hand column says.")
        self.hint.setText(said)

    def _matches(self, typed: str) -> list[Result]:
        """The very name first, then whole titles, then words of a title, then any other word."""
        self._index = self._index or [_indexed(one) for one in self._results]
        named, readings = own_name(typed, self._editor.hands), finding.readings(typed)
        entries = self._search_more(typed)
        index = [*self._index, *map(_indexed, entries)]
        ranks = {place: (-1, 0) for place, (one, _, _) in enumerate(index) if one.name == named}
        for turn, reading in enumerate(readings):
            terms = finding.terms(reading, typed)
            for place, (one, title, words) in enumerate(index):
                if all(term in words for term in terms):
                    is_whole = all(f" {word} " in title for word in reading.split())
                    fit = 1 if is_whole else 2 if all(term in title for term in terms) else 3
                    rank = (0, turn) if title == reading else (fit + 3 * one.is_minor, 0)
                    ranks[place] = min(rank, ranks.get(place, rank))
        found = [index[place][0] for place in sorted(ranks, key=lambda place: (ranks[place], place))]
        # Those were also found by what they hold, or by the hand that they are for.
        found += [one for place, one in enumerate(entries, len(self._index)) if place not in ranks]
        return found or self._described(readings[0].split())

    def _described(self, wanted: list[str]) -> list[Result]:
        parameters = self._editor.model.parameters
        helps = ((one, parameters[one.name].help.casefold()) for one, _, _ in self._index if one.name)
        return [one for one, text in helps if all(word in text for word in wanted)]


def _indexed(result: Result) -> tuple[Result, str, str]:
    return result, finding.spaced(result.title), finding.spaced(f"{result.title} {result.kind} {result.words}")
