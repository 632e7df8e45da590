"""`ekeys disk`: make, list and extract floppy disk images."""

import os
from pathlib import Path

import click

from app.cli.options import FILE, files_argument, json_option, model_option, print_json, say, warn
from app.files.fat_layout import LAYOUTS, size_name
from app.files.floppy import making
from app.files.floppy.extracting import extract as extract_files
from app.files.floppy.folders import Listed, images_in, list_image
from app.files.floppy.items import file_item
from app.files.floppy.reading import Disk, open_image
from models import words
from models.errors import BadValue, FileError
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.remarks import Remark


@click.group()
def disk() -> None:
    """Make floppy disk images for the E-86 and E-96, list their files and take them out."""


@disk.command()
@click.argument("image", type=FILE)
@files_argument("files", "FILE...")
@click.option("--size", type=click.Choice([str(size) for size in LAYOUTS]), help="In KB: 1440, or the model's own.")
@model_option()
@click.option("--numbered", is_flag=True, help="Begin each name with its place in the order: 01, 02…")
@click.option("--folder", "as_folder", is_flag=True, help="IMAGE is a folder, and gets plain files for a real floppy.")
def make(
    image: Path, files: tuple[Path, ...], size: str | None, model: Instrument | None, numbered: bool, as_folder: bool
) -> None:
    """Put songs, setups, sounds and other files on a disk, and on further disks when it is full.

    If IMAGE is a folder, the images get its next free DSKA0000.IMG numbers. Nothing is written over.
    """
    sizes = (model or catalog.DEFAULT).disk_sizes
    if not sizes:
        drives = ", ".join(one.id for one in catalog.INSTRUMENTS.values() if one.disk_sizes)
        raise BadValue(f"That model has no disk drive. Choose from: {drives}.")
    kilobytes = int(size or sizes[0])
    items = [file_item(path, model) for path in files]
    planned = making.plan_disks(items, kilobytes, numbered=numbered)
    written = (making.write_folders if as_folder else making.write_images)(planned, image)
    if model and kilobytes not in sizes:
        warn([f"The {model.name} is assumed to read only disks of {size_name(sizes[0])}."])
    for path, item in zip(files, items, strict=True):
        warn(Remark(f"{words.printable(path.name)}: ", remark) for remark in item.remarks)
    for path, one in written.items():
        click.echo(f"{words.printable(str(path))}: {size_name(kilobytes)}, {one.room}")
        for name, item in one.files.items():
            click.echo(f"  {name:12}  {len(item.content):>9,}  {item.kind:5}  {item.title}")


@disk.command("list")
@click.argument("image", type=FILE)
@json_option
def list_(image: Path, as_json: bool) -> None:
    """List the files of an image, or of every image in a folder, with the names of songs and styles."""
    is_folder = os.path.isdir(image)
    listed = [list_image(path) for path in images_in(image)] if is_folder else [Listed(image, open_image(image))]
    if as_json:
        print_json({"disks": [*map(_as_json, listed)]} if is_folder else _as_json(listed[0]))
    for one in listed:
        name = words.printable(str(one.path))
        if one.disk and not as_json:
            click.echo(f"{name}: {one.disk.headline}" + (f", labelled {one.disk.label}" if one.disk.label else ""))
            width = min(max((len(file.name) for file in one.disk.files), default=0), 40)
            for file in one.disk.files:
                click.echo(f"  {file.name:{width}}  {file.size:>9,}  {file.kind:5}  {file.title}".rstrip())
        warn(f"{name}: {problem}" for problem in one.problems)
    if faulty := [words.printable(one.path.name) for one in listed if one.problems]:
        raise FileError(f"Not all of {words.listed(faulty)} could be read. Keep the image, and look for another copy.")


@disk.command()
@click.argument("image", type=FILE)
@click.argument("folder", type=FILE)
def extract(image: Path, folder: Path) -> None:
    """Copy every file of an image into FOLDER, unchanged. No file there is written over."""
    opened = open_image(image)
    done = extract_files(opened.files, folder)
    for one in done:
        click.echo(words.printable(str(one.path)))
    warn([*opened.damage, *filter(None, (one.remark for one in done))])
    say(f"Took {words.counted(len(done), 'file')} out.")
    if opened.damage:
        raise FileError(f"{words.printable(image.name)} is damaged. Keep the image, and look for another copy.")


def _as_json(one: Listed) -> dict[str, object]:
    return {"image": str(one.path), **(_contents(one.disk) if one.disk else {"files": []}), "problems": one.problems}


def _contents(opened: Disk) -> dict[str, object]:
    files = [
        {
            "name": file.name,
            "short_name": file.short_name,
            "size": file.size,
            "kind": file.kind,
            "title": file.title,
            "modified": file.modified and file.modified.isoformat(),
            "damaged": bool(file.fault),
        }
        for file in opened.files
    ]
    return {"size": opened.layout.kilobytes, "label": opened.label, "free": opened.free, "files": files}
