"""The emulated keyboard's keys and buttons. Each method does what a hand would, and returns what is transmitted."""

from app.emulator.assumptions import Assumption
from app.emulator.machine import Machine
from models.protocol.arranger import Selection
from models.protocol.modes import KeyboardMode
from models.setups.arranger_channels import ArrangerChannels

_CONTROLS = {"level": 7, "pan": 10, "reverb": 91, "chorus": 93}
_RIGHT_HAND = 4


class FrontPanel:
    def __init__(self, machine: Machine) -> None:
        self._machine, self._memory = machine, machine.memory

    @property
    def right_hand(self) -> list[str]:
        """The parts that the keys play."""
        machine = self._machine
        if upper := machine.arranger.channel("upper") if machine.mode is KeyboardMode.ARRANGER else None:
            return machine.controllers.parts_on(upper - 1)
        return [f"{machine.model.gs.part_sets[-1].prefix}.{_RIGHT_HAND}"]

    def switch_mode(self, mode: KeyboardMode) -> list[bytes]:
        self._machine.switch_mode(mode)
        return []

    def set_channels(self, channels: ArrangerChannels) -> list[bytes]:
        named = {
            "basic": channels.basic,
            "style": channels.style,
            "note-to-arranger": next(iter(channels.chords), None),
        }
        is_able = Assumption.ARRANGER_CHANNELS not in self._machine.untrue
        self._machine.arranger.panel_channels = {kind: one for kind, one in named.items() if one and is_able}
        return []

    def play(self, note: int, velocity: int) -> list[bytes]:
        """A velocity of 0 lets the key go."""
        machine, sent = self._machine, []
        is_heard = machine.arranger.local_control and Assumption.KEYS_PLAY_A_PART not in machine.untrue
        for owner in self.right_hand:
            message = bytes([0x90 + self._channel(owner) % 16, note, velocity])
            for listener in self._memory.listeners if is_heard else ():
                listener.performed(owner, message)
            sent += [message] * (self._channel(owner) < 16)
        return sent

    def set(self, name: str, data: bytes) -> list[bytes]:
        """A part's tone, level, pan and sends are transmitted. Anything else changes in silence."""
        owner, _, key = name.rpartition(".")
        self._memory.write(name, data)
        self._memory.announce()
        if owner not in self._machine.model.parts or (channel := self._channel(owner)) >= 16:
            return []
        if key == "tone":
            return Selection("", data[0], self._memory.byte(f"{name}-lsb"), data[1]).messages(channel + 1)
        return [bytes([0xB0 + channel, _CONTROLS[key], data[0]])] if key in _CONTROLS else []

    def choose_style(self, style: Selection) -> list[bytes]:
        """Or a division of the one that is playing, such as a fill."""
        return self._choose(style, "style")

    def choose_user_program(self, program: Selection) -> list[bytes]:
        return self._choose(program, "basic")

    def _choose(self, selection: Selection, kind: str) -> list[bytes]:
        arranger = self._machine.arranger
        channel = arranger.channel(kind) if self._machine.mode is not KeyboardMode.GS else None
        sent = selection.messages(channel) if channel else []
        for message in sent:
            arranger.receive(message)
        return sent

    def _channel(self, owner: str) -> int:
        return self._memory.byte(f"{owner}.rx-channel")
