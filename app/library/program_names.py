"""The names that the user has given to programs. Keyboards and backups hold none, so a name goes by the contents."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict, ValidationError

from app.library.entry import one_line
from app.library.programs import Program
from app.storage import data_folder, unused_name, write_atomically
from models.errors import FileError
from models.instruments.instrument import Instrument

FILE_NAME = "program-names.json"
LONGEST = 40
# After the name of a program that has been changed a little since, perhaps on the keyboard's panel.
DOUBT = "?"
_A_LITTLE_BYTES = 12

# By model, then by contents in hexadecimal, then by the slot's key. An empty name tells a twin from a named program.
Names = dict[str, dict[str, dict[str, str]]]


class _NamesFile(BaseModel):
    model_config = ConfigDict(defer_build=True)

    version: Literal[1] = 1
    names: Names


def tidy_name(typed: str) -> str:
    return " ".join(one_line(typed).split())


class ProgramNames:
    """A program's earlier contents keep their name, so that an old backup shows it too."""

    def __init__(self, folder: Path | None = None) -> None:
        self.path = (folder or data_folder()) / FILE_NAME
        self.all: Names = {}
        self._unsaved: dict[tuple[str, str, str], str] = {}
        self._stamp: tuple[int, int, int] | None = None

    def load(self) -> bool:
        """Whether the file had changed. One that is damaged is moved aside, and FileError says where to."""
        try:
            if (stamp := self._present_stamp()) in (None, self._stamp):
                return False
            try:
                self.all, self._stamp = _NamesFile.model_validate_json(self.path.read_bytes()).names, stamp
            except ValidationError:
                aside = self.path.rename(unused_name(self.path.with_stem(f"{self.path.stem}-unreadable")))
                raise FileError(f"The programs' names cannot be read. Their file has been kept as {aside}") from None
        except OSError as error:
            raise FileError(f"The programs' names cannot be read from {self.path}: {error.strerror}.") from error
        for place, name in list(self._unsaved.items()):
            self._put(*place, name)
        return True

    def save(self) -> None:
        """On top of whatever another copy of the program has saved meanwhile."""
        if not self._unsaved:
            return
        self.load()
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(self.path, _NamesFile(names=self.all).model_dump_json(indent=1).encode())
            self._stamp = self._present_stamp()
        except (OSError, FileError) as error:
            raise FileError(f"The programs' names could not be saved. {error}") from error
        self._unsaved.clear()

    def name_of(self, model: Instrument, program: Program, key: str) -> str:
        """In the slot with this key, which counts only between twins and for a program that has been changed."""
        known, contents = self.all.get(model.id, {}), _contents(program)
        if given := known.get(contents):
            return tidy_name(given.get(key, next(iter(given.values())) if all(given.values()) else ""))
        earlier = ((_distance(contents, other), names[key]) for other, names in reversed(known.items()) if key in names)
        distance, name = min(earlier, key=lambda pair: pair[0], default=(0, ""))
        return tidy_name(name).removesuffix(DOUBT) + DOUBT if name and distance <= _A_LITTLE_BYTES else ""

    def given(self, model: Instrument, program: Program) -> dict[str, str]:
        """By the key of each slot in which these contents have had a name."""
        return dict(self.all.get(model.id, {}).get(_contents(program), {}))

    def give(self, model: Instrument, program: Program, key: str) -> None:
        if self.given(model, program).get(key) != program.name:
            self._put(model.id, _contents(program), key, program.name)

    def exported(self) -> Names:
        self.load()
        return self.all

    def merge(self, exports: Iterable[Names]) -> None:
        """A name that is here already stays."""
        for model, programs in (pair for names in exports for pair in names.items()):
            self.load()
            for contents, given in programs.items():
                own = self.all.get(model, {}).get(contents, {})
                for key in [key for key in given if key not in own]:
                    self._put(model, contents, key, given[key])
        self.save()

    def _put(self, model: str, contents: str, key: str, name: str) -> None:
        self.all.setdefault(model, {}).setdefault(contents, {})[key] = self._unsaved[model, contents, key] = name

    def _present_stamp(self) -> tuple[int, int, int] | None:
        if not os.path.exists(self.path):
            return None
        found = self.path.stat()
        return found.st_ino, found.st_mtime_ns, found.st_size


def _contents(program: Program) -> str:
    return b"".join(packet.data for packet in sorted(program.packets)).hex()


def _distance(one: str, other: str) -> int:
    """The number of bytes that differ."""
    return sum(one[at : at + 2] != other[at : at + 2] for at in range(0, max(len(one), len(other)), 2))
