"""A sound: what the hands play, with its effects and scale.

It is a Setup whose hands lie on the parts of `home_parts`, whichever parts they were saved from. Every value costs a
message to read and another to send, so it leaves out the rarer ones while they are as `implied` has them.
"""

from collections.abc import Mapping

from models.instruments.instrument import Instrument, usual_hands
from models.parameters.parameter import Values
from models.parameters.zones import Hand
from models.remarks import Line
from models.setups.carry_over import carry_over
from models.setups.setup import Setup
from models.setups.side_effects import drum_map, predicted
from models.setups.values import tone_of

Hands = Mapping[Hand, str]

_SCALE, _SWITCH = "scale-tuning", "mfx"
_TONE_KEYS = ("tone", "tone-lsb")
_USUAL_KEYS = ("level", "key-shift", "cutoff", "attack", "release", "reverb", "chorus", _SCALE, _SWITCH)
_RARE_KEYS = ("pan", "pitch-offset", "resonance", "decay", "vibrato-rate", "vibrato-depth", "vibrato-delay")
# Each effect, and the value that loads its others.
_EFFECTS = {"mfx": "mfx.type", "chorus": "chorus.macro", "reverb": "reverb.macro"}


def home_parts(model: Instrument) -> dict[Hand, str]:
    had = model.hands.keys() | model.hand_channels.keys()
    return {hand: model.hands.get(hand, part) for hand, part in usual_hands("part").items() if hand in had}


def sound_names(model: Instrument, hands: Hands) -> list[str]:
    """All that a sound on these parts can set."""
    played = [name for part in hands.values() for name in _names(model, part, *_TONE_KEYS, *_USUAL_KEYS, *_RARE_KEYS)]
    effects = [one.name for effect in _EFFECTS for one in model.by_owner.get(effect, ())]
    return [*played, *effects, *sorted(model.local_names)]


def fits_a_sound(setup: Setup) -> bool:
    """Whether it sets something of a hand, and nothing that a sound does not."""
    model, homes = setup.instrument, home_parts(setup.instrument)
    return not setup.stored and bool(hands_in(setup)) and setup.values.keys() <= set(sound_names(model, homes))


def is_sound(setup: Setup) -> bool:
    """Whether it was saved as one. SysEx has no place for the keys' settings, by which that is known."""
    return Hand.RIGHT.setting("on") in setup.values and fits_a_sound(setup)


def hands_in(sound: Setup) -> dict[Hand, str]:
    owners = {sound.instrument.parameters[name].owner for name in sound.values}
    return {hand: part for hand, part in home_parts(sound.instrument).items() if part in owners}


def sound_of(model: Instrument, values: Values, hands: Hands) -> Setup:
    """What these hands play. A value that is not in `values` is left out."""
    held = {name: values.get(name, model.defaults[name]) for name in sorted(model.local_names)}
    homes, usual = home_parts(model), implied(model, values, hands)
    for hand, part in hands.items():
        # A kit belongs to its drum map, which the accompaniment plays too.
        tone = () if drum_map(model, values, part) else _TONE_KEYS
        names = [name for name in _names(model, part, *tone, *_USUAL_KEYS) if name in values]
        names += [name for name in _names(model, part, *_RARE_KEYS) if values.get(name, usual[name]) != usual[name]]
        is_set = any(values[name] != model.defaults.get(name) for name in names if not name.endswith(_SCALE))
        # Where only E-Keys can switch a hand on, one that is off and untouched is no part of the sound.
        if model.readable or is_set or any(held[hand.setting("on")]):
            held |= {homes[hand] + name.removeprefix(part): values[name] for name in names}
    for effect in _effects_heard(model, values, hands):
        known = {one.name: values[one.name] for one in model.by_owner[effect] if one.name in values}
        held |= {name: data for name, data in known.items() if data != usual.get(name)}
    return Setup(model=model.id, values=held)


def implied(model: Instrument, values: Values, hands: Hands) -> dict[str, bytes]:
    """What a sound with these `values` means by leaving a value out: the default, or what the effect's type loads."""
    meant = {name: model.defaults[name] for part in hands.values() for name in _names(model, part, *_RARE_KEYS)}
    for effect in _effects_heard(model, values, hands):
        if (chooser := _EFFECTS[effect]) in values:
            meant |= predicted(model, chooser, values[chooser])
    return meant


def placed(sound: Setup, target: Instrument, hands: Hands, values: Values) -> tuple[Setup, list[Line]]:
    """The sound on these hands of a keyboard that has `values`, and sentences on what is lost."""
    source, held = sound.instrument, hands_in(sound)
    taken = {hand: hands[hand] for hand in held if hand in hands and not drum_map(target, values, hands[hand])}
    lost = {hand: part for hand, part in held.items() if hand not in taken}
    kept = {
        name: data
        for name, data in sound.values.items()
        if source.parameters[name].owner not in lost.values()
        # An effect that is off is no loss to a model that lacks it.
        and (source is target or source.parameters[name].key != _SWITCH or _is_on(data))
    }
    moves = {held[hand]: part for hand, part in taken.items()}
    carried, remarks = carry_over(Setup(model=source.id, values=kept), target, moves)
    switches = (name for part in taken.values() for name in _names(target, part, _SWITCH) if source is not target)
    found = {name: target.defaults[name] for name in switches} | carried.values
    if scale := found.get(f"{taken.get(Hand.RIGHT)}.{_SCALE}"):
        # A hand that the sound leaves alone must still be in tune with it.
        others = (part for part in hands.values() if not drum_map(target, values, part))
        found = {f"{part}.{_SCALE}": scale for part in others} | found
    found |= {hand.setting("on"): b"\x00" for hand in (Hand.LAYER, Hand.LEFT) if hand not in taken}
    for hand in lost:
        reason = "its part plays drums" if hand in hands else f"the {target.name} has none"
        if hand not in hands and hand in target.hand_channels:
            reason = "it has no known part of its own"
        remarks.append(f"The {hand.label.lower()} is left out, because {reason}.")
    return Setup(model=target.id, values=found), remarks


def name_of(sound: Setup) -> str:
    return tone_names(sound) or f"{sound.instrument.name} sound"


def tone_names(sound: Setup) -> str:
    """Such as "Piano 1 + Strings / Acoustic Bs.", from the hands that are switched on."""
    model, name = sound.instrument, ""
    for hand, part in hands_in(sound).items():
        if (tone := tone_of(model, sound.values, part)) and any(sound.values.get(hand.setting("on"), b"")):
            name += ((" + " if hand is Hand.LAYER else " / ") if name else "") + (tone.name or tone.number)
    return name


def _names(model: Instrument, part: str, *keys: str) -> list[str]:
    return [name for key in keys if (name := f"{part}.{key}") in model.parameters]


def _is_on(switch: bytes) -> bool:
    """A piano's begins with the effect's type, which is zero for off."""
    return any(switch[:2])


def _effects_heard(model: Instrument, values: Values, hands: Hands) -> list[str]:
    """An insertion effect that no hand goes through belongs to other parts."""
    is_inserted = any(_is_on(values.get(f"{part}.{_SWITCH}", b"")) for part in hands.values())
    return [effect for effect in _EFFECTS if effect != "mfx" or is_inserted]
