"""Insertion stages that change the tone or the dynamics."""

import pedalboard

from app.sound.dsp import Audio, Filter, Gain, decibels, mono, through
from app.sound.effects.slots import Slots

_SPECTRUM_HERTZ = (250, 500, 1000, 1250, 2000, 3150, 4000, 8000)
# Low cut, the middle's peak and high cut in Hz, from a small amplifier to a large stack.
_CABINETS = ((220, 1800, 3600), (130, 1300, 4600), (90, 2300, 5200), (65, 2900, 4200))


class FilterChain:
    """A stage that is only filters, one after another."""

    def __init__(self, *kinds: type[pedalboard.Plugin]) -> None:
        self.filters = [Filter(kind) for kind in kinds]

    def __call__(self, block: Audio) -> Audio:
        for one in self.filters:
            block = one(block)
        return block


class Equaliser(FilterChain):
    """The bands between the low and high gains, which nearly every type has."""

    def __init__(self) -> None:
        super().__init__(*[pedalboard.PeakFilter] * len(_SPECTRUM_HERTZ))

    def tune(self, slots: Slots) -> None:
        if slots.has("band 1"):
            q = slots.amount("width", "q", default=2)
            for number, (band, hertz) in enumerate(zip(self.filters, _SPECTRUM_HERTZ, strict=True), start=1):
                band.set(hertz, slots.amount(f"band {number}", default=0), q)
        elif slots.has("boost gain"):
            q = 0.6 * 2 ** slots.raw("boost width", default=1)
            self.filters[0].set(slots.amount("boost freq", default=80), slots.amount("boost gain", default=6), q)
        else:
            for band, mid in zip(self.filters, (slots.own("mid1"), slots.own("mid2")), strict=False):
                band.set(mid.amount("freq", default=1000), mid.amount("gain", default=0), mid.amount("q", default=1))


class Isolator(FilterChain):
    def __init__(self) -> None:
        super().__init__(pedalboard.LowShelfFilter, pedalboard.PeakFilter, pedalboard.HighShelfFilter)

    def tune(self, slots: Slots) -> None:
        for band, name, hertz in zip(self.filters, ("low", "medium", "high"), (200, 1000, 4000), strict=True):
            band.set(hertz, max(slots.amount(f"boost cut {name}", default=0), -30), 0.7)


class Enhancer(FilterChain):
    def __init__(self) -> None:
        super().__init__(pedalboard.HighShelfFilter)

    def tune(self, slots: Slots) -> None:
        self.filters[0].set(5000 * 2 ** (-2 * slots.share("sens", default=0.5)), 9 * slots.share("mix", default=0.8))


class Speaker(FilterChain):
    def __init__(self) -> None:
        super().__init__(pedalboard.HighpassFilter, pedalboard.PeakFilter, pedalboard.HighShelfFilter)

    def tune(self, slots: Slots) -> None:
        kind = slots.share("amp type", "amp", "speaker type", default=0.34)
        low, middle, high = _CABINETS[round(kind * (len(_CABINETS) - 1))]
        switch = slots.raw("amp switch", "amp simulator", "speaker switch", default=1)
        # Even with no cabinet, the offset that clipping leaves must go.
        self.filters[0].set(low if switch else 25)
        self.filters[1].set(middle, 4 * switch, 0.9)
        self.filters[2].set(1.6 * high * 2 ** (2 * slots.share("tone", default=0.5) - 1), -24 if switch else -9)


class Telephone(FilterChain):
    def __init__(self) -> None:
        super().__init__(pedalboard.LowShelfFilter, pedalboard.HighShelfFilter)

    def tune(self, slots: Slots) -> None:
        narrowing, cut = 2 - slots.share("voice quality", default=0.5), -30 * slots.share("balance", default=1)
        self.filters[0].set(180 * narrowing, cut)
        self.filters[1].set(6000 / narrowing, cut)


class Drive:
    def __init__(self, least_db: float, most_db: float) -> None:
        self._least, self._span = least_db, most_db - least_db
        self._clipper = pedalboard.Distortion(drive_db=0)
        self._before, self._after, self._speaker = Gain(), Gain(), Speaker()

    def tune(self, slots: Slots) -> None:
        gain = decibels(self._least + self._span * slots.share("drive", "preamp volume", default=0.5))
        self._before.set(gain)
        # More drive is dirtier, but only a little louder.
        self._after.set(0.13 + 1 / gain)
        self._speaker.tune(slots)

    def __call__(self, block: Audio) -> Audio:
        return self._speaker(self._after(through(self._clipper, self._before(mono(block)))))


class LoFi:
    def __init__(self) -> None:
        self._crush = pedalboard.Bitcrush()
        self._low, self._high = Filter(pedalboard.LowpassFilter), Filter(pedalboard.HighpassFilter)
        self._hold, self._wet = 1, 1.0

    def tune(self, slots: Slots) -> None:
        intensity = slots.share("intensity", default=0.5)
        self._crush.bit_depth, self._hold = 10 - 5 * intensity, 2 ** round(1 + 2 * intensity)
        self._wet = slots.share("balance", default=1)
        kind, hertz = slots.label("post filter type"), slots.amount("post filter cutoff", default=4000)
        self._low.set(hertz if kind == "lpf" else None)
        self._high.set(hertz if kind == "hpf" else None)

    def __call__(self, block: Audio) -> Audio:
        coarse = through(self._crush, block[:, :: self._hold].repeat(self._hold, axis=1))
        return block + (self._high(self._low(coarse)) - block) * self._wet


class Dynamics:
    def __init__(self, *, limiter: bool) -> None:
        self._limiter = limiter
        self._compressor, self._gain = pedalboard.Compressor(), Gain()

    def tune(self, slots: Slots) -> None:
        compression = slots.share("sustain", default=1 - slots.share("threshold", default=0.4))
        threshold = -12 - 30 * compression
        self._compressor.threshold_db = threshold
        self._compressor.ratio = slots.amount("ratio", default=4)
        self._compressor.attack_ms = 0.2 if self._limiter else 0.5 + 12 * slots.share("attack", default=0.3) ** 2
        self._compressor.release_ms = 40 + 500 * slots.share("release", default=0.3)
        make_up = 0 if self._limiter else 10 * compression
        self._gain.set(decibels(make_up + slots.amount("post gain", default=0)))

    def __call__(self, block: Audio) -> Audio:
        return self._gain(through(self._compressor, block))
