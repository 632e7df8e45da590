"""The one audition, for effects, tones, library entries and morphs: compare A with B, hear it dry, keep or cancel.

Side A begins as what was there, and side B as what is being tried. The audition lasts until it is kept or cancelled,
whatever page is showing. An edit of anything else keeps it first, so that Cancel never takes back more than was tried.
"""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from psygnal import Signal

from app.editing.editor import Change, Editor
from app.editing.values import Altered
from models.effects import effect_routing, effect_settings
from models.parameters.parameter import Parameter, Values
from models.setups import side_effects
from models.setups.values import in_context, text_of


class Subject(NamedTuple):
    """What is being tried. Another of the same `kind` takes its place."""

    kind: str
    title: str
    # For whoever began it to know it by.
    key: int | None = None


class Difference(NamedTuple):
    parameter: Parameter
    # The value in words, on side A and on side B.
    texts: tuple[str, str]


EFFECTS = Subject("effects", "Effects")


class Audition:
    changed = Signal()

    def __init__(self, editor: Editor) -> None:
        self._editor, self._model = editor, editor.model
        self.subject: Subject | None = None
        self.is_on_b = False
        # The values in which the side that is not being heard differs.
        self._other: Altered | None = None
        self._effects = frozenset(effect_settings.names_of(self._model))
        self._switches = [name for owner in self._model.parts if (name := f"{owner}.mfx") in self._model.parameters]
        # What the user may edit while trying effects, besides them. Both sides share it.
        self._routes: set[str] = set()
        self._dried: dict[str, tuple[bytes, bytes]] | None = None
        self._is_own_edit = self._is_tracking = False
        editor.editing.connect(self._before_edit)
        editor.edited.connect(self._note)
        editor.remote_changed.connect(self.end_dry)
        editor.read_first.changed.connect(self.changed)

    @property
    def is_on(self) -> bool:
        return self.subject is not None

    @property
    def is_waiting(self) -> bool:
        return any(map(self._editor.read_first.is_waiting, (self, EFFECTS)))

    @property
    def is_dry(self) -> bool:
        return self._dried is not None

    @property
    def has_changes(self) -> bool:
        now, editor = self.heard(), self._editor
        defaults = editor.assumed_defaults
        pairs = ((name, before, now.get(name)) for name, before in (editor.unrecorded or {}).items())
        return any(after is not None and after != (before or defaults.get(name)) for name, before, after in pairs)

    def heard(self) -> Values:
        """The values as they are being tried, whether or not they are dry for the moment."""
        values = self._editor.values
        return values | effect_routing.wet_again(self._model, values, self._dried) if self._dried else values

    def effects(self) -> dict[str, bytes]:
        return effect_settings.snapshot(self._model, self.heard())

    def other_effects(self) -> dict[str, bytes] | None:
        if self._other is None:
            return None
        other = {name: data for name, data in self._other.items() if name in self._effects}
        return side_effects.applied(self.effects(), other)

    def differences(self) -> list[Difference]:
        """All that differs between A and B, but for the slots of two insertion effects, which cannot be compared."""
        model, heard = self._model, self.heard()
        other = side_effects.applied(heard, self._other or {})
        defaults = self._editor.assumed_defaults
        sides = [{**defaults, **side} for side in ((other, heard) if self.is_on_b else (heard, other))]
        differing = {name for name in self._other or {} if sides[0].get(name) != sides[1].get(name)}
        differing |= {name.removesuffix("-lsb") for name in differing if name.endswith(".tone-lsb")}

        def text(side: Values, one: Parameter) -> str:
            return text_of(model, side, one) if one.name in side else "not known"

        return [
            Difference(in_context(model, heard, one), (text(sides[0], one), text(sides[1], one)))
            for one in (model.parameters[name] for name in sorted(differing, key=model.order.__getitem__))
            if not one.hidden and not ("mfx.type" in differing and one.owner == "mfx" and one.key.isdigit())
        ]

    def begin_effects(self) -> None:
        if not self.is_waiting and self.subject is not EFFECTS:
            self._when_read(EFFECTS, list, lambda: None, key=EFFECTS)

    def try_effects(self, setting: Values) -> None:
        """On the side that is being heard."""

        def names() -> list[str]:
            reloaded = (side_effects.reloaded_by(self._model, setting, name) for name in setting)
            return [*setting, *(name for names in reloaded for name in names)]

        def load() -> None:
            self._load_effects(effect_settings.with_sends_kept(self._model, self._editor.values, setting))

        types = (self._model.parameters[name] for name in setting if side_effects.is_trigger(name))
        if barred := [one for one in types if not self._editor.is_in_reach(one.name)]:
            self._editor.notice.emit(f"{barred[0].full_label} cannot be set now. {self._editor.mode_advice}")
            self.changed.emit()
        else:
            self._when_read(EFFECTS, names, load)

    def try_values(
        self, subject: Subject, values: Callable[[], Values], begun: Callable[[], object] = lambda: None
    ) -> None:
        """In place of the last of its kind, so that nothing of that one is left. `values` is asked after each read."""
        editor = self._editor

        def load() -> None:
            before = editor.unrecorded or {}
            tried = side_effects.outcome(self._model, side_effects.applied(editor.values, before), values())
            editor.unrecorded = {name: editor.values.get(name) for name in tried} | before
            self._is_tracking = False
            editor.revert(before | tried)
            self.subject, self._other, self.is_on_b = subject, dict(editor.unrecorded), True
            begun()

        self._when_read(subject, lambda: editor.read_first.overwritten_by(values()), load)

    def switch(self) -> None:
        """With nothing being tried, it begins on the effects, or returns to those that were cancelled."""
        cancelled = None if self.is_on else self._other

        def swap() -> None:
            other, self._is_tracking = cancelled or self._other or {}, False
            self._other = {name: self._editor.values.get(name) for name in other}
            self.is_on_b = bool(cancelled) or not self.is_on_b
            self._go_to(other)

        self._when_read(self.subject or EFFECTS, list, swap)

    def hear(self, *, b: bool) -> None:
        if b != self.is_on_b:
            self.switch()
        else:
            self.end_dry()
            self.changed.emit()

    def toggle_dry(self) -> None:
        editor = self._editor

        def dry() -> None:
            dried, self._is_tracking = effect_routing.dry(self._model, editor.values), False
            editor.apply({name: silent for name, (_, silent) in dried.items()}, "Dry")
            self._dried = dried

        def names() -> list[str]:
            unread_switches = (name for name in self._switches if not editor.is_editable(name))
            return [*unread_switches, *effect_routing.dry(self._model, editor.values)]

        if self.is_dry:
            self.end_dry()
        else:
            self._when_read(self.subject or EFFECTS, names, dry)

    def end_dry(self) -> None:
        dried, self._dried = self._dried, None
        if dried is not None:
            with self._own_edits(tracked=False):
                self._editor.apply(effect_routing.wet_again(self._model, self._editor.values, dried), "Effects on")
            self.changed.emit()

    def keep(self) -> None:
        """As one step of the history. A try that is still waiting for a read goes on waiting."""
        editor = self._editor
        self.end_dry()
        if self.subject is None:
            return
        title, before, has_changes = self.subject.title, editor.unrecorded or {}, self.has_changes
        self._end(None)
        if has_changes:
            after = {name: editor.values.get(name) for name in before}
            editor.record(title, Change(before, after, {name: data for name, data in after.items() if data}))
        self.changed.emit()

    def cancel(self) -> None:
        """Effects that were tried stay as the other side, in case this was a slip."""
        editor = self._editor
        editor.read_first.cancel(self)
        editor.read_first.cancel(EFFECTS)
        if self.subject is None:
            return
        heard, had_changes, self._dried = self.heard(), self.has_changes, None
        before = editor.unrecorded or {}
        tried: Altered = {name: heard.get(name) for name in before if name in self._effects}
        with self._own_edits(tracked=False):
            self._go_to(before)
            editor.revert(editor.unrecorded or {})
        is_blind = editor.reach.is_limited and any(
            editor.reach.by_channel(self._model.parameters[one]) for one in before
        )
        if had_changes and editor.remote and (is_blind or not editor.can_read):
            editor.notice.emit(
                f"Put back as far as E-Keys knows. What you had set on the {self._model.name}'s own panel"
                f" cannot be read{' in this mode' * is_blind}."
            )
        self._end(tried if had_changes and self.subject is EFFECTS else None)
        self.changed.emit()

    def end_if_unchanged(self) -> None:
        """An audition in which nothing changed needs no answer."""
        self.end_dry()
        self._editor.read_first.cancel(EFFECTS)
        if not self.has_changes and self.other_effects() == self.effects() and self.subject is EFFECTS:
            self.keep()

    def _when_read(
        self, subject: Subject, names: Callable[[], Collection[str]], act: Callable[[], None], key: object = None
    ) -> None:
        editor = self._editor
        routes = effect_routing.route_names(self._model, editor.part)

        def needed() -> list[str]:
            # Any of the effects may be edited next, and must not then keep a knob waiting.
            first = [*self._effects, *routes] if subject is EFFECTS and self.subject is not EFFECTS else []
            return [*(name for name in first if not editor.is_editable(name)), *names()]

        def go() -> None:
            self.end_dry()
            if self.subject and self.subject.kind != subject.kind:
                self._keep_for_another()
            if self.subject is None:
                self.subject, self._other, self.is_on_b, editor.unrecorded = subject, {}, True, {}
                self._routes = {*routes, *self._switches} - {f"{editor.part}.tone"}
            with self._own_edits(tracked=True):
                act()

        try:
            editor.read_first.cancel(EFFECTS)
            editor.read_first.then(subject.title, needed, go, key=key or self)
        finally:
            self.changed.emit()

    @contextmanager
    def _own_edits(self, *, tracked: bool) -> Iterator[None]:
        outer = self._is_own_edit, self._is_tracking
        self._is_own_edit, self._is_tracking = True, tracked
        try:
            yield
        finally:
            self._is_own_edit, self._is_tracking = outer

    def _go_to(self, side: Altered) -> None:
        editor = self._editor
        if self.subject is not EFFECTS:
            editor.revert(side)
            return
        defaults = editor.assumed_defaults
        self._load_effects(
            side_effects.applied(editor.values, {name: data or defaults.get(name) for name, data in side.items()})
        )

    def _load_effects(self, target: Values) -> None:
        for changes, again in effect_settings.steps_to(self._model, self._editor.values, target):
            self._editor.apply(changes, EFFECTS.title, again=again)

    def _keep_for_another(self) -> None:
        if self.subject and self.has_changes:
            self._editor.notice.emit(f"Kept what you were trying ({self.subject.title}). It is a step of Undo.")
        self.keep()

    def _end(self, other: Altered | None) -> None:
        self.subject, self._other, self.is_on_b, self._editor.unrecorded = None, other, False, None

    def _before_edit(self, names: Collection[str]) -> None:
        if self._is_own_edit:
            return
        # Whoever turns a knob wants to hear it.
        self.end_dry()
        if self.subject is not EFFECTS or not all(name in self._effects or name in self._routes for name in names):
            self._keep_for_another()

    def _note(self, before: Altered) -> None:
        if self.subject and self._other is not None and (self._is_tracking or not self._is_own_edit):
            self._other = {name: data for name, data in before.items() if name in self._effects} | self._other
