"""The index beside an exported library: all that the plain files cannot say for themselves."""

from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated, Literal

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field, ValidationError

from app.files.disk import named, read_content
from app.library.entry import BEST_RATING, Kind
from app.library.program_names import Names
from models.errors import FileError

NAME = "ekeys-library.json"
HISTORY_FOLDER = "history"
# Dates that every system can show.
_EARLIEST, _LATEST = datetime(1970, 1, 1, tzinfo=UTC), datetime(3000, 1, 1, tzinfo=UTC)
_Date = Annotated[AwareDatetime, Field(ge=_EARLIEST, le=_LATEST)]


class Sighting(BaseModel):
    """A duplicate that came later."""

    model_config = ConfigDict(defer_build=True)

    name: str
    origin: str = ""
    seen: _Date


class CatalogueEntry(BaseModel):
    model_config = ConfigDict(defer_build=True)

    name: str
    kind: Kind
    model: str
    tags: list[str] = []
    rating: Annotated[int, Field(ge=0, le=BEST_RATING)] = 0
    notes: str = ""
    origin: str = ""
    saved: _Date | None = None
    # Earlier versions, the oldest first, by the names of their files in the history folder.
    history: dict[str, "CatalogueEntry"] = {}
    sightings: list[Sighting] = []


class Catalogue(BaseModel):
    model_config = ConfigDict(defer_build=True)

    version: Literal[1] = 1
    # By file name.
    files: dict[str, CatalogueEntry] = {}
    set_lists: list[tuple[str, list[str]]] = []
    program_names: Names = {}


def read_catalogue(path: Path, read: Callable[[Path], bytes] = read_content) -> Catalogue:
    try:
        return Catalogue.model_validate_json(read(path).removeprefix(b"\xef\xbb\xbf"))
    except ValidationError as error:
        fault = error.errors()[0]
        place = " in ".join(repr(str(step)[:60]) for step in reversed(fault["loc"]))
        state = "is missing" if fault["type"] == "missing" else "has a wrong value"
        reason = f"{place} {state}" if place else "it is not a JSON object"
        with named(str(path)):
            raise FileError(f"The index cannot be read ({reason}), so its names and tags are not used.") from None
