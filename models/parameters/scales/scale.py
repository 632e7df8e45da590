"""What every scale can do."""

from abc import ABC, abstractmethod

from pydantic import PositiveInt

from models.errors import BadValue
from models.validated import ValidatedModel

Value = int | float | str | list[int | float | str]


class Scale(ValidatedModel, ABC):
    size: PositiveInt = 1
    unit: str = ""

    @abstractmethod
    def value(self, data: bytes) -> Value: ...

    @abstractmethod
    def text(self, data: bytes) -> str: ...

    @abstractmethod
    def parse(self, typed: str) -> bytes:
        """Data that is in range, or BadValue."""

    @abstractmethod
    def range_text(self) -> str: ...

    def file_text(self, data: bytes) -> str:
        """For a JSON file, which earlier versions must read too."""
        return self.text(data)

    def holds(self, data: bytes) -> bool:
        """Whether the data is within the manual's range."""
        return len(data) == self.size and data.isascii()

    def _refuse(self, typed: str) -> BadValue:
        return BadValue(f"{typed!r} is not in the range {self.range_text()}.")
