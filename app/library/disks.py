"""What the library says of a disk image that it keeps."""

from app.files.fat_layout import LAYOUTS
from app.files.floppy.reading import read_image
from app.library.summary import Description, Summary, SummaryLine
from models import words
from models.errors import FileError
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.setups.setup import Setup


def describe_disk(content: bytes, model: Instrument | None) -> Description:
    size = next((kilobytes for kilobytes, one in LAYOUTS.items() if one.size == len(content)), 0)
    nothing = Setup(model=(model if model and model.disk_sizes else catalog.with_drive(size)).id)
    try:
        disk = read_image(content)
    except FileError as fault:
        unread = Summary(f"{len(content) // 1024:,} KB, whose files cannot be shown", "")
        reason = f"{fault} It is kept as it is."
        return Description(nothing, unread, [SummaryLine("Not readable", reason)], [reason])
    lines = [SummaryLine("Disk", disk.headline), *[SummaryLine("Label", disk.label)] * bool(disk.label)]
    lines += [SummaryLine("Damage", fault) for fault in disk.damage]
    lines += [SummaryLine(file.name, file.title or words.counted(file.size, "byte")) for file in disk.files]
    shown = words.listed([file.title or file.name for file in disk.files], 4)
    headline = f"{words.counted(len(disk.files), 'file')}: {shown}" if shown else disk.headline
    found = [disk.label, *(text for file in disk.files for text in (file.name, file.short_name, file.title))]
    return Description(nothing, Summary(headline, "\n".join(dict.fromkeys(found))), lines, disk.damage, disk.damage)
