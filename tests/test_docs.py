"""The manual's commands run, and its links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

from app.cli.main import run
from app.keyboard.connect import connection
from app.midi.clock import VirtualClock
from app.midi.link import Link
from models.words import slug

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def commands_in(page):
    blocks = re.findall(r"^```sh\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)
    return [line for block in blocks for line in block.replace("\\\n", " ").splitlines() if line.startswith("ekeys ")]


def in_virtual_time(chosen):
    port, clock = connection.open_port(chosen), VirtualClock()
    port._clock = clock
    return Link(port, clock, chosen.gap_ms / 1000)


@pytest.mark.parametrize("page", [page for page in PAGES if commands_in(page)], ids=name_of)
def test_the_commands_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("app.cli.keyboard.open_link", in_virtual_time)
    for command in commands_in(page):
        assert run(shlex.split(command, comments=True)[1:]) == 0, f"{command}\n{capsys.readouterr().err}"


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_the_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").replace("'", ""), re.MULTILINE)
            assert anchor in map(slug, headings), f"{name}#{anchor}"


def test_the_index_lists_every_page():
    """The help window shows only those."""
    docs = ROOT / "docs"
    listed = re.findall(r"\]\(([^)#]+)", (docs / "index.md").read_text("utf-8"))
    assert {"index.md", *listed} == {page.relative_to(docs).as_posix() for page in docs.rglob("*.md")}


def test_ci_runs_the_readmes_test_command():
    command = next(line for line in (ROOT / "README.md").read_text("utf-8").splitlines() if "bin/pytest" in line)
    assert command in (ROOT / ".ci" / "run").read_text("utf-8")
