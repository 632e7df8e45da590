"""Reverb and chorus macros, and the insertion effect's types and presets."""

import json
import re
from functools import cache, cached_property
from typing import NamedTuple

import resources
from models import words
from models.errors import BadValue
from models.parameters.scales import SWITCH, Bytes, Choice, Curve, Linear, Pan, Scale, Steps, Value, choice
from models.protocol.sysex import from_septets

SLOTS = range(1, 21)
THRU = b"\x00\x00"


class Macro(NamedTuple):
    name: str
    values: dict[str, int]


@cache
def macros(effect: str) -> tuple[Macro, ...]:
    """`effect` is "reverb" or "chorus"."""
    return tuple(Macro(**macro) for macro in json.loads(resources.text("effects/macros.json"))[effect])


class Slot(NamedTuple):
    """What `mfx.<number>` means under one type. `key` is its other name: `mfx.<key>`."""

    number: int
    key: str
    label: str
    scale: Steps
    default: int | None
    undocumented: bool
    hint: str
    # Which of a piano part's two controls drives it, or 0.
    control: int = 0


class MfxType(NamedTuple):
    data: bytes
    name: str
    slots: dict[int, Slot]


class MfxPreset(NamedTuple):
    """`values` holds exactly what the manual sends, in its order."""

    number: str
    name: str
    values: dict[str, bytes]


class TypeChoice(Choice):
    """Also answers to a type's other names, and to its number as the manuals write it: 0130, 01 30."""

    aliases: dict[str, str]

    def text(self, data: bytes) -> str:
        return super().text(data) if self.holds(data) else f"Unknown effect ({data.hex(' ').upper()})"

    def parse(self, typed: str) -> bytes:
        key = words.label_key(typed)
        if re.fullmatch(r"[01][0-9a-f][0-7][0-9a-f]", key):
            if not self.holds(data := bytes.fromhex(key)):
                raise self._refuse(typed)
            return data
        return super().parse(
            next((name for alias, name in self.aliases.items() if words.label_key(alias) == key), typed)
        )


class MfxTable:
    """One family's insertion effect. Families share type numbers but not their layouts."""

    def __init__(
        self,
        table: str,
        title: str,
        presets: str | None = None,
        own_keys: tuple[str, ...] = (),
        aliases: dict[str, str] | None = None,
    ) -> None:
        """`own_keys` are those of the family's other `mfx.*` parameters, which no slot may be called."""
        self.family = table
        self.title = title
        self._presets = presets
        self._reserved = {"type", "preset", "reverb-send", *own_keys}
        self._aliases = {"Off": "Thru"} | (aliases or {})

    @cached_property
    def types(self) -> dict[bytes, MfxType]:
        types = {THRU: MfxType(THRU, "Thru", {})}
        for row in resources.table(f"effects/{self.family}.csv"):
            data = bytes.fromhex(row["type"])
            slots = types.setdefault(data, MfxType(data, row["type_name"], {})).slots
            slots[int(row["slot"])] = _slot(row, self._reserved | {slot.key for slot in slots.values()})
        return types

    @cached_property
    def presets(self) -> tuple[MfxPreset, ...]:
        return tuple(_preset(row) for row in resources.table(f"effects/{self._presets}.csv")) if self._presets else ()

    @cached_property
    def type_scale(self) -> Choice:
        labels = {from_septets(data): kind.name for data, kind in self.types.items()}
        return TypeChoice(size=2, high=max(labels), labels=labels, aliases=self._aliases)

    def preset(self, typed: str) -> MfxPreset:
        """By name, by number, or by both. Of the two numbered 12, the number gives the first."""
        key = words.label_key(typed)
        for preset in self.presets:
            if key in (words.label_key(preset.name), words.label_key(preset.number + preset.name)):
                return preset
            if words.number(typed) == int(preset.number):
                return preset
        names = [preset.name for preset in self.presets]
        raise BadValue(f"There is no preset {typed!r}. {words.suggestion(typed, names)}")


class PartEfx(Scale):
    """A piano part's six bytes: the type that connects it, then macro, depth and two controls."""

    size: int = 6
    # The effect's own type, where it is known. A part that names another is not connected.
    system_type: bytes | None = None

    def value(self, data: bytes) -> Value:
        return int(data[:2] != THRU and self.system_type in (None, data[:2]))

    def text(self, data: bytes) -> str:
        switch = "on" if self.value(data) else "off"
        return ",".join([switch, *map(str, data[2:])]) if any(data[2:]) else switch

    def parse(self, typed: str) -> bytes:
        return Bytes(size=6).parse(typed)

    def connect(self, typed: str, system_type: bytes | None, before: bytes | None) -> bytes:
        switch, *numbers = typed.split(",")
        if len(numbers) not in (0, 4):
            raise self._refuse(typed)
        settings = b"".join(Steps().parse(number) for number in numbers) or (before or bytes(6))[2:]
        if SWITCH.parse(switch) == b"\x00":
            return THRU + settings
        if system_type is None or system_type == THRU:
            raise BadValue("A piano's part is connected by naming the effect's type, so set mfx.type as well.")
        return system_type + settings

    def range_text(self) -> str:
        return "off, on, or on,macro,depth,control 1,control 2 (each 0 to 127)"


@cache
def _curve(column: str) -> tuple[str, ...]:
    return tuple(row[column] for row in resources.table("effects/curves.csv"))


@cache
def _scale(shown_as: str, low: int, high: int) -> Steps:
    kind, _, detail = shown_as.partition(" ")
    if kind == "pan":
        return Pan(leftmost="L64")
    if kind == "choice":
        return choice(*detail.split("|"))
    if kind == "ends":
        return Choice(labels=dict(zip((low, high), detail.split("|"), strict=True)))
    if kind == "curve":
        unit = "Hz" if detail.endswith("_hz") else "ms" if detail.endswith("_ms") else ""
        return Curve(low=low, high=high, points=_curve(detail), unit=unit)
    if span := re.fullmatch(r"span (\S+)\.\.(\S+) ?(.*)", shown_as):
        first, last = float(span[1]), float(span[2])
        step = (last - first) / (high - low)
        return Linear(low=low, high=high, zero=low - first / step, step=step, digits=int(step < 1), unit=span[3])
    return Steps(low=low, high=high)


def _slot(row: dict[str, str], taken: set[str]) -> Slot:
    key = words.slug(row["name"])
    shown_as = row["shown_as"]
    return Slot(
        number=int(row["slot"]),
        key=f"{key}-{row['slot']}" if key in taken else key,
        label=row["name"],
        scale=_scale(shown_as, int(row["low"]), int(row["high"])),
        default=int(row["default"]) if row["default"] else None,
        undocumented=row["evidence"] != "manual",
        # The steps between these ends are not known to be even, so the raw number is shown.
        hint=f"Runs from {shown_as.removeprefix('steps ')}." if shown_as.startswith("steps") else "",
        control=int(row.get("control") or 0),
    )


def _preset(row: dict[str, str]) -> MfxPreset:
    slots = (pair.split("=") for pair in row["slots"].split())
    values = {"mfx.type": bytes.fromhex(row["type"])} | {f"mfx.{slot}": bytes([int(raw)]) for slot, raw in slots}
    return MfxPreset(row["number"], row["name"], values)
