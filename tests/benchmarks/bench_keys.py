"""How soon a key is passed on: timed by an emulated E-96 in another process, over TCP, against the real window."""

import itertools
import multiprocessing
import os
import random
import select
import socket
import statistics
import tempfile
import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from app.emulator.keyboard import EmulatedKeyboard
from app.emulator.machine import Machine
from app.keyboard.connect.connection import Connection
from app.midi.framer import Framer
from app.ui import launch
from app.ui.theme import apply_theme
from app.ui.window.pages import pages_of
from models.instruments.catalog import E96
from tests.benchmarks.bench_window import wait

KEYS = 600


def keyboard(pipe):
    """Plays KEYS keys each time that it is told to, and returns their delays in ms and the requests meanwhile."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        pipe.send(listener.getsockname()[1])
        line = listener.accept()[0]
    line.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    emulator, framer, chance = EmulatedKeyboard(Machine(E96)), Framer(), random.Random(0)
    delays, requests, due, pressed = None, 0, 0.0, None
    while True:
        if pipe.poll():
            pipe.recv()
            delays, requests = [], 0
        if select.select([line], [], [], 0.001)[0]:
            data, now = line.recv(4096), time.perf_counter()
            if not data:
                return
            for message in framer.feed(data):
                requests += message[0] == 0xF0
                if message[0] == 0x93 and pressed:
                    delays.append((now - pressed) * 1000)
                    line.sendall(bytes([0x93, message[1], 0]))
                    pressed, due = None, now + chance.uniform(0.005, 0.025)
            emulator.receive(data, now)
        line.sendall(b"".join(emulator.transmit(time.perf_counter())))
        if delays is not None and len(delays) == KEYS:
            pipe.send((sorted(delays), requests))
            delays = None
        elif delays is not None and not pressed and time.perf_counter() > due:
            pressed = time.perf_counter()
            line.sendall(bytes([0x93, chance.randrange(48, 84), chance.randrange(1, 128)]))


def measure(title, pipe):
    pipe.send(True)
    wait(60, pipe.poll)
    delays, requests = pipe.recv()
    figures = (
        f"median {statistics.median(delays):.2f} ms, 99% {delays[int(KEYS * 0.99)]:.2f} ms, worst {delays[-1]:.1f}"
    )
    print(f"{title}: {figures}; {requests} SysEx meanwhile (targets: 1 and 5 ms)")


def main():
    pipe, its_end = multiprocessing.Pipe()
    multiprocessing.get_context("spawn").Process(target=keyboard, args=(its_end,), daemon=True).start()
    app, port = QApplication([]), f"tcp://127.0.0.1:{pipe.recv()}"
    apply_theme(app)
    window = launch.start(None, Connection(input=port, output=port, model=E96.id))
    wait(9)
    window.session.document.passing.start(check=False)
    wait(1)
    measure("At rest", pipe)
    live, pages, turning = window.session.live, itertools.cycle(pages_of(E96)), QTimer(interval=0)
    live._asked.append(live.forget)
    live.want([one.name for one in E96.visible if one.address is not None and one.owner.startswith("drum")])
    turning.timeout.connect(lambda: (window.show_page(next(pages).key), window.update()))
    turning.start()
    measure("While the window flips pages and SysEx is read", pipe)
    turning.stop()
    window.shut_down(keep_work=False)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["EKEYS_DATA"] = folder
        main()
