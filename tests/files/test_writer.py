import io
import json
import random
from itertools import pairwise, product
from pathlib import Path

import mido
import pytest

from app.files.reader import read_bytes, read_file
from app.files.writer import ENDINGS, reading_to_bytes, to_bytes, write_file
from models.codecs import encode
from models.errors import BadValue, FileError
from models.instruments import catalog
from models.protocol import wire
from models.setups.setup import Setup, default_setup
from models.setups.values import assign
from tests.files.build import (
    BOTH,
    E09,
    E56,
    E96,
    GS_RESET,
    LEVEL_90,
    LX15E,
    ROOM_3,
    dt1,
    dump,
    random_setup,
    stored_item,
)

FIXTURE = Path(__file__).parents[1] / "fixtures" / "setup-v1.json"


@pytest.mark.parametrize(
    ("model", "share"),
    [*product(catalog.INSTRUMENTS.values(), (0.002, 0.05)), (E96, 0.97), (E96, 1), (E56, 1), (E09, 1), (LX15E, 1)],
    ids=repr,
)
def test_every_format_gives_back_the_setup(model, share):
    setup = random_setup(model, model.id, share)
    for ending in ENDINGS:
        content = to_bytes(setup, ending)
        opened = read_bytes(content, "a", model)
        assert (opened.setup, opened.damage) == (setup, []), ending
        unaided = read_bytes(content, "a").setup
        assert (unaided.values, unaided.stored) == (setup.values, setup.stored), ending


@pytest.mark.parametrize("ending", ENDINGS)
def test_an_empty_setup_can_be_opened_again(ending):
    assert read_bytes(to_bytes(Setup(model="e-86"), ending), "a").setup == Setup(model="e-86")


def stored_dump(model):
    keys = [item.key for item in model.memory.items[:5]]
    return encode.stored_messages(
        Setup(model=model.id, stored={k: stored_item(model, k, random.Random(k)) for k in keys})
    )


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize(
    "messages",
    [dump(), dump(2, 5), dump(3, by_block=True), stored_dump(E56) + dump(), stored_dump(E09)],
    ids=["whole", "device 5", "by block", "E-56", "E-09"],
)
def test_a_backup_comes_back_byte_for_byte(messages, ending):
    converted = reading_to_bytes(read_bytes(b"".join(messages), "a"), ending)
    assert reading_to_bytes(read_bytes(converted, "a"), ".syx") == b"".join(messages)


def test_a_whole_setup_is_written_as_the_keyboard_sends_it():
    backup = b"".join(dump(4, 9))
    assert to_bytes(read_bytes(backup, "a").setup, ".syx", 9) == backup


def test_packets_out_of_order_are_put_in_order():
    assert reading_to_bytes(read_bytes(b"".join(reversed(dump())), "a"), ".syx") == b"".join(dump())


def test_the_midi_file_leaves_each_packet_its_time():
    content = to_bytes(read_bytes(b"".join(dump()), "a").setup, ".mid")
    played = [message for message in mido.MidiFile(file=io.BytesIO(content)) if message.type == "sysex"]
    assert [bytes(message.bin()) for message in played] == dump()
    for earlier, later in pairwise(played):
        assert 0.040 <= later.time - wire.wire_seconds(len(earlier.bin())) < 0.045


def test_the_midi_file_waits_after_a_reset():
    content = reading_to_bytes(read_bytes(GS_RESET + LEVEL_90, "a"), ".mid")
    assert [message.time for message in mido.MidiFile(file=io.BytesIO(content)) if not message.is_meta][1] >= 0.2


def test_a_write_that_runs_on_is_written_as_single_parameters():
    copy = reading_to_bytes(read_bytes(dt1("40 01 3E", "01 02 03 04"), "a", E96), ".syx")
    assert copy == dt1("40 01 3E", "01") + dt1("40 01 3F", "02") + dt1("40 01 40", "03 04")


def test_every_sample_comes_back_from_every_format(samples):
    for path in [*samples.glob("edit_*"), samples / "bulk_bwv630.mid", samples / "bulk_ds330_all.syx"]:
        opened = read_file(path)
        for ending in ENDINGS:
            assert read_bytes(reading_to_bytes(opened, ending), "a").setup == opened.setup, (path.name, ending)


def test_a_midi_file_selects_a_tone_by_its_bank_lsb():
    setup = Setup(model="e-09", values={"part.2.tone": b"\x79\x00", "part.2.tone-lsb": b"\x01"})
    played = [bytes(one.bin()) for one in mido.MidiFile(file=io.BytesIO(to_bytes(setup, ".mid"))) if not one.is_meta]
    assert played[-4:-1] == [b"\xb1\x00\x79", b"\xb1\x20\x01", b"\xc1\x00"]


def test_a_file_is_written_by_its_ending(tmp_path):
    setup = Setup(model="e-96", values=BOTH)
    write_file(tmp_path / "a.SYX", setup)
    assert (tmp_path / "a.SYX").read_bytes() == ROOM_3 + LEVEL_90
    with pytest.raises(BadValue, match=r"\.syx, \.mid"):
        write_file(tmp_path / "a.wav", setup)


def edited(setup, values=None, **fields):
    document = json.loads(reading_to_bytes(read_bytes(to_bytes(setup, ".syx"), "a", setup.instrument), ".json"))
    document["values"] |= values or {}
    return read_bytes(json.dumps(document | fields).encode(), "a")


def test_json_is_in_words():
    values = json.loads(to_bytes(default_setup(E96).changed(BOTH | {"part.2.key-shift": b"\x7f"}), ".json"))["values"]
    assert [values[name] for name in ("reverb.macro", "part.1.level", "part.1.tone")] == ["Room 3", 90, "Piano 1"]
    assert values["part.2.key-shift"] == {"bytes": "7F"}


def test_a_value_edited_by_hand_wins_over_the_original_messages():
    document = json.loads(reading_to_bytes(read_bytes(b"".join(dump(by_block=True)), "a"), ".json"))
    assert document["messages"]
    document["values"] |= {"part.1.level": "7", "part.1.pan": "l20", "part.1.rx-note": False, "part.2.pan": None}
    values = read_bytes(reading_to_bytes(read_bytes(json.dumps(document).encode(), "a"), ".syx"), "a").setup.values
    assert [values.get(f"part.{key}") for key in ("1.level", "1.pan", "1.rx-note", "2.pan")] == [
        b"\7",
        b",",
        b"\0",
        None,
    ]


def test_an_edited_field_changes_only_its_bits_of_a_stored_program():
    setup = Setup(model="e-56", stored={"user.11": stored_item(E56, "user.11", random.Random(1))})
    expected = setup.changed(assign(E56, {}, [("user.11.tempo", "133")]))
    assert edited(setup, {"user.11.tempo": 133}).setup == expected != setup


def test_an_edited_tone_brings_the_bank_lsb_that_it_needs():
    setup = Setup(model="e-09", values={"part.1.tone": b"\x79\x00"})
    tone = E09.tones.find(b"\x79\x00", 1, kit=False)
    expected = assign(E09, {}, [("part.1.tone", tone.number)])
    assert edited(setup, {"part.1.tone": tone.number}).setup.values == expected


@pytest.mark.parametrize(
    ("values", "fields", "said"),
    [
        ({"part.1.level": 128}, {}, "part.1.level.*0 to 127"),
        ({"part.1.levl": 1}, {}, "nearest are: part.1.level"),
        ({"part.1.level": {"bytes": "01 02"}}, {}, "part.1.level"),
        ({}, {"version": 2}, "newer E-Keys"),
        ({}, {"model": "e-1"}, "no model"),
        ({}, {"device_id": 40}, "1 to 32"),
        ({}, {"model": "e-56", "stored": {"user.11": {"00 60 3A": "01 02"}}}, "damaged"),
    ],
)
def test_a_slip_in_json_is_explained(values, fields, said):
    with pytest.raises(FileError, match=said):
        edited(Setup(model="e-96", values=BOTH), values, **fields)


def test_json_with_comments_a_last_comma_and_curled_quotes():
    text = """// Mine, "for Sundays
    {"format": "ekeys-setup", "version": 1, "model": "E96", /* a, } */
     "values": {"reverb.macro": “Room 3”, "master.name": "a//b,}", }, }"""
    values = read_bytes(text.encode("cp1252"), "a").setup.values
    assert values == {"reverb.macro": b"\x02", "master.name": b"a//b,}".ljust(16)}


def test_an_edit_of_the_values_keeps_the_files_opening_reset():
    document = json.loads(reading_to_bytes(read_bytes(GS_RESET + ROOM_3, "a"), ".json"))
    document["values"]["part.1.level"] = 90
    assert reading_to_bytes(read_bytes(json.dumps(document).encode(), "a"), ".syx") == GS_RESET + ROOM_3 + LEVEL_90


def test_broken_json_is_named_by_its_line():
    with pytest.raises(FileError, match="line 2"):
        read_bytes(b'{"format": "ekeys-setup"\n "version": 1}', "a")
    with pytest.raises(FileError, match="twice"):
        read_bytes(b'{"version": 1, "version": 2}', "a")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_the_first_version_of_the_format_still_opens(encoding):
    opened = read_bytes(FIXTURE.read_text().replace("\n", "\r\n").encode(encoding), "a")
    assert opened.setup == read_file(FIXTURE).setup
    assert opened.setup.model == "e-56"
    assert opened.setup.values == BOTH | {
        "master.tune": b"\x00\x04\x0e\x0a",
        "part.1.tone": b"\x08\x10",
        "part.1.pan": b"\x2c",
        "part.1.scale-tuning": bytes.fromhex("3A 6D 3E 34 0D 38 6B 3C 6F 40 36 0F"),
        "part.2.key-shift": b"\x7f",
        "unnamed.system.3": b"\x54",
    }
    assert E56.parameters["user.11.tempo"].scale.value(opened.setup.all_values()["user.11.tempo"]) == 120
