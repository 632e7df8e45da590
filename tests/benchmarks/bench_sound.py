"""How fast the preview renders, how soon a key sounds, and whether dragging knobs breaks the sound up.

The last two go the whole way in real time: link, emulator, pipe, sound process and miniaudio's null device.
"""

import contextlib
import itertools
import random
import statistics
import threading
import time

from app.emulator.keyboard import EmulatedKeyboard, EmulatorPort
from app.midi.link import Link
from app.midi.player import Loop
from app.sound.dsp import BLOCK_SECONDS, RATE
from app.sound.live import PERIOD_MS, PERIODS
from app.sound.preview import Preview
from app.sound.voices.soundfont import SoundFont, system_soundfont
from models.songs.phrases import phrase
from tests.benchmarks.stalls import idle_process
from tests.sound.rig import Rig

VOICES = 24
ORGAN_AND_STRINGS = {"part.1.tone": "0:17", "part.2.tone": "0:49", "part.2.reverb": "80", "part.2.chorus": "80"}
KNOBS = (
    "reverb.time",
    "reverb.character",
    "chorus.delay",
    "mfx.1",
    "part.1.cutoff",
    "chorus.macro",
    "master.tune",
    "mfx.type",
    "part.2.level",
    "part.2.tone",
)


def times_real_time(rig):
    for index in range(VOICES):
        rig.send(0x90 + index % 2, 40 + 2 * index, 80)
    rig.run(0.1)
    taken = []
    for _ in range(10):
        began = time.thread_time()
        seconds = rig.run(0.2).shape[1] / RATE
        taken.append(time.thread_time() - began)
    assert rig.engine.voices == VOICES
    return seconds / min(taken)


def measure_speed(title, source):
    names = [kind.name for kind in Rig().model.gs.mfx.types.values() if kind.slots]
    speeds = {
        name: times_real_time(Rig(ORGAN_AND_STRINGS, source=source()).insert(name, {"mfx.reverb-send": "60"}))
        for name in names
    }
    slowest = min(speeds, key=speeds.get)
    print(
        f"{title}, {VOICES} voices, reverb, chorus and each of {len(names)} MFX types:"
        f" median {statistics.median(speeds.values()):.1f} times real time,"
        f" slowest {speeds[slowest]:.1f} ({slowest}); target 10"
    )


@contextlib.contextmanager
def playing(rig, built_in):
    meters, settled = [], threading.Event()

    def on_status(status):
        if not status.endswith("starting"):
            settled.set()

    preview = Preview(rig.model, on_status, built_in=built_in, null_device=True, on_meter=meters.append)
    rig.machine.memory.listeners = []
    rig.machine.listen(preview)
    link = Link(EmulatorPort(EmulatedKeyboard(rig.machine)))
    link.attention = 0.002
    began = time.perf_counter()
    preview.start()
    try:
        assert settled.wait(30) and preview.playing, preview.status
        print(f"  {preview.status}, after {time.perf_counter() - began:.2f} s")
        link.wait(0.3)
        yield link, meters
        assert preview.playing and not rig.machine.breaches, (preview.status, rig.machine.breaches)
    finally:
        link.close()
        preview.close()


def measure_key_to_sound(built_in):
    chance, pressed = random.Random(0), []
    with playing(Rig({"part.1.reverb": "0"}), built_in) as (link, meters):
        for _ in range(100):
            pressed.append(time.perf_counter())
            link.play(bytes([0x90, chance.randrange(48, 84), 100]))
            link.wait(0.06)
            link.play(b"\xb0\x78\x00")
            link.wait(chance.uniform(0.06, 0.08))
        link.wait(0.2)
    onsets = [now.answered for before, now in itertools.pairwise(meters) if before.peak <= 1e-4 < now.peak]
    # The note can begin up to a block into what the device was given.
    delays = sorted(1000 * (next(one for one in onsets if one > key) - key + BLOCK_SECONDS) for key in pressed)
    print(f"  key to sound, 100 keys: median {delays[50]:.1f} ms, worst {delays[-1]:.1f} ms; target 30")


def dropouts(meters):
    """How often a device with our buffer would have run dry."""
    held = capacity = PERIODS * PERIOD_MS / 1000
    count = 0
    for before, meter in itertools.pairwise(meters):
        held -= meter.answered - before.answered
        count += held < 0
        held = capacity if held < 0 else min(held + meter.seconds, capacity)
    return count


def positions(rig, name):
    """A knob's data, from end to end and back."""
    if name == "mfx.type":
        # It ends on the type whose first slot is dragged.
        return [*rig.model.gs.mfx.types, rig.machine.values[name]]
    if name.endswith(".tone"):
        return [bytes([0, program]) for program in range(0, 96, 2)]
    scale = rig.model.parameters[name].scale
    there = [scale.pack(scale.high - (scale.high - scale.low) * step // 24) for step in range(25)]
    return there + there[::-1]


def measure_dragging(built_in, seconds=60):
    rig = Rig(ORGAN_AND_STRINGS).insert("OD>Chorus", {"mfx.reverb-send": "60"})
    moves = itertools.cycle([rig.dt1(name, data) for name in KNOBS for data in positions(rig, name)])
    pad, tempo = phrase("pad"), 152
    parts = (pad.events(0, tempo), pad.events(1, tempo, 12), phrase("drums").events(9, tempo / 2))
    with idle_process() as idle_for, playing(rig, built_in) as (link, meters):
        control = idle_for(seconds)
        link.loop(Loop(tuple(sorted(itertools.chain(*parts))), pad.seconds(tempo)))
        meters.clear()
        end, sent = time.perf_counter() + seconds, 0
        while time.perf_counter() < end:
            link.send(next(moves))
            sent += 1
        stall = control.get()
    longest = 1000 * max(meter.answered - meter.asked for meter in meters)
    print(
        f"  {sent} knob moves in {seconds} s, over {sum(meter.seconds for meter in meters):.1f} s of sound:"
        f" {dropouts(meters)} dropouts; target 0. The slowest {PERIOD_MS} ms took {longest:.1f} ms,"
        f" and an idle process was held up for {stall:.0f} ms"
    )


if __name__ == "__main__":
    font = system_soundfont()
    sources = {"Built-in voices": lambda: None} | ({"FluidSynth": lambda: SoundFont(font)} if font else {})
    for title, source in sources.items():
        measure_speed(title, source)
        measure_key_to_sound(built_in=title != "FluidSynth")
        measure_dragging(built_in=title != "FluidSynth")
