"""The sound process: takes the emulator's news from a pipe, and feeds the audio device."""

import contextlib
import os
import time
from collections import deque
from collections.abc import Generator
from pathlib import Path
from typing import Any

import miniaudio

from app.sound.dsp import RATE, peak
from app.sound.engine import FRAME_BYTES, Engine, to_16_bit
from app.sound.extra import NoSound
from app.sound.preview import Meter
from app.sound.voices.built_in import BuiltIn
from app.sound.voices.drums import prepare_kit
from app.sound.voices.soundfont import SoundFont, system_soundfont
from app.sound.voices.voice import Source
from app.sound.worker import Pipe
from models.instruments import catalog

PERIOD_MS = 10
# Enough to ride out the pauses of a busy or virtual computer. Each one makes a key 10 ms later.
PERIODS = 6
# Counted in waits and not by the clock, so that a computer's sleep is no stall.
STALLED_SECONDS = 4.0
_WAIT_SECONDS = 0.1


class Feed:
    """Only the device's thread touches the engine. The two queues are all that the threads share."""

    def __init__(self, engine: Engine) -> None:
        self.news: deque[Any] = deque()
        self.meters: deque[Meter] = deque(maxlen=1000)
        self.blocks_served = 0
        self.failure: Exception | None = None
        self._engine = engine
        self._ready = b""

    def stream(self) -> Generator[bytes, int, None]:
        frames = yield b""
        try:
            while True:
                frames = yield self._next(frames)
        except Exception as error:
            self.failure = error

    def take_news(self) -> None:
        for _ in range(len(self.news)):
            item = self.news.popleft()
            if isinstance(item, dict):
                self._engine.values_changed(item)
            else:
                self._engine.performed(*item)

    def _next(self, frames: int) -> bytes:
        asked, size, loudest = time.perf_counter(), frames * FRAME_BYTES, 0.0
        self.blocks_served += 1
        self.take_news()
        while len(self._ready) < size:
            block = self._engine.render()
            loudest = max(loudest, peak(block))
            self._ready += to_16_bit(block)
        sound, self._ready = self._ready[:size], self._ready[size:]
        self.meters.append(Meter(asked, time.perf_counter(), frames / RATE, loudest))
        return sound


def choose_source(soundfont: Path | None, built_in: bool) -> tuple[Source, str]:
    """With the words for it, which say so if the SoundFont that the user picked cannot be used."""
    remark = ""
    if not built_in and (path := soundfont or system_soundfont()):
        try:
            font = SoundFont(path)
            return font, font.name
        except NoSound as reason:
            remark = f", because {reason}" if soundfont else ""
    prepare_kit()
    return BuiltIn(), BuiltIn.name + remark


def _open_device(null_device: bool) -> Any:
    # Left to choose, miniaudio stops at the first sound system, even one with no device, or plays to its null device.
    for backend in miniaudio.Backend:
        if (backend == miniaudio.Backend.NULL) == null_device:
            with contextlib.suppress(miniaudio.MiniaudioError):
                return miniaudio.PlaybackDevice(
                    sample_rate=RATE,
                    buffersize_msec=PERIOD_MS,
                    callback_periods=PERIODS,
                    backends=[backend],
                    app_name="E-Keys",
                )
    raise NoSound("no audio device was found")


def _start(device: Any, feed: Feed) -> None:
    stream = feed.stream()
    next(stream)
    try:
        device.start(stream)
    except miniaudio.MiniaudioError:
        raise NoSound("the audio device would not start") from None


def serve(pipe: Pipe, model: str, soundfont: Path | None, built_in: bool, null_device: bool, metered: bool) -> None:
    # ALSA and JACK print pages about devices that are not there. Our own failures go down the pipe.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    # None is ever closed, as closing one that has gone can hang.
    devices = [_open_device(null_device)]
    source, words = choose_source(soundfont, built_in)
    feed = Feed(Engine(catalog.instrument(model), source))
    while pipe.poll():
        feed.news.append(pipe.recv())
    feed.take_news()
    _start(devices[-1], feed)
    pipe.send(words)
    blocks_served = idle_waits = 0
    while feed.failure is None:
        if pipe.poll(_WAIT_SECONDS):
            feed.news.append(pipe.recv())
        else:
            idle_waits += 1
        while metered and feed.meters:
            pipe.send(feed.meters.popleft())
        if feed.blocks_served != blocks_served:
            blocks_served, idle_waits = feed.blocks_served, 0
        if idle_waits * _WAIT_SECONDS > STALLED_SECONDS:
            raise NoSound("the audio device has stopped")
        if not devices[-1].running and feed.failure is None:
            # It was unplugged, and the system may have another.
            time.sleep(0.5)
            devices.append(_open_device(null_device))
            _start(devices[-1], feed)
    raise feed.failure
