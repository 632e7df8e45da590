"""The editor's command."""

import contextlib
import sys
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
    with screen.checked() if sys.platform == "linux" else contextlib.nullcontext():
        try:
            from app.ui import launch
        except ImportError as error:
            raise screen.NoScreen(f"Qt could not be loaded ({error})") from error
        backend.follow_plugging()
        return launch.run(file, connection)
