"""The reverb and the chorus that all parts share. Each returns its wet sound only."""

import pedalboard

from app.sound.dsp import Audio, Filter, Gain, mono
from app.sound.effects.units import SPACES, Changeover, Echoes, Room, Sweep
from app.sound.memory import SoundState

_PRE_LPF_HERTZ = (None, 8000, 5600, 3900, 2700, 1800, 1100, 600)
_PANNING_DELAY = 7
# The manuals give no units for the times, the chorus's delay, rate and depth: these steps are the preview's own.
ECHO_SECONDS_PER_STEP = 0.0035
_CHORUS_HERTZ_PER_STEP = 0.122


def _pre_lpf(memory: SoundState, effect: str) -> float | None:
    return _PRE_LPF_HERTZ[min(memory.raw(f"{effect}.pre-lpf"), len(_PRE_LPF_HERTZ) - 1)]


class SystemReverb:
    def __init__(self) -> None:
        self._character = -1
        self._unit: Room | Echoes | None = None
        self._changeover = Changeover()
        self._filter, self._level = Filter(pedalboard.LowpassFilter), Gain()

    def tune(self, memory: SoundState) -> None:
        character = min(memory.raw("reverb.character"), _PANNING_DELAY)
        if character != self._character:
            self._character = character
            self._unit = Room(SPACES[character]) if character < len(SPACES) else Echoes(longest=0.6, count=2)
            self._changeover.current = self._unit
        pre_delay = memory.amount("reverb.pre-delay") / 1000
        if isinstance(self._unit, Room):
            self._unit.set(memory.share("reverb.time"), pre_delay)
        elif self._unit:
            seconds = max(memory.raw("reverb.time"), 2) * ECHO_SECONDS_PER_STEP
            panning = [(seconds, 0.7, 1.0), (seconds / 2, 0.7, -1.0)]
            taps = panning if character == _PANNING_DELAY else [(seconds, 0.8, 0.0)]
            self._unit.set(taps, 0.9 * memory.share("reverb.feedback"), None, lag=pre_delay)
        self._filter.set(_pre_lpf(memory, "reverb"))
        self._level.set(memory.raw("reverb.level") / 64)

    def __call__(self, block: Audio) -> Audio:
        return self._level(self._changeover(self._filter(mono(block).repeat(2, axis=0))))


class SystemChorus:
    def __init__(self) -> None:
        self._sweep = Sweep()
        self._filter, self._level = Filter(pedalboard.LowpassFilter), Gain()

    def tune(self, memory: SoundState) -> None:
        self._sweep.set(
            delay_ms=1 + 17 * memory.share("chorus.delay") ** 2,
            swing_ms=(memory.raw("chorus.depth") + 1) / 6.4,
            hertz=memory.raw("chorus.rate") * _CHORUS_HERTZ_PER_STEP,
            feedback=0.95 * memory.share("chorus.feedback"),
        )
        self._filter.set(_pre_lpf(memory, "chorus"))
        self._level.set(0.8 * memory.raw("chorus.level") / 64)

    def __call__(self, block: Audio) -> Audio:
        return self._level(self._sweep(self._filter(block)))
