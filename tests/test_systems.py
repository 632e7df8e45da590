"""What Windows and macOS do differently, and what their packages promise."""

import io
import os
import runpy
import stat
import sys
import tomllib
from importlib.metadata import PathDistribution
from pathlib import Path

import pytest

from app import OLDEST_MACOS
from app.cli.main import set_encoding
from app.storage import write_atomically
from app.ui.launch import thread_switch_seconds

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize(("chosen", "written"), [("", "Şarkı → نغم".encode()), ("cp1252", b"?ark? ? ???")])  # noqa: RUF001
def test_redirected_output_on_windows_is_utf_8_unless_the_user_chose(monkeypatch, chosen, written):
    monkeypatch.setenv("PYTHONIOENCODING", chosen)
    stream = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    set_encoding(stream, "win32")
    stream.write("Şarkı → نغم")  # noqa: RUF001
    assert stream.buffer.getvalue() == written


def test_a_thread_on_windows_waits_a_whole_millisecond():
    assert int(1e6 * thread_switch_seconds("win32")) // 1000 == 1


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such permissions")
@pytest.mark.parametrize("mode", [0o400, 0o600, 0o664])
def test_a_replaced_file_keeps_its_permissions_and_owner(tmp_path, mode):
    (path := tmp_path / "mine.syx").write_bytes(b"old")
    owner = (1234, 4321) if os.getuid() == 0 else (path.stat().st_uid, path.stat().st_gid)
    os.chown(path, *owner)
    path.chmod(mode)
    write_atomically(path, b"new")
    now = path.stat()
    assert (path.read_bytes(), stat.S_IMODE(now.st_mode), (now.st_uid, now.st_gid)) == (b"new", mode, owner)


def test_a_wheel_for_a_newer_macos_stops_the_build(tmp_path):
    def wheel(*platforms):
        (folder := tmp_path / platforms[0]).mkdir()
        (folder / "METADATA").write_text("Name: numpy\nVersion: 2.4\n")
        (folder / "WHEEL").write_text("".join(f"Tag: cp312-cp312-{one}\n" for one in platforms))
        return PathDistribution(folder)

    check = runpy.run_path(str(ROOT / "packaging/bundle_systems.py"))["check_macos"]
    fitting = [wheel("any"), wheel("macosx_11_0_arm64"), wheel("macosx_10_13_x86_64", "macosx_12_0_arm64")]
    with pytest.raises(SystemExit, match=r"^numpy 2\.4 needs macOS 14\. docs"):
        check([*fitting, wheel("macosx_14_0_arm64")], "11")


def test_the_workflow_and_the_manual_name_the_packages_qt_and_oldest_macos():
    bundle = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["optional-dependencies"]["bundle"]
    qt = next(one for one in bundle if one.startswith("PySide6")).partition("==")[2]
    manual, workflow = (
        (ROOT / one).read_text("utf-8") for one in ("docs/installing.md", ".github/workflows/build.yml")
    )
    assert all(words in manual for words in (f"Qt {qt}", f"macOS {OLDEST_MACOS} or later"))
    assert workflow.count("macosx_") == workflow.count(f"macosx_{OLDEST_MACOS}_0_") == 2
