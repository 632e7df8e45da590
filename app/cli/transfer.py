"""The commands that move a keyboard's memory: backup and restore."""

import os
from pathlib import Path

import click

from app.cli.keyboard import has_terminal, interruptible, keyboard_options, opened_keyboard, shown_progress
from app.cli.options import FILE, say, warn
from app.editing.keeping import keep_in_library
from app.files import listing
from app.files.reader import Opened, read_bytes, read_file
from app.keyboard.connect.connection import Connection
from app.keyboard.read.backup import back_up, check_areas, out_of_reach, save
from app.keyboard.write.restore import restore
from app.keyboard.write.slots import IfPartial
from models.errors import BadValue, EKeysError, FileError, NoAnswer
from models.instruments.instrument import Instrument
from models.parameters.parameter import Area
from models.protocol.modes import ModeMessage
from models.remarks import Remark, for_command_line, joined
from models.setups.slot_names import slot_names

_only_option = click.option(
    "--only",
    multiple=True,
    metavar="AREA",
    type=click.Choice([area.value for area in Area], case_sensitive=False),
    callback=lambda _context, _option, typed: tuple(dict.fromkeys(map(Area, typed))),
    help=f"One of {', '.join(Area)}. May be repeated.",
)


@click.command()
@keyboard_options()
@click.argument("file", type=FILE)
@_only_option
@click.option("--force", is_flag=True, help="Replace FILE, if the new backup is complete.")
def backup(connection: Connection, file: Path, only: tuple[Area, ...], force: bool) -> int:
    """Save the keyboard's memory in FILE."""
    _check_target(file, force)
    with opened_keyboard(connection) as keyboard:
        say(*out_of_reach(keyboard.model))
        with shown_progress() as keyboard.progress:
            made = back_up(keyboard, only)
        # Inside, so that Ctrl+C cannot come between the reading and the saving.
        saved = save(made, file, replace=force)
    if saved is None:
        reasons = [made.stopped_by] if made.stopped_by else made.lacks()
        raise NoAnswer(joined(" ", ["Nothing was read, so no file was written.", *reasons]))
    warn([*made.read_result.remarks, *([str(made.replaced)] if made.replaced else [])])
    keep_in_library(saved, "backup", keyboard.model, connection)
    if saved != file and not made.is_complete:
        untouched = f" {file} is as it was." if file.exists() else ""
        headline = f"The backup is incomplete. What came is in {saved}.{untouched}"
        cause = Remark(made.stopped_by, " ") if made.stopped_by else ""
        raise EKeysError(joined("\n", [Remark(cause, headline), *made.lacks()]))
    warn(made.lacks())
    click.echo(f"Backed up the {keyboard.model.name} to {saved}: {listing.extent(made.setup)}.")
    if not only and (slow := sorted(keyboard.model.slow_areas)):
        say(f"Left out, as they take minutes: {', '.join(slow)}. Add them with --only.")
    if out_of_reach(keyboard.model):
        say("The user programs and styles are not in it. Save those to a floppy disk on the keyboard.")
    return 0


def _check_target(file: Path, force: bool) -> None:
    """Before minutes of reading."""
    if os.path.isdir(file):
        raise BadValue(f"{file} is a folder. Name a file in it, such as {file / 'backup.syx'}.")
    if os.path.isfile(file) and not force:
        raise BadValue(f"{file} exists already. Choose another name, or replace it with --force.")
    if not os.path.isdir(file.parent):
        raise FileError(f"The folder {file.parent} does not exist. Make it, or choose another.")


@click.command("restore")
@keyboard_options()
@click.argument("file", type=FILE)
@_only_option
@click.option("--no-verify", is_flag=True, help="Do not read back.")
@click.option("--no-safety-copy", is_flag=True, help="Do not first save what will be overwritten.")
@click.option("--allow-reset", is_flag=True, help="Also send the file's reset, which wipes working memory.")
@click.option(
    "--if-partial",
    type=click.Choice([one.value for one in IfPartial], case_sensitive=False),
    help="For a program or song that seems incomplete: stop before writing anything, skip it, or send it as it is.",
)
def restore_command(
    connection: Connection,
    file: Path,
    only: tuple[Area, ...],
    no_verify: bool,
    no_safety_copy: bool,
    allow_reset: bool,
    if_partial: str | None,
) -> int:
    """Make a safety copy, send what differs from FILE, and verify it."""
    opened = read_file(file, connection.instrument)
    if connection.instrument:
        _check_has_something(opened, file, only)
    with opened_keyboard(connection) as keyboard:
        model = keyboard.model
        if not connection.instrument:
            opened = read_bytes(opened.content, file.name, model)
            _check_has_something(opened, file, only)
        setup = opened.setup.only(only) if only else opened.setup
        warn(opened.problems)
        resets = _agreed_resets(opened, model, allow_reset)
        if setup.stored and model.memory and model.memory.advice:
            say(model.memory.advice)
        with shown_progress() as keyboard.progress:
            result = restore(
                keyboard,
                setup,
                verify=not no_verify,
                safety_copy=not no_safety_copy,
                resets=resets,
                keep_drums=bool(only) and Area.DRUMS not in only,
                on_safety_copy=lambda path: say(f"Safety copy: {path}"),
                on_slots=lambda keys: say(f"Writing {'; '.join(slot_names(model, keys))}."),
                broken=[item for item in opened.broken if not only or item.area in only],
                if_partial=IfPartial(if_partial) if if_partial else IfPartial.usual_for(opened),
            )
    if result.safety_copy:
        keep_in_library(result.safety_copy, "safety copy", model, connection)
    headline, *details = result.account(keyboard)
    if result.is_refused:
        details.append("Look for a whole copy of the file. To restore the rest of this one, add --if-partial skip.")
    if result.partial.keys() - set(opened.broken):
        details.append("If you know that it is whole, --if-partial send writes it as it is.")
    if result.withheld:
        details.append("To send it all the same, restore without a safety copy (--no-safety-copy).")
    if result.has_failed:
        raise EKeysError(joined("\n", [headline, *details]))
    if opened.damage:
        damaged = f"The restore is incomplete: some of {file.name} is damaged. Of the rest:"
        raise EKeysError(joined("\n", [damaged, headline, *details]))
    click.echo(for_command_line(headline) + (" The file is an incomplete backup." if opened.incomplete else ""))
    say(*details)
    return 0


def _check_has_something(opened: Opened, file: Path, only: tuple[Area, ...]) -> None:
    check_areas(opened.setup.instrument, only)
    if opened.setup.is_empty:
        warn(opened.problems)
        raise FileError(f"{file.name} has nothing to restore to the {opened.setup.instrument.name}.")
    if only and not set(only) & set(opened.setup.areas):
        warn(opened.damage)
        raise FileError(f"{file.name} has no {', '.join(only)}. It has: {', '.join(opened.setup.areas)}.")
    warn(f"{file.name} has no {area}." for area in only if area not in opened.setup.areas)


def _agreed_resets(opened: Opened, model: Instrument, allowed: bool) -> list[ModeMessage]:
    agreed = []
    for mode in dict.fromkeys(opened.resets):
        if mode not in model.modes:
            warn([f"The file's {mode.label} is left out: the {model.name} does not take it."])
        elif allowed or (has_terminal() and _confirms(mode)):
            agreed.append(mode)
        else:
            warn([f"The file's {mode.label} is left out, as a reset wipes working memory. --allow-reset sends it."])
    return agreed


def _confirms(mode: ModeMessage) -> bool:
    with interruptible():
        return click.confirm(f"The file has a {mode.label}, which wipes working memory. Send it first?", err=True)
