"""A slider between the setup being edited and another. It is an audition until it is kept."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox, QHBoxLayout, QSlider, QWidget

from app.editing.audition import Subject
from app.editing.document import Document
from app.files.reader import read_file
from app.midi.player import Loop
from app.ui import remembered
from app.ui.dialogs.messages import Dialog, file_to_open
from app.ui.dialogs.waiting import read_waiting
from app.ui.widgets import Banner, Combo, button, label
from models import words
from models.errors import EKeysError
from models.parameters.parameter import Values
from models.setups.side_effects import drum_map
from models.songs import phrases
from models.variations.morph import Morph


class MorphDialog(Dialog):
    def __init__(self, parent: QWidget, document: Document, ends: Sequence[tuple[str, Callable[[], Values]]]) -> None:
        """Each of the `ends` is a name, and what fetches its values."""
        super().__init__(parent, self.tr("Morph"))
        self._editor = editor = document.editor
        self._audition, self._ends = document.audition, [fetch for _, fetch in ends]
        self._morph: Morph | None = None
        self.end = Combo(self.tr("Morph towards"))
        self.end.addItems([*(name for name, _ in ends), self.tr("A file…")])
        self.end.setMaxVisibleItems(16)
        self.end.setMinimumWidth(120)
        self.end.activated.connect(self._choose)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(100)
        self.slider.setAccessibleName(self.tr("How far"))
        self.slider.valueChanged.connect(self._move)
        self._share, self._extent, self._fault = label(), label(tone="muted", wrap=True), Banner()
        self._share.setMinimumWidth(44)
        self._share.setAlignment(Qt.AlignmentFlag.AlignRight)
        self._play = button(self.tr("Play a phrase"), icon_name="play")
        self._play.setCheckable(True)
        self._play.setAutoDefault(False)
        self._play.setEnabled(not editor.performer.why_silent(editor.part))
        self._play.toggled.connect(self._loop)
        for widgets in ((label(self.tr("From this setup to")), self.end, self._play), (self.slider, self._share)):
            self.body.addLayout(row := QHBoxLayout())
            for widget in widgets:
                row.addWidget(widget, int(widget in (self.end, self.slider)))
        self.body.addWidget(self._extent)
        self.body.addWidget(self._fault)
        self.add_button(self.tr("Keep"), QDialogButtonBox.ButtonRole.AcceptRole, default=True).clicked.connect(
            self.accept
        )
        self.add_cancel()
        self.finished.connect(self._finish)
        self._choose(0)
        self.slider.setFocus()

    def _choose(self, index: int) -> None:
        self._fault.say("")
        if index == len(self._ends) and not self._add_file():
            index = 0
        self.end.setCurrentIndex(index)
        self._morph = None
        self._audition.cancel()
        self._editor.read_first.cancel(self)
        self.slider.setValue(0)
        self.slider.setEnabled(False)
        self._move(0)
        self._extent.setText(self.tr("Reading the keyboard…"))
        try:
            end = self._ends[index]()
        except EKeysError as fault:
            self._extent.clear()
            self._fault.say(str(fault), "danger")
            return
        self._editor.read_first.then(self.tr("Morph"), lambda: list(end), lambda: self._begin(end), key=self)

    def _add_file(self) -> bool:
        if (path := file_to_open(self, self.tr("Morph towards"), remembered.folder())) is None:
            return False
        try:
            opened = read_waiting(self, path, lambda: read_file(path, self._editor.model, channel_messages=True))
        except EKeysError as fault:
            self._fault.say(str(fault), "danger")
            return False
        self._fault.say(" ".join(map(str, opened.problems[:2])), "warning")
        self.end.insertItem(len(self._ends), words.printable(path.name))
        self._ends.append(lambda: opened.setup.values)
        return True

    def _begin(self, end: Values) -> None:
        editor = self._editor
        start = {name: data for name in editor.values.keys() | end.keys() if (data := editor.shown(name))}
        self._morph = Morph(editor.model, start, end)
        count = len(self._morph.differing)
        differ = self.tr(
            "Settings that differ: {0}. Amounts change gradually. Tones and other choices change half way."
        ).format(count)
        self._extent.setText(differ if count else self.tr("The two are the same. Choose another setup above."))
        self.slider.setEnabled(bool(count))
        self.slider.setFocus()

    def _move(self, percent: int) -> None:
        self._share.setText(f"{percent} %")
        if self._morph:
            self._audition.try_values(Subject("morph", self.tr("Morph")), partial(self._morph.at, percent / 100))

    def _loop(self, on: bool) -> None:
        editor, channel = self._editor, self._editor.performer.channel(self._editor.part)
        phrase = phrases.phrase("drums" if drum_map(editor.model, editor.values, editor.part) else "arpeggio")
        editor.performer.loop(Loop(phrase.events(channel), phrase.seconds()) if on and channel is not None else None)

    def _finish(self, is_kept: int) -> None:
        self._editor.read_first.cancel(self)
        self._play.setChecked(False)
        if is_kept:
            self._audition.keep()
        else:
            self._audition.cancel()
