"""The frame that every dialog has, and the dialogs that only ask or tell. All their text is plain."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from app.ui.widgets import label
from models import words

_Role = QDialogButtonBox.ButtonRole
_WIDTH, _WIDEST = 520, 940
_LINES_THAT_FIT = 6


class Dialog(QDialog):
    """Fill `body`. The buttons come after it."""

    def __init__(self, parent: QWidget, heading: str, width: int = _WIDTH) -> None:
        super().__init__(parent)
        self.setWindowTitle("E-Keys")
        self.setAccessibleName(heading)
        self.setMinimumWidth(width)
        self.heading = label(heading, "title", wrap=True)
        self.buttons = QDialogButtonBox()
        self.buttons.rejected.connect(self.reject)
        self.body = QVBoxLayout()
        self.body.setSpacing(10)
        column = QVBoxLayout(self)
        column.setContentsMargins(22, 20, 22, 18)
        column.setSpacing(14)
        column.addWidget(self.heading)
        column.addLayout(self.body, 1)
        column.addWidget(self.buttons)

    def add_button(self, text: str, role: _Role = _Role.ActionRole, *, default: bool = False) -> QPushButton:
        made = self.buttons.addButton(text, role)
        # Enter presses the button that has the focus, and the default one only when none has.
        made.setAutoDefault(True)
        made.setDefault(default)
        return made

    def add_cancel(self) -> QPushButton:
        return self.add_button(self.tr("Cancel"), _Role.RejectRole)

    def add_lines(self, lines: Sequence[str]) -> None:
        """A few as a paragraph each, and many in a box that scrolls."""
        if len(lines) <= _LINES_THAT_FIT and sum(map(len, lines)) < 900:
            for line in filter(None, lines):
                shown = label(line, wrap=True)
                shown.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
                self.body.addWidget(shown)
            return
        box = QPlainTextEdit(words.printable_lines("\n\n".join(lines)), readOnly=True, tabChangesFocus=True)
        box.setAccessibleName(self.tr("Details"))
        self.body.addWidget(box, 1)

    def run(self) -> int:
        self.ensurePolished()
        self.setMinimumWidth(max(self.minimumWidth(), min(self.minimumSizeHint().width(), _WIDEST)))
        self.resize(self.minimumWidth(), max(self.heightForWidth(self.minimumWidth()), self.minimumHeight()))
        answer = self.exec()
        self.deleteLater()
        return answer


def ask(
    parent: QWidget, question: str, lines: Sequence[str], choices: Sequence[str], *, wary: bool = False
) -> int | None:
    """The index of the choice, or None for Cancel. Enter takes the first; or, if `wary`, cancels."""
    dialog = Dialog(parent, question)
    dialog.add_lines(lines)
    for index, choice in enumerate(choices):
        made = dialog.add_button(choice, _Role.ActionRole if index else _Role.AcceptRole, default=not (index or wary))
        made.clicked.connect(lambda _checked=False, answer=index + 1: dialog.done(answer))
    cancel = dialog.add_cancel()
    if wary:
        cancel.setDefault(True)
        cancel.setFocus()
    answer = dialog.run()
    return answer - 1 if answer else None


def confirm(parent: QWidget, question: str, details: str, action: str) -> bool:
    return ask(parent, question, details.split("\n"), [action], wary=True) == 0


def tell(parent: QWidget, heading: str, lines: Sequence[str]) -> None:
    dialog = Dialog(parent, heading)
    dialog.add_lines(lines)
    dialog.add_button(dialog.tr("Close"), _Role.RejectRole, default=True)
    dialog.run()


def file_to_open(parent: QWidget, title: str, start: Path) -> Path | None:
    """`start` is a folder, or the file to offer."""
    kinds = QCoreApplication.translate("Files", "Setups, songs, disks and archives ({0});;All files (*)")
    kinds = kinds.format("*.syx *.mid *.midi *.kar *.txt *.json *.scl *.img *.IMG *.zip *.ZIP")
    return _as_typed(lambda: QFileDialog.getOpenFileName(parent, title, str(start), kinds)[0])


def folder_to_use(parent: QWidget, title: str, start: Path | str = "") -> Path | None:
    return _as_typed(lambda: QFileDialog.getExistingDirectory(parent, title, str(start)))


def _as_typed(choose: Callable[[], str]) -> Path | None:
    """Qt's own dialog can answer with a folder that was only on the way to the path that was typed."""
    app, typed = QApplication.instance(), [""]
    assert isinstance(app, QApplication)

    def follow(_old: QWidget | None, new: QWidget | None) -> None:
        if isinstance(new, QLineEdit) and new.objectName() == "fileNameEdit":
            new.textChanged.connect(typed.append)

    app.focusChanged.connect(follow)
    try:
        name = choose()
    finally:
        app.focusChanged.disconnect(follow)
    is_on_the_way = Path(name) in Path(typed[-1]).parents and os.path.exists(typed[-1])
    return Path(typed[-1] if is_on_the_way else name) if name else None


def file_to_save(parent: QWidget, title: str, suggested: Path, kinds: dict[str, str]) -> Path | None:
    """`kinds` are descriptions by ending. The user has agreed to replace the file that is returned."""
    filters = {f"{words} (*{ending})": ending for ending, words in kinds.items()}
    first = next((text for text, ending in filters.items() if ending == suggested.suffix), "")
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(suggested), ";;".join(filters), first)
    if not name or Path(name).suffix.casefold() in kinds:
        return Path(name) if name else None
    path = Path(name + filters.get(chosen, suggested.suffix))
    return path if may_replace(parent, path) else None


def may_replace(parent: QWidget, path: Path) -> bool:
    question = QCoreApplication.translate("Files", "Replace {0}?").format(path.name)
    details = QCoreApplication.translate("Files", "There is a file of that name in {0}.").format(path.parent)
    return not path.exists() or confirm(parent, question, details, QCoreApplication.translate("Files", "Replace"))
