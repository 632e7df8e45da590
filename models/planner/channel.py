"""The route by channel message, for values that have no address in the keyboard's present mode."""

from collections.abc import Collection

from models.instruments.reach import Reach
from models.parameters import controllers
from models.parameters.parameter import Area, Parameter, Values
from models.planner.routes import Route
from models.planner.steps import Step
from models.protocol import control_changes
from models.protocol.arranger import Selection
from models.protocol.modes import KeyboardMode
from models.setups.arranger_channels import arranger_channels
from models.setups.side_effects import assumed, drum_map

_CHANNEL_OFF = 16


def by_channel(reach: Reach, after: Values, names: Collection[str]) -> Route:
    """In the map's order, so that a kit goes before its drums."""
    model, steps, unsent = reach.model, [], []
    for name in sorted(names, key=model.order.__getitem__):
        if messages := _messages(reach, after, model.parameters[name]):
            steps.append(Step(messages, {name: after[name]}))
        else:
            unsent.append(name)
    return Route(steps, unsent)


def _messages(reach: Reach, after: Values, parameter: Parameter) -> tuple[bytes, ...]:
    model, data = reach.model, after[parameter.name]
    if not controllers.has_message(parameter):
        return ()
    owner: str | None = parameter.owner
    if parameter.area is Area.DRUMS:
        number = int(parameter.owner.split(".")[1])
        owner = next((part for part in model.parts if drum_map(model, after, part) == number), None)
    if owner is None or (channel := assumed(model, after, f"{owner}.rx-channel")) >= _CHANNEL_OFF:
        return ()
    if parameter.key != "tone":
        return control_changes.messages(channel, controllers.controls_for(parameter, data))
    channels = arranger_channels(model, after)
    is_arrangers = reach.mode is KeyboardMode.ARRANGER and channels.is_selection(channel + 1, data[0])
    is_ignored = data[0] != 0 and drum_map(model, after, owner) and not model.kit_banks
    if is_arrangers or is_ignored or not data.isascii():
        return ()
    return tuple(Selection("", data[0], 0, data[1]).messages(channel + 1))
