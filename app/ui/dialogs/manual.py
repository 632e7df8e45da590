"""The manual, in a window of its own."""

from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QTextBrowser, QWidget

import resources
from app.ui.dialogs.typesetting import typeset
from models import words

_FIRST = ("installing", "connecting", "editing", "auditioning", "sound", "library", "disks", "troubleshooting")


def docs_folder() -> Path:
    """A wheel or bundle has it among the resources, and a checkout beside them."""
    inside = Path(resources.__file__).parent / "docs"
    return inside if inside.is_dir() else inside.parents[1] / "docs"


def _pages() -> list[Path]:
    found = sorted(docs_folder().rglob("*.md"), key=lambda path: (path.parent == docs_folder(), path.name))
    return sorted(found, key=lambda path: _FIRST.index(path.stem) if path.stem in _FIRST else len(_FIRST))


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
        self.contents.addItems([path.read_text("utf-8").partition("\n")[0].lstrip("# ") for path in self._paths])
        self.contents.currentRowChanged.connect(lambda row: self._show(self._paths[row]))
        self.text = QTextBrowser(openLinks=False)
        self.text.setAccessibleName(self.tr("Page"))
        self.text.anchorClicked.connect(self._follow)
        row = QHBoxLayout(self)
        row.addWidget(self.contents)
        row.addWidget(self.text)

    def open_at(self, stem: str) -> None:
        self.contents.setCurrentRow(next((row for row, path in enumerate(self._paths) if path.stem == stem), 0))
        self.show()
        self.text.setFocus()
        self.raise_()

    def _follow(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
            return
        if link.path().endswith(".md"):
            self.open_at(Path(link.path()).stem)
        if link.hasFragment():
            self._scroll_to(link.fragment())

    def _scroll_to(self, heading: str) -> None:
        document = self.text.document()
        for block in map(document.findBlockByNumber, range(document.blockCount())):
            if block.blockFormat().headingLevel() and words.slug(block.text()) == words.slug(heading):
                self.text.verticalScrollBar().setValue(round(document.documentLayout().blockBoundingRect(block).top()))

    def _show(self, path: Path) -> None:
        self.text.setMarkdown(path.read_text("utf-8"))
        typeset(self.text.document(), path.parent, self.devicePixelRatioF())
