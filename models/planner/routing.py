"""The settings under which a channel message reaches one part and no other."""

from collections.abc import Iterable
from typing import NamedTuple

from models.instruments.instrument import Instrument
from models.parameters.parameter import Values
from models.setups.side_effects import assumed

CHANNEL_OFF = 16


class Routing(NamedTuple):
    owner: str
    channel: int
    # The part's own switches, which must be on, and those of the other parts on its channel, which must be off.
    opened: list[str]
    shut: list[str]

    @property
    def settings(self) -> dict[str, bytes]:
        listening = {f"{self.owner}.rx-channel": bytes([self.channel])}
        return dict.fromkeys(self.opened, b"\x01") | listening | dict.fromkeys(self.shut, b"\x00")

    def context(self, model: Instrument) -> list[str]:
        """The values that it rests on."""
        return [*self.opened, *(f"{other}.rx-channel" for other in model.parts), *self.shut]


def routing(
    model: Instrument, values: Values, owner: str, switches: Iterable[str], avoided: Iterable[int] = ()
) -> Routing:
    """On the part's own channel, or a borrowed one if that is off or `avoided`. The first switch shuts the others."""
    keys, taken = list(switches), {CHANNEL_OFF, *avoided}
    channels = {part: assumed(model, values, f"{part}.rx-channel") for part in model.parts}
    choices = (min(channels[owner], CHANNEL_OFF), model.parts[owner].number - 1, *range(CHANNEL_OFF))
    channel = next(one for one in choices if one not in taken)
    opened = [name for key in keys if (name := f"{owner}.{key}") in model.parameters]
    shut = [f"{other}.{keys[0]}" for other in model.parts if other != owner and channels[other] == channel]
    return Routing(owner, channel, opened, shut)
