"""The channels on which an arranger listens: the chart's, or those in the keyboard's own globals. They count from 1."""

from typing import NamedTuple

from models.instruments.instrument import Instrument
from models.parameters.parameter import Values
from models.protocol.arranger import DIVISIONS, Selection

# The globals' names for them.
_BASIC, _STYLE, _CHORDS = "basic", "style", "note-to-arranger"
FIELDS = tuple(f"globals.{key}.{field}" for key in (_BASIC, _STYLE, _CHORDS) for field in ("channel", "on"))


class ArrangerChannels(NamedTuple):
    """None, or nothing, for one that is switched off or not known."""

    basic: int | None = None
    style: int | None = None
    chords: tuple[int, ...] = ()
    # Whether a program change in bank 0 on the style channel is the drum part's kit.
    shares_kits: bool = False

    def is_user_program(self, channel: int) -> bool:
        return channel == self.basic

    def is_style(self, channel: int, msb: int) -> bool:
        return channel == self.style and (msb != 0 or not self.shares_kits)

    def is_selection(self, channel: int, msb: int) -> bool:
        """Whether a program change in this bank is the arranger's, and no part's tone."""
        return self.is_style(channel, msb) or self.is_user_program(channel)


def arranger_channels(model: Instrument, values: Values) -> ArrangerChannels:
    arranger = model.arranger
    if arranger is None:
        return ArrangerChannels()
    if not arranger.channels_in_globals:
        return ArrangerChannels(
            arranger.basic_channel, arranger.style_channel, arranger.chord_channels, arranger.shares_kits
        )

    def channel(key: str) -> int | None:
        number = values.get(f"globals.{key}.channel")
        return number[0] + 1 if number and values.get(f"globals.{key}.on") == b"\x01" else None

    chords = channel(_CHORDS)
    return ArrangerChannels(channel(_BASIC), channel(_STYLE), (chords,) if chords else ())


def selection_text(model: Instrument, channels: ArrangerChannels, channel: int, chosen: Selection) -> str:
    """What the arranger makes of it, in words."""
    assert model.arranger
    number = f"{chosen.msb}:{chosen.lsb}"
    if not channels.is_style(channel, chosen.msb):
        labels = (one.label for one in model.arranger.user_programs if one[1:] == chosen[1:])
        return f"User program {next(labels, f'{number}:{chosen.program + 1}')}"
    names = (f"{one.number} {one.name}" for one in model.arranger.styles if (one.msb, one.lsb) == chosen[1:3])
    divisions = (label.lower() for label, program in DIVISIONS.items() if program == chosen.program)
    return f"Style {next(names, number)}, {next(divisions, f'division {chosen.program + 1}')}"
