"""Keeps a song's edits in step with the editor: its edits, auditions, A and B, and Undo."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from app.editing.audition import Audition
from app.editing.compare import ABCompare
from app.editing.editor import Editor
from app.editing.history import WORKING_MEMORY, UndoStep
from app.editing.values import Altered
from models.parameters.parameter import Values
from models.parameters.tones import Tone
from models.setups.side_effects import is_trigger, reloaded_by
from models.songs.edits import SongEdits
from models.songs.outline import Passage, is_level
from models.songs.state import song_names


class _Sides(NamedTuple):
    heard: SongEdits = SongEdits()
    other: SongEdits = SongEdits()
    is_on_b: bool = False


class SongChanges:
    """The editor's steps hold the values of one moment of the song. So each step also gets the edits as they were
    after it, and those count when the history comes back to it."""

    def __init__(
        self,
        editor: Editor,
        audition: Audition,
        sides: ABCompare,
        own: Callable[[], Values],
        changed: Callable[[], None],
    ) -> None:
        """`own` gives the song's own values where it now is."""
        self._editor, self._audition, self._compare, self._own, self._changed = editor, audition, sides, own, changed
        self._sides = self._at_first = _Sides()
        self._after: dict[int, tuple[UndoStep, _Sides]] = {id(one): (one, self._sides) for one in editor.history.done}
        self._at_last_step = self._sides
        self._altered: set[str] = set()
        self._has_warned = self._was_tried = False
        self._connections = (
            (editor.edited, self._note),
            (editor.changed, self._take_edit),
            (editor.history.changed, self._follow_history),
            (audition.changed, self._follow_audition),
        )
        for signal, slot in self._connections:
            signal.connect(slot)

    def close(self) -> None:
        for signal, slot in self._connections:
            signal.disconnect(slot)

    @property
    def edits(self) -> SongEdits:
        return self._sides.heard

    @property
    def other_edits(self) -> SongEdits:
        return self._sides.other

    def replace_tone(self, text: str, passage: Passage, tone: Tone | None) -> None:
        """None gives the passage back the tone that it would have without this."""
        self._audition.keep()
        key = (passage.owner, passage.number)
        tones = {other: one for other, one in self.edits.tones.items() if other != key} | ({key: tone} if tone else {})
        self._make_step(text, self.edits._replace(tones=tones), f"{passage.owner}.tone")

    def add(self, text: str, fixes: SongEdits) -> None:
        """What the user has chosen already stays."""
        self._audition.keep()
        own = self.edits
        tones = {key: tone for key, tone in fixes.tones.items() if f"{key[0]}.tone" not in own.values}
        values = {**fixes.values, **own.values}
        self._make_step(text, SongEdits(values, own.levels_from, {**tones, **own.tones}, fixes.is_respaced), None)

    def _make_step(self, text: str, edits: SongEdits, place: str | None) -> None:
        if edits != self.edits:
            self._enter(self._sides._replace(heard=edits))
            self._editor.history.add(UndoStep(text, tuple, tuple, lambda: place, frozenset([WORKING_MEMORY])))

    def keep_as_first(self) -> None:
        """The steps that led here are about to be dropped."""
        self._at_first = self._sides
        self._after = {key: (step, self._sides) for key, (step, _) in self._after.items()}

    def _enter(self, sides: _Sides) -> None:
        if sides != self._sides:
            self._sides = sides
            self._changed()

    def _note(self, before: Altered) -> None:
        self._altered.update(before)

    def _take_edit(self, _changed: frozenset[str]) -> None:
        altered, self._altered = self._altered, set()
        if not altered:
            return
        model = self._editor.model
        ours = altered & song_names(model)
        foreign = (model.parameters[name] for name in altered - ours)
        if not self._has_warned and (other := next((one for one in foreign if not one.area.stored), None)):
            self._has_warned = True
            self._editor.notice.emit(f"{other.title} cannot be put in a song, so this change is not saved with it.")
        self._enter(self._sides._replace(heard=self._with(ours)))

    def _with(self, names: Collection[str]) -> SongEdits:
        model, now, own = self._editor.model, self._editor.values, self._own()
        values, levels, tones = dict(self.edits.values), dict(self.edits.levels_from), dict(self.edits.tones)
        for tone in {name.removesuffix("-lsb") for name in names if name.endswith((".tone", ".tone-lsb"))}:
            pair = {name: now[name] for name in (tone, f"{tone}-lsb") if name in now}
            tones = {key: one for key, one in tones.items() if f"{key[0]}.tone" != tone}
            values.pop(tone, None)
            values.pop(f"{tone}-lsb", None)
            if tone in pair and any(own.get(name, data) != data for name, data in pair.items()):
                values |= pair
        # Once a macro or type is the user's, so is all that it loads, even what happens to be as in the song.
        loaded: set[str] = set()
        for name in sorted((name for name in names if ".tone" not in name), key=lambda name: not is_trigger(name)):
            owner = model.parameters[name].owner
            trigger = "mfx.type" if owner == "mfx" else f"{owner}.macro"
            if trigger in values and trigger != name:
                loaded.update(reloaded_by(model, now, trigger))
            values.pop(name, None)
            levels.pop(name, None)
            if name in loaded or (name in now and now[name] != own.get(name)):
                values[name] = now.get(name)
                levels |= {name: own[name][0]} if is_level(name) and name in own else {}
        return SongEdits(values, levels, tones, self.edits.is_respaced)

    def _follow_history(self) -> None:
        done, compare = self._editor.history.done, self._compare
        if not done or id(done[-1]) in self._after:
            self._at_last_step = self._after[id(done[-1])][1] if done else self._at_first
        else:
            sides, before = self._sides, self._at_last_step
            if compare.is_on_b != before.is_on_b:
                sides = _Sides(before.other, before.heard, compare.is_on_b)
            elif sides == before and not compare.other_values():
                sides = sides._replace(other=sides.heard)
            self._at_last_step, self._after[id(done[-1])] = sides, (done[-1], sides)
        self._enter(self._at_last_step)

    def _follow_audition(self) -> None:
        """One that was cancelled leaves no step."""
        if not self._audition.is_on and not self._audition.is_waiting and self._was_tried:
            self._enter(self._at_last_step)
        self._was_tried = self._audition.is_on
