"""Copy, paste, swap and initialise. Each first reads what it takes or overwrites, so that undo can bring it back."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QWidget

from app.editing.editor import Editor
from models.parameters.parameter import Values
from models.setups import parts

# By model. It outlives the page, so that a part can be carried from one file to another.
_copied: dict[str, parts.PartCopy] = {}


class PartActions(QObject):
    copied = Signal()

    def __init__(self, editor: Editor, parent: QObject) -> None:
        super().__init__(parent)
        self._editor, self._model = editor, editor.model

    @property
    def clipboard(self) -> parts.PartCopy | None:
        return _copied.get(self._model.id)

    def copy(self, owner: str) -> None:
        def take() -> None:
            _copied[self._model.id] = parts.copy(self._model, self._believed(), owner)
            self._say(self.tr("Copied {0}.").format(self._title(owner)), owner)
            self.copied.emit()

        names = partial(parts.readable_names, self._model, owner)
        self._editor.read_first.then(self.tr("Copy {0}").format(self._title(owner)), names, take, overwrites=False)

    def paste(self, owner: str) -> None:
        if copied := self.clipboard:
            text = self.tr("Paste {0} into {1}").format(copied.title, self._title(owner))
            done = self.tr("Pasted {0} into {1}, which keeps its MIDI channel.").format(
                copied.title, self._title(owner)
            )
            self._change([owner], lambda: parts.paste(self._model, self._editor.values, copied, owner), text, done)

    def swap(self, first: str, second: str) -> None:
        titles = self._title(first), self._title(second)
        text, done = self.tr("Swap {0} and {1}"), self.tr("Swapped {0} and {1}. Each keeps its MIDI channel.")
        self._change(
            [first, second],
            lambda: parts.swap(self._model, self._believed(), first, second),
            text.format(*titles),
            done.format(*titles),
            first,
            second,
        )

    def initialise(self, owner: str) -> None:
        title = self._title(owner)
        text, done = self.tr("Initialise {0}").format(title), self.tr("{0} is set to its defaults.").format(title)

        def defaults() -> dict[str, bytes]:
            return parts.initialise(self._model, self._editor.values, owner, on_keyboard=bool(self._editor.remote))

        self._change([owner], defaults, text, done)

    def fill_swap_menu(self, menu: QMenu, owner: str) -> None:
        menu.clear()
        for part, _, name, _ in self._editor.roles.values():
            if part.owner != owner:
                menu.addAction(f"{part.title}\t{name}", partial(self.swap, owner, part.owner))

    def menu(self, owner: str, parent: QWidget) -> QMenu:
        menu = QMenu(parent)
        menu.addAction(self.tr("Copy part"), partial(self.copy, owner))
        menu.addAction(self.tr("Paste part"), partial(self.paste, owner)).setEnabled(self.clipboard is not None)
        self.fill_swap_menu(menu.addMenu(self.tr("Swap with")), owner)
        menu.addAction(self.tr("Initialise part"), partial(self.initialise, owner))
        return menu

    def _title(self, owner: str) -> str:
        return self._model.parts[owner].title

    def _believed(self) -> Values:
        editor = self._editor
        return {**editor.assumed_defaults, **editor.values} if editor.remote else editor.values

    def _change(
        self, owners: list[str], work_out: Callable[[], dict[str, bytes]], text: str, done: str, *sources: str
    ) -> None:
        editor, model = self._editor, self._model

        names = [name for owner in owners for name in parts.readable_names(model, owner)]

        def needed() -> list[str]:
            """With the drum map that a new kit reloads."""
            is_read = all(map(editor.is_settled, names))
            return [*names, *(editor.read_first.overwritten_by(work_out()) if is_read else ())]

        def change() -> None:
            if not (changes := work_out()):
                editor.notice.emit(self.tr("{0}: there is nothing to change.").format(text))
            elif editor.apply(changes, text):
                self._say(done, *sources)

        editor.read_first.then(text, needed, change)

    def _say(self, text: str, *sources: str) -> None:
        believed = self._believed()
        if unknown := {one.key for owner in sources for one in parts.unknown_settings(self._model, believed, owner)}:
            text += " " + self.tr("Settings that are not known were left out: {0}.").format(len(unknown))
        self._editor.notice.emit(text)
