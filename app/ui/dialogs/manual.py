"""The manual, in a window of its own."""

import re
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence, QShortcut, QTextCursor
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QTextBrowser,
    QTextEdit,
    QVBoxLayout,
    QWidget,
)

import resources
from app.ui.dialogs.typesetting import typeset
from app.ui.theme import colours
from app.ui.widgets import label
from models import finding, words


def docs_folder() -> Path:
    """A wheel or bundle has it among the resources, and a checkout beside them."""
    inside = Path(resources.__file__).parent / "docs"
    return inside if inside.is_dir() else inside.parents[1] / "docs"


def _pages() -> list[Path]:
    """The index, and then the pages in the order in which it lists them."""
    index = docs_folder() / "index.md"
    names = re.findall(r"\]\(([^)#]+\.md)", index.read_text("utf-8"))
    return [index, *(index.parent / name for name in dict.fromkeys(names))]


class Section(NamedTuple):
    path: Path
    page_title: str
    heading: str
    text: str


def page_of(target: str) -> Path | None:
    """`target` is the end of a page's path, such as "instruments/e-56", and may go on with "#" and a heading."""
    ending = f"/{target.partition('#')[0]}.md"
    return next((path for path in _pages() if path.as_posix().endswith(ending)), None)


def sections_of(path: Path) -> list[Section]:
    found: list[tuple[str, list[str]]] = []
    is_code = False
    for line in path.read_text("utf-8").splitlines():
        is_code ^= line.startswith("```")
        if not found or (not is_code and re.match(r"#+ ", line)):
            found.append((line.lstrip("# "), []))
        # A link's address is not on the page.
        found[-1][1].append(re.sub(r"\]\([^)]*\)", "", line))
    return [Section(path, found[0][0], heading, " ".join(lines)) for heading, lines in found]


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("E-Keys manual"))
        self.resize(1020, 660)
        self._paths = _pages()
        self.contents = QListWidget()
        self.contents.setAccessibleName(self.tr("Contents"))
        # Or the rows are measured before the theme has given them their padding.
        self.contents.ensurePolished()
        self.contents.setFixedWidth(240)
        self.contents.setWordWrap(True)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.addItems([path.read_text("utf-8").partition("\n")[0].lstrip("# ") for path in self._paths])
        self.contents.currentRowChanged.connect(lambda row: self._show(self._paths[row]))
        self.text = QTextBrowser(openLinks=False)
        self.text.setAccessibleName(self.tr("Page"))
        self.text.anchorClicked.connect(self._follow)
        self._listed: list[Section] = []
        self.words = QLineEdit(placeholderText=self.tr("Search the manual"), clearButtonEnabled=True)
        self.words.setAccessibleName(self.tr("Search the manual"))
        self.words.textChanged.connect(self._search)
        self.words.returnPressed.connect(self._show_next)
        self.found = QListWidget()
        self.found.setWordWrap(True)
        self.found.setAccessibleName(self.tr("Sections found"))
        self.found.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.found.currentRowChanged.connect(self._show_found)
        self.count = label(tone="muted", wrap=True)
        QShortcut(QKeySequence(QKeySequence.StandardKey.Find), self, self.words.setFocus)
        row, side = QHBoxLayout(self), QVBoxLayout()
        row.addLayout(side)
        for widget in (self.words, self.count, self.contents, self.found):
            widget.setFixedWidth(self.contents.width())
            side.addWidget(widget)
        row.addWidget(self.text)
        self._search("")

    @cached_property
    def _sections(self) -> list[Section]:
        return [section for path in self._paths for section in sections_of(path)]

    def open_at(self, target: str) -> None:
        self.words.clear()
        self.show()
        self._go_to(page_of(target) or self._paths[0], target.partition("#")[2])
        self.text.setFocus()
        self.raise_()
        self.activateWindow()

    def _go_to(self, path: Path, heading: str) -> None:
        self.contents.setCurrentRow(self._paths.index(path))
        self.text.verticalScrollBar().setValue(0)
        self._scroll_to(heading)
        self._mark_words()

    def _follow(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
            return
        here = self._paths[self.contents.currentRow()]
        wanted = (here.parent / link.path() if link.path() else here).resolve()
        if path := next((one for one in self._paths if one.resolve() == wanted), None):
            self._go_to(path, link.fragment())

    def _search(self, typed: str) -> None:
        """Sections with the words in their heading come first."""
        is_searching = bool(finding.readings(typed))
        sections = self._sections if is_searching else []
        places = finding.matching(typed, [one.heading for one in sections])
        places += finding.matching(typed, [f"{one.page_title} {one.text}" for one in sections])
        self.found.clear()
        self._listed = [sections[place] for place in dict.fromkeys(places)]
        self.found.addItems([": ".join(dict.fromkeys((one.page_title, one.heading))) for one in self._listed])
        self.count.setText(self.tr("Sections found: {0}").format(len(self._listed)))
        self.count.setVisible(is_searching)
        self.found.setVisible(is_searching)
        self.contents.setVisible(not is_searching)
        self._mark_words()
        self._show_next()

    def _show_next(self) -> None:
        if self._listed:
            self.found.setCurrentRow((self.found.currentRow() + 1) % len(self._listed))

    def _show_found(self, row: int) -> None:
        if 0 <= row < len(self._listed):
            self._go_to(self._listed[row].path, self._listed[row].heading)

    def _mark_words(self) -> None:
        marks, document = [], self.text.document()
        for word in {word for reading in finding.readings(self.words.text()) for word in reading.split()}:
            cursor = QTextCursor(document)
            while len(word) > 2 and not (cursor := document.find(word, cursor)).isNull():
                marks.append(mark := QTextEdit.ExtraSelection())
                mark.cursor = cursor
                mark.format.setBackground(colours().accent)
                mark.format.setForeground(colours().on_accent)
        self.text.setExtraSelections(marks)

    def _scroll_to(self, heading: str) -> None:
        document = self.text.document()
        for block in map(document.findBlockByNumber, range(document.blockCount())):
            if block.blockFormat().headingLevel() and words.slug(block.text()) == words.slug(heading):
                self.text.verticalScrollBar().setValue(round(document.documentLayout().blockBoundingRect(block).top()))

    def _show(self, path: Path) -> None:
        self.text.setExtraSelections([])
        self.text.setMarkdown(path.read_text("utf-8"))
        typeset(self.text.document(), path.parent, self.devicePixelRatioF())
