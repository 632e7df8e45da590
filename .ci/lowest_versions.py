"""Prints what the tests need on 64-bit Windows with Python 3.11, each at the lowest version that we allow."""

import tomllib
from pathlib import Path

from packaging.requirements import Requirement

WINDOWS = {"sys_platform": "win32", "os_name": "nt", "platform_machine": "AMD64", "python_version": "3.11"}
LINTERS = {"ruff", "mypy", "import-linter"}

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
extras = project["optional-dependencies"]
for one in map(Requirement, [*project["dependencies"], *extras["sound"], *extras["dev"]]):
    if one.name not in {project["name"], *LINTERS} and (one.marker is None or one.marker.evaluate(WINDOWS)):
        print(one.name + str(one.specifier).replace(">=", "=="))
