"""The list for a new disk, kept in the data folder until the disk has been written."""

from collections.abc import Sequence
from pathlib import Path

from pydantic import TypeAdapter

from app.files.floppy.items import Item
from app.files.floppy.titles import FileKind
from app.storage import copy_to_data_folder, data_folder, make_folder, write_atomically
from models import words
from models.errors import FileError
from models.instruments.instrument import Instrument

_FOLDER = "new-disks"
# An item's fields, with its content in hex.
_Row = tuple[str, str, str, FileKind, str, tuple[str, ...]]
# With whether the files are numbered.
_ROWS = TypeAdapter(tuple[list[_Row], bool])


def _path(model: Instrument) -> Path:
    return data_folder() / _FOLDER / f"{model.id}.json"


def keep(model: Instrument, items: Sequence[Item], *, numbered: bool = False) -> None:
    """With no items, nothing is left waiting."""
    if items or _path(model).exists():
        make_folder(_path(model).parent)
        write_atomically(_path(model), _ROWS.dump_json(([*map(_row, items)], numbered)))


def _row(item: Item) -> _Row:
    # A file's name may hold bytes that are no text.
    stem, ending, title, *remarks = (
        words.printable(str(one)) for one in (item.stem, item.ending, item.title, *item.remarks)
    )
    return stem, ending, item.content.hex(), item.kind, title, tuple(remarks)


def kept(model: Instrument) -> tuple[list[Item], bool]:
    """And whether they are numbered. One that is damaged is copied first, since the next list takes its place."""
    try:
        rows, numbered = _ROWS.validate_json(_path(model).read_bytes())
        return [Item(row[0], row[1], bytes.fromhex(row[2]), *row[3:]) for row in rows], numbered
    except FileNotFoundError:
        return [], False
    except (OSError, ValueError) as fault:
        copy = copy_to_data_folder(_FOLDER, _path(model))
        keep(model, [])
        raise FileError(f"The list for the disk that you had not written is damaged. It is now {copy}") from fault
