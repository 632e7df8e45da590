"""The insertion effect: a recipe's stages, wired up and tuned from its slots."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

import pedalboard

from app.sound.dsp import Audio, Filter, Gain, mono, silence
from app.sound.effects import colour, echoes, motion
from app.sound.effects.slots import Slots, slots_of
from app.sound.effects.units import Changeover
from app.sound.memory import SoundState
from app.sound.recipes import Recipe, RecipeStep, recipe
from models.parameters.effects import THRU


class Stage(Protocol):
    def tune(self, slots: Slots) -> None: ...
    def __call__(self, block: Audio) -> Audio: ...


_STAGES: dict[str, Callable[[], Stage]] = {
    "equaliser": colour.Equaliser,
    "isolator": colour.Isolator,
    "enhancer": colour.Enhancer,
    "overdrive": partial(colour.Drive, 8, 36),
    "distortion": partial(colour.Drive, 22, 52),
    "speaker": colour.Speaker,
    "lo-fi": colour.LoFi,
    "telephone": colour.Telephone,
    "compressor": partial(colour.Dynamics, limiter=False),
    "limiter": partial(colour.Dynamics, limiter=True),
    "phaser": motion.Phaser,
    "wah": partial(motion.Wah, "bpf"),
    "filter": partial(motion.Wah, "hpf"),
    "rotary": motion.Rotary,
    "tremolo": partial(motion.Tremolo, 0),
    "auto-pan": partial(motion.Tremolo, 180),
    "ring": motion.Ring,
    "flanger": partial(motion.Chorus, flanger=True),
    "chorus": partial(motion.Chorus, flanger=False),
    "stereo-delay": echoes.StereoDelay,
    "delay": echoes.TapDelay,
    "tape": echoes.TapeEcho,
    "reverb": echoes.Reverb,
    "gate": echoes.GateReverb,
    "pitch": echoes.PitchShifter,
}


class _Link:
    """A stage with the switch, level and pan that it has in a combination."""

    def __init__(self, step: RecipeStep) -> None:
        self._stage, self._prefix = _STAGES[step.stage](), step.prefix
        self._gain, self._on = Gain(), True

    def tune(self, slots: Slots) -> None:
        self._stage.tune(slots.within(self._prefix))
        own = slots.own(self._prefix)
        self._on = bool(own.raw("on", default=1))
        self._gain.set(own.share("level", default=1), own.pan("pan"))

    def __call__(self, block: Audio) -> Audio:
        return self._gain(self._stage(block)) if self._on else block


class _Chain:
    def __init__(self, plan: Recipe) -> None:
        self._links, self._parallel = [_Link(step) for step in plan.steps], plan.parallel
        self._low, self._high = Filter(pedalboard.LowShelfFilter), Filter(pedalboard.HighShelfFilter)
        self._wet, self._dry = Gain(), Gain()

    def tune(self, slots: Slots, depth: float) -> None:
        for link in self._links:
            link.tune(slots)
        self._low.set(slots.amount("low freq", default=200), slots.amount("low gain", "bass", default=0))
        self._high.set(slots.amount("high freq", default=4000), slots.amount("high gain", "treble", default=0))
        self._wet.set(depth * slots.share("level", default=1), slots.pan("pan"))
        self._dry.set(1 - depth)

    def __call__(self, block: Audio) -> Audio:
        wet = block
        if self._parallel:
            centred = mono(block).repeat(2, axis=0)
            wet = sum((link(centred) for link in self._links), silence())
        else:
            for link in self._links:
                wet = link(wet)
        return self._dry(block) + self._wet(self._high(self._low(wet)))


class Insertion:
    def __init__(self) -> None:
        self._type: bytes | None = None
        self._chain: _Chain | None = None
        self._changeover = Changeover()

    @property
    def is_through(self) -> bool:
        return self._chain is None

    def tune(self, memory: SoundState) -> None:
        table, mfx_type = memory.model.gs.mfx, memory.values.get("mfx.type", THRU)
        if mfx_type != self._type:
            plan = recipe(memory.model, mfx_type)
            self._type, self._chain = mfx_type, _Chain(plan) if plan and plan.steps else None
            self._changeover.current = self._chain or (lambda block: block)
        if table and self._chain:
            self._chain.tune(slots_of(table.types[mfx_type], memory.values), memory.share("mfx.depth", 127))

    def __call__(self, block: Audio) -> Audio:
        return self._changeover(block)
