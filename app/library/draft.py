"""An entry made ready to be written, so that the file is locked only for the writing."""

import time
import zlib
from typing import NamedTuple

from app.library import pieces
from app.library.entry import Kind, Original, one_line
from app.library.packing import Packed, pack
from app.library.summary import Summary, summarise
from models.errors import BadValue
from models.setups.setup import Setup


class Draft(NamedTuple):
    kind: Kind
    model: str
    origin: str
    packed: Packed
    summary: Summary
    # With its content compressed.
    original: Original | None
    # Seconds since 1970.
    saved: int


def draft(setup: Setup, kind: Kind | None, origin: str, original: Original | None) -> Draft:
    if setup.is_empty:
        raise BadValue("There is nothing to keep: this sets no value and holds no program.")
    if kind and not pieces.fits(setup, kind):
        raise BadValue(f"This is not a single {kind}. Keep it as a {pieces.kind_of(setup)}.")
    kind = kind or pieces.kind_of(setup)
    compressed = original and Original(zlib.compress(original.content, 3), original.ending)
    packed, summary = pack(setup, kind), summarise(setup, kind)
    return Draft(kind, setup.instrument.id, one_line(origin), packed, summary, compressed, int(time.time()))
