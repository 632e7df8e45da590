"""Files as people trade them: every way of writing the same messages reads the same, and no slip is silent."""

import json
import random

import pytest

from app.files.reader import read_bytes, read_file
from models.errors import FileError
from models.remarks import for_command_line
from tests.files.build import BOTH, CASES, GS_RESET, LEVEL_90, ROOM_3, YAMAHA, dt1, dump

ARABIC = {"part.2.scale-tuning": bytes.fromhex("3A 6D 3E 34 0D 38 6B 3C 6F 40 36 0F")}
GM_ON = bytes.fromhex("F0 7E 7F 09 01 F7")
# Short and long messages, runs of zeros, a checksum of 00, and a universal one.
MESSAGES = [
    GM_ON,
    GS_RESET,
    *dump()[:3],
    ROOM_3,
    LEVEL_90,
    dt1("40 01 33", "0C"),
    dt1("40 01 00", b"face 12 DB 0xF0.".hex()),
]
WHOLE = b"".join(MESSAGES)


def problems(opened):
    return [for_command_line(one) for one in opened.problems]


@pytest.mark.parametrize(
    ("name", "values"), [("decimal.txt", BOTH | ARABIC), ("saved-page.html", BOTH | ARABIC), ("no-f0-f7.txt", BOTH)]
)
def test_the_cases_that_are_sound(name, values):
    opened = read_file(CASES / name)
    assert (opened.setup.values, opened.problems) == (values, [])


def test_a_letter_o_for_a_zero_is_named_by_its_line():
    opened = read_file(CASES / "letter-o.txt")
    assert opened.setup.values == {"reverb.macro": b"\x02"} | ARABIC
    assert problems(opened) == ["message 2 (line 2): 'fo' is not hexadecimal"]


def test_a_dump_cut_out_of_a_midi_file_is_whole():
    opened = read_file(CASES / "length-bytes.syx")
    assert opened.damage == []
    assert [raw[1:] for raw in opened.messages] == [
        part[part.index(b"\x41\x10\x42") :] for part in opened.content.split(b"\xf0")[1:]
    ]
    assert {"part.16.level", "drum.2.name"} <= opened.setup.values.keys()


def numbers(raw, pattern="{:02X}", separator=" "):
    return separator.join(map(pattern.format, raw))


def each(form):
    return "".join(f"{form(raw)}\n" for raw in MESSAGES)


def rows(raw, width):
    return [(at, raw[at : at + width]) for at in range(0, len(raw), width)]


def characters(raw):
    return "".join(chr(byte) if 32 <= byte < 127 else "." for byte in raw)


def listing(form, width=16, content=WHOLE):
    return "".join(f"{form(at, row)}\n" for at, row in rows(content, width))


def wrapped(raw, before, width=18, pattern="{:02X}"):
    return "\n".join(before + numbers(row, pattern) for _, row in rows(raw, width))


def with_length(raw):
    size = len(raw) - 1
    return b"\xf0" + bytes([0x80 | size >> 7] * (size > 127) + [size & 127]) + raw[1:]


def in_digits(text, zero):
    return text.translate({ord("0") + n: zero + n for n in range(10)})


def midicsv(raw):
    first, rest = raw[1:41], raw[41:]
    lines = [f"1, 240, System_exclusive, {len(first)}, {numbers(first, '{}', ', ')}"]
    lines += [f"1, 247, System_exclusive_packet, {len(rest)}, {numbers(rest, '{}', ', ')}"] * bool(rest)
    return "\n".join([*lines, "1, 247, Note_on_c, 0, 65, 16"])


PLAIN = each(numbers)
FORMS = {
    **{
        f"{pattern} with {separator!r}": each(lambda raw, p=pattern, s=separator: numbers(raw, p, s))
        for pattern in ("{}", "{:03}", "{:02x}", "0x{:X}", "${:02X}", "&H{:02X}", "{:02X}h", "h{:02X}", "#{:02X}")
        for separator in (" ", ",", "\t", "; ", "\n", ":", "  ")
    },
    **{
        f"{pattern} run together": each(lambda raw, p=pattern: numbers(raw, p, ""))
        for pattern in ("{:02X}", "\\x{:02x}", "0x{:02x}", "{:02X}H", "%{:02X}", "${:02X}", "<{:02X}>", "[{}]")
    },
    "a spreadsheet": each(lambda raw: numbers(raw, "{}.0", ";")),
    "Java": each(lambda raw: numbers(memoryview(raw).cast("b"), "{}", ", ")),
    "full width": PLAIN.translate({n: n + 0xFEE0 for n in range(33, 127)} | {32: 0x3000}),
    "Arabic-Indic": "\u200f" + in_digits(PLAIN, 0x660),
    "Persian decimal": in_digits(each(lambda raw: numbers(raw, "{}", "، ")), 0x6F0),
    "some decimal, some not": each(lambda raw: numbers(raw, "{}" if len(raw) % 2 else "{:02X}")),
    "decimal between 0xF0 and 0xF7": PLAIN[:18]
    + "".join(f"0xF0, {numbers(raw[1:-1], '{}', ', ')}, 0xF7\n" for raw in MESSAGES[1:]),
    "no F0 or F7": each(lambda raw: numbers(raw[1:-1])),
    "no F0 or F7, decimal": each(lambda raw: numbers(raw[1:-1], "{}", ",")),
    "no F0 or F7, run together": each(lambda raw: raw[1:-1].hex()),
    "no F0 or F7, wrapped": each(lambda raw: wrapped(raw[1:-1], "")),
    "no F0 or F7, timed": each(lambda raw: f"00:00:00.000 {numbers(raw[1:-1])} 0.000"),
    "no F0": each(lambda raw: numbers(raw[1:])),
    "no F7": each(lambda raw: numbers(raw[:-1])),
    "lengths": each(lambda raw: numbers(with_length(raw))),
    "lengths in decimal": each(lambda raw: numbers(with_length(raw), "{}")),
    "hexdump -C": listing(
        lambda at, row: f"{at:08x}  {numbers(row[:8]):23}  {numbers(row[8:]):23}  |{characters(row)}|"
    ),
    "hexdump": listing(lambda at, row: f"{at:07x} " + " ".join(two[::-1].hex().zfill(4) for _, two in rows(row, 2))),
    "xxd": listing(lambda at, row: f"{at:08x}: {row.hex(' ', -2):39}  {characters(row)}"),
    "xxd -p": listing(lambda at, row: row.hex(), 30),
    "od in decimal": listing(lambda at, row: f"{at:07o}{numbers(row, '{:4}', '')}"),
    "DEBUG": listing(lambda at, row: f"{at + 256:04X}  {numbers(row[:8])}-{numbers(row[8:]):23}   {characters(row)}"),
    "0x offsets": listing(lambda at, row: f"0x{at:04X}: {numbers(row, '0x{:02X}', ', ')}", 8),
    "decimal offsets": listing(lambda at, row: f"{at:4} | {numbers(row):29} | {characters(row)}", 10),
    "offsets like bytes": listing(lambda at, row: f"{at:02X} {numbers(row)}"),
    "line numbers": listing(lambda at, row: f"{at // 12 + 1}: {numbers(row)}", 12),
    "characters alone": listing(lambda at, row: f"{numbers(row):47}  {characters(row)}"),
    "a listing for each": each(
        lambda raw: "Roland\n" + listing(lambda at, row: f"{at:02X}  {numbers(row):47}  |{characters(row)}|", 16, raw)
    ),
    "MIDI-OX": " TIMESTAMP IN PORT STATUS DATA1 DATA2 CHAN NOTE EVENT\n"
    + each(
        lambda raw: (
            f" 0000F041   1  --     F0  Buffer:   {len(raw)} Bytes   System Exclusive\n{wrapped(raw, ' SYSX: ')}"
            "\n 000012F7   1  --     90    11    64    1  F  0 Note On"
        )
    ),
    "MIDI Monitor": each(lambda raw: f"12:41:10.042\tFrom UM-1\tSysEx\t\tRoland {len(raw)} bytes\t{numbers(raw)}"),
    "aseqdump": each(
        lambda raw: wrapped(raw, " 20:0   System exclusive      ", 64).replace("\n", "\n 20:0   Active Sensing\n")
    ),
    "receivemidi": each(lambda raw: f"system-exclusive hex {numbers(raw[1:-1])} dec\nchannel  1   note-on   F0  64"),
    "mido": each(lambda raw: f"sysex data=({numbers(raw[1:-1], '{}', ',')}) time=0"),
    "mf2t": "MFile 0 1 96\nMTrk\n" + each(lambda raw: "240 SysEx " + wrapped(raw, "", 20).replace("\n", "\\\n\t")),
    "midicsv": "0, 0, Header, 0, 1, 240\n1, 0, Start_track\n" + each(midicsv),
    "BASIC": listing(lambda at, row: f"{at + 10} DATA {numbers(row, '{}', ',')}", 10),
    "Python": each(repr),
    "another program's JSON": json.dumps({"messages": [list(raw) for raw in MESSAGES]}, indent=1),
    "a remark for each byte": PLAIN.replace(numbers(ROOM_3), numbers(ROOM_3, "{:02X}  stands for thing 1", "\n")),
    "a page": '<html><meta content="F0 41 10 42"><style>p{color:#f04110}</style><script>f(240,65,16,66)</script>'
    + each(lambda raw: f"<p>{numbers(raw, '<b>{:02X}</b>', '&#160;')}</p>").replace("\n", ""),
    "a table": f"<table>{each(lambda raw: '<tr>' + numbers(raw, '<td class=a1>{}</td>', '') + '</tr>')}</table>",
    "XML": f'<?xml version="1.0"?><all>{each(lambda raw: f"<event bytes={numbers(raw)!r}/>")}</all>',
    "a forum post": each(lambda raw: f"> [b]{numbers(raw[:5])}[/b] {wrapped(raw[5:], '> ')}"),
    "a mail": "Content-Transfer-Encoding: quoted-printable\n\n" + PLAIN.replace(" 4", "=C2=A04=\n"),
}


@pytest.fixture(scope="module")
def clean():
    return read_bytes(WHOLE, "a")


@pytest.mark.parametrize("form", FORMS)
def test_each_way_of_writing_reads_as_the_bytes_do(form, clean):
    opened = read_bytes(FORMS[form].encode(), "a")
    assert problems(opened) == problems(clean)
    assert (opened.setup, opened.resets, opened.messages) == (clean.setup, clean.resets, clean.messages)


@pytest.mark.parametrize("pattern", ["{:02X} ", "{} ", "{:02X}", "0x{:02X}, "])
@pytest.mark.parametrize("frame", [slice(None), slice(1, -1)], ids=["framed", "bare"])
def test_a_letter_for_any_digit_is_never_silent(pattern, frame):
    lines = [numbers(raw[frame], pattern, "") for raw in (ROOM_3, dt1("40 11 30", "40 00 00 4F"), LEVEL_90)]
    for at, digit in enumerate(lines[1]):
        for letter in "OlSk\u041e" if digit.isdigit() else "":
            slipped = f"{lines[1][:at]}{letter}{lines[1][at + 1 :]}"
            opened = read_bytes("\n".join([lines[0], slipped, lines[2]]).encode(), "a")
            assert opened.setup.values == BOTH, slipped
            assert ["(line 2)" in for_command_line(one) for one in opened.damage] == [True], slipped


@pytest.mark.parametrize("form", ["hexdump -C", "xxd", "MIDI-OX", "midicsv", "no F0 or F7, wrapped", "a table", "mido"])
def test_a_slip_within_columns_never_sets_a_wrong_value(form, clean):
    text, chance = FORMS[form], random.Random(1)
    for at in chance.sample([at for at, one in enumerate(text) if one == "0"], 25):
        opened = read_bytes(f"{text[:at]}O{text[at + 1 :]}".encode(), "a")
        assert set(opened.messages) <= set(clean.messages), at
        assert opened.setup == clean.setup or problems(opened) != problems(clean), at


def test_a_log_without_f0_names_a_wrong_checksum_and_another_makers_message():
    log = "".join(f"sysex {numbers(raw[1:-1])}\n" for raw in (ROOM_3, YAMAHA, LEVEL_90, ROOM_3[:-2] + b"\x01\xf7"))
    opened = read_bytes(log.encode(), "a")
    assert opened.setup.values == BOTH
    assert problems(opened)[0] == "message 4 (line 4): the checksum is 01 and should be 0D"
    assert "Yamaha" in problems(opened)[1]


@pytest.mark.parametrize(
    "text", ["Tempo 240, 65 bars, 247 notes", "C F7 Bb F0 to F7", "They begin 41 10 42 12 and go on.", "1,2,3\n4,5,6"]
)
def test_numbers_in_prose_are_no_messages(text):
    with pytest.raises(FileError, match="no SysEx"):
        read_bytes(text.encode(), "a")


def test_what_a_page_does_not_show_is_counted_or_is_all_there_is():
    hidden = f"<html><!-- {numbers(LEVEL_90)} --><script>send([{numbers(ROOM_3, '{}', ',')}])</script>"
    assert read_bytes(hidden.encode(), "a").setup.values == BOTH
    opened = read_bytes(f"{hidden}<p>{numbers(ROOM_3)}</p>".encode(), "a")
    assert problems(opened) == ["Left out, being in the page's scripts or comments: 1 message."]


def test_a_message_as_long_as_rolands_id_keeps_it():
    for size in (56, 57):
        raw = dt1("48 00 00", "00" * size)
        assert read_bytes(with_length(raw), "a").setup == read_bytes(raw, "a").setup


def test_a_wrong_length_is_damage_and_not_another_makers_message():
    opened = read_bytes(ROOM_3 + with_length(dt1("40 11 30", "40 00")).replace(b"\0", b"") + LEVEL_90, "a")
    assert (opened.setup.values, opened.damage) == (BOTH, opened.problems)
    assert "not as long" in problems(opened)[0]


@pytest.mark.parametrize("form", [bytes, lambda raw: numbers(raw).encode()])
@pytest.mark.parametrize("stray", [LEVEL_90[-3:], LEVEL_90[2:], ROOM_3[4:], b"\x01\x02\xf7"])
def test_stray_bytes_at_the_end_are_a_warning(form, stray):
    opened = read_bytes(form(ROOM_3 + LEVEL_90 + stray), "a")
    assert (opened.setup.values, opened.damage) == (BOTH, [])
    assert problems(opened) == [f"Left out, after the last message: {len(stray)} stray bytes."]


def test_a_last_message_that_lost_its_start_is_still_damage():
    assert "lost its start" in str(read_bytes(ROOM_3 + LEVEL_90[3:], "a").damage[0])


def test_a_lone_message_with_f0_and_no_f7_has_been_cut():
    assert "cut short" in str(read_bytes(numbers(ROOM_3[:-1]).encode(), "a").damage[0])
