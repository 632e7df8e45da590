"""The route by channel message, for values that have no address, at all or in the keyboard's present mode."""

from collections.abc import Collection
from itertools import groupby

from models.instruments.instrument import Instrument
from models.instruments.reach import Reach
from models.parameters import controllers
from models.parameters.parameter import Area, Parameter, Values
from models.planner.routes import Route, joined
from models.planner.routing import CHANNEL_OFF, Routing, routing
from models.planner.steps import Step, single
from models.protocol import control_changes
from models.protocol.arranger import Selection
from models.protocol.modes import KeyboardMode
from models.setups.arranger_channels import arranger_channels
from models.setups.side_effects import assumed, drum_map

_ALL_CONTROLS = "rx-control-change"


def by_channel(reach: Reach, after: Values, names: Collection[str]) -> Route:
    """In the map's order, so that a kit goes before its drums."""
    model = reach.model
    parameters = (model.parameters[name] for name in sorted(names, key=model.order.__getitem__))
    return joined([_to_owner(reach, after, list(own)) for _, own in groupby(parameters, lambda one: one.owner)])


def routing_names(model: Instrument, current: Values, target: Values) -> list[str]:
    """The values on which it depends whether those of `target` that have no address reach their own parts alone."""
    parameters = [model.parameters[name] for name in target if name in model.channel_names]
    after = {**current, **target} if parameters else {}
    return [name for one in parameters for name in _routing(model, after, [one]).context(model)]


def _to_owner(reach: Reach, after: Values, parameters: list[Parameter]) -> Route:
    """Opens the part to the messages, shuts the others on its channel, sends, and puts all that back."""
    opening = {} if reach.is_limited else _opening(reach.model, after, parameters)
    opened, steps, unsent = {**after, **opening} if opening else after, [], []
    for one in parameters:
        if messages := _messages(reach, opened, one):
            steps.append(Step(messages, {one.name: after[one.name]}))
        else:
            unsent.append(one.name)
    switches = [reach.model.parameters[name] for name in opening if steps]
    first, last = ([single(one, state[one.name]) for one in switches] for state in (opened, after))
    return Route([*first, *steps, *last], unsent)


def _opening(model: Instrument, after: Values, parameters: list[Parameter]) -> dict[str, bytes]:
    """Only settings that are known, since no others could be put back."""
    needed = _routing(model, after, parameters).settings
    return {name: data for name, data in needed.items() if after.get(name, data) != data and after[name].isascii()}


def _routing(model: Instrument, values: Values, parameters: list[Parameter]) -> Routing:
    own = (controllers.SWITCHES[one.key] for one in parameters if one.key in controllers.SWITCHES)
    return routing(model, values, parameters[0].owner, dict.fromkeys([_ALL_CONTROLS, *own]))


def _messages(reach: Reach, after: Values, parameter: Parameter) -> tuple[bytes, ...]:
    model, data = reach.model, after[parameter.name]
    if not controllers.has_message(parameter):
        return ()
    owner: str | None = parameter.owner
    if parameter.area is Area.DRUMS:
        number = int(parameter.owner.split(".")[1])
        owner = next((part for part in model.parts if drum_map(model, after, part) == number), None)
    if owner is None or (channel := assumed(model, after, f"{owner}.rx-channel")) >= CHANNEL_OFF:
        return ()
    if parameter.key != "tone":
        return control_changes.messages(channel, controllers.controls_for(parameter, data))
    channels = arranger_channels(model, after)
    is_arrangers = reach.mode is KeyboardMode.ARRANGER and channels.is_selection(channel + 1, data[0])
    is_ignored = data[0] != 0 and drum_map(model, after, owner) and not model.kit_banks
    if is_arrangers or is_ignored or not data.isascii():
        return ()
    return tuple(Selection("", data[0], 0, data[1]).messages(channel + 1))
