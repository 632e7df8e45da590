"""Tone and drum-kit lists, and the scale of a tone number."""

import re
from collections.abc import Collection
from functools import cache, cached_property
from typing import NamedTuple

import resources
from models import words
from models.errors import BadValue
from models.parameters.scales import Scale, Value

KIT_FAMILY = "Drum Kit"
GM2_KIT_BANK = 120
GM2_BANKS = (GM2_KIT_BANK, 121)


class Tone(NamedTuple):
    """`program` counts from 1. `lsb` is None where it is not known."""

    program: int
    msb: int
    lsb: int | None
    family: str = ""
    name: str = ""
    # Known only from related models.
    assumed: bool = False

    @property
    def data(self) -> bytes:
        return bytes([self.msb, self.program - 1])

    @property
    def is_kit(self) -> bool:
        return self.family == KIT_FAMILY

    @property
    def number(self) -> str:
        return f"{self.msb}:{self.lsb}:{self.program}" if self.lsb else f"{self.msb}:{self.program}"


def tone_from_number(typed: str) -> Tone | None:
    """`program`, `msb:program` or `msb:lsb:program`."""
    if not re.fullmatch(r"[0-9]{1,9}([:/,][0-9]{1,9}){0,2}", bare := typed.replace(" ", "")):
        return None
    *bank, program = (int(part) for part in re.split("[:/,]", bare))
    if not 1 <= program <= 128 or max(bank, default=0) > 127:
        raise BadValue(f"{typed!r} is not a tone number: banks run from 0 to 127, and programs from 1 to 128.")
    return Tone(program, bank[0] if bank else 0, bank[1] if len(bank) == 2 else None)


class ToneNumber(Scale):
    """Bank MSB and program. The name also depends on the model and the part: see `models.values`."""

    size: int = 2

    def value(self, data: bytes) -> Value:
        return [data[0], data[1] + 1]

    def text(self, data: bytes) -> str:
        return f"{data[0]}:{data[1] + 1}"

    def parse(self, typed: str) -> bytes:
        if tone := tone_from_number(typed):
            return tone.data
        raise self._refuse(typed)

    def range_text(self) -> str:
        return "a tone's name, or bank:program (0:1 to 127:128)"


def _listed_tone(row: dict[str, str]) -> Tone:
    assumed = row.get("evidence") == "assumed"
    return Tone(int(row["program"]), int(row["msb"]), int(row["lsb"]), row["family"], row["name"], assumed)


def _name_key(name: str) -> str:
    return words.label_key(name).replace(".", "")


class ToneList:
    def __init__(self, *tables: str) -> None:
        self._tables = tables

    @cached_property
    def _short_names(self) -> dict[Tone, str]:
        rows = (row for table in self._tables for row in resources.table(f"tones/{table}.csv"))
        return {_listed_tone(row): row.get("short_name", "") for row in rows}

    @cached_property
    def all(self) -> tuple[Tone, ...]:
        return tuple(self._short_names)

    @cached_property
    def _by_name(self) -> dict[str, list[Tone]]:
        """A GM2 tone also answers to its name without the prefix and to its short name, after those so called.

        So does a kit without the "Set" that some manuals add.
        """
        names = [(tone.name, tone) for tone in self.all]
        names += [(tone.name.removeprefix("GM2 "), tone) for tone in self.all if tone.msb in GM2_BANKS]
        names += [(short, tone) for tone, short in self._short_names.items() if short]
        names += [(tone.name.removesuffix(" Set"), tone) for tone in self.all if tone.name.endswith(" Set")]
        index: dict[str, list[Tone]] = {}
        for name, tone in names:
            index.setdefault(_name_key(name), []).append(tone)
        return index

    @cached_property
    def _by_number(self) -> dict[tuple[bool, bytes], list[Tone]]:
        index: dict[tuple[bool, bytes], list[Tone]] = {}
        for tone in self.all:
            index.setdefault((tone.is_kit, tone.data), []).append(tone)
        return index

    @cached_property
    def has_lsbs(self) -> bool:
        """Whether any listed tone needs a bank LSB."""
        return any(tone.lsb for tone in self.all)

    def of_kind(self, *, kits: bool) -> list[Tone]:
        return [tone for tone in self.all if tone.is_kit == kits]

    def find(self, data: bytes, lsb: int | None, *, kit: bool) -> Tone | None:
        """With the LSB unknown, the first tone that has this MSB and program, and never an assumed one."""
        fitting = (
            tone for tone in self.sharing(data, kit=kit) if tone.lsb == lsb or (lsb is None and not tone.assumed)
        )
        return next(fitting, None)

    def sharing(self, data: bytes, *, kit: bool) -> list[Tone]:
        """The tones that have this MSB and program."""
        return self._by_number.get((kit, data), [])

    def named(self, typed: str, *, kit: bool) -> Tone:
        """A tone by name or number, for a drum part or a melodic one."""
        if numbered := tone_from_number(typed):
            return self.find(numbered.data, numbered.lsb, kit=kit) or numbered
        exact = typed.strip().casefold()
        # An assumed tone takes no name from another, since files and scripts hold those names.
        matches = sorted(
            self._by_name.get(_name_key(typed), ()), key=lambda tone: (tone.assumed, tone.name.casefold() != exact)
        )
        for tone in matches:
            if tone.is_kit == kit:
                return tone
        if matches and kit:
            raise BadValue(f"{typed!r} is a tone, and this is a drum part. Set its rhythm to off as well.")
        if matches:
            raise BadValue(f"{typed!r} is a drum kit, and this is a melodic part. Set its rhythm to a map as well.")
        names = [tone.name for tone in self.of_kind(kits=kit)]
        raise BadValue(f"There is no {'kit' if kit else 'tone'} called {typed!r}. {words.suggestion(typed, names)}")


def nearest_kit(program: int, listed: Collection[int]) -> int:
    """A kit that is not listed is a variation of the first in its group of eight."""
    return program if program in listed else (program - 1) // 8 * 8 + 1


@cache
def _drum_lists(msb: int) -> dict[int, dict[int, str]]:
    kits: dict[int, dict[int, str]] = {}
    for row in resources.table("tones/gm2-drum-notes.csv" if msb == GM2_KIT_BANK else "tones/drum-notes.csv"):
        kits.setdefault(int(row["kit"]), {})[int(row["note"])] = row["name"]
    return kits


def has_drum_list(program: int, msb: int = 0) -> bool:
    """Whether a GS or GM2 kit has this very program number."""
    return program in _drum_lists(msb)


def drum_names(program: int, msb: int = 0) -> dict[int, str]:
    """The instruments of the nearest GS or GM2 kit, by note. Empty where no list is known."""
    kits = _drum_lists(msb)
    return kits.get(nearest_kit(program, kits), {})
