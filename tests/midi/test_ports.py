"""The system's ports, on a stand-in for RtMidi that behaves as docs/reference/ports.md says each system does."""

import contextlib
import ctypes
import gc
import os
import sys
import threading
import time
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from app.cli.main import run
from app.midi import backend, core_midi, port_names, system_port
from app.midi.backend import Api
from app.midi.system_port import SystemPort, VirtualPort, list_ports
from models.errors import PortError, PortLost
from models.remarks import for_command_line
from tests.midi.fake_rtmidi import Binding

GS_RESET = bytes.fromhex("F0 41 10 42 12 40 00 7F 00 41 F7")


@pytest.fixture
def computer(monkeypatch):
    made = []

    def make(api, *devices):
        made.append(Binding(api, devices))
        monkeypatch.setattr(backend, "binding", lambda: made[-1])
        frameworks = {"CoreMIDI": made[-1], "CoreFoundation": Mock(**{"CFStringCreateWithCString.return_value": 1})}
        monkeypatch.setattr(core_midi, "_framework", frameworks.get)
        monkeypatch.setattr(core_midi, "_client", ctypes.c_uint32())
        return made[-1]

    monkeypatch.setattr(system_port, "_WATCH_SECONDS", 0)
    yield make
    assert not any(one.clients for one in made), "a client that is not deleted keeps its port"


def opened(name):
    return contextlib.closing(SystemPort.open(name, name))


def once(action):
    waiting = [action]
    return lambda: waiting and waiting.pop()()


def test_messages_go_out_and_pieces_come_in(computer):
    system = computer(Api.WINDOWS_MM, "Synth", "Клавиши")
    with opened("клавиши") as port:
        port.send(GS_RESET)
        listener = system.clients[1]
        listener.queue += [GS_RESET[:4], b"\xfe", GS_RESET[4:]]
        assert (port.receive(1), port.receive(0)) == (GS_RESET[:4] + b"\xfe" + GS_RESET[4:], b"")
    assert system.sent == [("Клавиши", GS_RESET)]
    assert (listener.ignores["sysex"], listener.ignores["active_sense"]) == (False, False)


def test_our_own_ports_are_not_offered_and_do_not_shift_the_others(computer):
    system = computer(Api.ALSA, "E-Keys client:input 128:0", "UM-ONE:MIDI 1 129:0")
    assert list_ports() == (["UM-ONE:MIDI 1 129:0"], ["UM-ONE:MIDI 1 129:0"])
    with contextlib.closing(SystemPort.open(None, "UM-ONE:MIDI 1 20:0")) as port:
        port.send(GS_RESET)
        assert (port.has_input, port.receive(0)) == (False, b"")
    assert system.sent == [("UM-ONE:MIDI 1 129:0", GS_RESET)]


@pytest.mark.parametrize("direction", ["input", "output"])
def test_a_held_port_is_named_and_nothing_stays_open(computer, direction):
    computer(Api.WINDOWS_MM, "UM-ONE").held.add(("UM-ONE", direction))
    with pytest.raises(PortError, match=f"The MIDI {direction} 'UM-ONE 0' could not be opened .* Another program"):
        opened("UM-ONE")


def test_an_unknown_port_gets_the_list(computer):
    computer(Api.CORE_MIDI, "Port 10")
    with pytest.raises(PortError, match=r"no MIDI output called 'Port 1'\. There are: 'Port 10'"):
        opened("Port 1")


def test_no_midi_system_is_one_line_and_no_failure(computer, capfd):
    computer(None).apis = [Api.ALSA, Api.JACK]
    assert run(["ports"]) == 0
    assert run(["detect", "--port", "UM-ONE"]) == 1
    printed = capfd.readouterr()
    assert ["has no MIDI system" in line for line in printed.err.splitlines()] == [True, True]
    assert "emulator" in printed.out


def test_a_binding_that_will_not_load_is_explained(monkeypatch):
    monkeypatch.setenv("EKEYS_MIDI_BINDING", "rtmidi")
    monkeypatch.setitem(sys.modules, "rtmidi", None)
    with pytest.raises(PortError, match="no MIDI system that E-Keys can load"):
        list_ports()
    monkeypatch.setenv("EKEYS_MIDI_BINDING", "os")
    with pytest.raises(PortError, match="can be only rtmidi or supriya_midi"):
        list_ports()


@pytest.mark.parametrize(
    ("api", "before", "ours", "after"),
    [
        (Api.ALSA, ["UM-ONE:MIDI 20:0"], "UM-ONE", []),
        (Api.ALSA, ["UM-ONE:MIDI 20:0"], "UM-ONE", ["UM-ONE:MIDI 24:0"]),
        (Api.WINDOWS_MM, ["UM-ONE", "2- UM-ONE"], "2- UM-ONE", ["UM-ONE"]),
        (Api.WINDOWS_MM, ["USB MIDI", "USB MIDI"], "USB MIDI 0", ["USB MIDI"]),
        (Api.CORE_MIDI, ["USB MIDI", "USB MIDI"], "USB MIDI #2", ["USB MIDI"]),
    ],
)
def test_an_unplugged_port_is_lost(computer, api, before, ours, after):
    system = computer(api, *before)
    with opened(ours) as port:
        system.devices = after
        for use in (lambda: port.send(GS_RESET), lambda: port.receive(0)):
            with pytest.raises(PortLost, match="has gone"):
                use()
    assert system.sent == []


@pytest.mark.parametrize("is_back", [False, True])
def test_an_input_unplugged_on_windows_is_closed_once_and_never_freed(computer, is_back):
    system = computer(Api.WINDOWS_MM, "UM-ONE")
    with opened("UM-ONE") as port:
        system.devices = ["UM-ONE"] if is_back else []
        for client in system.clients:
            client.is_stale = True
        with pytest.raises(PortLost):
            port.send(GS_RESET)
    port.close()
    del port, client
    gc.collect()
    assert [one() is not None for one in system.half_closed] == [True]
    system.devices = ["UM-ONE"]
    with opened("UM-ONE") as port:
        port.send(GS_RESET)
    assert system.sent == [("UM-ONE", GS_RESET)]


def test_an_input_unplugged_on_windows_while_it_opens_is_closed_once(computer):
    system = computer(Api.WINDOWS_MM, "UM-ONE")
    system.before_open = lambda: setattr(system, "before_name", system.devices.clear)
    with pytest.raises(PortError, match="could not be opened"):
        SystemPort.open("UM-ONE", None)
    assert len(system.half_closed) == 1


def test_core_midi_that_refuses_a_client_is_an_error_and_is_asked_again(computer, monkeypatch):
    system = computer(Api.CORE_MIDI, "UM-ONE")
    system.core_midi_status = -304
    monkeypatch.setattr(backend, "sys", SimpleNamespace(platform="darwin"))
    backend.follow_plugging()
    with pytest.raises(PortError, match=r"CoreMIDI gave error -304\); the emulated keyboard"):
        list_ports()
    system.core_midi_status = 0
    assert list_ports().outputs == ["UM-ONE"]


def test_windows_own_synthesizer_is_listed_first_and_is_not_the_likeliest(computer):
    computer(Api.WINDOWS_MM, "UM-ONE").synthesizers = ["Microsoft GS Wavetable Synth"]
    inputs, outputs = list_ports()
    assert (outputs[0], port_names.likeliest_output(outputs, inputs)) == ("Microsoft GS Wavetable Synth 0", "UM-ONE 1")


@pytest.mark.parametrize("api", [Api.WINDOWS_MM, Api.CORE_MIDI])
def test_another_port_that_goes_in_the_middle_of_a_look_does_no_harm(computer, api):
    system = computer(api, "Drums", "UM-ONE")
    with opened("UM-ONE") as port:
        steps = [lambda: system.devices.remove("Drums"), lambda: None]
        system.before_name = lambda: steps and steps.pop()()
        port.send(GS_RESET)
    assert (system.devices, system.sent) == (["UM-ONE"], [("UM-ONE", GS_RESET)])


def test_a_list_that_shifts_while_opening_does_not_connect_the_wrong_keyboard(computer):
    system = computer(Api.CORE_MIDI, "Drums", "UM-ONE", "Organ")
    system.before_open = once(lambda: system.devices.remove("Drums"))
    with opened("UM-ONE") as port:
        port.send(GS_RESET)
    assert system.sent == [("UM-ONE", GS_RESET)]


def test_a_message_that_was_not_sent_is_never_passed_over(computer):
    system = computer(Api.ALSA, "UM-ONE:MIDI 20:0")
    with opened("UM-ONE") as port:
        system.send_error = "MidiOutAlsa::sendMessage: incomplete message!"
        with pytest.raises(PortLost, match=r"stopped working: incomplete message\.$"):
            port.send(GS_RESET)


@pytest.mark.parametrize(("api", "names"), [(Api.CORE_MIDI, ["E-96", "E-96"]), (Api.ALSA, ["in", "out"])])
def test_a_virtual_port_shows_its_name_and_sends_whole_messages(computer, api, names):
    system = computer(api)
    with contextlib.closing(VirtualPort("E-96")) as port:
        port.send(GS_RESET[:5])
        port.send(GS_RESET[5:])
    assert (system.offered, system.sent) == (names, [(None, GS_RESET)])


def test_windows_has_no_virtual_ports(computer):
    computer(Api.WINDOWS_MM)
    with pytest.raises(PortError, match="not supported") as refusal:
        VirtualPort("E-96")
    assert "Use --listen" in for_command_line(refusal.value)


def test_standard_error_comes_back_when_two_threads_silence_it(capfd):
    def silence(seconds):
        with backend.quietly():
            time.sleep(seconds)

    threads = [threading.Thread(target=silence, args=(seconds,)) for seconds in (0.01, 0.03)]
    for step in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            step(thread)
    os.write(2, b"heard")
    assert capfd.readouterr().err == "heard"
