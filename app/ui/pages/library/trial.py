"""Trying an entry on the keyboard, and putting back what was there. Only working memory is ever written."""

from PySide6.QtCore import QObject, Signal

from app.library.store import Entry
from app.ui.pages.library.context import LibraryContext
from models.errors import BadValue
from models.setups.setup import Setup


class Trial(QObject):
    changed = Signal()

    def __init__(self, context: LibraryContext) -> None:
        super().__init__(context)
        self._context, self._editor = context, context.editor
        self.entry: Entry | None = None
        # Values that the keyboard does not give, and that the user has agreed to do without.
        self._forgone: set[str] = set()
        context.editor.trying_changed.connect(self._follow)

    def start(self, entry: Entry) -> None:
        """In place of the one being tried, so that nothing of that one is left."""
        self.put_back()
        with self._context.guard():
            setup, part = self._context.library.setup(entry.id), self._editor.part
            if not setup.values:
                raise BadValue(
                    self.tr("“{0}” is stored memory, which trying never writes. Use Restore.").format(entry.name)
                )
            self._context.read_then(lambda: self._touched(entry, setup, part), lambda: self._begin(entry, setup, part))

    def put_back(self) -> None:
        self._context.stop_reading()
        if self.entry:
            self._editor.cancel_tryout()

    def keep(self) -> None:
        if entry := self.entry:
            self._editor.keep_tryout(entry.name)
            self._context.shell.notify(self.tr("Kept “{0}”. Undo takes it back.").format(entry.name))

    def _touched(self, entry: Entry, setup: Setup, part: str) -> list[str]:
        return self._context.touched(self._context.placed(entry, setup, part)[0].values)

    def _begin(self, entry: Entry, setup: Setup, part: str) -> None:
        editor, (carried, remarks) = self._editor, self._context.placed(entry, setup, part)
        if not carried.values:
            raise BadValue(" ".join(remarks) or self.tr("It sets nothing that can go onto another part."))
        unread = set(self._context.editor.unread(self._touched(entry, setup, part)))
        if unread - self._forgone and not self._context.shell.confirm(
            self.tr("Try “{0}” although it cannot all be put back?").format(entry.name),
            self.tr("The {0} did not give {1} of the values that it would change.").format(
                editor.model.name, len(unread)
            ),
            self.tr("Try it"),
        ):
            return
        self._forgone |= unread
        editor.begin_tryout()
        editor.apply(carried.values, entry.name)
        self.entry = entry
        remarks += [self.tr("Its stored memory is not tried.")] if setup.stored else []
        remarks += [] if editor.remote else [self.tr("No keyboard is connected, so it is only in the editor.")]
        self._context.shell.notify(
            " ".join([self.tr("Trying “{0}”. Esc puts back what was there.").format(entry.name), *remarks])
        )
        self.changed.emit()

    def _follow(self, trying: bool) -> None:
        if not trying:
            self.entry = None
            self.changed.emit()
