"""A long job's progress, time left and Cancel."""

from collections.abc import Callable

from PySide6.QtCore import QCoreApplication, QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from app.keyboard.progress import Progress
from app.ui.dialogs.messages import Dialog
from app.ui.widgets import label

_STEPS = 1000


def duration(seconds: float) -> str:
    if seconds < 90:
        return QCoreApplication.translate("Time", "{0} s").format(max(round(seconds), 1))
    return QCoreApplication.translate("Time", "{0} min").format(round(seconds / 60))


class ProgressDialog(Dialog):
    """It stays until `finish`, since a cancelled job still has to end its packet and save what it has."""

    def __init__(self, parent: QWidget, heading: str, cancel: Callable[[], None], progress: Progress) -> None:
        super().__init__(parent, heading, 460)
        self.setModal(True)
        self._cancel, self._progress = cancel, progress
        self.stage, self.left = label(self.tr("One moment…")), label(tone="muted")
        self.bar = QProgressBar(maximum=_STEPS, textVisible=False)
        self.bar.setFixedHeight(10)
        self.bar.setAccessibleName(self.tr("Progress"))
        row = QHBoxLayout()
        row.addWidget(self.stage, 1)
        row.addWidget(self.left)
        self.body.addLayout(row)
        self.body.addWidget(self.bar)
        self._cancel_button = self.add_cancel()
        # An Enter too many must not stop the job that it began.
        self._cancel_button.setAutoDefault(False)
        timer = QTimer(self, interval=100)
        timer.timeout.connect(self._show)
        timer.start()

    def _show(self) -> None:
        stage, done, total = self._progress.latest
        if total and self._cancel_button.isEnabled():
            self.stage.setText(stage)
            self.left.setText(self.tr("about {0} left").format(duration(total - done)))
            self.bar.setValue(round(_STEPS * done / total))

    def reject(self) -> None:
        if self._cancel_button.isEnabled():
            self._cancel_button.setEnabled(False)
            self.stage.setText(self.tr("Stopping"))
            self._cancel()

    def finish(self) -> None:
        self.accept()
        self.deleteLater()
