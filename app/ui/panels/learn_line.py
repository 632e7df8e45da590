"""The line that says what MIDI learn is waiting for."""

from PySide6.QtCore import QCoreApplication, QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from app.editing.learning.learn import MidiLearn
from app.editing.learning.targets import STEPS
from app.ui.widgets import Banner


class LearnLine(QObject):
    def __init__(self, bar: Banner, learn: MidiLearn) -> None:
        super().__init__(bar)
        self._bar, self._learn = bar, learn
        learn.waiting_changed.connect(self._refresh)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Esc is taken before the pages, where it would cancel an audition."""
        is_escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if not is_escape or QApplication.activeModalWidget() or QApplication.activePopupWidget():
            return False
        if event.type() == QEvent.Type.KeyPress:
            self._learn.cancel()
        event.accept()
        return True

    def _refresh(self) -> None:
        app, name = QCoreApplication.instance(), self._learn.waiting
        assert app
        if name is None:
            app.removeEventFilter(self)
            self._bar.say("")
            return
        app.installEventFilter(self)
        if name in STEPS:
            text = self.tr("MIDI learn: press the pedal or button for {0}.")
        else:
            text = self.tr("MIDI learn: move the knob or pedal for {0}.")
        self._bar.say(text.format(self._learn.label(name)), "info", self.tr("Cancel (Esc)"), self._learn.cancel)
