"""The progress bar of long work, with Cancel."""

from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from app.library.job import Job, Work
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.widgets import row_of
from app.ui.widgets import button, label

_POLL_MS = 40


class _Task(NamedTuple):
    title: str
    work: Work
    done: Callable[[Any], None]


class JobBar(QWidget):
    """Runs one job after another, and is hidden while there is none."""

    def __init__(self, context: LibraryContext) -> None:
        super().__init__()
        self._context = context
        self._waiting: list[_Task] = []
        self._running: tuple[_Task, Job] | None = None
        self.title = label()
        self.bar = QProgressBar(format="%v / %m")
        self.bar.setAccessibleName(self.tr("Progress"))
        self.cancel = button(self.tr("Cancel"), self._cancel)
        row = row_of(self.title, self.bar, self.cancel)
        row.setContentsMargins(2, 0, 0, 0)
        self.setLayout(row)
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        self.hide()

    @property
    def is_busy(self) -> bool:
        return self._running is not None

    def run(self, title: str, work: Work, done: Callable[[Any], None]) -> None:
        self._waiting.append(_Task(title, work, done))
        if not self.is_busy:
            self._start_next()

    def _start_next(self) -> None:
        self._running = None
        self._timer.stop()
        self.setVisible(bool(self._waiting))
        if self._waiting:
            task = self._waiting.pop(0)
            self._running = task, Job(self._context.library.path, task.work)
            self.title.setText(task.title)
            self.bar.setRange(0, 0)
            self._timer.start()

    def _cancel(self) -> None:
        self._waiting.clear()
        if self._running:
            self._running[1].cancel()

    def _poll(self) -> None:
        assert self._running
        task, job = self._running
        if not job.has_ended():
            self.bar.setMaximum(job.total)
            self.bar.setValue(job.done)
            return
        self._start_next()
        self._context.refresh()
        if job.fault:
            self._context.banner.say(str(job.fault), "warning" if job.is_cancelled else "danger")
        else:
            task.done(job.result)
