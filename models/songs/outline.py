"""What a song plays on one model: its parts, and the tones that each goes through."""

from bisect import bisect_right
from collections.abc import Callable
from typing import NamedTuple

from models.instruments.instrument import Instrument
from models.parameters.parameter import Values
from models.parameters.tones import Tone
from models.setups.side_effects import drum_map
from models.setups.values import tone_of
from models.songs.song import Song
from models.songs.state import BANK_LSB, BANK_MSB, SongState, song_parts

MASTER_VOLUME = "master.volume"


class Passage(NamedTuple):
    """The notes that a part plays with one tone."""

    owner: str
    number: int
    # The index of the event that begins to choose the tone, and the tick and track of the first note.
    start: int
    tick: int
    track: int
    tone: Tone
    is_kit: bool
    # As the song asks for it, even where the keyboard does not hear it.
    asked: Tone


def is_level(name: str) -> bool:
    """One that a song fades."""
    return name == MASTER_VOLUME or (name.startswith("part.") and name.endswith(".level"))


class Outline:
    def __init__(self, song: Song, model: Instrument) -> None:
        self.song, self.model = song, model
        # Only of the parts that have notes.
        self.passages: dict[str, list[Passage]] = {}
        # Each level at its part's first note, and the highest that a message gives it.
        self.first_levels: dict[str, int] = {}
        self.highest_levels: dict[str, int] = {}
        # The index of the program change that each bank select belongs to.
        self.program_after: dict[int, int] = {}
        # The values that the song sets by a message of their own, and not in a dump.
        self.singly_set: set[str] = set()
        self.opening: Values = {}
        self._follow()
        self.passages = {owner: self.passages[owner] for owner in song_parts(model) if owner in self.passages}
        self._starts = {owner: [one.start for one in found] for owner, found in self.passages.items()}

    def passage_at(self, owner: str, index: int) -> int:
        return max(bisect_right(self._starts.get(owner, ()), index) - 1, 0)

    def state_at(self, index: int, is_sent: Callable[[bytes], bool] = bool) -> SongState:
        """Before the event of this index."""
        state = SongState(self.model)
        for _, _, data, is_ours in self.song.events[:index]:
            if is_ours and data[0] >= 0xB0 and is_sent(data):
                state.take(data)
        return state

    def _follow(self) -> None:
        state = SongState(self.model)
        # The channels whose next note may have another tone, and since which event.
        changed = dict.fromkeys(range(16), 0)
        selects: dict[int, list[int]] = {}
        asked: dict[tuple[int, int], int] = {}
        banks: dict[int, Tone] = {}
        for index, (tick, track, data, is_ours) in enumerate(self.song.events):
            if not is_ours or data[0] < 0x90:
                continue
            channel = data[0] & 0x0F
            if data[0] < 0xA0:
                if channel in changed and data[2]:
                    self._note(state, channel, changed.pop(channel), (tick, track), banks.get(channel))
                continue
            written, _, reset = state.take(data)
            if data[0] & 0xF0 == 0xB0 and data[1] in (BANK_MSB, BANK_LSB):
                selects.setdefault(channel, []).append(index)
                asked[channel, data[1]] = data[2]
            elif data[0] & 0xF0 == 0xC0:
                self.program_after |= dict.fromkeys(selects.pop(channel, ()), index)
                banks[channel] = Tone(data[1] + 1, asked.get((channel, BANK_MSB), 0), asked.get((channel, BANK_LSB), 0))
                changed.setdefault(channel, index)
            elif reset:
                changed, selects, asked, banks = dict.fromkeys(range(16), index) | changed, {}, {}, {}
            for name, value in written.items():
                if is_level(name):
                    self.highest_levels[name] = max(self.highest_levels.get(name, 0), value[0])
                elif data[0] == 0xF0 and name.endswith((".tone", ".rhythm", ".rx-channel")):
                    changed.setdefault(heard_on := state.channel_of(name.rpartition(".")[0]), index)
                    banks.pop(heard_on, None)
            if len(written) == 1:
                self.singly_set.update(written)
        self.opening = self.opening or state.values

    def _note(self, state: SongState, channel: int, since: int, place: tuple[int, int], asked: Tone | None) -> None:
        values = state.values
        self.opening = self.opening or dict(values)
        for owner in state.parts_on(channel):
            for name in (MASTER_VOLUME, f"{owner}.level"):
                self.first_levels.setdefault(name, values[name][0])
            tone, is_kit = tone_of(self.model, values, owner), bool(drum_map(self.model, values, owner))
            found = self.passages.setdefault(owner, [])
            if tone and (not found or (found[-1].tone, found[-1].is_kit) != (tone, is_kit)):
                found.append(Passage(owner, len(found), since if found else 0, *place, tone, is_kit, asked or tone))
