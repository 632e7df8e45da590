"""The one policy for reading before overwriting.

What a change overwrites is read first, so that Undo can bring it back. The change waits meanwhile, whatever page is
showing, and the user may hurry it or call it off. If the keyboard does not give it all, the user is asked.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import partial

from psygnal import Signal

from app.editing.values import HeldValues
from app.keyboard.progress import slow_read_seconds
from models import words
from models.errors import EKeysError
from models.parameters.parameter import Values
from models.setups import side_effects

Names = Callable[[], Collection[str]]


@dataclass(eq=False)
class Waiting:
    title: str
    # Asked again after each read, since what is read can widen it, as when a part turns out to play drums.
    names: Names
    action: Callable[[], object]
    key: object
    # False for an action that only takes the values, such as a save.
    overwrites: bool
    # Those that the user has seen the keyboard withhold, and need not be asked about.
    seen: Collection[str]
    asked: set[str] = field(default_factory=set)
    is_reading: bool = False


class ReadFirst:
    # Something began or stopped waiting.
    changed = Signal()

    def __init__(self, held: HeldValues) -> None:
        self._held = held
        self.waiting: list[Waiting] = []
        # Given a question, its details and the name of the button that goes ahead.
        self.confirm: Callable[[str, str, str], bool] = lambda question, details, action: False
        # Unknown, but no loss: as a macro or kit left them, or given up with the user's consent.
        self._expendable: set[str] = set()
        # Asked for and not given. Waiting for these again would hold up every step.
        self._refused: set[str] = set()
        held.remote_changed.connect(self._follow_remote)

    def then(
        self,
        title: str,
        names: Names,
        action: Callable[[], object],
        *,
        key: object = None,
        in_order: bool = False,
        overwrites: bool = True,
        seen: Collection[str] = (),
    ) -> bool:
        """Does `action` once `names` are known, and returns whether that was at once.

        It replaces what is waiting under the same `key`; or, with `in_order`, goes after it.
        """
        request = Waiting(title, names, action, key, overwrites, set(filter(self._held.is_editable, seen)))
        if key is not None and not in_order:
            self.cancel(key)
        if not self._missing(request) and not self.is_waiting(key):
            return self._carry_out(request)
        self.waiting.append(request)
        self._advance()
        return False

    def ahead(self, names: Names, done: Callable[[], object]) -> None:
        """Reads what a later change will need, with nothing waiting. `done` does not come if the keyboard goes."""
        held, remote = self._held, self._held.remote
        asked: set[str] = set()

        def go_on() -> None:
            if held.remote is not remote:
                return
            if missing := [name for name in held.unread(dict.fromkeys(names())) if name not in asked]:
                asked.update(missing)
                held.want(missing, go_on)
            else:
                done()

        go_on()

    def is_waiting(self, key: object) -> bool:
        return key is not None and any(one.key == key for one in self.waiting)

    def overwritten_by(self, changes: Values, *, again: bool = False) -> list[str]:
        """What a macro or kit reloads counts only once it is seen to differ."""
        held = self._held
        known = {name: data for name, data in changes.items() if again or name in held.values or name in self._refused}
        rhythms = [f"{name.removesuffix('tone')}rhythm" for name in changes if name.endswith(".tone")]
        rhythms = [name for name in rhythms if name in held.model.parameters and not held.is_settled(name)]
        names = [*changes, *rhythms, *side_effects.outcome(held.model, held.values, known, again=again)]
        # Going back to the present type gives its unused slots no meaning again, so they are not worth the wait.
        idle = side_effects.unused_slots(held.model, held.values) if "mfx.type" in changes else ()
        return [name for name in names if name not in idle]

    def note_reloaded(self, altered: Mapping[str, bytes | None]) -> None:
        self._expendable.update(name for name, data in altered.items() if data is None)

    def forget(self) -> None:
        """The keyboard's working memory is no longer what it was."""
        self._expendable.clear()
        self._refused.clear()

    def seconds_left(self) -> float:
        """Nothing where a bulk dump brings it all in moments."""
        names = {name for one in self.waiting for name in self._held.unread(one.asked)}
        return slow_read_seconds(self._held.reach, len(names))

    def hurry(self) -> None:
        """The user would rather not wait: changes are made though Undo cannot take them all back."""
        while self.waiting:
            request = self.waiting.pop(0)
            if request.overwrites:
                self._held.notice.emit(f"{request.title}: Undo cannot bring back what had not been read.")
                self._expendable.update(self._held.unread(request.names()), request.asked)
            self._carry_out_later(request, ask=False)
        self.changed.emit()

    def cancel(self, key: object = None) -> None:
        """With no `key`, all that is waiting."""
        kept = [one for one in self.waiting if key is not None and one.key != key]
        if kept != self.waiting:
            self.waiting = kept
            self.changed.emit()

    def _unknown(self, request: Waiting) -> list[str]:
        unread = self._held.unread(dict.fromkeys(request.names()))
        return [name for name in unread if name not in self._expendable] if request.overwrites else unread

    def _missing(self, request: Waiting) -> list[str]:
        unknown = [name for name in self._unknown(request) if name not in request.asked]
        return [name for name in unknown if name not in self._refused and not self._held.is_editable(name)]

    def _advance(self) -> None:
        """Also after a question, during which more may have come, so each turn starts afresh."""
        while self._held.remote and (request := next(filter(self._is_due, self.waiting), None)):
            try:
                missing = self._missing(request)
            except EKeysError:
                # The action meets the same fault, and reports it.
                missing = []
            if missing:
                request.asked.update(missing)
                request.is_reading = True
                self._held.want(missing, partial(self._was_read, request, self._held.remote))
            else:
                self.waiting.remove(request)
                self._carry_out_later(request, ask=True)
        self.changed.emit()

    def _is_due(self, request: Waiting) -> bool:
        earlier = self.waiting[: self.waiting.index(request)]
        return not request.is_reading and (request.key is None or all(one.key != request.key for one in earlier))

    def _was_read(self, request: Waiting, remote: object) -> None:
        if remote is self._held.remote:
            request.is_reading = False
            self._refused.update(self._held.unread(request.asked))
            self._advance()

    def _carry_out_later(self, request: Waiting, *, ask: bool) -> None:
        """Whoever asked for it is no longer there to catch a fault."""
        try:
            self._carry_out(request) if ask else request.action()
        except EKeysError as fault:
            self._held.notice.emit(str(fault))

    def _carry_out(self, request: Waiting) -> bool:
        held = self._held
        lost = [name for name in self._unknown(request) if name not in request.seen] if request.overwrites else []
        if lost:
            labels = [held.parameter(name).full_label for name in sorted(lost, key=held.model.order.__getitem__)]
            details = f"The {held.model.name} did not give {words.listed(labels)}."
            if not self.confirm(f"{request.title}: go ahead, although it cannot all be put back?", details, "Go ahead"):
                return False
            self._expendable.update(lost)
        request.action()
        return True

    def _follow_remote(self) -> None:
        """A save waits for the keyboard's return. A change would then come as a surprise, so it is called off."""
        self.forget()
        if dropped := [one.title for one in self.waiting if one.overwrites]:
            self._held.notice.emit(
                f"The keyboard is no longer connected, so this was not done: {words.listed(dropped)}."
            )
        self.waiting = [one for one in self.waiting if not one.overwrites]
        for request in self.waiting:
            request.asked, request.is_reading = set(), False
        self._advance()
