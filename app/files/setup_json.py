"""Our JSON format: a setup in words that a person can read and edit."""

import json
import re
from collections.abc import Sequence
from typing import Any

from app.files import json_values
from app.files.contents import MESSAGE_LIMIT
from models import words
from models.codecs.decode import Found, Reading, decode, for_model
from models.codecs.decode.memory import StoredPackets
from models.codecs.decode.ranges import out_of_range
from models.errors import BadMessage, BadValue, EKeysError, FileError
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.parameters.stored import Packets
from models.protocol import sysex
from models.protocol.sysex import DEFAULT_DEVICE_ID, Packet, to_hex
from models.setups.setup import Setup

KIND = "an E-Keys JSON file"
FORMAT = "ekeys-setup"
VERSION = 1
_KEYS = ("format", "version", "model", "device_id", "values", "stored", "messages")
# Each matches strings too, so as to step over them.
_STRING = r'("[^"\\]*+(?:\\.[^"\\]*+)*"?)'
_COMMENT = re.compile(rf"{_STRING}|//[^\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)
_LAST_COMMA = re.compile(rf"{_STRING}|,(?=\s*+[]}}])", re.DOTALL)


def write_json(setup: Setup, device_id: int, messages: Sequence[bytes] = ()) -> bytes:
    """`messages` are the packets that the setup came in, kept so that they can be given back as they were."""
    document: dict[str, object] = {
        "format": FORMAT,
        "version": VERSION,
        "model": setup.model,
        "device_id": device_id,
        "values": json_values.in_words(setup),
    }
    if (memory := setup.instrument.memory) and setup.stored:
        document["stored"] = {
            item.key: {memory.protocol.written(start): to_hex(data) for start, data in setup.stored[item.key]}
            for item in memory.items
            if item.key in setup.stored
        }
    if messages:
        document["messages"] = [to_hex(message) for message in messages]
    return (json.dumps(document, indent=2) + "\n").encode()


def read_json(text: str, target: Instrument | None) -> Reading:
    """A slip in a hand edit refuses the whole file, since half of an edit is not what anyone meant."""
    document = _document(text)
    try:
        model = catalog.instrument(_field(document, "model", str, "a model's name"))
        device_id = _whole_number(document.get("device_id", DEFAULT_DEVICE_ID))
        if device_id is None or not 1 <= device_id <= 32:
            raise BadValue('"device_id" must be a number from 1 to 32.')
        stored = _stored(model, _field(document, "stored", dict, "an object", {}))
        setup = json_values.from_words(model, _field(document, "values", dict, "an object", {}), stored)
        reading = Reading(setup, out_of_range(setup), device_id=device_id)
        _take_messages(reading, _field(document, "messages", list, "a list", []))
    except BadValue as fault:
        raise FileError(str(fault)) from None
    if unknown := [repr(key[:40]) for key in document if key not in _KEYS]:
        reading.problems.append(f'Not part of the format, and left out: {words.listed(unknown)}. See "values".')
    return for_model(reading, target)


def _loaded(text: str) -> object:
    """Editors allow comments and a last comma, and some curl the quotation marks. Lines and columns stay true."""
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, strict=False)
    except json.JSONDecodeError:
        text = re.sub("[“”„]", '"', text)
    for extra in (_COMMENT, _LAST_COMMA):
        text = extra.sub(lambda match: match[1] or re.sub(".", " ", match[0]), text)
    return json.loads(text, object_pairs_hook=_without_repeats, strict=False)


def _document(text: str) -> dict[str, Any]:
    try:
        document = _loaded(text)
    except json.JSONDecodeError as error:
        raise FileError(
            f"It is JSON with a slip at line {error.lineno}, column {error.colno}: {error.msg}."
            " Look there for a missing or extra comma, bracket or quotation mark."
        ) from None
    except (ValueError, RecursionError):
        raise FileError("It is JSON with numbers or nesting too large to be a setup.") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise FileError(f'It is JSON, but not an E-Keys setup, which has "format": "{FORMAT}".')
    version = _whole_number(document.get("version"))
    if version is None or version < 1:
        raise FileError(f'Its "version" is missing or is no whole number. The present one is {VERSION}.')
    if version > VERSION:
        raise FileError(
            f"It was written by a newer E-Keys, in version {version} of the format, and this one reads up to version"
            f" {VERSION}. Update E-Keys, or have the newer one save it as .syx."
        )
    return document


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if found.setdefault(key, value) is not value and found[key] != value:
            raise FileError(f"{key[:60]!r} is given twice, with different values. Remove one.")
    return found


def _whole_number(value: object) -> int | None:
    number = words.number(str(value)) if isinstance(value, int | float | str) else None
    return int(number) if number is not None and number.is_integer() else None


def _field(document: dict[str, Any], key: str, kind: type, in_words: str, default: object = None) -> Any:
    value = default if document.get(key) is None else document[key]
    if not isinstance(value, kind) or (isinstance(value, str) and len(value) > 40):
        raise BadValue(f'"{key}" must be {in_words}.')
    return value


def _stored(model: Instrument, items: dict[str, Any]) -> dict[str, Packets]:
    stored: dict[str, Packets] = {}
    for key, packets in items.items():
        if not model.memory or all(item.key != key for item in model.memory.items):
            raise BadValue(f"The {model.name}'s stored memory has no item {key[:40]!r}.")
        gathered = StoredPackets(model.memory)
        try:
            taken = [
                bytes.fromhex(data).isascii()
                and len(bytes.fromhex(start)) == model.memory.protocol.width
                and bool(data.strip())
                and gathered.take(Packet(sysex.address(start), bytes.fromhex(data)))
                for start, data in packets.items()
            ]
        except (AttributeError, TypeError, ValueError, BadMessage):
            taken = [False]
        whole, broken = gathered.items()
        if not all(taken) or broken or list(whole) != [key]:
            raise BadValue(f'The packets of {key} under "stored" are damaged, or belong to another slot.')
        stored |= whole
    return stored


def _take_messages(reading: Reading, lines: list[Any]) -> None:
    """The values are the truth. The writes among the messages count only while they still say the same."""
    if not lines:
        return
    try:
        found = [Found(bytes.fromhex(line), f"message {n}") for n, line in enumerate(lines[:MESSAGE_LIMIT], start=1)]
        original = decode([one for one in found if one.raw.startswith(b"\xf0")], reading.setup.instrument)
    except (TypeError, ValueError, EKeysError):
        reading.problems.append('The list under "messages" is damaged, and is left out. The values are used.')
        return
    if (original.setup, original.device_id) == (reading.setup, reading.device_id):
        reading.messages = original.messages
    reading.passengers, reading.unread, reading.resets = original.passengers, original.unread, original.resets
    reading.problems += original.damage + original.unread
