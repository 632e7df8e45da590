"""A full GS dump in real time, by us and by two plain senders; `ekeys backup`; and restores in virtual time."""

import contextlib
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from unittest import mock

from app.emulator.keyboard import EmulatedKeyboard, EmulatorPort
from app.emulator.machine import Machine
from app.files.reader import read_file
from app.keyboard.connect.connection import Connection, open_link
from app.keyboard.keyboard import Keyboard
from app.keyboard.write.restore import restore
from app.midi.link import Link
from models.codecs import encode
from models.instruments.catalog import instrument
from models.protocol import wire
from models.setups.setup import Setup
from models.setups.side_effects import drum_map
from tests.benchmarks.bytecode import compile_as_installed
from tests.keyboard import restore_times
from tests.keyboard.rig import wrong_in

E96 = instrument("e-96")


def full_dump():
    machine = Machine(E96)
    machine.scramble(1)
    dumped = {
        name: data
        for name, data in machine.values.items()
        if E96.parameters[name].place or E96.parameters[name].address
    }
    return Setup(model=E96.id, values=dumped)


def span(traffic):
    """From the start of the first packet to the end of the last."""
    sent = [one for one in traffic if one.outgoing and one.message[0] == 0xF0]
    return sent[-1].time + wire.wire_seconds(len(sent[-1].message)) - sent[0].time


def tell(title, seconds, floor, emulator):
    breaches, gap = sum(emulator.machine.breaches.values()), emulator.shortest_gap * 1000
    print(f"{title:42} {seconds:6.3f} s  {seconds / floor:5.3f} x floor  least gap {gap:5.1f} ms  {breaches} breaches")


def ours(setup, link):
    traffic = []
    link.on_traffic = traffic.append
    restore(Keyboard(link, E96), setup, verify=False, safety_copy=False)
    return span(traffic)


def plain(messages, port, pause_after):
    began = time.perf_counter()
    for message in messages[:-1]:
        port.send(message)
        time.sleep(pause_after(message))
    port.send(messages[-1])
    return time.perf_counter() - began + wire.wire_seconds(len(messages[-1]))


@contextlib.contextmanager
def served(model):
    command = [sys.executable, "-m", "app", "emulate", "--model", model, "--listen", "127.0.0.1:0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as emulator:
        try:
            yield emulator.stdout.readline().split()[-1]
        finally:
            emulator.send_signal(signal.SIGINT)
            print(f"    the {model}: {emulator.communicate()[1].strip()}")


def backup_command(port, folder, *options, runs=3):
    path, taken = Path(folder) / "backup.syx", []
    for _ in range(runs):
        began = time.perf_counter()
        command = [sys.executable, "-m", "app", "backup", "--port", port, "--force", *options, str(path)]
        subprocess.run(command, check=True, capture_output=True, env=os.environ | {"EKEYS_DATA": folder})
        taken.append(time.perf_counter() - began)
    seconds, floor = statistics.median(taken), wire.floor_seconds(read_file(path).messages)
    title = f"ekeys backup {' '.join(options)}"
    print(f"{title:42} {seconds:6.3f} s  {seconds / floor:5.3f} x floor of {floor:.2f} s  (target 1.25)")


def other_kit(rig):
    part = next(owner for owner in rig.model.parts if drum_map(rig.model, rig.machine.values, owner))
    rig.machine.memory.write(f"{part}.tone", b"\x00\x08")


def restores():
    print("A backup restored over five changes, in virtual time, with the safety copy and the check:")
    cases, states = restore_times.CASES, (True, False)
    rows = [(title, case, states, lambda rig: None) for title, case in cases.items()]
    rows += [
        ("E-96, and a kit", cases["E-96"], [False], other_kit),
        ("E-96, and a kit whose map was all edited", cases["E-96"], [True], other_kit),
        ("E-56, and a song", cases["E-56"], states, lambda rig: restore_times.change_item(rig, "song.1")),
    ]
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, EKEYS_DATA=folder):
        for title, case, scrambled, also in rows:
            runs = [
                restore_times.five_changed(*case, seed, scrambled=one, also=also)
                for seed in range(5)
                for one in scrambled
            ]
            ratios = [run.seconds / run.dump_seconds for run in runs]
            assert all(run.result.is_verified and not wrong_in(run.setup, run.rig) for run in runs)
            spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
            print(f"{title:42} {spread} x one dump of {runs[0].dump_seconds:.1f} s  (target 1.5)")


def main():
    compile_as_installed()
    restores()
    setup = full_dump()
    messages = encode.messages(setup)
    floor = wire.floor_seconds(messages)
    print(f"{len(messages)} packets; the floor is {floor:.3f} s. Our target is 1.03, with no gap under 40 ms.")
    senders = {
        "E-Keys": lambda port: ours(setup, Link(port)),
        "150 ms pause": lambda port: plain(messages, port, lambda one: wire.wire_seconds(len(one)) + 0.15),
        "40 ms from start to start": lambda port: plain(messages, port, lambda one: 0.04),
    }
    for title, send in senders.items():
        emulator = EmulatedKeyboard(Machine(E96))
        tell(title, send(EmulatorPort(emulator)), floor, emulator)
    with tempfile.TemporaryDirectory() as folder:
        with served("e-96") as port:
            with contextlib.closing(open_link(Connection(input=port, output=port))) as link:
                seconds = ours(setup, link)
            print(f"{'E-Keys, over TCP':42} {seconds:6.3f} s  {seconds / floor:5.3f} x floor")
            backup_command(port, folder, "--model", "e-96")
            backup_command(port, folder)
        with served("e-09") as port:
            backup_command(port, folder, "--model", "e-09", runs=1)


if __name__ == "__main__":
    main()
