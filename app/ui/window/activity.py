"""What is under way, whatever page is showing: a change that waits for a read, and the audition."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QSizePolicy

from app.editing.audition import EFFECTS
from app.editing.session import Session
from app.ui.dialogs.progress import duration
from app.ui.panels.differences import with_differences
from app.ui.widgets import Card, button, label

# A read that is over by then would only make the card flash.
_UNNOTICED_MS = 400


class _SidebarCard(Card):
    def __init__(self, session: Session, name: str) -> None:
        super().__init__()
        self._session = session
        self.setAccessibleName(name)
        self.body.setSpacing(4)
        self.body.setContentsMargins(10, 8, 10, 10)
        self.body.addWidget(label(name, "caption", "accent"))
        self.title = self._add_text(label(role="value", wrap=True))
        self.hide()

    def _add_text(self, text: QLabel) -> QLabel:
        text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.body.addWidget(text)
        return text

    def _add_row(self, *buttons: QPushButton) -> None:
        self.body.addLayout(row := QHBoxLayout())
        row.setSpacing(3)
        for one in buttons:
            # A click leaves the arrow keys with the list that is being stepped through.
            one.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            one.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            one.setProperty("compact", True)
            row.addWidget(one, 1)


class WaitingCard(_SidebarCard):
    shown = Signal(bool)

    def __init__(self, session: Session) -> None:
        super().__init__(session, self.tr("Reading first"))
        self.reason = self._add_text(label(role="caption", tone="muted", wrap=True))
        self.hurry = button("", lambda: session.editor.read_first.hurry())
        self.cancel = button(self.tr("Cancel"), lambda: session.editor.read_first.cancel())
        self._add_row(self.hurry)
        self._add_row(self.cancel)
        self._timer = QTimer(self, interval=_UNNOTICED_MS)
        self._timer.timeout.connect(self._show)
        session.document_changed.connect(self._follow)
        session.document_replaced.connect(self._follow)

    def _follow(self) -> None:
        if not self._session.editor.read_first.waiting:
            self._timer.stop()
            self.hide()
            self.shown.emit(False)
        elif not self._timer.isActive():
            self._timer.start()

    def _show(self) -> None:
        editor = self._session.editor
        waiting, seconds = editor.read_first.waiting, editor.read_first.seconds_left()
        overwrites = any(one.overwrites for one in waiting)
        said = [
            self.tr("The old values are read so that Undo works.")
            if overwrites
            else self.tr("This is so that nothing is left out.")
        ]
        if editor.remote is None:
            said.append(self.tr("It waits for the keyboard."))
        elif seconds:
            said.append(self.tr("About {0} left.").format(duration(seconds)))
        self.title.setText(", ".join(dict.fromkeys(one.title[:60] for one in waiting)))
        self.reason.setText(" ".join(said))
        self.hurry.setText(self.tr("Do it now") if overwrites else self.tr("Use what is known"))
        self.hurry.setToolTip(self.tr("Undo then cannot bring back what has not been read.") if overwrites else "")
        self.shown.emit(bool(waiting))
        self.setVisible(bool(waiting))


class AuditionCard(_SidebarCard):
    def __init__(self, session: Session) -> None:
        super().__init__(session, self.tr("Trying"))
        self._is_effects_page = self._gives_way = False
        self.side_a = button(self.tr("A"), lambda: self._hear(b=False))
        self.side_b = button(self.tr("B"), lambda: self._hear(b=True))
        self.dry = button(self.tr("Dry"), lambda: session.document.audition.toggle_dry())
        self.cancel = button(self.tr("Cancel"), lambda: session.document.audition.cancel())
        self.keep = button(self.tr("Keep"), lambda: session.document.audition.keep(), primary=True)
        self._side_tips = {self.side_a: self.tr("Hear what you had"), self.side_b: self.tr("Hear what you are trying")}
        for one, tip in (
            *self._side_tips.items(),
            (self.dry, self.tr("Hear it with no effects, for the moment")),
            (self.cancel, self.tr("Put back what you had")),
            (self.keep, self.tr("Keep what you hear, as one step of Undo. Editing something else keeps it too.")),
        ):
            one.setToolTip(tip)
            one.setCheckable(one not in (self.cancel, self.keep))
        for side in self._side_tips:
            side.installEventFilter(self)
        self._add_row(self.side_a, self.side_b, self.dry)
        self._add_row(self.cancel, self.keep)
        session.document_changed.connect(self._follow)
        session.document_replaced.connect(self._follow)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A whole setup may differ, so the list is made only when it is asked for."""
        if event.type() == QEvent.Type.ToolTip and isinstance(watched, QPushButton):
            differences = self._session.document.audition.differences()
            watched.setToolTip(with_differences(self._side_tips[watched], differences))
        return False

    def follow_page(self, key: str) -> None:
        """The Effects page has these buttons itself."""
        self._is_effects_page = key == "effects"
        self._follow()

    def give_way(self, gives_way: bool) -> None:
        """A small window has room for one card."""
        self._gives_way = gives_way
        self._follow()

    def _hear(self, *, b: bool) -> None:
        self._session.document.audition.hear(b=b)

    def _follow(self) -> None:
        audition = self._session.document.audition
        is_shown_elsewhere = self._is_effects_page and audition.subject is EFFECTS
        self.setVisible(audition.is_on and not is_shown_elsewhere and not self._gives_way)
        self.title.setText(audition.subject.title[:60] if audition.subject else "")
        self.side_a.setChecked(not audition.is_on_b and not audition.is_dry)
        self.side_b.setChecked(audition.is_on_b and not audition.is_dry)
        self.dry.setChecked(audition.is_dry)
