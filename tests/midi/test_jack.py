"""Real ports: separate processes that reach each other through RtMidi and JACK."""

import json
import os
import shutil
import sys
from importlib.util import find_spec

import pytest

from app.midi.backend import BINDINGS
from tests.midi import jack_rig
from tests.midi.jack_rig import EKEYS, LIMIT, ekeys, emulator, running

# One after another, since they share a server, whose other clients' coming and going holds up its cycles.
pytestmark = [pytest.mark.timeout(3 * LIMIT), pytest.mark.xdist_group("jack")]


@pytest.fixture(scope="module")
def server():
    """The one that is named, as .ci/run does, must answer. Otherwise one is started, if JACK is installed."""
    if named := os.environ.get("JACK_DEFAULT_SERVER"):
        assert jack_rig.answers(named), f"the JACK server {named} is not running"
        yield named
    elif sys.platform == "linux" and shutil.which("jackd") and shutil.which("jack_wait"):
        with jack_rig.own_server() as (name, _):
            yield name
    else:
        pytest.skip("real ports need JACK on Linux, such as Debian's jackd2")


@pytest.fixture(params=BINDINGS)
def port(request, server, monkeypatch):
    """A name for the emulator's port that no other test has."""
    if request.param == "rtmidi" and not find_spec("rtmidi") and sys.version_info >= (3, 13):
        pytest.skip("python-rtmidi has no wheel for this Python")
    for name, value in (jack_rig.JACK_SETTINGS | {"JACK_DEFAULT_SERVER": server}).items():
        monkeypatch.setenv(name, value)
    monkeypatch.setenv("EKEYS_MIDI_BINDING", request.param)
    return f"Keyboard {os.getpid()}"


def values(port, *names):
    return [one["text"] for one in json.loads(ekeys("get", "--port", port, "--json", *names))["parameters"]]


def test_detect_edit_back_up_and_restore(port, tmp_path):
    first, second = tmp_path / "first.syx", tmp_path / "second.syx"
    with emulator(port, "e-96", "--device-id", "5"):
        listed = json.loads(ekeys("ports", "--json"))
        assert [sum(port in name for name in listed[kind]) for kind in ("inputs", "outputs")] == [1, 1]
        detected = json.loads(ekeys("detect", "--port", port, "--json"))
        assert ("e-96" in detected["models"], detected["device_id"]) == (True, 5)
    with emulator(port):
        keyboard = ("--port", port, "--model", "e-96")
        ekeys("set", *keyboard, "part.4.level=87", "drum.1.75.level=9")
        ekeys("backup", *keyboard, first)
        ekeys("set", *keyboard, "part.4.level=1", "drum.1.75.level=2")
        assert values(port, "part.4.level", "drum.1.75.level") == ["1", "2"]
        ekeys("restore", *keyboard, first, "--no-safety-copy")
        assert values(port, "part.4.level", "drum.1.75.level") == ["87", "9"]
        ekeys("backup", *keyboard, second)
    assert first.read_bytes() == second.read_bytes()


def test_the_window(port, monkeypatch, tmp_path):
    monkeypatch.setenv("EKEYS_TEST_PORT", port)
    options = ("-p", "no:cacheprovider", "--basetemp", tmp_path / "window")
    with running(sys.executable, "-m", "pytest", *options, "tests/midi/jack_window.py") as process:
        printed, errors = process.communicate(timeout=2 * LIMIT)
    assert process.returncode == 0, printed + errors


def test_a_long_period_and_then_no_server(port, monkeypatch):
    if os.path.exists("/dev/snd/seq"):
        pytest.skip("virtual ports are ALSA's on this computer")
    with jack_rig.own_server(period=1024) as (name, jackd):
        monkeypatch.setenv("JACK_DEFAULT_SERVER", name)
        with emulator(port):
            ekeys("set", "--port", port, "--model", "e-96", *(f"part.{part}.level=7" for part in range(1, 17)))
        with running(*EKEYS, "emulate", "--model", "e-96", "--virtual", port) as keyboard:
            assert port in keyboard.stdout.readline()
            jackd.terminate()
            errors = keyboard.communicate(timeout=30)[1]
    assert (keyboard.returncode, "the JACK server has stopped" in errors) == (1, True), errors
