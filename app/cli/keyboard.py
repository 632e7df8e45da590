"""The KEYBOARD options, and the keyboard that they open."""

import contextlib
import functools
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from typing import Any

import click

from app.cli.options import Decorator, model_option, say
from app.keyboard.connect.connection import (
    LEAST_GAP_MS,
    LONGEST_GAP_MS,
    Connection,
    find_keyboard,
    open_link,
    remember_model,
)
from app.keyboard.connect.detect import Detected
from app.keyboard.keyboard import Keyboard
from app.keyboard.local_control import RECOVERED, LocalControl
from app.keyboard.progress import Progress
from app.midi.link import Link
from models import words
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.protocol.modes import KeyboardMode

_PORT_HELP = "A MIDI port's name or a part of it, `emulator`, or tcp://HOST:PORT."


def _to_gap(_context: click.Context, _option: click.Parameter, typed: str | None) -> float:
    gap = LEAST_GAP_MS if typed is None else words.number(typed, "ms")
    if gap is None or not LEAST_GAP_MS <= gap <= LONGEST_GAP_MS:
        raise click.BadParameter(
            f"{typed} is not from {LEAST_GAP_MS} to {LONGEST_GAP_MS} ms. The keyboards lose packets that come sooner."
        )
    return gap


def mode_option(help: str) -> Decorator:
    return click.option(
        "--mode",
        type=click.Choice([mode.value for mode in KeyboardMode], case_sensitive=False),
        callback=lambda _context, _option, typed: typed and KeyboardMode(typed),
        help=help,
    )


def keyboard_options(*, required: bool = True, needs_output: bool = True) -> Decorator:
    """The command gets them as one `connection`. Where none is `required`, that is None if no port is named."""

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        @click.option("--port", metavar="PORT", help=_PORT_HELP)
        @click.option("--in", "input_name", metavar="PORT", help="The MIDI input, where its name differs.")
        @click.option("--out", "output_name", metavar="PORT", help="The MIDI output. Alone, it means write-only.")
        @model_option()
        @click.option("--device-id", type=click.IntRange(1, 32), metavar="1-32", help="As Roland numbers it: 17.")
        @click.option("--gap", metavar="MS", callback=_to_gap, help="The pause between packets, 40 or more.")
        @mode_option("The keyboard's mode, where it cannot be found or is found wrongly.")
        @functools.wraps(command)
        def with_connection(
            port: str | None,
            input_name: str | None,
            output_name: str | None,
            model: Instrument | None,
            device_id: int | None,
            gap: float,
            mode: KeyboardMode | None,
            **others: Any,
        ) -> Any:
            source, target = input_name or port or None, output_name or port or None
            if target is None and (needs_output or source is None) and (required or source):
                raise click.UsageError("Name the keyboard's port with --port. `ekeys ports` lists them.")
            model_id = model.id if model else None
            connection = Connection(
                input=source, output=target, model=model_id, device_id=device_id, gap_ms=gap, mode=mode
            )
            return command(connection=connection, **others)

        return with_connection

    return decorate


@contextlib.contextmanager
def stopping_on_signals(stop: threading.Event) -> Iterator[None]:
    """Ctrl+C then ends a job between two packets, and not in the middle of one."""
    is_main = threading.current_thread() is threading.main_thread()
    signals = (signal.SIGINT, signal.SIGTERM) if is_main else ()
    before = {number: signal.signal(number, lambda *_: stop.set()) for number in signals}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


@contextlib.contextmanager
def opened_link(connection: Connection) -> Iterator[Link]:
    link = open_link(connection)
    with stopping_on_signals(link.cancel), contextlib.closing(link):
        link.stay_awake()
        yield link


@contextlib.contextmanager
def opened_keyboard(connection: Connection) -> Iterator[Keyboard]:
    with opened_link(connection) as link:
        keyboard = find_keyboard(link, connection, _choose, probe_timeout=0.1)
        if LocalControl(keyboard).recover():
            say(RECOVERED)
        yield keyboard


def has_terminal() -> bool:
    return all(stream is not None and stream.isatty() for stream in (sys.stdin, sys.stderr))


@contextlib.contextmanager
def interruptible() -> Iterator[None]:
    """For a question asked while a link is open."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def _choose(detected: Detected) -> Instrument:
    names = " and ".join(model.name for model in detected.models)
    likely = catalog.DEFAULT if catalog.DEFAULT in detected.models else detected.models[0]
    if not has_terminal():
        say(f"The {names} cannot be told apart. Taking it as the {likely.name}; --model says otherwise.")
        return likely
    choices = click.Choice([model.id for model in detected.models], case_sensitive=False)
    with interruptible():
        answer = click.prompt(f"The {names} cannot be told apart. Which is yours?", type=choices, err=True)
    chosen = catalog.instrument(answer)
    remember_model(detected, chosen)
    return chosen


@contextlib.contextmanager
def shown_progress() -> Iterator[Progress]:
    """A bar on a terminal, and otherwise a line for each stage."""
    if not sys.stderr.isatty():
        stages = [""]

        def print_stage(stage: str, _done: float, _total: float) -> None:
            if stage != stages[-1]:
                stages.append(stage)
                say(f"{stage}...")

        yield Progress(print_stage)
        return
    from rich import console, progress

    columns = ("{task.description}", progress.BarColumn(), "{task.percentage:3.0f}%", "{task.fields[left]}")
    with progress.Progress(*columns, console=console.Console(stderr=True), transient=True, refresh_per_second=4) as bar:
        task = bar.add_task("", left="")
        yield Progress(
            lambda stage, done, total: bar.update(
                task, description=stage, completed=done, total=total or 1, left=f"{total - done:.0f} s left"
            )
        )
