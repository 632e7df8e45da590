import pytest

from models.errors import BadValue
from models.instruments.catalog import instrument
from models.planner import plan
from models.setups import values
from models.setups.side_effects import outcome

E09, PIANO = instrument("e-09"), instrument("dp90e")
# What the E-09's manual prints between F0 41 10 42 12 40 03 and F7. It leaves out one of Off's two data bytes.
PRESETS = (
    ("00", "Off", "00 00 00 3D"),
    ("01", "Enhancer", "00 01 02 3A, 03 7F 3B, 04 40 79"),
    ("02", "Overdrive 1", "00 01 10 2C, 04 00 39, 03 30 0A, 15 40 68"),
    ("03", "Overdrive 2", "00 01 10 2C, 04 01 38, 03 30 0A, 15 40 68"),
    ("04", "Overdrive 3", "00 01 10 2C, 04 02 37, 03 30 0A, 15 40 68"),
    ("05", "Overdrive 4", "00 01 10 2C, 04 03 36, 03 30 0A, 15 40 68"),
    ("06", "Distortion 1", "00 01 11 2B, 04 00 39, 03 4C 6E, 15 40 68"),
    ("07", "Distortion 2", "00 01 11 2B, 04 01 38, 03 4C 6E, 15 40 68"),
    ("08", "Distortion 3", "00 01 11 2B, 04 02 37, 03 4C 6E, 15 40 68"),
    ("09", "Distortion 4", "00 01 11 2B, 04 03 36, 03 4C 6E, 15 40 68"),
    ("10", "Phaser", "00 01 20 1C, 03 24 16, 04 10 29"),
    ("11", "Auto Wah", "00 01 21 1B, 05 44 74, 07 28 0E"),
    ("12", "Rotary (Slow)", "00 01 22 1A, 0D 00 30, 16 7F 28"),
    ("12", "Rotary (Fast)", "00 01 22 1A, 0D 7F 31, 16 7F 28"),
    ("13", "St Flanger", "00 01 23 19, 06 0B 2C, 08 68 4D"),
    ("14", "Step Flanger", "00 01 24 18, 06 27 10, 08 36 7F"),
    ("15", "Compressor", "00 01 30 0C, 15 40 68, 16 68 3F"),
    ("16", "Limiter", "00 01 31 0B, 15 40 68, 16 7F 28"),
    ("17", "Hexa Chorus", "00 01 40 7C, 04 20 19, 12 40 6B"),
    ("18", "Trem Chorus", "00 01 41 7B, 07 3C 7A, 12 37 74"),
    ("19", "St Chorus", "00 01 42 7A, 06 10 27, 12 28 03"),
    ("20", "Space-D", "00 01 43 79, 04 10 29, 12 40 6B"),
    ("21", "St Delay", "00 01 50 6C, 05 50 68, 12 28 03"),
    ("22", "Mod Delay", "00 01 51 6B, 07 0C 2A, 12 28 03"),
    ("23", "3 Tap Delay", "00 01 52 6A, 06 29 0E, 12 30 7B"),
    ("24", "4 Tap Delay", "00 01 53 69, 0B 29 09, 12 30 7B"),
    ("25", "Tm Ctrl Dly", "00 01 54 68, 03 3C 7E, 05 29 0F"),
    ("26", "Reverb", "00 01 55 67, 05 64 54, 12 32 79"),
    ("27", "Gate Rev Nr", "00 01 56 66, 03 00 3A, 12 21 0A, 16 78 2F"),
    ("28", "Gate Rev Rv", "00 01 56 66, 03 01 39, 12 2A 01, 16 70 37"),
    ("29", "Gate Rev S1", "00 01 56 66, 03 02 38, 12 23 08, 16 78 2F"),
    ("30", "Gate Rev S2", "00 01 56 66, 03 03 37, 12 2A 01, 16 70 37"),
    ("31", "2 Pitch Shift", "00 01 60 5C, 03 47 73, 07 3B 7B"),
    ("32", "Fb Pitch Shift", "00 01 61 5B, 03 47 73, 05 4C 6C"),
    ("33", "OD>Chorus", "00 02 00 3B, 04 40 79, 0C 40 71"),
    ("34", "OD>Flanger", "00 02 01 3A, 04 40 79, 0C 20 11"),
    ("35", "OD>Delay", "00 02 02 39, 04 40 79, 0C 30 01"),
    ("36", "DS>Chorus", "00 02 03 38, 04 40 79, 0C 40 71"),
    ("37", "DS>Flanger", "00 02 04 37, 04 40 79, 0C 20 11"),
    ("38", "DS>Delay", "00 02 05 36, 04 40 79, 0C 30 01"),
    ("39", "EH>Chorus", "00 02 06 35, 03 40 7A, 0C 40 71"),
    ("40", "EH>Flanger", "00 02 07 34, 03 40 7A, 0C 30 01"),
    ("41", "EH>Delay", "00 02 08 33, 03 40 7A, 0C 30 01"),
    ("42", "Cho>Delay", "00 02 09 32, 07 40 76, 0C 30 01"),
    ("43", "FL>Delay", "00 02 0A 31, 06 68 4F, 0C 30 01"),
    ("44", "Cho>Flanger", "00 02 0B 30, 07 40 76, 0C 40 71"),
    ("45", "Cho/Delay", "00 11 00 2C, 07 40 76, 0C 28 09"),
    ("46", "FL/Delay", "00 11 01 2B, 07 40 76, 0C 30 01"),
    ("47", "Cho/Flanger", "00 11 02 2A, 07 40 76, 0C 40 71"),
)
PIANO_TYPES = """
    0100 0101 0102 0104 0105 0106 0110 0111 0112 0113 0107 0114 0120 0129 012a 0123 0127 0128 0121 0103 012b 0125 0126
    012c 0130 0131 0142 0140 0141 0143 0144 0145 0122 012d 0300 015b 015c 015d 015e 015f 0150 0151 0152 0157 0159 015a
    0172 0175 0156 0200 0201 0202 0203 0204 0205 0206 0207 0208 0209 020a 020b
"""


def printed(tails):
    return [bytes.fromhex(f"F0 41 10 42 12 40 03 {tail} F7") for tail in tails.split(",")]


def assigned(model, *pairs, known=None):
    return values.assign(model, known or {}, [tuple(pair.split("=")) for pair in pairs])


@pytest.mark.parametrize(("number", "name", "tails"), PRESETS)
def test_a_preset_sends_exactly_what_the_manual_prints(number, name, tails):
    changes = assigned(E09, f"mfx.preset={name}")
    sent, expected = plan(E09, {}, changes).messages(), printed(tails)
    assert sent[0] == expected[0]
    assert sorted(sent) == sorted(expected)
    assert assigned(E09, f"mfx.preset={number} {name}") == changes
    assert values.matching_preset(E09, changes).name == name
    assert all(found.in_range for found in values.describe_all(E09, changes))


def test_there_are_no_other_presets():
    assert [(preset.number, preset.name) for preset in E09.gs.mfx.presets] == [row[:2] for row in PRESETS]
    assert E09.gs.mfx.preset("12").name == "Rotary (Slow)"


def test_the_e09_has_forty_types_and_marks_each_setting_that_its_manual_lacks():
    messages = [printed(tails) for _, _, tails in PRESETS]
    listed = {(first[8:10], other[7] - 2) for first, *others in messages for other in others}
    types = E09.gs.mfx.types
    assert types.keys() == {first[8:10] for first, *_ in messages} | {b"\x01\x00", b"\x01\x01"}
    assert len(types) == 1 + 40
    assert {
        (data, n) for data, kind in types.items() for n, slot in kind.slots.items() if not slot.undocumented
    } == listed


def test_the_pianos_have_the_61_types_of_their_manual():
    assert [data.hex() for data in PIANO.gs.mfx.types] == ["0000", *PIANO_TYPES.split()]


@pytest.mark.parametrize("model", [E09, PIANO], ids=repr)
def test_every_slot_answers_to_its_own_name(model):
    for data, kind in model.gs.mfx.types.items():
        for slot in kind.slots.values():
            assert values.resolve(model, {"mfx.type": data}, f"mfx.{slot.key}").name == f"mfx.{slot.number}"


@pytest.mark.parametrize(
    ("model", "typed", "data"),
    [
        (PIANO, "0130", "01 30"),
        (PIANO, "01 2a", "01 2A"),
        (PIANO, "Overdrive → Chorus", "02 00"),
        (PIANO, "off", "00 00"),
        (E09, "Time Control Delay", "01 54"),
        (E09, "Fb Pitch Shifter", "01 61"),
        (E09, "Stereo EQ", "01 00"),
        (E09, "Cho / Delay", "11 00"),
        (E09, "Cho > Delay", "02 09"),
    ],
)
def test_a_type_answers_to_the_manuals_name_and_number(model, typed, data):
    assert assigned(model, f"mfx.type={typed}") == {"mfx.type": bytes.fromhex(data)}


def test_a_number_that_is_no_type_is_refused():
    with pytest.raises(BadValue, match="not in the range"):
        assigned(E09, "mfx.type=0128")


def test_the_two_families_lay_out_one_type_differently():
    assert assigned(E09, "mfx.type=Enhancer", "mfx.level=9")["mfx.20"] == b"\x09"
    assert assigned(PIANO, "mfx.type=Enhancer", "mfx.level=9")["mfx.5"] == b"\x09"


def test_a_pianos_part_is_on_only_while_it_names_the_present_type():
    state = assigned(PIANO, "part.1.mfx=on", "mfx.type=Phaser")
    assert state["part.1.mfx"] == bytes.fromhex("01 20 00 00 00 00")
    link = PIANO.parameters["part.1.mfx"]
    assert values.text_of(PIANO, state, link) == "on"
    assert values.text_of(PIANO, state | {"mfx.type": b"\x01\x10"}, link) == "off"
    with pytest.raises(BadValue, match=r"set mfx\.type as well"):
        assigned(PIANO, "part.1.mfx=on")


def test_a_new_type_takes_the_connected_parts_along_and_zeroes_the_sends():
    links = {"part.1.mfx": bytes.fromhex("01 20 01 02 03 04"), "part.2.mfx": bytes.fromhex("01 30 00 00 00 00")}
    state = PIANO.defaults | links | {"mfx.type": b"\x01\x20", "mfx.reverb-send": b"\x30", "mfx.1": b"\x05"}
    altered = outcome(PIANO, state, {"mfx.type": b"\x01\x10"})
    assert altered["part.1.mfx"] == bytes.fromhex("01 10 01 02 03 04")
    assert "part.2.mfx" not in altered
    assert (altered["mfx.reverb-send"], altered["mfx.1"]) == (b"\x00", None)
