"""A macro or kit overwrites other values. Undo can bring them back only if they were read first."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from app.keyboard.progress import slow_read_seconds
from models.parameters.parameter import Values

if TYPE_CHECKING:
    from app.ui.editor import Editor

_WORTH_ASKING_SECONDS = 5.0


class ReadFirst(QObject):
    def __init__(self, editor: "Editor") -> None:
        super().__init__(editor)
        self._editor = editor
        # Asked, with the seconds that it would take, whether to go ahead without reading. None drops the edit.
        self.skips_long_read: Callable[[float], bool | None] = lambda seconds: False
        # Unknown, but just as the last macro or kit left them, so that sending it again brings them back.
        self._reloaded: set[str] = set()
        self._waiting: dict[frozenset[str], Callable[[], object]] = {}

    def note(self, altered: Mapping[str, bytes | None]) -> None:
        self._reloaded.update(name for name, data in altered.items() if data is None)

    def holds_back(self, changes: Values, outcome: Mapping[str, bytes | None], retry: Callable[[], object]) -> bool:
        """If so, `retry` comes once they have been read, unless a newer choice has replaced it."""
        editor, key = self._editor, frozenset(name.removesuffix("-lsb") for name in changes)
        unread = [
            name
            for name in outcome
            if name not in changes and name not in self._reloaded and not editor.model.parameters[name].hidden
            if not editor.is_editable(name)
        ]
        if not unread:
            self._waiting.pop(key, None)
            return False
        if key not in self._waiting:
            seconds = slow_read_seconds(editor.model, len(unread))
            skips = seconds > _WORTH_ASKING_SECONDS and self.skips_long_read(seconds)
            if skips is not False:
                return skips is None
            editor.want(unread, lambda: self._go_on(key, unread))
        self._waiting[key] = retry
        editor.notice.emit(self.tr("First reading what this overwrites, so that it can be undone…"))
        return True

    def _go_on(self, key: frozenset[str], unread: list[str]) -> None:
        retry = self._waiting.pop(key, None)
        if retry and self._editor.remote:
            # What has still not come never will.
            self._reloaded.update(unread)
            retry()
