"""Plays a phrase on an emulated keyboard into a WAV file, as fast as it will go."""

import io
import wave
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from app.emulator.machine import Machine
from app.sound.dsp import BLOCK_SECONDS, RATE, Audio
from app.sound.engine import FRAME_BYTES, Engine, to_16_bit
from app.sound.recipes import is_previewed
from app.sound.voices.soundfont import SoundFont
from models import words
from models.codecs import encode
from models.setups.setup import Setup
from models.songs import phrases

PART = "part.1"
# Far longer than any reverb: only a delay at nearly full feedback gets here.
LONGEST_TAIL = 120.0
_FADE_BLOCKS = round(3 / BLOCK_SECONDS)
_CLOSING_FRAMES = RATE // 10
# What can keep a part from sounding.
_GATES = ("rx-channel", "rx-note", "level", "key-low", "key-high")


class Recording(NamedTuple):
    wav: bytes
    seconds: float
    phrase: phrases.Phrase
    # Where it is not what the setup asks for, or not what one would expect.
    remarks: list[str]


def record(setup: Setup, phrase: phrases.Phrase | None = None, soundfont: Path | None = None) -> Recording:
    """One round of the phrase, and then for as long as anything can be heard. With no phrase, one that suits part 1."""
    machine = Machine(setup.instrument)
    for message in encode.messages(Setup(model=setup.model, values=setup.values), use_channel=True):
        machine.handle(message)
    engine = Engine(machine.model, SoundFont(soundfont) if soundfont else None)
    machine.listen(engine)
    phrase = phrase or phrases.phrase("drums" if machine.memory.byte(f"{PART}.rhythm") else "chords")
    heard = b"".join(map(to_16_bit, _play(machine, engine, phrase))).rstrip(b"\0")
    frames = max(len(heard) // FRAME_BYTES + _CLOSING_FRAMES, round(phrase.seconds() * RATE))
    remarks = list(_differences(machine, setup))
    if not heard:
        remarks.append(_why_silent(machine))
    if not engine.at_rest:
        remarks.append(f"The effects were still sounding {LONGEST_TAIL:.0f} s after the phrase, and are faded out.")
    return Recording(_wav(heard.ljust(frames * FRAME_BYTES, b"\0")), frames / RATE, phrase, remarks)


def _play(machine: Machine, engine: Engine, phrase: phrases.Phrase) -> Iterator[Audio]:
    channel, done = machine.memory.byte(f"{PART}.rx-channel"), 0
    for time, message in phrase.events(channel) if channel < 16 else ():
        while done < round(time / BLOCK_SECONDS):
            done += 1
            yield engine.render()
        machine.handle(message)
    for left in range(round((phrase.seconds() + LONGEST_TAIL) / BLOCK_SECONDS) - done, 0, -1):
        if engine.at_rest:
            return
        yield engine.render() * min(left / _FADE_BLOCKS, 1)


def _differences(machine: Machine, setup: Setup) -> Iterator[str]:
    model, values = machine.model, machine.values
    refused = [name for name, data in setup.values.items() if values[name] != data]
    if refused := [name for name in refused if not model.parameters[name].hidden]:
        yield f"The emulated {model.name} did not take the file's {words.listed(refused)}."
    if model.gs.mfx and not is_previewed(model, values["mfx.type"]):
        kind = model.gs.mfx.type_scale.text(values["mfx.type"])
        yield f"The {model.gs.mfx.title} type {kind} is not previewed, so sound passes through it unchanged."


def _why_silent(machine: Machine) -> str:
    gates = (machine.model.parameters[name] for name in ("master.volume", *(f"{PART}.{key}" for key in _GATES)))
    moved = [f"{one.name}={one.scale.text(data)}" for one in gates if (data := machine.values[one.name]) != one.default]
    return "Part 1 makes no sound with these settings" + (f": see {words.listed(moved)}." if moved else ".")


def _wav(frames: bytes) -> bytes:
    content = io.BytesIO()
    with wave.open(content, "wb") as file:
        file.setnchannels(2)
        file.setsampwidth(2)
        file.setframerate(RATE)
        file.writeframes(frames)
    return content.getvalue()
