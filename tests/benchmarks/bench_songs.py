"""Songs in the real window: how punctual the notes are, how soon one opens, and how that grows with the file."""

import itertools
import multiprocessing
import os
import select
import socket
import statistics
import tempfile
import time
import tracemalloc
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from app.editing.songs.loading import load_song
from app.emulator.keyboard import EmulatedKeyboard
from app.emulator.machine import Machine
from app.keyboard.connect.connection import Connection
from app.midi.framer import Framer
from app.ui import launch
from app.ui.dialogs import messages
from app.ui.theme import apply_theme
from models.instruments.catalog import E96
from models.songs.edits import SongEdits
from models.songs.song import is_note_on
from tests.benchmarks.bench_window import wait
from tests.benchmarks.bytecode import compile_as_installed
from tests.files.build import GS_RESET
from tests.files.songs import BAR, notes, song

SECONDS = 30


def band(kilobytes):
    """Eight parts in quavers, a little apart, with expression on each beat and a new level and tone every bar."""
    count = kilobytes * 1000 // 87
    tracks = [[(0, GS_RESET)]]
    for channel in range(8):
        controls = [(BAR + 480 * at, bytes([0xB0 + channel, 11, 90 + at % 30])) for at in range(count // 2)]
        for bar in range(count // 8):
            controls += [
                (BAR * bar + 900, bytes(one))
                for one in ([0xB0 + channel, 7, 80 + bar % 9], [0xC0 + channel, bar // 8 % 9])
            ]
        tracks.append([*controls, *notes(channel, BAR + 11 * channel, count)])
    return song(*tracks)


def keyboard(pipe):
    """An emulated E-96 that gives, when asked, the time at which each note came, and what it refused."""
    emulator, framer, times, sysex = EmulatedKeyboard(Machine(E96)), Framer(), [], 0
    with socket.create_server(("127.0.0.1", 0)) as listener:
        pipe.send(listener.getsockname()[1])
        line = listener.accept()[0]
    line.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    looking = time.perf_counter()
    while True:
        if pipe.poll():
            pipe.recv()
            pipe.send((times, sysex, dict(emulator.machine.breaches)))
        looked, looking = looking, time.perf_counter()
        if select.select([line], [], [], 0.001)[0]:
            data, now = line.recv(4096), time.perf_counter()
            if not data:
                return
            for message in framer.feed(data):
                times += [now] * is_note_on(message)
                sysex += bool(times) and message[0] == 0xF0
            emulator.receive(data, now, now - looked)
        line.sendall(b"".join(emulator.transmit(time.perf_counter())))


def timed_open(window, path):
    """Until the song is open; and the longest that the window did not answer meanwhile."""
    beats, timer = [time.perf_counter()], QTimer(interval=10)
    timer.timeout.connect(lambda: beats.append(time.perf_counter()))
    timer.start()
    document, told = window.session.document, []
    messages.tell = lambda *args: told.append(args[2])
    window.files.open(path)
    wait(120, lambda: document.title == path.name or told)
    beats.append(time.perf_counter())
    stall = max(later - earlier for earlier, later in itertools.pairwise(beats))
    outcome = f"is refused ({told[0][0][:60]}…)" if told else "opens"
    print(
        f"{path.stat().st_size:,} bytes {outcome} in {beats[-1] - beats[0]:.2f} s; longest stall {stall * 1000:.0f} ms"
    )


def punctuality(window, pipe, content):
    editor, steps, fader = window.session.editor, itertools.count(), QTimer(interval=16)

    def move():
        step = next(steps)
        editor.edit({f"part.{step // 120 % 8 + 1}.level": bytes([40 + step % 60])}, gesture=step // 120)

    fader.timeout.connect(move)
    fader.start()
    wait(SECONDS)
    fader.stop()
    pipe.send(True)
    times, sysex, breaches = pipe.recv()
    due = [at for at, data in load_song(content, "", E96).file.song.messages() if is_note_on(data)]
    offsets = [came - at for came, at in zip(times, due, strict=False)]
    late = sorted((offset - min(offsets)) * 1000 for offset in offsets)
    print(
        f"{len(late):,} notes while faders move ({sysex} SysEx): median {statistics.median(late):.2f} ms late,"
        f" 99% {late[int(len(late) * 0.99)]:.2f} ms, worst {late[-1]:.1f} (target 3 ms); refused: {breaches or 'none'}"
    )


def growth():
    for kilobytes in (200, 800, 3200):
        content, began = band(kilobytes), time.process_time()
        loaded = load_song(content, "", E96)
        read = time.process_time()
        loaded.file.edited(loaded.outline, SongEdits({"part.1.level": b"\x20", "reverb.time": b"\x09"}))
        saved = time.process_time()
        del loaded
        tracemalloc.start()
        load_song(content, "", E96)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(
            f"{len(content):,} bytes: read {read - began:.2f} s, saved {saved - read:.2f} s, peak {peak / 1e6:.0f} MB"
        )


def main(folder):
    compile_as_installed()
    pipe, its_end = multiprocessing.Pipe()
    multiprocessing.get_context("spawn").Process(target=keyboard, args=(its_end,), daemon=True).start()
    app, port = QApplication([]), f"tcp://127.0.0.1:{pipe.recv()}"
    apply_theme(app)
    paths = [folder / f"{kilobytes}.mid" for kilobytes in (200, 201, 202, 3200, 8000)]
    for path in paths:
        path.write_bytes(band(int(path.stem)))
    window = launch.start(None, Connection(input=port, output=port, model=E96.id))
    messages.ask = lambda parent, question, lines, choices, **_: int("Don't save" in choices)
    wait(9)
    timed_open(window, paths[0])
    punctuality(window, pipe, paths[0].read_bytes())
    for path in paths[1:]:
        window.session.document.song.pause()
        wait(3)
        timed_open(window, path)
    window.shut_down(keep_work=False)
    growth()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["EKEYS_DATA"] = folder
        main(Path(folder))
