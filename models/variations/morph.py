"""The setups that lie between two others."""

from models.instruments.instrument import Instrument
from models.parameters.parameter import Parameter, Values
from models.parameters.scales import Curve, Linear, Pan, Series, Steps
from models.planner.routes import with_dependents
from models.setups.side_effects import is_trigger, reloaded_by
from models.setups.values import in_context

# Numbers that name something, or that must add up, so that nothing lies between two of them.
_NOT_AMOUNTS = ("voice-reserve", "cc1-number", "cc2-number", "group", "rx-channel")
_RANDOM_PAN = b"\x00"


class Morph:
    """Amounts glide, and choices change half way. Only values that both ends have take part."""

    def __init__(self, model: Instrument, start: Values, end: Values) -> None:
        self._model, self._start, self._end = model, dict(start), dict(end)
        self.differing = [name for name, data in end.items() if start.get(name, data) != data]
        self._names = with_dependents(model, {**start, **end}, self.differing)
        # Under another kit or effect type, the same number means something else.
        kinds = (name for name in self.differing if is_trigger(name) and not name.endswith(".macro"))
        self._tied = {other for name in kinds for side in (start, end) for other in reloaded_by(model, side, name)}

    def at(self, share: float) -> dict[str, bytes]:
        """From 0, the start, to 1, the end."""
        nearer = self._start if share < 0.5 else self._start | self._end
        values = {name: nearer[name] for name in self._names if name in nearer}
        for name in self.differing:
            if name not in self._tied:
                parameter = in_context(self._model, nearer, self._model.parameters[name])
                values[name] = _between(parameter, self._start[name], self._end[name], share) or values[name]
        return values


def _between(parameter: Parameter, start: bytes, end: bytes, share: float) -> bytes | None:
    scale = parameter.scale
    if parameter.hidden or parameter.key in _NOT_AMOUNTS or not (scale.holds(start) and scale.holds(end)):
        return None
    if isinstance(scale, Series):
        return bytes(round(first + (last - first) * share) for first, last in zip(start, end, strict=True))
    is_amount = type(scale) in (Steps, Linear, Curve) or (isinstance(scale, Pan) and _RANDOM_PAN not in (start, end))
    if is_amount and isinstance(scale, Steps):
        return scale.pack(round(scale.raw(start) + (scale.raw(end) - scale.raw(start)) * share))
    return None
