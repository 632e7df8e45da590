import pytest

from app.editing.session import State
from app.keyboard.connect.connection import Connection
from app.midi.system_port import PortList
from app.ui import remembered
from app.ui.settings import settings
from models.errors import PortError

CABLE = Connection(input="UM-ONE in", output="UM-ONE out")


def test_search_finds_the_keyboard_and_the_model_is_asked_once(user, cable):
    window = user.open()

    def search(dialog):
        user.wait(dialog.search.isEnabled)
        dialog.search.click()
        user.wait(lambda: "Found" in dialog.status.label.text())
        dialog.go.click()

    user.press("Ctrl+Shift+C", search, "E-86")
    user.wait(lambda: window.sidebar.indicator.state.text() == "● Connected")
    assert (user.editor.model.id, remembered.connection().output) == ("e-86", "UM-ONE out")
    again = user.open(connection=remembered.connection())
    window.shut_down(keep_work=False)
    user.wait(lambda: again.session.live)
    assert user.editor.model.id == "e-86"


def test_a_silent_keyboard_is_never_called_connected(user, cable):
    cable.rig.faults.silent = 1
    window, states = user.open(connection=CABLE), []
    window.session.state_changed.connect(lambda: states.append(window.session.state))
    user.wait(window.notices.trouble.isVisible)
    assert "does not answer" in window.notices.trouble.label.text()

    def read(dialog):
        user.wait(dialog.again.isEnabled)
        assert "active sensing comes in" in dialog.finding.text()
        user.click(dialog, "Close")

    user.answers = [read]
    user.click(window.notices.trouble, "Find out why…")
    user.wait(lambda: window.notices.trouble.isVisible() and not user.answers)
    user.answers = ["Edit"]
    user.click(window.notices.trouble, "Edit without reading")
    user.wait(lambda: window.session.live)
    cable.rig.faults.silent = 0
    user.enter("part.1.level", "9")
    user.wait(lambda: cable.rig.machine.values["part.1.level"] == b"\x09")
    assert not user.is_known("part.1.level")
    assert State.CONNECTED not in states


def test_the_doctor_writes_a_report_on_a_live_connection(user, tmp_path):
    window, user.file = user.open(), tmp_path / "report.txt"

    def report(dialog):
        user.wait(dialog.report.isEnabled)
        dialog.report.click()
        user.wait(lambda: "The report is in" in dialog.seen.text())
        user.click(dialog, "Close")

    user.answers = [report]
    window.connecting.consult_doctor()
    assert "[held]" in user.file.read_text()


def test_with_no_midi_system_the_dialog_says_so_and_offers_the_emulator(user, monkeypatch):
    def no_system():
        raise PortError("This computer has no MIDI system.")

    def choose(dialog):
        user.wait(lambda: "no MIDI system" in dialog.status.label.text())
        assert not dialog.go.isEnabled()
        dialog.emulated.click()
        dialog.emulated_model.setCurrentText("E-09")
        dialog.go.click()

    monkeypatch.setattr("app.ui.dialogs.connect.list_ports", no_system)
    user.open()
    user.press("Ctrl+Shift+C", choose)
    user.wait(lambda: user.window.sidebar.indicator.model.text() == "E-09")
    assert remembered.connection() == Connection(model="e-09")


@pytest.mark.parametrize("junk", ["{", '{"model": "x-1"}', '{"gap_ms": 1}', '{"output": null}'])
def test_a_remembered_connection_that_makes_no_sense_gives_the_emulator(qapp, junk):
    settings().setValue("connection/last", junk)
    assert remembered.connection() == Connection()


def test_windows_own_synthesizer_is_never_chosen_for_the_user(user, monkeypatch):
    ports = PortList([], ["Microsoft GS Wavetable Synth 0"])

    def plug_in(dialog):
        user.wait(lambda: "No MIDI interface" in dialog.status.label.text())
        assert (dialog.output.currentText(), dialog.go.isEnabled()) == ("", False)
        ports.inputs.append("UM-ONE 0")
        ports.outputs.append("UM-ONE 1")
        user.click(dialog, "Refresh the list")
        user.wait(dialog.go.isEnabled)
        assert (dialog.connection.input, dialog.connection.output) == ("UM-ONE 0", "UM-ONE 1")
        dialog.reject()

    monkeypatch.setattr("app.ui.dialogs.connect.list_ports", lambda: ports)
    user.open()
    user.press("Ctrl+Shift+C", plug_in)
