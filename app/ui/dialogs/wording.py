"""What the command line says in counts and parameter names, in a player's words."""

import re
from collections.abc import Iterable

from PySide6.QtCore import QCoreApplication

from models.instruments.instrument import Instrument
from models.parameters.parameter import Area
from models.setups.setup import Setup

_NAME = re.compile(r"\b[a-z]+(\.[a-z0-9-]+)+\b")


def contents(setup: Setup) -> str:
    """Such as "64 user programs, 3 songs and 1,765 settings"."""
    model = setup.instrument
    areas = [model.memory.item(key).area for key in setup.stored] if model.memory else []
    counted = (
        (
            areas.count(Area.USER_PROGRAMS),
            QCoreApplication.translate("Contents", "1 user program"),
            QCoreApplication.translate("Contents", "{0} user programs"),
        ),
        (
            areas.count(Area.SONGS),
            QCoreApplication.translate("Contents", "1 song"),
            QCoreApplication.translate("Contents", "{0} songs"),
        ),
        (int(Area.GLOBALS in areas), QCoreApplication.translate("Contents", "the globals"), ""),
        (int(Area.CARD in areas), QCoreApplication.translate("Contents", "the memory card"), ""),
        (
            sum(not model.parameters[name].hidden for name in setup.values),
            QCoreApplication.translate("Contents", "1 setting"),
            QCoreApplication.translate("Contents", "{0} settings"),
        ),
    )
    held = [one if count == 1 else many.format(f"{count:,}") for count, one, many in counted if count]
    if len(held) > 1:
        return QCoreApplication.translate("Contents", "{0} and {1}").format(", ".join(held[:-1]), held[-1])
    return held[0] if held else QCoreApplication.translate("Contents", "only data that the manual does not name")


def plainly(lines: Iterable[str], model: Instrument) -> list[str]:
    """As sentences, with "Part 4 level" for "part.4.level"."""

    def title(found: re.Match[str]) -> str:
        name = found[0]
        if name in model.parameters:
            return model.parameters[name].full_label
        return model.parts[name].title if name in model.parts else name

    def sentence(line: str) -> str:
        # Only a place in a file begins in lower case by design. Anything else may be a file's name.
        line = re.sub(r"^(message|byte|line|track)(?= [0-9])", lambda found: found[0].title(), line)
        return line + "." if line[-1].isalnum() else line

    return [sentence(_NAME.sub(title, line)) for line in lines if line]
