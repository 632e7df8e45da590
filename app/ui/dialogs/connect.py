"""Chooses a keyboard: a real one by its ports, or an emulated one."""

import threading
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtWidgets import QDialogButtonBox, QFormLayout, QHBoxLayout, QRadioButton, QSpinBox, QWidget

from app.editing.session import Session
from app.keyboard.connect.connection import EMULATOR, LEAST_GAP_MS, LONGEST_GAP_MS, Connection
from app.keyboard.connect.detect import ALL_DEVICE_IDS, Detected
from app.keyboard.connect.search import Tried, search
from app.midi import port_names, tcp
from app.midi.system_port import PortList, list_ports
from app.ui import remembered
from app.ui.dialogs.messages import Dialog
from app.ui.widgets import Banner, Card, Combo, button, label
from models.errors import EKeysError, PortError
from models.instruments.catalog import INSTRUMENTS

_T = TypeVar("_T")


class ConnectDialog(Dialog):
    def __init__(self, parent: QWidget, last: Connection, in_use: bool, session: Session) -> None:
        """`in_use` says that `last` is open now, so that a search must leave its ports alone."""
        super().__init__(parent, self.tr("Connect a keyboard"), 560)
        self._last, self._in_use, self._open_link = last, in_use and not last.is_emulated, session.open_link
        self._ports, self._tasks, self._stop = PortList([], []), session.tasks, threading.Event()
        self.real, self.emulated = QRadioButton(self.tr("My keyboard")), QRadioButton(self.tr("An emulated keyboard"))
        self.emulated_model = self._models(self.tr("Emulated model"), session.editor.model.id)
        self.status = Banner()
        self._form = self._real_form()
        self.body.addWidget(self.real)
        self.body.addWidget(self._form)
        self.body.addWidget(self.status)
        self.body.addLayout(row := QHBoxLayout())
        row.addWidget(self.emulated)
        row.addWidget(self.emulated_model)
        row.addStretch()
        self.body.addWidget(label(self.tr("Connecting reads the keyboard, and changes nothing on it."), tone="muted"))
        self.go = self.add_button(self.tr("Connect"), QDialogButtonBox.ButtonRole.AcceptRole, default=True)
        self.go.clicked.connect(self.accept)
        self.add_cancel()
        self.real.toggled.connect(self._refresh)
        self.real.setChecked(True)
        self.finished.connect(self._stop.set)
        self._show_ports(self._ports)
        self._list_ports()

    @property
    def connection(self) -> Connection:
        if self.emulated.isChecked():
            return Connection(input=EMULATOR, output=EMULATOR, model=self.emulated_model.currentData())
        return Connection(
            input=self.input.currentData(),
            output=self.output.currentText().strip(),
            model=self.model.currentData() or self._unless_detected(),
            device_id=self.device_id.currentData(),
            gap_ms=self.gap.value(),
        )

    def _unless_detected(self) -> str | None:
        """With no input nothing can be detected, so it is the model that the user said they have."""
        owned = remembered.owned()
        return owned.id if owned and self.input.currentData() is None else None

    @staticmethod
    def _models(name: str, chosen: str | None, unset: str = "") -> Combo:
        combo = Combo(name)
        if unset:
            combo.addItem(unset, None)
        for model in INSTRUMENTS.values():
            combo.addItem(model.name, model.id)
        combo.setCurrentIndex(max(combo.findData(chosen), 0))
        return combo

    def _real_form(self) -> Card:
        last = Connection(input=None, output=None) if self._last.is_emulated else self._last
        self.output, self.input = Combo(self.tr("To the keyboard")), Combo(self.tr("From the keyboard"))
        self.output.setEditable(True)
        self.output.setToolTip(self.tr("The interface's MIDI output, or tcp://HOST:PORT."))
        self.output.setEditText(last.name)
        self.output.currentTextChanged.connect(self._pair_input)
        self.model = self._models(self.tr("Model"), last.model, self.tr("Detect it"))
        self.device_id = Combo(self.tr("Device ID"))
        self.device_id.addItem(self.tr("Detect it (usually 17)"), None)
        for number in ALL_DEVICE_IDS:
            self.device_id.addItem(str(number), number)
        self.device_id.setCurrentIndex(last.device_id or 0)
        self.gap = QSpinBox(minimum=LEAST_GAP_MS, maximum=LONGEST_GAP_MS, singleStep=10, suffix=self.tr(" ms"))
        self.gap.setValue(round(last.gap_ms))
        self.gap.setAccessibleName(self.tr("Pause between packets"))
        self.gap.setToolTip(self.tr("40 ms is what the manuals ask. Raise it only if the interface loses packets."))
        self.search = button(self.tr("Search all ports"), self._search, "search")
        self.search.setToolTip(self.tr("Asks on each port whether a keyboard is there. This changes nothing."))
        card, form, row = Card(), QFormLayout(), QHBoxLayout()
        card.body.addLayout(form)
        for field in (self.output, self.input, self.model, self.device_id, self.gap):
            form.addRow(field.accessibleName(), field)
        for made in (self.search, button(self.tr("Refresh the list"), self._list_ports)):
            made.setAutoDefault(False)
            row.addWidget(made)
        row.addStretch()
        form.addRow("", row)
        self.input.currentIndexChanged.connect(self._refresh)
        self.model.currentIndexChanged.connect(self._refresh)
        return card

    def _list_ports(self) -> None:
        self._run(list_ports, self._listed)

    def _run(self, work: Callable[[], _T], done: Callable[[_T], None]) -> None:
        def failed(fault: EKeysError) -> None:
            if not self._stop.is_set():
                self._refresh()
                self.status.say(str(fault), "warning")

        self._tasks.run(work, lambda result: None if self._stop.is_set() else done(result), failed)

    def _listed(self, found: PortList) -> None:
        self._show_ports(found)
        has_interface = port_names.likeliest_output(found.outputs, found.inputs)
        self.status.say("" if has_interface else self.tr("No MIDI interface was found. Plug it in, and refresh."))

    def _show_ports(self, ports: PortList) -> None:
        self._ports, typed = ports, self.output.currentText()
        same = port_names.matches(typed, ports.outputs)
        likeliest = port_names.likeliest_output(ports.outputs, ports.inputs) or ""
        self.output.clear()
        self.output.addItems(ports.outputs)
        self.output.setCurrentText(ports.outputs[same[0]] if len(same) == 1 else typed or likeliest)
        self._pair_input()
        self._refresh()

    def _pair_input(self) -> None:
        output, last = self.output.currentText().strip(), self._last
        inputs = [output] if output.startswith(tcp.SCHEME) else self._ports.inputs
        chosen = port_names.partner(output, inputs) or next(iter(inputs), None)
        if port_names.matches(last.name, [output]):
            same = port_names.matches(last.input or "", inputs)
            chosen = None if last.input is None else inputs[same[0]] if same else chosen
        self.input.clear()
        for name in inputs:
            self.input.addItem(name, name)
        self.input.addItem(self.tr("None: edit without reading"), None)
        self.input.setCurrentIndex(inputs.index(chosen) if chosen else len(inputs))

    def _refresh(self) -> None:
        is_real = self.real.isChecked()
        self._form.setEnabled(is_real)
        self.emulated_model.setEnabled(not is_real)
        self.search.setEnabled(bool(self._ports.inputs and self._ports.outputs))
        assumed = self._unless_detected()
        needs_model = self.input.currentData() is None and not (self.model.currentData() or assumed)
        unset = self.tr("Choose the model") if needs_model else self.tr("Detect it")
        self.model.setItemText(0, self.tr("Your {0}").format(INSTRUMENTS[assumed].name) if assumed else unset)
        self.go.setEnabled(not is_real or (bool(self.output.currentText().strip()) and not needs_model))

    def _search(self) -> None:
        taken = (self._last.input or "", self._last.name) if self._in_use else ("", "")
        free = PortList(
            *(
                [name for index, name in enumerate(names) if index not in port_names.matches(used, names)]
                for used, names in zip(taken, self._ports, strict=True)
            )
        )

        def first_found() -> list[Tried]:
            tried = []
            for one in search(free, self._open_link, self._stop):
                tried.append(one)
                if isinstance(one.outcome, Detected):
                    break
            return tried

        self._form.setEnabled(False)
        self.go.setEnabled(False)
        self.status.say(self.tr("Searching. Each port takes a few seconds…"))
        self._run(first_found, self._searched)

    def _searched(self, tried: list[Tried]) -> None:
        self._refresh()
        if tried and isinstance(found := tried[-1].outcome, Detected):
            self.output.setCurrentText(tried[-1].connection.name)
            self.input.setCurrentIndex(self.input.findData(tried[-1].connection.input))
            self.model.setCurrentIndex(0)
            self.device_id.setCurrentIndex(found.device_id)
            names = self.tr(" or ").join(model.name for model in found.models)
            self.status.say(self.tr("Found the {0}, with device ID {1}.").format(names, found.device_id))
            return
        held = dict.fromkeys(str(one.outcome) for one in tried if isinstance(one.outcome, PortError))
        nothing = self.tr("No other keyboard answers.") if self._in_use else self.tr("No keyboard answers on any port.")
        self.status.say(" ".join([nothing, self.tr("Is it switched on, with both cables in?"), *held]), "warning")
