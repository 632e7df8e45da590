"""The `song` commands."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from app.cli.keyboard import keyboard_options, opened_keyboard, shown_progress
from app.cli.options import FILE, json_option, model_option, print_json, say, warn, write_output
from app.cli.parameters import split_assignments
from app.files.disk import named, read_content
from app.files.song import SongFile, read_song
from app.files.song_check import Checked, check_folder, check_song
from app.keyboard.connect.connection import Connection
from app.keyboard.live.remote import PlayOptions
from app.keyboard.live.song_command import play_song, save_safety_copy
from models.errors import BadValue, Cancelled, FileError
from models.instruments.instrument import Instrument
from models.protocol.modes import mode_of
from models.remarks import Remark, for_command_line
from models.setups.hands import by_part_in_file
from models.setups.values import assign
from models.songs.edits import edits_for
from models.songs.outline import Outline
from models.songs.state import song_names
from models.songs.timing import minutes_and_seconds


@click.group()
def song() -> None:
    """Play a MIDI song, change its tones and effects, or check it for a keyboard."""


def _read(path: Path) -> SongFile:
    content = read_content(path)
    with named(path.name):
        file = read_song(content)
    warn(file.warnings)
    return file


@song.command()
@keyboard_options()
@click.argument("path", metavar="SONG", type=FILE)
@click.option("--reset", is_flag=True, help="Send a GS Reset first, for a song that has none of its own.")
@click.option("--tempo", type=click.IntRange(25, 400), default=100, metavar="PERCENT", help="Of the song's own.")
@click.option("--transpose", type=click.IntRange(-24, 24), default=0, metavar="SEMITONES", help="Drums stay put.")
@click.option("--no-safety-copy", is_flag=True, help="Do not save the keyboard's setup first.")
def play(connection: Connection, path: Path, reset: bool, tempo: int, transpose: int, no_safety_copy: bool) -> None:
    """Play SONG, with its own reset, tones and effects. Ctrl+C stops."""
    file = _read(path)
    if file.song.first_note is None:
        raise FileError(f"{path.name} has no notes to play. `ekeys restore` sends a file's settings.")
    with opened_keyboard(connection) as keyboard:
        model, opening = keyboard.model, file.song.events[: file.song.first_note]
        if not reset and not any(one.is_ours and mode_of(one.data) in model.modes for one in opening):
            warn([f"The song has no reset, so the {model.name}'s present settings play too. --reset sends one first."])
        if not no_safety_copy:
            with shown_progress() as keyboard.progress:
                say(save_safety_copy(keyboard))
        say(f"Playing {path.name}, {minutes_and_seconds(file.song.length * 100 / tempo)}. Ctrl+C stops.")
        with contextlib.suppress(Cancelled):
            options = PlayOptions(tempo / 100, transpose)
            play_song(keyboard, Outline(file.song, model), options, reset=reset, notice=lambda text: warn([text]))


@song.command("set")
@click.argument("source", metavar="SONG", type=FILE)
@click.argument("target", metavar="OUT", type=FILE)
@click.argument("assignments", metavar="NAME=VALUE...", nargs=-1, required=True)
@model_option()
@click.option("--force", is_flag=True, help="Replace OUT if it exists. A copy of it is kept.")
@click.option("--type", "kind", type=click.IntRange(0, 1), metavar="0|1", help="One track, or the song's own tracks.")
def set_(
    source: Path, target: Path, assignments: tuple[str, ...], model: Instrument | None, force: bool, kind: int | None
) -> None:
    """Write a copy of SONG in which these values hold from start to end."""
    pairs = split_assignments(assignments)
    _check_target(target, force)
    file = _read(source)
    model = model or file.likely_model()
    outline = Outline(file.song, model)
    values = assign(model, outline.opening, [(by_part_in_file(model, {}, name), typed) for name, typed in pairs])
    if foreign := [model.parameters[name] for name in values if name not in song_names(model)]:
        raise BadValue(Remark(foreign[0], " is no setting of a song. A song has its 16 parts, drums and effects."))
    with named(source.name):
        content, remarks = file.edited(outline, edits_for(outline, values), file.device_id(model), kind)
    warn(remarks)
    write_output(target, content)
    say(f"Wrote {target}.")


def _check_target(target: Path, force: bool) -> None:
    if os.path.isdir(target):
        raise BadValue(f"{target} is a folder. Name a file in it.")
    if target.suffix.casefold() in (".syx", ".txt", ".json"):
        raise BadValue(f"{target.name} will be a MIDI file. End its name in .mid.")
    if os.path.lexists(target) and not force:
        raise BadValue(f"{target} exists already. Choose another name, or replace it with --force.")


@song.command()
@click.argument("source", metavar="SONG", type=FILE)
@model_option(required=True)
@json_option
@click.option("--fix", "target", type=FILE, metavar="OUT", help="Write a copy with the nearest tones, and spaced out.")
def check(source: Path, model: Instrument, as_json: bool, target: Path | None) -> int:
    """List what in SONG will not play as meant on a model. SONG and OUT may both be folders."""
    if target and os.path.exists(target) and os.path.exists(source) and target.samefile(source):
        raise BadValue(f"{target} is also what is to be checked. Give the copy another name.")
    if os.path.isdir(source):
        results = list(_shown(check_folder(source, model, target), as_json))
        if not results:
            raise FileError(f"{source} holds no songs. Their names end in .mid or .kar.")
        if as_json:
            problems = [f"{one.path}: {line}" for one in results for line in _as_json(one)["problems"]]
            print_json({"model": model.id, "songs": [*map(_as_json, results)], "problems": problems})
        return int(any(one.error for one in results))
    result = check_song(source, model, wants_fix=target is not None)
    if as_json:
        print_json({"model": model.id, **_as_json(result)})
    elif result.findings or not result.error:
        click.echo("\n".join(map(str, result.findings)) or f"Nothing was found that the {model.name} would not play.")
    if result.error:
        raise result.error
    if target:
        warn(result.remarks)
        write_output(target, result.fixed)
        say(f"Wrote {target}.")
    return 0


def _shown(results: Iterator[Checked], as_json: bool) -> Iterator[Checked]:
    for one in results:
        if not as_json:
            lines = [*map(str, one.findings), *map(for_command_line, [*one.remarks, *filter(None, [one.error])])]
            lines += [f"Wrote {one.saved}."] if one.saved else []
            click.echo("\n  ".join([f"{one.path}:", *(lines or ["Nothing was found."])]))
        yield one


def _as_json(result: Checked) -> dict[str, Any]:
    findings = [one._asdict() for one in result.findings]
    problems = [*map(str, result.findings), *map(for_command_line, filter(None, [result.error]))]
    return {"file": str(result.path), "findings": findings, "problems": problems}
