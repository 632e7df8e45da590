"""What the window remembers between starts. A setting that cannot be understood counts as not set."""

from pathlib import Path

from pydantic import ValidationError
from PySide6.QtCore import QSettings, QStandardPaths

from app.keyboard.connect.connection import Connection
from app.storage import data_folder
from app.ui.settings import settings
from app.ui.theme import Scheme
from models.errors import EKeysError
from models.instruments.catalog import DEFAULT, INSTRUMENTS
from models.instruments.instrument import Instrument

_RECENT_FILES = 10
_THEME = "window/theme"
_OWNED = "connection/owned"
_BACKUP_DUE = "window/first-backup-due"


def is_first_start() -> bool:
    return not any(map(settings().contains, ("connection/last", "connection/last-real", "connection/model")))


def is_backup_due() -> bool:
    """Whether a new user has yet to be offered a first backup."""
    return str(settings().value(_BACKUP_DUE, "")).lower() == "true"


def set_backup_due(is_due: bool) -> None:
    settings().setValue(_BACKUP_DUE, is_due)


def connection() -> Connection:
    return _connection("connection/last")


def real_connection() -> Connection:
    """The last that was not the emulator, if there has been one."""
    return _connection("connection/last-real")


def _connection(key: str) -> Connection:
    try:
        found = Connection.model_validate_json(str(settings().value(key, "{}")))
    except ValidationError:
        return Connection()
    return found if found.output and found.model in (None, *INSTRUMENTS) else Connection()


def model() -> Instrument:
    return INSTRUMENTS.get(str(settings().value("connection/model", "")), DEFAULT)


def owned() -> Instrument | None:
    """What the user said at the first start that they have."""
    return INSTRUMENTS.get(str(settings().value(_OWNED, "")))


def keep_owned(model: Instrument) -> None:
    settings().setValue(_OWNED, model.id)


def keep_connection(used: Connection, found: Instrument) -> None:
    # By the next start it may have been switched.
    chosen, used = settings(), used.model_copy(update={"mode": None})
    chosen.setValue("connection/last", used.model_dump_json())
    if not used.is_emulated:
        chosen.setValue("connection/last-real", used.model_dump_json())
    chosen.setValue("connection/model", found.id)


def recent_files() -> list[Path]:
    return [Path(name) for name in str(settings().value("files/recent", "")).split("\n") if name]


def keep_file(path: Path) -> None:
    paths = list(dict.fromkeys([path.absolute(), *recent_files()]))[:_RECENT_FILES]
    settings().setValue("files/recent", "\n".join(map(str, paths)))


def folder() -> Path:
    """Where files were last opened or saved, apart from E-Keys' own copies."""
    documents = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))
    chosen = (path.parent for path in recent_files() if path.parent.parent != data_folder().absolute())
    return next((one for one in (*chosen, documents) if one.is_dir()), Path.home())


def scheme() -> Scheme | None:
    """None is the system's."""
    chosen = settings().value(_THEME)
    return "light" if chosen == "light" else "dark" if chosen == "dark" else None


def keep_scheme(chosen: Scheme | None) -> None:
    settings().setValue(_THEME, chosen or "system")


class StoredBindings:
    """MIDI learn's, one to a line, so that changing one never rewrites another that is damaged."""

    def read(self, model: str) -> dict[str, str]:
        chosen = settings()
        chosen.beginGroup(f"learn-{model}")
        values = {key: chosen.value(key) for key in chosen.allKeys()}
        # Qt reads a line with a comma as a list.
        return {key: ", ".join(value) if isinstance(value, list) else str(value) for key, value in values.items()}

    def write(self, model: str, key: str, target: str | None) -> None:
        chosen, path = settings(), f"learn-{model}/{key}"
        if target is None:
            chosen.remove(path)
        else:
            chosen.setValue(path, target)
        chosen.sync()
        if chosen.status() is QSettings.Status.AccessError:
            raise EKeysError(f"{chosen.fileName()} cannot be written.")
