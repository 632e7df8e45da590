"""The window's foot: how far the keyboard has been read, the preview's sound, and what the marks mean."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QSizePolicy, QStatusBar, QWidget

from app.editing.session import Session
from app.ui.widgets import Legend, common_marks, label
from app.ui.window.emulation import PreviewSound

_PROGRESS_MS = 100


class StatusBar(QStatusBar):
    def __init__(self, session: Session, sound: PreviewSound) -> None:
        super().__init__()
        self._session = session
        self.setSizeGripEnabled(False)
        self.sound = label(role="caption", tone="muted")
        self.sound.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.sound.setIndent(10)
        self._reading, self._bar = QWidget(), QProgressBar(textVisible=False)
        self._reading.setToolTip(self.tr("What is on the screen is read first. You can edit all that has been read."))
        self._bar.setFixedSize(70, 6)
        self._bar.setAccessibleName(self.tr("Reading the keyboard"))
        row = QHBoxLayout(self._reading)
        row.setContentsMargins(10, 0, 0, 0)
        row.addWidget(label(self._bar.accessibleName(), "caption", "muted"))
        row.addWidget(self._bar)
        self.addWidget(self._reading)
        self.addWidget(self.sound, 1)
        self.legend = Legend()
        self.addPermanentWidget(self.legend)
        sound.status.connect(self._tell_of_sound)
        session.state_changed.connect(self._show_reading)
        # Not on a change of state too: a progress bar repaints the window at once, and it would be painted twice.
        timer = QTimer(self, interval=_PROGRESS_MS)
        timer.timeout.connect(self._show_progress)
        timer.start()
        self._show_reading()

    def _tell_of_sound(self, text: str) -> None:
        self.sound.setText(text)
        self.sound.setToolTip(text)

    def _show_reading(self) -> None:
        self.legend.show_common(common_marks(self._session.editor))
        scheduler = self._session.live.scheduler if self._session.live else None
        self._reading.setVisible(bool(scheduler and scheduler.remaining) and not self._session.document.song.is_playing)

    def _show_progress(self) -> None:
        self._show_reading()
        if self._session.live and (scheduler := self._session.live.scheduler).remaining:
            self._bar.setMaximum(scheduler.total)
            self._bar.setValue(scheduler.total - scheduler.remaining)
