"""The one history: edits, A/B switches, bank moves and library deletions, in the order in which they were made."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum

from psygnal import Signal


class View(Enum):
    """Where a step is seen if it is not on a parameter's control."""

    BANK = "bank"
    DISKS = "disks"
    LIBRARY = "library"
    SET_LISTS = "set lists"


@dataclass
class UndoStep:
    text: str
    undo: Callable[[], object]
    redo: Callable[[], object]
    # Returns a parameter's name or a view. It is asked each time, since a program may have moved.
    place: Callable[[], str | View | None] = lambda: None
    # What it changes: WORKING_MEMORY, or the numbers of stored items.
    touches: frozenset[object] = frozenset()


WORKING_MEMORY = "working memory"


class History:
    changed = Signal()

    def __init__(self) -> None:
        self.done: list[UndoStep] = []
        self.undone: list[UndoStep] = []
        self._group: list[UndoStep] | None = None

    def add(self, step: UndoStep) -> None:
        """One that has just been made."""
        if self._group is not None:
            self._group.append(step)
            return
        self.done.append(step)
        self.undone.clear()
        self.changed.emit()

    def replace_last(self, step: UndoStep | None) -> None:
        self.done[-1:] = [step] if step else []
        self.changed.emit()

    @contextmanager
    def one_step(self, text: str) -> Iterator[None]:
        steps = self._group = []
        try:
            yield
        finally:
            self._group = None
        self.add(
            UndoStep(
                text,
                lambda: [step.undo() for step in reversed(steps)],
                lambda: [step.redo() for step in steps],
                touches=frozenset().union(*(step.touches for step in steps)),
            )
        )

    def undo(self) -> UndoStep | None:
        """A step that raises stays where it was."""
        return self._move(self.done, self.undone, lambda step: step.undo())

    def redo(self) -> UndoStep | None:
        return self._move(self.undone, self.done, lambda step: step.redo())

    def forget(self, replaced: set[object]) -> None:
        """Drops the steps on what a restore or a reset has replaced."""
        self.done = [step for step in self.done if not step.touches & replaced]
        self.undone = [step for step in self.undone if not step.touches & replaced]
        self.changed.emit()

    def _move(
        self, source: list[UndoStep], target: list[UndoStep], do: Callable[[UndoStep], object]
    ) -> UndoStep | None:
        if not source:
            return None
        do(step := source[-1])
        target.append(source.pop())
        self.changed.emit()
        return step
