"""Standard output and error, through which no name can steer the terminal, whichever command prints it."""

import contextlib
import io
import re
import sys
from collections.abc import Iterator
from typing import TextIO

from models import words


class _PrintableStream(io.TextIOBase):
    encoding = "utf-8"

    def __init__(self, stream: TextIO, names: list[str]) -> None:
        # Under this name, rich finds the stream on which its progress bars may move the cursor.
        self.rich_proxied_file = stream
        self._names = names

    def write(self, text: str) -> int:
        shown = words.printable_lines(text)
        for name in self._names:
            shown = shown.replace(words.printable_lines(name), words.printable(name))
        self.rich_proxied_file.write(shown)
        return len(text)

    def flush(self) -> None:
        self.rich_proxied_file.flush()

    def close(self) -> None:
        """The stream is not ours to close."""

    def isatty(self) -> bool:
        return self.rich_proxied_file.isatty()

    def fileno(self) -> int:
        return self.rich_proxied_file.fileno()


@contextlib.contextmanager
def printable_output(arguments: list[str]) -> Iterator[None]:
    # A line end is ours, unless it stands in a name that was given.
    names = [
        name for one in arguments for name in re.split(r"[/\\]", one) if re.search("[\n\t]", name) and name.strip()
    ]
    with (
        contextlib.redirect_stdout(_PrintableStream(sys.stdout, names)),
        contextlib.redirect_stderr(_PrintableStream(sys.stderr, names)),
    ):
        yield
