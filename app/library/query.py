"""From what a person types to SQL. The words are always bound as text, and never read as search syntax."""

import re
import unicodedata
from collections.abc import Iterator
from enum import StrEnum
from typing import TypedDict

from app.library.entry import Kind, one_line
from models.instruments import catalog

_WORD = "(instr(folded, ?) OR id IN (SELECT rowid FROM words WHERE words MATCH ?))"
# SQLite limits the depth of an expression, and a pasted page of text would pass it.
_MOST_WORDS = 60


class Order(StrEnum):
    NEWEST = "id DESC"
    OLDEST = "id"
    NAME = "folded, id"
    RATING = "rating DESC, id DESC"


class Narrowing(TypedDict, total=False):
    kind: Kind | None
    model: str | None
    tag: str | None
    # The least.
    rating: int
    in_bin: bool
    order: Order
    # Whether those whose names hold the words as typed come before the rest.
    names_first: bool


def searches(typed: str, narrowing: Narrowing) -> Iterator[tuple[str, list[object]]]:
    """What follows WHERE, with its arguments. The first that finds anything is the answer."""
    in_bin, rating = narrowing.get("in_bin", False), narrowing.get("rating", 0)
    filters: list[tuple[str, list[object]]] = [("in_bin = ? AND rating >= ?", [in_bin, rating])]
    if kind := narrowing.get("kind"):
        filters.append(("kind = ?", [kind.value]))
    if model := narrowing.get("model"):
        # A song plays on any model.
        filters.append(("(model = ? OR kind = ?)", [catalog.instrument(model).id, Kind.MIDI_SONG.value]))
    if tag := narrowing.get("tag"):
        filters.append(("instr(',' || lower(tags) || ',', lower(?))", [f",{one_line(tag)},"]))
    named = [folded(one_line(typed))] if narrowing.get("names_first") and typed.strip() else []
    order = f"{'NOT instr(folded, ?), ' * len(named)}{narrowing.get('order', Order.NEWEST)}"
    for terms in _readings(typed):
        wanted = filters + _conditions(terms)
        condition = f"{' AND '.join(sql for sql, _ in wanted)} ORDER BY {order}"
        yield condition, [*(value for _, values in wanted for value in values), *named]


def folded(text: str) -> str:
    """Without case or accents."""
    text = text.casefold()
    if text.isascii():
        return text
    return "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))


def _readings(typed: str) -> list[list[str]]:
    """Ways to divide the words, best first: in "piano 2" the number most likely belongs to the word before it."""
    apart = one_line(typed).split()[:_MOST_WORDS]
    joined = re.split(r" (?![0-9]+(?: |$))", " ".join(apart)) if apart else []
    return [apart] if joined == apart else [joined, apart]


def _conditions(terms: list[str]) -> list[tuple[str, list[object]]]:
    """Each term is part of the name, tags or notes, or begins a word of anything that is known about the entry."""
    found: list[tuple[str, list[object]]] = []
    for term in terms:
        phrase = '"' + term.replace('"', '""') + '"' + ("*" if term[-1].isalnum() else "")
        found.append((_WORD, [folded(term) or term, phrase]))
    return found
