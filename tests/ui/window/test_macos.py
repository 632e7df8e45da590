"""What Qt does differently on a Mac, as far as it shows elsewhere."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from app.ui.pages.library import widgets


def test_only_quit_and_about_move_to_the_applications_menu(user):
    actions = user.open().menuBar().findChildren(QAction)
    roles = {one.text(): one.menuRole() for one in actions if one.text() and not one.menu() and not one.isCheckable()}
    assert {text: role for text, role in roles.items() if role != QAction.MenuRole.NoRole} == {
        "&Quit": QAction.MenuRole.QuitRole,
        "&About E-Keys": QAction.MenuRole.AboutRole,
    }


def test_a_macs_delete_key_deletes_and_its_keys_have_their_own_names(qtbot, monkeypatch):
    monkeypatch.setattr(widgets, "_IS_MAC", True)
    widget, deleted = QWidget(), []
    widgets.KeyBindings(widget, {"Del": lambda: deleted.append(True)})
    qtbot.keyClick(widget, Qt.Key.Key_Backspace)
    assert deleted == [True]
    assert widgets.with_native_keys("Ctrl+drag, or Ctrl+C") == "Option-drag, or ⌘C"
