"""The notes that spell a chord to an arranger."""

from typing import NamedTuple

from models.parameters.scales import NOTE_NAMES

# Semitones above the root, by the symbol that follows it.
KINDS = {
    "": (0, 4, 7),
    "m": (0, 3, 7),
    "7": (0, 4, 7, 10),
    "maj7": (0, 4, 7, 11),
    "m7": (0, 3, 7, 10),
    "dim": (0, 3, 6),
    "aug": (0, 4, 8),
    "sus4": (0, 5, 7),
}
# Where a left hand would play it.
_LOWEST_ROOT = 36


class Chord(NamedTuple):
    # 0 is C.
    root: int
    kind: str = ""

    @property
    def name(self) -> str:
        return NOTE_NAMES[self.root] + self.kind

    def notes(self, low: int = 0, high: int = 127) -> tuple[int, ...]:
        """Within these keys, inverted only if it must be. Nothing if it does not fit."""
        steps = KINDS[self.kind]
        roots = [root for root in range(low, high - steps[-1] + 1) if root % 12 == self.root]
        if roots:
            root = min(roots, key=lambda one: abs(one - _LOWEST_ROOT - self.root))
            return tuple(root + step for step in steps)
        folded = sorted(low + (self.root + step - low) % 12 for step in steps)
        return tuple(folded) if folded[-1] <= high else ()
