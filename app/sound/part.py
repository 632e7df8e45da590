"""What a part's settings and controllers come to, in the terms that a voice needs."""

from collections import defaultdict

from app.sound.memory import SoundState
from models.parameters.gs.part import MATRIX_DESTINATIONS, MATRIX_SOURCES

MODULATION, EXPRESSION = 1, 11
HOLD, SOSTENUTO, SOFT = 64, 66, 67
_MODIFY = ("vibrato-rate", "vibrato-depth", "vibrato-delay", "cutoff", "resonance", "attack", "decay", "release")


class PartRenderer:
    def __init__(self, owner: str, memory: SoundState) -> None:
        self.owner, self.memory = owner, memory
        # Counts changes, so that a voice can tell when to look again.
        self.version = 0
        self.last_note: int | None = None
        self._controls: dict[int, int] = {}
        self._bend = self._pressure = 0.0
        self.retune()

    def raw(self, key: str, otherwise: int = 0) -> int:
        return self.memory.raw(f"{self.owner}.{key}", otherwise)

    def retune(self) -> None:
        memory, owner = self.memory, self.owner
        self.version += 1
        self.drum_map = self.raw("rhythm") if self.raw("rhythm") in (1, 2) else 0
        self.bank, self.program = (byte & 0x7F for byte in memory.values[f"{owner}.tone"])
        self.mono = not self.raw("mono-poly") and not self.drum_map
        self.shift = 0 if self.drum_map else int(memory.amount("master.key-shift") + self._amount("key-shift"))
        self.scale = [min(byte, 127) - 64 for byte in memory.values[f"{owner}.scale-tuning"]]
        self.offset_hertz = self._amount("pitch-offset")
        self.pan = memory.pan(f"{owner}.pan") if self.raw("pan") else None
        self.modify = {key: self._amount(key) for key in _MODIFY}
        # Tuning that is the same for every note.
        self.cents = memory.amount("master.tune") + self._amount("fine-tune") + 100 * self._amount("coarse-tune")
        self._level = (self.raw("level") / 127) ** 2
        self._matrix = {
            source: {key: amount for key in MATRIX_DESTINATIONS if (amount := self._reach(source, key))}
            for source in MATRIX_SOURCES
        }
        self.sends = self._sends()

    def velocity(self, played: int) -> int:
        velocity = played * self.raw("velocity-depth") / 64 + 2 * (self.raw("velocity-offset") - 64)
        return min(max(round(velocity * (0.75 if self.pedal(SOFT) else 1)), 1), 127)

    def pedal(self, number: int) -> bool:
        return self._controls.get(number, 0) >= 64

    @property
    def glide_seconds(self) -> float:
        return 1.5 * (self.raw("portamento-time") / 127) ** 2 if self.raw("portamento") else 0

    @property
    def gain(self) -> float:
        return self._level * (self._controls.get(EXPRESSION, 127) / 127) ** 2

    def motion(self, key_pressure: float) -> dict[str, float]:
        """What the controllers add to each destination of the matrix, in the manual's units."""
        positions = {
            "mod": self._controls.get(MODULATION, 0) / 127,
            "bend": self._bend,
            "channel-pressure": self._pressure,
            "poly-pressure": key_pressure,
            "cc1": self._controls.get(self.raw("cc1-number"), 0) / 127,
            "cc2": self._controls.get(self.raw("cc2-number"), 0) / 127,
        }
        sums: dict[str, float] = defaultdict(float)
        for source, position in positions.items():
            for key, amount in self._matrix[source].items() if position else ():
                sums[key] += amount * position
        return sums

    def move(self, message: bytes) -> None:
        """A control change, channel pressure or bend."""
        self.version += 1
        kind = message[0] & 0xF0
        if kind == 0xE0:
            self._bend = (message[1] + 128 * message[2] - 8192) / 8192
        elif kind == 0xD0:
            self._pressure = message[1] / 127
        else:
            self._controls[message[1]] = message[2]

    def reset_controllers(self) -> None:
        self.version += 1
        self._controls = {}
        self._bend = self._pressure = 0.0

    def _amount(self, key: str) -> float:
        return self.memory.amount(f"{self.owner}.{key}")

    def _reach(self, source: str, key: str) -> float:
        # Nearly the whole matrix is at rest, and this is the quick way to see it.
        at_rest = self.raw(f"{source}.{key}") == MATRIX_DESTINATIONS[key].scale.zero
        return 0 if at_rest else self._amount(f"{source}.{key}")

    def _sends(self) -> tuple[float, float, float, float]:
        """Dry, reverb, chorus and insertion. A part that is inserted takes the insertion effect's sends."""
        values, name = self.memory.values, f"{self.owner}.mfx"
        reverb, chorus = self.raw("reverb") / 127, self.raw("chorus") / 127
        switch = values.get(name, b"\x00")
        # A piano's part is connected while it names the system's type.
        if switch == b"\x01" or (any(switch[:2]) and switch[:2] == values.get("mfx.type")):
            return 0, 0, 0 if "mfx.chorus-send" in values else chorus, 1
        return 1, reverb, chorus, 0
