"""Writes the model's names for a sequencer, to a file that the user chooses."""

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from app.ui import remembered
from app.ui.dialogs import messages
from models.errors import EKeysError
from models.instruments.instrument import Instrument


def export_names(parent: QWidget, model: Instrument) -> None:
    from app.files import sequencer_names
    from app.files.replacing import replace_file

    kinds = {
        ".midnam": QCoreApplication.translate("Names", "MIDI Name Document, for Ardour and Pro Tools"),
        ".ins": QCoreApplication.translate("Names", "Cakewalk instrument definition"),
        ".reabank": QCoreApplication.translate("Names", "Reaper bank"),
    }
    title = QCoreApplication.translate("Names", "Export names for a sequencer")
    path = messages.file_to_save(parent, title, remembered.folder() / f"Roland {model.name}.midnam", kinds)
    if path is None:
        return
    try:
        replaced = replace_file(path, sequencer_names.names_file(model, path.suffix))
    except EKeysError as fault:
        messages.tell(parent, QCoreApplication.translate("Names", "The names were not written"), [str(fault)])
        return
    heading = QCoreApplication.translate("Names", "Wrote {0}").format(path.name)
    messages.tell(parent, heading, [*sequencer_names.account(model, path.suffix), str(replaced or "")])
