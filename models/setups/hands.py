"""Which parts the hands play."""

from models.instruments.instrument import Instrument
from models.instruments.reach import Reach
from models.parameters.parameter import Values
from models.parameters.zones import Hand
from models.protocol.modes import KeyboardMode
from models.setups.side_effects import assumed


def hands(reach: Reach, values: Values) -> dict[Hand, str]:
    """Each hand's part, as far as the model has that hand and `values` tell which it is."""
    model = reach.model
    found = dict(model.hands)
    for hand, field in model.hand_channels.items():
        if field in values and (hand not in found or reach.mode is KeyboardMode.ARRANGER):
            owner = _listening_to(model, values, values[field][0])
            if owner not in (part for other, part in found.items() if other is not hand):
                found[hand] = owner
    return {hand: found[hand] for hand in Hand if hand in found}


def _listening_to(model: Instrument, values: Values, channel: int) -> str:
    """The part of that number, unless only another one is on the channel."""
    usual = list(model.parts)[channel]
    listening = (one for one in (usual, *model.parts) if assumed(model, values, f"{one}.rx-channel") == channel)
    return next(listening, usual)
