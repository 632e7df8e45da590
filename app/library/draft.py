"""An entry made ready to be written, so that the file is locked only for the writing."""

import hashlib
import time
import zlib
from typing import NamedTuple

from app.library import pieces, whole_files
from app.library.entry import Kind, Original, one_line
from app.library.packing import Packed, pack
from app.library.summary import Description, Summary, summarise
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
    """A kind that is kept whole is made from its `original`, and takes only the model from `setup`."""
    if kind and whole_files.is_whole(kind):
        if original is None:
            raise BadValue(f"A {kind} is kept as the file that it is, so settings cannot be saved over it.")
        return whole_draft(kind, original, whole_files.describe(kind, original.content, setup.instrument), origin)
    if setup.is_empty:
        raise BadValue("There is nothing to keep: this sets no value and holds no program.")
    if kind and not pieces.fits(setup, kind):
        raise BadValue(f"This is not a single {kind}. Keep it as a {pieces.kind_of(setup)}.")
    kind = kind or pieces.kind_of(setup)
    compressed = original and _compressed(original)
    packed, summary = pack(setup, kind), summarise(setup, kind)
    return Draft(kind, setup.instrument.id, one_line(origin), packed, summary, compressed, int(time.time()))


def whole_draft(kind: Kind, original: Original, description: Description, origin: str) -> Draft:
    """Two such files are the same only if every byte is."""
    setup, fingerprint = description.setup, hashlib.sha256(b"whole file " + original.content).digest()
    packed = pack(setup, kind)._replace(fingerprint=fingerprint)
    return Draft(
        kind, setup.model, one_line(origin), packed, description.summary, _compressed(original), int(time.time())
    )


def _compressed(original: Original) -> Original:
    return Original(zlib.compress(original.content, 3), original.ending)
