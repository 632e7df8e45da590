import json

import pytest

from tests.cli.test_keyboard import on as on
from tests.keyboard.rig import Ear, Rig


def playing(rig, then):
    """Once Local Control is off, two keys go down, and a little later `then` happens. Returns what was heard."""
    ear, heard, began, receive = Ear(rig.machine), [], [], rig.port.receive
    rig.port.name = "cable"

    def watch(timeout):
        if not began and not rig.machine.arranger.local_control:
            began.append(rig.clock.now())
            rig.emulator.queue_output([bytes.fromhex("93 24 40"), bytes.fromhex("93 3C 40")], rig.clock.now() + 0.05)
        if began and not heard and rig.clock.now() > began[0] + 0.2:
            heard.append(set(ear.notes))
            then()
        return receive(timeout)

    rig.port.receive = watch
    return ear, heard


@pytest.mark.parametrize("model", ["dp90e", "e-96"])
@pytest.mark.parametrize("from_file", [False, True])
def test_perform_sends_the_sound_passes_the_keys_and_puts_all_back(on, tmp_path, model, from_file):
    rig, typed = Rig(model), {"right.tone": "Flute", "left.tone": "Tuba", "split": "C3"}
    ear, heard = playing(rig, rig.link.cancel.set)
    arguments = [f"{name}={value}" for name, value in typed.items()]
    if from_file:
        (tmp_path / "sound.json").write_text(
            json.dumps({"format": "ekeys-setup", "version": 1, "model": model, "values": typed})
        )
        arguments = ["sound.json"]
    status, out, errors = on(rig, "perform", "--model", model, *arguments)
    assert (status, heard) == (0, [{("part.11", 36), ("part.4", 60)}]), errors
    assert (rig.machine.values["part.4.tone"][1], rig.machine.values["part.11.tone"][1]) == (73, 58)
    assert (ear.notes, rig.machine.arranger.local_control, rig.machine.breaches) == (set(), True, {})
    assert "Left hand: part.11, C-1 to B2" in out


def test_after_a_lost_port_the_next_command_turns_local_control_on(on, monkeypatch):
    monkeypatch.setattr("app.cli.perform._RETRY_SECONDS", 0)
    rig = Rig("dp90e")
    playing(rig, lambda: setattr(rig.port, "vanished", True))
    status, _, errors = on(rig, "perform", "--model", "dp90e")
    assert (status, "Local Control may be off" in errors, rig.machine.arranger.local_control) == (1, True, False)
    rig.port.name = "cable"
    assert "turned on again" in on(rig, "set", "--model", "dp90se", "right.level=9")[2]
    assert rig.machine.arranger.local_control


@pytest.mark.parametrize(
    ("model", "wrong", "told"), [("dp90e", "split=H9", "split"), ("e-86", "split=C3", "--controller")]
)
def test_a_wrong_call_sends_nothing(on, model, wrong, told):
    rig = Rig(model)
    status, _, errors = on(rig, "perform", "--model", model, "right.tone=Flute", wrong)
    assert (status, told in errors, rig.writes) == (2, True, [])
