"""Whatever a name holds, it is only text in the terminal and in exported names."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from app.cli.main import run
from tests.files.build import LEVEL_90, ROOM_3, zipped

ODD = "a\x1b]0;x\x07\x9b2J\r\nb\u202e\u2066c"


@pytest.fixture
def said(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def output(*arguments):
        run(list(arguments))
        text = "".join(capsys.readouterr())
        assert text.replace("\n", "").isprintable()
        assert "\nb" not in text
        return text

    return output


@pytest.mark.skipif(os.name == "nt", reason="Windows forbids control characters in a file's name")
@pytest.mark.parametrize(
    "command",
    ["show {}.syx", "show {}", "convert {}.syx {}.txt", "diff {}.syx {}", "library import .", "show a {}", "--{}"],
)
def test_a_files_name(said, command):
    Path(f"{ODD}.syx").write_bytes(ROOM_3)
    assert "2J" in said(*(word.format(ODD) for word in command.split()))


def test_names_in_an_archive_and_in_an_older_library(said):
    Path("a.zip").write_bytes(zipped({f"{ODD}.syx": ROOM_3, f"{ODD}.txt": b"Hi", "old.syx": LEVEL_90}))
    library = ("library", "--path", "my.sqlite")
    assert "2 added, 1 skipped" in said(*library, "import", "a.zip")
    with closing(sqlite3.connect("my.sqlite")) as database, database:
        database.execute("UPDATE entries SET name = ? WHERE name = 'old'", [ODD])
    assert said(*library, "list").count("2J") == 2
    said(*library, "export", "all", "out")
    assert [path.name.isprintable() for path in Path("out").glob("a*.syx")] == [True, True]


def test_a_progress_bar_can_still_move_the_cursor(tmp_path, monkeypatch, capsys):
    (tmp_path / "a.syx").write_bytes(ROOM_3)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    assert run(["library", "import", str(tmp_path / "a.syx")]) == 0
    drawn = capsys.readouterr().err
    assert ("Importing" in drawn, "\ufffd" in drawn) == (True, False)
