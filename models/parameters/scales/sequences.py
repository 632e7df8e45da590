"""Scales of several bytes in one message."""

import re
from typing import Self

from pydantic import model_validator

from models.errors import BadValue
from models.parameters.scales.numbers import Steps
from models.parameters.scales.scale import Scale, Value
from models.protocol.sysex import to_hex


class Text(Scale):
    """ASCII, padded with spaces."""

    def holds(self, data: bytes) -> bool:
        return super().holds(data) and min(data) >= 0x20

    def value(self, data: bytes) -> Value:
        return self.text(data)

    def text(self, data: bytes) -> str:
        return "".join(chr(code) if 0x20 <= code < 0x7F else "\ufffd" for code in data).rstrip()

    def parse(self, typed: str) -> bytes:
        if len(typed) > self.size or not (typed.isascii() and typed.isprintable()):
            raise BadValue(f"{typed!r} does not fit: it takes {self.range_text()}, with no accents.")
        return typed.ljust(self.size).encode()

    def range_text(self) -> str:
        return f"up to {self.size} ASCII characters"


class Series(Scale):
    """Several one-byte numbers in one message. `order` gives the byte of each shown number."""

    item: Steps
    order: tuple[int, ...]

    @model_validator(mode="after")
    def _one_number_to_a_byte(self) -> Self:
        if self.item.size != 1 or sorted(self.order) != list(range(self.size)):
            raise ValueError("each byte must be one number, shown once")
        return self

    def holds(self, data: bytes) -> bool:
        return len(data) == self.size and all(self.item.holds(bytes([byte])) for byte in data)

    def shown(self, data: bytes) -> list[int]:
        """The raw numbers, in the order shown."""
        return [data[index] for index in self.order]

    def pack(self, shown: list[int]) -> bytes:
        return bytes(raw for _, raw in sorted(zip(self.order, shown, strict=True)))

    def value(self, data: bytes) -> Value:
        values = [self.item.value(bytes([raw])) for raw in self.shown(data)]
        return [value for value in values if not isinstance(value, list)]

    def text(self, data: bytes) -> str:
        return ",".join(str(self.item.value(bytes([raw]))) for raw in self.shown(data))

    def parse(self, typed: str) -> bytes:
        items = re.split(r"\s*[,;]\s*|\s+", typed.strip())
        if len(items) != self.size:
            raise BadValue(f"{typed!r} is not {self.range_text()}, with commas between.")
        return self.pack([self.item.parse(item)[0] for item in items])

    def range_text(self) -> str:
        return f"{self.size} numbers from {self.item.range_text()}"


class Bytes(Scale):
    """Data whose meaning is not documented, in hexadecimal."""

    def value(self, data: bytes) -> Value:
        return self.text(data)

    def text(self, data: bytes) -> str:
        return to_hex(data)

    def parse(self, typed: str) -> bytes:
        try:
            data = bytes.fromhex(typed.replace(",", " "))
        except ValueError:
            raise self._refuse(typed) from None
        if not self.holds(data):
            raise self._refuse(typed)
        return data

    def range_text(self) -> str:
        return f"{self.size} hexadecimal bytes, 00 to 7F"
