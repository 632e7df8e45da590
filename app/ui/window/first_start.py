"""A new user's way: which instrument, connected or emulated, and then a first backup."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from app.editing.session import Session
from app.keyboard.connect.connection import Connection
from app.ui import remembered
from app.ui.window.connecting import Connecting
from app.ui.window.notices import NoticeBar
from models.setups.setup import Setup


class FirstStart(QObject):
    def __init__(
        self, window: QWidget, session: Session, connecting: Connecting, offers: NoticeBar, back_up: QAction
    ) -> None:
        super().__init__(window)
        self._window, self._session, self._connecting = window, session, connecting
        self._offers, self._back_up, self._offered = offers, back_up, ""
        session.state_changed.connect(self._offer_backup)
        back_up.triggered.connect(self._withdraw)

    def ask(self) -> None:
        """Closing the question gives an emulated keyboard, and cancelling Connect returns to the question."""
        from app.ui.dialogs.welcome import CONNECT, WelcomeDialog

        session, connecting = self._session, self._connecting
        remembered.set_backup_due(True)
        while self._window.isVisible():
            dialog = WelcomeDialog(self._window, remembered.owned())
            answer = dialog.run()
            if not self._window.isVisible():
                return
            if dialog.model:
                remembered.keep_owned(dialog.model)
            model = dialog.model or session.editor.model
            if model is not session.editor.model:
                session.edit_offline(Setup(model=model.id), "")
            if answer != CONNECT:
                session.connect_to(Connection(model=model.id))
                return
            if connecting.choose():
                return

    def _offer_backup(self) -> None:
        """Once, when the user's own keyboard first answers, which may be days after the question."""
        session, live = self._session, self._session.live
        if live is None or session.connection.is_emulated:
            self._withdraw()
            return
        if not (live.keyboard.link.port.has_input and remembered.is_backup_due()):
            return
        remembered.set_backup_due(False)
        actions: dict[str, Callable[[], object]] = {}
        if live.reach.is_limited:
            text = self.tr("Your {0} is connected. To back up its setup, first switch it to GM/GS mode on its panel.")
        elif live.model.readable:
            text = self.tr("Your {0} is connected. Make a first backup before you change anything.")
            actions[self.tr("Back up…")] = self._back_up.trigger
        else:
            text = self.tr("Your {0} is connected. It cannot be backed up, so use Save sound to keep what you set.")
        self._offered = text.format(live.model.name)
        self._offers.offer(self._offered, "info", actions)

    def _withdraw(self) -> None:
        if self._offered and self._offers.label.text() == self._offered:
            self._offers.say("")
