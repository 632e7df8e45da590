"""From the editor into the library."""

import time
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu

from app.library import pieces
from app.library.store import Entry, Kind
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.entry_list import when
from app.ui.pages.library.widgets import add_action
from models.errors import BadValue
from models.setups.setup import Setup
from models.setups.sounds import name_of
from models.setups.values import tone_of


class Saver(QObject):
    def __init__(self, context: LibraryContext) -> None:
        super().__init__(context)
        self._context, self._editor = context, context.editor

    def fill(self, menu: QMenu) -> None:
        part = self._editor.model.parts[self._editor.part].title
        titles = {
            Kind.SOUND: self.tr("The sound that the hands play"),
            Kind.SETUP: self.tr("The whole setup"),
            Kind.PART: part,
            Kind.TUNING: self.tr("{0}’s tuning").format(part),
            Kind.EFFECT: self.tr("The effects"),
            Kind.DRUM_MAP: self.tr("The drum map, with its kit"),
        }
        for kind, title in titles.items():
            add_action(menu, title, partial(self.save, kind))

    def save(self, kind: Kind, over: Entry | None = None) -> None:
        editor, part = self._editor, self._editor.part
        if kind is Kind.SOUND:
            with self._context.guard():
                self._context.document.sounds.take(partial(self._save_sound, over))
            return

        def names() -> list[str]:
            return pieces.names_for(editor.model, editor.values, kind, part)

        def write() -> None:
            piece = pieces.piece_of(editor.model, editor.values, kind, part)
            if piece.is_empty or not pieces.fits(piece, kind):
                raise BadValue(self.tr("None of those values is known yet, so there is nothing to save."))
            with self._context.changing():
                said = self._replace(over, piece) if over else self._add(kind, piece, part)
                if unread := [name for name in names() if name in missing and name not in editor.values]:
                    lack = self.tr("It lacks {0:,} values that the {1} has not given.")
                    said = f"{said} {lack.format(len(unread), editor.model.name)}"
                    self._context.banner.say(said, "warning")
                self._context.shell.notify(said)

        with self._context.guard():
            missing = set(editor.unread(editor.working_names))
            editor.read_first.then(self.tr("Save to the library"), names, write, overwrites=False)

    def _save_sound(self, over: Entry | None, sound: Setup) -> None:
        with self._context.changing():
            self._context.shell.notify(self._replace(over, sound) if over else self._add(Kind.SOUND, sound, ""))

    def _add(self, kind: Kind, piece: Setup, part: str) -> str:
        tone = (
            tone_of(piece.instrument, piece.values, pieces.part_in(piece) or part) if kind in pieces.MOVABLE else None
        )
        name = tone.name if tone and tone.name else f"{self._context.kinds[kind]}, {when(int(time.time()))}"
        name = name_of(piece) if kind is Kind.SOUND else name
        entry, duplicate = self._context.library.add(piece, name, kind, origin=self._origin())
        self._context.show_entry.emit(entry.id, not duplicate)
        return (self.tr("The library has this already, as “{0}”.") if duplicate else self.tr("Saved as “{0}”.")).format(
            entry.name
        )

    def _replace(self, entry: Entry, piece: Setup) -> str:
        if self._context.library.save_over(entry.id, piece, origin=self._origin()):
            return self.tr("Saved over “{0}”. What it held is in its history.").format(entry.name)
        return self.tr("“{0}” holds this already.").format(entry.name)

    def _origin(self) -> str:
        return self.tr("Saved from the editor")
