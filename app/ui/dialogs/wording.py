"""What a setup holds, in a player's words."""

from PySide6.QtCore import QCoreApplication

from models.parameters.parameter import Area
from models.setups.setup import Setup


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
