"""Sends keys and pedals on to zones, so that each is let go wherever it was pressed."""

from collections import Counter

from models.setups.key_zones import Zone
from models.songs.song import is_note_on

_NOTE_OFF, _NOTE_ON, _KEY_PRESSURE, _CONTROL, _PRESSURE, _BEND = 0x80, 0x90, 0xA0, 0xB0, 0xD0, 0xE0
# Where each is at rest: modulation, expression, damper, sostenuto and soft. Any other would edit the part.
_RESTS = {1: 0, 11: 127, 64: 0, 66: 0, 67: 0}
_ALL_OFF = (120, 121, 123)


def is_note(message: bytes) -> bool:
    return len(message) == 3 and message[0] & 0xF0 in (_NOTE_OFF, _NOTE_ON)


class KeyRouter:
    def __init__(self) -> None:
        self._zones: tuple[Zone, ...] = ()
        # For each key that is down: the channel that it came on, and the channels and notes that it plays.
        self._keys: dict[int, tuple[int, list[tuple[int, int]]]] = {}
        self._holders: Counter[tuple[int, int]] = Counter()
        # The message that puts each pedal or wheel back, for those that are not at rest.
        self._moved: dict[bytes, None] = {}

    def set_zones(self, zones: tuple[Zone, ...]) -> list[bytes]:
        """Keys that are down go on sounding. A channel that drops out has its pedals lifted."""
        self._zones, kept = zones, {zone.channel for zone in zones}
        lifted = [rest for rest in self._moved if rest[0] & 0x0F not in kept]
        self._moved = {rest: None for rest in self._moved if rest not in lifted}
        return lifted

    def release(self) -> list[bytes]:
        messages = [*(bytes([_NOTE_OFF + channel, note, 0]) for channel, note in self._holders), *self._moved]
        self._keys, self._holders, self._moved = {}, Counter(), {}
        return messages

    def route(self, message: bytes) -> list[bytes]:
        kind, source = message[0] & 0xF0, message[0] & 0x0F
        if len(message) != (2 if kind == _PRESSURE else 3):
            return []
        if is_note_on(message):
            return self._press(source, message[1], message[2])
        if is_note(message):
            return self._let_go(source, message[1], message[2] if kind == _NOTE_OFF else 0)
        if kind == _KEY_PRESSURE:
            _, played = self._keys.get(message[1], (0, []))
            return [bytes([kind + channel, note, message[2]]) for channel, note in played]
        if kind == _CONTROL and message[1] in _ALL_OFF:
            return self.release()
        if kind == _CONTROL and message[1] in _RESTS:
            return self._move(message, bytes([message[1], _RESTS[message[1]]]))
        if kind in (_PRESSURE, _BEND):
            return self._move(message, b"\x00" if kind == _PRESSURE else b"\x00\x40")
        return []

    def _press(self, source: int, key: int, velocity: int) -> list[bytes]:
        # A keyboard that layers two tones of its own sends each key on two channels.
        if key in self._keys and self._keys[key][0] != source:
            return []
        zones = (zone for zone in self._zones if key in zone.keys and velocity in zone.velocities)
        played = list(dict.fromkeys((zone.channel, key + zone.shift) for zone in zones if 0 <= key + zone.shift < 128))
        ended = self._let_go(source, key, 0)
        self._keys[key] = (source, played)
        self._holders.update(played)
        return [*ended, *(bytes([_NOTE_ON + channel, note, velocity]) for channel, note in played)]

    def _let_go(self, source: int, key: int, velocity: int) -> list[bytes]:
        if key not in self._keys or self._keys[key][0] != source:
            return []
        _, played = self._keys.pop(key)
        # After a transposition, another key may be holding the same note.
        self._holders -= Counter(played)
        return [bytes([_NOTE_OFF + one[0], one[1], velocity]) for one in played if one not in self._holders]

    def _move(self, message: bytes, at_rest: bytes) -> list[bytes]:
        statuses = [bytes([(message[0] & 0xF0) + one]) for one in dict.fromkeys(zone.channel for zone in self._zones)]
        for status in statuses:
            if message[1:] == at_rest:
                self._moved.pop(status + at_rest, None)
            else:
                self._moved[status + at_rest] = None
        return [status + message[1:] for status in statuses]
