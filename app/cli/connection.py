"""The commands about the connection itself: ports, detect and doctor."""

from pathlib import Path

import click

from app.cli.keyboard import keyboard_options, opened_link, shown_progress
from app.cli.options import FILE, json_option, print_json, say, write_output
from app.keyboard.connect.connection import EMULATOR, Connection
from app.keyboard.connect.detect import detect
from app.keyboard.connect.mode import find_reach
from app.keyboard.diagnostics import hardware_report
from app.keyboard.diagnostics.doctor import Verdict, examine, port_trouble
from app.keyboard.keyboard import Keyboard
from app.midi.system_port import PortList, list_ports
from app.storage import unused_name
from models.errors import BadValue, PortError
from models.instruments import catalog
from models.remarks import for_command_line


@click.command()
@json_option
def ports(as_json: bool) -> None:
    """List the MIDI ports."""
    found, problems = PortList([], []), []
    try:
        found = list_ports()
    except PortError as error:
        problems.append(for_command_line(error))
    if as_json:
        print_json({**found._asdict(), "problems": problems})
        return
    say(*problems)
    for heading, names in (("Inputs", found.inputs), ("Outputs", found.outputs)) if not problems else ():
        click.echo("\n  ".join([f"{heading}:", *(names or ["(none)"])]))
    click.echo(f"Always there:\n  {EMULATOR}")


@click.command("detect")
@keyboard_options()
@json_option
def detect_command(connection: Connection, as_json: bool) -> None:
    """Find the keyboard's model, device ID and mode, changing nothing."""
    if connection.input is None:
        raise BadValue("With no MIDI input the keyboard cannot be detected. Name one with --in.")
    with opened_link(connection) as link:
        found = detect(link, connection.device_id)
        named = [model for model in found.models if model.id == connection.model] or found.models
        keyboards = [Keyboard(link, model, found.device_id, connection.mode or found.mode) for model in named]
        mode = find_reach(keyboards[0]).mode if len(keyboards) == 1 else keyboards[0].mode
    if as_json:
        print_json({"models": [model.id for model in found.models], "device_id": found.device_id, "mode": mode})
        return
    alike = " (they cannot be told apart)" if len(found.models) > 1 else ""
    in_mode = f", in {mode.label}" if mode else ""
    click.echo(f"{' or '.join(model.name for model in found.models)}{alike}, device ID {found.device_id}{in_mode}")


@click.command()
@keyboard_options()
@json_option
@click.option("--report", type=FILE, metavar="FILE", help="Also write a read-only hardware report for a bug report.")
def doctor(connection: Connection, as_json: bool, report: Path | None) -> int:
    """Find out why a connection fails, changing nothing."""
    model, text = catalog.instrument(connection.model) if connection.model else None, ""
    try:
        with opened_link(connection) as link, shown_progress() as progress:
            if report:
                diagnosis, text = hardware_report.report(link, model, connection.device_id, progress)
            else:
                diagnosis = examine(link, model, connection.device_id)
    except PortError as error:
        diagnosis = port_trouble(error)
    if as_json:
        finding, advice = for_command_line(diagnosis.finding), for_command_line(diagnosis.advice)
        print_json({"verdict": diagnosis.verdict, "finding": finding, "seen": diagnosis.seen, "advice": advice})
    else:
        click.echo("\n".join(diagnosis.lines()))
    if report:
        report = unused_name(report)
        write_output(report, (text or "\n".join(diagnosis.lines()) + "\n").encode())
        say(f"Wrote {report}.")
    return 0 if diagnosis.verdict is Verdict.HEALTHY else 1
