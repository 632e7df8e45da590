"""The process behind the plots: sends a test sound through the real effect and measures what comes out."""

import os
from collections.abc import Callable

import numpy as np

from app.sound.dsp import BLOCK, RATE, Audio, decibels, peak
from app.sound.effects.insertion import Insertion
from app.sound.effects.system import SystemChorus, SystemReverb
from app.sound.memory import SoundState
from app.sound.recipes import Plot, recipe
from app.sound.responses import FLOOR_DB, Effect, Response
from app.sound.worker import Pipe
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.parameters.parameter import Values

POINTS = 200
_LEVEL = 0.15
# Each effect's burst, and the widths that its plot can have, in seconds.
_BURSTS = {"reverb": (0.04, (4, 8)), "chorus": (0.002, (0.1, 0.5, 2)), "mfx": (0.02, (2, 4, 8))}
_HERTZ = np.geomspace(30, 16000, POINTS)
_SPECTRUM_FRAMES = 32 * BLOCK

Processor = Callable[[Audio], Audio]


def serve(pipe: Pipe) -> None:
    if hasattr(os, "nice"):
        # A plot can wait, and the notes cannot.
        os.nice(15)
    while True:
        model, values, effect = pipe.recv()
        pipe.send(measure(catalog.instrument(model), values, effect))


def measure(model: Instrument, values: Values, effect: Effect) -> Response:
    memory = SoundState(model)
    memory.update(values)
    plot: Plot = "burst"
    if effect == "mfx":
        if model.gs.mfx is None:
            return Response(problem=f"No plot: the {model.name} has no insertion effect")
        if (plan := recipe(model, memory.values["mfx.type"])) is None:
            return Response(problem="No plot: this type is not previewed")
        plot = plan.plot
    if plot == "held":
        return _envelope(_run(_processor(memory, effect), _held_chord(), 2), (2,))
    seconds, widths = _BURSTS[effect]
    response = _envelope(_run(_processor(memory, effect), _burst(seconds), widths[-1]), widths)
    if plot == "spectrum":
        return response._replace(hertz=tuple(_HERTZ.tolist()), gains=_spectrum(_processor(memory, effect)))
    return response


def _processor(memory: SoundState, effect: Effect) -> Processor:
    unit = Insertion() if effect == "mfx" else SystemReverb() if effect == "reverb" else SystemChorus()
    unit.tune(memory)
    return unit if effect == "mfx" else lambda block: block + unit(block)


def _burst(seconds: float) -> Audio:
    noise = np.convolve(np.random.default_rng(0).standard_normal(round(seconds * RATE)), np.hanning(9), "same")
    burst: Audio = noise * _LEVEL / peak(noise)
    return burst


def _held_chord() -> Audio:
    """Loud and then soft, to show a compressor as well as whatever wavers."""
    time = np.arange(round(1.7 * RATE)) / RATE
    chord: Audio = sum(np.sin(2 * np.pi * hertz * time) for hertz in (400, 800, 1200)) * np.where(time < 1.1, 1, 0.2)
    return chord * (_LEVEL / peak(chord))


def _run(processor: Processor, sound: Audio, seconds: float) -> Audio:
    blocks = -(-round(seconds * RATE) // BLOCK)
    padded = np.zeros(blocks * BLOCK, np.float32)
    padded[: len(sound)] = sound
    return np.concatenate([processor(np.array((block, block))) for block in padded.reshape(-1, BLOCK)], axis=1)


def _envelope(audio: Audio, widths: tuple[float, ...]) -> Response:
    # The test sound is drawn 3 dB down, to leave room for what the effect adds.
    levels = np.abs(audio) * (decibels(-3) / _LEVEL)
    heard = np.flatnonzero(levels.max(axis=0) > decibels(FLOOR_DB))
    tail = float(heard[-1] / RATE) if len(heard) else 0.0
    width = next((width for width in widths if tail <= width), widths[-1])
    step = width * RATE / POINTS
    peaks = np.maximum.reduceat(levels[:, : round(width * RATE)], (np.arange(POINTS) * step).astype(np.intp), axis=1)
    left, right = np.clip(20 * np.log10(peaks.astype(float) + 1e-9), FLOOR_DB, 0).tolist()
    return Response(float(width), tuple(left), tuple(right), tail)


def _spectrum(processor: Processor) -> tuple[float, ...]:
    """From a click too faint to distort, sent once the effect has reached its steady state."""
    faint, warm_up = 1e-3, 12 * BLOCK
    click = np.zeros(warm_up + 1)
    click[-1] = faint
    audio = _run(processor, click, (warm_up + _SPECTRUM_FRAMES) / RATE)[:, warm_up:] / faint
    gains = np.abs(np.fft.rfft(audio, _SPECTRUM_FRAMES)).mean(axis=0)
    at_points = np.interp(_HERTZ, np.fft.rfftfreq(_SPECTRUM_FRAMES, 1 / RATE), gains)
    return tuple(np.maximum(20 * np.log10(at_points + 1e-9), FLOOR_DB).tolist())
