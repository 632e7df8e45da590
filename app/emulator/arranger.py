"""The emulated arranger. It plays nothing, but it remembers what it was told and knows the chord that is held."""

from collections import defaultdict, deque
from collections.abc import Callable, Collection, Mapping

from app.emulator.assumptions import Assumption
from app.emulator.memory import Memory
from models.parameters.scales import NOTE_NAMES
from models.parameters.stored import Packets, record_of
from models.parameters.zones import Hand
from models.protocol.arranger import CHORD_SIZE, CLOCKS_IN_A_BEAT, CONTINUE, DIVISIONS, HAND_SWITCHES, START, STOP
from models.protocol.modes import KeyboardMode

_SONG_POSITION, _SONG_SELECT = 0xF2, 0xF3
_RIGHT_HAND_CHANNEL = 4
_HANDS = {"Upper 1": Hand.RIGHT, "Upper 2": Hand.LAYER, "Lower": Hand.LEFT}
_QUALITIES = {(4, 7): "", (3, 7): "m", (4, 7, 10): "7", (4, 7, 11): "maj7", (3, 7, 10): "m7", (3, 6): "dim"}
_QUALITIES |= {(4, 8): "aug", (5, 7): "sus4"}


class ArrangerState:
    def __init__(
        self, memory: Memory, stored: Callable[[], Mapping[str, Packets]], untrue: Collection[Assumption]
    ) -> None:
        self._memory, self._model, self._stored, self._untrue = memory, memory.model, stored, untrue
        # False in GM/GS mode.
        self.is_on = True
        self.local_control = True
        # The channels that have been set on its panel, in place of the chart's, by the globals' names for them.
        self.panel_channels: dict[str, int] = {}
        self.reset()

    def reset(self) -> None:
        self._latched: dict[int, dict[int, int]] = defaultdict(dict)
        # The notes that are down on its chord channels.
        self.held: set[int] = set()
        self._chord = (0, "C")
        self.running = False
        # When each of the last clocks came.
        self.clocks: deque[float] = deque(maxlen=16 * CLOCKS_IN_A_BEAT)
        # As they were sent.
        self.song: int | None = None
        self.song_position = 0
        self.style_program: int | None = None
        self.user_program: str | None = None
        # Its name, or its bank as "MSB:LSB" where no table names it.
        self.style: str | None = None
        self.division: str | None = None
        self.parts_off: set[str] = set()
        # Those that its keys play.
        self.hands_on = {Hand.RIGHT}

    def channel(self, kind: str) -> int | None:
        """From 1. `kind` is as the globals name it."""
        model, arranger = self._model, self._model.arranger
        if arranger is None or not arranger.channels_in_globals:
            chart = {"basic": arranger.basic_channel, "style": arranger.style_channel} if arranger else {}
            return self.panel_channels.get(kind, chart.get(kind))
        record = record_of(self._stored()["globals"])
        number, is_on = (model.parameters[f"globals.{kind}.{key}"].place for key in ("channel", "on"))
        return number.read(record)[0] + 1 if number and is_on and is_on.read(record)[0] else None

    def receive(self, message: bytes) -> bool:
        """True if the message was the arranger's alone."""
        arranger, kind, channel = self._model.arranger, message[0] & 0xF0, (message[0] & 0x0F) + 1
        if kind == 0xB0:
            self._control(channel, message[1], message[2])
        elif kind == 0xF0:
            self._sequence(message)
        elif arranger is None or not self.is_on:
            return False
        elif kind in (0x80, 0x90) and channel in (*arranger.chord_channels, self.channel("note-to-arranger")):
            self._follow_chord(message[1], kind == 0x90 and message[2] > 0)
        elif kind == 0xC0:
            return self._select(channel, message[1])
        return False

    @property
    def tempo(self) -> float | None:
        """That of the last beat of clocks."""
        beat = list(self.clocks)[-CLOCKS_IN_A_BEAT - 1 :]
        return 60 / (beat[-1] - beat[0]) if len(beat) > CLOCKS_IN_A_BEAT else None

    @property
    def chord(self) -> str:
        return self._chord[1]

    def hear_clock(self, time: float, mode: KeyboardMode | None) -> None:
        arranger = self._model.arranger
        if arranger and (mode is not KeyboardMode.GS or arranger.syncs_in_gs_mode):
            self.clocks.append(time)

    def _sequence(self, message: bytes) -> None:
        arranger = self._model.arranger
        if arranger is None or not (self.is_on or arranger.syncs_in_gs_mode):
            return
        songs = arranger.songs
        if message in (START, STOP):
            self.running = message == START
            self.song_position *= message == STOP
        elif songs is None or (songs.gs_mode_only and self.is_on):
            return
        elif message == CONTINUE and songs.continues:
            self.running = True
        elif (message[0], len(message)) == (_SONG_POSITION, 3):
            self.song_position = message[1] + 128 * message[2]
        elif (message[0], len(message)) == (_SONG_SELECT, 2) and songs.selects:
            self.song, self.song_position = message[1], 0

    def _control(self, channel: int, number: int, value: int) -> None:
        latched, arranger = self._latched[channel], self._model.arranger
        latched[number] = value
        if number == 122 and self._model.local_control:
            self.local_control = value >= 64
        elif number in (100, 101, 121):
            latched.pop(99, None)
        elif number == 6 and arranger and latched.get(99) == 0x4F and self._hears_switches(channel):
            lsb = latched.get(98)
            names = {
                name for name, own in arranger.part_switches if own == lsb and (self.is_on or lsb in HAND_SWITCHES)
            }
            self.parts_off = self.parts_off - names if value >= 64 else self.parts_off | names
            hands = {hand for name, hand in _HANDS.items() if name in names}
            self.hands_on = self.hands_on | hands if value >= 64 else self.hands_on - hands

    def _hears_switches(self, channel: int) -> bool:
        memory = self._memory
        own = _RIGHT_HAND_CHANNEL if Assumption.SWITCHES_ON_BASIC_CHANNEL in self._untrue else self.channel("basic")
        parts = [owner for owner in self._model.parts if memory.byte(f"{owner}.rx-channel") == channel - 1]
        return channel == own and any(memory.receives(owner, "rx-nrpn") for owner in parts)

    def _select(self, channel: int, program: int) -> bool:
        arranger, latched = self._model.arranger, self._latched[channel]
        assert arranger
        bank = (latched.get(0, 0), latched.get(32, 0))
        # Where styles share the drums' channel, bank 0 is the kits'.
        if channel == self.channel("style") and (bank[0] or not arranger.shares_kits):
            named = (style.name for style in arranger.styles if (style.msb, style.lsb) == bank)
            self.style = next(named, f"{bank[0]}:{bank[1]}")
            self.division = next((name for name, number in DIVISIONS.items() if number == program), None)
            self.style_program = program
            return True
        if channel == self.channel("basic"):
            labels = (one.label for one in arranger.user_programs if one[1:] == (*bank, program))
            self.user_program = next(labels, self.user_program)
            return True
        return False

    def _follow_chord(self, note: int, down: bool) -> None:
        (self.held.add if down else self.held.discard)(note)
        pitches = {held % 12 for held in self.held}
        # Where the notes spell several chords, the lowest is the root.
        for root in (held % 12 for held in sorted(self.held, reverse=True) if down):
            quality = _QUALITIES.get(tuple(sorted((pitch - root) % 12 for pitch in pitches - {root})))
            if quality is not None:
                self._chord = (root, NOTE_NAMES[root] + quality)

    def chord_record(self) -> bytes:
        root, name = self._chord
        return bytes([0, 0, root, root]) + name.encode().ljust(CHORD_SIZE - 4, b"\0")
