import pytest

from app.emulator.assumptions import Assumption
from app.keyboard.diagnostics import hardware_report
from app.keyboard.diagnostics.doctor import Verdict, examine
from app.keyboard.keyboard import silence_explained
from app.keyboard.progress import Progress
from models.instruments.catalog import instrument
from models.parameters.parameter import Area
from models.remarks import for_command_line
from tests.keyboard.rig import ALL, READABLE, Rig


@pytest.mark.parametrize("model", ALL)
@pytest.mark.parametrize("echo", [0, 1])
def test_a_good_connection(model, echo):
    rig = Rig(model, echo=echo)
    assert examine(rig.link, rig.model).verdict is Verdict.HEALTHY
    assert (rig.writes, rig.machine.breaches) == ([], {})


@pytest.mark.parametrize("model", READABLE)
@pytest.mark.parametrize(
    ("faults", "verdict"),
    [
        ({"silent": 1, "no_sensing": 1, "echo": 1}, Verdict.LOOP),
        ({"silent": 1, "no_sensing": 1}, Verdict.NOTHING_IN),
        ({"silent": 1}, Verdict.NO_ANSWERS),
        ({"mangle_long": 1}, Verdict.MANGLED),
        ({"bad_checksum": 1}, Verdict.MANGLED),
    ],
)
def test_each_fault_is_told_apart(model, faults, verdict):
    diagnosis = examine(Rig(model, **faults).link)
    assert diagnosis.verdict is verdict
    assert diagnosis.lines()[-1].startswith("Next: ")


def test_a_wrong_device_id_is_named():
    diagnosis = examine(Rig("e-96", 5).link, instrument("e-96"))
    assert diagnosis.verdict is Verdict.WRONG_DEVICE_ID
    assert "--device-id 5" in for_command_line(diagnosis.advice)
    assert str(diagnosis.advice) == "Choose it in the connection's settings."


def test_another_model_is_named():
    diagnosis = examine(Rig("e-09").link, instrument("e-96"))
    assert diagnosis.verdict is Verdict.OTHER_MODEL
    assert for_command_line(diagnosis.advice).startswith("Use --model e-09, or")
    assert str(diagnosis.advice).startswith("Choose the E-09 in the connection's settings, or")


def test_a_wrong_mode():
    rig = Rig("e-56")
    rig.machine.closed_areas = {Area.SETUP}
    assert examine(rig.link).verdict is Verdict.WRONG_MODE


@pytest.mark.parametrize("model", READABLE)
def test_the_hardware_report_only_reads(model):
    rig = Rig(model, seed=1)
    rig.machine.memory.put({f"{owner}.tone": b"\x00\x00" for owner in rig.model.parts})
    _, text = hardware_report.report(rig.link, rig.model, None, Progress())
    assert "[held]" in text
    assert "DID NOT HOLD" not in text
    assert "[no answer]" not in text
    assert "F0 7E 7F 06 01 F7 | Identity request" in text
    assert (rig.writes, rig.machine.breaches) == ([], {})


def test_the_hardware_report_names_a_part_whose_tone_is_not_listed():
    rig = Rig("e-09")
    rig.machine.memory.put({"part.2.tone": b"\x63\x05"})
    text = hardware_report.report(rig.link, rig.model, None, Progress())[1]
    assert "[DID NOT HOLD] The tone list has" in text
    assert "Not listed: part.2." in text


def test_the_hardware_report_finds_another_layout():
    rig = Rig(seed=1)
    block = rig.machine._block
    rig.machine._block = lambda one: block(one)[::-1]
    assert "[DID NOT HOLD] The bulk dump's layout" in hardware_report.report(rig.link, None, None, Progress())[1]


@pytest.mark.parametrize("model", ALL)
def test_only_the_keyboards_send_active_sensing(model):
    rig = Rig(model)
    rig.link.wait(1)
    assert rig.link.has_sensing == (model in READABLE) == bool(rig.link.bytes_heard)


@pytest.mark.parametrize("is_named", [True, False])
def test_a_silent_piano_is_not_blamed_for_missing_active_sensing(is_named):
    rig = Rig("dp90e", silent=1)
    model = rig.model if is_named else None
    diagnosis = examine(rig.link, model)
    assert diagnosis.verdict is Verdict.NOTHING_IN
    assert "MIDI OUT to its MIDI IN" in diagnosis.advice
    advice = for_command_line(silence_explained(rig.link, model))
    assert "in both directions" in advice
    assert "sensing" not in " ".join([*diagnosis.lines(), advice])


@pytest.mark.parametrize("model", ["e-56", "e-86", "e-96"])
def test_arranger_mode_is_no_fault_and_the_report_checks_it(model):
    rig = Rig(model, mode="arranger")
    diagnosis, text = hardware_report.report(rig.link, rig.model, None, Progress())
    assert (diagnosis.verdict, "It is in arranger mode." in diagnosis.seen) == (Verdict.HEALTHY, model != "e-96")
    assert "[held] It answers for" in text and "DID NOT HOLD" not in text and "[no answer]" not in text
    assert (rig.writes, rig.machine.breaches) == ([], {})


@pytest.mark.parametrize(
    ("model", "untrue", "line"),
    [
        ("e-56", "programs-in-gs-mode", "Its stored memory answers in GM/GS mode"),
        ("e-86", "addresses", "part.1.rx-bank-select can be read"),
        ("e-09", "addresses", "mfx.20 can be read"),
        ("e-96", "bulk-layout", "The bulk dump's layout"),
    ],
)
def test_the_report_finds_an_untrue_assumption(model, untrue, line):
    rig = Rig(model)
    rig.machine.switch_off(Assumption(untrue))
    assert any(f"[DID NOT HOLD] {line}" in str(check) for check in hardware_report.checks(rig.keyboard))
