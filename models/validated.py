"""The base of our pydantic models."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import BaseModel, ConfigDict


class ValidatedModel(BaseModel):
    """Frozen, so it stays as it was validated. A misspelt field is an error."""

    # A command builds the validators of only those models that it uses.
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """pydantic's own does not validate `update`."""
        return self.model_validate({**dict(super().model_copy(deep=deep)), **(update or {})})
