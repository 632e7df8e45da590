"""Scales whose steps have names: settings, pan positions and keys."""

import re
from typing import Self

from pydantic import Field, model_validator

from models import words
from models.errors import BadValue
from models.parameters.scales.numbers import Steps
from models.parameters.scales.scale import Value

NOTE_NAMES = ("C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B")


def note_name(note: int) -> str:
    """Middle C, note 60, is C4."""
    return f"{NOTE_NAMES[note % 12]}{note // 12 - 1}"


class Choice(Steps):
    """Named settings. The value is the raw number."""

    labels: dict[int, str] = Field(min_length=1)
    # Whether a control has them in the order of `labels`, and not in that of their numbers.
    as_listed: bool = False

    @model_validator(mode="after")
    def _labels_are_in_range(self) -> Self:
        if min(self.labels) < self.low or max(self.labels) > self.high:
            raise ValueError("a label is out of range")
        return self

    def holds(self, data: bytes) -> bool:
        return len(data) == self.size and self.raw(data) in self.labels

    def text(self, data: bytes) -> str:
        return self.labels.get(self.raw(data)) or f"#{self.raw(data)}"

    def parse(self, typed: str) -> bytes:
        key, number = words.label_key(typed), words.number(typed, self.unit)
        for raw, label in self.labels.items():
            if words.label_key(label) == key:
                return self.pack(raw)
        figures = {raw: words.number(label.split()[0]) for raw, label in self.labels.items()}
        labels_are_figures = sum(figure is not None for figure in figures.values()) * 2 > len(figures)
        for raw, figure in figures.items():
            if number is not None and number == (figure if labels_are_figures else raw):
                return self.pack(raw)
        if number is not None:
            raise self._refuse(typed)
        raise BadValue(f"{typed!r} is not one of its settings. {words.suggestion(typed, list(self.labels.values()))}")

    def range_text(self) -> str:
        return ", ".join(self.labels.values())


def choice(*labels: str) -> Choice:
    return Choice(high=len(labels) - 1, labels=dict(enumerate(labels)))


SWITCH = choice("off", "on")


class Pan(Steps):
    """L63 to R63. Raw 0 means whatever `leftmost` says."""

    leftmost: str = "random"

    def value(self, data: bytes) -> Value:
        return "random" if self.text(data) == "random" else data[0] - 64

    def text(self, data: bytes) -> str:
        offset = data[0] - 64
        return self.leftmost if data[0] == 0 else f"L{-offset}" if offset < 0 else f"R{offset}" if offset else "C"

    def parse(self, typed: str) -> bytes:
        key = words.label_key(typed)
        if self.low == 0 and key in (self.leftmost.casefold(), self.leftmost == "random" and "rnd"):
            return b"\x00"
        side = re.fullmatch(r"([lr])([0-9]+)", key)
        offset = 0 if key in ("c", "center", "centre") else words.number(typed)
        if side:
            offset = words.number(("-" if side[1] == "l" else "") + side[2])
        # Where raw 0 is random, -64 is refused: whoever types it wants hard left.
        lowest = -63 if self.low or self.leftmost == "random" else -64
        if offset is None or offset != int(offset) or not lowest <= offset <= 63:
            raise self._refuse(typed)
        return self.pack(int(offset) + 64)

    def range_text(self) -> str:
        return "L63 to R63" + (f", or {self.leftmost}" if self.low == 0 else "")


class Note(Steps):
    """A key, by name or number."""

    def text(self, data: bytes) -> str:
        return note_name(data[0])

    def parse(self, typed: str) -> bytes:
        name = re.fullmatch(r"([a-g])([#b]?)(-?[0-9])", typed.replace(" ", "").casefold())
        if not name:
            return super().parse(typed)
        note = NOTE_NAMES.index(name[1].upper()) + {"#": 1, "b": -1, "": 0}[name[2]] + 12 * (int(name[3]) + 1)
        if not self.low <= note <= self.high:
            raise self._refuse(typed)
        return self.pack(note)
