"""Random states that a keyboard could be in."""

from models.parameters.effects import THRU, PartEfx
from models.parameters.scales import Choice, Series, Steps, Text
from models.setups import values
from models.setups.side_effects import drum_map


def random_data(model, state, parameter, chance):
    scale = values.in_context(model, state, parameter).scale
    if parameter.key == "voice-reserve":
        return bytes(chance.randint(0, model.gs.voice_limit // 16) for _ in range(scale.size))
    if isinstance(scale, Choice):
        return scale.pack(chance.choice(list(scale.labels)))
    if isinstance(scale, Steps):
        return scale.pack(chance.randint(scale.low, scale.high))
    if isinstance(scale, Series):
        return bytes(chance.randint(scale.item.low, scale.item.high) for _ in range(scale.size))
    if isinstance(scale, Text):
        return bytes(chance.randint(0x20, 0x7E) for _ in range(scale.size))
    data = bytes(chance.randrange(128) for _ in range(scale.size))
    return chance.choice([THRU, state["mfx.type"]]) + data[2:] if isinstance(scale, PartEfx) else data


def varied(model, state, chance, share):
    """With about this share of the values changed, and rather more of those that reload or route others."""
    state = dict(state)
    for name in state:
        parameter = model.parameters[name]
        is_crucial = parameter.key in ("macro", "type", "rhythm", "tone", "rx-channel", "rx-program-change")
        if parameter.key == "tone-lsb" or parameter.local or chance.random() >= (share**0.5 if is_crucial else share):
            continue
        if parameter.key == "tone":
            state |= _random_tone(model, state, parameter.owner, chance)
        elif parameter.hidden:
            state[name] = parameter.place.read(bytes([chance.randrange(256)]) * 128)
        else:
            state[name] = random_data(model, state, parameter, chance)
        # A piano's drum part cannot be given the bank LSB of a melodic tone.
        if parameter.key == "rhythm" and any(state.get(f"{parameter.owner}.tone-lsb", b"")):
            state |= _random_tone(model, state, parameter.owner, chance)
    return state


def _random_tone(model, state, owner, chance):
    tone = chance.choice(model.tones.of_kind(kits=drum_map(model, state, owner) != 0))
    return values.tone_changes(model, owner, tone, state)
