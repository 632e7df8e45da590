"""What the window can bring into view: a setting, the place of an undone step, the keys, the monitor and the manual."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QDockWidget, QLineEdit, QPlainTextEdit, QWidget

from app.editing.history import UndoStep, View
from app.editing.session import Session
from app.ui.window.frame import Frame
from app.ui.window.help_topics import TOPICS
from app.ui.window.pages import PageStack, page_for
from models.errors import EKeysError

if TYPE_CHECKING:
    from app.ui.dialogs.manual import Manual
    from app.ui.window.keys import ScreenKeyboard


class Views(QObject):
    """Each is imported and built when it is first used."""

    monitor_shown = Signal(bool)

    def __init__(self, frame: Frame, session: Session, pages: PageStack) -> None:
        super().__init__(frame)
        self._frame, self._session, self._pages = frame, session, pages
        if isinstance(app := QApplication.instance(), QApplication):
            app.focusChanged.connect(self._follow_focus)

    @cached_property
    def keys(self) -> "ScreenKeyboard":
        from app.ui.window.keys import ScreenKeyboard

        keys = ScreenKeyboard(self._session, self._pages)
        self._frame.add_below_pages(keys)
        return keys

    @cached_property
    def monitor(self) -> QDockWidget:
        from app.ui.window.monitor import Monitor

        dock = self._frame.add_dock(self.tr("MIDI monitor"), Monitor(self._session, self._pages.shell))
        dock.toggleViewAction().toggled.connect(self.monitor_shown)
        return dock

    @cached_property
    def manual(self) -> "Manual":
        from app.ui.dialogs.manual import Manual

        return Manual(self._frame)

    def show_keys(self, is_wanted: bool) -> None:
        if not is_wanted and self.keys.hasFocus():
            self.show_page(self._pages.key)
        self.keys.setVisible(is_wanted)
        if is_wanted:
            self.keys.setFocus()

    def show_page(self, key: str) -> None:
        self._pages.show_page(key).setFocus()

    def find(self) -> None:
        from app.ui.dialogs.finder import Finder
        from app.ui.window.findable import Findable

        document = self._session.document
        findable = Findable(document, self._pages, self._frame.menuBar())
        finder = Finder(self._frame, document.editor, findable.results(), findable.for_words)
        if finder.run() and (chosen := finder.chosen) and document is self._session.document:
            chosen.do()

    def show_help(self, topic: str | View | None = None) -> None:
        """With no `topic`, for what is in view."""
        view = self._pages.page.view if self._pages.page else None
        in_view = view if view and view in TOPICS else "song" if self._session.document.song else self._pages.key
        self.manual.open_at(TOPICS[topic or in_view])

    def reveal(self, name: str) -> QWidget | None:
        model = self._session.editor.model
        return self._pages.show_page(page_for(model, model.parameters[name])).reveal(name)

    def undo(self) -> None:
        self._show_step(self._session.document.undo, self.tr("Undone: {0}"))

    def redo(self) -> None:
        self._show_step(self._session.document.redo, self.tr("Redone: {0}"))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A text box takes Undo and Redo only while it has typing of its own to take back."""
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        text = watched.document() if isinstance(watched, QPlainTextEdit) else watched
        if event.matches(QKeySequence.StandardKey.Undo):
            return not text.isUndoAvailable()  # type: ignore[attr-defined]
        return event.matches(QKeySequence.StandardKey.Redo) and not text.isRedoAvailable()  # type: ignore[attr-defined]

    def _follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        if isinstance(new, QLineEdit | QPlainTextEdit) and new.window() is self._frame:
            new.installEventFilter(self)

    def _show_step(self, move: Callable[[], UndoStep | None], said: str) -> None:
        try:
            step = move()
        except EKeysError as fault:
            self._frame.notices.say(str(fault))
            return
        if step is None:
            return
        place, page, focused = step.place(), self._pages.page, QApplication.focusWidget()
        if isinstance(place, View):
            self._pages.show_page("library").show_view(place)
        elif place and not (page and page.reveal(place)):
            self.reveal(place)
        elif focused and focused.isVisible() and page and page.uses_letters:
            # The arrows go on stepping through the list.
            focused.setFocus()
        self._frame.notices.say(said.format(step.text))
