"""Our JSON format: a setup in words that a person can read and edit."""

import json
import re
from collections.abc import Sequence
from typing import Annotated, Any, Final, Literal

from pydantic import BeforeValidator, ConfigDict, Field, ValidationError

from app.files import json_values
from app.files.contents import MESSAGE_LIMIT
from app.files.json_values import FAIL_FAST, Hex, JsonEntry
from models import words
from models.codecs.decode import Found, Reading, decode, for_model
from models.codecs.decode.memory import StoredPackets, remarks_on_items
from models.codecs.decode.ranges import out_of_range
from models.errors import BadMessage, BadValue, EKeysError, FileError
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.parameters.stored import Packets
from models.protocol import sysex
from models.protocol.sysex import DEFAULT_DEVICE_ID, Packet, to_hex
from models.setups.setup import Setup
from models.validated import ValidatedModel

KIND = "an E-Keys JSON file"
FORMAT: Final = "ekeys-setup"
VERSION = 1
_FAULTS = {
    "version": f'Its "version" is missing or is no whole number. The present one is {VERSION}.',
    "model": '"model" must be a model\'s name.',
    "device_id": '"device_id" must be a number from 1 to 32.',
    "values": '"values" must be an object.',
    "stored": '"stored" must be an object.',
    "messages": '"messages" must be a list.',
}
_DAMAGED = 'The packets of {} under "stored" are damaged, or belong to another slot.'
# Each matches strings too, so as to step over them.
_STRING = r'("[^"\\]*+(?:\\.[^"\\]*+)*"?)'
_COMMENT = re.compile(rf"{_STRING}|//[^\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)
_LAST_COMMA = re.compile(rf"{_STRING}|,(?=\s*+[]}}])", re.DOTALL)


def _number(value: object) -> int | None:
    """A hand edit may have "17" or 17.0."""
    number = words.number(str(value)) if isinstance(value, int | float | str) else None
    return int(number) if number is not None and number.is_integer() else None


class SetupFile(ValidatedModel):
    """The fields are in the order in which they are written, and in which faults are reported."""

    model_config = ConfigDict(strict=True, extra="ignore")

    format: Literal["ekeys-setup"]
    version: Annotated[int, Field(ge=1, le=VERSION), BeforeValidator(_number)]
    model: Annotated[str, Field(max_length=40)]
    device_id: Annotated[int, Field(ge=1, le=32), BeforeValidator(_number)] = DEFAULT_DEVICE_ID
    values: Annotated[dict[str, JsonEntry], FAIL_FAST] | None = None
    # By item, each packet's address and data.
    stored: Annotated[dict[str, Annotated[dict[Hex, Hex], FAIL_FAST]], FAIL_FAST] | None = None
    # Damage here is only a warning, since the values say the same.
    messages: list[Any] | None = None


def _in_words(error: ValidationError) -> str:
    fault = error.errors()[0]
    match fault["loc"]:
        case ("version",) if fault["type"] == "less_than_equal":
            return (
                f"It was written by a newer E-Keys, in version {fault['input']} of the format, and this one reads up to"
                f" version {VERSION}. Update E-Keys, or have the newer one save it as .syx."
            )
        case ("values", str(name), *_):
            return f'{name[:60]}: its value must be words, a number, a short list of numbers, or {{"bytes": "7F"}}.'
        case ("stored", str(key), *_):
            return _DAMAGED.format(key[:40])
        case (str(field), *_) if field in _FAULTS:
            return _FAULTS[field]
    return f'It is JSON, but not an E-Keys setup, which has "format": "{FORMAT}".'


def write_json(setup: Setup, device_id: int, messages: Sequence[bytes] = ()) -> bytes:
    """`messages` are the packets that the setup came in, kept so that they can be given back as they were."""
    stored = None
    if (memory := setup.instrument.memory) and setup.stored:
        stored = {
            item.key: {memory.protocol.written(start): to_hex(data) for start, data in setup.stored[item.key]}
            for item in memory.items
            if item.key in setup.stored
        }
    file = SetupFile(
        format=FORMAT,
        version=VERSION,
        model=setup.model,
        device_id=device_id,
        values=json_values.in_words(setup),
        stored=stored,
        messages=[to_hex(message) for message in messages] or None,
    )
    return (json.dumps(file.model_dump(exclude_none=True), indent=2) + "\n").encode()


def read_json(text: str, target: Instrument | None) -> Reading:
    """A slip in a hand edit refuses the whole file, since half of an edit is not what anyone meant."""
    document = _document(text)
    try:
        file = SetupFile.model_validate(document)
        model = catalog.instrument(file.model)
        setup = json_values.from_words(model, file.values or {}, _stored(model, file.stored or {}))
    except ValidationError as error:
        raise FileError(_in_words(error)) from None
    except BadValue as fault:
        raise FileError(*fault.args) from None
    reading = Reading(setup, [*remarks_on_items(setup), *out_of_range(setup)], device_id=file.device_id)
    if file.messages:
        _take_messages(reading, file.messages)
    if unknown := [repr(key[:40]) for key in document if key not in SetupFile.model_fields]:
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


def _document(text: str) -> Any:
    try:
        return _loaded(text)
    except json.JSONDecodeError as error:
        raise FileError(
            f"It is JSON with a slip at line {error.lineno}, column {error.colno}: {error.msg}."
            " Look there for a missing or extra comma, bracket or quotation mark."
        ) from None
    except (ValueError, RecursionError):
        raise FileError("It is JSON with numbers or nesting too large to be a setup.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if found.setdefault(key, value) is not value and found[key] != value:
            raise FileError(f"{key[:60]!r} is given twice, with different values. Remove one.")
    return found


def _stored(model: Instrument, items: dict[str, dict[str, str]]) -> dict[str, Packets]:
    stored: dict[str, Packets] = {}
    for key, packets in items.items():
        if not model.memory or all(item.key != key for item in model.memory.items):
            raise BadValue(f"The {model.name}'s stored memory has no item {key[:40]!r}.")
        gathered = StoredPackets(model.memory)
        try:
            taken = [
                bytes.fromhex(data).isascii()
                and len(bytes.fromhex(start)) == model.memory.protocol.width
                and gathered.take(Packet(sysex.address(start), bytes.fromhex(data)))
                for start, data in packets.items()
            ]
        except BadMessage:
            taken = [False]
        whole, broken = gathered.items()
        if not all(taken) or broken or list(whole) != [key]:
            raise BadValue(_DAMAGED.format(key))
        stored |= whole
    return stored


def _take_messages(reading: Reading, lines: list[Any]) -> None:
    """The values are the truth. The writes among the messages count only while they still say the same."""
    try:
        found = [Found(bytes.fromhex(line), f"message {n}") for n, line in enumerate(lines[:MESSAGE_LIMIT], start=1)]
        original = decode([one for one in found if one.raw.startswith(b"\xf0")], reading.setup.instrument)
    except (TypeError, ValueError, EKeysError):
        reading.problems.append('The list under "messages" is damaged, and is left out. The values are used.')
        return
    if (original.setup, original.device_id) == (reading.setup, reading.device_id):
        reading.messages = original.messages
    reading.extras, reading.unread, reading.resets = original.extras, original.unread, original.resets
    reading.problems += original.damage + original.unread
