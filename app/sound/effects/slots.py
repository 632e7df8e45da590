"""An insertion effect's slots by what they mean, whichever way a family spells and scales them."""

import re
from functools import cache

from app.sound.recipes import SHORT_NAMES
from models.parameters.effects import MfxType, Slot
from models.parameters.parameter import Values
from models.parameters.scales import Curve, Linear

# fmt: off
_SPELLINGS = SHORT_NAMES | {
    "dly": "delay", "tm": "time", "fb": "feedback", "bal": "balance", "lev": "level", "hi": "high", "sw": "switch",
    "reso": "resonance", "sensitivity": "sens", "trem": "tremolo", "fil": "filter", "panning": "pan",
    "frequency": "freq", "m1": "mid1", "m2": "mid2", "left": "l", "right": "r", "center": "c", "damping": "damp",
    "sep": "separation", "separate": "separation", "accl": "accel", "acceleration": "accel", "ms": "",
}
# The note lengths that a piano offers in place of a time, in beats. The preview takes the tempo to be 120.
_NOTE_BEATS = (1/24, 1/16, 1/12, 1/8, 1/6, 3/16, 1/4, 1/3, 3/8, 1/2, 2/3, 3/4, 1, 4/3, 3/2, 2, 8/3, 3, 4, 16/3, 6, 8)
# fmt: on
_BEAT_SECONDS = 0.5
_FIGURE = re.compile(r"[0-9]+(?:\.[0-9]+)?")

Held = dict[str, tuple[Slot, int | None]]


@cache
def _meaning(label: str) -> str:
    words = (_SPELLINGS.get(word, word) for word in re.findall("[a-z0-9]+", label.casefold()))
    return re.sub(r"band([0-9]).*", r"band \1", " ".join(word for word in words if word))


def slots_of(kind: MfxType, values: Values) -> "Slots":
    held: Held = {}
    for slot in kind.slots.values():
        key, data = _meaning(slot.label), values.get(f"mfx.{slot.number}")
        raw = slot.default if data is None else min(max(data[0], slot.scale.low), slot.scale.high)
        # Of two slots with one name, the second is a note length.
        held[f"{key} note" if key in held else key] = (slot, raw)
    return Slots(held)


class Slots:
    """Each reader takes the keys that a slot may have, and what to use if it is absent or its value is unknown."""

    def __init__(self, held: Held, prefix: str = "") -> None:
        self._held = held
        self.prefix = prefix

    def own(self, prefix: str) -> "Slots":
        """Only the slots that begin with this word, without it."""
        start = f"{prefix} "
        return Slots({key.removeprefix(start): one for key, one in self._held.items() if key.startswith(start)}, prefix)

    def within(self, prefix: str) -> "Slots":
        """Those, and behind them the slots that all stages share."""
        return Slots(self._held | self.own(prefix)._held, prefix)

    def has(self, key: str) -> bool:
        return key in self._held

    def raw(self, *keys: str, default: int) -> int:
        found = self._find(keys)
        return default if found is None else found[1]

    def label(self, *keys: str) -> str:
        found = self._find(keys)
        return "" if found is None else found[0].scale.text(bytes([found[1]])).casefold()

    def share(self, *keys: str, default: float) -> float:
        """From 0 to 1 over the slot's range."""
        found = self._find(keys)
        return default if found is None else _share(*found)

    def pan(self, *keys: str, default: float = 0) -> float:
        found = self._find(keys)
        return default if found is None else max((found[1] - 64) / 63, -1)

    def amount(self, *keys: str, default: float) -> float:
        """In Hz, ms, dB or whatever else the slot is shown in. A bypass gives the default."""
        found = self._find(keys)
        amount = None if found is None else _amount(*found)
        return default if amount is None else amount

    def seconds(self, *keys: str, default: float) -> float:
        return self._note_seconds(keys) or self.amount(*keys, default=1000 * default) / 1000

    def rate(self, *keys: str, default: float) -> float:
        note = self._note_seconds(keys)
        return 1 / note if note else self.amount(*keys, default=default)

    def feedback(self, *keys: str, default: float) -> float:
        return self.amount(*keys, default=100 * default) / 100

    def _note_seconds(self, keys: tuple[str, ...]) -> float | None:
        for key in keys:
            mode = key.replace("time", "mode") if "time" in key else f"{key} mode"
            if self.has(f"{key} note") and self.raw(mode, default=0):
                return _BEAT_SECONDS * _NOTE_BEATS[self.raw(f"{key} note", default=12)]
        return None

    def _find(self, keys: tuple[str, ...]) -> tuple[Slot, int] | None:
        for key in keys:
            if key in self._held:
                slot, raw = self._held[key]
                return None if raw is None else (slot, raw)
        return None


def _share(slot: Slot, raw: int) -> float:
    return (raw - slot.scale.low) / (slot.scale.high - slot.scale.low)


def _amount(slot: Slot, raw: int) -> float | None:
    scale = slot.scale
    if isinstance(scale, Linear):
        return scale.amount(raw)
    if isinstance(scale, Curve):
        value = scale.value(bytes([raw]))
        return float(value) if isinstance(value, int | float) else None
    if slot.hint:
        return _between_ends(slot, raw)
    if slot.label.endswith("(ms)"):
        # The manual gives these no range, so they are taken to be like their neighbours.
        return 10.0 * raw
    text = scale.text(bytes([raw]))
    figures = _FIGURE.findall(text)
    # The largest figure, as a ratio is written both "1/4" and "4:1".
    return max(map(float, figures)) * (1000 if "kHz" in text else 1) if figures else None


def _between_ends(slot: Slot, raw: int) -> float | None:
    """A guess for slots of which the manual gives only the ends."""
    first, last = map(float, _FIGURE.findall(slot.hint))
    share = _share(slot, raw)
    if "bypass" in slot.hint and share == 1:
        return None
    if first >= 50:
        return float(first * (last / first) ** share)
    # Pre-delays have most of their steps in the first few milliseconds.
    return first + (last - first) * (share**3 if (first, last) == (0, 100) else share)
