"""Scala tuning files (.scl) with up to twelve notes to the octave."""

import math
import re
from itertools import islice, pairwise, product
from pathlib import Path

from app.files.disk import named, read_content
from app.files.markup import plain_characters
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
    found = islice(_LINE.finditer(text), _LINES_READ)
    lines = [plain_characters(line[0]).strip() for line in found if line[0][0] != "!"]
    # The count follows the description, which may be blank, or have a title above it.
    for at in (1, 0, 2):
        if at < len(lines) and (count := _COUNT.fullmatch(lines[at])):
            return int(count[1]), lines[at + 1 :]
    return None, []


def _pitches(text: str) -> list[float]:
    count, listed = _count_and_lines(text)
    if count is None:
        raise FileError("It is not a Scala tuning: that has a description, the number of notes, then a pitch a line.")
    if not 1 <= count <= 12:
        raise FileError(f"It has {count} notes, and a keyboard's scale tuning has 12. Choose one of 1 to 12.")
    if len(listed) < count or any(_CENTS.fullmatch(line) or _RATIO.fullmatch(line) for line in listed[count:][:1]):
        raise FileError(
            f"It announces {count} pitches and lists {len(listed)}. List the {count - 1} above the first, and 2/1."
        )
    return [_cents(line) for line in listed[:count]]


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
    if len(pitches) < 12:
        return _on_nearest_keys(sorted({round(cents) % 1200 for cents in pitches[:-1]} | {0}))
    offsets = [0, *(round(cents - 100 * step) for step, cents in enumerate(pitches[:-1], start=1))]
    wide = [f"{NOTE_NAMES[step]} {cents:+}" for step, cents in enumerate(offsets) if not _LOWEST <= cents <= _HIGHEST]
    if wide:
        raise FileError(
            f"A key can be tuned by {_LOWEST} to +{_HIGHEST} cents, and this scale needs {', '.join(wide)}."
            " Choose one closer to equal temperament."
        )
    return offsets


def _on_nearest_keys(notes: list[int]) -> list[int]:
    """The other keys stay in equal temperament. A quarter tone goes on the key above it, as in E half-flat."""
    choices = [[key for key in range(11, -1, -1) if _LOWEST <= cents - 100 * key <= _HIGHEST] for cents in notes]
    fitting = [keys for keys in product(*choices) if all(low < high for low, high in pairwise(keys))]
    if not fitting:
        low, high = min(pairwise([*notes, 1200]), key=lambda pair: pair[1] - pair[0])
        raise FileError(
            f"Its notes are too close to have a key each, such as those at {low} and {high} cents. A key can be tuned"
            f" by {_LOWEST} to +{_HIGHEST} cents. Choose a scale with wider steps."
        )
    placings = ({key: cents - 100 * key for key, cents in zip(keys, notes, strict=True)} for keys in fitting)
    nearest = min(placings, key=lambda placing: sum(map(abs, placing.values())))
    return [nearest.get(key, 0) for key in range(12)]
