"""Every instrument. Nothing outside this package asks which model it has."""

from functools import lru_cache

from models import words
from models.errors import BadValue
from models.instruments.e09 import E09
from models.instruments.e56 import E56
from models.instruments.e86 import E86
from models.instruments.e96 import E96
from models.instruments.instrument import Instrument
from models.instruments.pianos import DP90E, DP90SE, LX15E

INSTRUMENTS = {model.id: model for model in (E09, E56, E86, E96, LX15E, DP90E, DP90SE)}
# The plainest GS map: for a first start, and for files that could be any model's.
DEFAULT = E96


@lru_cache
def instrument(typed: str) -> Instrument:
    for model in INSTRUMENTS.values():
        if words.label_key(model.id) == words.label_key(typed):
            return model
    raise BadValue(f"There is no model {typed!r}. Choose from: {', '.join(INSTRUMENTS)}.")


def with_drive(kilobytes: int) -> Instrument:
    """The model that a disk of this size is most likely for."""
    return next((model for model in INSTRUMENTS.values() if model.disk_sizes[:1] == (kilobytes,)), DEFAULT)
