"""What the model of the JSON file takes, and how it words what it refuses."""

import json

import pytest
from pydantic import ValidationError

from app.emulator.machine import Machine
from app.files.setup_json import read_json, write_json
from models.errors import FileError
from models.instruments.catalog import instrument
from models.protocol.sysex import Packet, address
from models.setups.setup import Setup

HEAD = {"format": "ekeys-setup", "version": 1, "model": "e-09"}
NO_VALUE = 'part.1.level: its value must be words, a number, a short list of numbers, or {"bytes": "7F"}.'
DAMAGED = 'The packets of user.0 under "stored" are damaged, or belong to another slot.'
NO_VERSION = 'Its "version" is missing or is no whole number. The present one is 1.'
NOT_OURS = 'It is JSON, but not an E-Keys setup, which has "format": "ekeys-setup".'


def read(**fields):
    return read_json(json.dumps(HEAD | fields), None)


def refusal(document):
    with pytest.raises(FileError) as caught:
        read_json(json.dumps(document), None)
    return str(caught.value)


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"format": "other", "version": 2}, NOT_OURS),
        *(({"version": odd}, NO_VERSION) for odd in (0, 1.5, True, None, "one")),
        *(({"model": odd}, '"model" must be a model\'s name.') for odd in (96, None, "e" * 41)),
        *(({"device_id": odd}, '"device_id" must be a number from 1 to 32.') for odd in (0, 33, True, None, [17])),
        ({"values": []}, '"values" must be an object.'),
        ({"stored": ""}, '"stored" must be an object.'),
        ({"messages": "F0 F7"}, '"messages" must be a list.'),
        *(
            ({"values": {"part.1.level": odd}}, NO_VALUE)
            for odd in ([[1]], [None], {}, {"bytes": 1}, {"bytes": "7"}, {"byte": "01"}, {"bytes": "01", "and": "02"})
        ),
        ({"values": {"part.1.level": "1" * 201}}, "part.1.level: its value is far too long."),
        ({"values": {"mfx.preset": None}}, "mfx.preset: its value must be words or a number."),
        *(
            ({"stored": {"user.0": odd}}, DAMAGED)
            for odd in (None, {}, {"10 00 00": "01"}, {"here": "01"}, {"10 01 00 00": "01"})
        ),
        *(({"stored": {"user.0": {"10 00 00 00": odd}}}, DAMAGED) for odd in (1, " ", "0G", "80")),
    ],
)
def test_a_fault_is_named_in_our_own_words(fields, said):
    assert refusal(HEAD | fields) == said


def test_what_is_required_is_named_when_absent():
    assert refusal([HEAD]) == refusal({}) == NOT_OURS
    assert refusal({"format": "ekeys-setup"}) == NO_VERSION
    assert refusal({"format": "ekeys-setup", "version": 1}).startswith('"model"')


def test_a_newer_version_is_the_reason_whatever_else_has_changed():
    assert "newer E-Keys, in version 2 of" in refusal(HEAD | {"version": "2.0", "model": "e-100", "values": []})


def test_numbers_in_quotation_marks_and_empty_sections_are_taken():
    reading = read(version="1", device_id=18.0, values=None, stored=None, messages=None)
    assert (reading.setup, reading.device_id, reading.problems) == (Setup(model="e-09"), 18, [])


def test_hex_may_have_any_case_and_spacing():
    setup = read(values={"part.1.tone": {"bytes": " 0a\t0B"}}, stored={"user.0": {"10000000": "7f01 "}}).setup
    assert setup.values == {"part.1.tone": b"\x0a\x0b"}
    assert setup.stored == {"user.0": (Packet(address("10 00 00 00"), b"\x7f\x01"),)}


def test_an_unknown_key_and_damaged_messages_only_warn():
    messages, unknown = read(messages=[1], note="mine").problems
    assert '"messages" is damaged' in messages
    assert "left out: 'note'" in unknown


def test_the_keys_are_written_in_their_order_and_an_unknown_lsb_as_null():
    stored = {"user.0": (Packet(address("10 00 00 00"), b"\x01"),)}
    written = write_json(Setup(model="e-09", values={"part.1.tone": b"\0\0"}, stored=stored), 17, [b"\xf0\xf7"])
    expected = HEAD | {
        "device_id": 17,
        "values": {"part.1.tone": "Piano 1", "part.1.tone-lsb": None},
        "stored": {"user.0": {"10 00 00 00": "01"}},
        "messages": ["F0 F7"],
    }
    assert written.decode() == json.dumps(expected, indent=2) + "\n"


def test_a_file_that_could_not_be_read_is_not_written():
    with pytest.raises(ValidationError, match="device_id"):
        write_json(Setup(model="e-09"), 33)


def test_hands_are_read_and_written_by_their_parts_own_names():
    setup = read(values={"Right.Level": 90, "left.pan": "L20", "split": "C4", "layer.on": True}).setup
    written = json.loads(write_json(setup, 17))["values"]
    assert written == {"keyboard.4.level": 90, "keyboard.11.pan": "L20", "keys.split": "C4", "keys.layer.on": "on"}


def e56_file(values):
    return HEAD | {"model": "e-56", "values": values}


def with_globals(values):
    machine = Machine(instrument("e-56"))
    stored = json.loads(write_json(Setup(model="e-56", stored={"globals": machine.stored["globals"]}), 17))["stored"]
    return e56_file(values) | {"stored": stored}


@pytest.mark.parametrize(("edit", "left"), [({}, "part.3"), ({"globals.lower.channel": 9}, "part.9")])
def test_an_e56s_left_hand_comes_from_the_files_globals(edit, left):
    setup = read_json(json.dumps(with_globals({"left.level": 1, "right.level": 2, **edit})), None).setup
    assert setup.values == {f"{left}.level": b"\x01", "part.4.level": b"\x02"}


def test_a_hand_that_a_file_cannot_tell_is_refused():
    assert "globals say which part is its left hand" in refusal(e56_file({"left.level": 1}))
    assert "has no layer" in refusal(e56_file({"layer.level": 1}))
    assert "part.9 in arranger mode" in refusal(with_globals({"right.level": 1, "globals.upper.channel": 9}))


@pytest.mark.parametrize(
    "names", [("right.level", "keyboard.4.level"), ("split", "keys.split"), ("left.pan", "Left.Pan")]
)
def test_two_spellings_of_one_value_are_refused(names):
    said = refusal(HEAD | {"values": dict(zip(names, (1, 2), strict=True))})
    assert said == f"{names[0]!r} and {names[1]!r} name the same value. Remove one."
