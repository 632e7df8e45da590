"""Options and output that several commands share."""

import json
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
