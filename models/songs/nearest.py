"""The tone or kit of a model that comes nearest to one that a song asks for."""

from functools import lru_cache

from models.instruments.catalog import INSTRUMENTS
from models.instruments.instrument import Instrument
from models.parameters.tones import GM2_BANKS, GM2_KIT_BANK, Tone, nearest_kit

XG_KIT_BANKS = (126, 127)


def is_kit_bank(msb: int, *, is_xg: bool) -> bool:
    return msb == GM2_KIT_BANK or (is_xg and msb in XG_KIT_BANKS)


def listed_tone(model: Instrument, asked: Tone, *, kit: bool) -> Tone | None:
    """A bank LSB of 0 names no map, so any tone of that number answers to it."""
    return model.tones.find(asked.data, asked.lsb, kit=kit) or (
        None if asked.lsb else model.tones.find(asked.data, None, kit=kit)
    )


def name_elsewhere(asked: Tone, *, kit: bool) -> str:
    """What another of our models calls it."""
    found = (listed_tone(model, asked, kit=kit) for model in INSTRUMENTS.values())
    return next((tone.name for tone in found if tone), "")


@lru_cache(maxsize=1024)
def nearest_tone(model: Instrument, asked: Tone, *, kit: bool, is_xg: bool) -> Tone:
    """The one of the same name; else the head of its group of eight banks, as in GS; else its program's main tone."""
    own = [tone for tone in model.tones.of_kind(kits=kit) if not tone.assumed]
    name = "" if is_xg else name_elsewhere(asked, kit=kit).removeprefix("GM2 ")
    program = nearest_kit(asked.program, {tone.program for tone in own}) if kit else asked.program
    banks = (0,) if kit or is_xg or asked.msb in GM2_BANKS else (asked.msb, asked.msb // 8 * 8, 0)
    choices = (
        *(tone for tone in own if tone.name == name and tone.program == asked.program),
        *(tone for bank in (*banks, *GM2_BANKS) for tone in own if (tone.msb, tone.program) == (bank, program)),
        *(tone for tone in own if tone.program == program),
    )
    return next(iter(choices), own[0])


def tone_name(model: Instrument, asked: Tone, *, kit: bool) -> str:
    """One that the model does not list is called after the nearest that it does."""
    listed = listed_tone(model, asked, kit=kit)
    return listed.name if listed else f"≈ {nearest_tone(model, asked, kit=kit, is_xg=False).name}"
