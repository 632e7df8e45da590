"""A setup as a file, in the format that the ending names."""

from collections.abc import Callable, Sequence
from pathlib import Path

from app.files import hex_text, midi_file, setup_json
from app.storage import write_atomically
from models.codecs import encode
from models.codecs.decode import Found, Reading, decode
from models.errors import BadValue
from models.protocol.sysex import DEFAULT_DEVICE_ID
from models.setups.setup import Setup

ENDINGS = (".syx", ".mid", ".txt", ".json")
_OTHER_SPELLINGS = {".midi": ".mid"}


def checked_ending(ending: str) -> str:
    """One of `ENDINGS`, from any case, with or without its dot."""
    plain = "." + ending.casefold().removeprefix(".")
    plain = _OTHER_SPELLINGS.get(plain, plain)
    if plain not in ENDINGS:
        said = f"ends in {plain}" if ending else "has no ending"
        raise BadValue(f"The file's name {said}, which names no format. End it in one of: {', '.join(ENDINGS)}.")
    return plain


def to_bytes(setup: Setup, ending: str, device_id: int = DEFAULT_DEVICE_ID) -> bytes:
    ending = checked_ending(ending)
    if ending == ".json":
        return setup_json.write_json(setup, device_id)
    return messages_to_bytes(encode.saved_messages(setup, device_id, use_channel=ending == ".mid"), ending)


def write_file(path: Path, setup: Setup, device_id: int = DEFAULT_DEVICE_ID) -> None:
    write_atomically(path, to_bytes(setup, path.suffix, device_id))


def messages_to_bytes(messages: Sequence[bytes], ending: str) -> bytes:
    ending = checked_ending(ending)
    if ending == ".json":
        found = [Found(raw, f"message {number}") for number, raw in enumerate(messages, start=1) if raw[0] == 0xF0]
        return reading_to_bytes(decode(found), ending)
    writers: dict[str, Callable[[Sequence[bytes]], bytes]] = {
        ".syx": b"".join,
        ".mid": midi_file.write_midi,
        ".txt": hex_text.write_hex,
    }
    return writers[ending](messages)


def reading_to_bytes(reading: Reading, ending: str) -> bytes:
    """A file that was read, in another format."""
    ending = checked_ending(ending)
    if ending != ".json":
        return messages_to_bytes(encode.copied_messages(reading, use_channel=ending == ".mid"), ending)
    copied = encode.copied_messages(reading) if reading.messages or reading.extras else []
    if copied and copied == encode.saved_messages(reading.setup, reading.device_id):
        copied = []
    return setup_json.write_json(reading.setup, reading.device_id, copied)
