"""Scala tuning files (.scl) with twelve notes to the octave."""

import math
import re
from itertools import islice
from pathlib import Path

from app.files.disk import named, read_content
from app.files.text import text_of
from models.errors import FileError
from models.instruments.instrument import Instrument
from models.parameters import tunings
from models.parameters.scales import NOTE_NAMES
from models.setups.setup import Setup

KIND = "a Scala file"
_LOWEST, _HIGHEST = -64, 63
_LINE = re.compile(r"[^\s!].*|!.*")
_COUNT = re.compile(r"([0-9]{1,9})(?![0-9.,/])\s*(?:!.*|notes?|pitches)?")
# Whatever follows a pitch after a space is a remark.
_CENTS = re.compile(r"([+-]?(?:[0-9]{1,9}[.,][0-9]*|[.,][0-9]+))(?:[\s!]|c(?:ents)?\b|$)")
_RATIO = re.compile(r"([0-9]{1,99})(?:\s*/\s*([0-9]{1,99})|(?!\s*/))(?:[\s!]|$)")
_LINES_READ = 10_000


def read_scala(path: Path) -> list[int]:
    """Twelve offsets from equal temperament in cents, with the scale's first note on C."""
    content = read_content(path)
    with named(path.name):
        return _offsets(_pitches(text_of(content) or ""))


def is_scala(text: str) -> bool:
    """It has no signature, but no other text opens with a count and then pitches."""
    _, listed = _count_and_lines(text)
    return any(_CENTS.match(line) or ("/" in line and _RATIO.match(line)) for line in listed[:2])


def scala_setup(text: str, model: Instrument) -> Setup:
    """A Scala file names no part, so it is taken for the first."""
    tuning = tunings.to_data(_offsets(_pitches(text)))
    return Setup(model=model.id, values={f"{next(iter(model.parts))}.scale-tuning": tuning})


def _count_and_lines(text: str) -> tuple[int | None, list[str]]:
    lines = [line[0].strip() for line in islice(_LINE.finditer(text), _LINES_READ) if line[0][0] != "!"]
    # The count follows the description, which may be blank, or have a title above it.
    for at in (1, 0, 2):
        if at < len(lines) and (count := _COUNT.fullmatch(lines[at])):
            return int(count[1]), lines[at + 1 :]
    return None, []


def _pitches(text: str) -> list[float]:
    count, listed = _count_and_lines(text)
    if count is None:
        raise FileError("It is not a Scala tuning: that has a description, the number of notes, then a pitch a line.")
    if count != 12:
        raise FileError(f"It has {count} notes, and a keyboard's scale tuning has 12. Choose a 12-note scale.")
    if len(listed) < 12 or (listed[12:] and (_CENTS.fullmatch(listed[12]) or _RATIO.fullmatch(listed[12]))):
        raise FileError(f"It announces 12 pitches and lists {len(listed)}. List the 11 above the first, and 2/1.")
    return [_cents(line) for line in listed[:12]]


def _cents(line: str) -> float:
    if cents := _CENTS.match(line):
        return float(cents[1].replace(",", "."))
    ratio = _RATIO.match(line)
    if not ratio or not int(ratio[1]) or not int(ratio[2] or 1):
        raise FileError(f"{line[:40]!r} is not a pitch. Write cents with a point (701.955), or a ratio (3/2).")
    return 1200 * (math.log2(int(ratio[1])) - math.log2(int(ratio[2] or 1)))


def _offsets(pitches: list[float]) -> list[int]:
    if abs(pitches[-1] - 1200) > 0.5:
        raise FileError(
            f"It repeats at {pitches[-1]:.1f} cents, and a keyboard's tuning repeats at the octave."
            " Choose a scale that ends in 2/1."
        )
    offsets = [0, *(round(cents - 100 * step) for step, cents in enumerate(pitches[:-1], start=1))]
    wide = [f"{NOTE_NAMES[step]} {cents:+}" for step, cents in enumerate(offsets) if not _LOWEST <= cents <= _HIGHEST]
    if wide:
        raise FileError(
            f"A key can be tuned by {_LOWEST} to +{_HIGHEST} cents, and this scale needs {', '.join(wide)}."
            " Choose one closer to equal temperament."
        )
    return offsets
