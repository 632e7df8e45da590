"""Scale tunings: twelve offsets from equal temperament, in cents, starting at C."""

import math
import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from models import words
from models.errors import BadValue
from models.parameters.scales import NOTE_NAMES, Series

QUARTER_FLAT = -50
_IN_TUNE = 64
_FIFTH = 1200 * math.log2(3 / 2)
_COMMA = 12 * _FIFTH - 8400
_SYNTONIC_COMMA = 1200 * math.log2(81 / 80)
_MAJOR = (0, 2, 4, 5, 7, 9, 11)
_ACCIDENTALS = {"": 0, "#": 1, "♯": 1, "sharp": 1, "b": -1, "♭": -1, "flat": -1}


class Maqam(NamedTuple):
    # The key that it is played from unless another is asked for.
    home: int
    # Semitones above that key. A half is played on the key above it, tuned a quarter tone flat.
    degrees: tuple[float, ...]

    @property
    def cents(self) -> tuple[int, ...]:
        return tuple(QUARTER_FLAT if key - 0.5 in self.degrees else 0 for key in range(12))


def _from_fifths(fifths: Sequence[float]) -> tuple[int, ...]:
    """The eleven fifths upwards from E flat, with C left in tune."""
    offsets = {3: 0.0}
    for step, fifth in enumerate(fifths):
        offsets[(3 + 7 * (step + 1)) % 12] = offsets[(3 + 7 * step) % 12] + fifth - 700
    return tuple(round(offsets[note] - offsets[0]) for note in range(12))


MAQAMS = {
    "rast": Maqam(0, (0, 2, 3.5, 5, 7, 9, 10.5)),
    "bayati": Maqam(2, (0, 1.5, 3, 5, 7, 8, 10)),
    "saba": Maqam(2, (0, 1.5, 3, 4, 7, 8, 10)),
    "husayni": Maqam(2, (0, 1.5, 3, 5, 7, 8.5, 10)),
    "hijaz": Maqam(2, (0, 1, 4, 5, 7, 8.5, 10)),
    "sikah": Maqam(4, (-0.5, 1, 3, 5, 6.5, 8, 10)),
    "huzam": Maqam(4, (-0.5, 1, 3, 4, 7, 8, 10)),
    "iraq": Maqam(11, (-0.5, 1, 3, 4.5, 6, 8, 10)),
    "suznak": Maqam(0, (0, 2, 3.5, 5, 7, 8, 11)),
    "nairuz": Maqam(0, (0, 2, 3.5, 5, 7, 8.5, 10)),
}
# Each is written with its tonic on C. The first three are the manuals'.
PRESETS: dict[str, tuple[int, ...]] = {
    "equal": (0,) * 12,
    "just": (0, -8, 4, 16, -14, -2, -10, 2, 14, -16, 14, -12),
    "arabic": (-6, 45, -2, -12, -51, -8, 43, -4, 47, 0, -10, -49),
    "pythagorean": _from_fifths([_FIFTH] * 11),
    "meantone": _from_fifths([_FIFTH - _SYNTONIC_COMMA / 4] * 11),
    "werckmeister": _from_fifths([_FIFTH - (_COMMA / 4 if step in (3, 4, 5, 8) else 0) for step in range(11)]),
    **{name: maqam.cents for name, maqam in MAQAMS.items()},
}


def home_key(name: str) -> int:
    return MAQAMS[name].home if name in MAQAMS else 0


def in_key(cents: Sequence[int], tonic: int) -> list[int]:
    return [cents[(note - tonic) % 12] for note in range(12)]


def preset(name: str, tonic: int | None = None) -> list[int]:
    return in_key(PRESETS[name], home_key(name) if tonic is None else tonic)


def scale_keys(name: str) -> list[int]:
    """The keys of one octave of a preset's scale, in semitones above its tonic."""
    return [math.ceil(degree) for degree in (MAQAMS[name].degrees if name in MAQAMS else _MAJOR)]


def to_data(cents: Sequence[int]) -> bytes:
    return bytes(offset + _IN_TUNE for offset in cents)


def to_cents(data: bytes) -> list[int]:
    return [raw - _IN_TUNE for raw in data]


def identify(data: bytes) -> tuple[str, int] | None:
    """The preset and key that give this tuning. Of several, one in its home key, and then the first."""
    return _presets_by_data().get(data)


@cache
def _presets_by_data() -> dict[bytes, tuple[str, int]]:
    at_home = [(name, home_key(name)) for name in PRESETS]
    elsewhere = [(name, tonic) for name in PRESETS for tonic in range(12)]
    return {to_data(preset(*choice)): choice for choice in reversed(at_home + elsewhere)}


def is_quarter_flat(cents: int) -> bool:
    """Near enough to be heard as one, as the -51 and -49 of the manuals' Arabic scale are."""
    return abs(cents - QUARTER_FLAT) <= 5


def a4_hertz(cents: float) -> float:
    return float(440 * 2 ** (cents / 1200))


def cents_for_a4(hertz: float) -> float:
    return 1200 * math.log2(hertz / 440)


def _tonic(typed: str) -> int:
    key = words.label_key(typed)
    letter, accidental = key[:1].upper(), key[1:]
    if letter not in NOTE_NAMES or accidental not in _ACCIDENTALS:
        raise BadValue(f"{typed!r} is not a key. Choose from: {', '.join(NOTE_NAMES)}.")
    return (NOTE_NAMES.index(letter) + _ACCIDENTALS[accidental]) % 12


class ScaleTuning(Series):
    """Twelve numbers, or a preset with an optional key: `just`, `just:D`, `rast in Bb`."""

    def parse(self, typed: str) -> bytes:
        if not typed.strip()[:1].isalpha():
            return super().parse(typed)
        name, *keys = re.split(r"(?i)\s+(?:in|on)\s+|[\s:@]+", typed.strip(), maxsplit=1)
        if words.label_key(name) not in PRESETS:
            raise BadValue(f"There is no tuning called {name!r}. {words.suggestion(name, list(PRESETS))}")
        return to_data(preset(words.label_key(name), _tonic(keys[0]) if keys else None))
