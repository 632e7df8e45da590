"""What was skipped or is in doubt, in sentences. However bad the file, there are not many of them."""

from collections.abc import Mapping

from models import words
from models.parameters.gs import bulk

_DAMAGE_LISTED = 100
_REASONS_LISTED = 30


def _first(lines: list[str], limit: int, what: str) -> list[str]:
    return lines if len(lines) <= limit else [*lines[:limit], f"There are {len(lines) - limit:,} more {what}."]


class Reasons:
    """Messages that were left out, with one sentence for each reason."""

    def __init__(self) -> None:
        self._places: dict[str, list[str]] = {}

    def add(self, place: str, reason: str) -> None:
        self._places.setdefault(reason, []).append(place)

    def sentences(self) -> list[str]:
        lines = [f"{words.listed(places, 4)}: left out, {why}" for why, places in self._places.items()]
        return _first(lines, _REASONS_LISTED, "kinds of message left out")


def damage_sentences(damage: list[str]) -> list[str]:
    return _first(damage, _DAMAGE_LISTED, "damaged messages")


def gaps_in_dump(held: Mapping[str, tuple[bytearray, bytearray]]) -> list[str]:
    """`held` has each block's bytes, and which of them came."""
    partial = [block.label for key, block in bulk.BLOCKS.items() if key in held and 0 in held[key][1]]
    areas = {bulk.BLOCKS[key].area for key in held}
    absent = [block.label for key, block in bulk.BLOCKS.items() if key not in held and block.area in areas]
    gaps = [
        f"{how} {words.listed(labels)}" for how, labels in (("only part of", partial), ("none of", absent)) if labels
    ]
    return [f"The bulk dump is incomplete: it has {', and '.join(gaps)}."] if gaps else []
