"""An installed copy has its bytecode. A source folder may have none, and compiling would then be timed too."""

import compileall
from pathlib import Path


def compile_as_installed():
    for package in ("app", "models"):
        compileall.compile_dir(Path(__file__).parents[2] / package, quiet=1)
