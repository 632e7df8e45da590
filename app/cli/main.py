"""The `ekeys` command. A command's module is imported only when it runs, so that each starts quickly."""

import importlib
import io
import os
import sys

import click

from app import __version__
from app.cli.terminal import printable_output, shown
from models.errors import BadValue, EKeysError

# The module of app.cli that holds each command.
_MODULES = {
    "ports": "connection",
    "detect": "connection",
    "doctor": "connection",
    "monitor": "monitor",
    "params": "parameters",
    "get": "parameters",
    "set": "parameters",
    "backup": "transfer",
    "restore": "transfer",
    "perform": "perform",
    "song": "song",
    "show": "files",
    "diff": "files",
    "convert": "files",
    "names": "names",
    "render": "render",
    "emulate": "emulate",
    "library": "library",
    "disk": "disk",
    "edit": "edit",
}


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        module = importlib.import_module(f"app.cli.{_MODULES[cmd_name]}")
        return next(one for one in vars(module).values() if isinstance(one, click.Command) and one.name == cmd_name)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """With no command, the arguments are the editor's."""
        if not args or args[0] not in (*_MODULES, "--help", "-h", "--version"):
            if args and args[0].isalpha() and not os.path.exists(args[0]):
                raise click.UsageError(
                    f"There is no command or file {args[0]!r}. Commands: {', '.join(_MODULES)}.", ctx
                )
            args = ["edit", *args]
        return super().parse_args(ctx, args)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="ekeys", message="%(prog)s %(version)s")
def ekeys() -> None:
    """Editor and librarian for Roland's E-56, E-86, E-96, E-09, LX-15e, DP90e and DP90Se.

    With no command, `ekeys [FILE] [--port PORT]` opens the editor.
    """


def run(arguments: list[str]) -> int:
    """The exit status: 1 for a failure, 2 for a wrong call or value."""
    with printable_output(arguments):
        return _run(arguments)


def _run(arguments: list[str]) -> int:
    try:
        return int(ekeys.main(arguments, prog_name="ekeys", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show(text := io.StringIO())
        click.echo(shown(text.getvalue()), nl=False, err=True)
        return error.exit_code
    except EKeysError as error:
        from models.remarks import for_command_line

        click.echo(shown(f"Error: {for_command_line(error)}"), err=True)
        return 2 if isinstance(error, BadValue) else 1
    except click.Abort:
        click.echo("Stopped.", err=True)
        return 1


def set_encoding(stream: io.TextIOWrapper, platform: str) -> None:
    # Windows gives a file or a pipe the country's old code page, which lacks most names' letters.
    is_code_page = platform == "win32" and not os.environ.get("PYTHONIOENCODING")
    # A console that lacks a character must not turn a result into a traceback.
    stream.reconfigure(encoding="utf-8" if is_code_page else None, errors="replace")


def main() -> None:
    for name in ("stdout", "stderr"):
        # Windows gives a program with no console neither.
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
    if getattr(sys, "frozen", False):
        import multiprocessing

        # In a bundle, the sound's and the library's processes start as this same program.
        multiprocessing.freeze_support()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            set_encoding(stream, sys.platform)
    # E-Keys uses none, and looking for them reads every installed package's metadata.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    sys.exit(run(sys.argv[1:]))
