"""A slip in a declaration is refused when the parameter or its scale is made."""

import pytest
from pydantic import ValidationError

from models.parameters.parameter import Area, Parameter, Place, Row
from models.parameters.scales import Choice, Curve, Linear, Series, Steps, Text
from models.protocol.sysex import address

LEVEL = Row("level", 0x19, "Level", Steps(high=100), 100, "How loud the part is.", at=8)


def level(row=LEVEL):
    return row.parameter("part.1", "Part 1", address("40 11 00"), "part.1")


def test_a_row_becomes_a_parameter():
    made = level()
    assert (made.name, made.address_text, made.default) == ("part.1.level", "40 11 19", b"\x64")
    assert made.place == Place("part.1", 8)


def test_a_row_is_validated():
    with pytest.raises(ValidationError, match=r"default of part\.1\.level is not in the range 0 to 100"):
        level(LEVEL._replace(default=101))


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"name": "Part 1.level"}, "name\n.*pattern"),
        ({"key": "key_shift"}, "key\n.*pattern"),
        ({"label": ""}, "label\n.*at least 1"),
        ({"scale": "0 to 127"}, "scale\n"),
        ({"default": b"\x65"}, "default .* not in the range"),
        ({"default": b"\x00\x00"}, "default .* not in the range"),
        ({"default": "d"}, "default\n.*bytes"),
        ({"address": -1}, "address\n.*greater than"),
        ({"address": address("80 00 00")}, "three 7-bit bytes"),
        ({"address": address("7F 7F 7F"), "scale": Steps(size=2), "default": None}, "three 7-bit bytes"),
        ({"place": Place("part.1", -1)}, "place.*\n.*greater than"),
        ({"place": Place("part.1", 8, mask=0)}, "place.*\n.*greater than"),
        ({"place": Place("part.1", 8, length=2)}, "not the size of its scale"),
        ({"place": Place("part.1", 8, packing="nibbles")}, "not the size of its scale"),
        ({"place": None, "area": Area.GLOBALS}, "no place in a record"),
        ({"adress": 0}, "adress\n"),
    ],
)
def test_a_bad_parameter_is_refused_whether_made_or_copied(fields, said):
    with pytest.raises(ValidationError, match=said):
        Parameter(**dict(level()) | fields)
    with pytest.raises(ValidationError, match=said):
        level().model_copy(update=fields)


@pytest.mark.parametrize(
    ("kind", "fields", "said"),
    [
        (Text, {"size": 0}, "size\n"),
        (Steps, {"hihg": 7}, "hihg\n"),
        (Steps, {"radix": 10}, "radix\n"),
        (Steps, {"low": 8, "high": 7}, "8 to 7 is no range"),
        (Steps, {"high": 128}, "fits in its bytes"),
        (Steps, {"low": -1, "high": 64}, "fits in its bytes"),
        (Linear, {"size": 2, "radix": 16, "high": 256}, "fits in its bytes"),
        (Linear, {"step": 0}, "step\n"),
        (Linear, {"high": 15, "named": {16: "off"}}, "named value is out of range"),
        (Choice, {"labels": {}}, "labels\n"),
        (Choice, {"high": 1, "labels": {0: "off", 2: "on"}}, "label is out of range"),
        (Curve, {"high": 2, "points": ("200", "250")}, "table ends before"),
        (Series, {"size": 2, "item": Steps(), "order": (0, 0)}, "shown once"),
        (Series, {"size": 2, "item": Steps(size=2), "order": (0, 1)}, "one number"),
    ],
)
def test_a_bad_scale_is_refused(kind, fields, said):
    with pytest.raises(ValidationError, match=said):
        kind(**fields)


def test_a_copy_has_its_update_and_the_rest_of_the_original():
    assert Linear(high=24, unit="st").model_copy(update={"unit": ""}) == Linear(high=24)
