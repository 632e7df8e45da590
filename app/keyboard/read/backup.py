"""Backs a keyboard up, and says exactly what a backup lacks."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from app.files.reader import incomplete_name
from app.files.replacing import Replaced, replace_file
from app.keyboard.connect.mode import find_limits, find_reach
from app.keyboard.keyboard import Keyboard
from app.keyboard.read.read_result import ReadResult
from app.keyboard.read.reading import read
from app.storage import save_in_data_folder, unused_name
from models.codecs import encode
from models.errors import BadValue, Cancelled, EKeysError, FileError, PortLost
from models.instruments.instrument import Instrument
from models.parameters.parameter import Area
from models.remarks import Line, Remark, listed
from models.setups.setup import Setup


@dataclass
class Backup:
    read_result: ReadResult
    device_id: int
    # Whether the areas were the model's usual ones, of which some may be silent without that being a failure.
    is_default: bool
    # What to try about an area that is silent.
    advice: str = ""
    stopped_by: EKeysError | None = None
    # Once it is saved: where, and what a file that it replaced has lost.
    path: Path | None = None
    replaced: Replaced | None = None

    @property
    def setup(self) -> Setup:
        return self.read_result.setup()

    @property
    def is_complete(self) -> bool:
        return not self.read_result.missing()

    @property
    def is_all_that_the_mode_gives(self) -> bool:
        optional = self.read_result.model.optional_areas if self.is_default and not self.stopped_by else ()
        excused = {area for group in optional if not group & self.read_result.heard for area in group}
        return all(one.area in excused for one in self.read_result.missing()) and not self.setup.is_empty

    def lacks(self) -> list[Line]:
        read_result, missing = self.read_result, self.read_result.missing()
        areas = dict.fromkeys(one.area for one in missing)
        lines: list[Line] = []
        for area in areas:
            is_silent = area not in read_result.heard and not self.stopped_by
            what = "no answer at all" if is_silent else listed([one for one in missing if one.area is area])
            lines.append(Remark(f"Not backed up, {area}: ", what, "."))
        if self.advice and not self.stopped_by and areas.keys() - read_result.heard:
            lines.append(self.advice)
        return lines

    def left_out(self) -> list[str]:
        """What the keyboard has that was never asked for."""
        model, held = self.read_result.model, {*self.setup.areas, *(one.area for one in self.read_result.missing())}
        skipped = [area.value.replace("-", " ") for area in model.areas if area not in held]
        line = f"It does not hold the {' or the '.join(skipped)}, which a backup takes only if you choose them."
        return [*[line] * bool(skipped), *out_of_reach(model)]


def out_of_reach(model: Instrument) -> list[str]:
    if not model.arranger or model.memory:
        return []
    return [
        f"MIDI cannot reach the {model.name}'s user programs and styles. Save those to a floppy disk on it."
        " The library can keep that disk's image."
    ]


def check_areas(model: Instrument, areas: Collection[Area]) -> None:
    if absent := [area for area in areas if area not in model.areas]:
        raise BadValue(f"The {model.name} has no {absent[0]} that MIDI can reach. It has: {', '.join(model.areas)}.")


def back_up(keyboard: Keyboard, areas: Collection[Area] = ()) -> Backup:
    """With no areas, the model's usual ones. Cancelling or a lost port ends it with what has come."""
    model = keyboard.model
    keyboard.check_readable()
    check_areas(model, areas)
    keyboard.check_answers()
    # With no bulk dump the setup takes minutes, so it is read singly only when it is asked for by name.
    reach = find_reach(keyboard) if any(not area.stored for area in areas) else None
    singly = reach is not None and not reach.has_bulk and not reach.is_limited
    wanted = ReadResult.of_areas(model, areas or model.default_areas, singly=singly)
    backup = Backup(wanted, keyboard.device_id, is_default=not areas, advice=model.mode_advice)
    keyboard.progress.begin(f"Reading the {model.name}")
    try:
        read(keyboard, backup.read_result)
        if wanted.blocks and not wanted.heard & {Area.SETUP, Area.DRUMS}:
            find_limits(keyboard)
            backup.advice = keyboard.reach.advice or model.mode_advice
    except (Cancelled, PortLost) as stop:
        backup.stopped_by = stop
    return backup


def plain_sysex(setup: Setup, device_id: int) -> bytes:
    return b"".join(encode.messages(setup, device_id))


def save(backup: Backup, path: Path, *, replace: bool) -> Path | None:
    """Returns where it went: only a complete backup replaces a file, and an incomplete one is named so."""
    setup = backup.setup
    if setup.is_empty:
        return None
    exists = path.exists()
    if not (backup.is_complete or (backup.is_all_that_the_mode_gives and not exists)):
        path = unused_name(incomplete_name(path))
    elif exists and not replace:
        path = unused_name(path)
    content = _content(setup, backup.device_id, path)
    try:
        backup.replaced = replace_file(path, content)
    except FileError as error:
        raise FileError(f"{error}{_rescued(path, content)}") from error
    backup.path = path
    return path


def _content(setup: Setup, device_id: int, path: Path) -> bytes:
    from app.files import writer

    ending = path.suffix.casefold()
    is_other_format = ending != ".syx" and ending in writer.ENDINGS
    return writer.to_bytes(setup, ending, device_id) if is_other_format else plain_sysex(setup, device_id)


def _rescued(path: Path, content: bytes) -> str:
    """Minutes of reading are not thrown away because one folder is full."""
    try:
        return f" The backup is in {save_in_data_folder('rescued', path.name, content)} instead."
    except FileError:
        return ""
