"""Runs the main job with an installed or bundled `ekeys`, in an empty folder: try_out.py PROGRAM [--sound] [--window].

--window needs an X display and xdotool.
"""

import argparse
import contextlib
import json
import os
import subprocess
import tempfile
import time
import wave
from collections.abc import Callable, Iterator
from pathlib import Path

_LIMIT = 120
_PAGES = 10


def expect(holds: object, what: str, seen: object = "") -> None:
    if not holds:
        raise SystemExit(f"FAILED: {what}\n{seen}")
    print(f"ok: {what}", flush=True)


def output(*command: str) -> str:
    ended = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", timeout=_LIMIT)
    if ended.returncode:
        raise SystemExit(f"FAILED: {' '.join(command)}\n{ended.stderr}")
    return ended.stdout + ended.stderr


@contextlib.contextmanager
def running(*command: str) -> Iterator[Callable[[], str]]:
    """Gives what it has printed so far."""
    log = Path(f"{time.monotonic_ns()}.log")
    with (
        log.open("w") as file,
        subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=file, stderr=file) as process,
    ):
        try:
            yield lambda: log.read_text("utf-8", "replace")
        finally:
            process.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(10)
            process.kill()


def soon(look: Callable[[], str]) -> str:
    deadline = time.monotonic() + _LIMIT
    while not (seen := look()) and time.monotonic() < deadline:
        time.sleep(0.2)
    return seen


def line_with(printed: Callable[[], str], word: str, but_not: str = "\0") -> str:
    return soon(lambda: next((one for one in printed().splitlines() if word in one and but_not not in one), ""))


def back_up_and_restore(ekeys: str) -> None:
    with running(ekeys, "emulate", "--model", "e-96", "--listen", "127.0.0.1:0") as printed:
        listening = line_with(printed, "tcp://")
        expect(listening, "the emulator listens", printed())
        keyboard = ("--port", listening.split()[-1], "--model", "e-96")
        output(ekeys, "set", *keyboard, "part.4.level=87")
        output(ekeys, "backup", *keyboard, "mine.syx")
        output(ekeys, "set", *keyboard, "part.4.level=1")
        output(ekeys, "restore", *keyboard, "mine.syx", "--no-safety-copy")
        level = json.loads(output(ekeys, "get", *keyboard, "--json", "part.4.level"))["parameters"][0]["value"]
    expect(level == 87, "a backup restores what was there", level)
    ports = output(ekeys, "ports")
    expect("can load" not in ports, "RtMidi loads", ports)
    output(ekeys, "library", "import", "mine.syx")
    expect("mine" in output(ekeys, "library", "list"), "the library keeps it")


def sound(ekeys: str) -> None:
    output(ekeys, "render", "mine.syx", "mine.wav")
    with wave.open("mine.wav") as heard:
        expect(any(heard.readframes(heard.getnframes())), "it renders sound")
    with running(ekeys, "emulate", "--model", "e-96", "--listen", "127.0.0.1:0", "--sound") as printed:
        said = line_with(printed, "review sound", but_not="starting")
    expect(said.startswith("Preview") or "no audio device" in said, "the sound's own process runs", printed())


def window(ekeys: str) -> None:
    def found(title: str) -> str:
        search = ("xdotool", "search", "--onlyvisible", "--name", title)
        return soon(lambda: subprocess.run(search, capture_output=True, text=True).stdout.partition("\n")[0])

    def press(where: str, *keys: str) -> None:
        output("xdotool", "windowfocus", "--sync", where, "key", "--delay", "300", *keys)

    # It offers to back up to the home folder.
    os.environ["HOME"] = os.getcwd()
    with running(ekeys, "--model", "e-96") as printed:
        editor = found(" E-Keys$")
        expect(editor, "its window opens", printed())
        press(editor, *(f"ctrl+{number}" for number in range(_PAGES)), "F1")
        expect(found("^E-Keys manual$"), "Help opens", printed())
        press(editor, "ctrl+shift+b")
        press(found("^E-Keys$"), "Return")
        backup = soon(lambda: str(next(Path().glob("e-96-backup-*[0-9].syx"), "")))
        expect(backup, "the window backs up the emulated keyboard", printed())
    expect("Traceback" not in printed(), "its pages open with no fault", printed())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=os.path.abspath)
    parser.add_argument("--sound", action="store_true")
    parser.add_argument("--window", action="store_true")
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, contextlib.chdir(folder):
        os.environ["EKEYS_DATA"] = str(Path(folder, "data"))
        for name in ("PYTHONPATH", "QT_QPA_PLATFORM"):
            os.environ.pop(name, None)
        back_up_and_restore(asked.program)
        if asked.sound:
            sound(asked.program)
        if asked.window:
            window(asked.program)
