"""How each insertion effect is previewed: as which stages, and plotted in which way.

Types go by name, since the families share numbers but not meanings. A type that is not here passes sound unchanged.
"""

from typing import Literal, NamedTuple

from models.instruments.instrument import Instrument
from models.parameters.effects import THRU

Plot = Literal["spectrum", "burst", "held"]


class RecipeStep(NamedTuple):
    """`prefix` is the word with which this stage's slots begin."""

    stage: str
    prefix: str = ""


class Recipe(NamedTuple):
    steps: tuple[RecipeStep, ...]
    plot: Plot
    parallel: bool = False


# Each stage, what shows it best, and the types that are this stage alone.
_SINGLE: dict[str, tuple[Plot, tuple[str, ...]]] = {
    "equaliser": ("spectrum", ("Stereo-EQ", "Equalizer", "Spectrum", "Low Boost")),
    "isolator": ("spectrum", ("Isolator",)),
    "enhancer": ("spectrum", ("Enhancer",)),
    "filter": ("spectrum", ("High Pass Filter",)),
    "overdrive": ("spectrum", ("Overdrive", "Overdrive2", "Guitar Amp Simulator")),
    "distortion": ("spectrum", ("Distortion", "Distortion2")),
    "speaker": ("spectrum", ("Speaker Simulator",)),
    "lo-fi": ("spectrum", ("Lo-Fi",)),
    "telephone": ("spectrum", ("Telephone",)),
    "compressor": ("held", ("Compressor",)),
    "limiter": ("held", ("Limiter",)),
    "phaser": ("spectrum", ("Phaser", "Multi Stage Phaser")),
    "wah": ("spectrum", ("Auto Wah",)),
    "rotary": ("held", ("Rotary", "Rotary2")),
    "tremolo": ("held", ("Tremolo",)),
    "auto-pan": ("held", ("Auto Pan",)),
    "ring": ("held", ("Ring Modulator",)),
    "flanger": ("spectrum", ("Stereo Flanger", "Step Flanger", "3D Flanger")),
    "chorus": ("held", ("Stereo Chorus", "Hexa Chorus", "Space D", "3D Chorus")),
    "stereo-delay": (
        "burst",
        ("Stereo Delay", "Mod Delay", "Modulation Delay", *(f"Stereo Delay{number}" for number in range(1, 6))),
    ),
    "delay": (
        "burst",
        ("3 Tap Delay", "4 Tap Delay", "Tm Ctrl Delay", "Monaural Delay", "Triple Tap Delay", "3D Delay"),
    ),
    "tape": ("burst", ("Tape Echo",)),
    "reverb": ("burst", ("Reverb",)),
    "gate": ("burst", ("Gate Reverb",)),
    "pitch": ("burst", ("2 Pitch Shifter", "Fb P.Shifter")),
}
_RECIPES = {
    "Thru": Recipe((), "spectrum"),
    **{name: Recipe((RecipeStep(stage),), plot) for stage, (plot, names) in _SINGLE.items() for name in names},
    "Tremolo Chorus": Recipe((RecipeStep("chorus", "chorus"), RecipeStep("tremolo", "tremolo")), "held"),
    "2Band Chorus": Recipe((RecipeStep("chorus", "low"), RecipeStep("chorus", "high")), "held"),
    "2Band Flanger": Recipe((RecipeStep("flanger", "low"), RecipeStep("flanger", "high")), "spectrum"),
    "Rotary Multi": Recipe(
        (RecipeStep("chorus", "vibrato chorus"), RecipeStep("overdrive", "overdrive"), RecipeStep("rotary", "rotary")),
        "held",
    ),
}
SHORT_NAMES = {"od": "overdrive", "ds": "distortion", "eh": "enhancer", "cho": "chorus", "fl": "flanger"}


def recipe(model: Instrument, mfx_type: bytes) -> Recipe | None:
    kind = model.gs.mfx.types.get(mfx_type) if model.gs.mfx else None
    if kind is None:
        return None
    if kind.name in _RECIPES:
        return _RECIPES[kind.name]
    # "OD>Delay" is one after the other, and "Cho/Delay" side by side.
    stages = [SHORT_NAMES.get(word, word) for word in kind.name.casefold().replace("/", ">").split(">")]
    if not all(stage in _SINGLE for stage in stages):
        return None
    return Recipe(
        tuple(RecipeStep(stage, stage) for stage in stages), _SINGLE[stages[-1]][0], parallel="/" in kind.name
    )


def is_previewed(model: Instrument, mfx_type: bytes) -> bool:
    """Whether the preview has a rendering of the type with this `mfx.type` data."""
    return mfx_type == THRU or recipe(model, mfx_type) is not None
