"""A random change to one part's sound, bounded so that the part still plays, in tune and no louder."""

import random

from models.instruments.instrument import Instrument
from models.parameters.parameter import Values
from models.parameters.scales import Steps
from models.setups.side_effects import assumed, drum_map
from models.setups.values import tone_changes

# How far each may stray from its default, in its own steps.
_REACH = {
    "cutoff": 24,
    "resonance": 20,
    "attack": 14,
    "decay": 20,
    "release": 20,
    "vibrato-rate": 14,
    "vibrato-depth": 8,
    "vibrato-delay": 14,
    "reverb": 55,
    "chorus": 70,
}
# General MIDI's last programs are noises.
_LAST_MUSICAL_PROGRAM = 112


def surprise(model: Instrument, values: Values, owner: str, chance: random.Random, *, bold: bool) -> dict[str, bytes]:
    """A gentle one nudges the sound that the part has. A `bold` one starts from another tone; a kit always stays."""
    changes = {}
    for key, reach in _REACH.items():
        parameter = model.parameters[f"{owner}.{key}"]
        scale, default = parameter.scale, model.defaults[parameter.name][0]
        assert isinstance(scale, Steps)
        held = default if bold else assumed(model, values, parameter.name)
        step = round(chance.triangular(-reach, reach) * (1 if bold else 0.5))
        low, high = max(min(default - reach, held), scale.low), min(max(default + reach, held), scale.high)
        changes[parameter.name] = scale.pack(min(max(held + step, low), high))
    if bold and not drum_map(model, values, owner):
        sure = (tone for tone in model.tones.of_kind(kits=False) if not tone.assumed)
        tones = [tone for tone in sure if tone.program <= _LAST_MUSICAL_PROGRAM]
        changes |= tone_changes(model, owner, chance.choice(tones), values)
    return changes
