"""The library: entries, their history and the bin."""

import zlib
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Self, Unpack

from app.library import query, whole_files
from app.library.database import Database
from app.library.draft import Draft, draft
from app.library.entry import (
    BEST_RATING,
    Added,
    Entry,
    Kind,
    LibraryError,
    NoSuchEntry,
    Original,
    Version,
    one_line,
    plain_text,
    tidy_tags,
)
from app.library.listing import KINDS, Listing, select, split_tags
from app.library.packing import pack, unpack
from app.library.query import Narrowing, Order
from app.library.set_lists import SetLists
from app.library.summary import SummaryLine, summary
from app.storage import data_folder
from models.errors import BadValue
from models.remarks import Remark, Term
from models.setups.setup import Setup

__all__ = ["Added", "Entry", "Kind", "Library", "LibraryError", "Order"]

_LARGEST_ID = 2**63 - 1


class Library:
    """For the thread that opened it. Each call that changes it is on the disk when it returns."""

    def __init__(self, path: Path | None = None, *, busy_timeout: float = 20.0, check: bool = True) -> None:
        """Waits `busy_timeout` seconds for another program's write. A file that was just checked needs no `check`."""
        self.path = path or data_folder() / "library.sqlite"
        self._database = Database(self.path, busy_timeout, check=check)
        self.transaction = self._database.transaction
        self.set_lists = SetLists(self._database)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.close()

    def close(self) -> None:
        self._database.close()

    def add(
        self,
        setup: Setup,
        name: str,
        kind: Kind | None = None,
        *,
        origin: str = "",
        original: bytes | None = None,
        ending: str = ".syx",
        tags: Iterable[str] = (),
    ) -> Added:
        """`original` is the bytes as they came, in the format of `ending`. Without a `kind` it goes by the content."""
        return self.add_draft(draft(setup, kind, origin, Original(original, ending) if original else None), name, tags)

    def add_draft(self, new: Draft, name: str, tags: Iterable[str] = ()) -> Added:
        """A duplicate leaves its name, origin and tags with the entry that is there, and brings it out of the bin."""
        database, name = self._database, one_line(name) or "Untitled"
        with self.transaction():
            known = self.duplicate_of(new)
            if known is None:
                entry_id = database.insert("entries", name=name, tags=",".join(tidy_tags(tags)), **_columns(new))
                database.insert("words", rowid=entry_id, contents=new.summary.contents)
                self._write_version(entry_id, new)
            else:
                entry_id = known.id
                database.update("entries", entry_id, in_bin=False, tags=",".join(tidy_tags([*known.tags, *tags])))
                if (name, new.origin) != (known.name, known.origin):
                    database.rows("REPLACE INTO sightings VALUES (?, ?, ?, ?)", [entry_id, name, new.origin, new.saved])
            return Added(self._index(entry_id), known is not None)

    def duplicate_of(self, new: Draft) -> Entry | None:
        """The entry that `add_draft` would take it to be, which may be in the bin."""
        found = select(self._database, "fingerprint = ? ORDER BY in_bin, id", [new.packed.fingerprint])
        return next(iter(found), None)

    def save_over(self, entry_id: int, setup: Setup, *, origin: str = "", original: Original | None = None) -> bool:
        """What it held goes to its history. False if that is the same. A kind that is kept whole needs `original`."""
        return self._supersede(entry_id, draft(setup, self.entry(entry_id).kind, origin, original))

    def revert(self, entry_id: int, version: int) -> bool:
        """Saves an earlier version over the entry, so that nothing leaves the history."""
        kind, origin = self._version(entry_id, version, "kind, origin")
        earlier = draft(self.setup(entry_id, version), KINDS.get(kind), origin, self.original(entry_id, version))
        return self._supersede(entry_id, earlier)

    def describe(
        self,
        entry_id: int,
        *,
        name: str | None = None,
        tags: Iterable[str] | None = None,
        rating: int | None = None,
        notes: str | None = None,
    ) -> Entry:
        """Changes only what is given."""
        if name is not None and not one_line(name):
            raise BadValue("An entry needs a name.")
        if rating is not None and not 0 <= rating <= BEST_RATING:
            raise BadValue(f"A rating runs from 0 to {BEST_RATING}.")
        with self.transaction():
            old = self.entry(entry_id)
            self._database.update(
                "entries",
                entry_id,
                name=old.name if name is None else one_line(name),
                tags=",".join(old.tags if tags is None else tidy_tags(tags)),
                rating=old.rating if rating is None else rating,
                notes=old.notes if notes is None else plain_text(notes),
            )
            return self._index(entry_id)

    def delete(self, entry_ids: Iterable[int]) -> None:
        """To the bin."""
        self._bin(entry_ids, True)

    def undelete(self, entry_ids: Iterable[int]) -> None:
        self._bin(entry_ids, False)

    def purge(self, entry_ids: Iterable[int]) -> None:
        """For good, and only from the bin."""
        with self.transaction():
            for entry_id in entry_ids:
                if self._database.rows("DELETE FROM entries WHERE id = ? AND in_bin RETURNING id", [entry_id]):
                    self._database.rows("DELETE FROM words WHERE rowid = ?", [entry_id])

    def search(self, words: str = "", **narrowing: Unpack[Narrowing]) -> list[Entry]:
        """The entries that have every word, the newest first unless there is an `order`."""
        results = (select(self._database, *search) for search in query.searches(words, narrowing))
        return next(filter(None, results), [])

    def listing(self, words: str = "", **narrowing: Unpack[Narrowing]) -> Listing:
        """The same, for a list that shows only a few at a time."""
        searches = query.searches(words, narrowing)
        results = (self._database.rows(f"SELECT id FROM entries WHERE {sql}", values) for sql, values in searches)
        return Listing(self._database, [row[0] for row in next(filter(None, results), [])])

    def entry(self, entry_id: int) -> Entry:
        found = select(self._database, "id = ?", [entry_id]) if 0 < entry_id <= _LARGEST_ID else []
        if not found:
            hint = Term(" `ekeys library list` shows what it holds.")
            raise NoSuchEntry(Remark(f"The library has no entry {entry_id}.", hint))
        return found[0]

    def with_content(self, setup: Setup, kind: Kind) -> Entry | None:
        """The entry that has this content."""
        found = select(self._database, "fingerprint = ? AND NOT in_bin", [pack(setup, kind).fingerprint])
        return next(iter(found), None)

    def setup(self, entry_id: int, version: int | None = None) -> Setup:
        columns = "model, (SELECT names FROM layouts WHERE layouts.id = layout), working, stored"
        packed = self._version(entry_id, version, columns)
        try:
            return unpack(*packed)
        except (ValueError, BadValue) as error:
            raise self._database.damaged(f"entry {entry_id} cannot be read") from error

    def original(self, entry_id: int, version: int | None = None) -> Original | None:
        content, ending = self._version(entry_id, version, "original, ending")
        try:
            return None if content is None else Original(zlib.decompress(content), ending)
        except (zlib.error, TypeError) as error:
            raise self._database.damaged(f"the original of entry {entry_id} cannot be read") from error

    def summary(self, entry: Entry, setup: Setup) -> list[SummaryLine]:
        """What it holds, in words. `setup` is its own, which the caller has already."""
        if whole_files.is_whole(entry.kind) and (original := self.original(entry.id)):
            if len(original.content) > whole_files.WHOLE_KINDS[entry.kind].quick_size:
                return [SummaryLine("Holds", entry.headline)]
            return whole_files.describe(entry.kind, original.content, setup.instrument).lines
        return summary(setup, entry.kind)

    def history(self, entry_id: int) -> list[Version]:
        """The present version first."""
        statement = "SELECT id, headline, origin, saved, kind, model FROM versions WHERE entry = ? ORDER BY id DESC"
        rows = self._database.rows(statement, [entry_id])
        return [Version._make([*row, KINDS.get(kind, Kind.SETUP), model]) for *row, kind, model in rows]

    def add_history(self, entry_id: int, earlier: list[Draft], sightings: Iterable[tuple[str, str, int]]) -> bool:
        """Versions, the oldest first, go before the entry's own. False if it had all of this already."""
        database = self._database
        with self.transaction():
            before = self.stamp()
            statement = "SELECT saved, working, stored FROM versions WHERE entry = ? ORDER BY id DESC"
            held = Counter(map(tuple, database.rows(statement, [entry_id])[1:]))
            for one in reversed(earlier):
                held[key := (one.saved, one.packed.working, one.packed.stored)] -= 1
                if held[key] < 0:
                    # Versions are in the order of their IDs, which others may be holding.
                    self._write_version(entry_id, one, database.value("SELECT min(min(id), 0) - 1 FROM versions"))
            for name, origin, seen in sightings:
                row = [entry_id, one_line(name), one_line(origin), seen]
                database.rows("INSERT OR IGNORE INTO sightings VALUES (?, ?, ?, ?)", row)
            if has_gained := self.stamp() != before:
                self._index(entry_id)
            return has_gained

    def sightings(self, entry_id: int) -> list[tuple[str, str, int]]:
        """The name, origin and time of each duplicate that has come since."""
        return self._database.rows("SELECT name, origin, seen FROM sightings WHERE entry = ? ORDER BY seen", [entry_id])

    def tags(self) -> list[str]:
        held = self._database.rows("SELECT DISTINCT tags FROM entries WHERE NOT in_bin")
        spellings = {tag.encode().lower(): tag for (tags,) in held for tag in split_tags(tags)}
        return sorted(spellings.values(), key=str.casefold)

    def stamp(self) -> tuple[int, int]:
        """Differs whenever the library has been changed, by this program or another."""
        return self._database.value("PRAGMA data_version"), self._database.value("SELECT total_changes()")

    def marks(self) -> set[str]:
        """What has been done once and is not to be done again."""
        return {name for (name,) in self._database.rows("SELECT name FROM marks")}

    def mark(self, name: str) -> None:
        self._database.rows("INSERT OR IGNORE INTO marks VALUES (?)", [one_line(name)])

    def _version(self, entry_id: int, version: int | None, columns: str) -> Any:
        self.entry(entry_id)
        statement = f"SELECT {columns} FROM versions WHERE entry = ? AND id = coalesce(?, id) ORDER BY id DESC LIMIT 1"
        if rows := self._database.rows(statement, [entry_id, version]):
            return rows[0]
        raise NoSuchEntry(f"Entry {entry_id} has no such version. Choose one from its history.")

    def _supersede(self, entry_id: int, new: Draft) -> bool:
        with self.transaction():
            self.entry(entry_id)
            held = self._database.value("SELECT fingerprint FROM entries WHERE id = ?", [entry_id])
            if held == new.packed.fingerprint:
                return False
            self._database.update("entries", entry_id, **_columns(new))
            self._database.update("words", entry_id, contents=new.summary.contents)
            self._write_version(entry_id, new)
            self._index(entry_id)
            return True

    def _write_version(self, entry_id: int, new: Draft, version: int | None = None) -> None:
        database, layout = self._database, new.packed.layout
        known = database.value("SELECT id FROM layouts WHERE digest = ?", [layout.digest])
        database.insert(
            "versions",
            id=version,
            entry=entry_id,
            headline=new.summary.headline,
            origin=new.origin,
            saved=new.saved,
            kind=new.kind.value,
            model=new.model,
            layout=known or database.insert("layouts", digest=layout.digest, names=layout.names),
            working=new.packed.working,
            stored=new.packed.stored,
            ending=new.original and new.original.ending,
            original=new.original and new.original.content,
        )

    def _index(self, entry_id: int) -> Entry:
        entry = self.entry(entry_id)
        own = "\n".join([entry.name, *entry.tags, entry.notes])
        aliases = dict.fromkeys(name for name, _, _ in self.sightings(entry_id))
        label = "\n".join([own, *aliases, entry.kind, entry.model, entry.model.replace("-", "")])
        self._database.update("entries", entry_id, folded=query.folded(own))
        self._database.update("words", entry_id, label=label)
        return entry

    def _bin(self, entry_ids: Iterable[int], in_bin: bool) -> None:
        with self.transaction():
            for entry_id in entry_ids:
                self._database.update("entries", entry_id, in_bin=in_bin)


def _columns(new: Draft) -> dict[str, object]:
    return {
        "kind": new.kind.value,
        "model": new.model,
        "headline": new.summary.headline,
        "origin": new.origin,
        "saved": new.saved,
        "fingerprint": new.packed.fingerprint,
    }
