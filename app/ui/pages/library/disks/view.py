"""The two halves of the Disks view, and which of them a dropped file is for."""

from pathlib import Path

from PySide6.QtWidgets import QHBoxLayout, QWidget

from app.files.floppy.folders import holds_images
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.disks.contents import DiskContents
from app.ui.pages.library.disks.maker import DiskMaker
from app.ui.pages.library.jobs import JobBar
from app.ui.widgets import GAP


class DisksView(QWidget):
    def __init__(self, context: LibraryContext, jobs: JobBar) -> None:
        super().__init__()
        self.maker = DiskMaker(context)
        self.contents = DiskContents(context, jobs, self.maker.add)
        self.maker.written.connect(self.contents.open_paths)
        panes = QHBoxLayout(self)
        panes.setContentsMargins(0, 0, 0, 0)
        panes.setSpacing(GAP)
        panes.addWidget(self.contents, 1)
        panes.addWidget(self.maker, 1)
        self.setFocusProxy(self.contents.table)

    def take_files(self, paths: list[Path]) -> None:
        """Images are opened, and all else goes onto the new disk."""
        images = [path for path in paths if holds_images(path)]
        if images:
            self.contents.open_paths(images)
        if others := [path for path in paths if path not in images]:
            self.maker.add_files(others)
