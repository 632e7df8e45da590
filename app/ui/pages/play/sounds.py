"""The Play page's row of sounds: try one from the library, save this one, or take back the last."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from html import escape

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QInputDialog, QSizePolicy, QWidget

from app.editing.audition import Subject
from app.editing.document import Document
from app.editing.hands.edits import needs_passing, switch_advice
from app.editing.hands.sounds import LIBRARY_ENTRY
from app.ui.page import Shell
from app.ui.pages.play.through import has_been_checked
from app.ui.widgets import Combo, Row, button, label
from app.ui.widgets.binding import watch
from models.errors import EKeysError
from models.parameters.zones import Hand
from models.remarks import Line
from models.setups.setup import Setup
from models.setups.sounds import name_of, tone_names

_HEIGHT = 34
_NAME_LETTERS = 14


class SoundsBar(QWidget):
    def __init__(self, document: Document, shell: Shell) -> None:
        super().__init__()
        self._document, self._editor, self._passing = document, document.editor, document.passing
        self._shell, self._model, self._audition = shell, document.editor.model, document.audition
        self._sounds, self._last, self._unsent = document.sounds, document.last_sound, document.unsent
        # The entry that was last saved or kept.
        self._chosen: int | None = None
        # Its tones. With others on the hands, it is no longer what they play.
        self._chosen_tones = ""
        self._fault = ""
        self.chooser = Combo(self.tr("Sound"))
        self.chooser.setSizeAdjustPolicy(Combo.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.chooser.setMinimumContentsLength(_NAME_LETTERS)
        self.chooser.setMaximumWidth(340)
        self.chooser.setMaxVisibleItems(20)
        self.keep = button(self.tr("Keep"), self._keep, "check", primary=True)
        self.put_back = button(self.tr("Put back"), self._audition.cancel, "undo")
        self.rename = button(self.tr("Rename…"), self._rename)
        self.last = button(self.tr("Bring back last sound"), self._bring_back, "restore", primary=True)
        self.save = button(self.tr("Save sound"), self._save, "save")
        self.save.setToolTip(self.tr("Save what the hands play, with its effects and scale, to the library"))
        row = Row(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(label(self.tr("Sound"), "heading"))
        row.addWidget(self.chooser, 10)
        for one in (self.keep, self.put_back, self.rename):
            row.addWidget(one)
        row.addStretch(1)
        row.addWidget(self.last)
        row.addWidget(self.save)
        row.addStrut(_HEIGHT)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.chooser.activated.connect(self._try)
        self._audition.changed.connect(self._show_state)
        self._last.changed.connect(self._show_state)
        self._last.changed.connect(self._describe_last)
        self._unsent.changed.connect(self._show_state)
        self._editor.roles_changed.connect(self._show_state)
        names = [*(f"{owner}.tone" for owner in self._model.parts), *(hand.setting("on") for hand in Hand)]
        watch(self._editor, names, self, self._show_state)
        self._describe_last()
        self._last.watch()
        self._show_state()

    def showEvent(self, event: QShowEvent) -> None:
        # The window is painted before the library is opened.
        QTimer.singleShot(0, self, self._list_if_shown)

    def _list_if_shown(self) -> None:
        if self.isVisible():
            self._list()

    @contextmanager
    def _guard(self) -> Iterator[None]:
        try:
            yield
        except EKeysError as fault:
            self._shell.notify(str(fault))

    def _list(self) -> None:
        """This model's own come first. The others carry over as far as they can."""
        from app.library.entry import Kind

        self.chooser.clear()
        try:
            entries = self._shell.library().search(kind=Kind.SOUND)
        except EKeysError as fault:
            self._fault = self.tr("The library cannot be opened")
            self.chooser.setPlaceholderText(self._fault)
            self.chooser.setToolTip(f"<p>{escape(str(fault))}</p>")
            return
        self._fault = ""
        self.chooser.setToolTip(self.tr("What the hands play. Choose a sound from the library to try it."))
        for entry in sorted(entries, key=lambda one: one.model != self._model.id):
            self.chooser.addItem(entry.name, entry.id)
        if 0 < (own := sum(entry.model == self._model.id for entry in entries)) < len(entries):
            self.chooser.insertSeparator(own)
        self._show_state()

    def _tried(self) -> int | None:
        subject = self._audition.subject
        return subject.key if subject and subject.kind == LIBRARY_ENTRY else None

    def _show_state(self) -> None:
        tried, offered = self._tried(), self._last.offered
        tones = tone_names(self._sounds.present())
        self.chooser.setPlaceholderText(self._fault or tones or self.tr("Try a sound…"))
        if not self._audition.is_waiting:
            shown = tried or (self._chosen if tones == self._chosen_tones else None)
            self.chooser.setCurrentIndex(self.chooser.findData(shown) if shown else -1)
        is_trying = tried is not None and self.chooser.findData(tried) >= 0
        self.keep.setVisible(is_trying)
        self.put_back.setVisible(is_trying)
        self.rename.setVisible(not is_trying and self.chooser.currentIndex() >= 0)
        # One offer at a time: edits that the keyboard lacks are newer than the last sound.
        self.last.setVisible(offered is not None and not is_trying and not self._unsent.names)

    def _describe_last(self) -> None:
        if offered := self._last.offered:
            from app.library.entry import Kind
            from app.library.summary import summarise

            held = summarise(offered, Kind.SOUND).headline
            self.last.setToolTip(self.tr("Send what the hands played last time: {0}").format(held))

    def _say(self, text: str, remarks: list[Line]) -> None:
        self._shell.notify(" ".join(filter(None, [text, switch_advice(self._editor), *map(str, remarks)])))

    def _try(self, row: int) -> None:
        entry_id, name = self.chooser.itemData(row), self.chooser.itemText(row)
        said = self.tr("Trying “{0}”.").format(name)
        with self._guard():
            sound, subject = self._shell.library().setup(entry_id), Subject(LIBRARY_ENTRY, name, entry_id)
            self._sounds.try_sound(sound, subject, lambda remarks: self._say(said, remarks))

    def _keep(self) -> None:
        self._chosen, self._chosen_tones = self._tried(), tone_names(self._sounds.present())
        self._audition.keep()

    def _bring_back(self) -> None:
        with self._guard():
            name = name_of(self._last.offered) if self._last.offered else ""
            said = self.tr("Your last sound is back: “{0}”.").format(name)
            self._last.bring_back(self.tr("Last sound"), partial(self._brought_back, said))

    def _brought_back(self, said: str, remarks: list[Line]) -> None:
        """Its layer or split is part of it, on a piano whose owner has played through E-Keys before."""
        if needs_passing(self._editor) and has_been_checked(self._model) and not self._passing.obstacle:
            self._passing.start(check=False)
            said = f"{said} {self.tr('Your keys play through E-Keys.')}"
        self._say(said, remarks)

    def _save(self) -> None:
        with self._guard():
            self._sounds.take(self._add)

    def _add(self, sound: Setup) -> None:
        from app.library.entry import Kind

        entry, duplicate = self._shell.library().add(
            sound, name_of(sound), Kind.SOUND, origin=self.tr("Saved from Play")
        )
        said = self.tr("The library has this already, as “{0}”.") if duplicate else self.tr("Saved as “{0}”.")
        self._shell.notify(said.format(entry.name))
        self._chosen, self._chosen_tones = entry.id, tone_names(sound)
        self._document.note_sound_saved(sound)
        self._list()

    def _rename(self) -> None:
        entry_id, old = self.chooser.currentData(), self.chooser.currentText()
        name, agreed = QInputDialog.getText(self, self.tr("Rename the sound"), self.tr("Name"), text=old)
        if agreed:
            with self._guard():
                self._shell.library().describe(entry_id, name=name)
                self._list()
