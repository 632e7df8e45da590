# The PyInstaller recipe for Linux, Windows and macOS. packaging/build.py runs it.
# ruff: noqa: F821
import sys
from importlib import metadata
from pathlib import Path

HERE, WORK = Path(SPECPATH), Path(workpath)
ROOT = HERE.parent
sys.path[:0] = [str(HERE), str(ROOT)]

from bundle_icon import write_icons  # noqa: E402
from bundle_licences import write_licences  # noqa: E402
from bundle_systems import check_macos  # noqa: E402

from app import OLDEST_MACOS, __version__  # noqa: E402
from app.midi import backend  # noqa: E402

check_macos(metadata.distributions(), OLDEST_MACOS)

# Of Linux's own libraries, those that a desktop may lack. The rest must match its drivers, fonts and sound set-up.
CARRIED = ("atomic", "bz2", "crypto", "ffi", "lzma", "sqlite3", "uuid")
CARRIED += tuple(f"xcb-{name}" for name in ("cursor", "icccm", "image", "keysyms", "render-util", "shape", "util"))

# Commands, pages and the worker processes are imported by name, where PyInstaller cannot see it.
modules = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for package in ("app", "models")
    for path in sorted((ROOT / package).rglob("*.py"))
    if path.stem != "__main__"
]
data = [
    (str(path), str(target / path.parent.relative_to(source)))
    for source, target in ((ROOT / "resources", Path("resources")), (ROOT / "docs", Path("resources/docs")))
    for path in sorted(source.rglob("*"))
    if path.is_file() and path.suffix not in (".py", ".pyc")
]
analysis = Analysis(
    [str(HERE / "start.py")],
    pathex=[str(ROOT)],
    datas=data,
    # miniaudio's extension imports _cffi_backend from C.
    hiddenimports=[*modules, backend.binding().__name__, "_cffi_backend"],
    excludes=["PIL", "PySide6.QtNetwork", "hypothesis", "mypy", "readline", "setuptools", "ssl", "tkinter"],
)
if sys.platform == "linux":
    analysis.exclude_system_libraries([f"lib{name}.so*" for name in CARRIED])
# Mesa's software OpenGL for Windows, which no widget uses.
analysis.binaries = [entry for entry in analysis.binaries if Path(entry[0]).name != "opengl32sw.dll"]

write_icons(ROOT / "resources" / "icons" / "ekeys.svg", WORK)
collected = (analysis.scripts, analysis.pure, analysis.binaries, analysis.datas)
write_licences((source for files in collected for _, source, _ in files), WORK / "licences")

# A Windows program either always has a console or never, so there the editor and the command are two.
has_console = {"win32": {"E-Keys": False, "ekeys": True}, "darwin": {"ekeys": False}}.get(sys.platform, {"ekeys": True})
archive = PYZ(analysis.pure)
programs = [
    EXE(
        archive,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        icon=str(WORK / "ekeys.ico") if sys.platform == "win32" else None,
    )
    for name, console in has_console.items()
]
folder = COLLECT(*programs, analysis.binaries, analysis.datas, Tree(str(WORK / "licences"), "licences"), name="ekeys")

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="E-Keys.app",
        icon=str(WORK / "ekeys.icns"),
        bundle_identifier="local.ekeys.EKeys",
        version=__version__,
        info_plist={
            "LSApplicationCategoryType": "public.app-category.music",
            "LSMinimumSystemVersion": f"{OLDEST_MACOS}.0",
            "NSPrincipalClass": "NSApplication",
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "MIDI System Exclusive file",
                    "CFBundleTypeExtensions": ["syx"],
                    "CFBundleTypeRole": "Editor",
                    "LSHandlerRank": "Alternate",
                }
            ],
        },
    )
