"""What is asked once a restore has compared its file with the keyboard."""

from collections.abc import Sequence

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from app.editing.transfers import RestoreOrder
from app.keyboard.write.restore import Restored
from app.keyboard.write.slots import IfPartial
from app.ui.dialogs import messages
from models.setups.slot_names import slot_names


def confirm_slots(parent: QWidget, order: RestoreOrder, keys: Sequence[str]) -> bool:
    model = order.setup.instrument
    question = QCoreApplication.translate("Restoring", "Overwrite these on the {0}?").format(model.name)
    changing = QCoreApplication.translate("Restoring", "This will change {0}.")
    rest = QCoreApplication.translate(
        "Restoring", "The other slots that you chose are the same already. A safety copy is saved first."
    )
    lines = [changing.format("; ".join(slot_names(model, keys))), rest]
    return messages.ask(parent, question, lines, [QCoreApplication.translate("Restoring", "Overwrite")]) == 0


def ask_about_partial(parent: QWidget, order: RestoreOrder, result: Restored, lines: Sequence[str]) -> IfPartial:
    """STOP if the user leaves it at that."""
    choices = {}
    if not order.setup.with_items(order.setup.stored.keys() - {item.key for item in result.partial}).is_empty:
        choices[IfPartial.SKIP] = QCoreApplication.translate("Restoring", "Restore the rest")
    if result.partial.keys() - set(order.broken):
        choices[IfPartial.SEND] = QCoreApplication.translate("Restoring", "It is whole: send it")
    heading = QCoreApplication.translate("Restoring", "“{0}” seems to be cut short").format(order.title)
    advice = QCoreApplication.translate("Restoring", "Look for a whole copy of it.")
    answer = messages.ask(parent, heading, [*lines, advice], list(choices.values()), wary=True)
    return IfPartial.STOP if answer is None else list(choices)[answer]
