"""A/B compare. One side is the editor; the other is kept as the values in which it differs."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand

from app.ui.editor import Editor
from app.ui.history import Altered


class _Turn(QUndoCommand):
    """Within a switch's undo step, so that undoing it also goes back to the side that it left."""

    def __init__(self, on_redo: Callable[[], None], on_undo: Callable[[], None]) -> None:
        super().__init__()
        self._on_redo, self._on_undo = on_redo, on_undo

    def redo(self) -> None:
        self._on_redo()

    def undo(self) -> None:
        self._on_undo()


class Sides(QObject):
    """Editing begins on A, so B is at first the setup as it was read or opened."""

    changed = Signal()

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._editor = editor
        self.is_on_b = False
        self._other: Altered = {}
        self._is_switching = False
        editor.edited.connect(self._note)

    @property
    def other_name(self) -> str:
        return "A" if self.is_on_b else "B"

    def other_values(self) -> dict[str, bytes]:
        """Working memory only: a comparison never writes a stored program."""
        editor = self._editor
        defaults = {} if editor.remote and editor.remote.readable else editor.model.defaults
        held = {name: data or defaults.get(name) for name, data in self._other.items()}
        return {name: data for name, data in held.items() if data and not editor.model.parameters[name].area.stored}

    def switch(self) -> None:
        editor, stack, target = self._editor, self._editor.undo_stack, self.other_values()
        text = self.tr("Switch to {0}").format(self.other_name)
        leaving, arriving = self._other, {name: editor.values.get(name) for name in self._other}
        is_same, was_clean = all(arriving[name] == data for name, data in target.items()), stack.isClean()
        stack.beginMacro(text)
        stack.push(_Turn(self._begin, lambda: self._end(leaving)))
        editor.apply_diff(target, text)
        stack.push(_Turn(lambda: self._end(arriving), self._begin))
        stack.endMacro()
        if is_same:
            editor.notice.emit(self.tr("A and B are the same so far. Edit one, then switch to compare."))
            if was_clean:
                stack.setClean()

    def copy_to_other(self) -> None:
        self._other = {}
        self._editor.notice.emit(self.tr("{0} is now the same as this side.").format(self.other_name))

    def _begin(self) -> None:
        self._is_switching = True

    def _end(self, other: Altered) -> None:
        self._is_switching, self._other, self.is_on_b = False, other, not self.is_on_b
        self.changed.emit()

    def _note(self, before: Altered) -> None:
        if not self._is_switching:
            self._other |= before | self._other
