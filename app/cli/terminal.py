"""Output through which no name can steer the terminal, whichever command prints it."""

import contextlib
import io
import re
import sys
from collections.abc import Iterator
from contextvars import ContextVar
from typing import TextIO

from models import words

# The running command's names that have a line end or a tab in them. Any other line end is ours.
_names: ContextVar[tuple[str, ...]] = ContextVar("names", default=())


def shown(text: str) -> str:
    text = words.printable_lines(text)
    for name in _names.get():
        text = text.replace(words.printable_lines(name), words.printable(name))
    return text


class _PrintableStream(io.TextIOBase):
    encoding = "utf-8"

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        self._stream.write(shown(text))
        return len(text)

    def flush(self) -> None:
        self._stream.flush()

    def close(self) -> None:
        """The stream is not ours to close."""

    def isatty(self) -> bool:
        return self._stream.isatty()

    def fileno(self) -> int:
        return self._stream.fileno()


@contextlib.contextmanager
def printable_output(arguments: list[str]) -> Iterator[None]:
    """Progress bars must move the cursor on standard error, so what is said there goes through `shown` by itself."""
    names = (name for one in arguments for name in re.split(r"[/\\]", one))
    token = _names.set(tuple(name for name in names if re.search("[\n\t]", name) and name.strip()))
    try:
        with contextlib.redirect_stdout(_PrintableStream(sys.stdout)):
            yield
    finally:
        _names.reset(token)
