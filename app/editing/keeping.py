"""Backups, safety copies and captured dumps go into the library by themselves, from the window or the command line."""

import os
from pathlib import Path

from app.keyboard.connect.connection import Connection
from models.instruments.instrument import Instrument


def keep_in_library(path: Path, origin: str, model: Instrument, connection: Connection) -> bool:
    """False if the library cannot take it. The file is safe either way."""
    from app.library.keep import keep_file

    source = f"{origin} of the emulator" if connection.is_emulated else origin
    return os.path.isfile(path) and keep_file(path, source, model) is not None
