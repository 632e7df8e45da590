from PySide6.QtWidgets import QApplication

from app.ui.pages.library import LibraryPage
from app.ui.pages.library.workspace import BANK
from tests.ui.pages.bank_support import LEFT, NO_KEYS


def contents(machine):
    """By slot, without the addresses."""
    return {key: [packet.data for packet in packets] for key, packets in machine.stored.items()}


def come_back(user):
    """With no window manager, nothing else gives the focus back after a dialog."""
    user.wait(lambda: not user.answers and not QApplication.activeModalWidget())
    user.window.activateWindow()
    user.wait(user.window.isActiveWindow)


def read_bank(user):
    if user.window.pages.key != "library":
        user.press("Ctrl+9")
        tabs = user.window.findChild(LibraryPage).workspace.tabs
        user.qtbot.mouseClick(tabs, LEFT, NO_KEYS, tabs.tabRect(BANK).center())
    view = user.window.findChild(LibraryPage).workspace.bank
    user.click(view, "Read")
    user.wait(lambda: all(view.bank.programs))
    come_back(user)
    return view


def write_bank(user, view, slots):
    user.answers += ["Write", "Close"]
    user.click(view, f"Write {slots} slots…")
    come_back(user)
    assert user.read[-1].startswith("Written and verified") and view.write.text() == "Nothing to write"
    assert "restor" not in " ".join(user.read[-2:]).casefold()


def restart(user):
    """Nothing is left to ask about."""
    model, connection = user.editor.model.id, user.window.session.connection
    assert user.window.close()
    user.open(model, connection)
    user.wait(lambda: user.window.session.live)
