"""The `monitor` command."""

import contextlib
import math

import click

from app.cli.keyboard import keyboard_options, opened_link
from app.cli.options import say
from app.keyboard.connect.connection import Connection
from app.keyboard.diagnostics import trace
from app.keyboard.write import pasted
from app.midi.link import Traffic
from models.codecs.explain import Explainer, MessageKind, kind_of
from models.errors import Cancelled
from models.instruments import catalog
from models.protocol.sysex import to_hex

_USUAL_KINDS = tuple(kind for kind in MessageKind if kind is not MessageKind.TIMING)


@click.command()
@keyboard_options(required=False, needs_output=False)
@click.option(
    "--only", multiple=True, type=click.Choice(MessageKind, case_sensitive=False), help="Show only these kinds."
)
@click.option("--send", metavar="HEX", help="Send these messages first.")
@click.option("--explain", metavar="HEX", help="Say what these messages mean, and open no port.")
@click.option("--seconds", type=click.FloatRange(0), help="Stop after this long, and not at Ctrl+C.")
def monitor(
    connection: Connection, only: tuple[MessageKind, ...], send: str | None, explain: str | None, seconds: float | None
) -> None:
    """Show each message on a port, with its meaning. Clock and active sensing show only with `--only timing`."""
    model = connection.instrument or catalog.DEFAULT
    if explain is not None:
        explainer = Explainer(model, connection.mode)
        for message in pasted.messages_in(explain):
            click.echo(f"{to_hex(message)} | {explainer.explain(message).text}")
        return
    if not connection.name:
        raise click.UsageError("Name a port with --port. `ekeys ports` lists them.")
    to_send = [] if send is None else pasted.messages_in(send)
    if to_send and connection.output is None:
        raise click.UsageError("--send needs an output: use --port or --out.")
    pasted.check_sendable(model, to_send)
    reader = trace.TraceReader(model, connection.mode)

    def show(traffic: Traffic) -> None:
        if kind_of(traffic.message) in (only or _USUAL_KINDS):
            click.echo(str(reader.line(traffic)))

    with opened_link(connection) as link, contextlib.suppress(Cancelled):
        link.on_traffic, link.needs_keyboard = show, False
        say(f"Listening on {link.port.name}, with the {model.name}'s names. Ctrl+C stops.", trace.HEADING)
        pasted.send(link, to_send)
        link.wait(math.inf if seconds is None else seconds)
