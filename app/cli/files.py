"""The commands that work on files alone: show, diff and convert."""

import os
import shutil
from collections import Counter
from pathlib import Path

import click

from app.cli.options import FILE, json_option, model_option, print_json, say, warn, write_output
from app.files import listing, writer
from app.files.disk import named, read_content
from app.files.reader import Opened, read_bytes, read_file
from app.files.song import read_song
from models import words
from models.codecs import encode
from models.errors import BadValue, FileError
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.planner import plan
from models.protocol.modes import mode_of
from models.remarks import Line, for_command_line
from models.setups import compare
from models.setups.setup import Setup
from models.setups.values import describe_all


@click.command()
@click.argument("file", type=FILE)
@model_option()
@json_option
@click.option("--all", "everything", is_flag=True, help="List every value by its name, one a line.")
def show(file: Path, model: Instrument | None, as_json: bool, everything: bool) -> None:
    """Say in words what FILE sets."""
    opened = read_file(file, model)
    setup, problems = opened.setup, [for_command_line(problem) for problem in opened.problems]
    if as_json:
        print_json(
            {
                "parameters": [one._asdict() for one in describe_all(setup.instrument, setup.all_values())],
                "problems": problems,
                "model": setup.model,
                "kind": opened.kind,
                "device_id": opened.device_id,
                "stored": [item._asdict() for item in listing.stored_items(setup)],
                "resets": [mode.label for mode in dict.fromkeys(opened.resets)],
                "incomplete": opened.incomplete,
            }
        )
        return
    width = min(max(shutil.get_terminal_size().columns, 60), 120)
    lines = listing.every_value(setup) if everything else listing.summary(setup, width)
    lines += ["", "Problems:", *(f"  {problem}" for problem in problems)] if problems else []
    click.echo("\n".join([listing.heading(file.name, opened), *lines]))


@click.command()
@click.argument("a", type=FILE)
@click.argument("b", type=FILE)
@model_option()
@json_option
@click.option("--output", type=FILE, metavar="FILE", help="Write the shortest transfer from A to B.")
def diff(a: Path, b: Path, model: Instrument | None, as_json: bool, output: Path | None) -> None:
    """Say in words how B differs from A."""
    if output:
        _check_output(output, a, b)
    first, second = _for_one_model(a, b, model)
    files = ((a, first), (b, second))
    problems = [f"{path.name}: {for_command_line(line)}" for path, opened in files for line in opened.problems]
    found = compare.differences(first.setup, second.setup)
    if output:
        _write_transfer(output, first, second)
    if as_json:
        print_json({"differences": [one._asdict() for one in found], "problems": problems, "model": first.setup.model})
        return
    warn(problems)
    click.echo("\n".join(map(str, found)) or "No differences.")


@click.command()
@click.argument("source", metavar="IN", type=FILE)
@click.argument("target", metavar="OUT", type=FILE)
@model_option()
@click.option("--song", type=FILE, metavar="FILE", help="Make OUT a copy of this MIDI song, with IN's setup in it.")
def convert(source: Path, target: Path, model: Instrument | None, song: Path | None) -> None:
    """Write IN's settings in the format that OUT ends in: .syx, .mid, .txt or .json."""
    _check_output(target, source, song or source)
    if song and writer.checked_ending(target.suffix) != ".mid":
        raise BadValue(f"With --song, {target.name} will be a MIDI file. End its name in .mid.")
    opened = read_file(source, model)
    if song or model:
        # A file made for one model should hold nothing that it lacks, and a song has its own reset.
        modes = {} if song else opened.setup.instrument.modes
        opened.extras, opened.unread = [one for one in opened.extras if mode_of(one.raw) in modes], []
    if opened.setup.is_empty and not any(mode_of(one.raw) for one in opened.extras):
        warn(opened.problems)
        raise FileError(f"{source.name} has no settings to convert, so {target.name} was not written.")
    content = _song_with(song, opened) if song else writer.reading_to_bytes(opened, target.suffix)
    warn(_losses(opened))
    write_output(target, content)
    resets = [f"a {mode.label}" for one in opened.extras if (mode := mode_of(one.raw))]
    held = [*dict.fromkeys(resets), *([] if opened.setup.is_empty else [listing.extent(opened.setup)])]
    say(f"Wrote {target}." if song else f"Wrote {target}: {', '.join(held)}.")


def _song_with(song: Path, opened: Opened) -> bytes:
    content = read_content(song)
    with named(song.name):
        file = read_song(content)
        copy, remarks = file.with_setup(opened.setup, opened.device_id)
    warn([*file.warnings, *remarks])
    return copy


def _losses(opened: Opened) -> list[Line]:
    copied = {one: for_command_line(one).replace("left out,", "copied unread,", 1) for one in opened.unread}
    lines = [copied.get(one, one) for one in opened.problems]
    dropped = Counter(opened.resets) - Counter(mode for one in opened.extras if (mode := mode_of(one.raw)))
    lines += [f"A {mode.label} is left out." for mode in dropped]
    if opened.channel_events:
        lines.append(f"Its notes, controllers and program changes are left out ({opened.channel_events:,}).")
    return lines


def _check_output(output: Path, *sources: Path) -> None:
    writer.checked_ending(output.suffix)
    if any(os.path.exists(source) and os.path.exists(output) and output.samefile(source) for source in sources):
        raise BadValue(f"{output} is also a file to be read, and would be lost. Give the new file another name.")


def _for_one_model(a: Path, b: Path, model: Instrument | None) -> tuple[Opened, Opened]:
    """With no model given, the one that either file is surest of."""
    first, second = read_file(a, model), read_file(b, model)
    if first.setup.model == second.setup.model:
        return first, second
    surest = max(second.setup, first.setup, key=lambda one: (bool(one.stored), one.instrument is not catalog.DEFAULT))
    return read_bytes(first.content, a.name, surest.instrument), read_bytes(second.content, b.name, surest.instrument)


def _write_transfer(output: Path, first: Opened, second: Opened) -> None:
    current, target, ending = first.setup, second.setup, writer.checked_ending(output.suffix)
    planned = plan(target.instrument, current.values, target.values, use_channel=ending == ".mid")
    stored = {key: packets for key, packets in target.stored.items() if current.stored.get(key) != packets}
    if ending == ".json":
        values = {name: data for step in planned.steps for name, data in step.writes.items()}
        change = Setup(model=target.model, values=values, stored=stored)
        content, size = writer.to_bytes(change, ending, first.device_id), listing.extent(change)
    else:
        messages = planned.messages(first.device_id)
        messages += encode.stored_messages(Setup(model=target.model, stored=stored), first.device_id)
        content, size = writer.messages_to_bytes(messages, ending), words.counted(len(messages), "message")
    warn(f"{warning} A .mid file can." for warning in planned.warnings)
    if planned.unsent:
        warn([f"No message can carry these without the rest of their block: {words.listed(planned.unsent)}."])
    if only_first := [*(current.values.keys() - target.values.keys()), *(current.stored.keys() - target.stored.keys())]:
        warn([f"B says nothing of {words.listed(sorted(only_first), 4)}, so the transfer does not set them."])
    write_output(output, content)
    say(f"Wrote {output}: {size}.")
