"""The built-in drum kit, made from falling tones and filtered noise. It is laid out like the GS standard kit."""

from functools import cache
from typing import NamedTuple

import numpy as np

from app.sound.dsp import BLOCK, BLOCK_SECONDS, FRAMES, RAMP, RATE, Audio
from app.sound.voices.voice import Voice

_LEVEL = 0.34
# A sound is over after this many of its decay times.
_LIFE = 6.5


class DrumTone(NamedTuple):
    hertz: float
    decay: float
    level: float = 1.0
    # How many times its own pitch higher it starts.
    drop: float = 0.0


class Noise(NamedTuple):
    low: float
    high: float
    decay: float
    level: float = 1.0
    # Strikes a second, for a clap or a scraper.
    rattle: float = 0.0


Drum = tuple[DrumTone | Noise, ...]


def _skin(hertz: float, decay: float, drop: float = 0.35) -> Drum:
    return (
        DrumTone(hertz, decay, 0.75, drop),
        DrumTone(1.6 * hertz, decay / 3, 0.2, drop),
        Noise(600, 5000, 0.012, 0.25),
    )


def _metal(hertz: float, decay: float, level: float = 0.3) -> Drum:
    return (
        DrumTone(hertz, decay, level),
        DrumTone(1.48 * hertz, 0.7 * decay, 0.7 * level),
        DrumTone(2.7 * hertz, decay / 3, level / 3),
    )


def _wood(hertz: float) -> Drum:
    return DrumTone(hertz, 0.022, 0.6), Noise(hertz, 6000, 0.005, 0.3)


def _cymbal(low: float, decay: float, level: float = 0.42) -> Drum:
    return Noise(low, 13000, decay, level), Noise(low / 3, 6000, decay / 6, level / 2)


_RIDE = (*_cymbal(5500, 0.4, 0.16), *_metal(3100, 0.25, 0.05))
_TOMS = {41: 82, 43: 98, 45: 117, 47: 139, 48: 165, 50: 196}
_HAND_DRUMS = {60: (420, 0.05), 61: (310, 0.06), 62: (330, 0.02), 63: (290, 0.09), 64: (200, 0.11), 86: (75, 0.05)}
_KIT: dict[int, Drum] = {
    **{note: _skin(hertz, 0.16) for note, hertz in _TOMS.items()},
    **{note: _skin(hertz, decay, 0.1) for note, (hertz, decay) in _HAND_DRUMS.items()},
    **{
        note: _wood(hertz)
        for note, hertz in {31: 2000, 32: 1500, 33: 1200, 37: 520, 75: 2450, 76: 950, 77: 700, 85: 1750}.items()
    },
    27: (DrumTone(300, 0.025, 0.7, 12),),
    28: (Noise(700, 5000, 0.025, 0.8),),
    29: (Noise(500, 2000, 0.05, 0.6, 90),),
    30: (Noise(300, 1200, 0.06, 0.6, 70),),
    34: _metal(2100, 0.2),
    35: (DrumTone(46, 0.13, 1.1, 2), Noise(400, 2500, 0.006, 0.2)),
    36: (DrumTone(54, 0.1, 1.1, 2.6), Noise(900, 5000, 0.006, 0.3)),
    38: (DrumTone(185, 0.045, 0.55, 0.4), DrumTone(330, 0.03, 0.2), Noise(1100, 9000, 0.06, 0.7)),
    39: (Noise(800, 3200, 0.025, 0.8, 95), Noise(900, 4500, 0.06, 0.35)),
    40: (DrumTone(220, 0.035, 0.5, 0.6), Noise(1800, 11000, 0.075, 0.7)),
    42: _cymbal(7000, 0.022),
    44: _cymbal(5000, 0.03, 0.3),
    46: _cymbal(6500, 0.19, 0.36),
    49: _cymbal(3600, 0.55),
    51: _RIDE,
    52: (*_cymbal(1900, 0.35), *_metal(620, 0.2, 0.05)),
    53: (*_metal(1250, 0.35, 0.16), *_RIDE),
    54: (Noise(6000, 12000, 0.07, 0.5, 38),),
    55: _cymbal(5200, 0.25),
    56: _metal(560, 0.07, 0.4),
    57: _cymbal(2900, 0.6),
    58: (Noise(1800, 4000, 0.25, 0.45, 28),),
    59: (*_cymbal(4600, 0.45, 0.16), *_metal(2700, 0.25, 0.05)),
    65: (*_metal(440, 0.09), Noise(1500, 7000, 0.02, 0.4)),
    66: (*_metal(300, 0.11), Noise(1200, 6000, 0.02, 0.4)),
    67: _metal(900, 0.1),
    68: _metal(670, 0.11),
    69: (Noise(5000, 12000, 0.035, 0.35),),
    70: (Noise(6500, 14000, 0.02, 0.4),),
    71: (DrumTone(2500, 0.06, 0.3),),
    72: (DrumTone(2000, 0.2, 0.3),),
    73: (Noise(1500, 4500, 0.035, 0.5, 110),),
    74: (Noise(1300, 4000, 0.13, 0.5, 60),),
    78: (DrumTone(650, 0.05, 0.45, -0.4),),
    79: (DrumTone(330, 0.11, 0.45, 0.7),),
    80: _metal(4200, 0.035, 0.18),
    81: _metal(4200, 0.4, 0.18),
    82: (Noise(4200, 10000, 0.04, 0.35),),
    83: (Noise(5500, 9000, 0.16, 0.35, 17),),
    84: (*_metal(5200, 0.4, 0.1), Noise(7000, 11000, 0.35, 0.15, 13)),
    87: _skin(70, 0.22, 0.15),
}


def _layer(layer: DrumTone | Noise, seed: int) -> Audio:
    time = np.arange(round(_LIFE * layer.decay * RATE)) / RATE
    if isinstance(layer, DrumTone):
        falling = min(layer.decay / 5, 0.03)
        wave = np.sin(2 * np.pi * layer.hertz * (time + layer.drop * falling * (1 - np.exp(-time / falling))))
    else:
        size = 1 << len(time).bit_length()
        hertz = np.fft.rfftfreq(size, 1 / RATE) + 1
        band = 1 / np.sqrt((1 + (layer.low / hertz) ** 6) * (1 + (hertz / layer.high) ** 6))
        wave = np.fft.irfft(np.fft.rfft(np.random.default_rng(seed).standard_normal(size)) * band)[: len(time)]
        wave *= np.exp(-3 * (time * layer.rattle % 1)) / (3 * wave.std())
    shaped: Audio = wave * layer.level * (np.exp(-time / layer.decay) - np.exp(-_LIFE))
    return shaped


@cache
def _sample(note: int) -> Audio:
    layers = [_layer(layer, 8 * note + index) for index, layer in enumerate(_KIT.get(note) or _wood(20 * note + 200))]
    sample = np.zeros(max(map(len, layers)) + 1, np.float32)
    for layer in layers:
        sample[: len(layer)] += layer
    return sample


def prepare_kit() -> None:
    """A cymbal takes too long to make in the middle of a beat."""
    for note in _KIT:
        _sample(note)


class Hit:
    def __init__(self, voice: Voice) -> None:
        self._sample = _sample(voice.key)
        self._place = 0.0
        self._level = _LEVEL * (voice.velocity / 127) ** 1.6
        self._fade = 1.0 if voice.stretch("decay") >= 1 else 1 - BLOCK_SECONDS * 3 * (1 / voice.stretch("decay") - 1)

    @property
    def has_ended(self) -> bool:
        return self._place >= len(self._sample)

    def release(self) -> None:
        self._fade = min(self._fade, 0.8)

    def render(self, cents: float) -> Audio:
        speed = 2 ** (cents / 1200)
        places = self._place + FRAMES * speed
        self._place += BLOCK * speed
        whole = places.astype(np.intp)
        here, ahead = self._sample.take(whole, mode="clip"), self._sample.take(whole + 1, mode="clip")
        before, self._level = self._level, self._level * self._fade
        sound: Audio = (here + (ahead - here) * (places - whole)) * (before + (self._level - before) * RAMP)
        return sound
