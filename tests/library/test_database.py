"""A library is never made worse: not by damage, a newer version, a kill or a second copy."""

import random
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from app.library.store import Kind, Library, LibraryError
from app.library.whole_files import WHOLE_KINDS
from tests.library.support import e09_bank, e56_bank, full_dump, setup_of

ROOT = Path(__file__).parents[2]
WRITER = """
import sys
from pathlib import Path
from app.library.store import Library
from app.library.whole_files import WHOLE_KINDS
from models.setups.setup import Setup

with Library(Path(sys.argv[1])) as library:
    for number in range(int(sys.argv[3])):
        values = {"master.volume": bytes([int(sys.argv[2])]), "part.1.tone": bytes(divmod(number, 128))}
        print(library.add(Setup(model="e-96", values=values), f"Entry {number}").entry.id, flush=True)
"""
HALF_WAY = """
import os, random, sys
from pathlib import Path
from app.library.store import Library
from models.setups.setup import Setup

with Library(Path(sys.argv[1])) as library, library.transaction():
    library.describe(1, name="Spoilt")
    # More than SQLite's cache holds, so that the file itself has been changed.
    library.add(Setup(model="e-96", values={"master.volume": b"\\1"}), "Big", original=random.randbytes(6_000_000))
    os._exit(9)
"""


@pytest.fixture
def path(tmp_path):
    with Library(tmp_path / "mine.sqlite") as library:
        library.add(full_dump(), "Dump")
        library.add(e56_bank(), "Bank")
    return library.path


def run_sql(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        connection.execute(statement)


def writer(path, *arguments):
    return subprocess.Popen([sys.executable, "-c", WRITER, path, *arguments], stdout=subprocess.PIPE, cwd=ROOT)


SPOILERS = {
    "one byte": (lambda path: path.write_bytes(b"x"), "damaged"),
    "text": (lambda path: path.write_text("not a database\n" * 100), "damaged"),
    "cut": (lambda path: path.write_bytes(path.read_bytes()[:20000]), "damaged"),
    "last page": (lambda path: path.write_bytes(path.read_bytes()[:-4096] + b"\xff" * 4096), "damaged"),
    "table gone": (lambda path: run_sql(path, "DROP TABLE versions"), "damaged"),
    "newer": (lambda path: run_sql(path, "PRAGMA user_version = 2"), "newer version"),
    "foreign": (lambda path: run_sql(path, "PRAGMA application_id = 0"), "another program's"),
}


@pytest.mark.parametrize(("spoil", "reason"), SPOILERS.values(), ids=SPOILERS)
def test_a_library_that_cannot_be_used_is_explained_and_left_alone(path, spoil, reason):
    spoil(path)
    before = path.read_bytes()
    with pytest.raises(LibraryError, match=reason):
        Library(path)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])


def test_any_damage_gives_a_result_or_our_own_error(path):
    sound, chance, refused = path.read_bytes(), random.Random(6), 0
    used = [at for at, byte in enumerate(sound) if byte]
    for _ in range(80):
        content = bytearray(sound)
        content[chance.choice(used)] = chance.randrange(256)
        path.write_bytes(content)
        try:
            with Library(path) as library:
                for entry in library.search() + library.search("piano"):
                    library.setup(entry.id)
        except LibraryError:
            refused += 1
    assert refused


def test_a_place_that_cannot_hold_a_library_is_explained(path):
    with pytest.raises(LibraryError, match="not a file"):
        Library(path.parent)
    with pytest.raises(LibraryError, match="cannot be opened"):
        Library(path / "inside.sqlite")


def test_dying_in_the_middle_of_a_write_leaves_what_was_saved(path):
    size = path.stat().st_size
    assert subprocess.run([sys.executable, "-c", HALF_WAY, path], cwd=ROOT, check=False).returncode == 9
    assert path.stat().st_size > size
    with Library(path) as library:
        assert [entry.name for entry in library.search()] == ["Bank", "Dump"]
        assert library.setup(1) == full_dump()


def test_a_kill_loses_nothing_that_was_reported_as_saved(path):
    with writer(path, "1", "10000") as process:
        saved = [int(process.stdout.readline()) for _ in range(20)]
        process.kill()
    with Library(path) as library:
        assert set(saved) <= {entry.id for entry in library.search("entry")}


def test_two_copies_create_and_fill_one_library(tmp_path):
    path = tmp_path / "shared.sqlite"
    with writer(path, "1", "40") as first, writer(path, "2", "40") as second:
        saved = first.stdout.read().split() + second.stdout.read().split()
    with Library(path) as library:
        assert len(set(saved)) == len(library.search("entry")) == 80


def test_a_busy_library_says_so(path):
    with Library(path) as holder, Library(path, busy_timeout=0) as waiter:
        stamp = waiter.stamp()
        with holder.transaction():
            holder.describe(1, rating=1)
            with pytest.raises(LibraryError, match="busy"):
                waiter.describe(1, rating=2)
        assert waiter.stamp() != stamp
        assert waiter.entry(1).rating == 1


def test_a_library_of_version_1_opens(tmp_path):
    with Library(Path(shutil.copy(ROOT / "tests/fixtures/library-v1.sqlite", tmp_path))) as library:
        assert {entry.kind for entry in library.search()} == set(Kind) - {Kind.SOUND, *WHOLE_KINDS}
        [dump] = library.search("wedding")
        assert (dump.name, dump.tags, dump.rating, dump.notes) == ("Wedding", ("gig",), 4, "First dance")
        assert library.setup(dump.id) == full_dump("part.4.level=87")
        assert library.setup(dump.id, library.history(dump.id)[1].id) == full_dump()
        assert library.original(dump.id, library.history(dump.id)[1].id).content.startswith(b"\xf0\x41")
        assert [library.setup(entry.id) for entry in library.search("bank")] == [e09_bank(), e56_bank()]
        assert library.add(e56_bank(), "Again").duplicate
        assert [library.setup(entry.id) for entry in library.search(in_bin=True)] == [setup_of("master.volume=5")]
        assert library.set_lists.steps(library.set_lists.all()[0].id) == [dump.id]
