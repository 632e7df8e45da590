"""An entry's earlier versions and sightings, out to an exported library and back."""

from collections.abc import Callable, Sequence
from pathlib import Path

from app.files import writer
from app.library.catalogue import HISTORY_FOLDER, Catalogue, CatalogueEntry, Sighting
from app.library.draft import Draft
from app.library.entry import Entry, local_time
from app.library.store import Library
from app.storage import unused_name, write_atomically
from models.errors import FileError


def export_history(
    library: Library, entry: Entry, listed: CatalogueEntry, path: Path, file_name: Callable[[Library, Entry, int], str]
) -> None:
    """Writes the earlier versions of the entry that went to `path`, and adds them and its sightings to `listed`."""
    sightings = library.sightings(entry.id)
    listed.sightings = [Sighting(name=name, origin=origin, seen=local_time(seen)) for name, origin, seen in sightings]
    folder = path.with_name(HISTORY_FOLDER)
    for number, version in enumerate(reversed(library.history(entry.id)[1:]), start=1):
        try:
            folder.mkdir(exist_ok=True)
        except OSError as error:
            raise FileError(f"{folder} could not be made: {error.strerror}. Choose a new folder.") from error
        ending = Path(file_name(library, entry._replace(kind=version.kind), version.id)).suffix
        target = unused_name(folder / f"{path.stem} (version {number}){ending}")
        original = library.original(entry.id, version.id)
        content = original.content if original else writer.to_bytes(library.setup(entry.id, version.id), ending)
        write_atomically(target, content)
        listed.history[target.name] = CatalogueEntry(
            name=entry.name,
            kind=version.kind,
            model=version.model,
            origin=version.origin,
            saved=local_time(version.saved),
        )


def versions_of(path: Path, listed: CatalogueEntry) -> list[tuple[Path, CatalogueEntry]]:
    """An index can name nothing outside its own history folder."""
    return list({path.parent / HISTORY_FOLDER / Path(name).name: one for name, one in listed.history.items()}.items())


def files_of(indexes: dict[Path, Catalogue], found: Sequence[Path]) -> set[Path]:
    """Those that are earlier versions of a file that was found, and so no entries of their own."""
    listed = ((path, indexes[path.parent].files.get(path.name)) for path in found if path.parent in indexes)
    return {file for path, one in listed if one for file, _ in versions_of(path, one)}


def restore(library: Library, entry_id: int, earlier: Sequence[Draft], listed: CatalogueEntry) -> bool:
    """Whether the entry gained anything."""
    sightings = [(one.name, one.origin, int(one.seen.timestamp())) for one in listed.sightings]
    return bool(earlier or sightings) and library.add_history(entry_id, list(earlier), sightings)
