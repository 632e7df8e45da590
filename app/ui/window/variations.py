"""Ways to wander from a setup: A/B, morph and surprise."""

import contextlib
import random
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from app.ui.pages.page import TwoSides
from app.ui.window.sides import Sides
from models.errors import EKeysError
from models.parameters.parameter import Values
from models.setups.carry_over import carry_over
from models.setups.setup import Setup
from models.setups.side_effects import drum_map
from models.setups.values import text_of
from models.variations.surprise import surprise

if TYPE_CHECKING:
    from app.ui.window.main import MainWindow

_MIDDLE_C, _SNARE = 60, 38
_MS_FOR_EACH_VALUE = 46
_LIBRARY_ENDS = 40


class Variations(QObject):
    side_changed = Signal()

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._session = window, window.session
        self.chance = random.Random()
        self._session.editor_replaced.connect(self._follow_editor)
        window.pages.sides_changed.connect(self.side_changed)
        self._follow_editor()

    def _follow_editor(self) -> None:
        self.sides = Sides(self._session.editor)
        self.sides.changed.connect(self.side_changed)
        self.side_changed.emit()

    @property
    def compared(self) -> TwoSides:
        page = self._window.pages.page
        return (page.sides() if page else None) or self.sides

    def switch_side(self) -> None:
        if self.compared is self.sides:
            self._window.settle_tryout()
        self.compared.switch()

    def morph(self) -> None:
        from app.ui.dialogs.morph import MorphDialog

        self._window.settle()
        editor = self._session.editor
        other = self.sides.other_values()
        differs = any(editor.values.get(name) != data for name, data in other.items())
        ends: list[tuple[str, Callable[[], Values]]] = []
        if differs:
            ends.append((self.tr("Side {0}").format(self.sides.other_name), lambda: other))
        # A library that cannot be opened says so on its own page.
        with contextlib.suppress(EKeysError):
            ends += self._library_ends()
        ends.append((self.tr("The defaults"), lambda: editor.model.defaults))
        MorphDialog(self._window, editor, ends).run()

    def _library_ends(self) -> list[tuple[str, Callable[[], Values]]]:
        from app.library.store import Kind

        library, model = self._window.library(), self._session.editor.model

        def values(entry_id: int) -> Values:
            setup = library.setup(entry_id)
            return carry_over(Setup(model=setup.model, values=setup.values), model)[0].values

        newest = library.listing(kind=Kind.SETUP)
        return [(entry.name, partial(values, entry.id)) for entry in newest[:_LIBRARY_ENDS]]

    def surprise(self, *, bold: bool) -> None:
        editor = self._session.editor
        model, owner = editor.model, editor.part
        self._window.settle_tryout()

        def change() -> None:
            changes = surprise(model, editor.values, owner, self.chance, bold=bold)
            if editor is self._session.editor and editor.edit(changes, self.tr("Surprise")):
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
        editor.want([*touched, f"{owner}.rhythm"], change)
