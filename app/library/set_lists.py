"""Named sequences of entries, to step through on stage."""

from collections.abc import Sequence
from typing import NamedTuple

from app.library.database import Database
from app.library.entry import one_line
from models.errors import BadValue


class SetList(NamedTuple):
    id: int
    name: str


class SetLists:
    def __init__(self, database: Database) -> None:
        self._database = database

    def all(self) -> list[SetList]:
        rows = self._database.rows("SELECT id, name FROM set_lists ORDER BY id")
        return [SetList(number, one_line(name)) for number, name in rows]

    def create(self, name: str) -> SetList:
        return SetList(self._database.insert("set_lists", name=_name(name)), _name(name))

    def rename(self, list_id: int, name: str) -> None:
        self._database.update("set_lists", list_id, name=_name(name))

    def delete(self, list_id: int) -> None:
        """Its entries stay in the library."""
        self._database.rows("DELETE FROM set_lists WHERE id = ?", [list_id])

    def steps(self, list_id: int) -> list[int]:
        statement = "SELECT entry FROM set_list_steps WHERE set_list = ? ORDER BY position"
        return [entry_id for (entry_id,) in self._database.rows(statement, [list_id])]

    def append(self, list_id: int, entry_ids: Sequence[int]) -> None:
        self.arrange(list_id, [*self.steps(list_id), *entry_ids])

    def arrange(self, list_id: int, entry_ids: Sequence[int]) -> None:
        """An entry may come more than once. One that has been deleted for good meanwhile is passed over."""
        with self._database.transaction():
            self._database.rows("DELETE FROM set_list_steps WHERE set_list = ?", [list_id])
            for position, entry_id in enumerate(entry_ids):
                self._database.rows(
                    "INSERT INTO set_list_steps SELECT set_lists.id, ?, entries.id FROM set_lists, entries"
                    " WHERE set_lists.id = ? AND entries.id = ?",
                    [position, list_id, entry_id],
                )


def _name(typed: str) -> str:
    if not one_line(typed):
        raise BadValue("A set list needs a name.")
    return one_line(typed)
