"""Reads the working memory that a restore will overwrite, and saves that with the stored items."""

from collections.abc import Collection
from pathlib import Path

from app import storage
from app.keyboard.keyboard import Keyboard
from app.keyboard.read import backup
from app.keyboard.read.read_result import ReadResult
from app.keyboard.read.reading import read
from app.keyboard.write.differences import differing_steps, tone_owners
from models.errors import FileError, NoAnswer
from models.parameters.parameter import Area
from models.planner import unknown_routing
from models.setups.setup import Setup
from models.setups.side_effects import reloaded_by


def read_also(keyboard: Keyboard, read_result: ReadResult, names: Collection[str]) -> None:
    known = {parameter.name for parameter in read_result.singles}
    visible = keyboard.model.visible
    read_result.singles += [one for one in visible if one.name in names and one.name not in known and one.address]
    read(keyboard, read_result)


def read_routing(keyboard: Keyboard, setup: Setup, read_result: ReadResult) -> None:
    asked: set[str] = set()
    while unknown := set(unknown_routing(keyboard.reach, read_result.values, setup.values)) - asked:
        asked |= unknown
        read_also(keyboard, read_result, unknown)


def read_working_memory(keyboard: Keyboard, setup: Setup, *, everything: bool, is_sound: bool) -> ReadResult:
    model, reach = keyboard.model, keyboard.reach
    if everything or (reach.has_bulk and setup.values and not is_sound):
        read_result = ReadResult.of_areas(model, (Area.SETUP, Area.DRUMS), singly=not reach.has_bulk)
        read(keyboard, read_result)
        return read_result
    read_result = ReadResult(model)
    read_also(keyboard, read_result, {*setup.values, *(f"{owner}.rhythm" for owner in tone_owners(setup))})
    read_routing(keyboard, setup, read_result)
    after = read_result.values | setup.values
    planned = differing_steps(setup, read_result.values, reach, use_bulk=False)
    written = [name for step in planned.steps for name in step.writes]
    if reloaded := {other for group in {reloaded_by(model, after, name) for name in written} for other in group}:
        read_also(keyboard, read_result, reloaded)
    return read_result


def save_safety_copy(keyboard: Keyboard, before: ReadResult) -> Path:
    copy = before.setup()
    if copy.is_empty:
        raise NoAnswer("No safety copy could be read, so nothing was changed.")
    try:
        return storage.save_safety_copy(keyboard.model, "before-restore", backup.plain_sysex(copy, keyboard.device_id))
    except FileError as error:
        raise FileError(f"No safety copy could be saved, so nothing was changed. {error}") from error
