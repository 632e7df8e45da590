"""How the emulated keyboard takes channel messages."""

from collections import defaultdict

from app.emulator.memory import Memory

_SWITCH_BY_KIND = {
    0x80: "rx-note",
    0x90: "rx-note",
    0xA0: "rx-poly-pressure",
    0xB0: "rx-control-change",
    0xC0: "rx-program-change",
    0xD0: "rx-channel-pressure",
    0xE0: "rx-bend",
}
_SWITCH_BY_CONTROL = {
    0: "rx-bank-select",
    1: "rx-modulation",
    7: "rx-volume",
    10: "rx-pan",
    11: "rx-expression",
    32: "rx-bank-select",
    64: "rx-hold",
    65: "rx-portamento",
    66: "rx-sostenuto",
    67: "rx-soft",
    98: "rx-nrpn",
    99: "rx-nrpn",
    100: "rx-rpn",
    101: "rx-rpn",
}
_FIRST_MODE_MESSAGE = 120
_RESET_ALL_CONTROLLERS = 121
_PORTAMENTO = 65
_CONTROLS = {5: "portamento-time", 7: "level", 10: "pan", 91: "reverb", 93: "chorus"}
# fmt: off
_SOUND_CONTROLS = {
    71: "resonance", 72: "release", 73: "attack", 74: "cutoff",
    75: "decay", 76: "vibrato-rate", 77: "vibrato-depth", 78: "vibrato-delay",
}
_PART_NRPNS = {
    0x08: "vibrato-rate", 0x09: "vibrato-depth", 0x0A: "vibrato-delay", 0x20: "cutoff",
    0x21: "resonance", 0x63: "attack", 0x64: "decay", 0x66: "release",
}
# fmt: on
_DRUM_NRPNS = {0x1A: "level", 0x1C: "pan", 0x1D: "reverb", 0x1E: "chorus"}
_DRUM_PITCH = 0x18


class Controllers:
    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        self._latched: dict[str, dict[int, int]] = defaultdict(dict)
        # Of two sets of parts, the one that hears channel messages in the keyboard's present mode.
        self.listening_set = memory.model.gs.part_sets[0]
        # In a mode that has no address for Rx NRPN.
        self.always_hears_nrpn = False

    def _receives(self, owner: str, switch: str) -> bool:
        return (switch == "rx-nrpn" and self.always_hears_nrpn) or self._memory.receives(owner, switch)

    def reset(self) -> None:
        self._latched.clear()

    def parts_on(self, channel: int) -> list[str]:
        """The parts that hear a channel, counted from 0."""
        heard = (owner for owner, part in self._memory.model.parts.items() if part.part_set == self.listening_set)
        return [owner for owner in heard if channel < 16 and self._memory.byte(f"{owner}.rx-channel") == channel]

    def receive(self, message: bytes) -> None:
        memory, kind = self._memory, message[0] & 0xF0
        for owner in self.parts_on(message[0] & 0x0F):
            if not self._passes(owner, kind, message[1]):
                continue
            if kind == 0xC0:
                self._program_change(owner, message[1])
                continue
            if kind == 0xB0:
                self._control_change(owner, message[1], message[2])
            memory.announce()
            for listener in memory.listeners:
                listener.performed(owner, message)

    def _passes(self, owner: str, kind: int, number: int) -> bool:
        if kind == 0xB0 and number >= _FIRST_MODE_MESSAGE:
            return True
        switches = [_SWITCH_BY_KIND[kind], *([_SWITCH_BY_CONTROL.get(number)] if kind == 0xB0 else [])]
        return all(self._receives(owner, switch) for switch in switches if switch)

    def _program_change(self, owner: str, program: int) -> None:
        memory, latched = self._memory, self._latched[owner]
        bank = latched.get(0, memory.byte(f"{owner}.tone"))
        if memory.byte(f"{owner}.rhythm") and bank != 0 and not memory.model.kit_banks:
            return
        memory.write(f"{owner}.tone", bytes([bank, program]))
        lsb = latched.get(32, memory.byte(f"{owner}.tone-lsb"))
        is_heard = memory.receives(owner, "rx-bank-lsb") or lsb in memory.model.always_heard_lsbs
        memory.write(f"{owner}.tone-lsb", bytes([lsb if is_heard else 0]))

    def _control_change(self, owner: str, number: int, value: int) -> None:
        latched = self._latched[owner]
        latched[number] = value
        key = _CONTROLS.get(number) or (_SOUND_CONTROLS.get(number) if self._memory.model.gm2 else None)
        if key:
            self._memory.write(f"{owner}.{key}", bytes([1 if (number, value) == (10, 0) else value]))
        elif number == _PORTAMENTO:
            self._memory.write(f"{owner}.portamento", bytes([value >= 64]))
        elif number in (126, 127):
            self._memory.write(f"{owner}.mono-poly", bytes([number == 127]))
        elif number in (98, 99, 100, 101):
            for other in (100, 101) if number < 100 else (98, 99):
                latched.pop(other, None)
        elif number == _RESET_ALL_CONTROLLERS:
            self._memory.write(f"{owner}.portamento", b"\x00")
            for other in (98, 99, 100, 101):
                latched.pop(other, None)
        elif number in (6, 38) and self._receives(owner, "rx-nrpn" if 99 in latched else "rx-rpn"):
            self._data_entry(owner, latched, value if number == 38 else None)

    def _data_entry(self, owner: str, latched: dict[int, int], fine: int | None) -> None:
        memory, value = self._memory, latched.get(6, 64)
        registered, high, low = (latched.get(101), latched.get(100)), latched.get(99), latched.get(98)
        drum = f"drum.{memory.byte(f'{owner}.rhythm')}.{low}"
        if registered == (0, 1):
            memory.write(f"{owner}.fine-tune", bytes([value, fine or 0]))
        elif fine is not None:
            return
        elif registered == (0, 0) and value <= 24:
            memory.write(f"{owner}.bend.pitch", bytes([0x40 + value]))
        elif registered == (0, 2) and 0x28 <= value <= 0x58:
            memory.write(f"{owner}.coarse-tune", bytes([value]))
        elif high == 1 and low in _PART_NRPNS:
            memory.write(f"{owner}.{_PART_NRPNS[low]}", bytes([value]))
        elif high in _DRUM_NRPNS:
            memory.write(f"{drum}.{_DRUM_NRPNS[high]}", bytes([value]))
        elif high == _DRUM_PITCH:
            memory.write(f"{drum}.pitch", bytes([max(60 + value - 64, 0)]))
