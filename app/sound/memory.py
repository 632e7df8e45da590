"""The sound's own copy of the emulator's working memory."""

from models.instruments.instrument import Instrument
from models.parameters.effects import SLOTS
from models.parameters.parameter import Values
from models.parameters.scales import Linear


class SoundState:
    def __init__(self, model: Instrument) -> None:
        self.model = model
        self.values = dict(model.defaults)

    def update(self, values: Values) -> None:
        if values.get("mfx.type", self.values.get("mfx.type")) != self.values.get("mfx.type"):
            # The old type's numbers mean nothing to the new one.
            for slot in SLOTS:
                self.values.pop(f"mfx.{slot}", None)
        self.values.update(values)

    def raw(self, name: str, otherwise: int = 0) -> int:
        """`otherwise` is for what this model lacks."""
        data = self.values.get(name)
        return min(data[0], 127) if data else otherwise

    def share(self, name: str, otherwise: int = 0) -> float:
        """From 0 to 1."""
        return self.raw(name, otherwise) / 127

    def pan(self, name: str) -> float:
        """From -1 to 1."""
        return max((self.raw(name, 64) - 64) / 63, -1)

    def amount(self, name: str) -> float:
        """In the manual's unit, and within its range. Zero for what this model lacks."""
        parameter = self.model.parameters.get(name)
        if parameter is None or not isinstance(scale := parameter.scale, Linear) or name not in self.values:
            return 0
        return scale.amount(min(max(scale.raw(self.values[name]), scale.low), scale.high))
