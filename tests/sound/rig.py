"""An emulated keyboard with the engine listening, and ways to measure what it plays."""

from dataclasses import replace
from functools import cache

import numpy as np

from app.emulator.machine import Machine
from app.sound.dsp import BLOCK_SECONDS, RATE
from app.sound.engine import Engine
from models.instruments import catalog
from models.protocol import sysex
from models.protocol.sysex import GS, Packet
from models.songs.phrases import phrase

DRY = {"part.1.reverb": "0"}
# The flute: steady, and nearly a sine.
STEADY = DRY | {"part.1.tone": "0:74"}
# A wood block, cut so short that it is over before its echo.
TICK = DRY | {"part.1.tone": "0:116", "part.1.decay": "-50", "part.1.release": "-50"}
SAW = DRY | {"part.1.tone": "0:82"}


@cache
def _without_stored_memory(model):
    """It makes no sound, and is slow to fill."""
    return replace(catalog.instrument(model), memory=None)


class Rig:
    def __init__(self, settings=None, model="e-09", source=None):
        self.model = _without_stored_memory(model)
        self.machine = Machine(self.model)
        self.engine = Engine(self.model, source)
        self.machine.listen(self.engine)
        self.set(settings or {})

    def set(self, settings):
        """As SysEx. Values are as a user types them, or bytes."""
        for name, typed in settings.items():
            if name.startswith("mfx.") and name not in self.model.parameters:
                slots = self.model.gs.mfx.types[self.machine.values["mfx.type"]].slots.values()
                slot = next(slot for slot in slots if name == f"mfx.{slot.key}")
                name, typed = f"mfx.{slot.number}", typed if isinstance(typed, bytes) else slot.scale.parse(typed)
            data = typed if isinstance(typed, bytes) else self.model.parameters[name].scale.parse(typed)
            self.machine.handle(self.dt1(name, data))
        assert not self.machine.breaches
        return self

    def dt1(self, name, data):
        return GS.dt1(Packet(self.model.parameters[name].address, data), sysex.DEFAULT_DEVICE_ID)

    def insert(self, name, settings=None):
        """Puts part 1 through this insertion effect, with no reverb after it."""
        data = self.model.gs.mfx.type_scale.parse(name)
        switch = b"\x01" if self.model.parameters["part.1.mfx"].size == 1 else data + bytes(4)
        # On a piano the connection comes first, since it sets the depth and two of the settings too.
        return self.set({"part.1.mfx": switch, "mfx.type": data, "mfx.reverb-send": "0"} | (settings or {}))

    def send(self, *message):
        self.machine.handle(bytes(message))
        return self

    def run(self, seconds):
        return np.concatenate([self.engine.render() for _ in range(round(seconds / BLOCK_SECONDS))], axis=1)

    def note(self, key=69, held=0.5, after=0.0, velocity=100, channel=0):
        sound = self.send(0x90 + channel, key, velocity).run(held)
        self.send(0x80 + channel, key, 0)
        return np.concatenate([sound, self.run(after)], axis=1) if after else sound

    def play(self, key, channel=0, seconds=None):
        chosen, blocks = phrase(key), []
        end = seconds or chosen.seconds()
        for time, message in [*(event for event in chosen.events(channel) if event[0] < end), (end, None)]:
            blocks += [self.engine.render() for _ in range(round(time / BLOCK_SECONDS) - len(blocks))]
            if message:
                self.machine.handle(message)
        return np.concatenate(blocks, axis=1)


def between(audio, start, end=None):
    return audio[..., round(start * RATE) : None if end is None else round(end * RATE)]


def rms(audio):
    return float(np.sqrt(np.mean(np.square(audio, dtype=float))))


def db(audio, reference):
    return 20 * np.log10((rms(audio) + 1e-12) / rms(reference))


def spectrum(audio, size=1 << 19):
    wave = np.atleast_2d(audio).sum(axis=0)
    return np.fft.rfftfreq(size, 1 / RATE), np.abs(np.fft.rfft(wave * np.hanning(len(wave)), size))


def cents(audio, hertz=440, size=1 << 19):
    """How far the strongest partial is from this frequency."""
    frequencies, levels = spectrum(audio, size)
    return 1200 * np.log2(frequencies[levels.argmax()] / hertz)


def brightness(audio):
    """The spectrum's centre of weight, in Hz."""
    frequencies, levels = spectrum(audio, 1 << 16)
    return float((frequencies * levels).sum() / levels.sum())


def last_heard(audio, level=1e-4):
    return np.flatnonzero(np.abs(audio).max(axis=0) > level)[-1] / RATE


def first_heard(audio, level=1e-4):
    return np.flatnonzero(np.abs(np.atleast_2d(audio)).max(axis=0) > level)[0] / RATE


def echoes(audio, level=1e-3):
    """When each sound begins that follows a silence of 20 ms."""
    heard = np.flatnonzero(np.abs(np.atleast_2d(audio)).max(axis=0) > level) / RATE
    return heard[np.diff(heard, prepend=-1) > 0.02].tolist()


def sharpest_step(audio):
    """In dB of full scale. A smooth, low sound has almost none, and a click has much."""
    return 20 * np.log10(np.abs(np.diff(audio, 4) / 16).max() + 1e-12)
