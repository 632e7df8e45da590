"""No file is left with less than it held, unless the user is told what goes and a copy is kept."""

import contextlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from app.files import smf
from app.files.disk import read_content
from app.files.fat_layout import is_image
from app.files.reader import Opened, read_bytes
from app.storage import copy_to_data_folder, write_atomically
from models import words
from models.errors import Cancelled, EKeysError, FileError
from models.setups import side_effects
from models.setups.setup import Setup
from models.setups.slot_names import slot_names
from models.songs.song import is_note_on

COPIES_FOLDER = "replaced"


class Replaced(NamedTuple):
    path: Path
    # In words: "5,932 notes".
    lost: list[str]
    copy: Path

    def __str__(self) -> str:
        if not self.lost:
            return f"A copy of {self.path.name} as it was is in {self.copy}"
        return f"{self.path.name} no longer has {words.listed(self.lost)}. A copy of it as it was is in {self.copy}"


def replace_file(
    path: Path, content: bytes, agrees: Callable[[list[str]], bool] = lambda lost: True
) -> Replaced | None:
    """Returns what was lost, which the caller must tell the user. Raises Cancelled unless the user `agrees`."""
    lost = _losses(path, content) if os.path.isfile(path) else []
    if lost and not agrees(lost):
        raise Cancelled(f"{path.name} was left as it was.")
    replaced = (
        Replaced(path, lost, copy_to_data_folder(COPIES_FOLDER, path))
        if lost or _is_another_song(path, content)
        else None
    )
    write_atomically(path, content)
    return replaced


def _is_another_song(path: Path, content: bytes) -> bool:
    """What an edit has replaced in a song cannot be had back from the new one."""
    with contextlib.suppress(FileError):
        held = read_content(path) if os.path.isfile(path) else content
        return held != content and _notes(held) > 0
    return False


def _opened(content: bytes) -> Opened | None:
    with contextlib.suppress(EKeysError):
        return read_bytes(content, "", channel_messages=True)
    return None


def _losses(path: Path, content: bytes) -> list[str]:
    held = None
    with contextlib.suppress(FileError):
        held = read_content(path)
    if held in (b"", content):
        return []
    if held and is_image(held, path.name):
        return ["the files of the disk that it was"]
    old, new = held and _opened(held), _opened(content)
    if not old or not held:
        # One recording or report in place of another is what the user asked for.
        return [] if new is None else ["data that E-Keys cannot read"]
    new = new or Opened(Setup(model=old.setup.model))
    notes = _notes(held) - _notes(content)
    lost = [words.counted(notes, "note")] if notes > 0 else []
    if not notes and _notes(held):
        # The same song with other settings, of which a copy is kept anyway.
        return []
    if memory := old.setup.instrument.memory:
        kept = new.setup.stored if new.setup.instrument.memory is memory else {}
        lost += slot_names(old.setup.instrument, old.setup.stored.keys() - kept.keys())
    if settings := _lost_settings(old, new):
        lost.append(words.counted(settings, "setting"))
    if old.damage or len(old.unread) > len(new.unread) or (old.setup.is_empty and not lost):
        lost.append("messages that E-Keys does not use")
    return lost


def _notes(content: bytes) -> int:
    if smf.header_at(content) is None:
        return 0
    return sum(is_note_on(event.data) for track in smf.parse(content).tracks for event in track.events)


def _lost_settings(old: Opened, new: Opened) -> int:
    """What a new macro or kit reloads is replaced, and not lost."""
    model, values = old.setup.instrument, old.setup.values
    shared = {name: data for name, data in new.setup.values.items() if name in model.parameters}
    replaced = side_effects.outcome(model, values, shared)
    return sum(name not in replaced and not model.parameters[name].hidden for name in values)
