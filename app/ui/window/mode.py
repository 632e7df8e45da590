"""The keyboard's mode: on its card, and as one line over a page that the mode limits."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QKeyEvent

from app.editing.session import Session
from app.ui.widgets import Combo
from app.ui.window.notices import NoticeBar
from app.ui.window.pages import PageStack
from models.protocol.modes import KeyboardMode


class ModeChoice(Combo):
    """It shows a mode that can be found, asks for one that cannot, and is the switch of an emulated keyboard."""

    def __init__(self, session: Session) -> None:
        super().__init__(self.tr("The keyboard's mode"))
        self._session = session
        self.addItems([self.tr("Arranger mode"), self.tr("GM/GS mode")])
        self.setPlaceholderText(self.tr("Mode unknown"))
        self.activated.connect(lambda index: session.set_mode(list(KeyboardMode)[index]))
        session.state_changed.connect(self._refresh)
        self._refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A switch resets the keyboard, so a stray arrow key only opens the list."""
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Space):
            self.showPopup()
        else:
            event.ignore()

    def _refresh(self) -> None:
        live = self._session.live
        self.setVisible(bool(live and live.model.arranger_mode))
        if live is None:
            return
        mode = self._session.editor.reach.mode
        self.setCurrentIndex(list(KeyboardMode).index(mode) if mode else -1)
        self.setEnabled(not live.mode_watch.is_able)
        if self._session.connection.is_emulated:
            self.setToolTip(self.tr("The switch on the emulated keyboard's panel. It resets its working memory."))
        elif live.mode_watch.is_able:
            self.setToolTip(self.tr("E-Keys follows the mode that you choose on the keyboard's panel."))
        else:
            self.setToolTip(self.tr("E-Keys needs to know it only to play the arranger. Choosing one sends nothing."))


class ModeLine(QObject):
    def __init__(self, bar: NoticeBar, session: Session, pages: PageStack) -> None:
        super().__init__(bar)
        self._bar, self._session, self._pages = bar, session, pages
        pages.shown.connect(self._refresh)
        session.state_changed.connect(self._refresh)

    def _refresh(self) -> None:
        reach, page = self._session.editor.reach, self._pages.key
        takes = {
            "play": self.tr("no scale and no chorus type, and cannot confirm the hands' settings"),
            "mixer": self.tr("each part's tone, level, pan and sends, and cannot confirm them"),
            "part": self.tr(
                "only tone, mix, vibrato, filter, envelope, voicing, tuning and bend range, and cannot confirm them"
            ),
            "drums": self.tr("only the kit and each drum's level, pan and sends, and cannot confirm them"),
            "effects": self.tr("only the reverb's type, level and time, and the parts' sends"),
            "tuning": self.tr("only the master tune"),
            "system": self.tr("none of these settings"),
        }
        text = self.tr("In arranger mode the {0} takes {1}. For more, choose GM/GS mode {2}.")
        where = self._session.editor.mode_switch
        self._bar.say(text.format(reach.model.name, takes[page], where) if reach.is_limited and page in takes else "")
