"""The progress bar of long work, with Cancel."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget
from shiboken6 import isValid

from app.editing.tasks import RunningTask
from app.library.job import LibraryJob, Work
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.widgets import row_of
from app.ui.widgets import button, label
from models.errors import Cancelled, EKeysError

_POLL_MS = 40


class JobBar(QWidget):
    """Shows the job that is running, and is hidden while there is none."""

    def __init__(self, context: LibraryContext) -> None:
        super().__init__()
        self._context = context
        self._jobs: dict[LibraryJob, str] = {}
        self.title = label()
        self.bar = QProgressBar(format="%v / %m")
        self.bar.setAccessibleName(self.tr("Progress"))
        self.cancel = button(self.tr("Cancel"), self._cancel)
        row = row_of(self.title, self.bar, self.cancel)
        row.setContentsMargins(2, 0, 0, 0)
        self.setLayout(row)
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._show)
        self.hide()

    @property
    def is_busy(self) -> bool:
        return bool(self._jobs)

    def run(self, title: str, work: Work, done: Callable[[Any], None]) -> None:
        context, shell = self._context, self._context.shell
        job = LibraryJob(context.library.path, work)

        def finish(then: Callable[[Any], None], outcome: object) -> None:
            """The page is built anew for each document, and the job may outlast it."""
            if not isValid(self):
                shell.notify(str(outcome) if isinstance(outcome, EKeysError) else f"{title}: {outcome}")
            elif self.window().isVisible():
                del self._jobs[job]
                self._show()
                context.refresh()
                then(outcome)

        self._jobs[job] = title
        shell.tasks.run(job.run, partial(finish, done), partial(finish, self._fail), RunningTask(title, job.cancel))
        self._timer.start()
        self._show()

    def _fail(self, fault: EKeysError) -> None:
        self._context.banner.say(str(fault), "warning" if isinstance(fault, Cancelled) else "danger")

    def _cancel(self) -> None:
        for job in self._jobs:
            job.cancel()

    def _show(self) -> None:
        self.setVisible(self.is_busy)
        if job := next(iter(self._jobs), None):
            self.title.setText(self._jobs[job])
            self.bar.setMaximum(job.total)
            self.bar.setValue(job.done)
        else:
            self._timer.stop()
