"""What goes onto a disk: songs and unknown files as they are, and settings as MIDI files that the drive plays."""

from pathlib import Path
from typing import NamedTuple

from app.files import midi_file, smf
from app.files.disk import named, read_content
from app.files.fat_layout import has_file_system
from app.files.floppy.reading import DiskFile
from app.files.floppy.titles import FileKind, identify
from app.files.reader import Opened, read_bytes
from models import words
from models.codecs import encode
from models.errors import FileError
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.instruments.reach import Reach
from models.parameters.zones import Hand
from models.remarks import Line
from models.setups import sounds
from models.setups.carry_over import carry_over
from models.setups.hands import hands
from models.setups.setup import Setup

_PLAYED_ENDING = ".MID"
_SONG_ENDINGS = ("", ".mid", ".midi", ".kar", ".smf")
_SETUP_ENDINGS = (".syx", ".sysex", ".json", ".scl")
_TEXT_ENDINGS = (".txt", ".hex", ".log", ".htm", ".html")


class Item(NamedTuple):
    # What its name on the disk is made from.
    stem: str
    ending: str
    content: bytes
    kind: FileKind
    title: str
    remarks: tuple[Line, ...] = ()


def file_item(path: Path, model: Instrument | None = None) -> Item:
    """Settings are written for `model`; with none, for their own if that has a drive."""
    content, ending = read_content(path), path.suffix.casefold()
    kind, title = identify(path.name, content)
    with named(path.name):
        if has_file_system(content):
            raise FileError("It is a disk image itself. Take its files out first, and put those on the new disk.")
        is_song = ending in _SONG_ENDINGS and kind in (FileKind.SONG, FileKind.SETUP)
        if is_song or (ending in (*_SONG_ENDINGS, ".rmi") and smf.header_at(content) is not None):
            return song_item(path.stem, content)
    if kind is FileKind.OTHER and (opened := _settings_in(path, content, model)):
        with named(path.name):
            return _opened_item(path.stem, opened, model)
    doubts = ["It is no MIDI file, so the keyboard will not play it."] if ending in _SONG_ENDINGS[1:] else []
    return Item(path.stem, path.suffix, content, kind, title or words.printable(path.name), tuple(doubts))


def item_from_disk(file: DiskFile) -> Item:
    """Unchanged, and under the name that the keyboard knows it by."""
    stem, dot, ending = file.short_name.partition(".")
    doubts = [f"It is damaged: {file.fault}."] * bool(file.fault)
    return Item(stem, dot + ending, file.content, file.kind, file.title, tuple(doubts))


def song_item(name: str, content: bytes) -> Item:
    """Unchanged, with remarks on what may keep a keyboard from playing it."""
    kind, title = identify("", content)
    try:
        song = smf.parse(content, sysex_only=True)
        doubts = ["It has another format's header before the song, so the keyboard may not play it."] * bool(song.start)
        doubts += ["It is a type 2 MIDI file, which the keyboard may not play."] * (song.format == 2)
        doubts += [*song.damage, *song.faults][:3]
    except FileError as fault:
        doubts = [str(fault)]
    kind = FileKind.SONG if kind is FileKind.OTHER else kind
    return Item(name, _PLAYED_ENDING, content, kind, title or words.printable(name), tuple(doubts))


def setup_item(name: str, setup: Setup, model: Instrument | None = None, *, is_sound: bool = False) -> Item:
    """A sound goes onto the parts that the model's hands play."""
    target, remarks = _target(setup, model), list[Line]()
    if setup.stored:
        remarks.append(f"The {setup.instrument.name}'s stored memory is left out: the {target.name} cannot take it.")
    working = Setup(model=setup.model, values=setup.values)
    carried, lost = _sound(working, target) if is_sound or sounds.is_sound(working) else carry_over(working, target)
    values = {name: data for name, data in carried.values.items() if name not in target.local_names}
    if not values:
        raise FileError(f"It holds no settings that the {target.name} can load from a disk.")
    messages = encode.saved_messages(Setup(model=target.id, values=values), use_channel=True)
    return _played(name, messages, [*remarks, *lost])


def _target(setup: Setup, model: Instrument | None) -> Instrument:
    return next(one for one in (model, setup.instrument, catalog.DEFAULT) if one and one.disk_sizes)


def _sound(sound: Setup, target: Instrument) -> tuple[Setup, list[Line]]:
    parts = hands(Reach(target), target.defaults)
    placed, remarks = sounds.placed(sound, target, parts, target.defaults)
    played = {hand: part for hand, part in parts.items() if hand in sounds.hands_in(sound)}
    if any(any(placed.values.get(hand.setting("on"), b"")) for hand in (Hand.LAYER, Hand.LEFT)):
        remarks.append("A file cannot switch on its layer or split. Do that on the keyboard's panel.")
    # What a sound leaves out must not stay as the last song left it.
    return Setup(model=target.id, values=sounds.implied(target, placed.values, played) | placed.values), remarks


def _settings_in(path: Path, content: bytes, model: Instrument | None) -> Opened | None:
    """A keyboard's own file may hold SysEx among other things, so the name or the whole of it must say that it is."""
    ending = path.suffix.casefold()
    is_meant = ending in _SETUP_ENDINGS
    if not (is_meant or ending in _TEXT_ENDINGS or (content[:1], content[-1:]) == (b"\xf0", b"\xf7")):
        return None
    try:
        opened = read_bytes(content, path.name)
        if model and opened.setup.instrument is catalog.DEFAULT:
            opened = read_bytes(content, path.name, model)
    except FileError:
        if is_meant:
            raise
        return None
    return (
        opened if is_meant or not (opened.setup.is_empty or (opened.damage and ending not in _TEXT_ENDINGS)) else None
    )


def _opened_item(name: str, opened: Opened, model: Instrument | None) -> Item:
    setup = opened.setup
    is_as_it_is = _target(setup, model) is setup.instrument and not sounds.is_sound(setup)
    if is_as_it_is and (setup.values or opened.resets):
        # Its own packets, resets and device ID are kept, as `ekeys convert` keeps them.
        return _played(name, encode.copied_messages(opened, use_channel=True), opened.problems if setup.values else [])
    item = setup_item(name, setup, model)
    resets = [f"Its {mode.label} is left out." for mode in dict.fromkeys(opened.resets)]
    return item._replace(remarks=(*opened.problems, *resets, *item.remarks))


def _played(name: str, messages: list[bytes], remarks: list[Line]) -> Item:
    title = words.printable(name)
    return Item(name, _PLAYED_ENDING, midi_file.write_midi(messages, title), FileKind.SETUP, title, tuple(remarks))
