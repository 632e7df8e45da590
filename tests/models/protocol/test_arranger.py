import pytest

from models.instruments.catalog import instrument
from models.protocol import arranger, sysex
from models.protocol.arranger import Lyric, chord_name, lyric_of, sung_length

E56, E86, E96 = (instrument(name).arranger for name in ("e-56", "e-86", "e-96"))


def written(messages):
    return sysex.to_hex(b"".join(messages))


def lyric(address, data, model_id="41"):
    body = bytes.fromhex(f"{address} {data}")
    return lyric_of(sysex.parse(bytes.fromhex(f"F0 41 10 {model_id} 12") + body + bytes([-sum(body) % 128, 0xF7])))


def test_channels_are_those_of_the_charts():
    assert (E56.basic_channel, E86.basic_channel, E86.style_channel, E96.basic_channel) == (None, 14, 10, 13)


@pytest.mark.parametrize(
    ("model", "number", "expected"),
    [
        (E56, "11", "B3 00 00 B3 20 00 C3 00"),
        (E56, "21", "B3 00 00 B3 20 00 C3 08"),
        (E56, "88", "B3 00 00 B3 20 00 C3 3F"),
        (E56, "00", "B3 00 00 B3 20 00 C3 40"),
        (E86, "A11", "BD 00 78 BD 20 00 CD 00"),
        (E86, "A65", "BD 00 78 BD 20 00 CD 2C"),
        (E86, "B33", "BD 00 78 BD 20 00 CD 52"),
        (E86, "B88", "BD 00 78 BD 20 00 CD 7F"),
        (E86, "00", "BD 00 7F BD 20 00 CD 00"),
    ],
)
def test_user_programs(model, number, expected):
    assert written(model.user_program(number).messages(model.basic_channel or 4)) == expected


def test_programs_come_in_groups_of_64():
    assert {group: len(programs) for group, programs in E56.program_groups.items()} == {"": 64}
    assert {group: len(programs) for group, programs in E86.program_groups.items()} == {"A": 64, "B": 64}


def test_every_style_has_the_manuals_bank():
    banks = """
        0109 010A 2102 020D 020E 020F 0306 0307  0609 060A 060B 060C 070A 070B 070C 070D
        0903 0A0C 0A0D 0A0E 0507 0508 0408 0409  0D05 0D06 2C03 0C05 0E03 0F03 0B03 0B04
        1607 1608 1609 1803 1703 2706 2707 1A04  1B06 1B07 1902 2603 2604 2302 0804 1C02
        1205 110B 110C 1405 2203 1306 1502 1005  7800 7801 7802 7803 7804 7805 7806 7807
    """
    assert bytes(number for style in E86.styles for number in (style.msb, style.lsb)) == bytes.fromhex(banks)
    assert [style.number for style in E86.styles] == [*arranger.panel_numbers()[:56], *(f"U{n}" for n in range(1, 9))]


@pytest.mark.parametrize(
    ("division", "basic", "advanced"),
    [
        ("Original", "00", "01"),
        ("Variation", "08", "09"),
        ("Intro", "40", "41"),
        ("Ending", "48", "49"),
        ("Fill to original", "58", "59"),
        ("Fill to variation", "60", "61"),
        ("Break mute", "70", "70"),
    ],
)
def test_divisions(division, basic, advanced):
    rap = E86.styles[2]
    assert written(rap.division(division).messages(10)) == f"B9 00 21 B9 20 02 C9 {basic}"
    assert written(rap.division(division, advanced=True).messages(10)) == f"B9 00 21 B9 20 02 C9 {advanced}"


def test_part_switches():
    in_order = "Upper 1,Lower,Man Bass,Upper 2,Man Drums,Rx only 1,Rx only 2,Rx only 3,Acc 5,Acc 6,Acc Drums,Acc Bass"
    names = [*in_order.split(","), "Acc 1", "Acc 2", "Acc 3", "Acc 4", "Accompaniment"]
    assert dict(E96.part_switches) == dict(zip(names, range(0x10, 0x21), strict=True))
    assert written(arranger.part_switch(13, 0x11, False)) == "BC 63 4F BC 62 11 BC 06 00 BC 65 7F BC 64 7F"
    assert written(arranger.part_switch(1, 0x20, True)) == "B0 63 4F B0 62 20 B0 06 7F B0 65 7F B0 64 7F"


def test_transport_and_local_control():
    messages = [arranger.START, arranger.STOP, arranger.local_control(1, False), arranger.local_control(16, True)]
    assert written(messages) == "FA FC B0 7A 00 BF 7A 7F"


def test_song_select_and_position():
    assert written([arranger.song_select(1), arranger.song_select(128), arranger.CONTINUE]) == "F3 00 F3 7F FB"
    assert written([E86.songs.position(1, 4), E86.songs.position(10, 4)]) == "F2 00 00 F2 10 01"
    assert written([E96.songs.position(10, 4), E86.songs.position(999, 12)]) == "F2 09 00 F2 7F 7F"


def test_the_chord_request_is_the_printed_one():
    request = sysex.E56_MEMORY.rq1(arranger.CHORD_ADDRESS, arranger.CHORD_SIZE, 17)
    assert sysex.to_hex(request) == "F0 41 10 5B 11 00 7F 60 00 00 20 01 F7"


@pytest.mark.parametrize("header", ["01 02 55", "01 02 05 05", "01 02 41 05", "00 01 00 02 35 05", "00 01 00 02 43 00"])
@pytest.mark.parametrize("name", ["C", "F#m7", "Bb7/D", "C#Dim"])
def test_the_chords_name_is_found_after_any_header_that_the_manual_allows(header, name):
    assert chord_name((bytes.fromhex(header) + name.encode()).ljust(0x20, b"\0")) == name


def test_no_chord_and_a_name_with_no_letter():
    assert chord_name(bytes(0x20)) == chord_name(b"") == ""
    assert chord_name(b"\0\0\0\0Sol7  \0xy") == "Sol7"


def test_lyrics_come_low_nibble_first():
    assert lyric("7F 00 00", "0C 04 01 06") == Lyric(0, "La", False)
    assert lyric("7F 0A 00", "0C 04 01 06") == Lyric(2, "La", True)
    assert lyric("7F 01 00", "0C 04 09 0E 00 00 01 06 00") == Lyric(1, "Lé", False)


def test_other_messages_are_no_lyrics():
    assert lyric("7F 03 00", "0C 04") is None
    assert lyric("7F 00 00", "4C 61") is None
    assert lyric("7F 00 00", "0C 04", model_id="42") is None


@pytest.mark.parametrize(
    "highlights", [("la", "la la", "la la land"), ("la ", "la ", "land"), ("la", "   la", "      land")]
)
def test_a_highlight_is_the_line_so_far_or_a_syllable(highlights):
    reached = [0]
    for highlight in highlights:
        reached.append(sung_length("la la land", highlight, reached[-1]))
    assert reached == [0, 2, 5, 10]


def test_a_strange_highlight_moves_nothing_and_an_empty_one_clears():
    assert sung_length("la la land", "xyz", 5) == 5
    assert sung_length("la la land", " ", 5) == 0
