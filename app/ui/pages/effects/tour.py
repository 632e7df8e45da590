"""The tour: the next setting at each repeat of the phrase."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication

from app.editing.editor import Editor
from app.ui.pages.effects.compare import toggle
from app.ui.pages.effects.looper import Looper
from models.parameters.parameter import Values
from models.planner import plan

# The keyboard may be in the middle of a read when the setting is ready to go.
_SPARE_SECONDS = 0.2


class Tour(QObject):
    """Notes overtake settings on the wire, so each round waits until its setting has had time to arrive."""

    def __init__(self, editor: Editor, looper: Looper, play: Callable[[], None], step: Callable[[], None]) -> None:
        super().__init__(looper)
        self._editor, self._looper, self._play, self._step = editor, looper, play, step
        self.button = toggle(self.tr("Tour"), self.tr("The next setting in the list at each repeat (T)"), self._toggled)
        self._written: dict[str, bytes] = {}
        editor.written.connect(self._note)
        looper.changed.connect(self._follow)
        looper.round_ended.connect(self._next_round)

    def _toggled(self) -> None:
        self._looper.set_repeating(not self.button.isChecked())
        if self.button.isChecked() and not self._looper.is_playing:
            self._play()
        self._follow()

    def _follow(self) -> None:
        if not self._looper.is_playing:
            self.button.setChecked(False)
            self._looper.set_repeating(True)

    def _note(self, values: Values) -> None:
        self._written |= values

    def _next_round(self) -> None:
        if not self.button.isChecked():
            return
        self._written = {}
        # A question on the screen is about the setting that is being heard.
        if not QApplication.activeModalWidget():
            self._step()
        longest = plan(self._editor.model, {}, self._written, use_bulk=False).seconds
        self._looper.again_in(longest + _SPARE_SECONDS)
