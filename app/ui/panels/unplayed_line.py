"""Says that the keys do not play the part that is being edited, or what an open song does with it."""

from collections.abc import Callable

from PySide6.QtWidgets import QBoxLayout

from app.editing.document import Document
from app.ui.widgets import Banner
from app.ui.widgets.binding import watch
from models.parameters.zones import Hand
from models.songs.outline import Outline


class UnplayedLine(Banner):
    """It adds itself to the end of `column`."""

    def __init__(self, document: Document, column: QBoxLayout, show_song_tones: Callable[[], None]) -> None:
        super().__init__()
        self._editor, self._song = editor, song = document.editor, document.song
        self._show_tones = show_song_tones
        column.addWidget(self)
        for signal in (editor.part_selected, editor.roles_changed, editor.performer.passing_changed, song.replaced):
            signal.connect(self._follow)
        watch(editor, [hand.setting("on") for hand in Hand], self, self._follow)
        self._follow()

    def _follow(self) -> None:
        editor = self._editor
        if self._song.loaded:
            self._tell_of_song(self._song.loaded.outline)
            return
        text = "" if editor.keys_play(editor.part) else self.tr("Your keys do not play {0}.")
        text = text.format(editor.roles[editor.part].title)
        if text != self.label.text():
            back = None if editor.part == editor.right_hand else self._go_back
            self.say(text, "info", self.tr("Edit the right hand"), back)

    def _tell_of_song(self, outline: Outline) -> None:
        owner = self._editor.part
        title, count = outline.model.parts[owner].title, len(outline.passages.get(owner, ()))
        several = self.tr("{0} goes through {1} tones in this song. A tone that you choose here replaces them all.")
        if count > 1:
            self.say(several.format(title, count), "info", self.tr("Replace just one…"), self._show_tones)
        else:
            self.say("" if count else self.tr("The song has no notes for {0}.").format(title))

    def _go_back(self) -> None:
        self._editor.select_part(self._editor.right_hand)
