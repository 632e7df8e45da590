"""The `perform` command."""

import contextlib
import math
import threading
import time
from pathlib import Path

import click

from app.cli.keyboard import keyboard_options, opened_keyboard, shown_progress
from app.cli.options import say, warn
from app.cli.parameters import split_assignments
from app.files.reader import read_file
from app.keyboard.connect.connection import Connection, open_controller
from app.keyboard.connect.mode import find_limits
from app.keyboard.keyboard import Keyboard
from app.keyboard.local_control import LocalControl, usual_channel
from app.keyboard.thru import KeyThru, Routes
from app.keyboard.write.restore import restore
from app.keyboard.write.typed_names import own_pairs
from app.keyboard.write.values import read_values
from models.errors import BadValue, Cancelled, EKeysError, PortLost
from models.instruments.instrument import Instrument
from models.parameters.parameter import Values
from models.parameters.scales import note_name
from models.remarks import Remark, joined
from models.setups.hands import hands
from models.setups.key_zones import key_channels, key_zones, switched_on_by_tones
from models.setups.setup import Setup
from models.setups.values import assign

# How long a lost port is tried again, to turn Local Control back on.
_RETRIES, _RETRY_SECONDS = 10, 0.3


@click.command()
@keyboard_options()
@click.argument("arguments", metavar="[FILE] [NAME=VALUE]...", nargs=-1)
@click.option("--controller", metavar="PORT", help="Pass this input's keys, and leave the keyboard's own as they are.")
def perform(connection: Connection, arguments: tuple[str, ...], controller: str | None) -> None:
    """Send a sound, and pass the keys through it until Ctrl+C.

    Local Control is off meanwhile. The layer and the left hand play once they have been given a tone.
    """
    has_file = bool(arguments) and ("=" not in arguments[0] or Path(arguments[0]).is_file())
    file, pairs = Path(arguments[0]) if has_file else None, split_assignments(arguments[has_file:])
    if connection.input is None and controller is None:
        raise BadValue("With no MIDI input no keys come in. Name one with --in, or a controller with --controller.")
    try:
        with opened_keyboard(connection) as keyboard:
            connection = connection.model_copy(update={"model": keyboard.model.id})
            _perform(keyboard, file, pairs, controller)
    except PortLost as lost:
        raise PortLost(Remark(lost, " ", _put_back_after_loss(connection))) from lost


def _perform(keyboard: Keyboard, file: Path | None, pairs: list[tuple[str, str]], controller: str | None) -> None:
    model, link = keyboard.model, keyboard.link
    if not model.local_control and controller is None:
        raise BadValue(f"The {model.name} has no Local Control, so only a --controller's keys can be passed through.")
    find_limits(keyboard)
    names = [*model.hand_channels.values(), *(f"{owner}.rx-channel" for owner in model.hands.values())]
    readable = [name for name in names if keyboard.can_read(model.parameters[name])]
    known = read_values(keyboard, readable).all_values() if readable else {}
    sound = _sound(model, file, own_pairs(keyboard, pairs))
    sound |= switched_on_by_tones(keyboard.reach, known, sound)
    zones, local = key_zones(keyboard.reach, known | sound), LocalControl(keyboard)
    with contextlib.closing(KeyThru(link)) as thru:
        thru.use_controller(open_controller(controller) if controller else None, _raise_for_controller)
        _send(keyboard, sound)
        try:
            if controller is None:
                local.set(usual_channel(model), on=False)
            thru.set_routes(Routes(key_channels(keyboard.reach, known | sound), () if controller else zones, zones))
            owners = hands(keyboard.reach, known | sound)
            for zone in zones:
                keys = f"{note_name(zone.keys.start)} to {note_name(zone.keys.stop - 1)}" if zone.keys else "no keys"
                click.echo(f"{zone.hand.label}: {owners[zone.hand]}, {keys}")
            say("Passing the keys through. Ctrl+C stops.")
            link.wait(math.inf)
        except Cancelled:
            pass
        finally:
            thru.close()
            # A second Ctrl+C must not leave the keys silent.
            link.cancel = threading.Event()
            link.release_notes()
            local.put_back()


def _raise_for_controller(lost: PortLost) -> None:
    raise EKeysError(Remark("The controller has gone. ", lost))


def _sound(model: Instrument, file: Path | None, pairs: list[tuple[str, str]]) -> dict[str, bytes]:
    values: dict[str, bytes] = {}
    if file:
        opened = read_file(file, model)
        values = dict(opened.setup.values)
        if not values:
            raise EKeysError(f"{file} holds no sound for the {model.name}.")
        warn([*opened.problems, *(["Its stored memory is left out."] if opened.setup.stored else [])])
    changes = assign(model, values, pairs)
    if stored := [name for name in changes if model.parameters[name].area.stored]:
        raise BadValue(f"{stored[0]} is stored memory, which is no part of a sound. Use `ekeys set`.")
    return values | changes


def _send(keyboard: Keyboard, sound: Values) -> None:
    model = keyboard.model
    if carried := {name: data for name, data in sound.items() if name not in model.local_names}:
        with shown_progress() as keyboard.progress:
            setup = Setup(model=model.id, values=carried)
            result = restore(keyboard, setup, safety_copy=not keyboard.reach.is_limited)
        if result.safety_copy:
            say(f"Safety copy: {result.safety_copy}")
        if result.has_failed:
            raise EKeysError(joined("\n", result.account(keyboard)))
        say(*result.account(keyboard))


def _put_back_after_loss(connection: Connection) -> str:
    """Any new connection turns Local Control on again."""
    if not (connection.instrument and connection.instrument.local_control):
        return ""
    for _ in range(_RETRIES):
        time.sleep(_RETRY_SECONDS)
        with contextlib.suppress(EKeysError), opened_keyboard(connection):
            return "The port is back, and Local Control On has been sent if it was off."
    return "Local Control may be off. The next connection turns it on, and so does switching the keyboard off and on."
