"""The monitor: each message on the wire with its meaning, and a line for hex to be explained or sent."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, QTimer
from PySide6.QtWidgets import QApplication, QCheckBox, QHBoxLayout, QLineEdit, QTableView, QVBoxLayout, QWidget

from app.editing.session import Session
from app.keyboard.diagnostics.trace import KEPT_MESSAGES, TraceLine, TraceReader
from app.keyboard.live import jobs
from app.keyboard.write import pasted
from app.ui.page import Shell
from app.ui.theme import colours, font
from app.ui.widgets import Row, button, icon_button, label, set_tone
from models import words
from models.codecs.explain import Explainer, MessageKind
from models.errors import EKeysError

Index = QModelIndex | QPersistentModelIndex
_NO_PARENT = QModelIndex()
_BYTES_COLUMN, _BYTES_SHOWN = 4, 96
# More than this between two glances is a flood, of which only the newest is explained.
_REFRESH_MS = 30
_AT_A_TIME = 300


class Lines(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[TraceLine] = []
        self._headings = (
            self.tr("Seconds"),
            self.tr("Direction"),
            self.tr("Gap ms"),
            self.tr("Meaning"),
            self.tr("Bytes"),
        )

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return len(self._headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        return (
            self._headings[section] if role == Qt.ItemDataRole.DisplayRole and section < len(self._headings) else None
        )

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        line, column = self.lines[index.row()], index.column()
        if role == Qt.ItemDataRole.DisplayRole:
            direction = self.tr("→ out") if line.outgoing else self.tr("← in")
            return (f"{line.seconds:.3f}", direction, line.gap_text, line.meaning.text, line.hex[: _BYTES_SHOWN * 3])[
                column
            ]
        if role == Qt.ItemDataRole.FontRole:
            return font("mono" if column == _BYTES_COLUMN else "value")
        return colours().danger if role == Qt.ItemDataRole.ForegroundRole and line.meaning.is_damaged else None

    def show(self, lines: Iterable[TraceLine]) -> None:
        self.beginResetModel()
        self.lines = list(lines)
        self.endResetModel()

    def add(self, lines: list[TraceLine]) -> None:
        self.beginInsertRows(_NO_PARENT, len(self.lines), len(self.lines) + len(lines) - 1)
        self.lines += lines
        self.endInsertRows()
        if (excess := len(self.lines) - KEPT_MESSAGES) > 0:
            self.beginRemoveRows(_NO_PARENT, 0, excess - 1)
            del self.lines[:excess]
            self.endRemoveRows()


class Monitor(QWidget):
    def __init__(self, session: Session, shell: Shell) -> None:
        super().__init__()
        self._session, self._shell = session, shell
        self._all: list[TraceLine] = []
        self._reader, self._skipped = TraceReader(session.editor.model), 0
        self.shown = Lines()
        self.table = self._table()
        names = (
            self.tr("SysEx"),
            self.tr("Notes"),
            self.tr("Controls"),
            self.tr("Sensing"),
            self.tr("Out"),
            self.tr("In"),
        )
        self.boxes = {key: QCheckBox(name) for key, name in zip((*MessageKind, True, False), names, strict=True)}
        self.words, self.hex = self._field(self.tr("Filter by words or bytes")), self._field(self.tr("Paste hex here"))
        self.meaning, self.send = label(tone="muted", wrap=True), button(self.tr("Send"), self._send)
        top, bottom, column = Row(), QHBoxLayout(), QVBoxLayout(self)
        for key, box in self.boxes.items():
            box.setChecked(key is not MessageKind.TIMING)
            box.toggled.connect(self._filter)
            top.addWidget(box)
        top.setSpacing(12)
        top.addWidget(self.words, 1)
        top.addWidget(icon_button("copy", self.tr("Copy the selected lines, or all"), self._copy))
        top.addWidget(icon_button("trash", self.tr("Clear"), self._clear))
        bottom.addWidget(self.hex, 1)
        bottom.addWidget(self.send)
        bottom.addWidget(self.meaning, 1)
        column.setContentsMargins(10, 2, 14, 0)
        column.addLayout(top)
        column.addWidget(self.table, 1)
        column.addLayout(bottom)
        self.words.textChanged.connect(self._filter)
        self.hex.textChanged.connect(self._explain)
        timer = QTimer(self, interval=_REFRESH_MS)
        timer.timeout.connect(self._take)
        timer.start()
        session.document_replaced.connect(self._follow_model)
        self._explain()

    @staticmethod
    def _field(name: str) -> QLineEdit:
        field = QLineEdit(placeholderText=name, clearButtonEnabled=True, maxLength=1_000_000)
        field.setAccessibleName(name)
        return field

    def _table(self) -> QTableView:
        table = QTableView()
        table.setModel(self.shown)
        table.setAccessibleName(self.tr("Messages"))
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setShowGrid(False)
        table.setWordWrap(False)
        table.setTabKeyNavigation(False)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(21)
        table.horizontalHeader().setStretchLastSection(True)
        table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        for column, width in enumerate((80, 80, 70, 380)):
            table.setColumnWidth(column, width)
        return table

    def _follow_model(self) -> None:
        self._reader = TraceReader(self._session.editor.model)

    def _take(self) -> None:
        traffic = list(self._session.trace.take()) if self.isVisible() else []
        if len(traffic) > _AT_A_TIME and self._all:
            self._skipped += len(traffic) - _AT_A_TIME
            self.meaning.setText(self.tr("{0} messages came too fast to be listed.").format(self._skipped))
        explainer, editor = self._reader.explainer, self._session.editor
        explainer.mode, explainer.known = editor.reach.mode, editor.values
        lines = [self._reader.line(one) for one in traffic[-_AT_A_TIME:]]
        if not lines:
            return
        self._all = (self._all + lines)[-KEPT_MESSAGES:]
        bar = self.table.verticalScrollBar()
        is_following = bar.value() == bar.maximum()
        if passed := self._passing(lines):
            self.shown.add(passed)
        if is_following:
            self.table.scrollToBottom()

    def _passing(self, lines: list[TraceLine]) -> list[TraceLine]:
        ticked, typed = (
            {key for key, box in self.boxes.items() if box.isChecked()},
            self.words.text().casefold().strip(),
        )
        return [
            line
            for line in lines
            if {line.meaning.kind, line.outgoing} <= ticked
            if not typed or typed in line.meaning.text.casefold() or typed in line.hex.casefold()
        ]

    def _filter(self) -> None:
        self._session.trace.keeps_timing = self.boxes[MessageKind.TIMING].isChecked()
        self.shown.show(self._passing(self._all))
        self.table.scrollToBottom()

    def _clear(self) -> None:
        self._all, self._skipped = [], 0
        self._filter()

    def _copy(self) -> None:
        rows = sorted(index.row() for index in self.table.selectionModel().selectedRows())
        lines = [self.shown.lines[row] for row in rows] or self.shown.lines
        QApplication.clipboard().setText("\n".join(map(str, lines)))

    def _explain(self) -> None:
        model, text, is_sound = self._session.editor.model, "", False
        try:
            if self.hex.text().strip():
                messages, explainer = pasted.messages_in(self.hex.text()), Explainer(model)
                pasted.check_sendable(model, messages)
                text, is_sound = words.listed([explainer.explain(one).text for one in messages], 3), True
        except EKeysError as fault:
            text = str(fault)
        self.meaning.setText(text)
        set_tone(self.meaning, "" if is_sound else "danger")
        self.send.setEnabled(is_sound)

    def _send(self) -> None:
        messages = pasted.messages_in(self.hex.text())
        warning = self.tr("{0}\nThis is sent exactly as it is. There is no safety copy, and Undo cannot take it back.")
        if not any(map(jobs.may_change_settings, messages)) or self._shell.confirm(
            self.tr("Send this to the keyboard?"), warning.format(self.meaning.text()), self.tr("Send")
        ):
            self._session.run(lambda live: jobs.send_pasted(live, messages), self._sent, self._sent)

    def _sent(self, fault: EKeysError | None) -> None:
        self._shell.notify(str(fault or self.tr("Sent.")))
