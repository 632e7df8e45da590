"""A new disk: what goes onto it, the room that is left, and writing it."""

import contextlib
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import islice
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFileDialog, QMenu, QProgressBar
from shiboken6 import isValid

from app.files.fat_layout import LAYOUTS, size_name
from app.files.floppy import making, unwritten
from app.files.floppy.folders import files_in
from app.files.floppy.items import Item, file_item, setup_item
from app.files.floppy.making import PlannedDisk
from app.library.disk_items import entry_item
from app.library.store import Entry
from app.ui import remembered
from app.ui.dialogs import messages
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.disks.picker import EntryPicker
from app.ui.pages.library.disks.table import DiskTable, rows_under
from app.ui.pages.library.widgets import KeyBindings, add_action, menu_button, row_of, with_native_keys
from app.ui.widgets import Card, Combo, button, icon_button, label
from models import words
from models.errors import EKeysError
from models.instruments.catalog import DEFAULT
from models.setups.setup import Setup
from models.setups.sounds import name_of

# A whole home folder may be dropped by mistake.
_MOST_AT_ONCE = 1000
_Writer = Callable[[Sequence[PlannedDisk], Path], dict[Path, PlannedDisk]]


class DiskMaker(Card):
    # The paths of the images that have just been written.
    written = Signal(list)

    def __init__(self, context: LibraryContext) -> None:
        super().__init__()
        self.title.setText(self.tr("Make a disk"))
        self.title.show()
        self.setAccessibleName(self.title.text())
        self._context = context
        self._model = context.editor.model if context.editor.model.disk_sizes else DEFAULT
        self.items: list[Item] = []
        self._disks: list[PlannedDisk] = []
        self.disk_size = Combo(self.tr("Size of the disk"))
        for kilobytes in dict.fromkeys([*self._model.disk_sizes, *LAYOUTS]):
            self.disk_size.addItem(size_name(kilobytes), kilobytes)
        self.add_menu = menu_button(self.tr("Add"), "", self._fill_add_menu)
        self.header.addStretch()
        self.header.addWidget(self.disk_size)
        self.header.addWidget(self.add_menu)
        self.table = DiskTable(
            self.tr("Files for the new disk"),
            self.tr(
                "Add songs, setups, sounds or a set list, or drop files here.\n\n"
                "Setups and sounds become MIDI files. Play one on the keyboard to load it."
            ),
        )
        self.table.setItemsExpandable(False)
        self.table.setRootIsDecorated(False)
        self.used = QProgressBar(textVisible=False)
        self.used.setAccessibleName(self.tr("Room used"))
        self.used.setFixedHeight(6)
        self.trouble = label("", "caption", "warning", wrap=True)
        self.numbered = QCheckBox(self.tr("Number the files"))
        self.numbered.setToolTip(self.tr("Begin each name with 01, 02…, so that the keyboard lists them in this order"))
        self.up = icon_button("up", with_native_keys(self.tr("Move up (Ctrl+Up)")), lambda: self._move(-1))
        self.down = icon_button("down", with_native_keys(self.tr("Move down (Ctrl+Down)")), lambda: self._move(1))
        self.remove = icon_button("trash", self.tr("Take off the disk (Del)"), self._remove)
        self.as_images = button(self.tr("Write image…"), self._write_images, primary=True)
        self.as_images.setToolTip(self.tr("For a USB floppy emulator: the next free DSKA0000.IMG on its stick"))
        self.as_files = button(self.tr("Write plain files…"), self._write_files)
        self.as_files.setToolTip(self.tr("For a real floppy disk: the same files, onto it or into a folder"))
        self.body.addWidget(self.table, 1)
        self.body.addWidget(self.used)
        self.body.addWidget(self.trouble)
        self.body.addLayout(row_of(self.numbered, None, self.up, self.down, self.remove))
        self.body.addLayout(row_of(self.as_images, self.as_files, None))
        moves = {"Ctrl+Up": lambda: self._move(-1), "Ctrl+Down": lambda: self._move(1)}
        KeyBindings(self.table, moves | {"Del Backspace": self._remove})
        self.table.itemSelectionChanged.connect(self._offer)
        self.disk_size.currentIndexChanged.connect(lambda: self._show(self._selected()))
        with context.guard():
            self.items, is_numbered = unwritten.kept(self._model)
            self.numbered.setChecked(is_numbered)
        self.numbered.toggled.connect(lambda: self._keep(self._selected()))
        self._show([])

    def add(self, items: Iterable[Item]) -> None:
        first = len(self.items)
        self.items += items
        self._keep(range(first, len(self.items)))

    def add_files(self, paths: list[Path]) -> None:
        """A folder stands for the files in it."""
        files = list(islice((file for path in paths for file in files_in(path)), _MOST_AT_ONCE + 1))
        if len(files) > _MOST_AT_ONCE:
            many = self.tr("That is more than {0:,} files, so none was added. Choose fewer.")
            self._context.banner.say(many.format(_MOST_AT_ONCE), "warning")
        else:
            self._add_made(partial(file_item, file, self._model) for file in files)

    def add_entries(self, entries: Iterable[Entry]) -> None:
        self._add_made(partial(entry_item, self._context.library, entry, self._model) for entry in entries)

    def add_set_list(self, list_id: int) -> None:
        library = self._context.library
        with self._context.guard():
            self.add_entries([library.entry(step) for step in library.set_lists.steps(list_id)])
            self.numbered.setChecked(True)

    def _add_made(self, makers: Iterable[Callable[[], Item]]) -> None:
        """One that cannot go onto a disk is named, and does not keep the others off."""
        items, faults = [], []
        for make in makers:
            try:
                making.check_fits(item := make(), max(LAYOUTS))
                items.append(item)
            except EKeysError as fault:
                faults.append(str(fault))
        self._context.banner.say(self.tr("Not added: {0}").format(words.listed(faults, 3)) if faults else "", "warning")
        self.add(items)

    def _fill_add_menu(self, menu: QMenu) -> None:
        add_action(menu, self.tr("Songs and other files…"), self._choose_files)
        add_action(
            menu, self.tr("From the library…"), lambda: self.add_entries(EntryPicker(self._context, self).choose())
        )
        add_action(menu, self.tr("The sound that the hands play"), self._add_sound)
        add_action(menu, self.tr("The editor's whole setup"), self._add_setup)
        menu.addSeparator()
        with self._context.guard():
            lists = self._context.library.set_lists.all()
            for one in lists:
                add_action(menu, self.tr("The set list “{0}”").format(one.name), partial(self.add_set_list, one.id))
            if not lists:
                menu.addAction(self.tr("No set lists yet")).setEnabled(False)

    def _choose_files(self) -> None:
        if names := QFileDialog.getOpenFileNames(self, self.tr("Add to the disk"), str(remembered.folder()))[0]:
            self.add_files([*map(Path, names)])

    def _add_sound(self) -> None:
        def add(sound: Setup) -> None:
            self._add_made([partial(setup_item, name_of(sound), sound, self._model, is_sound=True)])

        with self._context.guard():
            self._context.document.sounds.take(add)

    def _add_setup(self) -> None:
        editor, title = self._context.editor, Path(self._context.document.title).stem or self.tr("Setup")

        def make() -> Item:
            item, unread = setup_item(title, editor.setup(), self._model), editor.unread(editor.working_names)
            lack = self.tr("It lacks {0:,} values that the {1} has not given.").format(len(unread), editor.model.name)
            return item._replace(remarks=(*item.remarks, lack)) if unread else item

        with self._context.guard():
            text = self.tr("Add to the disk")
            editor.read_first.then(text, lambda: editor.working_names, lambda: self._add_made([make]), overwrites=False)

    def _selected(self) -> list[int]:
        """Places in `items`. A disk's own row stands for all its files."""
        chosen: set[int] = set()
        for disk, file in self.table.selected_places():
            first, count = sum(len(one.files) for one in self._disks[:disk]), len(self._disks[disk].files)
            chosen.update(range(first, first + count) if file is None else [first + file])
        return sorted(chosen)

    def _keep(self, selected: Sequence[int]) -> None:
        """After a change of the list, which outlasts this page and this run."""
        with self._context.guard():
            unwritten.keep(self._model, self.items, numbered=self.numbered.isChecked())
        self._show(selected)

    def _show(self, selected: Sequence[int]) -> None:
        self.table.clear()
        kilobytes = self.disk_size.currentData()
        self._disks = making.plan_disks(self.items, kilobytes, numbered=self.numbered.isChecked(), strict=False)
        for number, disk in enumerate(self._disks if self.items else (), start=1):
            title = (
                self.tr("Disk {0} of {1}").format(number, len(self._disks)) if self._disks[1:] else self.tr("New disk")
            )
            row = self.table.add_disk(f"{title}  ·  {disk.room}")
            for name, item in disk.files.items():
                self.table.add_file(row, name, item.kind, item.title, len(item.content), " ".join(self._doubts(item)))
        self.table.expandAll()
        rows = [file for disk in self.table.disk_rows() for file in rows_under(disk)]
        if selected:
            self.table.setCurrentItem(rows[selected[-1]])
            self.table.blockSignals(True)
            for at in selected:
                rows[at].setSelected(True)
            self.table.blockSignals(False)
        self.used.setMaximum(self._disks[-1].layout.clusters)
        self.used.setValue(min(self._disks[-1].used_clusters, self.used.maximum()))
        many = self.tr("Write {0} images…").format(len(self._disks))
        self.as_images.setText(many if self._disks[1:] else self.tr("Write image…"))
        self._offer()

    def _doubts(self, item: Item) -> list[str]:
        is_too_large = not PlannedDisk(LAYOUTS[self.disk_size.currentData()]).fits(item)
        return [*[self.tr("It is too large for a disk of this size.")] * is_too_large, *map(str, item.remarks)]

    def _offer(self) -> None:
        selected, can_write = self._selected(), bool(self.items) and all(disk.free >= 0 for disk in self._disks)
        self.remove.setEnabled(bool(selected))
        self.up.setEnabled(bool(selected) and selected[0] > 0)
        self.down.setEnabled(bool(selected) and selected[-1] < len(self.items) - 1)
        for one in (self.as_images, self.as_files):
            one.setEnabled(can_write)
        names = [name for disk in self._disks for name in disk.files]
        said = [f"{names[at]}: {doubt}" for at in selected for doubt in self._doubts(self.items[at])][:2]
        if self.disk_size.currentData() not in self._model.disk_sizes:
            usual = size_name(self._model.disk_sizes[0])
            said.append(self.tr("The {0} is assumed to read only disks of {1}.").format(self._model.name, usual))
        self.trouble.setText("\n".join(said))
        self.trouble.setVisible(bool(said))

    def _move(self, by: int) -> None:
        if (self.up if by < 0 else self.down).isEnabled():
            selected = self._selected()
            for at in selected if by < 0 else reversed(selected):
                self.items.insert(at + by, self.items.pop(at))
            self._keep([at + by for at in selected])

    def _remove(self) -> None:
        if selected := self._selected():
            self.items = [item for at, item in enumerate(self.items) if at not in selected]
            self._keep([min(selected[0], len(self.items) - 1)] if self.items else [])

    def _write_images(self) -> None:
        self._write(making.write_images, self.tr("Choose the floppy emulator's USB stick, or another folder"))

    def _write_files(self) -> None:
        self._write(making.write_folders, self.tr("Choose the floppy disk, or another folder"))

    def _write(self, write: _Writer, question: str) -> None:
        if not (folder := messages.folder_to_use(self, question)):
            return
        planned, items, are_images = self._disks, list(self.items), write is making.write_images
        wrote, renamed = self.tr("Wrote {0} to {1}."), self.tr("Another {0} was there, so this one is {1}.")

        def tell(written: dict[Path, PlannedDisk]) -> tuple[str, list[str]]:
            if self.items == items:
                with contextlib.suppress(EKeysError):
                    unwritten.keep(self._model, [])
            if are_images and isValid(self):
                self.written.emit(list(written))
            is_one_folder = not are_images and len(written) == 1
            count = words.counted(len(planned[0].files), "file")
            what = count if is_one_folder else words.listed([path.name for path in written])
            before, after = ([name for disk in disks for name in disk.files] for disks in (planned, written.values()))
            changed = [renamed.format(old, new) for old, new in zip(before, after, strict=True) if old != new]
            return wrote.format(what, folder), changed

        self._context.write_files(self.tr("Writing the disk"), partial(write, planned, folder), tell)
