"""The `emulate` command."""

import contextlib
import threading
from collections.abc import Iterator

import click

from app.cli.keyboard import mode_option, stopping_on_signals
from app.cli.options import model_option, say
from app.emulator import server
from app.emulator.assumptions import Assumption, assumptions_of
from app.emulator.faults import Faults
from app.emulator.keyboard import EmulatedKeyboard
from app.emulator.machine import Machine
from app.midi.system_port import VirtualPort
from models import words
from models.errors import BadValue
from models.instruments.instrument import Instrument
from models.protocol.modes import KeyboardMode
from models.protocol.sysex import DEFAULT_DEVICE_ID


@click.command()
@model_option(required=True)
@click.option("--listen", metavar="HOST:PORT", help="Serve raw MIDI over TCP. With no host, on loopback.")
@click.option("--virtual", metavar="NAME", help="Make a virtual MIDI port (not on Windows).")
@click.option("--device-id", type=click.IntRange(1, 32), default=DEFAULT_DEVICE_ID, metavar="1-32")
@click.option("--fault", "faults", multiple=True, metavar="NAME[=NUMBER]", help=f"Any of {', '.join(Faults.names())}.")
@click.option(
    "--untrue",
    multiple=True,
    type=click.Choice([one.value for one in Assumption]),
    help="Behave otherwise than E-Keys assumes. May be repeated.",
)
@mode_option("The mode that it starts in. Without this, gs.")
@click.option("--sound", is_flag=True, help="Make it audible.")
def emulate(
    model: Instrument,
    listen: str | None,
    virtual: str | None,
    device_id: int,
    faults: tuple[str, ...],
    untrue: tuple[str, ...],
    mode: KeyboardMode | None,
    sound: bool,
) -> None:
    """Serve an emulated keyboard to other programs, until Ctrl+C."""
    if (listen is None) == (virtual is None):
        raise click.UsageError("Give either --listen HOST:PORT or --virtual NAME.")
    if device_id not in model.device_ids:
        raise BadValue(f"The {model.name}'s device ID is always {model.device_ids[0]}.")
    keyboard, stop = EmulatedKeyboard(Machine(model, device_id, mode)), threading.Event()
    for assumption in map(Assumption, untrue):
        if assumption not in (made := assumptions_of(model)):
            raise BadValue(f"{assumption} is not assumed of the {model.name}. These are: {', '.join(made)}.")
        keyboard.machine.switch_off(assumption)
    for fault in faults:
        keyboard.faults.switch_on(fault)
    with stopping_on_signals(stop), _audible(keyboard.machine) if sound else contextlib.nullcontext():
        if listen is not None:
            with server.listen(listen) as listener:
                host, port = listener.getsockname()[:2]
                click.echo(f"Emulated {model.name} listening on tcp://{f'[{host}]' if ':' in host else host}:{port}")
                server.serve_tcp(keyboard, listener, stop)
        elif virtual is not None:
            with contextlib.closing(VirtualPort(virtual)) as system_port:
                click.echo(f"Emulated {model.name} on the MIDI port {virtual}")
                server.serve(keyboard, system_port, stop)
    breaches = ", ".join(f"{count} {kind}" for kind, count in keyboard.machine.breaches.items())
    say(f"Received {words.counted(keyboard.received, 'message')}. Breaches: {breaches or 'none'}.")


@contextlib.contextmanager
def _audible(machine: Machine) -> Iterator[None]:
    from app.sound.preview import Preview

    with contextlib.closing(Preview(machine.model, say)) as preview:
        machine.listen(preview)
        preview.start()
        yield
