"""What the user has put by: stars, and effect settings in the library."""

from PySide6.QtCore import QObject, Signal

from app.editing.editor import Editor
from app.library.entry import Entry, Kind
from app.ui.page import Shell
from app.ui.settings import settings
from models.effects.effect_settings import Setting, snapshot
from models.errors import BadValue
from models.parameters.parameter import Values
from models.setups.carry_over import carry_over
from models.setups.setup import Setup


class EffectPresets(QObject):
    """Whatever touches the library may raise EKeysError."""

    changed = Signal()

    def __init__(self, editor: Editor, shell: Shell, parent: QObject) -> None:
        super().__init__(parent)
        self._model, self._shell = editor.model, shell
        self._place = f"starred-effects/{editor.model.id}"
        self.stars = set(str(settings().value(self._place, "")).split())
        # By a setting's key: what of it this model cannot take.
        self.remarks: dict[str, list[str]] = {}
        self._saved: list[Setting] = []
        self._stamp: object = None

    def toggle_star(self, setting: Setting) -> None:
        self.stars ^= {setting.key}
        settings().setValue(self._place, " ".join(sorted(self.stars)))
        self.changed.emit()

    def saved(self, effect: str) -> list[Setting]:
        """The library's effect settings, of any model, that set something of this effect here."""
        library = self._shell.library()
        if (stamp := library.stamp()) != self._stamp:
            self._saved = [self._setting(entry, library.setup(entry.id)) for entry in library.search(kind=Kind.EFFECT)]
            self._stamp = stamp
        return [one for one in self._saved if snapshot(self._model, one.values, effect)]

    def save(self, name: str, values: Values) -> str:
        """Says what happened."""
        if not values:
            raise BadValue(self.tr("None of the effect’s values is known yet, so there is nothing to save."))
        setup = Setup(model=self._model.id, values=dict(values))
        entry, duplicate = self._shell.library().add(setup, name, Kind.EFFECT, origin=self.tr("Saved from Effects"))
        self.changed.emit()
        said = self.tr("The library has this already, as “{0}”.") if duplicate else self.tr("Saved as “{0}”.")
        return said.format(entry.name)

    def _setting(self, entry: Entry, setup: Setup) -> Setting:
        key = f"saved-{entry.id}"
        # A value at its default that this model lacks is no loss worth a remark.
        lacking = setup.values.keys() - self._model.parameters.keys()
        idle = [name for name in lacking if setup.values[name] == setup.instrument.defaults.get(name)]
        carried, remarks = carry_over(setup.changed(dict.fromkeys(idle)), self._model)
        self.remarks[key] = [*map(str, remarks)]
        return Setting(key, entry.name, carried.values, entry.notes or entry.headline)
