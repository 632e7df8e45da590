"""A user's changes to a song, and the value that each calls for at any point of it."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from models.parameters import effects
from models.parameters.parameter import Values
from models.parameters.tones import Tone
from models.setups import side_effects
from models.songs.outline import Outline, is_level
from models.songs.state import BANK_SWITCH, song_parts

_EMPTY: Mapping = MappingProxyType({})  # type: ignore[type-arg]


class SongEdits(NamedTuple):
    # Each holds from start to end. None leaves the song's own messages out, as for a new effect's old settings.
    values: Mapping[str, bytes | None] = _EMPTY
    # The song's own level where a changed one was chosen. Without it, that is at the part's first note.
    levels_from: Mapping[str, int] = _EMPTY
    # Tones for single passages, by part and the passage's number.
    tones: Mapping[tuple[str, int], Tone] = _EMPTY
    # Whether the song's own messages are to be spaced out as the keyboard needs.
    is_respaced: bool = False

    def __bool__(self) -> bool:
        return bool(self.values or self.tones or self.is_respaced)


def edits_for(outline: Outline, values: Values) -> SongEdits:
    """A new macro or type brings its own settings, but for a reverb's or chorus's that the song sets one by one."""
    model, loaded = outline.model, dict[str, bytes | None]()
    for name, data in values.items():
        if name == "mfx.type":
            loaded |= dict.fromkeys(f"mfx.{slot}" for slot in effects.SLOTS)
        for other, raw in side_effects.predicted(model, name, data).items():
            if other in loaded or other not in outline.singly_set or other.endswith(".character"):
                loaded[other] = raw
    return SongEdits(loaded | dict(values))


class Wanted:
    def __init__(self, outline: Outline, edits: SongEdits) -> None:
        self._outline, self._edits, model = outline, edits, outline.model
        whole = {name.removesuffix(".tone"): data for name, data in edits.values.items() if name.endswith(".tone")}
        self._tones = {
            owner: Tone(data[1] + 1, data[0], (edits.values.get(f"{owner}.tone-lsb") or b"\x00")[0])
            for owner, data in whole.items()
            if data
        }
        # The parts that get another tone, anywhere.
        self.retoned = self._tones.keys() | {owner for owner, _ in edits.tones}
        tones = (name for owner in self.retoned for name in (f"{owner}.tone", f"{owner}.tone-lsb"))
        self.chosen = frozenset(edits.values) | (model.parameters.keys() & tones)
        self._switches = self._bank_switches() - self.chosen
        links = (f"{owner}.mfx" for owner in song_parts(model) if edits.values.get("mfx.type"))
        self._links = {name for name in links if name in model.parameters and side_effects.is_effect_link(model, name)}
        self._links -= self.chosen
        # Those that the user chose, and those that must go with them.
        self.names = self.chosen | self._switches | self._links

    def tone(self, owner: str, index: int) -> Tone | None:
        """None where the song's own stays."""
        return self._edits.tones.get((owner, self._outline.passage_at(owner, index))) or self._tones.get(owner)

    def at(self, name: str, own: Values, index: int) -> bytes | None:
        """After the event of this index, where the song by itself would have the values `own`."""
        if name not in self.names:
            return own.get(name)
        if name in self._switches:
            return b"\x01"
        if name in self._links:
            link, kind = own.get(name), self._edits.values["mfx.type"]
            return kind + link[2:] if kind and link and link[:2] != effects.THRU else link
        owner, _, key = name.rpartition(".")
        if key in ("tone", "tone-lsb") and owner in self.retoned:
            tone = self.tone(owner, index)
            return own.get(name) if tone is None else tone.data if key == "tone" else bytes([tone.lsb or 0])
        data = self._edits.values[name]
        return bytes([min(self.scaled(name, own[name][0]), 127)]) if data and is_level(name) else data

    def scaled(self, name: str, level: int) -> int:
        """A part that fades in from silence is judged by its highest level."""
        outline, chosen = self._outline, (self._edits.values[name] or b"\x00")[0]
        first = self._edits.levels_from.get(name, outline.first_levels.get(name, outline.opening[name][0]))
        reference = first or outline.highest_levels.get(name)
        return round(level * chosen / reference) if reference else chosen

    def _bank_switches(self) -> set[str]:
        """GM On turns bank select off, and a piano ignores the LSB unless told otherwise."""
        model = self._outline.model
        tones = [*self._tones.items(), *((owner, tone) for (owner, _), tone in self._edits.tones.items())]
        names = {f"{owner}.{BANK_SWITCH}" for owner, tone in tones if tone.msb or tone.lsb}
        names |= {f"{one}.rx-bank-lsb" for one, tone in tones if tone.lsb and tone.lsb not in model.always_heard_lsbs}
        return names & model.parameters.keys()
