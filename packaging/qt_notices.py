"""Rewrites licences/Qt-third-party.txt from Qt's HTML documentation, as Qt's wheels hold no notices.

qt_notices.py FOLDER, where FOLDER has Debian's qt6-{base,svg,imageformats,wayland}-doc-html unpacked.
"""

import html
import re
import sys
from pathlib import Path

_MODULES = ("qtcore", "qtdbus", "qtgui", "qtimageformats", "qtnetwork", "qtsvg", "qtwaylandcompositor")
_HEADING = """Third-party code in Qt

These are the notices of Qt {0}, from its documentation. The Qt in this package may be of a nearby version, so its
copies of these parts may be older or newer, and not every part is used on every system.
"""


def notice(page: str) -> str:
    body = page[page.index('<h1 class="title">') : page.index("<!-- @@@")]
    body = re.sub(r"<p>The sources can be found in .*?</p>", "", body)
    body = re.sub(r'<a href="(http[^"]*)">(Project Homepage)</a>', r"\2: \1", body)
    lines = html.unescape(re.sub(r"<[^>]*>", "", body)).splitlines()
    return re.sub(r"\n{3,}", "\n\n", "\n".join(line.rstrip() for line in lines)).strip()


if __name__ == "__main__":
    found = (path for module in _MODULES for path in sorted(Path(sys.argv[1]).rglob(f"{module}-attribution-*.html")))
    pages = [path.read_text(encoding="utf-8") for path in found]
    if not pages:
        raise SystemExit(f"{sys.argv[1]} holds none of Qt's attribution pages.")
    version = re.findall(r"Qt ([\d.]+) Reference", pages[0])[0]
    text = f"\n{'=' * 79}\n".join([_HEADING.format(version), *(f"{notice(page)}\n" for page in pages)])
    (Path(__file__).parent / "licences" / "Qt-third-party.txt").write_text(text, encoding="utf-8")
