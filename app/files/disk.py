"""A file's bytes, within the size limit, and errors that name the file."""

import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from models import words
from models.errors import FileError, WrongModel
from models.remarks import Remark

SIZE_LIMIT = 16 * 1024 * 1024
# Windows takes these for devices, whatever follows the dot.
DEVICE_NAMES = re.compile(r"(con|prn|aux|nul|com[0-9]|lpt[0-9]) *(\.|$)", re.IGNORECASE)


@contextmanager
def named(name: str) -> Iterator[None]:
    try:
        yield
    except (FileError, WrongModel) as error:
        raise type(error)(Remark(f"{words.printable(name)}: ", error)) from None


def check_size(size: int, limit: int = SIZE_LIMIT) -> None:
    if size > limit:
        raise FileError(
            f"It is over the size limit of {limit >> 20} MB, and far larger than any dump or song."
            " Check that it is the right file."
        )


def read_content(path: Path, limit: int = SIZE_LIMIT) -> bytes:
    with named(str(path)):
        try:
            status = path.stat()
            if stat.S_ISDIR(status.st_mode):
                raise FileError("It is a folder. Choose a file in it.")
            if not stat.S_ISREG(status.st_mode):
                # Reading a pipe or a device could wait for ever.
                raise FileError("It is a device or a pipe, not a file. Save its data to a file first.")
            check_size(status.st_size, limit)
            with path.open("rb") as file:
                content = file.read(status.st_size + 1)
                # A file that is still being written has grown.
                content += file.read(limit) if len(content) > status.st_size else b""
        except FileNotFoundError:
            raise FileError("There is no such file. Check its name and folder.") from None
        except (OSError, ValueError) as error:
            reason = error.strerror if isinstance(error, OSError) else error
            raise FileError(f"It could not be read: {reason}. Check its name and permissions.") from None
        check_size(len(content), limit)
        return content
