"""Ways to wander from a setup: morph and surprise."""

import contextlib
import random
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from app.editing.session import Session
from models.errors import EKeysError
from models.parameters.parameter import Values
from models.setups.carry_over import carry_over
from models.setups.setup import Setup
from models.setups.side_effects import drum_map
from models.setups.sounds import is_sound
from models.setups.values import text_of
from models.variations.surprise import surprise

if TYPE_CHECKING:
    from app.library.store import Library

_MIDDLE_C, _SNARE = 60, 38
_MS_FOR_EACH_VALUE = 46
_LIBRARY_ENDS = 40


class Variations(QObject):
    def __init__(self, parent: QWidget, session: Session, library: Callable[[], "Library"]) -> None:
        super().__init__(parent)
        self._parent, self._session, self._library = parent, session, library
        self.chance = random.Random()

    def morph(self) -> None:
        from app.ui.dialogs.morph import MorphDialog

        document, editor = self._session.document, self._session.editor
        editor.performer.stop()
        document.audition.keep()
        other = document.sides.other_values()
        differs = any(editor.values.get(name) != data for name, data in other.items())
        ends: list[tuple[str, Callable[[], Values]]] = []
        if differs:
            ends.append((self.tr("Side {0}").format(document.sides.other_name), lambda: other))
        # A library that cannot be opened says so on its own page.
        with contextlib.suppress(EKeysError):
            ends += self._library_ends()
        ends.append((self.tr("The defaults"), lambda: editor.model.defaults))
        MorphDialog(self._parent, document, ends).run()

    def _library_ends(self) -> list[tuple[str, Callable[[], Values]]]:
        from app.library.store import Kind

        library, model = self._library(), self._session.editor.model

        def values(entry_id: int) -> Values:
            setup = library.setup(entry_id)
            if is_sound(setup):
                return self._session.document.sounds.placed(setup)[0]
            return carry_over(Setup(model=setup.model, values=setup.values), model)[0].values

        newest = (entry for kind in (Kind.SETUP, Kind.SOUND) for entry in library.listing(kind=kind)[:_LIBRARY_ENDS])
        return [(entry.name, partial(values, entry.id)) for entry in newest]

    def surprise(self, *, bold: bool) -> None:
        editor = self._session.editor
        model, owner = editor.model, editor.part

        def change() -> None:
            changes = surprise(model, editor.values, owner, self.chance, bold=bold)
            if editor.edit(changes, self.tr("Surprise")):
                tone = f"{owner}.tone"
                name = text_of(model, editor.values, model.parameters[tone]) if tone in editor.values else ""
                editor.notice.emit(
                    self.tr("{0} has a new sound. Undo brings the old one back.").format(
                        f"{model.parts[owner].title} ({name})" if name else model.parts[owner].title
                    )
                )
                note = _SNARE if drum_map(model, editor.values, owner) else _MIDDLE_C
                editor.performer.tap(owner, note, 700, _MS_FOR_EACH_VALUE * len(changes))

        touched = surprise(model, editor.values, owner, random.Random(0), bold=True)
        editor.read_first.then(self.tr("Surprise"), lambda: [*touched, f"{owner}.rhythm"], change, key=self)
