"""Which values lie outside the manual's range."""

from functools import cache

from models.instruments.instrument import Instrument
from models.parameters.scales import Scale
from models.remarks import Line, Remark, listed
from models.setups.setup import Setup
from models.setups.values import in_context


class _Verdicts(dict[bytes, bool]):
    """Remembers what a scale said of each single byte: a dump has thousands of values and a few dozen scales."""

    def __init__(self, scale: Scale) -> None:
        self._scale = scale

    def __missing__(self, data: bytes) -> bool:
        verdict = self._scale.holds(data)
        if len(data) == 1:
            self[data] = verdict
        return verdict


@cache
def _verdicts(model: Instrument) -> dict[str, _Verdicts]:
    by_scale = {id(parameter.scale): _Verdicts(parameter.scale) for parameter in model.parameters.values()}
    return {name: by_scale[id(parameter.scale)] for name, parameter in model.parameters.items()}


def out_of_range(setup: Setup) -> list[Line]:
    """Such values are kept as they are, and only remarked on."""
    model, values = setup.instrument, setup.all_values() if setup.stored else setup.values
    verdicts = _verdicts(model)
    doubtful = {name for name, data in values.items() if not verdicts[name][data]}
    # An effect slot's range depends on the type.
    doubtful |= {slot.name for slot in model.by_owner.get("mfx", ()) if slot.name in values}
    outside = [
        model.parameters[name]
        for name in sorted(doubtful, key=model.order.__getitem__)
        if values[name] != model.defaults.get(name)
        and not in_context(model, values, model.parameters[name]).scale.holds(values[name])
    ]
    return [Remark("Outside the manual's range, and kept as found: ", listed(outside, 12), ".")] if outside else []
