"""Long work on the library, in a process of its own.

On a thread it would share the interpreter's lock with the window and the MIDI transport, and make both stutter.
"""

import contextlib
import multiprocessing
import signal
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from app.library.store import Library, LibraryError
from models.errors import Cancelled, EKeysError

# Called as `work(library, progress=…, cancelled=…)`. It and its result must pickle.
Work = Callable[..., Any]
_PROGRESS_SECONDS = 0.04


class LibraryJob:
    """`run` waits for the process, so call it from a task. If the program ends first, that only ends a transaction."""

    _turn = threading.Lock()

    def __init__(self, path: Path, work: Work) -> None:
        self._path, self._work = path, work
        self.done = self.total = 0
        self._is_cancelled = threading.Event()

    def cancel(self) -> None:
        self._is_cancelled.set()

    def run(self) -> Any:
        """After any job that is running."""
        context = multiprocessing.get_context("spawn")
        pipe, far_end = context.Pipe()
        with self._turn, pipe:
            try:
                with far_end:
                    if self._is_cancelled.is_set():
                        raise Cancelled("It was cancelled before it began.")
                    context.Process(target=_run, args=(self._path, self._work, far_end), daemon=True).start()
            except OSError as error:
                raise LibraryError(f"The work could not be started: {error.strerror}. Close other programs.") from error
            try:
                return self._follow(pipe)
            except (EOFError, OSError):
                raise LibraryError("The work stopped unexpectedly. What was saved until then is kept.") from None

    def _follow(self, pipe: Any) -> Any:
        is_told = False
        while True:
            if self._is_cancelled.is_set() and not is_told:
                is_told = True
                pipe.send(None)
            if not pipe.poll(_PROGRESS_SECONDS):
                continue
            name, news = pipe.recv()
            if name == "result":
                return news
            if name == "fault":
                raise news
            self.done, self.total = news


def _run(path: Path, work: Work, pipe: Any) -> None:
    # Ctrl+C in a terminal reaches every process, and is the window's to answer.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    last = 0.0

    def tell(name: str, news: object) -> None:
        with contextlib.suppress(OSError):
            pipe.send((name, news))

    def is_cancelled() -> bool:
        """Also when the program has ended. Windows raises an error for that, where the others have news to read."""
        try:
            return bool(pipe.poll())
        except OSError:
            return True

    def progress(done: int, total: int) -> None:
        nonlocal last
        if time.monotonic() - last > _PROGRESS_SECONDS:
            last = time.monotonic()
            tell("progress", (done, total))

    try:
        with Library(path, check=False) as library:
            tell("result", work(library, progress=progress, cancelled=is_cancelled))
    except EKeysError as fault:
        tell("fault", fault)
    # Closing with a cancel unread would reset the pipe, and could lose the result.
    with contextlib.suppress(EOFError, OSError):
        while True:
            pipe.recv()
