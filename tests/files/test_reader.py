import os
import random
from itertools import groupby

import pytest

from app.files import syx
from app.files.hex_text import parse_hex
from app.files.reader import SIZE_LIMIT, incomplete_name, read_bytes, read_file
from models.errors import BadValue, FileError
from models.protocol.sysex import Packet
from models.remarks import for_command_line
from tests.files.build import (
    BAD_CHECKSUM,
    BOTH,
    E09,
    END,
    GS_RESET,
    LEVEL_90,
    NOTE,
    ROOM_3,
    YAMAHA,
    chunk,
    dt1,
    dump,
    event,
    midi,
)

CLEAN = ROOM_3 + LEVEL_90
TEXT = f"{ROOM_3.hex(' ').upper()}\n{LEVEL_90.hex(' ').upper()}\n"
TRACK = event(ROOM_3) + event(LEVEL_90, 10) + NOTE + END
SONG = midi(TRACK, kind=0)


def written(pattern):
    return "".join(pattern.format(byte) for byte in CLEAN).encode()


FORMS = {
    "clock and sensing": b"\xfe" + ROOM_3[:5] + b"\xf8" + ROOM_3[5:] + b"\xf8\xfe" + LEVEL_90,
    "notes between": ROOM_3 + b"\x90\x3c\x64\x3c\x00" + LEVEL_90,
    "a note inside": ROOM_3[:7] + b"\x90\x3c\x64" + ROOM_3[7:] + LEVEL_90,
    "text header": b"My dump \xe9\r\n" + CLEAN,
    "binary header": bytes(range(100, 230)) + CLEAN,
    "padding": CLEAN + bytes(500) + b"\x1a" * 50 + b"\xff" * 50,
    "device ID": dt1("40 01 30", "02", 1) + dt1("40 11 19", "5A", 1),
    "broadcast": dt1("40 01 30", "02", 128) + dt1("40 11 19", "5A", 128),
    "other order": LEVEL_90 + ROOM_3,
    **{
        f"text in {name}": f"Réglage ð÷\n{TEXT}".encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")
    },
    "Cyrillic title": f"Настройка\n{TEXT}".encode("cp1251"),
    "CR LF": TEXT.replace("\n", "\r\n").encode(),
    "CR": TEXT.replace("\n", "\r").encode(),
    "f041": CLEAN.hex().encode(),
    "0xF0,": written("0x{:02X}, "),
    "0x1": written("0x{:X},"),
    "F0H": written("{:02X}H "),
    "0F0h": written("0{:02X}h,"),
    "$F0": written("${:02X};"),
    "a byte a line": written("{:02X}\n"),
    "title like hex": f"[Cafe 12] a bad face, from F0 to F7\n{TEXT}".encode(),
    "labels and remarks": f"Reverb: {TEXT[:17]} ; a room\n{TEXT[17:32]} // 1 2\n#2: {TEXT[33:]}# F0 41\n".encode(),
    "hex dump": f"00000000  {CLEAN[:16].hex(' ')}  |.A.B.@.0.....A.B|\n00000010  {CLEAN[16:].hex(' ')}\n".encode(),
    "F0 and F7 in a header and trailer": "🎹 a dump".encode() + bytes(range(256)) + CLEAN + bytes(range(256)),
    "a header like a MIDI file's": b"MThd is not here " + CLEAN,
    "notes in every start": b"".join(raw[:2] + b"\x80\x3c\x00" + raw[2:] for raw in (ROOM_3, LEVEL_90)),
    "time code inside": ROOM_3[:4] + b"\xf1\x23" + ROOM_3[4:] + LEVEL_90,
    "Japanese title": f"リバーブ設定、「部屋」・調整。\n{TEXT}".encode("cp932"),
    "title with an F0": f"Backup 3af0bc12 (F0 41 ... F7), from F0\n{TEXT}".encode(),
    "title like a Scala file": f"2021\n1.5 version\n{TEXT}".encode(),
    "a web address before": f"https://example.org/a {TEXT}".encode(),
    "words in brackets": f"{TEXT[:15]}(DT1) ({TEXT[15:23]}){TEXT[23:]}".encode(),
    "a monitor's log": f" SYSX: {TEXT[:17]}\n SYSX: {TEXT[18:]}".encode(),
    "appended in UTF-16": TEXT[:33].encode() + TEXT[33:].encode("utf-16-le"),
    "0xF00x41": written("0x{:02X}"),
    "F0 ; 41": written("{:02X} ; "),
    "hex editor": f"Offset 00 01\n00000000  {CLEAN[:16].hex(' ')}  ab.B.@\n00000010  {CLEAN[16:].hex(' ')}".encode(),
    "short offsets": f"00  {CLEAN[:16].hex(' ')}  | A B @|\n10  {CLEAN[16:].hex(' ')}  |  @  Z< |\n".encode(),
    "xxd": f"00000000: {CLEAN[:16].hex(' ', 2)}  .A.B\n00000010: {CLEAN[16:].hex(' ', 2)}      .@..Z<.".encode(),
    "RIFF with its notes first": b"RIFF\0\0\0\0RMIDLIST\x88\x13\0\0" + bytes(5000) + b"data\0\0\0\0" + SONG,
    "type 0": SONG,
    "type 1": midi(END, event(LEVEL_90) + END, event(ROOM_3) + END),
    "type 2": midi(event(dt1("40 11 19", "01"), 99) + END, TRACK, kind=2),
    "karaoke": midi(b"\x00\xff\x01\x05@KMID" + END, TRACK),
    "RIFF": b"RIFF\0\0\0\0RMIDdata" + len(SONG).to_bytes(4, "little") + SONG + b"\0LIST\4\0\0\0INFO",
    "MacBinary": b"\0\4song".ljust(65, b"\0") + b"Midi".ljust(63, b"\0") + SONG + bytes(90),
    "split SysEx": midi(event(ROOM_3[:4]) + event(b"\xf7" + ROOM_3[4:], 5) + event(LEVEL_90) + END),
    "escaped SysEx": midi(event(b"\xf7" + CLEAN) + END),
    "repeated F0": midi(event(b"\xf0" + ROOM_3) + event(LEVEL_90) + END),
    "running status after SysEx": midi(NOTE + event(ROOM_3) + b"\x00\x3c\x00" + event(LEVEL_90) + END),
    "unknown chunk": SONG[:14] + chunk(b"XFIH", b"MTrk\xf0\x41") + SONG[14:],
    "wrong track length": SONG[:18] + (5).to_bytes(4) + SONG[22:],
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_reads_as_a_clean_file(form):
    opened = read_bytes(FORMS[form], "misnamed.json")
    assert (opened.setup.values, opened.problems) == (BOTH, [])


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (midi(b"\x00\xb0\x07\xff" + TRACK), "out of range"),
        (midi(TRACK[:-4]), "no end of track"),
        (SONG[:-6], "cut short"),
        (CLEAN + YAMAHA, "Yamaha"),
        (f"{TEXT}# {GS_RESET.hex(' ')}".encode(), "in comments: 1 message"),
        (YAMAHA[:-1] + CLEAN, "another maker"),
        (CLEAN + GS_RESET, "GS Reset follows"),
    ],
)
def test_harmless_faults_are_problems_and_not_damage(content, said):
    opened = read_bytes(content, "a")
    assert (opened.setup.values, opened.damage) == (BOTH, [])
    assert said in for_command_line(opened.problems[0])


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (ROOM_3 + BAD_CHECKSUM + LEVEL_90, "message 2: the checksum is 01 and should be 00"),
        (ROOM_3 + BAD_CHECKSUM[:7] + LEVEL_90, "message 2: it is cut short"),
        (ROOM_3 + BAD_CHECKSUM[3:] + LEVEL_90, "message 2: it has lost its start"),
        (ROOM_3[:8] + b"\x90\x3c\x64" + CLEAN, "message 1: it is cut short"),
        (CLEAN + b"\xf0", "message 3: it is cut short"),
        (f"{TEXT}F0 41 10 42 12 4O 01 33 0C 00 F7".encode(), "message 3 (line 3): '4o' is not hexadecimal"),
        (f"{TEXT}f04110421240o1330c00f7".encode(), "message 3 (line 3)"),
        (midi(event(BAD_CHECKSUM[:7], 3) + TRACK), "message 1 (track 1, tick 3): it is cut short"),
        (midi(TRACK[:-4] + event(BAD_CHECKSUM))[:-3], "message 3 (track 1, tick 10): it is cut short"),
        (midi(TRACK[:-4] + event(b"\xf7" + ROOM_3[4:]) + END), "message 3 (track 1, tick 10): it has lost its start"),
        (SONG + ROOM_3, "The SysEx after the last track"),
        (ROOM_3 + dt1("40 00 00", "04 0E 0A") + LEVEL_90, "message 2: it holds only some of the bytes of master.tune"),
        (midi(TRACK, b"\x00\x01" + event(ROOM_3) + END), "Track 2 cannot be read"),
    ],
)
def test_damage_is_named_by_its_place_and_the_rest_is_used(content, said):
    opened = read_bytes(content, "a")
    assert opened.setup.values == BOTH
    assert len(opened.damage) == 1
    assert for_command_line(opened.damage[0]).startswith(said)
    assert opened.damage[0] in opened.problems


@pytest.mark.parametrize("offset", ["{:08x} ", "{:07o}", "{:07d}"])
def test_a_listing_that_leaves_out_repeated_rows(offset):
    content = b"".join(dump())
    rows = [content[at : at + 16].hex(" ") for at in range(0, len(content), 16)]
    lines = ["*" if n and row == rows[n - 1] else f"{offset.format(16 * n)} {row}" for n, row in enumerate(rows)]
    listing = "\n".join(line for line, _ in groupby(lines))
    assert "*" in listing
    assert read_bytes(listing.encode(), "a").messages == dump()


def test_a_dump_of_a_keyboards_song_is_not_taken_for_a_midi_file():
    packet = E09.memory.protocol.dt1(Packet(E09.memory.item("song.1").address, SONG[:22]))
    assert read_bytes(packet, "a").messages == [packet]


def test_a_shuffled_dump_is_the_same_dump():
    packets = dump()
    shuffled = random.Random(1).sample(packets, len(packets))
    opened = read_bytes(b"".join(shuffled), "a")
    assert (opened.setup, opened.problems) == (read_bytes(b"".join(packets), "a").setup, [])


@pytest.mark.parametrize(
    ("content", "seems"),
    [
        (b"", "empty"),
        (b"\x89PNG\r\n\x1a\n" + CLEAN, "PNG"),
        (b"PK\x03\x04" + bytes(40) + CLEAN, "ZIP"),
        (b"RIFF\0\0\0\0WAVEfmt ", "WAV"),
        (b"%PDF-1.4", "PDF"),
        (b"Dear Ann, a bad face fed a deaf bee.", "plain text"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b'{"a": 1}', "not an E-Keys setup"),
        (random.Random(1).randbytes(100_000), "binary data"),
        (b"MThd\0\0", "cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_ours_says_what_it_seems_to_be(content, seems):
    with pytest.raises(FileError, match=f"^odd.syx: .*{seems}"):
        read_bytes(content, "odd.syx")


@pytest.mark.parametrize(("content", "kind"), [(YAMAHA, "a SysEx file"), (midi(NOTE + END), "a MIDI file")])
def test_a_valid_file_with_nothing_of_ours_opens_empty(content, kind):
    opened = read_bytes(content, "a")
    assert opened.setup.is_empty
    assert f"It is {kind} with no settings" in opened.problems[-1]


def test_what_cannot_be_read_is_refused(tmp_path):
    with (tmp_path / "big").open("wb") as file:
        file.truncate(SIZE_LIMIT + 1)
    for name, said in (("big", "16 MB"), ("absent", "no such file"), ("", "folder")):
        with pytest.raises(FileError, match=said):
            read_file(tmp_path / name)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="this system has no named pipes")
def test_a_pipe_is_refused_and_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(FileError, match="pipe"):
        read_file(tmp_path / "pipe")


def test_the_list_of_problems_is_bounded():
    opened = read_bytes(BAD_CHECKSUM * 5000, "a")
    assert len(opened.problems) < 110
    assert opened.damage[-1] == "There are 4,900 more damaged messages."


def test_the_mark_of_an_incomplete_backup(tmp_path):
    assert incomplete_name(tmp_path / "gig.syx") == tmp_path / "gig.incomplete.syx"
    for name in ("gig.incomplete.syx", "gig.incomplete-2.syx", "gig.incomplete"):
        opened = read_bytes(CLEAN, name)
        assert opened.incomplete
        assert "incomplete backup" in opened.problems[0]
    assert not read_bytes(CLEAN, "incomplete.syx").incomplete


def test_only_the_editor_takes_a_songs_opening_mix():
    opening = b"\x00\xb0\x00\x08\x00\xc0\x10\x00\xb0\x07\x50\x00\x0a\x20\x00\x5b\x11"
    song = midi(event(ROOM_3) + opening + NOTE + b"\x01\xb0\x07\x01\x01\xb1\x07\x33" + END)
    assert read_bytes(song, "a").setup.values == {"reverb.macro": b"\x02"}
    assert read_bytes(song, "a", channel_messages=True).setup.values == {
        "reverb.macro": b"\x02",
        "part.1.tone": b"\x08\x10",
        "part.1.level": b"\x50",
        "part.1.pan": b"\x20",
        "part.1.reverb": b"\x11",
        "part.2.level": b"\x33",
    }


def test_pasted_hex():
    assert parse_hex(" 0x90, 3CH\r\n$64 f041 ") == b"\x90\x3c\x64\xf0\x41"
    for text, said in (("F0 4G", "'4g'"), ("F04", "'f04'"), (" ", "no bytes")):
        with pytest.raises(BadValue, match=said):
            parse_hex(text)


def test_every_sample_opens_undamaged(samples):
    paths = [path for path in samples.iterdir() if path.suffix != ".tsv"]
    assert paths
    for path in paths:
        for channel_messages in (False, True):
            opened = read_file(path, channel_messages=channel_messages)
            assert opened.damage == [], path.name
            assert opened.setup.values or path.name.startswith("smf_"), path.name


def test_a_real_units_bulk_data_agrees_with_its_individual_replies(samples):
    messages = list(syx.messages_in((samples / "bulk_ds330_individual_and_bulk.syx").read_bytes()))
    in_bulk = read_bytes(b"".join(raw for raw in messages if raw[5] in (0x48, 0x49)), "a").setup.values
    singly = read_bytes(b"".join(raw for raw in messages if raw[5] not in (0x48, 0x49)), "a").setup.values
    assert len(singly) > 1700
    assert {name: in_bulk.get(name) for name in singly} == singly
