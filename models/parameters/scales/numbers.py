"""Scales of one number: bare, in even steps of a unit, or from a table."""

import math
from collections.abc import Mapping
from typing import Literal, Self

from pydantic import NonNegativeInt, PositiveFloat, model_validator

from models import words
from models.errors import BadValue
from models.parameters.scales.scale import Scale, Value

_SINGULAR = {"semitones": "semitone", "beats": "beat", "cents": "cent"}


class Steps(Scale):
    """One whole number, `raw`, from `low` to `high`: what a knob turns through. Shown as it is."""

    low: int = 0
    high: int = 127
    radix: Literal[16, 128, 256] = 128

    @model_validator(mode="after")
    def _range_fits(self) -> Self:
        if self.low > self.high or any(self.raw(self.pack(end)) != end for end in (self.low, self.high)):
            raise ValueError(f"{self.low} to {self.high} is no range that fits in its bytes")
        return self

    def raw(self, data: bytes) -> int:
        raw = 0
        for digit in data:
            raw = raw * self.radix + digit
        return raw - self.radix if self.low < 0 and raw >= self.radix // 2 else raw

    def pack(self, raw: int) -> bytes:
        return bytes(raw // self.radix**place % self.radix for place in reversed(range(self.size)))

    def holds(self, data: bytes) -> bool:
        return len(data) == self.size and max(data) < self.radix and self.low <= self.raw(data) <= self.high

    def value(self, data: bytes) -> Value:
        return self.raw(data)

    def text(self, data: bytes) -> str:
        return str(self.raw(data))

    def parse(self, typed: str) -> bytes:
        number = words.number(typed)
        if number is None or not number.is_integer() or not self.low <= number <= self.high:
            raise self._refuse(typed)
        return self.pack(int(number))

    def range_text(self) -> str:
        return f"{self.text(self.pack(self.low))} to {self.text(self.pack(self.high))}"


class Linear(Steps):
    """(raw - zero) × step in some unit, with names for special raw values."""

    zero: float = 0
    step: PositiveFloat = 1
    digits: NonNegativeInt = 0
    # Where the manual gives the top of the range as a round figure that the steps fall just short of.
    top: float | None = None
    named: Mapping[int, str] = {}

    @model_validator(mode="after")
    def _names_are_in_range(self) -> Self:
        if not all(self.low <= raw <= self.high for raw in self.named):
            raise ValueError("a named value is out of range")
        return self

    @property
    def signed(self) -> bool:
        return self.low < self.zero

    def amount(self, raw: int) -> int | float:
        exact = self.top if raw == self.high and self.top is not None else (raw - self.zero) * self.step
        return round(exact, self.digits) if self.digits else round(exact)

    def value(self, data: bytes) -> Value:
        raw = self.raw(data)
        return self.named.get(raw) or self.amount(raw)

    def text(self, data: bytes) -> str:
        raw = self.raw(data)
        figure = self._figure(raw)
        unit = _SINGULAR.get(self.unit, self.unit) if figure.lstrip("+-") == "1" else self.unit
        return self.named.get(raw) or f"{figure} {unit}".strip()

    def parse(self, typed: str) -> bytes:
        for raw, name in self.named.items():
            if words.label_key(name) == words.label_key(typed):
                return self.pack(raw)
        number = words.number(typed, self.unit)
        if number is None and self.unit in _SINGULAR:
            number = words.number(typed, _SINGULAR[self.unit])
        first, last = self._ends()
        if number is None or not self.amount(first) <= number <= self.amount(last):
            raise self._refuse(typed)
        if self.step == 1 and not number.is_integer():
            raise BadValue(f"{typed!r} is not a whole number in the range {self.range_text()}.")
        # Halves go away from zero, as in the manuals' tuning table, where 7.85 cents is 79 steps.
        steps = number / self.step
        nearest = math.floor(steps + math.copysign(1e-9, steps) + self.zero + 0.5)
        return self.pack(min(max(nearest, first), last))

    def range_text(self) -> str:
        first, last = self._ends()
        return ", or ".join(
            [f"{self._figure(first)} to {self._figure(last)} {self.unit}".strip(), *self.named.values()]
        )

    def _ends(self) -> tuple[int, int]:
        return self.low + (self.low in self.named), self.high - (self.high in self.named)

    def _figure(self, raw: int) -> str:
        amount = self.amount(raw)
        return f"{amount or 0:{'+' if self.signed and amount else ''}.{self.digits}f}"


class Curve(Steps):
    """Uneven steps from a table. A typed number takes the nearest."""

    points: tuple[str, ...]

    @model_validator(mode="after")
    def _every_step_has_a_point(self) -> Self:
        if len(self.points) <= self.high:
            raise ValueError("the table ends before the range does")
        return self

    def value(self, data: bytes) -> Value:
        point = self.points[min(data[0], len(self.points) - 1)]
        number = words.number(point)
        return point if number is None else int(number) if point.isdigit() else number

    def text(self, data: bytes) -> str:
        point = self.points[min(data[0], len(self.points) - 1)]
        return point if words.number(point) is None else f"{point} {self.unit}".strip()

    def parse(self, typed: str) -> bytes:
        amounts = {}
        for raw in range(self.low, self.high + 1):
            if words.label_key(self.points[raw]) == words.label_key(typed):
                return self.pack(raw)
            if (amount := words.number(self.points[raw])) is not None:
                amounts[raw] = amount
        number = words.number(typed, self.unit)
        if number is None or not min(amounts.values()) <= number <= max(amounts.values()):
            raise self._refuse(typed)
        return self.pack(min(amounts, key=lambda raw: abs(amounts[raw] - number)))
