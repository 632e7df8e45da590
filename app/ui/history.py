"""The one undo command."""

from collections.abc import Callable

from PySide6.QtGui import QUndoCommand

from models.parameters.parameter import Values

# New data by name; None for a value that is, or becomes, unknown.
Altered = dict[str, bytes | None]


class Edit(QUndoCommand):
    """Holds all that an edit overwrote, side effects included, so that undo brings all of it back."""

    def __init__(
        self,
        text: str,
        change: Callable[[Altered, Values | None, bool], None],
        before: Altered,
        after: Altered,
        sent: dict[str, bytes],
        gesture: object,
        again: bool,
        *,
        done: bool = False,
    ) -> None:
        super().__init__(text)
        self._change = change
        self._before, self._after, self._sent = before, after, sent
        self._gesture, self._again, self._done = gesture, again, done

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, Edit) or other._gesture != self._gesture:
            return False
        self._before = other._before | self._before
        self._after |= other._after
        reloaded = other._after.keys() - other._sent.keys()
        self._sent = {name: data for name, data in self._sent.items() if name not in reloaded} | other._sent
        self._again |= other._again
        self.setObsolete(self._before == self._after)
        return True

    def redo(self) -> None:
        if not self._done:
            self._change(self._after, self._sent, self._again)
        self._done = False

    def undo(self) -> None:
        self._change(self._before, None, False)
