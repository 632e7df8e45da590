"""The emulated keyboard's keys and buttons. Each method does what a hand would, and returns what is transmitted."""

from app.emulator.assumptions import Assumption
from app.emulator.machine import Machine
from models.parameters.zones import Hand
from models.protocol.arranger import Selection
from models.protocol.modes import KeyboardMode
from models.setups.arranger_channels import ArrangerChannels

_CONTROLS = {"level": 7, "pan": 10, "reverb": 91, "chorus": 93}
_PARTS = {Hand.RIGHT: 4, Hand.LAYER: 6, Hand.LEFT: 11}
_CHANNELS_IN_GLOBALS = {Hand.RIGHT: "upper", Hand.LEFT: "lower"}
# The right hand's lowest key while the keys are split: C4.
SPLIT_KEY = 60


class FrontPanel:
    def __init__(self, machine: Machine) -> None:
        self._machine, self._memory = machine, machine.memory
        # The parts that each key which is down began on.
        self._down: dict[int, list[str]] = {}

    @property
    def right_hand(self) -> list[str]:
        return self.parts_of(Hand.RIGHT)

    def parts_of(self, hand: Hand) -> list[str]:
        """The parts that a hand plays while it is on."""
        machine, arranger = self._machine, self._machine.model.arranger
        if arranger and arranger.channels_in_globals:
            kind = _CHANNELS_IN_GLOBALS.get(hand) if machine.mode is KeyboardMode.ARRANGER else None
            if channel := kind and machine.arranger.channel(kind):
                return machine.controllers.parts_on(channel - 1)
            if hand is not Hand.RIGHT:
                return []
        return [f"{machine.model.gs.part_sets[-1].prefix}.{_PARTS[hand]}"]

    def parts_under(self, note: int) -> list[str]:
        """The parts that this key plays."""
        on = [hand for hand in Hand if hand in self._machine.arranger.hands_on and self.parts_of(hand)]
        is_left = Hand.LEFT in on and note < SPLIT_KEY
        return [owner for hand in on if (hand is Hand.LEFT) == is_left for owner in self.parts_of(hand)]

    def switch_hand(self, hand: Hand, on: bool) -> list[bytes]:
        """As the Dual and Split buttons do."""
        hands = self._machine.arranger.hands_on
        (hands.add if on else hands.discard)(hand)
        return []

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
        if velocity:
            self._down[note] = self.parts_under(note)
        for owner in self._down[note] if velocity else self._down.pop(note, self.parts_under(note)):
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
