"""The commands that reach a keyboard, on an emulator in virtual time."""

import json
import os
import signal
import subprocess
import sys

import pytest

from app.cli.main import run
from app.files.reader import read_file
from app.library.store import Library
from models.parameters.parameter import Area
from models.protocol.modes import GS_RESET
from models.protocol.sysex import address
from tests.files.build import CASES
from tests.keyboard.rig import ALL, Rig, wrong_in

ROOM_3 = bytes.fromhex("F0 41 10 42 12 40 01 30 02 0D F7")


@pytest.fixture
def on(monkeypatch, capsys, tmp_path):
    """`on(rig, "get", ...)` runs a command on that rig, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def command(rig, name, *arguments):
        def open_link(connection):
            rig.port.has_input, rig.link.gap = connection.input is not None, connection.gap_ms / 1000
            return rig.link

        monkeypatch.setattr("app.cli.keyboard.open_link", open_link)
        port = [] if "--out" in arguments else ["--port", "cable"]
        status = run([name, *port, *map(str, arguments)])
        rig.reconnect()
        return status, *capsys.readouterr()

    return command


def test_detect(on):
    assert json.loads(on(Rig("e-09", 3), "detect", "--json")[1]) == {"models": ["e-09"], "device_id": 3, "mode": None}
    assert on(Rig("e-86"), "detect")[1] == "E-86 or E-96 (they cannot be told apart), device ID 17\n"


@pytest.mark.parametrize("model", ALL)
def test_params_lists_each_parameter_once(capsys, model):
    assert run(["params", "--model", model.upper().replace("-", ""), "--json"]) == 0
    rows = json.loads(capsys.readouterr().out)["parameters"]
    assert len({row["name"] for row in rows}) == len(rows) > 3700
    level = next(row for row in rows if row["name"] == "part.1.level")
    assert (level["address"], level["size"], level["range"]) == ("40 11 19", 1, "0 to 127")


def test_a_dump_with_a_repeated_ending_is_restored_with_a_warning(on):
    status, _, err = on(Rig(), "restore", CASES / "repeated-ending.syx", "--no-safety-copy")
    assert (status, "4 stray bytes" in err, "incomplete" in err) == (0, True, False)


def test_set_and_get(on):
    rig = Rig()
    status, out, _ = on(
        rig, "set", "reverb.time=80", "reverb.macro=room-3", "part.1.tone=Detuned Or.1", "master.tune=23,4"
    )
    assert (status, rig.machine.values["reverb.time"], rig.machine.breaches) == (0, b"\x50", {})
    assert "reverb.macro = Room 3" in out
    found = json.loads(on(rig, "get", "part.1.tone", "master.tune", "--json")[1])["parameters"]
    assert [(one["address"], one["data"], one["text"]) for one in found] == [
        ("40 11 00", "08 10", "Detuned Or.1"),
        ("40 00 00", "00 04 0E 0A", "+23.4 cents"),
    ]


def test_an_effect_slot_answers_to_its_name_under_the_present_type(on):
    rig = Rig("e-09")
    assert on(rig, "set", "mfx.preset=Overdrive 3")[0] == 0
    assert on(rig, "get", "mfx.preset")[1] == "mfx.preset = Overdrive 3\n"
    assert on(rig, "set", "mfx.drive=99")[1] == "mfx.1 = 99\n"
    assert on(rig, "get", "mfx.drive")[1] == "mfx.1 = 99\n"


def test_a_field_of_a_user_program(on):
    rig = Rig("e-56", seed=1)
    assert on(rig, "set", "user.11.tempo=120", "user.11.transpose=-3")[0] == 0
    found = json.loads(on(rig, "get", "user.11.transpose", "--json")[1])["parameters"][0]
    assert (found["address"], found["value"], len(rig.writes)) == (None, -3, 1)


@pytest.mark.parametrize(
    ("wrong", "told"),
    [
        ("part.1.level=128", "0 to 127"),
        ("part.1.levl=1", "part.1.level"),
        ("reverb.macro=Rom 3", "Room 3"),
        ("part.1.tone=Pinao 1", "Piano 1"),
        ("part.1.level", "NAME=VALUE"),
        ("--gap=39", "40"),
        ("--gap=nan", "40"),
        ("--device-id=33", "32"),
    ],
)
@pytest.mark.parametrize("model", [(), ("--model", "e-96")])
def test_nothing_is_sent_if_anything_is_wrong(on, wrong, told, model):
    rig = Rig()
    status, out, errors = on(rig, "set", *model, "part.2.level=1", wrong)
    assert (status, out, rig.writes) == (2, "", [])
    assert told in errors


@pytest.mark.parametrize("model", ["e-56", "e-86"])
@pytest.mark.parametrize("mode", ["arranger", "gs"])
def test_detect_gives_the_mode_and_changes_nothing(on, model, mode):
    rig = Rig(model, mode=mode)
    assert json.loads(on(rig, "detect", "--model", model, "--json")[1])["mode"] == mode
    # An E-96 answers in both modes as an E-86 does in GM/GS mode.
    unnamed = None if (model, mode) == ("e-86", "gs") else mode
    assert json.loads(on(rig, "detect", "--json")[1])["mode"] == unnamed
    assert rig.writes == []


@pytest.mark.parametrize("told", [(), ("--mode", "arranger")])
def test_set_reaches_an_e86_in_arranger_mode_and_says_what_it_could_not_read_back(on, told):
    rig = Rig("e-86", mode="arranger")
    status, _, errors = on(rig, "set", "--model", "e-86", *told, "part.4.tone=Flute", "reverb.time=9")
    assert (status, rig.machine.values["part.4.tone"], rig.machine.values["reverb.time"]) == (0, b"\x00\x49", b"\x09")
    assert "part.4.tone" in errors
    assert "reverb.time" not in errors


def test_what_arranger_mode_withholds_is_named_as_it_was_asked_for(on):
    rig = Rig("e-86", mode="arranger")
    for command, lacking in ((("get", "part.4.tone"), "for part.4.tone."), (("backup", "mine.syx"), "setup")):
        status, _, errors = on(rig, *command, "--model", "e-86")
        assert (status, lacking in errors, "is in arranger mode" in errors) == (1, True, True), errors


def test_the_mode_that_is_given_is_believed(on):
    rig = Rig("e-86", mode="arranger")
    assert on(rig, "set", "--model", "e-86", "--mode", "gs", "part.4.tone=Flute")[0] == 1


@pytest.mark.parametrize("model", ["e-86", "e-96"])
def test_a_backup_says_before_and_after_that_the_user_programs_are_not_in_it(on, model):
    status, _, errors = on(Rig(model), "backup", "--model", model, "mine.syx")
    before, after = (line for line in errors.splitlines() if "user programs" in line and "floppy disk" in line)
    assert (status, "cannot reach" in before, "not in it" in after) == (0, True, True)


def test_the_emulator_refuses_to_drop_an_assumption_that_is_not_made(capsys):
    assert run(["emulate", "--model", "dp90e", "--listen", "127.0.0.1:0", "--untrue", "program-shapes"]) == 2
    assert "is not assumed of the DP90e" in capsys.readouterr().err


def test_a_write_that_is_not_taken_fails(on):
    status, out, errors = on(Rig(ignore_write=1, echo=1), "set", "part.1.level=1")
    assert (status, out) == (1, "")
    assert "did not take part.1.level" in errors


@pytest.mark.parametrize("command", [("get", "part.1.level"), ("backup", "a.syx")])
def test_a_piano_cannot_be_read(on, tmp_path, command):
    status, _, errors = on(Rig("lx-15e"), *command)
    assert (status, list(tmp_path.glob("*.syx"))) == (1, [])
    assert "cannot be read" in errors


def test_with_only_an_output_a_value_is_sent_and_not_confirmed(on):
    rig = Rig()
    assert on(rig, "set", "--out", "cable", "part.1.level=1")[0] == 2
    status, _, errors = on(rig, "set", "--out", "cable", "--model", "e-96", "part.1.level=1")
    assert (status, len(rig.sent), rig.machine.values["part.1.level"]) == (0, 1, b"\x01")
    assert "not confirmed" in errors


def test_backup_and_restore(on, tmp_path):
    rig = Rig(device_id=3, seed=1)
    before = rig.memory()
    assert on(rig, "backup", "a.syx")[0] == 0
    assert on(rig, "backup", "a.syx")[0] == 2
    assert on(rig, "backup", "a.syx", "--force")[0] == 0
    rig.machine.scramble(2)
    status, out, errors = on(rig, "restore", "a.syx", "--gap", "60")
    assert (status, out) == (0, "Restored and verified: 60 messages sent to the E-96.\n")
    assert (rig.memory(), rig.machine.breaches) == (before, {})
    assert f"Safety copy: {next(tmp_path.rglob('*before-restore*'))}" in errors
    with Library() as library:
        assert len(library.search("before-restore")) == 1


def test_an_incomplete_backup_fails_and_says_so_when_restored(on, tmp_path):
    rig = Rig(never=[range(address("49 12 00"), address("49 12 01"))])
    (tmp_path / "a.syx").write_bytes(b"older")
    status, out, errors = on(rig, "backup", "a.syx", "--force")
    assert (status, out, (tmp_path / "a.syx").read_bytes()) == (1, "", b"older")
    assert "Drum map 2 level" in errors
    assert "incomplete backup" in on(Rig(), "restore", "a.incomplete.syx")[1]


def test_an_e56_whose_songs_are_silent_is_a_warning_but_replaces_nothing(on):
    rig = Rig("e-56")
    rig.machine.closed_areas = {Area.SONGS}
    status, _, errors = on(rig, "backup", "a.syx")
    assert (status, "Warning: Not backed up, songs" in errors) == (0, True)
    assert on(rig, "backup", "a.syx", "--force")[0] == 1
    assert on(rig, "backup", "b.syx", "--only", "songs")[0] == 1
    assert on(Rig(), "backup", "c.syx", "--only", "songs")[0] == 2


def test_one_models_programs_are_refused_by_another(on):
    assert on(Rig("e-56"), "backup", "a.syx", "--only", "user-programs")[0] == 0
    rig = Rig("e-09")
    status, _, errors = on(rig, "restore", "a.syx")
    assert (status, rig.writes, "E-56" in errors, "E-09" in errors) == (1, [], True, True)


def test_only_a_files_sound_settings_are_sent(on, tmp_path):
    others = bytes.fromhex("F0 43 10 4C 00 00 7E 00 F7  F0 41 10 42 11 40 01 30 00 00 01 0E F7")
    (tmp_path / "a.syx").write_bytes(GS_RESET.message() + others + ROOM_3)
    rig = Rig()
    status, _, errors = on(rig, "restore", "a.syx")
    assert (status, rig.writes, errors.count("left out")) == (0, [ROOM_3], 3)
    rig = Rig()
    assert on(rig, "restore", "a.syx", "--allow-reset")[0] == 0
    assert rig.writes == [GS_RESET.message(), ROOM_3]


def test_a_damaged_file_restores_in_part_and_is_not_called_done(on, tmp_path):
    source, rig = Rig(seed=1), Rig()
    on(source, "backup", "a.syx")
    content = bytearray((tmp_path / "a.syx").read_bytes())
    content[138 * 6 + 20] ^= 1
    (tmp_path / "a.syx").write_bytes(content)
    status, out, errors = on(rig, "restore", "a.syx")
    assert (status, out, rig.machine.breaches) == (1, "", {})
    assert "message 7" in errors
    assert [name for name in wrong_in(read_file(tmp_path / "a.syx").setup, rig) if "unnamed" not in name] == []


def test_ctrl_c_keeps_what_has_come(on, tmp_path):
    rig = Rig()
    rig.after_messages(20, lambda: signal.raise_signal(signal.SIGINT))
    status, _, errors = on(rig, "backup", "a.syx", "--model", "e-96")
    assert (status, [path.name for path in tmp_path.glob("*.syx")]) == (1, ["a.incomplete.syx"])
    assert "Stopped" in errors


def test_doctor_and_monitor(on):
    status, out, _ = on(Rig(silent=1), "doctor", "--json")
    assert (status, json.loads(out)["verdict"]) == (1, "no-answers")
    status, out, _ = on(Rig(), "monitor", "--seconds", "1", "--send", "F0 41 10 42 11 40 14 19 00 00 01 12 F7")
    assert [line.partition(" | ")[2] for line in out.splitlines()] == ["Request: Part 4 level", "Part 4 level = 100"]


def ekeys(*arguments, **options):
    return subprocess.Popen([sys.executable, "-m", "app", *map(str, arguments)], text=True, **options)


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl+C to one process")
def test_the_round_trip_between_two_processes_over_tcp(tmp_path, capsys):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with ekeys("emulate", "--model", "e-96", "--listen", "127.0.0.1:0", **pipes) as emulator:
        try:
            keyboard = ["--port", emulator.stdout.readline().split()[-1], "--model", "e-96"]
            first, second = str(tmp_path / "first.syx"), str(tmp_path / "second.syx")
            assert run(["set", *keyboard, "part.4.level=87", "drum.1.38.pan=L20"]) == 0
            assert run(["backup", *keyboard, first]) == 0
            assert run(["set", *keyboard, "part.4.level=1", "part.10.tone=Jazz", "reverb.macro=Delay"]) == 0
            assert run(["restore", *keyboard, first, "--no-safety-copy"]) == 0
            assert run(["backup", *keyboard, second]) == 0
        finally:
            emulator.send_signal(signal.SIGINT)
        assert "Breaches: none." in emulator.communicate(timeout=10)[1]
    assert (tmp_path / "first.syx").read_bytes() == (tmp_path / "second.syx").read_bytes()


def test_only_the_editor_imports_qt():
    program = "import sys; from app.cli.main import run; run(['--help']); sys.exit('PySide6' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], capture_output=True).returncode == 0


def test_what_has_no_address_is_set_and_said_to_be_unreadable(on):
    rig = Rig()
    status, out, errors = on(rig, "set", "--model", "e-96", "part.4.coarse-tune=-12", "part.4.level=9")
    assert (status, rig.machine.values["part.4.coarse-tune"]) == (0, b"\x34")
    assert "cannot be read back: part.4.coarse-tune." in out + errors
    status, out, errors = on(rig, "get", "--model", "e-96", "part.4.coarse-tune")
    assert (status, out) == (1, "") and "part.4.coarse-tune cannot be read" in errors


@pytest.mark.parametrize(("mode", "right"), [("arranger", "part.9"), ("gs", "part.4")])
def test_an_e56s_hands_go_by_its_mode_and_globals(on, mode, right):
    rig = Rig("e-56", mode=mode)
    assert on(rig, "set", "globals.upper.channel=9", "globals.lower.channel=14")[0] == 0
    status, said, _ = on(rig, "set", "--model", "e-56", "Right.Level=33", "left.tone=Tuba")
    assert (status, said) == (0, f"{right}.level = 33\npart.14.tone = Tuba\n")
    assert rig.machine.memory.values[f"{right}.level"] == bytes([33])
    assert on(rig, "get", "--model", "e-56", "right.level", "left.tone")[1] == said


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["layer.level=1"], "the E-56 has no layer"),
        (["layer.on=on"], "the E-56 has no layer"),
        (["left.levle=1"], "part.3.level"),
        (["--out", "cable", "left.level=1"], "cannot be read with no input"),
        (["--out", "cable", "--mode", "arranger", "right.level=1"], "cannot be read with no input"),
        (["split=C3"], "keys.split is not on the keyboard"),
    ],
)
def test_a_hand_that_cannot_be_told_sends_nothing(on, arguments, said):
    rig = Rig("e-56", mode="arranger")
    before = dict(rig.machine.memory.values)
    status, _, errors = on(rig, "set", "--model", "e-56", "part.1.level=1", *arguments)
    assert status != 0 and said in errors and rig.machine.memory.values == before
