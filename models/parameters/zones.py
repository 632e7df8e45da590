"""How E-Keys passes the keys through to the parts. These settings are its own: no message carries them."""

from collections.abc import Iterator
from enum import StrEnum

from models.parameters.parameter import Parameter, Row
from models.parameters.scales import SWITCH, Linear, Note

OWNER = "keys"
SPLIT, TRANSPOSE = f"{OWNER}.split", f"{OWNER}.transpose"
HAND_KEYS = ("on", "velocity-low", "velocity-high")
_C3 = 48
_SEMITONES = Linear(low=40, high=88, zero=64, unit="semitones")


class Hand(StrEnum):
    RIGHT = "right"
    LAYER = "layer"
    LEFT = "left"

    @property
    def label(self) -> str:
        return "Layer" if self is Hand.LAYER else f"{self.capitalize()} hand"

    def setting(self, key: str) -> str:
        """The name of one of its `HAND_KEYS`."""
        return f"{OWNER}.{self}.{key}"


def _rows() -> Iterator[Row]:
    yield Row("split", None, "Split", Note(), _C3, "The right hand's lowest key, while the left hand is on.")
    yield Row("transpose", None, "Transpose", _SEMITONES, 64, "Transposes the keys that are passed through.")
    for hand in Hand:
        yield Row(f"{hand}.on", None, hand.label, SWITCH, int(hand is Hand.RIGHT), "Whether the keys play it.")
        for end, word, default in (("low", "Softer", 1), ("high", "Harder", 127)):
            label = f"{hand.label}: {end}est velocity"
            yield Row(f"{hand}.velocity-{end}", None, label, Linear(low=1), default, f"{word} notes do not play it.")


def parameters() -> list[Parameter]:
    return [row.parameter(OWNER, "Keys", 0, OWNER).model_copy(update={"local": True}) for row in _rows()]
