"""Options and output that several commands share."""

import glob
import json
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click

from app.cli.terminal import shown
from models.errors import BadValue
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.remarks import Line, Remark, for_command_line

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

# Whether it exists is for our own readers to say, with status 1 and in our own words.
FILE = click.Path(path_type=Path, readable=False)
_SHELL_EXPANDS = sys.platform != "win32"


def _expand_wildcards(_context: click.Context, _argument: click.Parameter, typed: tuple[Path, ...]) -> tuple[Path, ...]:
    def matching(path: Path) -> list[Path]:
        # Brackets are part of a name there, as in "Waltz [2].mid".
        return [Path(name) for name in sorted(glob.glob(str(path).replace("[", "[[]")))] or [path]

    return typed if _SHELL_EXPANDS else tuple(found for path in typed for found in matching(path))


def files_argument(name: str, metavar: str) -> Decorator:
    """One or more. Windows' shells leave `*` and `?` to the program."""
    return click.argument(name, metavar=metavar, nargs=-1, required=True, type=FILE, callback=_expand_wildcards)


def _to_instrument(_context: click.Context, _option: click.Parameter, typed: str | None) -> Instrument | None:
    try:
        return None if typed is None else catalog.instrument(typed)
    except BadValue as fault:
        raise click.BadParameter(str(fault)) from None


def model_option(*, required: bool = False) -> Decorator:
    names = ", ".join(catalog.INSTRUMENTS)
    return click.option("--model", metavar="M", required=required, callback=_to_instrument, help=f"One of {names}.")


json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


def print_json(content: object) -> None:
    click.echo(json.dumps(content))


def say(*lines: Line) -> None:
    """Progress and remarks: whatever is not the result."""
    for line in lines:
        click.echo(shown(for_command_line(line)), err=True)


def warn(lines: Iterable[Line]) -> None:
    say(*(Remark("Warning: ", line) for line in lines))


def write_output(path: Path, content: bytes) -> None:
    from app.files.replacing import replace_file

    if replaced := replace_file(path, content):
        warn([str(replaced)])
