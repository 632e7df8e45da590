import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from app.cli.main import run
from app.files.reader import read_file
from app.library.store import Library
from tests.files.build import zipped
from tests.library.support import e56_bank, full_dump, levels, setup_of, syx, write_files

ROOT = Path(__file__).parents[2]
DUMP = full_dump("part.2.tone=Sitar")


@pytest.fixture
def ekeys(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_files(tmp_path / "in", {"dump.syx": syx(DUMP), "bank.syx": syx(e56_bank()), "read me.txt": b"Hello"})
    return lambda *arguments: (run(["library", "--path", "my.sqlite", *arguments]), *capsys.readouterr())


def listed(ekeys, *words):
    return [(one["id"], one["name"], one["model"]) for one in json.loads(ekeys("list", *words, "--json")[1])]


def test_import_list_and_export(ekeys):
    assert listed(ekeys) == []
    status, out, err = ekeys("import", "in")
    assert (status, out.splitlines()[-1], "read me.txt" in err) == (0, "3 files: 2 added, 1 skipped.", True)
    assert listed(ekeys) == [(1, "bank", "e-56"), (2, "dump", "e-96")]
    assert listed(ekeys, "sitar", "hall") == listed(ekeys, "--model", "E96") == [(2, "dump", "e-96")]
    assert "64 user programs" in ekeys("list", "bank")[1]
    assert [ekeys("export", "2", name)[0] for name in ("out.syx", "out.json")] == [0, 0]
    assert (Path("out.syx").read_bytes(), read_file(Path("out.json")).setup) == (syx(DUMP), DUMP)
    assert ekeys("export", "all", "out")[0] == 0
    assert {path.name for path in Path("out").iterdir()} == {"bank.syx", "dump.syx", "ekeys-library.json"}


def test_importing_again_succeeds_and_adds_nothing(ekeys):
    ekeys("import", "in/dump.syx")
    Path("again.mid").write_bytes(syx(DUMP, 1))
    status, out, _ = ekeys("import", "again.mid")
    assert (status, "already in the library as 1" in out, len(listed(ekeys))) == (0, True, 1)


def test_a_named_file_that_fails_gives_status_1_and_the_rest_is_kept(ekeys):
    status, _, err = ekeys("import", "in/read me.txt", "gone.syx", "in/dump.syx")
    assert (status, err.count("Error: "), len(listed(ekeys))) == (1, 2, 1)


@pytest.mark.parametrize("call", ["export 9 a.syx", "export x a.syx", f"export {10**30} a.syx", "export 1 a.wav"])
def test_a_wrong_call_gives_status_2(ekeys, call):
    ekeys("import", "in")
    status, out, err = ekeys(*call.split())
    assert (status, out, err.startswith("Error: "), list(Path().glob("a.*"))) == (2, "", True, [])


@pytest.mark.parametrize("name", ["'); DROP TABLE entries; --", '"a" OR b*', "<b>x", "-v", "100%_", "Ünï 音", "[red]"])
def test_names_stay_text(ekeys, name):
    files = {f"{name}.syx": syx(setup_of("part.1.level=1"))}
    # Windows forbids these in a file's name, but an archive can still bring them.
    write_files(Path("in"), {"a.zip": zipped(files)} if os.name == "nt" and set(name) & set('"*<>') else files)
    assert ekeys("import", "in")[0] == 0
    assert name in [found for _, found, _ in listed(ekeys, name)]
    assert name in ekeys("list")[1]


@pytest.mark.skipif(os.name == "nt", reason="Windows forbids control characters in a file's name")
def test_a_file_name_that_is_not_text_is_imported(ekeys):
    write_files(Path("odd"), {"caf\udce9\n\x1b[2J.syx": syx(DUMP)})
    status, out, _ = ekeys("import", "odd")
    assert (status, "\x1b" in out, listed(ekeys, "caf")) == (0, False, [(1, "caf   [2J", "e-96")])


@pytest.mark.parametrize("call", ["import in", "list", "export 1 a.syx"])
def test_a_damaged_library_is_explained_and_left_alone(ekeys, call):
    Path("my.sqlite").write_bytes(b"SQLite format 3\0" + b"\xaa" * 5000)
    status, out, err = ekeys(*call.split())
    assert (status, out, "damaged" in err) == (1, "", True)
    assert Path("my.sqlite").read_bytes() == b"SQLite format 3\0" + b"\xaa" * 5000


def test_safety_copies_appear_in_the_users_own_library(data_folder, capsys):
    write_files(data_folder / "safety-copies", {"before.syx": syx(DUMP)})
    assert run(["library", "list", "safety"]) == 0
    assert "before" in capsys.readouterr().out


def test_two_imports_at_once_keep_each_file_once(tmp_path):
    write_files(tmp_path / "in", levels(150))
    command = [sys.executable, "-m", "app", "library", "--path", tmp_path / "both.sqlite", "import", tmp_path / "in"]
    copies = [subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL) for _ in range(2)]
    assert [copy.wait() for copy in copies] == [0, 0]
    with Library(tmp_path / "both.sqlite") as library:
        assert len(library.search()) == 150


def test_wildcards_that_windows_shells_leave_are_expanded(ekeys, tmp_path, monkeypatch):
    monkeypatch.setattr("app.cli.options._SHELL_EXPANDS", False)
    write_files(tmp_path / "set [1]", {"a.syx": syx(DUMP), "b.syx": syx(e56_bank()), "c.mid": b""})
    status, out, err = ekeys("import", "none/*.syx")
    assert (status, "*.syx" in out + err) == (1, True)
    assert ekeys("import", "set [1]/*.sy?")[0] == 0
    assert sorted(name for _, name, _ in listed(ekeys)) == ["a", "b"]
