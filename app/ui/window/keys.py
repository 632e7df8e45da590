"""The on-screen keyboard, which the computer's keys play too."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QLineEdit, QPlainTextEdit, QVBoxLayout, QWidget
from shiboken6 import isValid

from app.editing.session import Session
from app.ui.widgets import PianoStrip, label
from app.ui.window.pages import PageStack
from models.parameters.scales import note_name

# The home row is the white keys, and the row above it the black ones.
_SEMITONES = {ord(letter): semitone for semitone, letter in enumerate("AWSEDFTGYHUJKOLP")}
_OCTAVE_KEYS = {int(Qt.Key.Key_Z): -12, int(Qt.Key.Key_X): 12}
_TEXT_BOXES = (QLineEdit, QPlainTextEdit)


class ScreenKeyboard(QWidget):
    def __init__(self, session: Session, pages: PageStack) -> None:
        super().__init__()
        self._session, self._pages, self._lowest = session, pages, 60
        self._listened_to: QWidget | None = None
        # The part that each sounding note began on, and the note that each of the computer's keys began.
        self._owners: dict[int, str] = {}
        self._typed: dict[int, int] = {}
        self.piano = PianoStrip(28, 103)
        self.piano.setFixedHeight(60)
        self.piano.pressed.connect(self._press)
        self.piano.released.connect(self._release)
        self.part, self.hint = label(role="heading"), label(role="caption", tone="muted", wrap=True)
        words = QVBoxLayout()
        words.setSpacing(0)
        words.addWidget(self.part)
        words.addWidget(self.hint, 1)
        self.hint.setFixedWidth(22 * self.hint.fontMetrics().averageCharWidth())
        self.hint.setAlignment(Qt.AlignmentFlag.AlignTop)
        row = QHBoxLayout(self)
        row.setContentsMargins(16, 0, 14, 0)
        row.addLayout(words)
        row.addWidget(self.piano, 1)
        self.setFocusProxy(self.piano)
        session.document_replaced.connect(self._follow_editor)
        if isinstance(app := QApplication.instance(), QApplication):
            app.focusChanged.connect(self._listen)
        self._follow_editor()

    def _follow_editor(self) -> None:
        editor = self._session.editor
        editor.part_selected.connect(self._describe)
        editor.roles_changed.connect(self._describe)
        editor.performer.note_seen.connect(self._seen)
        self._describe()

    def _describe(self) -> None:
        editor = self._session.editor
        self.part.setText(editor.roles[editor.part].title)
        typing = self.tr("A to L play from {0}.\nZ and X change octave.").format(note_name(self._lowest))
        self.hint.setText(typing if self._listened_to else self.tr("Click a key, then play with the letters too."))

    def _seen(self, channel: int, note: int, _velocity: int) -> None:
        editor = self._session.editor
        if self.isVisible() and note not in self._owners and channel == editor.performer.channel(editor.part):
            self.piano.flash(note)

    def _press(self, note: int, velocity: int = 100) -> None:
        editor = self._session.editor
        if reason := editor.performer.why_silent(editor.part):
            editor.notice.emit(reason)
        self._release(note)
        self._owners[note] = editor.part
        editor.performer.note_on(editor.part, note, velocity)
        self.piano.light(note)

    def _release(self, note: int) -> None:
        if owner := self._owners.pop(note, None):
            self._session.editor.performer.note_off(owner, note)
            self.piano.light(note, False)

    def showEvent(self, event: QShowEvent) -> None:
        self._listen()

    def hideEvent(self, event: QHideEvent) -> None:
        self._listen()

    def _listen(self) -> None:
        """The letters play wherever the focus is, so that one hand can turn a knob; but not where they are typed."""
        if self._listened_to and isValid(self._listened_to):
            self._listened_to.removeEventFilter(self)
        focused, page = QApplication.focusWidget(), self._pages.page
        is_spoken_for = page and page.uses_letters and focused and page.isAncestorOf(focused)
        is_free = focused and focused.window() is self.window() and not isinstance(focused, _TEXT_BOXES)
        self._listened_to = focused if self.isVisible() and is_free and not is_spoken_for else None
        if self._listened_to:
            self._listened_to.installEventFilter(self)
        while self._typed and not self._listened_to:
            self._release(self._typed.popitem()[1])
        self._describe()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.key() not in (*_SEMITONES, *_OCTAVE_KEYS):
            return False
        key, is_plain = event.key(), not event.modifiers() & ~Qt.KeyboardModifier.ShiftModifier
        if event.type() == QEvent.Type.KeyRelease and not event.isAutoRepeat() and key in self._typed:
            self._release(self._typed.pop(key))
        elif event.type() == QEvent.Type.KeyPress and not event.isAutoRepeat() and is_plain:
            if key in _OCTAVE_KEYS:
                self._lowest = min(max(self._lowest + _OCTAVE_KEYS[key], 12), 108)
                self._describe()
            elif key not in self._typed:
                self._typed[key] = self._lowest + _SEMITONES[key]
                self._press(self._typed[key])
        return is_plain
