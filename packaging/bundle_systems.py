"""Checks that a Mac's bundle can run on the oldest macOS that it names, since pip picks wheels for the builder's."""

import re
from collections.abc import Iterable
from importlib.metadata import Distribution


def check_macos(wheels: Iterable[Distribution], oldest: str) -> None:
    too_new = []
    for wheel in wheels:
        needs = [int(major) for major in re.findall(r"^Tag: .*-macosx_(\d+)_", wheel.read_text("WHEEL") or "", re.M)]
        if needs and min(needs) > int(oldest):
            too_new.append(f"{wheel.name} {wheel.version} needs macOS {min(needs)}")
    if too_new:
        raise SystemExit(f"{', '.join(too_new)}. docs/installing.md says how to get the wheels for macOS {oldest}.")
