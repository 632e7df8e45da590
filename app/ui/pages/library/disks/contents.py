"""The files of the disks that are open: looking through them, taking them out, and keeping a disk in the library."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QLineEdit, QMenu, QTreeWidgetItem

from app.files.fat_layout import IMAGE_ENDINGS
from app.files.floppy.extracting import Extracted, extract
from app.files.floppy.folders import Listed, list_image
from app.files.floppy.items import Item, item_from_disk
from app.files.floppy.names import safe_name
from app.library.disk_items import KeptImages, keep_images, list_images
from app.library.query import folded
from app.library.store import Entry
from app.ui import remembered
from app.ui.dialogs import messages
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.disks.table import DiskTable, rows_under
from app.ui.pages.library.jobs import JobBar
from app.ui.pages.library.widgets import KeyBindings, add_action, menu_button, row_of
from app.ui.theme import icon
from app.ui.widgets import Card, button, label
from models import words

# More than this many disks are listed closed.
_FEW = 4
_MOST_UNFOLDED = 500


class DiskContents(Card):
    def __init__(self, context: LibraryContext, jobs: JobBar, add_to_new: Callable[[Iterable[Item]], None]) -> None:
        super().__init__()
        self.title.setText(self.tr("Look inside a disk"))
        self.title.show()
        self.setAccessibleName(self.title.text())
        self._context, self._jobs, self._add_to_new = context, jobs, add_to_new
        self.listed: list[Listed] = []
        self.open = menu_button(self.tr("Open"), "open", self._fill_open_menu)
        self.header.addStretch()
        self.header.addWidget(self.open)
        self.words = QLineEdit(placeholderText=self.tr("Find a song or a style on these disks"))
        self.words.setAccessibleName(self.words.placeholderText())
        self.words.setClearButtonEnabled(True)
        self.words.setAcceptDrops(False)
        self.words.addAction(icon("search", "muted"), QLineEdit.ActionPosition.LeadingPosition)
        self.table = DiskTable(
            self.tr("Files on the disks"),
            self.tr(
                "Open a disk image or a floppy emulator's USB stick, or drop it here.\n\n"
                "A disk is the only backup of an E-86's or E-96's user programs and styles."
            ),
        )
        self.trouble = label("", "caption", "warning", wrap=True)
        self.keep = button(self.tr("Keep in library"), self._keep, primary=True)
        self.keep.setToolTip(self.tr("Keep an exact copy of the selected disks"))
        self.take_out = button(self.tr("Take out…"), self._take_out)
        self.take_out.setToolTip(self.tr("Copy the selected files, or the whole disk's, to a folder"))
        self.to_new = button(self.tr("To new disk"), self._copy_to_new)
        self.to_new.setToolTip(self.tr("Put the selected files on the new disk, unchanged"))
        self.body.addWidget(self.words)
        self.body.addWidget(self.table, 1)
        self.body.addWidget(self.trouble)
        self.body.addLayout(row_of(self.keep, self.take_out, None, self.to_new))
        self.table.itemSelectionChanged.connect(self._offer)
        self.table.itemExpanded.connect(self._fill_files)
        self.words.textChanged.connect(self._narrow)
        KeyBindings(self, {"Ctrl+F": self.words.setFocus}, self.words.isVisible)
        self._show([])

    def open_paths(self, paths: list[Path]) -> None:
        if len(paths) <= _FEW and not any(path.is_dir() for path in paths):
            self._show([list_image(path) for path in paths])
        else:
            self._jobs.run(self.tr("Reading disks"), partial(list_images, paths=paths), self._show)

    def open_entry(self, entry: Entry) -> None:
        with self._context.guard():
            if original := self._context.library.original(entry.id):
                self._show([list_image(Path(safe_name(entry.name + original.ending)), original.content)])

    def _fill_open_menu(self, menu: QMenu) -> None:
        add_action(menu, self.tr("A disk image…"), self._choose_images)
        add_action(menu, self.tr("A USB stick, or a folder of images…"), self._choose_folder)

    def _choose_images(self) -> None:
        endings = " ".join(f"*{ending} *{ending.upper()}" for ending in IMAGE_ENDINGS)
        kinds = self.tr("Disk images ({0});;All files (*)").format(endings)
        if names := QFileDialog.getOpenFileNames(self, self.tr("Open disk images"), str(remembered.folder()), kinds)[0]:
            self.open_paths([*map(Path, names)])

    def _choose_folder(self) -> None:
        if name := messages.folder_to_use(self, self.tr("Open a folder of disk images")):
            self.open_paths([name])

    def _show(self, listed: list[Listed]) -> None:
        self.table.clear()
        self.listed = listed
        self.words.clear()
        self.words.setVisible(len(listed) > 1)
        for one in listed:
            held = one.disk.headline if one.disk else self.tr("its files cannot be shown")
            name = words.printable(one.path.name) + (f" “{one.disk.label}”" if one.disk and one.disk.label else "")
            row = self.table.add_disk(f"{name}  ·  {held}", " ".join(one.problems[:3]))
            if one.disk and one.disk.files:
                row.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
            row.setExpanded(len(listed) <= _FEW)
        if listed:
            self.table.setCurrentItem(self.table.disk_rows()[0])
        self._offer()

    def _fill_files(self, row: QTreeWidgetItem) -> None:
        """Only when a disk is unfolded, since a stick can hold a thousand."""
        disk = self.listed[self.table.indexOfTopLevelItem(row)].disk
        for file in disk.files if disk and not row.childCount() else ():
            trouble = file.fault and self.tr("It is damaged: {0}.").format(file.fault)
            self.table.add_file(row, file.name, file.kind, file.title, file.size, trouble)

    def _narrow(self) -> None:
        wanted = folded(self.words.text()).split()

        def matches(text: str) -> bool:
            return all(word in folded(text) for word in wanted)

        found = [[matches(f"{one.path.name} {file.name} {file.title}") for file in one.files] for one in self.listed]
        is_few = sum(map(sum, found)) <= _MOST_UNFOLDED if wanted else len(found) <= _FEW
        for row, one, shown in zip(self.table.disk_rows(), self.listed, found, strict=True):
            row.setHidden(not (any(shown) or matches(one.path.name)))
            row.setExpanded(is_few and any(shown))
            for child, is_shown in zip(rows_under(row), shown, strict=False):
                child.setHidden(not is_shown)
        self._offer()

    def _chosen(self) -> dict[int, set[int]]:
        """The selected files by their disk. A disk's own row stands for all of them."""
        chosen: dict[int, set[int]] = {}
        for disk, file in self.table.selected_places():
            chosen.setdefault(disk, set()).update(range(len(self.listed[disk].files)) if file is None else [file])
        return chosen

    def _offer(self) -> None:
        chosen = self._chosen()
        self.keep.setEnabled(any(self.listed[disk].kept is None for disk in chosen))
        for one in (self.take_out, self.to_new):
            one.setEnabled(any(chosen.values()))
        problems = [problem for disk in chosen for problem in self.listed[disk].problems]
        more = [self.tr("The library lists the other faults, once it has the disk.")] * (len(problems) > 2)
        self.trouble.setText(" ".join(problems[:2] + more))
        self.trouble.setVisible(bool(problems))

    def _keep(self) -> None:
        paths = [self.listed[disk].path for disk in self._chosen()]
        work = partial(keep_images, paths=paths, model=self._context.editor.model.id)
        self._jobs.run(self.tr("Keeping disks"), work, self._kept)

    def _kept(self, report: KeptImages) -> None:
        self._context.banner.say(str(report), "warning" if report.faults else "info")

    def _take_out(self) -> None:
        if not (name := messages.folder_to_use(self, self.tr("Take the files out to"))):
            return
        chosen = [(self.listed[disk], files) for disk, files in self._chosen().items() if files]
        took = self.tr("Took {0} out to {1}.")

        def work() -> list[Extracted]:
            # Several disks' files would share their names.
            places = [Path(name, safe_name(one.path.stem)) if len(chosen) > 1 else name for one, _ in chosen]
            pairs = zip(chosen, places, strict=True)
            return [done for (one, files), place in pairs for done in extract(one.read(files), place)]

        def tell(done: list[Extracted]) -> tuple[str, list[str]]:
            return took.format(words.counted(len(done), "file"), name), [one.remark for one in done if one.remark]

        self._context.write_files(self.tr("Taking files out"), work, tell)

    def _copy_to_new(self) -> None:
        with self._context.guard():
            files = [file for disk, rows in self._chosen().items() if rows for file in self.listed[disk].read(rows)]
            self._add_to_new(map(item_from_disk, files))
