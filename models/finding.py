"""Matching a player's words to the names that E-Keys and Roland use."""

import re
from collections.abc import Sequence
from functools import cache

import resources

_MOST_READINGS = 12
# What a player adds to make a sentence of it: "make it darker", "too loud".
_FILLERS = frozenset(
    {"a", "bit", "change", "how", "i", "is", "it", "make", "more", "my", "the", "to", "too", "up", "down"}
)


def spaced(text: str) -> str:
    """Its words, each with a space before and after, so that one can be matched from its start, or whole."""
    return " ".join(["", *re.findall(r"[^\W_]+", text.casefold()), ""])


@cache
def _meanings() -> list[tuple[str, list[str]]]:
    """The longest phrases first."""
    rows = resources.table("players-words.csv")
    pairs = [(spaced(said), row["meant"].split("|")) for row in rows for said in row["said"].split("|")]
    return sorted(pairs, key=lambda pair: -len(pair[0]))


def readings(typed: str) -> list[str]:
    """What was typed, and then the same with players' words replaced by what they may mean. Each is `spaced`."""
    own = spaced(typed)
    found = [own] if own.strip() else []
    bare = spaced(" ".join(word for word in own.split() if word not in _FILLERS))
    found += [bare] if bare.strip() and bare != own else []
    for said, meant in _meanings():
        if said in own or said in bare:
            # "Right hand" is not to become "right hand hand".
            others = [other for other in map(spaced, meant) if other not in own]
            found += [one.replace(said, other) for one in found[:_MOST_READINGS] for other in others]
    return list(dict.fromkeys(found))[:_MOST_READINGS]


def terms(reading: str, typed: str) -> list[str]:
    """What `spaced` text must hold. A number is matched whole, and so is an abbreviation that was not typed."""
    own = spaced(typed)
    return [
        f" {word} " if word.isdigit() or (len(word) < 4 and f" {word} " not in own) else f" {word}"
        for word in reading.split()
    ]


def matching(typed: str, texts: Sequence[str]) -> list[int]:
    """The places of the texts that have every word. Those with the very words come first."""
    held = [spaced(text) for text in texts]
    wanted = [terms(reading, typed) for reading in readings(typed)]
    places = (place for one in wanted for place, text in enumerate(held) if all(term in text for term in one))
    return list(dict.fromkeys(places))
