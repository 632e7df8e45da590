"""The bar that plays: what, on which part, how fast and how high."""

from itertools import groupby
from pathlib import Path

from PySide6.QtCore import QT_TRANSLATE_NOOP, Qt, Signal
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QFileDialog, QWidget

from app.editing.editor import Editor
from app.ui.dialogs.waiting import read_waiting
from app.ui.pages.effects.looper import Looper, read_loop
from app.ui.theme import font, icon
from app.ui.widgets import Combo, NumberField, Row, button, icon_button, label
from models import words
from models.errors import EKeysError
from models.songs.phrases import Phrase, phrases
from models.songs.song_loop import Held, SongLoop

_HELD = {
    Held.SYSEX: QT_TRANSLATE_NOOP("Transport", "resets and other SysEx ({0})"),
    Held.SEND: QT_TRANSLATE_NOOP("Transport", "effect sends ({0})"),
    Held.TONE: QT_TRANSLATE_NOOP("Transport", "tone changes ({0})"),
    Held.MIX: QT_TRANSLATE_NOOP("Transport", "volume and pan ({0})"),
    Held.OTHER: QT_TRANSLATE_NOOP("Transport", "other controllers ({0})"),
}


class PlayBar(QWidget):
    play_pressed = Signal()
    # A line about a file, and whether it is a failure.
    told = Signal(str, bool)

    def __init__(self, editor: Editor, looper: Looper) -> None:
        super().__init__()
        self._editor, self._looper = editor, looper
        self._sources: list[Phrase | SongLoop] = list(phrases())
        self.play_button = button(self.tr("Play"), self.play_pressed.emit, "play", primary=True)
        self.play_button.setMinimumWidth(80)
        self.phrase_box, self.part_box = Combo(self.tr("Phrase")), Combo(self.tr("Part to play"))
        self.phrase_box.addItems([one.name for one in phrases()])
        for box, width in ((self.phrase_box, 116), (self.part_box, 96)):
            box.setMaxVisibleItems(20)
            box.setMinimumWidth(width)
            box.setMaximumWidth(240)
        self.file_button = icon_button("open", self.tr("Loop a MIDI file of your own…"), self._ask_for_file)
        self.tempo, self.speed, self.transpose = (
            NumberField(value, label="") for value in (looper.tempo, looper.speed, looper.transpose)
        )
        for field in (self.tempo, self.speed, self.transpose):
            field.setFixedWidth(field.sizeHint().width())
        row = Row(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(6)
        on = label(self.tr("on"), tone="muted")
        for widget in (self.play_button, self.phrase_box, self.file_button, on, self.part_box, self.tempo, self.speed):
            row.addWidget(widget)
        row.addWidget(label(self.tr("Transpose"), "caption", "muted"))
        row.addWidget(self.transpose)
        self.phrase_box.activated.connect(lambda index: looper.use(self._sources[index]))
        self.part_box.activated.connect(lambda index: editor.select_part(self.part_box.itemData(index)))
        editor.roles_changed.connect(self._list_parts)
        looper.changed.connect(self._follow)
        editor.remote_changed.connect(self._follow)
        self._list_parts()

    def load(self, path: Path) -> None:
        """A file that cannot be played leaves the phrase, or the last file, as it was."""
        try:
            song, faults = read_waiting(self, path, lambda: read_loop(path))
        except EKeysError as fault:
            self.told.emit(str(fault), True)
            return
        self._sources[len(phrases()) :] = [song]
        self.phrase_box.removeItem(len(phrases()))
        self.phrase_box.addItem(words.printable(path.name))
        self._looper.use(song)
        where = (
            self.tr("{0} will play on the chosen part.")
            if song.follows_part
            else self.tr("{0} will play on its own channels.")
        )
        held = ", ".join(self.tr(str(_HELD[kind])).format(count) for kind, count in song.held.items())
        kept = [self.tr("Held back, so that your setup stays as it is: {0}.").format(held)] if held else []
        self.told.emit(" ".join([where.format(path.name), *kept, *faults[:2]]), False)

    def _ask_for_file(self) -> None:
        kinds = self.tr("MIDI files (*.mid *.midi *.kar *.rmi *.smf);;All files (*)")
        if chosen := QFileDialog.getOpenFileName(self, self.tr("Loop a MIDI file"), "", kinds)[0]:
            self.load(Path(chosen))

    def _list_parts(self) -> None:
        items = self.part_box.model()
        assert isinstance(items, QStandardItemModel)
        items.clear()
        for group, roles in groupby(self._editor.roles.values(), lambda role: role.group):
            heading = QStandardItem(group.value)
            heading.setFlags(Qt.ItemFlag.NoItemFlags)
            heading.setFont(font("small"))
            items.appendRow(heading)
            for role in roles:
                self.part_box.addItem(role.title, role.part.owner)
        self._follow()

    def _follow(self) -> None:
        looper, is_song = self._looper, isinstance(self._looper.source, SongLoop)
        self.play_button.setText(self.tr("Stop") if looper.is_playing else self.tr("Play"))
        self.play_button.setIcon(icon("stop" if looper.is_playing else "play", "on_accent"))
        self.play_button.setToolTip(
            looper.why_silent() or self.tr("Loops the phrase while you try effects (P, or Space)")
        )
        self.phrase_box.setCurrentIndex(self._sources.index(looper.source))
        self.part_box.setCurrentIndex(self.part_box.findData(self._editor.part))
        self.tempo.setVisible(not is_song)
        self.speed.setVisible(is_song)
