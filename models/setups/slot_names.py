"""Stored items by name and slot, in words."""

from collections.abc import Collection
from itertools import groupby

from models.instruments.instrument import Instrument
from models.parameters.parameter import Area


def slot_numbers(model: Instrument, area: Area, keys: Collection[str]) -> str:
    """Such as "11 to 18, 25"."""
    items = model.memory.in_area(area) if model.memory else []
    runs = (list(run) for is_named, run in groupby(items, lambda item: item.key in keys) if is_named)
    numbers = ([item.label.rpartition(" ")[2] for item in run] for run in runs)
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(run) for run in numbers)


def slot_names(model: Instrument, keys: Collection[str]) -> list[str]:
    """One phrase for each area, such as "user programs 11 to 18, 25"."""
    names = []
    for area in model.areas:
        items = [item for item in (model.memory.in_area(area) if model.memory else []) if item.key in keys]
        if len(items) > 1:
            names.append(f"{items[0].label.rpartition(' ')[0].lower()}s {slot_numbers(model, area, keys)}")
        elif items:
            label = items[0].label.lower()
            names.append(label if label[-1].isdigit() else f"the {label}")
    return names
