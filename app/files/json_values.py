"""The "values" of a JSON file. Each stands once: in words where those give back the same bytes, else as bytes."""

import contextlib
import re
from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field, ValidatorFunctionWrapHandler, WrapValidator

from models.errors import BadValue
from models.instruments.instrument import Instrument, own_name
from models.parameters import effects
from models.parameters.parameter import Parameter, Values
from models.parameters.scales import Text
from models.parameters.stored import Packets
from models.parameters.tones import ToneNumber
from models.protocol.sysex import to_hex
from models.remarks import Remark, for_command_line, joined
from models.setups.hands import by_part_in_file, role_names
from models.setups.setup import Setup, record_fields, with_field
from models.setups.side_effects import drum_map
from models.setups.values import in_context, is_preset, mfx_slot, parse_value, resolve, tone_of

_INTEGER = re.compile(r"0|[+-]?[1-9][0-9]*")
_FAULTS_LISTED = 10
_LONGEST_VALUE = 200


def _one_at_a_time(entries: object, validate: ValidatorFunctionWrapHandler) -> object:
    """pydantic would collect every fault of an object, and a large file of junk has millions."""
    for piece in ({key: entries[key]} for key in entries) if isinstance(entries, dict) and entries else [entries]:
        validate(piece)
    return entries


FAIL_FAST = WrapValidator(_one_at_a_time)
Hex = Annotated[str, Field(pattern=r"^[ \t-\r]*([0-9a-fA-F]{2}[ \t-\r]*)+$")]
_Word = bool | int | float | str
_Words = Annotated[list[_Word], Field(max_length=_LONGEST_VALUE + 1)]
_Raw = Annotated[dict[Literal["bytes"], Hex], Field(min_length=1), FAIL_FAST]
JsonEntry = _Word | _Words | _Raw | None


def in_words(setup: Setup) -> dict[str, JsonEntry]:
    model, values = setup.instrument, setup.all_values()
    entries: dict[str, JsonEntry] = {}
    said: set[str] = set()
    # What no manual names goes last, out of the reader's way.
    for name in sorted(values, key=lambda name: (name.startswith("unnamed."), model.order[name])):
        if name in said:
            continue
        parameter, data = model.parameters[name], values[name]
        text, meant = next(_faithful_texts(model, values, parameter), (None, {name: data}))
        entries[_name(model, values, parameter)] = {"bytes": to_hex(data)} if text is None else _entry(parameter, text)
        # A tone's name gives its bank LSB too, so one that is not known has to be said.
        entries |= {other: None for other in meant if other not in values}
        said |= meant.keys()
    return entries


def _name(model: Instrument, values: Values, parameter: Parameter) -> str:
    slot = mfx_slot(model, values, parameter)
    alias = f"mfx.{slot.key}" if slot else parameter.name
    return (
        alias if slot and not is_preset(model, alias) and resolve(model, values, alias) is parameter else parameter.name
    )


def _faithful_texts(model: Instrument, values: Values, parameter: Parameter) -> Iterator[tuple[str, dict[str, bytes]]]:
    data = values[parameter.name]
    scale = in_context(model, values, parameter).scale
    if not scale.holds(data):
        return
    texts = [scale.file_text(data)]
    if isinstance(scale, ToneNumber) and (tone := tone_of(model, values, parameter.owner)):
        lsb = values.get(f"{parameter.name}-lsb")
        # An assumed tone's name may prove wrong, and its number cannot.
        name = tone.name if tone.name and not tone.assumed else tone.number
        texts = [name, f"{data[0]}:{lsb[0]}:{data[1] + 1}" if lsb else scale.text(data)]
    for text in texts:
        try:
            # The number is what is read back.
            meant = _meaning(model, values, parameter, _entry(parameter, text))
        except BadValue:
            continue
        unknown = any(name not in values for name in meant)
        if all(values.get(name, held) == held for name, held in meant.items()) and (
            not unknown or _is_first_of_its_number(model, values, parameter.owner, meant)
        ):
            yield text, meant


def _entry(parameter: Parameter, text: str) -> int | str:
    return int(text) if _INTEGER.fullmatch(text) and not isinstance(parameter.scale, Text) else text


def _is_first_of_its_number(model: Instrument, values: Values, owner: str, meant: Values) -> bool:
    """Whether the tone is the one that its number names without a bank LSB."""
    first = model.tones.find(meant[f"{owner}.tone"], None, kit=drum_map(model, values, owner) != 0)
    return first is not None and first.lsb == meant[f"{owner}.tone-lsb"][0]


def from_words(model: Instrument, entries: dict[str, JsonEntry], stored: dict[str, Packets]) -> Setup:
    """The fields of a stored record are laid over its packets."""
    values: dict[str, bytes] = {}
    faults: list[Remark] = []
    fields = {name: data for key, held in stored.items() for name, data in record_fields(model, key, held).items()}
    channels = fields | _channels(model, entries)
    spellings: dict[str, str] = {}
    for name in sorted(entries, key=_reading_order):
        try:
            meant = by_part_in_file(model, channels, name[:_LONGEST_VALUE])
            if (first := spellings.setdefault(own_name(meant, {}), name)) != name:
                raise BadValue(f"{first[:60]!r} and {name[:60]!r} name the same value. Remove one.")
            _take(model, values, meant, entries[name])
        except BadValue as fault:
            faults.append(Remark("" if name[:60] in for_command_line(fault) else f"{name[:60]}: ", fault))
            if len(faults) == _FAULTS_LISTED:
                break
    if faults:
        raise BadValue(joined("\n", faults))
    for name in [name for name in values if model.parameters[name].area.stored]:
        field, data = model.parameters[name], values.pop(name)
        if field.owner not in stored:
            raise BadValue(f'{name} needs the rest of {field.title} under "stored". Start from a backup.')
        if field.place and not field.place.fits(data):
            raise BadValue(f"{name}: {to_hex(data)} does not fit in its bits.")
        if data != fields.get(name):
            stored[field.owner] = with_field(model, stored[field.owner], field, data)
    return Setup(model=model.id, values=values, stored=stored)


def _channels(model: Instrument, entries: dict[str, JsonEntry]) -> dict[str, bytes]:
    """The entries that say which parts the hands play. A fault in one is reported with the rest."""
    found: dict[str, bytes] = {}
    deciding = role_names(model)
    for name in entries if deciding else ():
        if own_name(name, {}) in deciding:
            with contextlib.suppress(BadValue):
                _take(model, found, name, entries[name])
    return found


def _reading_order(name: str) -> int:
    """What gives other values their meaning comes first, and a bank LSB after its tone."""
    key = name.strip().casefold()
    return 0 if key == "mfx.preset" else 1 if key == "mfx.type" or key.endswith(".rhythm") else 2 + key.endswith("-lsb")


def _take(model: Instrument, values: dict[str, bytes], name: str, entry: JsonEntry) -> None:
    if model.gs.mfx and is_preset(model, name):
        values |= model.gs.mfx.preset(_typed(entry)).values
        return
    parameter = model.parameters.get(name) or resolve(model, values, name)
    if entry is not None:
        values |= _meaning(model, values, parameter, entry)
        return
    # The LSB stays if the tone was edited to one that needs it.
    came_with_tone = parameter.key == "tone-lsb" and values.keys() >= {parameter.name, f"{parameter.owner}.tone"}
    if came_with_tone and _is_first_of_its_number(model, values, parameter.owner, values):
        del values[parameter.name]


def _meaning(model: Instrument, values: Values, parameter: Parameter, entry: JsonEntry) -> dict[str, bytes]:
    if isinstance(entry, dict):
        if len(data := bytes.fromhex(entry["bytes"])) != parameter.size:
            raise BadValue(f'write a value in words, or {{"bytes": "{to_hex(bytes(parameter.size))}"}}.')
        return {parameter.name: data}
    if isinstance(parameter.scale, effects.PartEfx):
        # "on" alone means no settings here, whatever was there before.
        return {parameter.name: parameter.scale.connect(_typed(entry), values.get("mfx.type"), None)}
    return parse_value(model, values, parameter, _typed(entry))


def _typed(entry: JsonEntry) -> str:
    """As it would be typed after `ekeys set`."""
    if isinstance(entry, bool):
        return "on" if entry else "off"
    if entry is None or isinstance(entry, dict):
        raise BadValue("its value must be words or a number.")
    typed = ",".join(map(str, entry)) if isinstance(entry, list) else str(entry)
    if len(typed) > _LONGEST_VALUE:
        raise BadValue("its value is far too long.")
    return typed
