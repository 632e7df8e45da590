"""What a keyboard sends of its own accord: changes on its panel, resets, lyrics and dumps."""

import math
from collections.abc import Callable

from app.keyboard.keyboard import Keyboard
from app.keyboard.live.events import Events
from app.keyboard.live.outbox import Outbox
from app.keyboard.live.state import SILENT, DeviceState
from app.midi.link import is_dump_packet
from models.codecs import universal
from models.codecs.channel import ChannelDecoder
from models.codecs.explain import single_values
from models.parameters.parameter import Area, Values
from models.protocol import arranger, sysex
from models.protocol.modes import KeyboardMode, mode_of
from models.protocol.sysex import DT1, GS
from models.setups import side_effects
from models.setups.arranger_channels import ArrangerChannels

_DUMP_ENDS_AFTER = 1.5
# Far over any keyboard's whole memory.
_LONGEST_DUMP = 4_000_000


class UnsolicitedHandler:
    def __init__(
        self,
        keyboard: Keyboard,
        state: DeviceState,
        outbox: Outbox,
        events: Events,
        on_reset: Callable[[KeyboardMode], None],
    ) -> None:
        self._keyboard, self._model, self._state, self._outbox = keyboard, keyboard.model, state, outbox
        self._events, self._on_reset = events, on_reset
        self._channels = ChannelDecoder(self._model, from_panel=True)
        self._dump = bytearray()
        self._dump_heard_at = -math.inf

    def take(self, raw: bytes) -> None:
        if raw[0] != 0xF0:
            self._take_channel_message(raw)
            return
        message = sysex.parse_valid(raw)
        if mode := mode_of(raw):
            self._on_reset(mode.enters)
            self._events.notice(f"The {self._model.name} sent a {mode.label}, so its settings are no longer known.")
        elif is_dump_packet(raw):
            self._gather(raw)
        elif message is None:
            self._changed(universal.writes(self._model, self._state.held, raw) if raw[-1] == 0xF7 else {})
        elif lyric := arranger.lyric_of(message):
            self._events.lyric(lyric)
        elif (message.protocol, message.command, message.device_id) == (GS, DT1, self._keyboard.device_id):
            self._changed(single_values(self._model, message.packet))

    def _take_channel_message(self, raw: bytes) -> None:
        self._outbox.selected.follow(raw, from_panel=True)
        if raw[0] & 0xF0 == 0xC0:
            self._channels.arranger = self._arranger_channels()
        if self._channels.selection(raw):
            self._state.doubt_the_mix(
                self._keyboard.can_read, forget=self._channels.arranger.is_user_program((raw[0] & 0x0F) + 1)
            )
        writes = self._channels.writes(self._state.held, raw)
        self._changed(writes)
        self._doubt_other_parts(writes)

    def _arranger_channels(self) -> ArrangerChannels:
        """Where the mode is not known, these bytes are far more likely a style than a tone."""
        return ArrangerChannels() if self._keyboard.mode is KeyboardMode.GS else self._state.arranger_channels

    def _doubt_other_parts(self, writes: Values) -> None:
        """A channel message does not say which of two sets of parts it is about, so both are read."""
        model, state = self._model, self._state
        for one in (model.parameters[name] for name in writes):
            if (part := model.parts.get(one.owner)) and self._keyboard.can_read(one):
                others = (
                    f"{parts.prefix}.{part.number}.{one.key}"
                    for parts in model.gs.part_sets
                    if parts is not part.part_set
                )
                doubted = {name: state.held[name] for name in others if name in state.held and name not in self._outbox}
                state.report(doubted, confirmed=False)
                state.stale |= dict.fromkeys(doubted)

    def _gather(self, raw: bytes) -> None:
        now = self._keyboard.link.clock.now()
        # A reply that came too late, or the rest of one that was cancelled, is no dump of the player's.
        if not self._dump and now - self._keyboard.unfinished_at < _DUMP_ENDS_AFTER:
            self._keyboard.unfinished_at = now
            return
        self._dump += raw
        self._dump_heard_at = -math.inf if len(self._dump) > _LONGEST_DUMP else now
        self.finish_dump()

    @property
    def is_dumping(self) -> bool:
        return bool(self._dump)

    def finish_dump(self, *, at_once: bool = False) -> None:
        if self._dump and (at_once or self._keyboard.link.clock.now() - self._dump_heard_at > _DUMP_ENDS_AFTER):
            dump, self._dump = bytes(self._dump), bytearray()
            self._events.dump(dump)

    def _changed(self, writes: Values) -> None:
        """Shown at once, and then read, since it may be a late reply or be meant for another instrument's parts."""
        state, parameters = self._state, self._model.parameters
        changes = {
            name: data
            for name, data in writes.items()
            if name in parameters and name not in self._outbox and state.held.get(name) != data
            if not (name in state.silenced and data == SILENT)
        }
        if not changes:
            return
        altered = side_effects.outcome(self._model, state.held, changes)
        state.learn({name: data for name, data in altered.items() if name not in self._outbox}, confirmed=False)
        if self._keyboard.readable:
            readable = (
                name
                for name in altered
                if parameters[name].address is not None and self._keyboard.can_read(parameters[name])
            )
            state.stale |= {name: None for name in readable if name in changes or parameters[name].area is Area.SETUP}
