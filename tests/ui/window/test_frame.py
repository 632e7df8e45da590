"""The window as a whole: Tab, the focus, small sizes and the manual."""

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QAction, QShortcut
from PySide6.QtWidgets import QApplication, QToolBar, QToolButton, QWidget

from app.ui.window.pages import pages_of


def tab_round(qtbot, key=Qt.Key_Tab):
    visited = []
    while True:
        qtbot.keyClick(QApplication.focusWidget(), key)
        if QApplication.focusWidget() in visited:
            return visited
        visited.append(QApplication.focusWidget())


@pytest.mark.parametrize("model", ["e-09", "e-56"])
def test_tab_reaches_every_control_of_every_page_and_changes_nothing(user, qtbot, model):
    window = user.open(model)
    for kind in pages_of(user.editor.model):
        window.show_page(kind.key)
        user.rest()
        stops = {
            one
            for one in window.pages.page.findChildren(QWidget)
            if one.isVisible() and one.isEnabled() and one.focusPolicy() & Qt.TabFocus and not one.focusProxy()
        }
        assert {*stops, window.sidebar.pages} <= set(tab_round(qtbot)), kind.key
    assert len(user.editor.history.done) == 0


def test_tab_goes_from_the_top_of_a_page_down_and_shift_tab_back(user, qtbot):
    window = user.open()
    window.show_page("library")
    workspace = window.pages.page.workspace
    window.sidebar.pages.setFocus()
    forwards = tab_round(qtbot)
    assert forwards[:4] == [workspace.tabs, workspace.save, workspace.files, workspace.browser.filters.words]
    assert tab_round(qtbot, Qt.Key_Backtab) == forwards[::-1]


def test_no_two_commands_share_a_key(user):
    window = user.open("e-56")
    for kind in pages_of(user.editor.model):
        window.show_page(kind.key)
    keys = [key.toString() for action in window.findChildren(QAction) for key in action.shortcuts()]
    keys += [one.key().toString() for one in window.findChildren(QShortcut)]
    assert [key for key in keys if key and keys.count(key) > 1] == []


def test_the_monitor_crushes_neither_a_page_nor_the_sidebar(user):
    window = user.open("e-56")
    user.press("F8")
    for kind in pages_of(user.editor.model):
        window.show_page(kind.key)
        QApplication.processEvents()
        page = window.pages.page
        assert page.size().expandedTo(page.minimumSizeHint()) == page.size(), kind.key
    assert window.sidebar.pages.verticalScrollBar().maximum() == 0


@pytest.mark.parametrize("width", [960, 1100, 1280])
def test_every_button_of_the_toolbar_stays_in_view(user, width):
    window = user.open(size=(width, 720))
    buttons = [one for one in window.findChild(QToolBar).findChildren(QToolButton) if one.defaultAction()]
    assert (window.width(), len(buttons), all(one.isVisible() for one in buttons)) == (width, 13, True)


def test_the_manual_follows_a_link_to_a_heading(user):
    window = user.open()
    window.views.manual.open_at("guide/first-backup")
    window.views.manual.text.anchorClicked.emit(QUrl("../reference/effects.md#the-audition"))
    assert window.views.manual.contents.currentItem().text() == "Effects in detail"
    assert window.views.manual.text.verticalScrollBar().value() > 0
