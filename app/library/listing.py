"""Entries out of the table: all at once, or as a list scrolls to them."""

from collections.abc import Sequence
from functools import lru_cache
from typing import overload

from app.library.database import Database
from app.library.entry import Entry, Kind, LibraryError
from models.words import printable

COLUMNS = "id, name, kind, model, headline, tags, rating, notes, origin, saved, in_bin"
KINDS = {kind.value: kind for kind in Kind}
_ROWS_AT_ONCE = 100


def select(database: Database, condition: str, arguments: Sequence[object]) -> list[Entry]:
    rows = database.rows(f"SELECT {COLUMNS} FROM entries WHERE {condition}", arguments)
    try:
        # Earlier versions of E-Keys stored names with their direction overrides.
        return [
            Entry._make((number, printable(name), KINDS[kind], model, headline, split_tags(tags), *others, gone > 0))
            for number, name, kind, model, headline, tags, *others, gone in rows
        ]
    except (KeyError, TypeError, AttributeError) as error:
        raise database.damaged("an entry cannot be read") from error


@lru_cache(maxsize=1024)
def split_tags(tags: str) -> tuple[str, ...]:
    return tuple(printable(tags).split(",")) if tags else ()


class Listing(Sequence[Entry]):
    """A search's result. Only the IDs are known at first, so that its size hardly counts."""

    def __init__(self, database: Database, ids: list[int]) -> None:
        self._database, self.ids = database, ids
        self._fetched: dict[int, Entry] = {}

    def __len__(self) -> int:
        return len(self.ids)

    @overload
    def __getitem__(self, row: int) -> Entry: ...
    @overload
    def __getitem__(self, row: slice) -> list[Entry]: ...
    def __getitem__(self, row: int | slice) -> Entry | list[Entry]:
        rows = range(len(self.ids))
        if isinstance(row, slice):
            return [self[one] for one in rows[row]]
        if self.ids[row] not in self._fetched:
            first = rows[row] // _ROWS_AT_ONCE * _ROWS_AT_ONCE
            self._fetch(self.ids[first : first + _ROWS_AT_ONCE])
        return self._fetched[self.ids[row]]

    def _fetch(self, ids: list[int]) -> None:
        """It is called while a list is painted, where no error can be shown. So the row itself says what is wrong."""
        try:
            found = {entry.id: entry for entry in select(self._database, f"id IN ({','.join('?' * len(ids))})", ids)}
            reason = "It has been deleted for good."
        except LibraryError as fault:
            found, reason = {}, str(fault)
        for one in ids:
            self._fetched[one] = found.get(one) or Entry(
                one, f"#{one}", Kind.SETUP, "", reason, (), 0, "", "", 0, False
            )
