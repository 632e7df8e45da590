"""The SQLite file: checked before anything is written, and changed only in whole transactions.

It uses a rollback journal, so that at rest the library is one file that can simply be copied. Nothing but SQLite
may open that file in this process: closing any other handle would drop SQLite's locks.
"""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from app.library import schema
from app.library.entry import LibraryError

_SMALLEST_PAGE = 512
_BUSY = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED, sqlite3.SQLITE_PROTOCOL)
_OUT_OF_REACH = (
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_READONLY,
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_PERM,
)


class Database:
    def __init__(self, path: Path, timeout: float, *, check: bool) -> None:
        self.path = path
        self._refuse_stub()
        with self._explained():
            self._connection = sqlite3.connect(path.absolute(), timeout=timeout, isolation_level=None)
        try:
            self._prepare(check)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._connection.close()

    def rows(self, statement: str, arguments: Sequence[object] = ()) -> list[Any]:
        with self._explained():
            return self._connection.execute(statement, arguments).fetchall()

    def value(self, statement: str, arguments: Sequence[object] = ()) -> Any:
        """The first column of the first row, or None."""
        rows = self.rows(statement, arguments)
        return rows[0][0] if rows else None

    def insert(self, table: str, **columns: object) -> int:
        statement = f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({', '.join('?' * len(columns))})"
        with self._explained():
            return self._connection.execute(statement, tuple(columns.values())).lastrowid or 0

    def update(self, table: str, row: int, **columns: object) -> None:
        assignments = ", ".join(f"{column} = ?" for column in columns)
        self.rows(f"UPDATE {table} SET {assignments} WHERE rowid = ?", (*columns.values(), row))

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All or nothing. One that is inside another is part of it."""
        if self._connection.in_transaction:
            yield
            return
        self.rows("BEGIN IMMEDIATE")
        try:
            yield
            self.rows("COMMIT")
        except BaseException:
            with self._explained():
                self._connection.rollback()
            raise

    def damaged(self, reason: object) -> LibraryError:
        return LibraryError(
            f"The library {self.path} is damaged ({reason}). It has been left as it is. Put back a copy of it,"
            " or move it away to start a new one."
        )

    def _refuse_stub(self) -> None:
        """SQLite would take a file of one byte for an empty one, and write over it."""
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            is_odd = self.path.exists() and not self.path.is_file()
            size = self.path.stat().st_size if self.path.is_file() else 0
        except OSError as error:
            raise self._out_of_reach(error.strerror) from error
        if is_odd:
            raise LibraryError(f"{self.path} is not a file. Give the name of a library file, or of a new one.")
        if 0 < size < _SMALLEST_PAGE:
            raise self.damaged("it is too short to be a library")

    def _prepare(self, check: bool) -> None:
        self.rows("PRAGMA foreign_keys = ON")
        self.rows("PRAGMA synchronous = FULL")
        if self._is_new():
            with self.transaction():
                # Another copy of the program may have got there first.
                for statement in schema.STATEMENTS if self._is_new() else ():
                    self.rows(statement)
        if self.value("PRAGMA application_id") != schema.APPLICATION_ID:
            raise LibraryError(
                f"{self.path} is another program's database, not an E-Keys library. It has been left as it is."
                " Choose another file."
            )
        if (version := self.value("PRAGMA user_version")) > schema.VERSION:
            raise LibraryError(
                f"The library {self.path} is from a newer version of E-Keys (its format is {version}, and this"
                f" version reads {schema.VERSION}). It has been left as it is. Update E-Keys to open it."
            )
        present = {name for (name,) in self.rows("SELECT name FROM sqlite_master")}
        if missing := {*schema.TABLES, "words"} - present:
            raise self.damaged(f"its table {min(missing)} is missing")
        if check and (verdict := self.value("PRAGMA quick_check(1)")) != "ok":
            raise self.damaged(verdict.splitlines()[-1])

    def _is_new(self) -> bool:
        return not self.value("SELECT count(*) FROM sqlite_master") and not self.value("PRAGMA user_version")

    def _out_of_reach(self, reason: object) -> LibraryError:
        return LibraryError(
            f"The library {self.path} cannot be opened or written ({reason}). Check that the disk has room and that"
            " you may write there."
        )

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.ProgrammingError:
            raise
        except (sqlite3.Error, UnicodeDecodeError) as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            if code in _BUSY:
                raise LibraryError(
                    f"The library {self.path} is busy: another program is using it. Try again in a moment."
                ) from error
            raise (self._out_of_reach(error) if code in _OUT_OF_REACH else self.damaged(error)) from error
