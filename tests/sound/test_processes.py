"""The sound's own processes: they play and plot, and the editor outlives whatever goes wrong in them."""

import multiprocessing
import os
import signal
import subprocess
import sys
from queue import SimpleQueue
from types import SimpleNamespace

import miniaudio
import pytest

from app.sound import extra, live
from app.sound.preview import Preview, Responses
from app.sound.worker import Worker
from models.instruments.catalog import instrument
from tests.sound.rig import DRY, Rig

E09 = instrument("e-09")
PATIENCE = 60


@pytest.fixture
def played():
    """An emulated keyboard whose preview plays to nowhere."""
    statuses, meters, rig = SimpleQueue(), SimpleQueue(), Rig(DRY)
    preview = Preview(rig.model, statuses.put, built_in=True, null_device=True, on_meter=meters.put)
    rig.machine.listen(preview)
    yield SimpleNamespace(rig=rig, preview=preview, status=lambda: statuses.get(timeout=PATIENCE), meters=meters)
    preview.close()


@pytest.fixture
def responses():
    responses = Responses()
    yield responses
    responses.close()


@pytest.fixture
def no_extra(monkeypatch):
    monkeypatch.setattr(extra, "find_spec", lambda name: None if name == "pedalboard" else object())


def comes(meters, wanted):
    return any(wanted(meters.get(timeout=PATIENCE).peak) for _ in range(1000))


def plot(responses, values, effect):
    answers = SimpleQueue()
    responses.request(E09, values, effect, answers.put)
    return answers.get(timeout=PATIENCE)


def test_it_follows_the_emulator_and_the_emulator_outlives_it(played):
    rig, preview = played.rig, played.preview
    rig.set({"part.1.tone": "0:17"})
    preview.start()
    assert [played.status(), played.status()] == ["Preview sound: starting", "Preview sound: built-in voices"]
    assert preview.pid != os.getpid()
    assert played.meters.get(timeout=PATIENCE).peak == 0
    rig.send(0x90, 60, 100)
    assert comes(played.meters, lambda peak: peak > 0.02)
    rig.set({"part.1.level": "0"})
    assert comes(played.meters, lambda peak: peak == 0)

    os.kill(preview.pid, signal.SIGTERM)
    assert played.status() == preview.status == "No preview sound: its process ended unexpectedly"
    assert not preview.playing
    # More than any pipe would hold.
    for _ in range(200):
        preview.values_changed(rig.machine.values)
    assert rig.set({"part.1.level": "90"}).send(0x90, 62, 100).machine.values["part.1.level"] == b"\x5a"


def test_closing_ends_the_process(played):
    played.preview.start()
    played.status(), played.status()
    played.preview.close()
    assert played.preview.status == "Preview sound: stopped"
    assert played.preview.pid not in [child.pid for child in multiprocessing.active_children()]


def test_without_the_extra_one_line_says_so_and_no_process_starts(played, responses, no_extra):
    played.preview.start()
    played.rig.send(0x90, 60, 100)
    line = 'the extra "sound" is not installed. In the E-Keys folder, run: pip install ".[sound]"'
    assert played.status() == f"No preview sound: {line}"
    assert plot(responses, {}, "reverb").problem == f"No plot: {line}"
    assert played.preview.pid is responses.pid is None


def serve(pipe, opened):
    """The sound process, on a computer whose audio devices are these. Each is `running` or not, and never plays."""
    devices = [SimpleNamespace(start=lambda stream: None, running=running) for running in opened]

    def open_device(backends, **_):
        # Only a late one of the sound systems has any.
        if not devices or backends != [miniaudio.Backend.JACK]:
            raise miniaudio.MiniaudioError("failed to init device", -401)
        return devices.pop(0)

    miniaudio.PlaybackDevice, live.STALLED_SECONDS = open_device, 0.3
    live.serve(pipe, "e-09", None, True, False, False)


@pytest.mark.parametrize(
    ("opened", "lines"),
    [
        ([], ["no audio device was found"]),
        ([False], ["built-in voices", "no audio device was found"]),
        ([False, True], ["built-in voices", "the audio device has stopped"]),
    ],
    ids=["none", "unplugged", "replaced by one that stalls"],
)
def test_with_no_audio_device_one_line_says_so(capfd, opened, lines):
    heard = SimpleQueue()
    worker = Worker(__name__, (opened,), heard.put, heard.put)
    worker.start()
    assert [heard.get(timeout=PATIENCE) for _ in lines] == lines
    worker.close()
    assert heard.empty()
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("content", "reason"),
    [(None, "could not be read"), (b"", "is not a SoundFont"), (b"RIFF\x04\0\0\0sfbk", "is damaged")],
)
def test_a_soundfont_that_cannot_be_used_gives_the_built_in_voices_and_the_reason(tmp_path, request, content, reason):
    if content:
        request.getfixturevalue("soundfont")
    if content is not None:
        (tmp_path / "mine.sf2").write_bytes(content)
    assert live.choose_source(tmp_path / "mine.sf2", False)[1].startswith(f"built-in voices, because mine.sf2 {reason}")


def test_the_systems_soundfont_is_used_unless_the_built_in_voices_are_asked_for(soundfont):
    assert live.choose_source(None, False)[1] == f"FluidSynth with {soundfont.resolve().stem}"
    assert live.choose_source(None, True)[1] == "built-in voices"


def test_plots_come_from_a_process_that_is_started_again_if_it_dies(responses):
    short, long = (plot(responses, {"reverb.time": bytes([time])}, "reverb") for time in (20, 110))
    assert long.tail > 2 * short.tail > 0
    first = responses.pid
    os.kill(first, signal.SIGTERM)
    assert plot(responses, {}, "chorus").problem in ("", "No plot: its process ended unexpectedly")
    assert plot(responses, {}, "chorus").left
    assert responses.pid != first


def test_the_editors_side_loads_no_sound_library():
    code = "import sys, app.sound.preview; print({'numpy', 'pedalboard', 'miniaudio'} & sys.modules.keys())"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"
