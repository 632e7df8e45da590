"""Says that the keys do not play the part that is being edited, and offers the way back."""

from PySide6.QtWidgets import QBoxLayout

from app.editing.editor import Editor
from app.ui.widgets import Banner
from app.ui.widgets.binding import watch
from models.parameters.zones import Hand


class UnplayedLine(Banner):
    """It adds itself to the end of `column`."""

    def __init__(self, editor: Editor, column: QBoxLayout) -> None:
        super().__init__()
        self._editor = editor
        column.addWidget(self)
        for signal in (editor.part_selected, editor.roles_changed, editor.performer.passing_changed):
            signal.connect(self._follow)
        watch(editor, [hand.setting("on") for hand in Hand], self, self._follow)
        self._follow()

    def _follow(self) -> None:
        editor = self._editor
        text = "" if editor.keys_play(editor.part) else self.tr("Your keys do not play {0}.")
        text = text.format(editor.roles[editor.part].title)
        if text != self.label.text():
            back = None if editor.part == editor.right_hand else self._go_back
            self.say(text, "info", self.tr("Edit the right hand"), back)

    def _go_back(self) -> None:
        self._editor.select_part(self._editor.right_hand)
