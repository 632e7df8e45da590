"""Which keys play which channel, while E-Keys passes them through."""

from typing import NamedTuple

from models.instruments.reach import Reach
from models.parameters.parameter import Values
from models.parameters.zones import SPLIT, TRANSPOSE, Hand
from models.setups.hands import hands
from models.setups.side_effects import assumed

_CHANNELS = range(16)
_NO_SHIFT = 64


class Zone(NamedTuple):
    hand: Hand
    # From 0.
    channel: int
    keys: range = range(128)
    velocities: range = range(1, 128)
    shift: int = 0


def key_zones(reach: Reach, values: Values) -> tuple[Zone, ...]:
    """One for each hand that is on, and whose part listens to a channel."""
    owners = hands(reach, values)

    def number(name: str) -> int:
        return assumed(reach.model, values, name)

    playing = [hand for hand in owners if number(hand.setting("on"))]
    split = number(SPLIT) if Hand.LEFT in playing else 0
    return tuple(
        Zone(
            hand,
            channel,
            range(split) if hand is Hand.LEFT else range(split, 128),
            range(number(hand.setting("velocity-low")), number(hand.setting("velocity-high")) + 1),
            number(TRANSPOSE) - _NO_SHIFT,
        )
        for hand in playing
        if (channel := number(f"{owners[hand]}.rx-channel")) in _CHANNELS
    )


def key_channels(reach: Reach, values: Values) -> frozenset[int]:
    """Those on which its keys come in. An arranger sends its accompaniment and a second tone on others."""
    if reach.model.arranger is None:
        return frozenset(_CHANNELS)
    owners = (owner for hand, owner in hands(reach, values).items() if hand is not Hand.LAYER)
    return frozenset(assumed(reach.model, values, f"{owner}.rx-channel") for owner in owners)


def switched_on_by_tones(reach: Reach, known: Values, given: Values) -> dict[str, bytes]:
    """A hand plays once it has been given a tone. A setup of other parts too gives them all one, so says nothing."""
    owners = hands(reach, known)
    if any(f"{owner}.tone" in given for owner in reach.model.parts.keys() - owners.values()):
        return {}
    switches = (hand.setting("on") for hand, owner in owners.items() if f"{owner}.tone" in given)
    return {name: b"\x01" for name in switches if name not in given}
