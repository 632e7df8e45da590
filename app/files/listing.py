"""What a file sets, as lines of text."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from app.files.reader import Opened
from models import words
from models.parameters.parameter import Parameter, Values
from models.parameters.scales import Text
from models.setups.setup import Setup
from models.setups.values import describe_all, in_context, text_of

# An owner with more values than this shows only those that are not at their defaults, and its mixer settings.
_FEW = 24
_ALWAYS_SHOWN = ("tone", "level", "pan", "reverb", "chorus")


class HeldItem(NamedTuple):
    name: str
    label: str
    area: str
    packets: int
    size: int


def stored_items(setup: Setup) -> list[HeldItem]:
    memory = setup.instrument.memory
    return [
        HeldItem(item.key, item.label, item.area.value, len(held), sum(len(packet.data) for packet in held))
        for item in (memory.items if memory else ())
        if (held := setup.stored.get(item.key))
    ]


def extent(setup: Setup) -> str:
    model = setup.instrument
    named = sum(not model.parameters[name].hidden for name in setup.values)
    counts = ((named, "value"), (len(setup.values) - named, "unnamed byte"), (len(setup.stored), "stored item"))
    return ", ".join(words.counted(count, noun) for count, noun in counts if count) or "nothing"


def heading(name: str, opened: Opened) -> str:
    name = words.printable(name)
    if opened.setup.is_empty:
        return f"{name} is {opened.kind}. It sets nothing."
    modes = " and ".join(f"a {mode.label}" for mode in dict.fromkeys(opened.resets))
    resets = f" It has {modes}." if modes else ""
    return (
        f"{name} is {opened.kind}, read for the {opened.setup.instrument.name} (device ID {opened.device_id})."
        f"\nIt sets {extent(opened.setup)}.{resets}\n"
    )


def every_value(setup: Setup) -> list[str]:
    lines = [f"{one.name} = {one.text}" for one in describe_all(setup.instrument, setup.all_values())]
    return lines + _opaque_items(setup)


def summary(setup: Setup, width: int) -> list[str]:
    """A paragraph for each part, effect, drum and stored program."""
    model, values = setup.instrument, setup.all_values()
    owners = [[one for one in owned if one.name in values and not one.hidden] for owned in model.by_owner.values()]
    paragraphs = [(held[0], list(_phrases(setup, values, held))) for held in owners if held]
    lines = []
    # Unused drum notes, among others, come in long runs of the same.
    for phrases, run in groupby(paragraphs, key=lambda paragraph: paragraph[1]):
        first, *others = (parameter.title for parameter, _ in run)
        titles = [first, *others]
        if len(others) > 1 and first.rpartition(" ")[0] == others[-1].rpartition(" ")[0] and _is_unbroken(titles):
            titles = [f"{first} to {others[-1].rpartition(' ')[2]}"]
        for title in titles:
            lines += _wrapped(f"{title}:", phrases, width)
    return lines + _opaque_items(setup)


def _is_unbroken(titles: list[str]) -> bool:
    numbers = [title.rpartition(" ")[2] for title in titles]
    return all(map(str.isdigit, numbers)) and int(numbers[-1]) - int(numbers[0]) == len(numbers) - 1


def _phrases(setup: Setup, values: Values, held: list[Parameter]) -> Iterator[str]:
    model = setup.instrument
    shown = [one for one in held if len(held) <= _FEW or one.key in _ALWAYS_SHOWN or values[one.name] != one.default]
    for parameter in shown:
        label = in_context(model, values, parameter).full_label.removeprefix(f"{parameter.title} ")
        text = text_of(model, values, parameter)
        yield f'{label} "{text}"' if isinstance(parameter.scale, Text) else f"{label} {text}"
    if len(shown) < len(held):
        yield f"{len(held) - len(shown)} more at their defaults"


def _wrapped(title: str, phrases: list[str], width: int) -> list[str]:
    """Breaks between phrases only."""
    lines = [title]
    for number, phrase in enumerate(phrases, start=1):
        piece = f" {phrase}" + ("," if number < len(phrases) else "")
        if len(lines[-1]) + len(piece) > width:
            lines.append("   ")
        lines[-1] += piece
    return lines


def _opaque_items(setup: Setup) -> list[str]:
    return [
        f"{item.label}: {words.counted(item.size, 'byte')} in {words.counted(item.packets, 'packet')}"
        for item in stored_items(setup)
        if item.name not in setup.instrument.by_owner
    ]
