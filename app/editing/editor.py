"""Every edit goes through here: it is checked, recorded in the history, held, and sent if there is a keyboard."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from psygnal import Signal

from app.editing.history import WORKING_MEMORY, History, UndoStep, View
from app.editing.performer import Performer
from app.editing.read_first import ReadFirst
from app.editing.slots import ProgramSlots
from app.editing.tasks import Dispatcher
from app.editing.values import Altered, HeldValues
from app.keyboard.live.remote import Remote
from models.errors import BadValue
from models.instruments.reach import Reach
from models.parameters.parameter import Values
from models.parameters.zones import Hand
from models.planner.routes import with_dependents
from models.setups import side_effects
from models.setups.hands import Group, in_a_song, role_names, roles
from models.setups.setup import Setup
from models.setups.values import check_voice_reserve, in_context


class Change(NamedTuple):
    """With all that it overwrites, side effects included, so that undo brings all of it back."""

    before: Altered
    after: Altered
    # What has to be written, which leaves out all that a macro or type reloads by itself.
    sent: Values
    again: bool = False

    def followed_by(self, later: "Change") -> "Change":
        sent = {name: data for name, data in self.sent.items() if name not in later.after} | dict(later.sent)
        return Change(later.before | self.before, self.after | later.after, sent, self.again or later.again)


class Editor(HeldValues):
    # An edit of these names is about to be made.
    editing = Signal(object)
    # Values are being changed by an edit, an undo or an audition: what each was before, by name.
    edited = Signal(object)
    # A step on working memory has joined the history.
    recorded = Signal()
    # The `sent` of each change.
    written = Signal(object)
    # Some that were changed no longer count so.
    saved = Signal()
    part_selected = Signal(str)
    roles_changed = Signal()
    silenced_changed = Signal()

    def __init__(self, setup: Setup, dispatcher: Dispatcher) -> None:
        super().__init__(setup, dispatcher)
        self.history, self.slots = History(), ProgramSlots(self)
        self.performer, self.read_first = Performer(self), ReadFirst(self)
        self.roles, self._has_song = roles(self.reach, self.values), False
        self._role_names = role_names(self.model)
        self.part, self.follows_right_hand = self.right_hand, True
        self.silenced: frozenset[str] = frozenset()
        # Since connecting. The end of a mute can be lost with the cable too.
        self.ever_silenced: frozenset[str] = frozenset()
        # While an audition lasts, edits stay out of the history, and what they overwrote is gathered here.
        self.unrecorded: Altered | None = None
        self._gesture: tuple[object, UndoStep, Change] | None = None
        self.changed.connect(self._follow_levels)
        self.changed.connect(self._follow_role_values)

    @property
    def right_hand(self) -> str:
        return next(owner for owner, role in self.roles.items() if role.hand is Hand.RIGHT)

    def keys_play(self, owner: str) -> bool:
        role = self.roles[owner]
        if self.performer.is_passing:
            return role.hand is not None and self.shown(role.hand.setting("on")) == b"\x01"
        if role.hand not in (None, Hand.RIGHT):
            # A piano's other hands play only through E-Keys, and one that the globals give only in arranger mode.
            model = self.model
            return model.arranger is not None and (role.hand in model.hands or self.reach.has_arranger)
        return role.group is Group.HANDS

    @property
    def has_song(self) -> bool:
        return self._has_song

    def follow_song(self, *, is_open: bool) -> None:
        self._has_song = is_open
        self._follow_roles()

    def select_part(self, owner: str) -> None:
        """While the right hand is selected, the selection moves with it to another part."""
        self.follows_right_hand = owner == self.right_hand
        if owner != self.part:
            self.part = owner
            self.part_selected.emit(owner)

    def silence(self, owners: Collection[str]) -> None:
        """Mute and solo. They reach the keyboard only, and never the setup, a file or a backup."""
        self.silenced = frozenset(owners)
        self.ever_silenced |= self.silenced
        self._send_silence()
        self.silenced_changed.emit()

    def check(self, changes: Values) -> None:
        """Only the user's own edits are held to the ranges."""
        after = side_effects.with_changes(self.values, changes)
        check_voice_reserve(self.model, self.values, changes)
        for name, data in changes.items():
            parameter = in_context(self.model, after, self.model.parameters[name])
            if not self.is_in_reach(name):
                raise BadValue(f"{parameter.full_label} cannot be set now. {self.mode_advice}")
            if not parameter.scale.holds(data):
                raise BadValue(f"{parameter.full_label} takes {parameter.scale.range_text()}.")

    def edit(self, changes: Values, text: str = "", *, gesture: object = None, again: bool = False) -> bool:
        """The user's own edit. Edits in a row with the same `gesture` are one undo step.

        With `again`, a macro or type that is already chosen reloads its values. False if it was refused or waits.
        """
        try:
            self.check(changes)
        except BadValue as fault:
            self.notice.emit(str(fault))
            self._announce(changes)
            return False
        text = text or self.parameter(next(iter(changes))).full_label
        return self._when_read(changes, text, gesture, again, seen=changes)

    def apply(self, changes: Values, text: str, *, gesture: object = None, again: bool = False) -> bool:
        """Like `edit`, for values from a file, the library or another part, which are taken as they are."""
        return self._when_read(changes, text, gesture, again, seen=())

    def apply_diff(self, target: Values, text: str) -> bool:
        """Like `apply`, for a whole setup, of which only what differs is recorded."""
        return self.apply({name: target[name] for name in self._differing(target) if name in target}, text)

    def revert(self, altered: Altered) -> None:
        """Goes to values that were there before, outside the history. Those that are None become unknown."""
        needed = self._differing(altered) | set(filter(side_effects.is_trigger, altered))
        if needed:
            self._change({name: data for name, data in altered.items() if name in needed}, None, False)

    def record(self, text: str, change: Change, gesture: object = None) -> None:
        """Adds a change that has been made to the history."""
        last = self._gesture
        is_same_gesture = bool(last and last[0] == gesture and self.history.done[-1:] == [last[1]])
        if last and is_same_gesture:
            text, change = last[1].text, last[2].followed_by(change)
        step = self._step(text, change)
        self._gesture = None if gesture is None else (gesture, step, change)
        if WORKING_MEMORY in step.touches:
            self.recorded.emit()
        if is_same_gesture:
            self.history.undone.clear()
            self.history.replace_last(None if change.before == change.after else step)
        else:
            self.history.add(step)

    def mark_saved(self, names: Iterable[str] | None = None) -> None:
        """These values, or all, now count as unchanged."""
        marked = list(self._baseline if names is None else self._baseline.keys() & names)
        for name in marked:
            del self._baseline[name]
        self._announce(marked)
        self.saved.emit() if marked else None

    def give_up(self, names: Iterable[str]) -> None:
        """The keyboard's values stand, whatever the user had made of these."""
        given_up = set(names)
        self.own -= given_up
        theirs = {name: self.unsent.pop(name) for name in given_up & self.unsent.keys()}
        keys = self._put_in_records(theirs)
        self._hold(theirs, confirmed=True)
        self.mark_saved(given_up)
        self.stored_changed.emit(keys)

    def attach(self, remote: Remote | None) -> None:
        """With None the keyboard has gone. When one comes, the user's own values stay, and the rest is read afresh."""
        is_same = remote is not None and remote is self.remote
        # A reset leaves stored memory as it was, and the connection does not report it again.
        lasting = set(self.stored) if is_same else set()
        self._serial = self._serial if is_same else 0
        self.remote, self.reach = remote, remote.reach if remote else Reach(self.model)
        self._unconfirmed |= {name for name in self.values if self.model.parameters[name].owner not in lasting}
        self._unreadable.clear()
        self._edited_at.clear()
        self.silenced = self.ever_silenced = frozenset()
        known = list(self.values)
        if remote:
            self.unsent = dict.fromkeys((self.own & self.values.keys()) - self.model.local_names)
            owners = {self.model.parameters[name].owner for name in self.unsent} | lasting
            self.stored = {key: packets for key, packets in self.stored.items() if key in owners}
            kept = self.unsent.keys() | {one.name for key in self.stored for one in self.model.by_owner[key]}
            kept |= self.model.local_names
            self.values = {name: data for name, data in self.values.items() if name in kept}
        self.silenced_changed.emit()
        self._follow_roles()
        self.remote_changed.emit()
        # Whether an unread value can be edited depends on the connection.
        self._announce([*known, *self._watchers])

    def follow_mode(self) -> None:
        """The keyboard has turned out to be in a mode, and holds what it did."""
        if self.remote:
            self.reach = self.remote.reach
            self._follow_roles()
            self.remote_changed.emit()
            self._announce(self._watchers)

    def send_unsent(self, names: Collection[str]) -> None:
        """With all that a macro or kit among them overwrites."""
        sent = {name: self.values[name] for name in with_dependents(self.model, self.values, names) & self.own}
        if self.remote and sent:
            reloading = [name for name in sent if side_effects.is_trigger(name) and name in self.unsent]
            reloaded = (side_effects.reloaded_by(self.model, self.values, name) for name in reloading)
            self._send(dict.fromkeys(name for names in reloaded for name in names) | sent, sent, reloading)

    def _differing(self, target: Altered | Values) -> set[str]:
        differing = [name for name, data in target.items() if self.values.get(name) != data]
        return with_dependents(self.model, side_effects.applied(self.values, dict(target)), differing)

    def _when_read(self, changes: Values, text: str, gesture: object, again: bool, seen: Collection[str]) -> bool:
        if unread := [name for name in changes if self.is_stored(name) and name not in self.values]:
            self.notice.emit(f"{self.model.parameters[unread[0]].title} has not been read yet.")
            return False
        is_made = self.read_first.then(
            text,
            lambda: self.read_first.overwritten_by(changes, again=again),
            lambda: self._make(changes, text, gesture, again),
            key=frozenset(name.removesuffix("-lsb") for name in changes),
            seen=seen,
        )
        if not is_made:
            self._announce(changes)
        return is_made

    def _make(self, changes: Values, text: str, gesture: object, again: bool) -> None:
        self.editing.emit(changes.keys())
        outcome = side_effects.outcome(self.model, self.values, changes, again=again)
        if not again and all(self.values.get(name) == data for name, data in outcome.items()):
            self.send_unsent(changes.keys() & self.unsent.keys())
            return
        # A reloaded value that happens to stay the same must still be sent after the macro when this is undone.
        before = {name: self.values.get(name) for name in outcome}
        if self.unrecorded is not None:
            self.unrecorded = before | self.unrecorded
            self._change(outcome, changes, again)
        else:
            self._change(outcome, changes, again)
            self.record(text, Change(before, outcome, dict(changes), again), gesture)

    def _step(self, text: str, change: Change) -> UndoStep:
        """A field is remembered by its program's number, so that the step follows the program to another slot."""
        parameters, slots = self.model.parameters, self.slots
        numbers = {name: slots.holders[parameters[name].owner] for name in change.after if self.is_stored(name)}

        def present_name(name: str) -> str | None:
            if name not in numbers:
                return name
            key = slots.key_of(numbers[name])
            return key and f"{key}.{parameters[name].key}"

        def go_to(altered: Altered, sent: Values | None, again: bool) -> None:
            placed: Altered = {}
            for name, data in altered.items():
                if present := present_name(name):
                    placed[present] = data
                elif data is not None:
                    slots.change_unplaced(numbers[name], parameters[name].key, data)
            self._change(placed, None if numbers else sent, again)

        def place() -> str | View | None:
            names = (*filter(side_effects.is_trigger, change.sent), *change.sent, *change.after)
            first = next((name for name in names if not parameters[name].hidden), None)
            return first and (present_name(first) or View.BANK)

        return UndoStep(
            text,
            lambda: go_to(change.before, None, False),
            lambda: go_to(change.after, change.sent, change.again),
            place,
            frozenset(numbers.get(name, WORKING_MEMORY) for name in change.after),
        )

    def _change(self, altered: Altered, sent: Values | None, again: bool) -> None:
        """Makes `altered` so. `sent` is the part of it that must be written; None means all, as in an undo."""
        if sent is None:
            if self.remote:
                altered = self._with_defaults(altered)
            sent = {name: data for name, data in altered.items() if data is not None}
        forgotten = {name for name, data in altered.items() if data is None and name in self.values}

        def must_reload(name: str) -> bool:
            """The only way back to an unknown bank LSB, or an unknown drum map, is the tone by itself."""
            if again or self.values.get(name) != sent[name] or name in self.unsent or f"{name}-lsb" in forgotten:
                return True
            return not forgotten.isdisjoint(side_effects.reloaded_by(self.model, self.values, name))

        before = {name: self.values.get(name) for name in altered}
        self._baseline |= {name: data for name, data in before.items() if name not in self._baseline}
        self.edited.emit(before)
        self._send(altered, sent, [name for name in sent if side_effects.is_trigger(name) and must_reload(name)])

    def _send(self, altered: Altered, sent: Values, reloading: list[str]) -> None:
        self.read_first.note_reloaded(altered)
        self.own.difference_update(altered)
        self.own.update(name for name, data in altered.items() if data is not None)
        for name in altered.keys() & self.unsent.keys():
            del self.unsent[name]
        self.written.emit(sent)
        self._serial += 1
        self._edited_at |= dict.fromkeys(altered, self._serial)
        if self.remote:
            following = side_effects.following_changes(self.model, self.values, sent)
            carried = {name: data for name, data in sent.items() if name not in self.model.local_names}
            self.remote.send(carried | following, self._serial, reloading)
        keys = self._put_in_records(altered)
        self._hold(altered, confirmed=self.remote is None)
        if keys:
            self.slots.note_edit(keys)
            self.stored_changed.emit(keys)

    def _with_defaults(self, altered: Altered) -> Altered:
        unknown = {name for name, data in altered.items() if data is None and not self.can_read_value(name)}
        assumed = self.assumed_defaults
        defaults = {name: assumed[name] for name in unknown if name in assumed}
        lsbs = {name: b"\x00" for name in unknown if name.endswith(".tone-lsb")}
        if unknown - defaults.keys() - lsbs.keys() and not any(map(side_effects.is_trigger, altered)):
            self.notice.emit("What it was before is not known, so the keyboard keeps the newer value.")
        elif defaults.keys() - self.model.local_names and self.can_read and self.unrecorded is None:
            self.notice.emit("What it was before could not be read, so it now has its default.")
        return {**altered, **defaults, **lsbs}

    def _follow_role_values(self, changed: frozenset[str]) -> None:
        if not self._role_names.isdisjoint(changed):
            self._follow_roles()

    def _follow_roles(self) -> None:
        if self.remote:
            self._last_reach = self.reach
        found = roles(self._last_reach, self.values)
        found = in_a_song(self.model, found) if self._has_song else found
        if list(found.values()) != list(self.roles.values()):
            self.roles = found
            if self.follows_right_hand:
                self.select_part(self.right_hand)
            self.roles_changed.emit()

    def _follow_levels(self, changed: frozenset[str]) -> None:
        if any(f"{owner}.level" in changed for owner in self.silenced):
            self._send_silence()

    def _send_silence(self) -> None:
        levels = {f"{owner}.level": self.shown(f"{owner}.level") for owner in self.silenced}
        if self.remote:
            self.remote.silence({name: data for name, data in levels.items() if data and self.is_editable(name)})
