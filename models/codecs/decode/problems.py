"""What was skipped or is in doubt, in sentences. However bad the file, there are not many of them."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice

from models import words
from models.parameters.gs import bulk
from models.remarks import Line, Piece, Remark, Term

_DAMAGE_LISTED = 100
_REASONS_LISTED = 30


def at_place(place: str, *what: Piece) -> Remark:
    """Such as "message 7: it is cut", which the window shows as a sentence."""
    return Remark(Term(place, place[:1].upper() + place[1:]), ": ", *what, Term("", "."))


def _first(lines: Iterable[Line], count: int, limit: int, what: str) -> list[Line]:
    return [*islice(lines, limit), *([f"There are {count - limit:,} more {what}."] if count > limit else [])]


class Reasons:
    """Messages that were left out, with one sentence for each reason."""

    def __init__(self) -> None:
        self._places: dict[str, list[str]] = {}

    def add(self, place: str, reason: str) -> None:
        self._places.setdefault(reason, []).append(place)

    def sentences(self) -> list[Line]:
        lines = (at_place(words.listed(places, 4), f"left out, {why}") for why, places in self._places.items())
        return _first(lines, len(self._places), _REASONS_LISTED, "kinds of message left out")


def damage_sentences(damage: Sequence[tuple[str, Line]]) -> list[Line]:
    """From each fault's place, if it has one, and its text."""
    lines = (at_place(place, fault) if place else fault for place, fault in damage)
    return _first(lines, len(damage), _DAMAGE_LISTED, "damaged messages")


def gaps_in_dump(held: Mapping[str, tuple[bytearray, bytearray]]) -> list[str]:
    """`held` has each block's bytes, and which of them came."""
    partial = [block.label for key, block in bulk.BLOCKS.items() if key in held and 0 in held[key][1]]
    areas = {bulk.BLOCKS[key].area for key in held}
    absent = [block.label for key, block in bulk.BLOCKS.items() if key not in held and block.area in areas]
    gaps = [
        f"{how} {words.listed(labels)}" for how, labels in (("only part of", partial), ("none of", absent)) if labels
    ]
    return [f"The bulk dump is incomplete: it has {', and '.join(gaps)}."] if gaps else []
