"""The two drum maps. The manuals give no defaults: they come with the kit."""

from collections.abc import Iterator

from models.parameters.gs.options import GsOptions
from models.parameters.gs.system import LEVEL
from models.parameters.parameter import Area, Parameter, Row
from models.parameters.scales import SWITCH, Linear, Note, Pan, Text
from models.protocol.sysex import from_septets

MAPS = (1, 2)
# The dump's tables, in its order.
TABLES = ("pitch", "level", "group", "pan", "reverb", "chorus", "receive")

# fmt: off
COLUMNS = (
    Row("pitch", 1, "Pitch", Note(), None, "Plays the drum higher or lower."),
    Row("level", 2, "Level", LEVEL, None, "How loud the drum is."),
    Row("group", 3, "Mute group", Linear(named={0: "none"}), None,
        "Drums in the same group cut each other off, as an open and a closed hi-hat do."),
    Row("pan", 4, "Pan", Pan(), None, "Places the drum between left and right."),
    Row("reverb", 5, "Reverb", LEVEL, None, "The drum's share of the part's reverb."),
    Row("chorus", 6, "Chorus", LEVEL, None, "The drum's share of the part's chorus."),
    Row("rx-note-off", 7, "Stops on release", SWITCH, None, "Whether letting go of the key stops the drum.", bits=0x01),
    Row("rx-note-on", 8, "Plays", SWITCH, None, "Whether the key plays its drum at all.", bits=0x10),
)
# fmt: on
_NAME = Row("name", 0, "Name", Text(size=12), None, "A name for this drum map.", at=0)


def parameters(options: GsOptions) -> Iterator[Parameter]:
    for number in MAPS:
        owner, base = f"drum.{number}", from_septets(bytes([0x41, 16 * (number - 1), 0]))
        if "drum.name" in options.extras:
            yield _NAME.parameter(owner, f"Drum map {number}", base, f"{owner}.name", Area.DRUMS)
        notes = [(f"{owner}.{note}", f"Drum map {number} note {note}") for note in range(128)]
        for page, column in enumerate(COLUMNS, start=1):
            block = f"{owner}.{column.key if column.key in TABLES else 'receive'}"
            row = column._replace(offset=128 * page, at=0)
            for note, (drum, title) in enumerate(notes):
                yield row.parameter(drum, title, base, block, Area.DRUMS, note)
