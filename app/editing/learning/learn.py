"""MIDI learn: which knob or pedal is bound to what, and what happens when it moves."""

import time
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import NamedTuple, Protocol

from psygnal import Signal

from app.editing.learning import targets
from app.editing.learning.controllers import ControlSource, Pedal, movement, source_named
from app.editing.learning.targets import STEPS
from app.editing.session import Session
from models import words
from models.errors import BadValue, EKeysError

# A longer pause ends a turn.
_TURN_SECONDS = 1.0


class BindingStore(Protocol):
    """Each model's targets, by `ControlSource.key`."""

    def read(self, model: str) -> Mapping[str, str]: ...

    def write(self, model: str, key: str, target: str | None) -> None:
        """None removes it. Raises EKeysError if it cannot be kept."""


class _Move(NamedTuple):
    value: int
    is_press: bool
    gesture: object


class MidiLearn:
    # The bindings, and so `taken`, have changed.
    changed = Signal()
    waiting_changed = Signal()
    # The set list is to go on by 1 or -1.
    stepped = Signal(int)

    def __init__(self, session: Session, store: BindingStore, now: Callable[[], float] = time.monotonic) -> None:
        self._session, self._store, self._now = session, store, now
        self.bindings: dict[ControlSource, str] = {}
        # Entries of the store that make no sense, by key. They stay there until the user removes them.
        self.damaged: dict[str, str] = {}
        # The (channel, controller) of each bound control change, both from 0. Any thread may read it.
        self.taken: frozenset[tuple[int, int]] = frozenset()
        # The parameter's name, or the `SetListStep`, that the next knob or pedal will be bound to.
        self.waiting: str | None = None
        # Whether the user is being asked something, or a transfer is running, so that no control could be used.
        self.is_paused: Callable[[], bool] = lambda: False
        self._model = ""
        self._pedals: defaultdict[ControlSource, Pedal] = defaultdict(Pedal)
        self._moved_at: dict[ControlSource, float] = {}
        self._gesture = object()
        # Those whose trouble has been told in this turn.
        self._told: set[ControlSource] = set()
        # A continuous pedal is learnt on its way down, and the rest of that press must do nothing.
        self._half_pressed: ControlSource | None = None
        self._unread_moves: dict[ControlSource, list[_Move]] = {}
        self._withheld: set[str] = set()
        session.control_moved.connect(self._take)
        session.document_replaced.connect(self._follow_document)
        self._follow_document()

    def can_learn(self, name: str) -> bool:
        return targets.is_target(self._session.editor.model, name)

    def start(self, name: str) -> None:
        if self.can_learn(name):
            self._session.editor.want(self._session.editor.hand_names)
            self._wait_for(name)

    def cancel(self) -> None:
        self._wait_for(None)

    def label(self, name: str) -> str:
        """What learning this name would bind."""
        editor = self._session.editor
        return targets.label_of(editor, targets.target_for(editor, name))

    def sources_of(self, name: str) -> list[ControlSource]:
        editor = self._session.editor
        return [source for source, target in self.bindings.items() if targets.name_of(editor, target) == name]

    def listed(self) -> list[tuple[ControlSource, str]]:
        """Each binding, with its target in words."""
        return [(one, targets.label_of(self._session.editor, self.bindings[one])) for one in sorted(self.bindings)]

    def forget(self, key: str) -> None:
        """By `ControlSource.key`, or the key of a damaged entry."""
        if fault := self._keep(key, None):
            self._session.notice.emit(f"It is forgotten only until E-Keys closes. {fault}")

    def _wait_for(self, name: str | None) -> None:
        self.waiting = name
        self.waiting_changed.emit()

    def _follow_document(self) -> None:
        editor = self._session.editor
        editor.remote_changed.connect(self._drop_reads)
        self._drop_reads()
        self.cancel()
        self._session.document.passing.keep_back(self.taken)
        if editor.model.id == self._model:
            return
        self._model, self.bindings, self.damaged = editor.model.id, {}, {}
        for key, target in self._store.read(self._model).items():
            if (source := source_named(key)) and self._fits(source, target):
                self.bindings[source] = target
            else:
                self.damaged[key] = target
        self._announce()
        if self.damaged:
            self._session.notice.emit(
                f"MIDI learn skipped what it cannot understand in settings.ini: {words.listed(list(self.damaged))}. "
                "See MIDI bindings in the Keyboard menu."
            )

    def _fits(self, source: ControlSource, target: str) -> bool:
        return target in STEPS if source.is_program else self.can_learn(target)

    def _drop_reads(self) -> None:
        """A move made for one keyboard, or in one mode, would come as a surprise in the next."""
        self._unread_moves.clear()
        self._withheld.clear()

    def _announce(self) -> None:
        self.taken = frozenset((one.channel, one.number) for one in self.bindings if not one.is_program)
        self._session.document.passing.keep_back(self.taken)
        self.changed.emit()

    def _keep(self, key: str, target: str | None) -> str:
        """Returns why it could not be stored, or nothing."""
        self.damaged.pop(key, None)
        if source := source_named(key):
            self._unread_moves.pop(source, None)
            self.bindings.pop(source, None)
            if target:
                self.bindings[source] = target
        self._announce()
        try:
            self._store.write(self._model, key, target)
        except EKeysError as fault:
            return str(fault)
        return ""

    def _take(self, message: bytes) -> None:
        if (moved := movement(message)) is None:
            return
        source, value = moved
        is_press = self._pedals[source].is_pressed_by(value)
        if self.is_paused():
            return
        if self.waiting and self._fits(source, self.waiting):
            self._follow_turn(source)
            self._half_pressed = source if value and not is_press else None
            self._bind(source, self.waiting)
        elif source in self.bindings:
            self._follow_turn(source)
            if source == self._half_pressed and (is_press or not value):
                self._half_pressed, is_press = None, False
            self._act(source, _Move(value, is_press, self._gesture))

    def _follow_turn(self, source: ControlSource) -> None:
        """Knobs that are turned together share a gesture, or each message would be an undo step."""
        now = self._now()
        if now - self._moved_at.get(source, float("-inf")) > _TURN_SECONDS:
            self._gesture = object()
            self._told.discard(source)
            if source == self._half_pressed:
                self._half_pressed = None
        self._moved_at[source] = now

    def _bind(self, source: ControlSource, name: str) -> None:
        editor = self._session.editor
        target, before = targets.target_for(editor, name), self.bindings.get(source)
        said = [f"{source.label} is now bound to {targets.label_of(editor, target)}."]
        if before not in (None, target):
            said.append(f"That replaces {targets.label_of(editor, str(before))}.")
        elif source.key in self.damaged:
            said.append(f"That replaces the damaged entry “{self.damaged[source.key]}”.")
        self.cancel()
        if fault := self._keep(source.key, str(target)):
            said.append(f"It lasts only until E-Keys closes. {fault}")
        self._session.notice.emit(" ".join(said))

    def _act(self, source: ControlSource, move: _Move) -> None:
        editor, target = self._session.editor, self.bindings[source]
        if target in STEPS:
            if move.is_press:
                self.stepped.emit(STEPS[target])
        elif source in self._unread_moves:
            self._unread_moves[source].append(move)
        elif unread := set(editor.unread(targets.names_to_read(editor, target))) - self._withheld:
            moves = self._unread_moves[source] = [move]
            editor.want(unread, lambda: self._was_read(source, moves, unread))
        else:
            try:
                self._edit(target, move)
            except BadValue as fault:
                if source not in self._told:
                    self._told.add(source)
                    self._session.notice.emit(str(fault))

    def _was_read(self, source: ControlSource, moves: list[_Move], asked: set[str]) -> None:
        if self._unread_moves.get(source) is not moves:
            return
        del self._unread_moves[source]
        self._withheld.update(self._session.editor.unread(asked))
        for move in moves:
            if source in self.bindings and not self.is_paused():
                self._act(source, move)

    def _edit(self, target: str, move: _Move) -> None:
        editor = self._session.editor
        name = targets.name_of(editor, target)
        if name is None:
            raise BadValue(f"{targets.label_of(editor, target)} cannot be set now: that hand's part is not known.")
        is_switch = targets.has_two_states(editor, name)
        if is_switch and not move.is_press:
            return
        changes = targets.changes_for(editor, name, move.value)
        # Checked here, since the editor would give a notice for each message of a turn.
        editor.check(changes)
        editor.edit(changes, gesture=None if is_switch else move.gesture)
