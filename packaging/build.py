"""Builds this system's package in dist/: a .tar.gz, an installer or a disk image. It needs the extra `bundle`."""

import os
import platform
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
APP = runpy.run_path(str(ROOT / "app" / "__init__.py"))
VERSION = APP["__version__"]


def run(*command: object) -> None:
    subprocess.run([str(word) for word in command], check=True)


def for_linux() -> None:
    bundle = DIST / "ekeys"
    shutil.copytree(HERE / "linux", bundle / "share", ignore=shutil.ignore_patterns("install.sh"))
    shutil.copy(HERE / "linux" / "install.sh", bundle)
    shutil.copy(ROOT / "resources" / "icons" / "ekeys.svg", bundle / "share")
    (bundle / "licences").symlink_to("_internal/licences")
    shutil.make_archive(str(DIST / f"E-Keys-{VERSION}-linux-{platform.machine()}"), "gztar", DIST, "ekeys")


def for_windows() -> None:
    places = (os.environ["PROGRAMFILES"], os.environ["PROGRAMFILES(X86)"], Path(os.environ["LOCALAPPDATA"], "Programs"))
    usual = (found for place in places for found in Path(place).glob("Inno Setup [6-9]/ISCC.exe"))
    compiler = shutil.which("iscc") or next(usual, None)
    if compiler is None:
        raise SystemExit(f"The programs are in {DIST / 'ekeys'}. Install Inno Setup 6.3 or later for the installer.")
    run(
        compiler,
        f"/DVersion={VERSION}",
        f"/DOldestWindows={APP['OLDEST_WINDOWS_BUILD']}",
        HERE / "windows" / "ekeys.iss",
    )


def for_macos() -> None:
    contents = BUILD / "disk"
    shutil.rmtree(contents, ignore_errors=True)
    # ditto keeps the links and attributes that the app's signature covers.
    run("ditto", DIST / "E-Keys.app", contents / "E-Keys.app")
    (contents / "Applications").symlink_to("/Applications")
    image = DIST / f"E-Keys-{VERSION}-macos-{platform.machine()}.dmg"
    run("hdiutil", "create", "-volname", "E-Keys", "-srcfolder", contents, "-format", "UDZO", "-ov", image)


if __name__ == "__main__":
    options = ("--noconfirm", "--log-level", "WARN", "--workpath", BUILD, "--distpath", DIST)
    run(sys.executable, "-m", "PyInstaller", *options, HERE / "ekeys.spec")
    {"win32": for_windows, "darwin": for_macos}.get(sys.platform, for_linux)()
