"""Entries as files for a disk, and the library's jobs on images: listing and keeping them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from app.files.disk import named, read_content
from app.files.floppy.folders import Listed, images_in, list_image
from app.files.floppy.items import Item, setup_item, song_item
from app.library.draft import whole_draft
from app.library.store import Added, Entry, Kind, Library
from app.library.whole_files import describe, is_whole, original_of
from models import words
from models.errors import FileError
from models.instruments import catalog
from models.instruments.instrument import Instrument


@dataclass
class KeptImages:
    added: list[Added] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        new, known = ([f"“{one.entry.name}”" for one in self.added if one.duplicate is was] for was in (False, True))
        said = [f"The library now has an exact copy of {words.listed(new, 3)}."] * bool(new)
        said += [f"Already in the library, as {words.listed(known, 3)}."] * bool(known)
        return " ".join([*said, *[f"Not kept: {words.listed(self.faults, 3)}"] * bool(self.faults)])


def entry_item(library: Library, entry: Entry, model: Instrument | None) -> Item:
    """A MIDI file that is kept whole goes unchanged. Any other entry goes as its settings."""
    with named(entry.name):
        if not is_whole(entry.kind):
            return setup_item(entry.name, library.setup(entry.id), model, is_sound=entry.kind is Kind.SOUND)
        original = library.original(entry.id)
        if original and (original.ending == ".mid" or original.content.startswith(b"MThd")):
            return song_item(entry.name, original.content)
        raise FileError(f"A {entry.kind} cannot go onto a disk. Open it, and choose from its files.")


def list_images(
    library: Library,
    paths: Sequence[Path],
    *,
    progress: Callable[[int, int], None] = lambda done, total: None,
    cancelled: Callable[[], bool] = lambda: False,
) -> list[Listed]:
    """Images, and folders of them. After a cancel, those that were read by then."""
    found = [image for path in paths for image in (images_in(path) if path.is_dir() else [path])]
    listed = []
    for done, path in enumerate(found):
        progress(done, len(found))
        if cancelled():
            break
        listed.append(list_image(path))
    return listed


def keep_images(
    library: Library,
    paths: Sequence[Path],
    model: str,
    *,
    progress: Callable[[int, int], None] = lambda done, total: None,
    cancelled: Callable[[], bool] = lambda: False,
) -> KeptImages:
    """As disks, whatever they hold: unlike an import, the user has said what they are."""
    kept = KeptImages()
    for done, path in enumerate(paths):
        progress(done, len(paths))
        if cancelled():
            kept.faults.append(f"{words.counted(len(paths) - done, 'image')}, because you cancelled.")
            break
        try:
            content = read_content(path)
        except FileError as fault:
            kept.faults.append(str(fault))
            continue
        held = describe(Kind.DISK, content, catalog.instrument(model))
        new = whole_draft(Kind.DISK, original_of(Kind.DISK, content, path.name), held, str(path.absolute()))
        kept.added.append(library.add_draft(new, path.stem, ["damaged"] * bool(held.damage)))
    return kept
