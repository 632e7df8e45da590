"""The list of ready-made scales, which Scala files join."""

from pathlib import Path

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtWidgets import QFileDialog, QListWidget, QListWidgetItem

from app.ui.pages.tuning.tuner import Tuner
from app.ui.theme import font
from app.ui.widgets import Card, Run, button
from models.errors import EKeysError
from models.parameters import tunings

_NAME = Qt.ItemDataRole.UserRole
_ROW = QSize(0, 22)


class Presets(Card):
    # Why a file could not be used, or nothing once one has been.
    file_fault = Signal(str)

    def __init__(self, tuner: Tuner) -> None:
        super().__init__()
        self._tuner, self._run = tuner, Run()
        self.list = QListWidget()
        self.list.setObjectName("families")
        self.list.setAccessibleName(self.tr("Scales"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.items: dict[str, QListWidgetItem] = {}
        self._add_heading(self.tr("Temperaments"))
        for name in tunings.PRESETS:
            if name == next(iter(tunings.MAQAMS)):
                self._add_heading(self.tr("Maqam scales"))
            self._add(name)
        self.open_button = button(self.tr("Open a Scala file…"), self._ask_for_file, "open")
        self.body.setContentsMargins(8, 6, 8, 8)
        self.body.addWidget(self.list, 1)
        self.body.addWidget(self.open_button)
        # Not the current item: merely giving the list the focus would choose one.
        self.list.itemSelectionChanged.connect(self._selected)
        self.list.itemClicked.connect(self._choose)
        self.list.itemActivated.connect(self._choose)
        tuner.scale_added.connect(self._add_file)
        tuner.changed.connect(self._follow)
        self._follow()

    def open_file(self, path: Path) -> None:
        try:
            self._tuner.load(path)
        except EKeysError as fault:
            self.file_fault.emit(str(fault))
        else:
            self.file_fault.emit("")

    def _ask_for_file(self) -> None:
        kinds = self.tr("Scala tunings (*.scl);;All files (*)")
        if name := QFileDialog.getOpenFileName(self, self.tr("Open a Scala file"), "", kinds)[0]:
            self.open_file(Path(name))

    def _add_heading(self, text: str) -> None:
        item = QListWidgetItem(text, self.list)
        item.setFlags(Qt.ItemFlag.NoItemFlags)
        item.setSizeHint(_ROW)
        item.setFont(font("caption"))

    def _add(self, name: str) -> None:
        self.items[name] = item = QListWidgetItem(self._tuner.title(name), self.list)
        item.setSizeHint(_ROW)
        item.setData(_NAME, name)
        item.setToolTip(self._meaning(name))

    def _add_file(self, name: str) -> None:
        if len(self.items) == len(tunings.PRESETS):
            self._add_heading(self.tr("Scala files"))
        self._add(name)

    def _meaning(self, name: str) -> str:
        if name in tunings.MAQAMS:
            return self.tr("Lowers the notes of this maqam that lie between the keys by a quarter tone.")
        return {
            "equal": self.tr("The usual tuning: every key sounds alike."),
            "just": self.tr("Pure thirds and fifths in one key, as in Roland's manuals."),
            "arabic": self.tr("The Arabic scale of Roland's manuals."),
            "pythagorean": self.tr("Pure fifths and bright thirds, for medieval music."),
            "meantone": self.tr("Quarter-comma meantone: pure major thirds, for Renaissance music."),
            "werckmeister": self.tr("Werckmeister III: every key can be played, and each has its own colour."),
        }.get(name, "")

    def _selected(self) -> None:
        for item in self.list.selectedItems():
            self._choose(item)

    def _choose(self, item: QListWidgetItem) -> None:
        if name := item.data(_NAME):
            self._tuner.choose(name, self._run.gesture())

    def _follow(self) -> None:
        named = self._tuner.named()
        with QSignalBlocker(self.list):
            if named:
                self.list.setCurrentItem(self.items[named.name])
                self.items[named.name].setSelected(True)
            else:
                self.list.clearSelection()
