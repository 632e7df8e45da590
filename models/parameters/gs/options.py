"""The ways in which one instrument's GS map differs from another's."""

from typing import NamedTuple

from models.parameters.effects import MfxTable


class PartSet(NamedTuple):
    """Sixteen parts. `page` is the first byte of their addresses."""

    prefix: str = "part"
    title: str = "Part"
    page: int = 0x40
    roles: tuple[str, ...] = ("",) * 16
    # By number: the parts that the keys play besides the three hands, and those that the arranger plays.
    played: tuple[int, ...] = ()
    accompaniment: tuple[int, ...] = ()


class GsOptions(NamedTuple):
    part_sets: tuple[PartSet, ...] = (PartSet(),)
    # Rows that only some models have, by key.
    extras: frozenset[str] = frozenset()
    bulk: bool = False
    tone_modify_span: int = 50
    voice_limit: int | None = None
    mfx: MfxTable | None = None
    # Defaults that differ from the shared map's, by key.
    defaults: tuple[tuple[str, int], ...] = ()


def block_number(part: int) -> int:
    """Part 10 comes first in the address map."""
    return 0 if part == 10 else part if part < 10 else part - 1
