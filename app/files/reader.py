"""Opens a file by what is in it, whatever its name ends in."""

import re
from dataclasses import dataclass, field
from pathlib import Path, PurePath

from app.files import foreign, hex_text, midi_file, scala, setup_json, smf, syx
from app.files.contents import Contents
from app.files.disk import SIZE_LIMIT, check_size, named, read_content
from app.files.fat_layout import has_file_system
from app.files.text import text_of
from models import words
from models.codecs.decode import Reading, decode
from models.errors import FileError
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.remarks import Remark, Term

__all__ = ["SIZE_LIMIT", "Opened", "incomplete_name", "is_marked_incomplete", "read_bytes", "read_file"]

_INCOMPLETE = re.compile(r"\.incomplete(-[0-9]+)?(\.[^.]*)?$", re.IGNORECASE)
_JSON = re.compile(r'\s*+(\{\s*+["“\'}]|\[\s*+[\[{\]])')
_OUR_JSON = re.compile(rf'{setup_json.FORMAT}|["“\'](?:values|stored|set_lists)["”\']')
_OPENS = "E-Keys opens SysEx, MIDI files, hex text, Scala tunings and its own JSON."


@dataclass
class Opened(Reading):
    # In words: "a MIDI file".
    kind: str = ""
    content: bytes = field(default=b"", repr=False)
    # Whether its name marks it as a backup that did not finish.
    incomplete: bool = False
    # How many notes and controllers it has, which no setup holds.
    channel_events: int = 0


def incomplete_name(path: Path) -> Path:
    return path.with_name(f"{path.stem}.incomplete{path.suffix}")


def is_marked_incomplete(name: str) -> bool:
    return bool(_INCOMPLETE.search(PurePath(name).name))


def read_file(path: Path, model: Instrument | None = None, *, channel_messages: bool = False) -> Opened:
    """For `model`, or for the one that the file seems made for. `channel_messages` takes a song's opening mix too."""
    return read_bytes(read_content(path), path.name, model, channel_messages=channel_messages)


def read_bytes(content: bytes, name: str, model: Instrument | None = None, *, channel_messages: bool = False) -> Opened:
    with named(name):
        check_size(len(content))
        held = _recognised(content, channel_messages)
        if isinstance(held, str) and _is_json(held):
            opened = Opened(**vars(setup_json.read_json(held, model)), kind=setup_json.KIND)
        elif isinstance(held, str):
            opened = Opened(scala.scala_setup(held, model or catalog.DEFAULT), kind=scala.KIND)
        else:
            opened = Opened(**vars(decode(held.found, model)), kind=held.kind, channel_events=held.channel_events)
            opened.damage = held.damage + opened.damage
            opened.problems = held.damage + opened.problems + held.faults
    opened.content, opened.incomplete = content, is_marked_incomplete(name)
    if opened.setup.is_empty:
        opened.problems.append(_nothing_of_ours(opened))
    if opened.incomplete:
        opened.problems.insert(
            0, "Its name marks it as an incomplete backup: some of the keyboard's memory is missing."
        )
    return opened


def _recognised(content: bytes, channel_messages: bool) -> Contents | str:
    """Its messages, or its text if that is JSON or Scala."""
    if not content:
        raise FileError("It is empty. Whatever wrote it may have failed: look for another copy.")
    if seems := foreign.by_signature(content):
        raise FileError(f"It seems to be {seems} {_OPENS}")
    if has_file_system(content):
        advice = Term("`ekeys disk list` shows its files.", "Open it under Library > Disks.")
        raise FileError(Remark("It is a disk image. ", advice))
    if smf.header_at(content) is not None:
        return midi_file.read_midi(content, channel_messages=channel_messages)
    if syx.holds_ours(content):
        return syx.read_syx(content)
    text = text_of(content)
    if text and _is_json(text) and _OUR_JSON.search(text):
        return text
    contents = hex_text.read_hex(text or "")
    # Another program's JSON, or a log that opens with a bracket, may hold messages.
    if text and _is_json(text) and not any(syx.is_whole(one.raw) for one in contents.found):
        return text
    if text and scala.is_scala(text) and not any(syx.is_whole(one.raw) for one in contents.found):
        return text
    if any(len(one.raw) > 2 or one.fault for one in contents.found):
        return contents
    if syx.is_mostly_sysex(content):
        return syx.read_syx(content)
    raise FileError(f"It seems to be {foreign.by_text(text)} {_OPENS}")


def _is_json(text: str) -> bool:
    return bool(_JSON.match(text)) or f'"{setup_json.FORMAT}"' in text[:4096]


def _nothing_of_ours(opened: Opened) -> str:
    holds = [f"a song of {words.counted(opened.channel_events, 'event')}"] if opened.channel_events else []
    holds += [f"a {mode.label}" for mode in dict.fromkeys(opened.resets)]
    having = f" It holds {words.listed(holds)}." if holds else ""
    return f"It is {opened.kind} with no {'usable ' if opened.damage else ''}settings for these keyboards.{having}"
