"""The user's hands on the program bank."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent, QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from app.ui.pages.library.workspace import BANK
from tests.ui.pages.library_support import click, open_library, press
from tests.ui.support import NO_KEYS, connected, drag_event

LEFT = Qt.MouseButton.LeftButton
CTRL = Qt.KeyboardModifier.ControlModifier


def open_bank(qtbot, library, held):
    space = open_library(qtbot, library, connected(held.model))
    space.tabs.setCurrentIndex(BANK)
    click(space.bank.read)
    space.context.editor.hold_stored(held.stored)
    return space.bank, space.context.shell


def centre(grid, slot):
    QApplication.processEvents()
    return grid.slot_rect(slot).center()


def click_slot(grid, slot, modifiers=NO_KEYS):
    QTest.mouseClick(grid.viewport(), LEFT, modifiers, centre(grid, slot))


def double_click_slot(grid, slot):
    click_slot(grid, slot)
    QTest.mouseDClick(grid.viewport(), LEFT, NO_KEYS, centre(grid, slot))


def drag_slot(source, slot, target, onto, modifiers=NO_KEYS):
    """The system carries a drag, and with no screen there is none. So this sends the events that it would."""
    QTest.mousePress(source.viewport(), LEFT, modifiers, centre(source, slot))
    data, point = source.begin_drag(), centre(target, onto)
    action = Qt.DropAction.MoveAction if source is target and modifiers != CTRL else Qt.DropAction.CopyAction
    for kind in (QDragEnterEvent, QDragMoveEvent, QDropEvent):
        QApplication.sendEvent(target.viewport(), event := drag_event(kind, point, action, data, modifiers))
        assert event.isAccepted()
    QTest.mouseRelease(source.window(), LEFT, NO_KEYS, source.window().rect().bottomRight())


def choose_for_slot(grid, slot, title):
    """From the menu of a right click."""
    point = centre(grid, slot)
    QTest.mousePress(grid.viewport(), Qt.MouseButton.RightButton, NO_KEYS, point)
    asked = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, grid.viewport().mapToGlobal(point))
    QApplication.sendEvent(grid.viewport(), asked)
    menu = QApplication.activePopupWidget()
    action = next(action for action in menu.actions() if action.text().split("\t")[0] == title)
    assert action.isEnabled()
    QTest.mouseClick(menu, LEFT, NO_KEYS, menu.actionGeometry(action).center())
    QTest.mouseRelease(grid.viewport(), Qt.MouseButton.RightButton, NO_KEYS, point)


def type_name(name):
    box = QApplication.focusWidget()
    assert isinstance(box, QLineEdit)
    QTest.keyClicks(box, name)
    press("Return")


def names_in(grid):
    """By slot number, as they are drawn."""
    cells = map(grid.cells.cell, range(grid.cells.count))
    return {cell.number: cell.title for cell in cells if cell.is_named}
