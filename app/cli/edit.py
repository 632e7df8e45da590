"""The editor's command."""

import contextlib
import gc
import sys
from collections.abc import Iterator
from pathlib import Path

import click

from app.cli import screen
from app.cli.keyboard import keyboard_options
from app.cli.options import FILE
from app.keyboard.connect.connection import Connection
from app.midi import backend


@click.command()
@click.argument("file", type=FILE, required=False)
@keyboard_options(required=False)
def edit(file: Path | None, connection: Connection) -> int:
    """Open the editor. This is what `ekeys` does with no command."""
    with screen.checked() if sys.platform == "linux" else contextlib.nullcontext(), _no_collections():
        try:
            from app.ui import launch
        except ImportError as error:
            raise screen.NoScreen(f"Qt could not be loaded ({error})") from error
        backend.follow_plugging()
        return launch.run(file, connection)


@contextlib.contextmanager
def _no_collections() -> Iterator[None]:
    """Nearly all that a start makes is kept, so looking for garbage is time lost. `launch.start` resumes it."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
