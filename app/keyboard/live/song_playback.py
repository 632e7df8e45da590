"""Plays a song on the transport thread, with the user's edits in it, and keeps the device state true meanwhile.

`advance` runs inside any wait of the link's, so it sends and takes note, and no more. `work` runs between the
connection's other steps, and only it touches the outbox and the device state.
"""

import math
from bisect import bisect_left
from collections import deque
from collections.abc import Callable, Collection

from app.keyboard.keyboard import Keyboard
from app.keyboard.live.outbox import Outbox
from app.keyboard.live.remote import PlayOptions
from app.keyboard.live.state import SILENT, DeviceState
from app.midi.player import TOO_LATE, Sounding
from models.parameters.parameter import Values
from models.planner.routes import with_dependents
from models.protocol.modes import GS_RESET, ModeMessage, mode_of
from models.setups.side_effects import drum_map, is_trigger, reloaded_by
from models.songs.edits import SongEdits, Wanted
from models.songs.outline import Outline
from models.songs.phrases import within_midi
from models.songs.replacing import Replacer
from models.songs.sending import is_sent, single_messages
from models.songs.song import is_note_on
from models.songs.state import SELECTORS, SongState, at_rest, song_parts


class SongPlayback:
    def __init__(
        self,
        keyboard: Keyboard,
        state: DeviceState,
        outbox: Outbox,
        outline: Outline,
        *,
        send_reset: Callable[[ModeMessage], None],
        on_stop: Callable[[], None],
    ) -> None:
        """`on_stop` is called when it stops unasked: at the end, for a job, or because the keyboard was reset."""
        self._keyboard, self._link, self._model = keyboard, keyboard.link, keyboard.model
        self._state, self._outbox, self._outline, self._song = state, outbox, outline, outline.song
        self._send_reset, self._on_stop = send_reset, on_stop
        self._first = self._song.first_note or 0
        self._edits, self._options = SongEdits(), PlayOptions()
        self._replacer = Replacer(outline, self._edits, lambda: state.silenced)
        # Whether a GS Reset goes before the song.
        self.resets_first = True
        self.is_playing = self._is_loaded = False
        # From a reset or a jump until the next note, the song waits for its settings, and not the other way round.
        self._is_settling = True
        self._index, self._paused_at, self._origin = 0, self._song.seconds[self._first], 0.0
        # Where to go on from, in seconds, once the song's opening has been sent.
        self._goal: float | None = None
        self._sysex: deque[bytes] = deque()
        self._news: dict[str, bytes | None] = {}
        self._sounding = Sounding()
        # The notes that were sent for each of the song's that is held, since the transposition may change under it.
        self._moved: dict[bytes, list[int]] = {}
        self._drum_channels: set[int] | None = None
        self._has_woken = False

    @property
    def position(self) -> float:
        if not self.is_playing or self._goal is not None:
            return self._paused_at
        reached = (self._link.clock.now() - self._origin) * self._options.speed
        return min(reached, self._song.seconds[min(self._index, len(self._song.events) - 1)])

    @property
    def is_preparing(self) -> bool:
        return self._goal is not None or (self._is_loaded and self._is_settling and self._is_behind)

    @property
    def own_values(self) -> Values:
        return self._replacer.own.values

    def play(self) -> None:
        if not self.is_playing:
            if self._is_loaded and self._goal is None and self._index < len(self._song.events):
                self._send_controls(self._replacer.own, only_held=True)
                self._is_settling, self._origin = True, self._link.clock.now() - self._paused_at / self._options.speed
            elif self._goal is None:
                self.seek(self._paused_at if self._paused_at < self._song.length else 0.0)
            self.is_playing = True

    def pause(self) -> None:
        self._paused_at, self.is_playing = self.position, False
        self._release()

    def seek(self, seconds: float) -> None:
        self._release()
        self._goal = self._paused_at = max(seconds, self._song.seconds[self._first])
        self._is_settling = True
        if not self._is_loaded:
            self._is_loaded, self._index, self._news = True, 0, {}
            self._replacer = Replacer(self._outline, self._edits, lambda: self._state.silenced)
            self._sysex.clear()
            if self.resets_first:
                self._send(GS_RESET.message(self._keyboard.device_id))

    def stop(self) -> None:
        """Not by the user's wish. The keyboard may be changed next, so the song begins afresh with its reset."""
        was_active = self.is_playing or self._goal is not None
        self.pause()
        self._sysex.clear()
        if self._news:
            self._state.learn(dict.fromkeys(self._news))
        self._is_loaded, self._goal, self._news = False, None, {}
        if was_active:
            self._on_stop()

    def set_options(self, options: PlayOptions) -> None:
        position, self._options = self.position, options
        self._origin = self._link.clock.now() - position / options.speed

    def set_edits(self, edits: SongEdits) -> None:
        before, own = self._replacer.wanted, self._replacer.own.values
        self._edits, self._replacer.wanted = edits, Wanted(self._outline, edits)
        if self._is_loaded:
            names = before.names | self._replacer.wanted.names
            self._set([name for name in names if before.at(name, own, self._index - 1) != self._wanted(name)])

    def advance(self, now: float) -> float:
        """Sends what is due, and returns when more will be."""
        events, seconds = self._song.events, self._song.seconds
        while self._is_loaded and self._index < len(events):
            _, _, data, is_ours = events[self._index]
            is_opening = self._index < self._first
            if not (is_opening or (self.is_playing and self._goal is None)):
                break
            due = now if is_opening else self._origin + seconds[self._index] / self._options.speed
            if self._is_settling and is_ours and is_note_on(data):
                due = max(due, self._link.wire_free_at)
            if due > now:
                return self._wake(now, due)
            if is_ours and self._must_wait(data):
                break
            if self._is_settling and not is_opening:
                self._origin = now - seconds[self._index] / self._options.speed
            self._index += 1
            if is_ours and data[0] < 0xB0:
                self._play_note(data, is_late=now - due > TOO_LATE and not self._is_settling)
            elif is_ours and is_sent(self._model, data):
                for message in self._replacer.replace(self._index - 1, data):
                    self._send(message)
        return self._wake(now, math.inf)

    @property
    def has_work(self) -> bool:
        is_over = self.is_playing and self._index == len(self._song.events)
        return bool(self._sysex or self._news or is_over or (self._goal is not None and self._index >= self._first))

    def work(self) -> None:
        self._has_woken = False
        if self._sysex:
            self._link.wait_for_turn()
            if self._sysex and (mode := mode_of(self._sysex[0])):
                self._release()
                self._send_reset(mode)
            elif self._sysex:
                self._link.send_now(self._sysex[0])
            if self._sysex:
                self._sysex.popleft()
        elif self._news:
            self._take_news()
        elif self._goal is not None:
            # A keyboard that has just been reset takes nothing yet.
            self._link.wait_for_turn()
            if self._goal is not None:
                self._jump(self._goal)
        elif self._options.loops:
            self.seek(0.0)
        else:
            self.pause()
            self._paused_at = self._song.length
            self._on_stop()

    @property
    def _is_behind(self) -> bool:
        return bool(self._sysex or self._news or self._outbox)

    def _wake(self, now: float, due: float) -> float:
        """Ends the link's wait once, when there is something for `work`."""
        is_new, self._has_woken = self.has_work and not self._has_woken, self.has_work
        return now if is_new else due

    def _must_wait(self, message: bytes) -> bool:
        return self._is_settling and (bool(self._sysex) or (is_note_on(message) and self._is_behind))

    def _play_note(self, message: bytes, *, is_late: bool) -> None:
        status, note, velocity = message
        key, is_on = bytes([status & 0x0F, note]), is_note_on(message)
        if is_on:
            self._is_settling = False
            if is_late:
                return
            shift = self._options.transpose
            note = within_midi(note + shift) if shift and status & 0x0F not in self._drums() else note
            self._moved.setdefault(key, []).append(note)
        elif held := self._moved.get(key):
            note = held[0] if status >= 0xA0 else held.pop(0)
        else:
            return
        self._transmit(bytes([status, note, velocity]))

    def _drums(self) -> set[int]:
        if self._drum_channels is None:
            heard = self._replacer.heard
            drummers = (owner for owner in song_parts(self._model) if drum_map(self._model, heard.values, owner))
            self._drum_channels = set(map(heard.channel_of, drummers))
        return self._drum_channels

    def _transmit(self, message: bytes) -> None:
        self._sounding.follow(message)
        self._link.transmit(message)

    def _release(self) -> None:
        # A key that was struck twice may need as many ends.
        ends = [bytes([0x80 + key[0], note, 0]) for key, notes in self._moved.items() for note in notes]
        self._moved = {}
        for message in ends:
            self._transmit(message)
        for message in self._sounding.release():
            self._link.transmit(message)

    def _send(self, message: bytes) -> None:
        heard, device_id = self._replacer.heard, self._keyboard.device_id
        if message[0] != 0xF0:
            self._transmit(message)
            self._news |= heard.take(message).altered
            return
        self._drum_channels, mode = None, mode_of(message)
        self._is_settling = self._is_settling or mode is not None
        pieces = [mode.message(device_id)] if mode else single_messages(self._model, message, device_id)
        for piece in pieces:
            self._news |= heard.take(piece).altered
            if mode or self._sysex or not self._link.is_free:
                self._sysex.append(piece)
            else:
                self._link.send_now(piece)
        if pieces != [message] and not mode:
            # What the keyboard would not take as it stands, such as part of a value, goes by the planner.
            own = self._replacer.own
            self._news |= {name: heard.values.get(name) for name in own.chosen if self._is_lacking(name)}

    def _is_lacking(self, name: str) -> bool:
        return self._replacer.heard.values.get(name) != self._wanted(name) and name not in self._state.silenced

    def _wanted(self, name: str) -> bytes | None:
        return self._replacer.wanted.at(name, self._replacer.own.values, self._index - 1)

    def _take_news(self) -> None:
        """What the song has set is known, and what it has undone of the user's is sent again."""
        state, news, self._news = self._state, self._news, {}
        wrong = {name for name, data in news.items() if (self._wanted(name) or data) != data}
        silenced = news.keys() & state.silenced.keys()
        state.learn({name: data for name, data in news.items() if self._is_news(name, data, wrong)}, confirmed=False)
        for name in wrong | silenced:
            state.unverified.pop(name, None)
            state.held.pop(name, None) if (data := news[name]) is None else state.held.update({name: data})
        self._set(wrong | silenced)

    def _is_news(self, name: str, data: bytes | None, wrong: Collection[str]) -> bool:
        state = self._state
        return name not in wrong and name not in state.silenced and state.held.get(name) != data

    def _set(self, names: Collection[str], again: Collection[str] = ()) -> None:
        """Gives the keyboard these as they should be now, with all that a macro or kit among them reloads."""
        model, state, replacer = self._model, self._state, self._replacer
        triggers = [name for name in names if is_trigger(name)]
        if triggers:
            after = replacer.own.values | {name: data for name in replacer.wanted.names if (data := self._wanted(name))}
            reloaded = with_dependents(model, after, triggers) & (replacer.own.chosen | replacer.wanted.names)
            names = {*names, *reloaded, *(f"{name}-lsb" for name in triggers if f"{name}-lsb" in after)}
        values = {name: data for name in names if (data := self._wanted(name)) and self._can_carry(name, data)}
        for name in values.keys() & state.silenced.keys():
            state.silenced[name] = values[name]
        state.report(values, confirmed=False)
        is_whole = bool(triggers or again)
        sent = {
            name: data
            for name, data in values.items()
            if is_whole or name in self._outbox or state.held.get(name) != (SILENT if name in state.silenced else data)
        }
        if sent:
            self._outbox.add(sent, [name for name in again if name in sent])
        replacer.heard.assume(values)
        self._drum_channels = None

    def _can_carry(self, name: str, data: bytes) -> bool:
        parameter = self._model.parameters[name]
        return parameter.hidden or parameter.scale.holds(data)

    def _jump(self, seconds: float) -> None:
        """Sends only what differs between here and there."""
        model, old = self._model, self._replacer.own
        index = max(bisect_left(self._song.seconds, seconds - 1e-9), self._first)
        new = old if index == self._index else self._outline.state_at(index, lambda data: is_sent(model, data))
        self._replacer.own, self._index, self._goal = new, index, None
        names = {name for name, _ in old.values.items() ^ new.values.items()}
        lost = {name for name in names if name not in new.values and not name.endswith("-lsb")}
        triggers = ["mfx.type", *(f"{owner}.tone" for owner in song_parts(model))]
        again = [
            one for one in triggers if one in new.values and lost.intersection(reloaded_by(model, new.values, one))
        ]
        lsbs = {name for name in names if name.endswith(".tone-lsb") and any(old.values.get(name, b""))}
        again += [name.removesuffix("-lsb") for name in lsbs - new.values.keys()]
        self._state.learn(dict.fromkeys(lost - self._replacer.wanted.names))
        self._set({*names, *again, *filter(self._is_lacking, self._replacer.wanted.names)}, again)
        if new is not old:
            for message in (rest for key in old.controls.keys() - new.controls.keys() for rest in at_rest(key)):
                self._transmit(message)
        self._send_controls(new, only_held=new is old)
        self._origin = self._link.clock.now() - seconds / self._options.speed

    def _send_controls(self, state: SongState, *, only_held: bool) -> None:
        """Pedals, wheels and latched numbers. With `only_held`, just those that a pause has let go."""
        keys = sorted(state.controls, key=lambda key: len(key) == 2 and key[1] in SELECTORS)
        for message in (message for key in keys for message in state.controls[key]):
            if not only_held or Sounding.is_held_by(message):
                self._transmit(message)
                self._replacer.heard.take(message)
