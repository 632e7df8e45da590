"""Sounds in the open document: taking what the hands play, trying one, and the one from last time."""

from collections.abc import Callable
from datetime import date
from pathlib import Path

from psygnal import Signal

from app.editing.audition import Audition, Subject
from app.editing.editor import Editor
from app.editing.unsent import UnsentEdits
from app.storage import data_folder, write_atomically
from models.errors import BadValue, EKeysError
from models.parameters.parameter import Values
from models.planner import unknown_routing
from models.remarks import Line, Remark, listed
from models.setups import side_effects, sounds
from models.setups.setup import Setup

# The kind of audition for whatever comes from the library.
LIBRARY_ENTRY = "library entry"
LAST_FOLDER = "last-sounds"


class Sounds:
    def __init__(self, editor: Editor, audition: Audition) -> None:
        self._editor, self._audition, self._model = editor, audition, editor.model
        self._latest_try: object = None
        # The last that the user saved to the library.
        self.saved: Setup | None = None

    def names(self) -> list[str]:
        """All that must be known to take a sound, or to put one in its place."""
        editor = self._editor
        rhythms = (f"{part}.rhythm" for part in editor.hands.values())
        return [*self._hand_names(), *rhythms, *sounds.sound_names(self._model, editor.hands)]

    def names_to_send(self, values: Values) -> list[str]:
        """All that sending these would read first, whatever is sent before them."""
        editor = self._editor
        overwritten = editor.read_first.overwritten_by(values, again=True)
        sent = {name: data for name, data in values.items() if name not in self._model.local_names}
        return [*overwritten, *unknown_routing(editor.reach, editor.values, sent)]

    def present(self) -> Setup:
        """What the hands play, as far as it is known."""
        editor = self._editor
        # An arranger's panel sets its tones, so their defaults say nothing.
        assumed = {
            name: data
            for name in sounds.sound_names(self._model, editor.hands)
            if (data := editor.assumed_defaults.get(name)) and not (editor.can_read and ".tone" in name)
            if not self._is_loaded_by_type(name)
        }
        return sounds.sound_of(self._model, assumed | dict(self._audition.heard()), editor.hands)

    def take(self, done: Callable[[Setup], object]) -> None:
        """What the hands play, once it has been read."""

        def give() -> None:
            if not sounds.fits_a_sound(sound := self.present()):
                raise BadValue("Nothing that the hands play is known yet, so there is no sound to save.")
            if unread := [self._model.parameters[name] for name in self._editor.unread(self.names())]:
                self._editor.notice.emit(str(Remark(f"The {self._model.name} did not give ", listed(unread), ".")))
            done(sound)

        self._editor.read_first.then("Save the sound", self.names, give, key=self, overwrites=False)

    def placed(self, sound: Setup) -> tuple[dict[str, bytes], list[Line]]:
        """The changes that make the hands play it, and sentences on what is left out."""
        editor, model = self._editor, self._model
        carried, remarks = sounds.placed(sound, model, editor.hands, editor.values)
        played = {hand: part for hand, part in editor.hands.items() if hand in sounds.hands_in(sound)}
        implied = sounds.implied(model, carried.values, played)
        wanted = {name: data for name, data in implied.items() if name in editor.values} | carried.values
        beyond = [name for name in wanted if not editor.is_in_reach(name) and not model.parameters[name].hidden]
        if missed := [model.parameters[name] for name in beyond if wanted[name] != editor.shown(name)]:
            remarks.append(Remark("Left out: ", listed(missed, 3), f". {editor.mode_advice}"))
        return {name: data for name, data in wanted.items() if name not in beyond}, remarks

    def try_sound(self, sound: Setup, subject: Subject, begun: Callable[[list[Line]], object]) -> None:
        """So that it is heard soon, unread values that it leaves at their defaults follow when they have been read."""
        editor, audition = self._editor, self._audition
        self._latest_try = this_try = object()

        def first() -> Values:
            values = self.placed(sound)[0]
            later = {name for name in editor.unread(values) if values[name] == self._model.defaults.get(name)}
            later -= {name for name in later if any(values.get(f"{name}-lsb", b""))}
            return {name: data for name, data in values.items() if name.removesuffix("-lsb") not in later}

        def heard() -> None:
            begun(self.placed(sound)[1])
            editor.read_first.ahead(self.names, complete)

        def complete() -> None:
            is_tried = self._latest_try is this_try and audition.subject is subject and audition.is_on_b
            values = self.placed(sound)[0] if is_tried and not audition.is_waiting else {}
            if any(audition.heard().get(name) != data for name, data in values.items()):
                audition.try_values(subject, lambda: self.placed(sound)[0])

        def start() -> None:
            audition.try_values(subject, first, heard)

        editor.read_first.then(subject.title, self._hand_names, start, key=audition, overwrites=False)

    def load(self, sound: Setup, title: str, done: Callable[[list[Line]], object]) -> None:
        """As one step of the history."""
        editor = self._editor

        def names() -> list[str]:
            return [*self.names(), *editor.read_first.overwritten_by(self.placed(sound)[0])]

        def apply() -> None:
            values, remarks = self.placed(sound)
            editor.apply(values, title)
            self.mark_kept(values)
            done(remarks)

        editor.read_first.then(title, names, apply, key=Sounds)

    def mark_kept(self, values: Values) -> None:
        """These are in the library or are the last sound, so quitting need not ask about them."""
        editor = self._editor
        loaded = side_effects.outcome(self._model, {}, values, again=True)
        editor.mark_saved([name for name, data in loaded.items() if editor.values.get(name) == data])

    def _hand_names(self) -> list[str]:
        """The parts' channels matter only once a hand's own part turns out to be on another."""
        editor = self._editor
        fields = list(self._model.hand_channels.values())
        channels = [editor.values[name][0] for name in fields if name in editor.values]
        own = {f"{list(self._model.parts)[channel]}.rx-channel": bytes([channel]) for channel in channels}
        is_usual = all(editor.values.get(name, data) == data for name, data in own.items())
        return [*fields, *own] if is_usual else editor.hand_names

    def _is_loaded_by_type(self, name: str) -> bool:
        """An unknown value of an effect is what its type loaded, which need not be the default."""
        return self._model.parameters[name].owner in ("reverb", "chorus", "mfx") and not name.endswith(".macro")


class LastSound:
    """What the hands played when this model was last disconnected. It is offered, and sent only when asked for."""

    changed = Signal()

    def __init__(self, editor: Editor, document_sounds: Sounds, unsent: UnsentEdits) -> None:
        self._editor, self._sounds, self._unsent = editor, document_sounds, unsent
        self.offered: Setup | None = None
        # What the hands played when the keyboard came.
        self._found: Setup | None = None
        # What the keyboard's mode kept it from taking of the last sound, which must not be forgotten for that.
        self._out_of_reach: Values = {}
        self._is_watching = False

    def watch(self) -> None:
        """From now on, reads the hands of each keyboard that comes, and compares them."""
        if not self._is_watching:
            self._is_watching = True
            self._editor.remote_changed.connect(self._look)
            self._look()

    def bring_back(self, title: str, done: Callable[[list[Line]], object]) -> None:
        def loaded(remarks: list[Line]) -> None:
            values = last.values if last else {}
            self._out_of_reach = {name: data for name, data in values.items() if not self._editor.is_in_reach(name)}
            self._offer(None)
            done(remarks)

        if last := self.offered:
            self._sounds.load(last, title, loaded)

    def remember(self) -> None:
        """Before the keyboard goes. A visit that changed nothing does not cost the sound that is still on offer."""
        from app.files import writer

        editor, now = self._editor, self._sounds.present()
        names = set(self._sounds.names())
        if self._found is None:
            is_news = not names.isdisjoint(editor.own)
        else:
            is_edited = now != self._found or not names.isdisjoint(editor.changed_names())
            is_news = is_edited or (self.offered is None and self._is_set(now))
        if is_news and sounds.fits_a_sound(now):
            try:
                if self.offered:
                    self._keep_in_library(self.offered)
                self._path.parent.mkdir(parents=True, exist_ok=True)
                write_atomically(self._path, writer.to_bytes(now.changed(self._still_lacking()), ".json"))
            except (OSError, EKeysError) as fault:
                editor.notice.emit(f"The sound could not be kept for next time. {fault}")

    def _keep_in_library(self, sound: Setup) -> None:
        """One that was never brought back is about to be replaced."""
        from app.library.keep import keep_sound

        keep_sound(sound, f"{sounds.name_of(sound)} (last sound until {date.today()})")

    @property
    def _path(self) -> Path:
        """Trying the emulator must not cost the real keyboard's sound."""
        return data_folder() / LAST_FOLDER / f"{self._editor.model.id}{'-emulator' * self._unsent.is_emulated}.json"

    def _is_set(self, sound: Setup) -> bool:
        defaults = self._editor.model.defaults
        return any(data != defaults.get(name, data) for name, data in sound.values.items())

    def _look(self) -> None:
        self._found = None
        if self._editor.remote and not self._unsent.has_returned:
            self._out_of_reach = {}
        self._offer(None)
        if self._editor.remote:
            self._editor.read_first.ahead(self._sounds.names, self._compare)

    def _compare(self) -> None:
        from app.files.reader import read_file

        editor, found = self._editor, self._sounds.present()
        self._found = found
        try:
            last = read_file(self._path, editor.model).setup if self._path.exists() else None
        except EKeysError as fault:
            editor.notice.emit(f"The last sound cannot be offered. {fault}")
            return
        # So that the first sound that is tried need not wait for its tones' routing.
        editor.read_first.ahead(lambda: self._sounds.names_to_send(self._sounds.placed(found)[0]), lambda: None)
        # After a lost cable the user's edits are offered, and they are newer than the last sound.
        has_edits = self._unsent.has_returned and not editor.own.isdisjoint(self._sounds.names())
        if last and sounds.fits_a_sound(last) and (self._still_lacking() or not has_edits):
            values = self._sounds.placed(last)[0]
            self._offer(last if any(self._lacks(name, data) for name, data in values.items()) else None)

    def _still_lacking(self) -> Values:
        return {name: data for name, data in self._out_of_reach.items() if name not in self._editor.own}

    def _lacks(self, name: str, data: bytes) -> bool:
        editor, parameter = self._editor, self._editor.model.parameters[name]
        return not parameter.hidden and data != (editor.shown(name) if parameter.local else editor.values.get(name))

    def _offer(self, sound: Setup | None) -> None:
        self.offered = sound
        self.changed.emit()
