"""Text for the user that reads one way in the window and another on the command line.

`str()` of a remark, or of an error that was raised with one, is the window's wording.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from models.errors import EKeysError
from models.parameters.gs.bulk import Block
from models.parameters.parameter import Parameter
from models.parameters.stored import StoredItem


class Term(NamedTuple):
    """With no `window`, it is advice that only the command line shows, such as a flag to try."""

    command_line: str
    window: str = ""


class Remark:
    def __init__(self, *pieces: "Piece") -> None:
        self.terms: list[Term] = [term for piece in pieces for term in _terms(piece)]

    def __str__(self) -> str:
        return "".join(term.window for term in self.terms)


Line = str | Remark
Subject = Parameter | StoredItem | Block
Piece = Line | Term | Subject | EKeysError


def _terms(piece: Piece) -> list[Term]:
    match piece:
        case Remark():
            return piece.terms
        case EKeysError():
            return Remark(*piece.args).terms
        case Parameter():
            return [Term(piece.name, piece.full_label)]
        case StoredItem() | Block():
            return [Term(piece.label, piece.label)]
    return [piece if isinstance(piece, Term) else Term(piece, piece)]


def for_command_line(piece: Piece) -> str:
    return "".join(term.command_line for term in _terms(piece))


def joined(separator: str, pieces: Iterable[Piece]) -> Remark:
    return Remark(*[one for piece in pieces for one in (separator, piece)][1:])


def listed(pieces: Sequence[Piece], limit: int = 8) -> Remark:
    return Remark(joined(", ", pieces[:limit]), f" and {len(pieces) - limit} more" if len(pieces) > limit else "")
