"""The setup being edited. Every edit goes through here: undo command, model, then the keyboard if there is one."""

from collections.abc import Collection
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack

from app.keyboard.live.remote import Remote
from app.ui.held_values import HeldValues
from app.ui.history import Altered, Edit
from app.ui.performer import Performer
from app.ui.read_first import ReadFirst
from models.errors import BadValue
from models.parameters.parameter import Values
from models.planner.routes import with_dependents
from models.setups import side_effects
from models.setups.setup import Setup, with_field
from models.setups.values import check_voice_reserve, in_context


class Editor(HeldValues):
    """One model's values. Pages are built for one Editor, and thrown away with it."""

    # The user changed values: what each was before, by name.
    edited = Signal(object)
    # What the change asks to have written, which leaves out all that a macro or type reloads by itself.
    written = Signal(object)
    part_selected = Signal(str)
    silenced_changed = Signal()
    # True when a try-out begins, False when it is kept or cancelled.
    trying_changed = Signal(bool)
    # The keyboard was connected or has gone.
    remote_changed = Signal()
    # A line for the user.
    notice = Signal(str)

    def __init__(self, setup: Setup, parent: QObject | None = None) -> None:
        super().__init__(setup, parent)
        self.undo_stack = QUndoStack(self)
        self.performer, self.read_first = Performer(self), ReadFirst(self)
        self.part = next(iter(self.model.parts))
        self.silenced: frozenset[str] = frozenset()
        self._tryout: Altered | None = None
        self.changed.connect(self._follow_levels)

    def select_part(self, owner: str) -> None:
        if owner != self.part:
            self.part = owner
            self.part_selected.emit(owner)

    def silence(self, owners: Collection[str]) -> None:
        """Mute and solo. They reach the keyboard only, and never the setup, a file or a backup."""
        self.silenced = frozenset(owners)
        self._send_silence()
        self.silenced_changed.emit()

    def edit(self, changes: Values, text: str = "", *, gesture: object = None, again: bool = False) -> bool:
        """The user's own edit, held to the ranges. Edits in a row with the same `gesture` are one undo step.

        With `again`, a macro or type that is already chosen reloads its values. False, with a notice, if refused.
        """
        after = {**self.values, **changes}
        try:
            check_voice_reserve(self.model, self.values, changes)
            for name, data in changes.items():
                parameter = in_context(self.model, after, self.model.parameters[name])
                if not parameter.scale.holds(data):
                    raise BadValue(f"{parameter.full_label} takes {parameter.scale.range_text()}.")
        except BadValue as fault:
            self.notice.emit(str(fault))
            self._announce(changes)
            return False
        return self.apply(changes, text or self.parameter(next(iter(changes))).full_label, gesture=gesture, again=again)

    def apply(self, changes: Values, text: str, *, gesture: object = None, again: bool = False) -> bool:
        """Like `edit`, for values from a file, the library or another part, which are taken as they are."""
        parameters = self.model.parameters
        if unread := [name for name in changes if parameters[name].area.stored and name not in self.values]:
            self.notice.emit(self.tr("{0} has not been read yet.").format(parameters[unread[0]].title))
            return False
        outcome = side_effects.outcome(self.model, self.values, changes, again=again)
        altered = {name: data for name, data in outcome.items() if self.values.get(name) != data}
        if not altered and not again:
            return True
        retry = partial(self.apply, changes, text, gesture=gesture, again=again)
        if self.read_first.holds_back(changes, outcome, retry):
            self._announce(changes)
            return False
        # A reloaded value that happens to stay the same must still be sent after the macro when this is undone.
        before = {name: self.values.get(name) for name in outcome}
        if self._tryout is None:
            self.undo_stack.push(Edit(text, self._change, before, outcome, dict(changes), gesture, again))
        else:
            self._tryout = before | self._tryout
            self._change(outcome, changes, again)
        return True

    @property
    def is_trying(self) -> bool:
        return self._tryout is not None

    def begin_tryout(self) -> None:
        """From now on edits bypass undo, until they are kept as one step or cancelled."""
        if self._tryout is None:
            self._tryout = {}
            self.trying_changed.emit(True)

    def keep_tryout(self, text: str) -> None:
        before, self._tryout = self._tryout, None
        if before is None:
            return
        after = {name: self.values.get(name) for name in before}
        if after != before:
            sent = {name: data for name, data in after.items() if data is not None}
            self.undo_stack.push(Edit(text, self._change, before, after, sent, None, False, done=True))
        self.trying_changed.emit(False)

    def cancel_tryout(self) -> None:
        before, self._tryout = self._tryout, None
        if before is None:
            return
        self._change(before, None, False)
        if before and self.remote and not self.remote.readable:
            self.notice.emit(
                self.tr(
                    "The {0} cannot be read: it has back the values that E-Keys had sent, and otherwise the defaults."
                ).format(self.model.name)
            )
        self.trying_changed.emit(False)

    def apply_diff(self, target: Values, text: str) -> bool:
        """Like `apply`, for a whole setup, of which only what differs is recorded."""
        differing = [name for name, data in target.items() if self.values.get(name) != data]
        needed = with_dependents(self.model, {**self.values, **target}, differing)
        return self.apply({name: target[name] for name in needed if name in target}, text)

    def mark_saved(self) -> None:
        names, self._baseline = list(self._baseline), {}
        self.undo_stack.setClean()
        self._announce(names)

    def attach(self, remote: Remote | None) -> None:
        """With None the keyboard has gone, and nothing that was read from it can be trusted."""
        self.remote = remote
        self._unconfirmed = set(self.values)
        self._edited_at.clear()
        self._serial = 0
        self.silenced = frozenset()
        self.silenced_changed.emit()
        self.remote_changed.emit()
        self._announce(self.values)

    def _change(self, altered: Altered, sent: Values | None, again: bool) -> None:
        """Makes `altered` so. `sent` is the part of it that must be written; None means all, as in an undo."""
        if sent is None:
            if self.remote and not self.remote.readable:
                altered = self._with_defaults(altered)
            sent = {name: data for name, data in altered.items() if data is not None}
        triggers = [name for name in sent if side_effects.is_trigger(name)]
        reloading = [name for name in triggers if again or self.values.get(name) != sent[name]]
        # A bank LSB cannot be read. The way back to an unknown one is the tone by itself, even if that is the same.
        forgotten = {name for name, data in altered.items() if data is None and name in self.values}
        reloading += [name for name in triggers if f"{name}-lsb" in forgotten and name not in reloading]
        before = {name: self.values.get(name) for name in altered}
        self._baseline = before | self._baseline
        self.read_first.note(altered)
        self.edited.emit(before)
        self.written.emit(sent)
        self._serial += 1
        self._edited_at |= dict.fromkeys(altered, self._serial)
        if self.remote:
            self.remote.send(
                {**sent, **side_effects.reconnected_parts(self.model, self.values, sent)}, self._serial, reloading
            )
        for name, data in altered.items():
            parameter = self.model.parameters[name]
            if parameter.area.stored and data is not None:
                self.stored[parameter.owner] = with_field(self.model, self.stored[parameter.owner], parameter, data)
        self._hold(altered, confirmed=self.remote is None)

    def _with_defaults(self, altered: Altered) -> Altered:
        """A keyboard that cannot be read was shown at its defaults, so that is what going back means."""
        known = {name: data for name, data in altered.items() if data is not None}
        defaults = {name: self.model.defaults[name] for name in altered.keys() - known if name in self.model.defaults}
        lsbs = {name: b"\x00" for name in altered.keys() - known if name.endswith(".tone-lsb")}
        if altered.keys() - known - defaults.keys() - lsbs.keys() and not any(map(side_effects.is_trigger, altered)):
            self.notice.emit(self.tr("What it was before is not known, so the keyboard keeps the newer value."))
        return {**altered, **defaults, **lsbs}

    def _follow_levels(self, changed: frozenset[str]) -> None:
        if any(f"{owner}.level" in changed for owner in self.silenced):
            self._send_silence()

    def _send_silence(self) -> None:
        levels = {f"{owner}.level": self.shown(f"{owner}.level") for owner in self.silenced}
        if self.remote:
            self.remote.silence({name: data for name, data in levels.items() if data and self.is_editable(name)})
