"""What an instrument takes and gives in its present mode."""

from typing import NamedTuple

from models.instruments.instrument import Instrument
from models.parameters import controllers
from models.parameters.parameter import Parameter
from models.protocol.modes import KeyboardMode


class Reach(NamedTuple):
    """Where the mode is not known, all of the map is tried."""

    model: Instrument
    mode: KeyboardMode | None = None

    @property
    def has_bulk(self) -> bool:
        rules = self.model.arranger_mode
        return self.model.gs.bulk and (self.mode is not KeyboardMode.ARRANGER or rules is None or rules.bulk)

    @property
    def is_limited(self) -> bool:
        """Whether only a few parameters have an address."""
        return self._addressed is not None

    @property
    def has_arranger(self) -> bool:
        """Whether styles and user programs may be chosen. In GM/GS mode those bytes would change a part's tone."""
        return self.model.arranger is not None and (
            self.model.arranger_mode is None or self.mode is KeyboardMode.ARRANGER
        )

    @property
    def advice(self) -> str:
        return self.advice_on_switch("on its panel")

    def advice_on_switch(self, where: str) -> str:
        """How to reach what this mode does not."""
        if self.mode is None:
            return self.model.mode_advice
        if self.has_bulk or not self.model.gs.bulk:
            return ""
        return f"The {self.model.name} is in arranger mode. To reach everything, switch it to GM/GS mode {where}."

    def by_sysex(self, parameter: Parameter) -> bool:
        """Singly, in a dump or in its record. The same goes for reading, if the model can be read."""
        if parameter.area.stored:
            return True
        if (addressed := self._addressed) is not None:
            return parameter.name in addressed
        return parameter.address is not None or (parameter.place is not None and self.has_bulk)

    def by_channel(self, parameter: Parameter) -> bool:
        return not self.by_sysex(parameter) and controllers.has_message(parameter)

    def takes(self, parameter: Parameter) -> bool:
        return parameter.local or self.by_sysex(parameter) or controllers.has_message(parameter)

    @property
    def _addressed(self) -> frozenset[str] | None:
        rules = self.model.arranger_mode
        return rules.addressed if rules and self.mode is KeyboardMode.ARRANGER else None
