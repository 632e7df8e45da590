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
_ROWS = TypeAdapter(list[_Row])


def _path(model: Instrument) -> Path:
    return data_folder() / _FOLDER / f"{model.id}.json"


def keep(model: Instrument, items: Sequence[Item]) -> None:
    """With no items, nothing is left waiting."""
    if items or _path(model).exists():
        make_folder(_path(model).parent)
        write_atomically(_path(model), _ROWS.dump_json([*map(_row, items)]))


def _row(item: Item) -> _Row:
    # A file's name may hold bytes that are no text.
    stem, ending, title, *remarks = (
        words.printable(str(one)) for one in (item.stem, item.ending, item.title, *item.remarks)
    )
    return stem, ending, item.content.hex(), item.kind, title, tuple(remarks)


def kept(model: Instrument) -> list[Item]:
    """One that is damaged is copied first, since the next list takes its place."""
    try:
        rows = _ROWS.validate_json(_path(model).read_bytes())
        return [
            Item(stem, ending, bytes.fromhex(content), kind, title, remarks)
            for stem, ending, content, kind, title, remarks in rows
        ]
    except FileNotFoundError:
        return []
    except (OSError, ValueError) as fault:
        copy = copy_to_data_folder(_FOLDER, _path(model))
        keep(model, [])
        raise FileError(f"The list for the disk that you had not written is damaged. It is now {copy}") from fault
