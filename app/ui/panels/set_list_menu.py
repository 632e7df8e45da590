"""The menu that asks which set list something goes into."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QInputDialog, QMenu, QWidget

if TYPE_CHECKING:
    from app.library.set_lists import SetLists


def ask_list_name(parent: QWidget) -> str | None:
    title = QCoreApplication.translate("SetLists", "New set list")
    name, agreed = QInputDialog.getText(parent, title, QCoreApplication.translate("SetLists", "Name"))
    return name if agreed else None


def add_set_list_menu(
    menu: QMenu, lists: "SetLists", add: Callable[[int], object], add_to_new: Callable[[], object]
) -> None:
    """`add` is given a list's ID. Raises EKeysError if the library cannot be read."""
    choices = menu.addMenu(QCoreApplication.translate("SetLists", "Add to set list"))
    for one in lists.all():
        choices.addAction(one.name.replace("&", "&&"), partial(add, one.id))
    choices.addAction(QCoreApplication.translate("SetLists", "New set list…"), add_to_new)
