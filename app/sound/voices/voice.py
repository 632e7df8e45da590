"""One sounding note: its pitch, level, place and filter from moment to moment."""

import math
from typing import Protocol

import pedalboard

from app.sound.dsp import BLOCK_SECONDS, Audio, Filter, sides
from app.sound.part import PartRenderer

# How many notes a source can hold, those that are being faded out included.
SLOTS = 64
_UNSHIFTED_DRUM = 60


class Voice:
    """`key` is what was played, and `note` what sounds after the key shift."""

    def __init__(self, part: PartRenderer, slot: int, key: int, velocity: int, random_pan: float) -> None:
        self.part, self.slot, self.key, self.velocity = part, slot, key, velocity
        self.note = min(max(key + part.shift, 0), 127)
        self.held, self.latched, self.released, self.cut = True, False, False, False
        self.age = 0.0
        # Cents away from the note's pitch in equal temperament.
        self.cents = 0.0
        # Left and right for each of the dry, reverb, chorus and insertion buses.
        self.gains: list[float] = [0.0] * 8
        self.drum = f"drum.{part.drum_map}.{key}" if part.drum_map else ""
        self.group = self.drum_raw("group", 0)
        self._random_pan = random_pan
        self._pressure, self._version = 0.0, -1
        self._phases = [0.0, 0.0]
        self._filters: list[Filter] | None = None
        self._glide_seconds = 0.0 if self.drum else part.glide_seconds
        self._glide_cents = 100 * ((part.last_note or self.note) - self.note)
        # A source can only stretch an attack that it has, so a slower one is a swell on top.
        self._swell_seconds = 2.5 * (max(part.modify["attack"], 0) / 64) ** 2

    def drum_raw(self, key: str, otherwise: int) -> int:
        return self.part.memory.raw(f"{self.drum}.{key}", otherwise) if self.drum else otherwise

    def stretch(self, key: str) -> float:
        """How many times longer tone modify makes the attack, the decay or the release."""
        return math.pow(2, self.part.modify[key] / 16)

    def press(self, pressure: float) -> None:
        self._pressure, self._version = pressure, -1

    def advance(self) -> None:
        """Moves on by one block."""
        self.age += BLOCK_SECONDS
        if self._version != self.part.version:
            self._follow_part()
        cents, level = self._steady_cents, 1.0
        if self._lfos:
            cents, level = self._wobble()
        if self.age < self._glide_seconds:
            cents += self._glide_cents * (1 - self.age / self._glide_seconds)
        if self.age < self._swell_seconds:
            level *= self.age / self._swell_seconds
        if self.cut:
            level = 0
        self.cents = cents
        self.gains = self._steady_gains if level == 1 else [gain * level for gain in self._steady_gains]

    @property
    def is_filtered(self) -> bool:
        return self._filters is not None

    def filtered(self, block: Audio) -> Audio:
        for one in self._filters or ():
            block = one(block)
        return block

    def _follow_part(self) -> None:
        part = self.part
        self._version = part.version
        motion = part.motion(self._pressure)
        cents = part.cents + 100 * motion["pitch"]
        if self.drum:
            cents += 100 * min(max(self.drum_raw("pitch", _UNSHIFTED_DRUM) - _UNSHIFTED_DRUM, -36), 36)
        else:
            cents += part.scale[self.note % 12]
            hertz = note_hertz(self.note + cents / 100)
            cents += 1200 * math.log2(max(hertz + part.offset_hertz, 1) / hertz)
        self._steady_cents = cents
        self._steady_gains = self._gains(part.gain * max(1 + motion["amplitude"] / 100, 0))
        self._brightness = part.modify["cutoff"] + motion["cutoff"] / 150
        self._set_filters(self._brightness)
        self._lfos = []
        for index, lfo in enumerate(("lfo1", "lfo2")):
            own = 0 if index else 1
            hertz = 5.5 * 2 ** (own * part.modify["vibrato-rate"] / 40) + motion[f"{lfo}-rate"]
            vibrato = own * 1.5 * max(part.modify["vibrato-depth"], 0)
            depths = (vibrato, motion[f"{lfo}-pitch"], motion[f"{lfo}-filter"] / 150, motion[f"{lfo}-amplitude"] / 200)
            if any(depths):
                self._lfos.append((index, max(hertz, 0), *depths))

    def _gains(self, level: float) -> list[float]:
        pan = self._random_pan if self.part.pan is None else self.part.pan
        drum_pan = self.drum_raw("pan", 64)
        left, right = sides(pan + ((drum_pan - 64) / 63 if drum_pan else self._random_pan))
        level *= (self.drum_raw("level", 127) / 127) ** 2
        shares = (1, self.drum_raw("reverb", 127) / 127, self.drum_raw("chorus", 127) / 127, 1)
        sends = [level * send * share for send, share in zip(self.part.sends, shares, strict=True)]
        return [send * side for side in (left, right) for send in sends]

    def _wobble(self) -> tuple[float, float]:
        cents, level, brightness = self._steady_cents, 1.0, self._brightness
        onset = min(max(4 * (self.age - 0.15 * self.stretch("vibrato-delay")), 0), 1)
        for index, hertz, vibrato, pitch, wah, tremolo in self._lfos:
            self._phases[index] += math.tau * hertz * BLOCK_SECONDS
            swing = math.sin(self._phases[index])
            cents += swing * (vibrato * onset + pitch)
            level *= max(1 - abs(tremolo) * (1 + swing), 0)
            brightness += swing * wah
        if brightness != self._brightness:
            self._set_filters(brightness)
        return cents, level

    def _set_filters(self, brightness: float) -> None:
        """A shelf and a peak, because unlike a low-pass filter they are exactly nothing at zero."""
        resonance = self.part.modify["resonance"]
        if not (brightness or resonance or self._filters):
            return
        if self._filters is None:
            kinds = (pedalboard.HighShelfFilter, pedalboard.PeakFilter)
            self._filters = [Filter(kind, sounding=self.age > BLOCK_SECONDS) for kind in kinds]
        brightness = min(max(brightness, -64), 64)
        corner = 2400 * 2 ** (min(brightness, 16) / 22 + (self.note - 60) / 36)
        self._filters[0].set(1.5 * corner, brightness * (0.6 if brightness < 0 else 0.18))
        self._filters[1].set(0.7 * corner, resonance * (0.25 if resonance > 0 else 0.08), 2.5)


def note_hertz(note: float) -> float:
    return 440 * math.pow(2, (note - 69) / 12)


class Source(Protocol):
    """Makes a voice's bare sound, with its velocity and envelope and at its `cents`."""

    name: str

    def start(self, voice: Voice) -> None: ...
    def release(self, voice: Voice) -> None: ...
    def stop(self, voice: Voice) -> None: ...
    def has_ended(self, voice: Voice) -> bool: ...

    def render(self, voices: list[Voice]) -> Audio:
        """A stereo block for each voice."""
