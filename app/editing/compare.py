"""A/B compare. One side is the editor; the other is kept as the values in which it differs."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from psygnal import Signal

from app.editing.editor import Editor
from app.editing.history import WORKING_MEMORY, UndoStep
from app.editing.values import Altered
from models.setups import side_effects
from models.setups.setup import Setup


class _SideState(NamedTuple):
    is_on_b: bool = False
    other: Mapping[str, bytes | None] = MappingProxyType({})
    # A side that was never edited only shows what was read, opened or saved, and is no work to be lost.
    is_edited: bool = False
    is_other_edited: bool = False


class ABCompare:
    """Editing begins on A, so B is at first the setup as it was read, opened or saved. Working memory only."""

    changed = Signal()

    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self._state = _SideState()
        editor.edited.connect(self._note)
        editor.recorded.connect(self._note_step)

    @property
    def is_on_b(self) -> bool:
        return self._state.is_on_b

    @property
    def name(self) -> str:
        return "B" if self.is_on_b else "A"

    @property
    def other_name(self) -> str:
        return "A" if self.is_on_b else "B"

    @property
    def is_edited(self) -> bool:
        return self._state.is_edited

    @property
    def is_other_unsaved(self) -> bool:
        """Whether it has edits that are neither saved nor on this side."""
        editor, other = self._editor, self._state.other
        if not self._state.is_other_edited or all(editor.values.get(name) == data for name, data in other.items()):
            return False
        return not all(map(editor.is_stored, editor.changed_names(other)))

    def other_values(self) -> dict[str, bytes]:
        defaults = self._editor.assumed_defaults
        held = {name: data or defaults.get(name) for name, data in self._state.other.items()}
        return {name: data for name, data in held.items() if data}

    def other_setup(self) -> Setup:
        setup = self._editor.setup()
        return Setup(model=setup.model, values=side_effects.applied(setup.values, dict(self._state.other)))

    def switch(self) -> None:
        reads = self._editor.read_first
        reads.then(f"Side {self.other_name}", lambda: reads.overwritten_by(self.other_values()), self._switch, key=self)

    def copy_to_other(self) -> None:
        before = self._state
        after = before._replace(other={}, is_other_edited=before.is_edited)
        self._enter(after)
        self._editor.history.add(self._step(f"Copy {self.name} to {self.other_name}", before, after))
        self._editor.notice.emit(f"{self.other_name} is now the same as this side.")

    def follow_save(self) -> None:
        if not self._state.is_other_edited:
            self._enter(self._state._replace(other={}))

    def forget(self) -> None:
        """This side has been replaced by a restore or a reset, so the other can no longer be told from it."""
        self._enter(_SideState())

    def _switch(self) -> None:
        editor, left, target = self._editor, self._state, self.other_values()
        text, heard = f"Switch to {self.other_name}", {name: editor.values.get(name) for name in left.other}
        with editor.history.one_step(text):
            editor.history.add(self._step(text, left, left))
            editor.apply_diff(target, text)
            self._enter(_SideState(not left.is_on_b, heard, left.is_other_edited, left.is_edited))
            editor.history.add(self._step(text, self._state, self._state))
        if all(heard[name] == data for name, data in target.items()):
            editor.notice.emit("A and B are the same so far. Edit one, then switch to compare.")

    def _step(self, text: str, before: _SideState, after: _SideState) -> UndoStep:
        return UndoStep(
            text, lambda: self._enter(before), lambda: self._enter(after), touches=frozenset([WORKING_MEMORY])
        )

    def _enter(self, state: _SideState) -> None:
        self._state = state
        self.changed.emit()

    def _note(self, before: Altered) -> None:
        other = self._state.other
        if new := {name: before[name] for name in before if name not in other and not self._editor.is_stored(name)}:
            self._state = self._state._replace(other={**other, **new})

    def _note_step(self) -> None:
        self._state = self._state._replace(is_edited=True)
