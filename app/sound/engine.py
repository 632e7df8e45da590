"""The whole instrument: a listener to the emulator that gives one block of sound at a time."""

import numpy as np

from app.sound.dsp import BLOCK_SECONDS, Audio, peak, silence
from app.sound.effects.rack import Rack
from app.sound.memory import SoundState
from app.sound.part import PartRenderer
from app.sound.voices.built_in import BuiltIn
from app.sound.voices.polyphony import Polyphony
from app.sound.voices.voice import Source
from models.instruments.instrument import Instrument
from models.parameters.parameter import Values

FRAME_BYTES = 4
# Above this level, peaks are rounded off so that they never reach full scale.
KNEE = 0.85
# Half of a 16-bit step.
_SILENT = 2**-16


class Engine:
    def __init__(self, model: Instrument, source: Source | None = None) -> None:
        self._memory = SoundState(model)
        self._polyphony = Polyphony(source or BuiltIn())
        self._rack = Rack(self._memory)
        self._parts: dict[str, PartRenderer] = {}
        self._changed: set[str] = set()
        self._quiet_seconds = float("inf")

    @property
    def voices(self) -> int:
        return len(self._polyphony.voices)

    @property
    def at_rest(self) -> bool:
        """No note sounds, and no echo can still be on its way."""
        return not self._polyphony.voices and self._quiet_seconds > self._rack.longest_pause

    def values_changed(self, values: Values) -> None:
        self._memory.update(values)
        self._changed.update(name.partition(".")[0] for name in values)
        if values.keys() >= self._memory.model.defaults.keys():
            # Only a reset changes everything at once.
            self._polyphony.silence()
            self._parts = {}
        everywhere = "mfx.type" in values or "master.tune" in values or "master.key-shift" in values
        owners = {".".join(name.split(".", 2)[:2]) for name in values}
        for owner, part in self._parts.items():
            if everywhere or owner in owners:
                part.retune()

    def performed(self, owner: str, message: bytes) -> None:
        if owner not in self._parts:
            self._parts[owner] = PartRenderer(owner, self._memory)
        self._polyphony.perform(self._parts[owner], message)

    def render(self) -> Audio:
        if self.at_rest:
            return silence()
        if self._changed:
            self._rack.tune(self._changed)
            self._changed = set()
        sounding = bool(self._polyphony.voices)
        block = self._rack(self._polyphony.render())
        loudest = peak(block)
        self._quiet_seconds = 0 if sounding or loudest >= _SILENT else self._quiet_seconds + BLOCK_SECONDS
        return block if loudest <= KNEE else _rounded_off(block)


def _rounded_off(block: Audio) -> Audio:
    within, room = np.clip(block, -KNEE, KNEE), 0.99 - KNEE
    rounded: Audio = within + room * np.tanh((block - within) / room)
    return rounded


def to_16_bit(audio: Audio) -> bytes:
    """Interleaved, low byte first."""
    return np.rint(audio.T * 32767).astype("<i2").tobytes()
