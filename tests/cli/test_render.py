import subprocess
import sys
import wave
from pathlib import Path

import numpy as np
import pytest

from app.cli.main import run
from app.sound import extra, offline
from models.instruments import catalog
from models.songs.phrases import phrase
from tests.files.build import BAD_CHECKSUM, ROOM_3, dt1
from tests.sound.conftest import soundfont as soundfont
from tests.sound.rig import between, cents, db

DRY = dt1("40 11 22", "00")
FLUTE = DRY + dt1("40 11 00", "00 49")


@pytest.fixture
def render(tmp_path, monkeypatch, capsys):
    """The status, what was said, and the sound if there is any."""
    monkeypatch.chdir(tmp_path)

    def call(content, options="", output="out.wav"):
        Path("in.syx").write_bytes(content)
        status = run(["render", "in.syx", output, *options.split()])
        printed, said = capsys.readouterr()
        assert not printed
        return status, said, read(output) if status == 0 else None

    return call


def read(name):
    with wave.open(name) as file:
        assert (file.getnchannels(), file.getsampwidth(), file.getframerate()) == (2, 2, 44100)
        return np.frombuffer(file.readframes(file.getnframes()), "<i2").reshape(-1, 2).T / 32768


@pytest.mark.parametrize("model", catalog.INSTRUMENTS.values(), ids=lambda model: model.id)
def test_every_model_gives_16_bit_stereo_that_neither_clips_nor_is_cut_off(render, model):
    status, said, sound = render(dt1("40 01 30", "00"), f"--model {model.id}")
    assert status == 0
    assert said.startswith(f"Wrote out.wav: Staccato chords on the emulated {model.name}, ")
    assert "not Roland's sound" in said
    assert 0.1 < np.abs(sound).max() < 0.8
    assert not np.array_equal(*sound)
    assert not between(sound, -0.05).any()


def test_another_run_gives_the_same_bytes(render):
    random_pan_and_step_flanger = dt1("40 11 1C", "00") + dt1("40 03 00", "01 24") + dt1("40 41 22", "01")
    assert render(random_pan_and_step_flanger, "--model e-09")[0] == 0
    subprocess.run([sys.executable, "-m", "app", "render", "in.syx", "again.wav", "--model", "e-09"], check=True)
    assert Path("again.wav").read_bytes() == Path("out.wav").read_bytes()


def test_the_file_is_as_long_as_the_reverbs_tail(render):
    dry, hall = render(DRY)[2], render(dt1("40 01 34", "70"))[2]
    assert dry.shape[1] / 44100 == pytest.approx(phrase("chords").seconds(), abs=0.001)
    assert hall.shape[1] > 1.4 * dry.shape[1]
    assert db(between(hall, 4.6, 5), between(hall, 0, 3)) > -50
    assert np.abs(between(hall, -0.5)).max() < 1e-4


def test_an_endless_echo_is_faded_out_with_a_warning(render, monkeypatch):
    monkeypatch.setattr(offline, "LONGEST_TAIL", 3)
    _, said, sound = render(dt1("40 01 30", "06") + dt1("40 01 34", "7F") + dt1("40 01 35", "7F"))
    assert "Warning: The effects were still sounding 3 s after the phrase, and are faded out." in said
    assert np.abs(between(sound, -0.12)).max() < 1e-3 < np.abs(between(sound, -2)).max()


def test_the_files_master_tune_is_heard_on_part_1s_own_channel(render):
    _, _, sound = render(
        FLUTE + dt1("40 00 00", "00 04 0E 0A") + dt1("40 11 02", "05") + dt1("40 16 02", "10"), "--phrase lead"
    )
    assert cents(between(sound, 0.85, 1.45)) == pytest.approx(23.4, abs=1)


def test_a_drum_part_plays_the_groove(render):
    assert "Drum groove" in render(DRY + dt1("40 11 15", "01"))[1]


@pytest.mark.parametrize(
    ("content", "options", "warning"),
    [
        (dt1("40 11 19", "00"), "", "Part 1 makes no sound with these settings: see part.1.level=0."),
        (dt1("40 11 02", "10"), "", "Part 1 makes no sound with these settings: see part.1.rx-channel=off."),
        (DRY + dt1("40 11 16", "7F"), "", "The emulated E-96 did not take the file's part.1.key-shift."),
        (DRY + dt1("40 03 00", "01 03"), "--model dp90e", "type Humanizer is not previewed"),
        (DRY + BAD_CHECKSUM, "", "message 2: the checksum is"),
    ],
    ids=["level", "channel", "range", "type", "damage"],
)
def test_what_will_not_be_heard_is_named(render, content, options, warning):
    status, said, sound = render(content, options)
    assert status == 0
    assert warning in said
    assert sound.any() == ("no sound" not in warning)


def test_a_soundfont_gives_other_tones_and_the_same_each_time(render, soundfont):
    first, second, built_in = (render(DRY, one)[2] for one in [f"--soundfont {soundfont}"] * 2 + [""])
    assert np.array_equal(first, second)
    assert db(between(first - built_in[:, : first.shape[1]], 0, 3), first) > -3


@pytest.mark.parametrize(
    ("content", "options", "output", "status", "words"),
    [
        (b"", "", "out.wav", 1, "It is empty"),
        (ROOM_3, "", "in.syx", 2, "does not end in .wav"),
        (ROOM_3, "--phrase waltz", "out.wav", 2, "The phrases are: chords,"),
        (ROOM_3, "--soundfont in.syx", "out.wav", 1, "out.wav was not written, because in.syx is not a SoundFont"),
        (DRY, "", "nowhere/out.wav", 1, "could not be written"),
    ],
    ids=["empty", "ending", "phrase", "soundfont", "folder"],
)
def test_a_failure_names_its_cause_and_spoils_no_file(render, content, options, output, status, words):
    Path("out.wav").write_bytes(b"earlier")
    found, said, _ = render(content, options, output)
    assert (found, words in said) == (status, True)
    assert (Path("in.syx").read_bytes(), Path("out.wav").read_bytes()) == (content, b"earlier")


def test_without_the_extra_it_says_how_to_install_it(render, monkeypatch):
    monkeypatch.setattr(extra, "find_spec", lambda name: None)
    status, said, _ = render(ROOM_3)
    assert (status, said.count("\n")) == (1, 1)
    assert 'the extra "sound" is not installed' in said
    assert 'pip install ".[sound]"' in said
    assert not Path("out.wav").exists()


def test_an_extra_that_will_not_load_is_an_error_in_words(render, monkeypatch):
    monkeypatch.setitem(sys.modules, "app.sound.offline", None)
    status, said, _ = render(ROOM_3)
    assert (status, 'the extra "sound" could not be loaded' in said) == (1, True)
