"""Files dragged in from a file manager."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QDropEvent


def accept_files(event: QDropEvent) -> list[Path]:
    """For a drag's entry as well as its drop. The event is accepted if it brings files."""
    paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
    if paths:
        # A move would have the file manager delete the files.
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
    return paths
