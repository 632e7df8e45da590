"""The dialogs before a backup and a restore: which parts of the memory, and what follows from it."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialogButtonBox, QGridLayout, QHBoxLayout, QLineEdit, QWidget

from app.keyboard.read.backup import out_of_reach
from app.keyboard.read.read_result import ReadResult
from app.ui.dialogs.messages import Dialog, file_to_save, may_replace
from app.ui.dialogs.progress import duration
from app.ui.dialogs.wording import contents
from app.ui.widgets import Banner, Card, button, label
from models import words
from models.instruments.reach import Reach
from models.parameters.parameter import Area
from models.protocol.modes import ModeMessage
from models.setups.setup import Setup
from models.setups.slot_names import slot_names


class _AreaDialog(Dialog):
    def __init__(self, parent: QWidget, heading: str, action: str) -> None:
        super().__init__(parent, heading, 560)
        self.boxes: dict[Area, QCheckBox] = {}
        self.go = self.add_button(action, QDialogButtonBox.ButtonRole.AcceptRole, default=True)
        self.go.clicked.connect(self.accept)
        self.add_cancel()

    @property
    def areas(self) -> list[Area]:
        return [area for area, box in self.boxes.items() if box.isChecked()]

    def offer(self, notes: Mapping[Area, str], ticked: Collection[Area]) -> None:
        names = {
            Area.SETUP: self.tr("Setup: system, effects and parts"),
            Area.DRUMS: self.tr("Drum maps"),
            Area.USER_PROGRAMS: self.tr("User programs"),
            Area.GLOBALS: self.tr("Globals"),
            Area.SONGS: self.tr("Songs"),
            Area.CARD: self.tr("Memory card"),
        }
        kinds = {
            True: self.tr("Stored memory, kept when switched off"),
            False: self.tr("Working memory, lost when switched off"),
        }
        for stored, title in kinds.items():
            areas = [area for area in notes if area.stored == stored]
            if not areas:
                continue
            self.body.addWidget(card := Card(title))
            card.body.addLayout(grid := QGridLayout())
            grid.setColumnStretch(1, 1)
            for row, area in enumerate(areas):
                self.boxes[area] = box = QCheckBox(names[area])
                box.setChecked(area in ticked)
                box.toggled.connect(lambda: self.go.setEnabled(bool(self.areas)))
                grid.addWidget(box, row, 0)
                note = label(notes[area], tone="muted", wrap=True)
                note.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                grid.addWidget(note, row, 1)


class BackupDialog(_AreaDialog):
    def __init__(self, parent: QWidget, reach: Reach, suggested: Path) -> None:
        model = reach.model
        super().__init__(parent, self.tr("Back up the {0}").format(model.name), self.tr("Back up"))
        seconds = {area: ReadResult.of_areas(model, [area], singly=not reach.has_bulk).seconds for area in model.areas}
        self.offer(
            {area: self.tr("about {0}").format(duration(seconds[area])) for area in seconds},
            [area for area in model.default_areas if area.stored or reach.has_bulk],
        )
        for line in out_of_reach(model):
            self.body.addWidget(Banner(line, "info"))
        self._folder = suggested.parent
        self.file = QLineEdit(str(suggested))
        self.file.setAccessibleName(self.tr("File"))
        browse = button(self.tr("Choose…"), self._browse)
        browse.setAutoDefault(False)
        self.body.addLayout(row := QHBoxLayout())
        for widget in (label(self.tr("Save as")), self.file, browse):
            row.addWidget(widget)
        self._fault = Banner()
        self.body.addWidget(self._fault)
        self.body.addWidget(
            label(self.tr("Nothing on the keyboard changes. It is silent while it sends."), tone="muted")
        )
        self._agreed: Path | None = None

    @property
    def path(self) -> Path:
        typed = self._folder / Path(self.file.text().strip()).expanduser()
        return typed if typed.suffix or typed.is_dir() else typed.with_suffix(".syx")

    def _browse(self) -> None:
        if chosen := file_to_save(self, self.tr("Save the backup"), self.path, {".syx": self.tr("SysEx")}):
            self._agreed = chosen
            self.file.setText(str(chosen))

    def accept(self) -> None:
        if self.path.is_dir() or not self.path.parent.is_dir():
            self._fault.say(self.tr("Name a file in a folder that exists."), "danger")
        elif self.path == self._agreed or may_replace(self, self.path):
            super().accept()


class RestoreDialog(_AreaDialog):
    def __init__(
        self,
        parent: QWidget,
        setup: Setup,
        title: str,
        readable: bool,
        problems: Sequence[str],
        resets: Sequence[ModeMessage],
        ticked: Collection[Area],
        write_advice: str,
        other_edits: Sequence[str],
    ) -> None:
        model = setup.instrument
        super().__init__(parent, self.tr("Restore to the {0}?").format(model.name), self.tr("Restore"))
        self.add_lines([self.tr("From “{0}”").format(title)])
        self.offer({area: self._note(setup, area) for area in setup.areas}, ticked)
        self.go.setEnabled(bool(self.areas))
        self.undo_others = QCheckBox(self.tr("Also set my other edits back to their defaults"))
        self.undo_others.setChecked(bool(setup.values and other_edits))
        if self.undo_others.isChecked():
            self.body.addWidget(self.undo_others)
            lacks = self.tr("The file does not hold: {0}").format(words.listed(other_edits, 3))
            self.body.addWidget(label(lacks, "caption", "muted", wrap=True))
        elif not setup.values:
            stays = self.tr("It holds no setup, so the tones, effects and scale that the keyboard plays now will stay.")
            self.body.addWidget(Banner(stays))
        elif len(setup.values) < sum(one.area is Area.SETUP for one in model.visible) / 2:
            self.body.addWidget(Banner(self.tr("It holds only some settings. All the others will stay as they are.")))
        if problems:
            self.body.addWidget(label(self.tr("About this file"), "heading", "warning"))
            self.add_lines(problems)
        self.reset_boxes = {
            mode: QCheckBox(self.tr("Send the file's {0} first. It wipes working memory.").format(mode.label))
            for mode in resets
            if mode in model.modes
        }
        for box in self.reset_boxes.values():
            self.body.addWidget(box)
        if setup.stored and write_advice:
            self.body.addWidget(Banner(write_advice, "warning"))
        safety = self.tr("A safety copy is saved first. Only what differs is written, and then checked.")
        if len(setup.stored) > 1:
            safety += " " + self.tr("If only some of the slots differ, you see which first.")
        blind = self.tr("The keyboard cannot be read, so there is no safety copy, and nothing is verified.")
        if model.readable:
            blind = self.tr("As it is now, the keyboard cannot be read. So there is no safety copy, and no full check.")
        self.body.addWidget(label(safety if readable else blind, tone="muted" if readable else "warning", wrap=True))

    def _note(self, setup: Setup, area: Area) -> str:
        if not area.stored:
            return contents(setup.only([area]))
        return self.tr("Overwrites {0}").format(", ".join(slot_names(setup.instrument, setup.only([area]).stored)))

    @property
    def resets(self) -> list[ModeMessage]:
        return [mode for mode, box in self.reset_boxes.items() if box.isChecked()]
