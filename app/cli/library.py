"""`ekeys library`: import, list and export."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from app.cli.options import FILE, files_argument, json_option, model_option, print_json, say, warn
from app.library import exporting
from app.library.entry import local_time
from app.library.importing import ImportOutcome, import_paths
from app.library.keep import collect_safety_copies
from app.library.store import Entry, Kind, Library, Order
from models import words
from models.errors import BadValue
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.remarks import Remark, joined

_LONGEST_NAME = 40


@click.group()
@click.option("--path", type=FILE, metavar="FILE", help="A library other than the one in your data folder.")
@click.pass_context
def library(context: click.Context, path: Path | None) -> None:
    """Import, list and export the entries of the library."""
    context.obj = path


@library.command("import")
@files_argument("paths", "PATH...")
@model_option()
@click.pass_obj
def import_(path: Path | None, paths: tuple[Path, ...], model: Instrument | None) -> None:
    """Take in files, and folders and ZIP archives with all that is in them."""
    with _opened(path) as opened, _progress("Importing") as progress:
        report = import_paths(opened, paths, model=model, progress=progress)
    for result in report.results:
        file = words.printable(str(result.path))
        if result.entry:
            entry, merged = result.entry, f"; merged: {', '.join(result.merged)}" if result.merged else ""
            click.echo(f"{file}: {result.outcome} as {entry.id}, {entry.name} ({entry.kind}){merged}")
            warn(Remark(f"{file}: ", remark) for remark in result.remarks)
        else:
            heading = "Error" if result.outcome is ImportOutcome.FAILED else "Skipped"
            say(joined(" ", [f"{heading}: {file}:", *result.remarks]))
    click.echo(str(report))
    if report.of(ImportOutcome.FAILED) or not report.of(ImportOutcome.ADDED, ImportOutcome.DUPLICATE):
        raise click.exceptions.Exit(1)


# A word that begins with a hyphen is still a word.
@library.command("list", context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]})
@click.argument("typed", metavar="[WORDS]", nargs=-1)
@click.option("--kind", type=click.Choice([words.slug(kind) for kind in Kind], case_sensitive=False))
@model_option()
@click.option("--bin", "in_bin", is_flag=True, help="List what is in the bin.")
@json_option
@click.pass_obj
def list_(
    path: Path | None, typed: tuple[str, ...], kind: str | None, model: Instrument | None, in_bin: bool, as_json: bool
) -> None:
    """List the entries, or those that have all of WORDS in their name, tags, notes or content."""
    wanted = next((one for one in Kind if words.slug(one) == kind), None)
    with _opened(path) as opened:
        entries = opened.search(
            " ".join(typed), kind=wanted, model=model.id if model else None, in_bin=in_bin, order=Order.OLDEST
        )
    if as_json:
        print_json([entry._asdict() | {"saved": local_time(entry.saved).isoformat()} for entry in entries])
    elif entries:
        click.echo("\n".join(_table(entries)))
    else:
        say("Nothing matches." if typed or kind or model or in_bin else "The library is empty.")


@library.command()
@click.argument("entry", metavar="ID")
@click.argument("file", type=FILE)
@click.pass_obj
def export(path: Path | None, entry: str, file: Path) -> None:
    """Write an entry in the format that FILE ends in: .syx, .mid, .txt or .json. A disk ends in .img.

    With `all` for ID, FILE is a folder, and gets every entry, its history and an index.
    """
    if entry != "all" and not (entry.isdecimal() and len(entry) < 100):
        raise BadValue(f"{entry!r} is not an ID. Give a number from `ekeys library list`, or `all`.")
    with _opened(path) as opened:
        if entry == "all":
            with _progress("Exporting") as progress:
                count = exporting.export_all(opened, file, progress=progress)
            say(f"Wrote {words.counted(count, 'file')} and an index to {file}.")
            return
        name = opened.entry(int(entry)).name
        if replaced := exporting.export_entry(opened, int(entry), file):
            warn([str(replaced)])
    say(f"Wrote {name} to {file}.")


@contextmanager
def _opened(path: Path | None) -> Iterator[Library]:
    with Library(path) as opened:
        if path is None:
            warn(collect_safety_copies(opened))
        yield opened


@contextmanager
def _progress(title: str) -> Iterator[Callable[[int, int], None]]:
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _table(entries: list[Entry]) -> Iterator[str]:
    width = min(max(len(entry.name) for entry in entries), _LONGEST_NAME)
    for entry in entries:
        model, date = catalog.INSTRUMENTS.get(entry.model), local_time(entry.saved).date()
        model_name = model.name if model else entry.model
        yield f"{entry.id:>5}  {entry.name:{width}}  {entry.kind:12}  {model_name:6}  {date}  {entry.headline}"
