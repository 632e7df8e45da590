"""Which notes sound, as keys and pedals go down and up, and their mix onto the four buses."""

import random
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from app.sound.dsp import BLOCK, Audio, crossfade
from app.sound.part import HOLD, SOSTENUTO, PartRenderer
from app.sound.voices.voice import SLOTS, Source, Voice

MOST_VOICES = 48
_SOUND_OFF, _RESET_CONTROLLERS, _NOTES_OFF, _MONO = 120, 121, 123, 126
_FULL_MULTI = 2


class Polyphony:
    def __init__(self, source: Source) -> None:
        self.voices: list[Voice] = []
        self._source = source
        self._free = list(range(SLOTS))
        self._gains = np.zeros((SLOTS, 2, 4), np.float32)
        # For each part, the keys that are down with their velocities, the latest last.
        self._down: dict[PartRenderer, dict[int, int]] = defaultdict(dict)
        self._chance = random.Random(0)

    def perform(self, part: PartRenderer, message: bytes) -> None:
        kind = message[0] & 0xF0
        if kind == 0x90 and message[2]:
            self._key_down(part, message[1], message[2])
        elif kind in (0x80, 0x90):
            self._key_up(part, message[1])
        elif kind == 0xA0:
            for voice in self._of(part, message[1]):
                voice.press(message[2] / 127)
        elif kind == 0xB0:
            self._control(part, message)
        elif kind in (0xD0, 0xE0):
            part.move(message)

    def silence(self) -> None:
        self._down.clear()
        _cut(self.voices)

    def render(self) -> Audio:
        """A stereo block for each of the dry, reverb, chorus and insertion buses."""
        voices = self.voices
        if not voices:
            return np.zeros((4, 2, BLOCK), np.float32)
        before = self._advance()
        sounds = self._source.render(voices)
        for index, voice in enumerate(voices):
            if voice.is_filtered:
                sounds[index] = voice.filtered(sounds[index].copy())
        slots, by_side = [voice.slot for voice in voices], sounds.transpose(1, 0, 2)
        gains = self._gains[slots].transpose(1, 2, 0)
        mixed: Audio = gains @ by_side
        if before is not None:
            mixed = crossfade(before[slots].transpose(1, 2, 0) @ by_side, mixed)
        for voice in [voice for voice in voices if voice.cut or self._source.has_ended(voice)]:
            self._remove(voice)
        return mixed.transpose(1, 0, 2)

    def _advance(self) -> Audio | None:
        """Moves each voice on. Returns the gains as they were, if any has changed."""
        before = None
        for voice in self.voices:
            is_new, gains = not voice.age, voice.gains
            voice.advance()
            if voice.gains is not gains:
                before = self._gains.copy() if before is None else before
                self._gains[voice.slot].flat = voice.gains
                if is_new:
                    before[voice.slot] = self._gains[voice.slot]
        return before

    def _of(self, part: PartRenderer, key: int | None = None) -> list[Voice]:
        return [voice for voice in self.voices if voice.part is part and key in (None, voice.key)]

    def _key_down(self, part: PartRenderer, key: int, velocity: int) -> None:
        if not part.raw("key-low") <= key <= part.raw("key-high"):
            return
        if part.drum_map and not part.memory.raw(f"drum.{part.drum_map}.{key}.rx-note-on", 1):
            return
        self._down[part].pop(key, None)
        self._down[part][key] = velocity
        self._make_room()
        voice = Voice(part, self._free.pop(), key, part.velocity(velocity), self._chance.uniform(-1, 1))
        same_key, repeats = self._of(part, key), part.raw("assign-mode", 1)
        if part.mono:
            _cut(self._of(part))
        elif voice.group:
            _cut(other for other in self._of(part) if other.group == voice.group)
        elif repeats != _FULL_MULTI:
            _cut(same_key[:-1] if repeats else same_key)
        part.last_note = voice.note
        self._source.start(voice)
        self.voices.append(voice)

    def _key_up(self, part: PartRenderer, key: int) -> None:
        down = self._down[part]
        down.pop(key, None)
        lifted = [voice for voice in self._of(part, key) if voice.held]
        for voice in lifted:
            voice.held = False
        if part.mono and down and any(not voice.cut for voice in lifted):
            self._key_down(part, *next(reversed(down.items())))
        self._release_free(part)

    def _control(self, part: PartRenderer, message: bytes) -> None:
        number, was_latching = message[1], part.pedal(SOSTENUTO)
        if number == _RESET_CONTROLLERS:
            part.reset_controllers()
        elif number == _SOUND_OFF or number >= _NOTES_OFF:
            self._down[part].clear()
            for voice in self._of(part):
                voice.held = False
                voice.cut |= number == _SOUND_OFF or number >= _MONO
        else:
            part.move(message)
        if part.pedal(SOSTENUTO) != was_latching:
            for voice in self._of(part):
                voice.latched = voice.held and not was_latching
        self._release_free(part)

    def _release_free(self, part: PartRenderer) -> None:
        for voice in () if part.pedal(HOLD) else self._of(part):
            if not (voice.held or voice.latched or voice.released) and voice.drum_raw("rx-note-off", 1):
                voice.released = True
                self._source.release(voice)

    def _make_room(self) -> None:
        sounding = [voice for voice in self.voices if not voice.cut]
        if len(sounding) >= MOST_VOICES:
            min(sounding, key=lambda voice: (voice.held, not voice.released)).cut = True
        if not self._free:
            self._remove(next(voice for voice in self.voices if voice.cut))

    def _remove(self, voice: Voice) -> None:
        self._source.stop(voice)
        self.voices.remove(voice)
        self._free.append(voice.slot)


def _cut(voices: Iterable[Voice]) -> None:
    for voice in voices:
        voice.cut = True
