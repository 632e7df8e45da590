"""The real window in real time: its start, its memory, its pages, and how promptly edits and notes reach the wire."""

import itertools
import os
import statistics
import subprocess
import sys
import tempfile
import time

from PySide6.QtCore import QEventLoop, QPointF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.keyboard.connect.connection import Connection
from app.keyboard.write.restore import restore
from app.midi.player import Loop
from app.ui import launch
from app.ui.theme import apply_theme
from app.ui.widgets import Fader
from app.ui.window.pages import pages_of
from models.codecs import encode
from models.protocol import wire
from models.protocol.sysex import parse_valid
from models.songs.phrases import phrase
from tests.benchmarks.bench_wire import full_dump, span, tell
from tests.benchmarks.bytecode import compile_as_installed
from tests.benchmarks.stalls import idle_process

TEMPO = 240
# Each says "ready" once its window has been painted; ours, once the emulator has answered too.
EMPTY = """
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMainWindow
app, window = QApplication([]), QMainWindow()
window.resize(1280, 720)
window.show()
window.paintEvent = lambda event: QTimer.singleShot(0, lambda: print("ready", flush=True))
app.exec()
"""
WITH_LIBRARIES = "import mido, rtmidi\nfrom pydantic import BaseModel\nclass One(BaseModel): value: int\n" + EMPTY
OURS = """
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from app.cli.main import main
def look():
    window = next(one for one in QApplication.topLevelWidgets() if one.inherits("QMainWindow"))
    print("ready", flush=True) if painted and window.session.live else QTimer.singleShot(1, look)
def watch(app, run=QApplication.exec):
    window = next(one for one in app.topLevelWidgets() if one.inherits("QMainWindow"))
    type(window).paintEvent = lambda window, event: painted.append(True)
    QTimer.singleShot(0, look)
    return run()
painted, QApplication.exec = [], watch
import sys
sys.argv[1:] = ["--model", "e-96"]
main()
"""


def started(program):
    began = time.perf_counter()
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
        child.stdout.readline()
        seconds = time.perf_counter() - began
        size = megabytes(child.pid)
        child.kill()
    return seconds, size


def megabytes(pid):
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(pid)])) / 1024


def measure_start():
    rounds = [[started(program) for program in (OURS, EMPTY, WITH_LIBRARIES)] for _ in range(15)]
    ours, *empties = (sorted(runs)[7] for runs in zip(*rounds, strict=True))
    print(f"Start: {ours[0]:.3f} s, {ours[1]:.0f} MB (targets: 2.5 times an empty window, 150 MB)")
    for title, (seconds, size) in zip(("bare", "with the four libraries"), empties, strict=True):
        print(f"    an empty window, {title}: {seconds:.3f} s, {size:.0f} MB; ours is {ours[0] / seconds:.2f} times")


def wait(seconds, until=lambda: False):
    loop, timer, deadline = QEventLoop(), QTimer(interval=5), time.perf_counter() + seconds
    timer.timeout.connect(lambda: (until() or time.perf_counter() > deadline) and loop.quit())
    timer.start()
    loop.exec()
    timer.stop()


def opened(model):
    window, began = launch.start(None, Connection(model=model)), time.perf_counter()
    window.resize(1280, 720)
    window.show_page("mixer")
    faders = window.findChildren(Fader)
    wait(30, lambda: window.session.live and all(window.session.editor.is_editable(one.name) for one in faders))
    print(f"{model}: all faders are live after {time.perf_counter() - began:.2f} s")
    wait(4)
    return window


def measure_pages(window):
    taken = {}
    for kind in pages_of(window.session.editor.model)[::-1]:
        if kind.key == "mixer":
            window.session.edit_offline(window.session.editor.setup(), "")
        began = time.perf_counter()
        window.show_page(kind.key)
        QApplication.processEvents()
        taken[kind.key] = (time.perf_counter() - began) * 1000
        wait(0.7)
    print("    first opening, ms (target 150): " + ", ".join(f"{key} {ms:.0f}" for key, ms in taken.items()))


def recorded(window):
    traffic, link = [], window.session.live.keyboard.link
    before = link.on_traffic
    link.on_traffic = lambda one: (traffic.append(one), before(one))
    return traffic


def measure_fader(window, traffic):
    fader, delays = window.findChildren(Fader)[1], []
    address = window.session.editor.model.parameters[fader.name].address
    for trip in range(20):
        start, distance = QPointF(fader.rect().center()), fader.height() * (-1) ** trip
        QTest.mousePress(fader, Qt.LeftButton, pos=start.toPoint())
        for step in range(1, 26):
            wait(0.004)
            held = window.session.editor.values[fader.name]
            QTest.mouseMove(fader, (start + QPointF(0, distance * step / 25)).toPoint())
            if window.session.editor.values[fader.name] != held:
                moved = time.perf_counter()
        QTest.mouseRelease(fader, Qt.LeftButton)
        wait(0.6)
        sent = [(one.time, parse_valid(one.message)) for one in traffic if one.outgoing and one.message[0] == 0xF0]
        last = max(at for at, message in sent if (message.address, len(message.data)) == (address, 1))
        delays.append((last - moved) * 1000)
    print(
        f"A fader's last value leaves after {statistics.median(delays):.0f} ms, at worst {max(delays):.0f} (target 50)"
    )


def measure_notes(window, traffic):
    editor, played = window.session.editor, phrase("arpeggio")
    window.show_page("effects")
    wait(2)
    events, turning, turns = played.events(0, TEMPO), QTimer(interval=16), itertools.count()
    turning.timeout.connect(lambda: editor.edit({"reverb.time": bytes([next(turns) % 128])}, gesture=turning))
    traffic.clear()
    with idle_process() as idle_for:
        control = idle_for(44)
        editor.performer.loop(Loop(events, played.seconds(TEMPO)))
        turning.start()
        wait(45)
        turning.stop()
        stall = control.get()
    wire_free, arrivals = 0.0, []
    for one in [one for one in traffic if one.outgoing]:
        start = max(one.time, wire_free)
        wire_free = start + wire.wire_seconds(len(one.message))
        arrivals += [start] if one.message[0] & 0xF0 == 0x90 else []
    editor.performer.loop(None)
    due = (lap * played.seconds(TEMPO) + at for lap in itertools.count() for at, raw in events if raw[0] & 0xF0 == 0x90)
    offsets = [arrival - at for arrival, at in zip(arrivals, due, strict=False)]
    late = sorted((offset - min(offsets)) * 1000 for offset in offsets)
    share = sum(one <= 10 for one in late) / len(late)
    print(
        f"Notes while a knob turns: {share:.1%} of {len(late)} within 10 ms (target 99%), the latest {late[-1]:.1f} ms;"
        f" an idle process was held up for {stall:.0f} ms"
    )


def measure_busy_send(window, traffic):
    setup, emulator, outcomes = full_dump(), window.session.emulator, []
    keys = itertools.cycle(kind.key for kind in pages_of(setup.instrument))

    def send(live):
        traffic.clear()
        restore(live.keyboard, setup, verify=False, safety_copy=False)
        return span(traffic)

    window.session.run(send, outcomes.append, outcomes.append)
    turning = QTimer(interval=0)
    turning.timeout.connect(lambda: (window.show_page(next(keys)), window.update()))
    turning.start()
    wait(30, lambda: outcomes)
    turning.stop()
    tell("A full dump while the window is busy", outcomes[0], wire.floor_seconds(encode.messages(setup)), emulator)


def main():
    compile_as_installed()
    app = QApplication([])
    apply_theme(app)
    measure_start()
    for model in ("e-96", "e-09", "e-56", "dp90e"):
        window = opened(model)
        measure_pages(window)
        if model == "e-96":
            print(f"Memory with every page open: {megabytes(os.getpid()):.0f} MB (target 150)")
            window.session.connect_to(Connection(model=model))
            wait(8)
            traffic = recorded(window)
            for measure in (measure_fader, measure_notes, measure_busy_send):
                measure(window, traffic)
        window.shut_down(keep_work=False)
        window.deleteLater()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["EKEYS_DATA"]:
        main()
