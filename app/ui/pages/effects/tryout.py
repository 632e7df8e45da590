"""The try-out: choosing settings, comparing two or with dry, and keeping or cancelling it all."""

from collections.abc import Callable, Collection

from PySide6.QtCore import QObject, Signal

from app.ui.editor import Editor
from app.ui.pages.effects.reading import Reader
from app.ui.pages.page import Shell
from models import words
from models.effects import effect_routing, effect_settings
from models.parameters.parameter import Values
from models.setups import side_effects


class TryOut(QObject):
    """Side A begins as what was there before, and side B as what is being tried. Edits go to the side being heard."""

    changed = Signal()

    def __init__(self, editor: Editor, shell: Shell, parent: QObject) -> None:
        super().__init__(parent)
        self._editor, self._shell, self._model = editor, shell, editor.model
        self.reader = Reader(editor, self)
        self.is_on_b = False
        # The side that is not being heard.
        self.other: Values | None = None
        self._names = frozenset(effect_settings.names_of(self._model))
        self._switches = [name for owner in self._model.parts if (name := f"{owner}.mfx") in self._model.parameters]
        self._before: Values | None = None
        self._dried: dict[str, tuple[bytes, bytes]] | None = None
        self._while_dry: Values = {}
        # Values that the keyboard does not give, and that the user has agreed to do without.
        self._forgone: set[str] = set()
        editor.changed.connect(self._follow_values)
        editor.trying_changed.connect(self._follow_editor)
        editor.remote_changed.connect(self._follow_remote)
        self.reader.changed.connect(self.changed)

    @property
    def is_on(self) -> bool:
        return self._before is not None

    @property
    def is_dry(self) -> bool:
        return self._dried is not None

    @property
    def has_changes(self) -> bool:
        before, now, defaults = self._before, self._wet_values(), self._model.defaults
        if before is None:
            return False
        # A value that has only been read since is no change.
        names = before.keys() | filter(self._editor.is_changed, now)
        return any(now.get(name) != before.get(name, defaults.get(name)) for name in names)

    def setting(self) -> dict[str, bytes]:
        """The effects as they are being tried, whether or not they are dry for the moment."""
        return effect_settings.snapshot(self._model, self._wet_values())

    def when_read(self, action: Callable[[], None]) -> None:
        self.reader.then(self._names, action)

    def begin(self) -> None:
        if not self.reader.is_waiting:
            self._when_safe((), lambda: None)

    def choose(self, setting: Values) -> None:
        def load() -> None:
            self._end_dry()
            self._go_to(effect_settings.with_sends_kept(self._model, self._editor.values, setting))

        reloaded = (side_effects.reloaded_by(self._model, setting, name) for name in setting)
        self._when_safe([*setting, *(name for names in reloaded for name in names)], load)

    def switch(self) -> None:
        def swap() -> None:
            self._end_dry()
            heard, other = self.setting(), self.other or {}
            self.other, self.is_on_b = heard, not self.is_on_b
            self._go_to(self._with_defaults(other, heard))

        self._when_safe((), swap, keep_sides=True)

    def toggle_dry(self) -> None:
        def dry() -> None:
            dried = effect_routing.dry(self._model, self._editor.values)
            self._editor.apply({name: silent for name, (_, silent) in dried.items()}, self.tr("Dry"))
            self._dried, self._while_dry = dried, self._heard()

        if self.is_dry:
            self._end_dry()
        else:
            self._when_safe(list(effect_routing.dry(self._model, self._editor.values)), dry, also=self._switches)

    def keep(self) -> None:
        self.reader.drop()
        self._end_dry()
        if self.has_changes:
            self._shell.notify(self.tr("Kept what you were trying. One Undo takes it all back."))
        if self.is_on:
            self._editor.keep_tryout(self.tr("Effects try-out"))

    def cancel(self) -> None:
        """What was tried stays as the other side, in case this was a slip."""
        self.reader.drop()
        if (before := self._before) is None:
            return
        tried, self._dried = self.setting(), None
        for changes, again in effect_settings.steps_to(self._model, self._editor.values, before):
            if again:
                self._editor.apply(changes, self.tr("Cancel"), again=True)
        self._editor.cancel_tryout()
        self.other = tried if tried != self.setting() else None
        self.changed.emit()

    def rest(self) -> None:
        """The playing has stopped. A try-out in which nothing changed needs no answer."""
        self._end_dry()
        if not self.is_on:
            self.reader.drop()
        elif not self.has_changes and self.other == self.setting():
            self.keep()

    def _when_safe(
        self, touched: Collection[str], act: Callable[[], None], *, also: Collection[str] = (), keep_sides: bool = False
    ) -> None:
        def go() -> None:
            if self._may_overwrite([name for name in touched if name not in (self._before or {})]):
                if not self.is_on:
                    self._open(keep_sides)
                act()
            self.changed.emit()

        # Once it has begun, whatever is unknown was made so by the try-out itself.
        first = () if self.is_on else (*self._names, *effect_routing.route_names(self._model, self._editor.part))
        self.reader.then([*first, *also], go)

    def _open(self, keep_sides: bool) -> None:
        self._editor.begin_tryout()
        self._before = self._heard()
        if not keep_sides or self.other is None:
            self.other, self.is_on_b = self.setting(), True

    def _may_overwrite(self, names: Collection[str]) -> bool:
        unread = sorted(set(self._editor.unread(names)) - self._forgone, key=self._model.order.__getitem__)
        labels = [self._editor.parameter(name).full_label for name in unread]
        if unread and not self._shell.confirm(
            self.tr("Try it although Cancel cannot put everything back?"),
            self.tr("The {0} did not give {1}.").format(self._model.name, words.listed(labels)),
            self.tr("Try it"),
        ):
            return False
        self._forgone.update(unread)
        return True

    def _go_to(self, target: Values) -> None:
        for changes, again in effect_settings.steps_to(self._model, self._editor.values, target):
            self._editor.apply(changes, self.tr("Effects try-out"), again=again)

    def _with_defaults(self, side: Values, heard: Values) -> Values:
        """A keyboard that cannot be read was shown at its defaults, so that is what a side without values means."""
        if self._editor.remote and self._editor.remote.readable:
            return side
        return {name: self._model.defaults[name] for name in heard if name in self._model.defaults} | dict(side)

    def _heard(self) -> dict[str, bytes]:
        """The effects, and each part's way to them."""
        values, model = self._editor.values, self._model
        routes = (f"{owner}.{key}" for owner in model.parts for key in ("mfx", "reverb", "chorus", "level"))
        return {name: values[name] for name in (*self._names, *routes) if name in values}

    def _wet_values(self) -> dict[str, bytes]:
        return self._heard() | effect_routing.wet_again(self._model, self._editor.values, self._dried or {})

    def _end_dry(self) -> None:
        dried, self._dried = self._dried, None
        if dried is not None:
            self._editor.apply(effect_routing.wet_again(self._model, self._editor.values, dried), self.tr("Effects on"))
            self.changed.emit()

    def _follow_values(self, names: frozenset[str]) -> None:
        if not self.is_on:
            return
        if not self._editor.is_trying:
            self._dried = None
        values = self._editor.values
        if any(values[name] != self._while_dry[name] for name in names & self._while_dry.keys() & values.keys()):
            # Whoever turns a knob wants to hear it.
            self._end_dry()
        self.changed.emit()

    def _follow_editor(self, trying: bool) -> None:
        if not trying and self.is_on:
            self._before, self.other, self.is_on_b = None, None, False
            self._end_dry()
            self.changed.emit()

    def _follow_remote(self) -> None:
        self._forgone.clear()
        self._end_dry()
        self.changed.emit()
