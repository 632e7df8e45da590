"""The user's hands on the Library page."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from app.library.starters import SOUNDS, STARTER
from app.ui.pages.library import LibraryPage
from tests.ui.support import NO_KEYS, FakeShell, offline, open_page


def open_library(qtbot, library, editor=None, *, starters=False):
    """The page's workspace, with the focus on its list."""
    editor = editor or offline()
    for mark in () if starters else (STARTER, SOUNDS):
        library.mark(mark)
        library.mark(f"{mark} {editor.model.id}")
    page = open_page(qtbot, LibraryPage, editor, FakeShell(library))
    # qtbot holds it only weakly.
    qtbot.library_page = page
    focus_on(page.workspace.browser.list)
    return page.workspace


def focus_on(widget):
    widget.setFocus()
    assert widget.hasFocus()


def press(*keys):
    for key in keys:
        combination = QKeySequence(key)[0]
        QTest.keyClick(QApplication.focusWidget(), combination.key(), combination.keyboardModifiers())


def click(widget, row=None, column=0, modifiers=NO_KEYS):
    """A button, or a cell of a view."""
    assert widget.isVisible() and widget.isEnabled()
    QApplication.processEvents()
    if row is None:
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton)
    else:
        centre = widget.visualRect(widget.model().index(row, column)).center()
        QTest.mouseClick(widget.viewport(), Qt.MouseButton.LeftButton, modifiers, centre)


def choose(button, title):
    """The item of the button's menu, or of a submenu, that begins so."""
    menu = button.menu()
    menu.aboutToShow.emit()
    actions = [action for one in (menu, *menu.findChildren(QMenu)[-1:]) for action in one.actions()]
    action = next(action for action in actions if action.text().startswith(title))
    assert action.isEnabled()
    action.trigger()


def listed(view):
    return [entry.name for entry in view.entries]


def wait_for_jobs(qtbot, workspace):
    qtbot.waitUntil(lambda: not workspace.jobs.is_busy, timeout=60_000)
