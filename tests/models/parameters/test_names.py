"""Names and readable values, beside the older spellings that files and scripts hold."""

import json

import pytest

from app.files.writer import to_bytes
from models.errors import BadValue
from models.instruments.catalog import instrument
from models.parameters.tones import ToneList, drum_names
from models.setups.setup import Setup
from models.setups.values import assign, describe

PIANO = instrument("dp90e")
RANGE = "part.1.undocumented-28"


def saved(values):
    return json.loads(to_bytes(Setup(model="dp90e", values=values), ".json"))["values"]


def test_the_assumed_tones_take_no_name_or_number_from_another():
    sure = ToneList("gs", "gm2")
    for tone in sure.all:
        for typed in (tone.name, tone.name.removeprefix("GM2 "), tone.number):
            assert PIANO.tones.named(typed, kit=tone.is_kit) == sure.named(typed, kit=tone.is_kit)
    assert PIANO.tones.named("47:3", kit=False).lsb is None


def test_an_assumed_tone_is_chosen_by_name_and_saved_by_number():
    values = assign(PIANO, {}, [("part.1.tone", "Concert Piano")])
    assert describe(PIANO, values, PIANO.parameter("part.1.tone")).text == "Concert Piano"
    assert saved(values) == {"part.1.tone": "0:68:1"}


def test_a_gm2_kit_has_its_own_names_and_the_standard_kits_for_the_rest():
    assert drum_names(9, 120)[35] == drum_names(1, 120)[35] == "Acoustic Bass Drum" != drum_names(1)[35]
    assert drum_names(9, 120)[41] != drum_names(1, 120)[41]
    assert 35 not in drum_names(57, 120)


@pytest.mark.parametrize("name", [RANGE, "part.1.bank-lsb-range"])
@pytest.mark.parametrize("typed", ["64 to 67", "64-67", "40 43 00", "40,43,00"])
def test_the_bank_lsb_range(name, typed):
    values = assign(PIANO, {}, [(name, typed)])
    described = describe(PIANO, values, PIANO.parameter(name))
    assert (described.text, described.value, saved(values)) == ("64 to 67", "40 43 00", {RANGE: "40 43 00"})


@pytest.mark.parametrize("typed", ["64 to 128", "64", "64 to", "40 43"])
def test_what_is_no_bank_lsb_range(typed):
    with pytest.raises(BadValue):
        assign(PIANO, {}, [(RANGE, typed)])


@pytest.mark.parametrize(("raw", "text"), [(0, "0"), (47, "47"), (48, "C3"), (73, "C#5"), (74, "74"), (255, "255")])
def test_the_split_point(raw, text):
    scale, data = instrument("e-56").parameter("user.11.split").scale, bytes([raw])
    assert (scale.text(data), scale.value(data), scale.file_text(data)) == (text, raw, str(raw))
    assert scale.parse(text) == scale.parse(str(raw)) == data
    with pytest.raises(BadValue, match="C3 to C#5"):
        scale.parse("D5")
