"""The connection doctor, and its hardware report."""

from collections.abc import Callable
from datetime import date

from PySide6.QtWidgets import QDialogButtonBox, QProgressBar, QWidget

from app.editing.session import Session
from app.files.replacing import replace_file
from app.keyboard.diagnostics import hardware_report
from app.keyboard.diagnostics.doctor import Diagnosis, Verdict, examine, port_trouble
from app.keyboard.progress import Progress
from app.midi.link import Link
from app.ui import remembered
from app.ui.dialogs.messages import Dialog, file_to_save
from app.ui.widgets import Banner, label, set_tone
from models.errors import EKeysError, PortError
from models.instruments import catalog


class DoctorDialog(Dialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, self.tr("Connection doctor"), 580)
        self.setMinimumHeight(320)
        self._session, self._is_open = session, True
        self._link: Link | None = None
        connection = session.connection
        self._expected = (catalog.instrument(connection.model) if connection.model else None, connection.device_id)
        self.finding, self.seen = label(role="heading", wrap=True), label(tone="muted", wrap=True)
        self.advice, self._busy = Banner(), QProgressBar(maximum=0, textVisible=False)
        self._busy.setFixedHeight(10)
        for widget in (self.finding, self._busy, self.seen, self.advice):
            self.body.addWidget(widget)
        self.body.addStretch()
        about = self.tr(
            "The doctor checks the connection, and changes nothing on the keyboard."
            " A hardware report also tries what the manual leaves open, which"
            " can take a minute. Attached to a bug report, it helps everyone who has your model."
        )
        self.body.addWidget(label(about, "caption", "muted", wrap=True))
        self.again, self.report = self.add_button(self.tr("Check again")), self.add_button(self.tr("Hardware report…"))
        self.again.clicked.connect(self.check)
        self.report.clicked.connect(self._write_report)
        self.add_button(self.tr("Close"), QDialogButtonBox.ButtonRole.RejectRole, default=True)
        self.finished.connect(self._stop)
        self.check()

    def check(self) -> None:
        self._start(self.tr("Checking {0}…"), lambda link: (examine(link, *self._expected), ""))

    def _write_report(self) -> None:
        suggested = remembered.folder() / f"e-keys-hardware-report-{date.today()}.txt"
        path = file_to_save(self, self.tr("Save the hardware report"), suggested, {".txt": self.tr("Text")})
        saved = self.tr("The report is in {0}.").format(path)

        def write(link: Link) -> tuple[Diagnosis, str]:
            assert path
            diagnosis, text = hardware_report.report(link, *self._expected, Progress())
            return diagnosis, f"{saved} {replace_file(path, text.encode()) or ''}".strip()

        if path:
            self._start(self.tr("Making the report on {0}…"), write)

    def _start(self, doing: str, work: Callable[[Link], tuple[Diagnosis, str]]) -> None:
        def stoppable(link: Link) -> tuple[Diagnosis, str] | None:
            self._link = link
            try:
                return work(link) if self._is_open else None
            finally:
                self._link = None

        self._show(doing.format(self._session.connection.name), busy=True)
        self._session.lend_port(stoppable, self._finish, self._fail)

    def _stop(self) -> None:
        self._is_open = False
        if link := self._link:
            link.cancel.set()

    def _fail(self, fault: EKeysError) -> None:
        if isinstance(fault, PortError):
            self._finish((port_trouble(fault), ""))
        elif self._is_open:
            self._show(str(fault), busy=False)

    def _finish(self, outcome: tuple[Diagnosis, str] | None) -> None:
        if outcome is None or not self._is_open:
            return
        diagnosis, saved = outcome
        self._show(str(diagnosis.finding), busy=False)
        set_tone(self.finding, "good" if diagnosis.verdict is Verdict.HEALTHY else "warning")
        self.seen.setText("\n".join([*diagnosis.seen, saved]).strip())
        self.advice.say(str(diagnosis.advice))

    def _show(self, text: str, *, busy: bool) -> None:
        self.finding.setText(text)
        set_tone(self.finding, "")
        self.seen.clear()
        self.advice.say("")
        self._busy.setVisible(busy)
        self.again.setEnabled(not busy)
        self.report.setEnabled(not busy)
