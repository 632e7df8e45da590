"""How a parameter's data bytes read as a value, and how typed text becomes bytes."""

from models.parameters.scales.named import NOTE_NAMES, SWITCH, Choice, Note, Pan, choice, note_name
from models.parameters.scales.numbers import Curve, Linear, Steps
from models.parameters.scales.scale import Scale, Value
from models.parameters.scales.sequences import Bytes, Series, Text

__all__ = [
    "NOTE_NAMES", "SWITCH", "Bytes", "Choice", "Curve", "Linear", "Note", "Pan", "Scale", "Series", "Steps", "Text",
    "Value", "choice", "note_name",
]  # fmt: skip
