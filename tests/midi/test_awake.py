"""When the computer is kept awake, and that a system which cannot do it harms nothing."""

import contextlib
import queue
import sys
import threading
from types import SimpleNamespace

import pytest

from app.cli.main import run
from app.files.song import read_song
from app.keyboard.live import jobs
from app.keyboard.live.remote import PlayOptions
from app.keyboard.live.song_command import play_song
from app.midi import awake
from app.midi.awake import Awake
from app.midi.link import Link
from models.parameters.parameter import Area
from models.songs.outline import Outline
from tests.files.songs import notes, song
from tests.keyboard.rig import LiveRig, Rig
from tests.keyboard.test_thru import SPLIT, Controller, routes


@pytest.fixture
def computer(monkeypatch):
    monkeypatch.setattr(awake, "COMPUTER", Awake(services=()))
    return awake.COMPUTER


@pytest.fixture
def sent_awake(computer, monkeypatch):
    """For each message sent, whether the computer was being kept awake."""
    seen, transmit = [], Link.transmit
    monkeypatch.setattr(Link, "transmit", lambda *what: seen.append(computer.is_needed) or transmit(*what))
    return seen


def service(events, fails_at=None):
    def do(step):
        if step == fails_at:
            raise OSError("no such service")
        events.put(step)

    @contextlib.contextmanager
    def held():
        do("held")
        try:
            yield
        finally:
            do("let go")

    return held


@pytest.mark.parametrize("fails_at", ["held", "let go"])
def test_one_service_that_fails_does_not_stop_the_other_or_the_next_time(fails_at):
    events = queue.Queue()
    computer = Awake([service(events), service(queue.Queue(), fails_at)], delay=0)
    for _ in range(2):
        computer.hold("restore", True)
        computer.hold("song", True)
        assert events.get(timeout=30) == "held"
        computer.hold("restore", False)
        assert computer.is_needed
        computer.hold("song", False)
        assert events.get(timeout=30) == "let go"


def test_a_service_that_hangs_holds_up_no_job():
    asked, answered = threading.Event(), threading.Event()
    computer = Awake([lambda: contextlib.nullcontext((asked.set(), answered.wait()))], delay=0)
    computer.hold("restore", True)
    assert asked.wait(30)
    computer.hold("restore", False)
    assert not computer.is_needed
    answered.set()


def test_wakepy_is_asked_to_keep_it_running():
    with awake._no_sleep() as mode:
        assert (mode.name, mode.active) == ("keep.running", True)


def test_app_nap_is_held_off_on_a_mac(monkeypatch):
    appnope = SimpleNamespace(NSActivityUserInitiated=1, NSActivityLatencyCritical=2, nope_scope=lambda *how: how[0])
    monkeypatch.setitem(sys.modules, "appnope", appnope)
    monkeypatch.setattr(awake, "sys", SimpleNamespace(platform="darwin"))
    assert awake._no_nap() == 3


def test_a_command_keeps_it_awake_until_it_ends(computer, sent_awake):
    assert run(["set", "--port", "emulator", "part.1.level=5"]) == 0
    assert (set(sent_awake), computer.is_needed) == ({True}, False)


def test_an_idle_editor_lets_it_sleep_and_a_job_does_not(computer, sent_awake):
    rig = LiveRig().settle()
    rig.run_for(10)
    assert set(sent_awake) == {False}
    sent_awake.clear()
    job = rig.live.submit(lambda live: jobs.back_up(live, [Area.SETUP]))
    rig.live.step()
    assert (job.result().is_complete, set(sent_awake)) == (True, {True})
    rig.settle()
    assert not computer.is_needed


def test_a_song_keeps_it_awake(computer):
    rig, heard = Rig(), []
    rig.link.on_traffic = lambda one: one.message[0] == 0x90 and heard.append(computer.is_needed)
    played = read_song(song(notes(0, 0, 4))).song
    play_song(rig.keyboard, Outline(played, rig.model), PlayOptions(), reset=False, notice=print)
    rig.link.close()
    assert (set(heard), computer.is_needed) == ({True}, False)


def test_playing_through_keeps_it_awake_between_notes(computer):
    rig = LiveRig("dp90e").settle()
    rig.live.pass_keys(routes(rig, SPLIT))
    rig.run_for(5)
    assert computer.is_needed
    rig.live.pass_keys(routes(rig, SPLIT, controller=True))
    rig.run_for(1)
    assert not computer.is_needed


def test_a_controller_keeps_it_awake_only_while_it_is_played(computer, monkeypatch):
    rig, controller = LiveRig("dp90e").settle(), Controller()
    monkeypatch.setattr("app.keyboard.live.live_keyboard.open_controller", lambda name: controller)
    monkeypatch.setattr("app.keyboard.live.live_keyboard._CONTROLLER_AWAKE_SECONDS", 2)
    rig.live.use_controller("pads", print)
    rig.live.pass_keys(routes(rig, SPLIT, controller=True))
    needs = []
    for played in ("", "90 3c 40 80 3c 00", ""):
        controller.data = bytes.fromhex(played)
        rig.run_for(1.5)
        needs.append(computer.is_needed)
    assert needs == [False, True, False]
