"""The commands that work on parameters by name: params, get and set."""

import click

from app.cli.keyboard import keyboard_options, opened_keyboard
from app.cli.options import json_option, model_option, print_json, say, warn
from app.keyboard.connect.connection import Connection
from app.keyboard.connect.mode import find_limits
from app.keyboard.keyboard import Keyboard
from app.keyboard.write.typed_names import needs_keyboard, own_names, own_pairs
from app.keyboard.write.values import read_values, set_values
from models.errors import BadValue, EKeysError
from models.instruments.instrument import Instrument
from models.parameters.parameter import Parameter, Values
from models.remarks import Remark, listed
from models.setups import values
from models.setups.values import Described


@click.command()
@model_option(required=True)
@json_option
def params(model: Instrument, as_json: bool) -> None:
    """List every parameter: name, address, size, range and unit."""
    rows = [_facts(parameter) for parameter in model.visible]
    if as_json:
        print_json({"parameters": rows, "problems": [], "model": model.id})
        return
    width = max(len(parameter.name) for parameter in model.visible)
    click.echo(
        "\n".join(f"{row['name']:{width}}  {row['address'] or '-':8}  {row['size']:2}  {row['range']}" for row in rows)
    )


def _facts(parameter: Parameter) -> dict[str, object]:
    scale, default = parameter.scale, parameter.default
    return {
        "name": parameter.name,
        "address": parameter.address_text,
        "size": parameter.size,
        "range": scale.range_text(),
        "unit": getattr(scale, "unit", ""),
        "default": None if default is None else scale.text(default),
        "label": parameter.full_label,
        "help": parameter.help,
        "area": parameter.area,
        "undocumented": parameter.undocumented,
    }


@click.command()
@keyboard_options()
@click.argument("names", metavar="NAME...", nargs=-1, required=True)
@json_option
def get(connection: Connection, names: tuple[str, ...], as_json: bool) -> None:
    """Read parameters from the keyboard."""
    if model := connection.instrument:
        values.context_names(model, [name for name in names if not needs_keyboard(model, name)])
    with opened_keyboard(connection) as keyboard:
        found = _read(keyboard, own_names(keyboard, names))
    problems = [f"{one.name} is outside its range, and is shown as it came." for one in found if not one.in_range]
    if as_json:
        print_json({"parameters": [one._asdict() for one in found], "problems": problems, "model": keyboard.model.id})
        return
    warn(problems)
    click.echo("\n".join(f"{one.name} = {one.text}" for one in found))


def _read(keyboard: Keyboard, names: list[str]) -> list[Described]:
    model = keyboard.model
    # What the mode withholds must be reported by the name that was asked for, and not by its context.
    find_limits(keyboard)
    needed = (model.parameters[name] for name in values.context_names(model, names))
    context = read_values(keyboard, [one.name for one in needed if keyboard.reach.by_sysex(one)]).values
    asked = {typed: values.resolve(model, context, typed) for typed in names if not values.is_preset(model, typed)}
    wanted = [parameter.name for parameter in asked.values()]
    if len(asked) < len(set(names)):
        wanted += [parameter.name for parameter in model.by_owner["mfx"] if parameter.address is not None]
    known = context | read_values(keyboard, [name for name in wanted if name not in context]).all_values()
    return [values.describe(model, known, asked[typed]) if typed in asked else _preset(model, known) for typed in names]


def _preset(model: Instrument, known: Values) -> Described:
    preset = values.matching_preset(model, known)
    name = preset.name if preset else "none"
    return Described(values.PRESET, None, "", name, name, "MFX preset", True)


def split_assignments(assignments: tuple[str, ...]) -> list[tuple[str, str]]:
    if bare := [assignment for assignment in assignments if "=" not in assignment]:
        raise BadValue(f"{bare[0]!r} has no value. Write NAME=VALUE, and put quotes round a value with spaces.")
    return [(name, typed) for name, _, typed in (assignment.partition("=") for assignment in assignments)]


@click.command("set")
@keyboard_options()
@click.argument("assignments", metavar="NAME=VALUE...", nargs=-1, required=True)
def set_(connection: Connection, assignments: tuple[str, ...]) -> None:
    """Write parameters, and read them back. All are validated before any is sent."""
    pairs = split_assignments(assignments)
    if model := connection.instrument:
        # A wrong call is a wrong call even with the keyboard switched off.
        plain = [pair for pair in pairs if not needs_keyboard(model, pair[0])]
        values.assign(model, {}, [pair for pair in plain if not values.context_names(model, [pair[0]])])
    with opened_keyboard(connection) as keyboard:
        after, names, written = set_values(keyboard, own_pairs(keyboard, pairs))
    model, known = keyboard.model, after.all_values()
    warn(written.remarks)
    if written.different:
        advice = model.memory.advice if model.memory and after.stored else ""
        raise EKeysError(Remark(f"The {model.name} did not take ", listed(written.different), f". {advice}".strip()))
    if written.unread:
        advice = f". {keyboard.reach.advice}".strip()
        raise EKeysError(Remark("Sent, but ", listed(written.unread), " could not be read back", advice))
    shown = [parameter for name in names if not (parameter := model.parameters[name]).hidden]
    click.echo("\n".join(f"{one.name} = {values.text_of(model, known, one)}" for one in shown))
    if written.unconfirmed:
        say(Remark("Sent by channel message, which cannot be read back: ", listed(written.unconfirmed), "."))
    if not written.is_checked:
        say(f"Sent, but not confirmed: the {model.name} cannot be read{'' if connection.input else ' with no input'}.")
