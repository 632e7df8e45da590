import random

import pytest

from models.codecs import encode
from models.codecs.decode import Found, decode
from models.errors import FileError
from models.parameters.stored import record_packets
from models.protocol.sysex import GS, address
from models.setups.compare import differences
from models.setups.setup import Setup
from tests.files.build import E09, E56, E96, GS_RESET, LEVEL_90, ROOM_3, YAMAHA, dt1, dump, stored_item
from tests.wording import printed


def read(*messages, model=None):
    return decode([Found(raw, f"message {number}") for number, raw in enumerate(messages, start=1)], model)


def test_one_write_runs_through_several_parameters():
    values = read(dt1("40 01 33", "01 02 03")).setup.values
    assert values == {"reverb.level": b"\x01", "reverb.time": b"\x02", "reverb.feedback": b"\x03"}


def test_a_partial_block_sets_only_what_it_holds():
    reading = read(dt1("48 00 04", "05 0A"))
    assert reading.setup.values == {"master.volume": b"\x5a"}
    assert "only part of System" in reading.problems[0]


def test_the_later_of_a_bulk_and_an_individual_write_wins():
    in_bulk, singly = dt1("48 00 04", "05 0A"), dt1("40 00 04", "01")
    assert read(in_bulk, singly).setup.values["master.volume"] == b"\x01"
    assert read(singly, in_bulk).setup.values["master.volume"] == b"\x5a"
    assert read(*dump(), singly, dt1("48 00 0A", "04 01")).setup.values["master.volume"] == b"\x01"


def test_a_second_macro_drops_what_the_first_had():
    assert read(ROOM_3, dt1("40 01 33", "0C"), dt1("40 01 30", "05")).setup.values == {"reverb.macro": b"\x05"}


def test_a_late_macro_is_remarked_on_and_its_file_is_not_fit_to_send():
    reading = read(dt1("40 01 33", "0C"), ROOM_3)
    assert (reading.setup.values["reverb.level"], reading.messages) == (b"\x0c", [])
    assert "reverb.macro comes after" in printed(reading.problems)[0]


def test_requests_are_left_out():
    reading = read(GS.rq1(address("40 11 19"), 1), LEVEL_90)
    assert reading.messages == [LEVEL_90]
    assert printed(reading.problems) == ["message 1: left out, a request, which sets nothing"]


def test_a_value_out_of_range_is_kept():
    reading = read(dt1("40 11 16", "7F"))
    assert reading.setup.values == {"part.1.key-shift": b"\x7f"}
    assert printed(reading.problems) == ["Outside the manual's range, and kept as found: part.1.key-shift."]


def test_half_a_stored_record_is_damage():
    whole = encode.stored_messages(
        Setup(model="e-56", stored={"globals": stored_item(E56, "globals", random.Random(1))})
    )
    assert list(read(*whole).setup.stored) == ["globals"]
    assert (read(whole[0]).setup.stored, read(whole[0]).damage) == ({}, ["Globals is incomplete, and is left out."])


def test_the_model_is_told_by_its_addresses():
    assert read(dt1("50 14 19", "01")).setup.instrument is E09
    assert read(LEVEL_90).setup.instrument is E96
    assert read(dt1("40 03 00", "01 10")).setup.instrument is E09


def test_a_list_is_completed_from_its_defaults_but_a_number_is_not():
    reading = read(dt1("40 11 41", "50"), dt1("40 11 00", "08"))
    assert reading.setup.values == {"part.1.scale-tuning": b"@P" + b"@" * 10}
    assert printed(reading.damage) == ["message 2: it holds only some of the bytes of part.1.tone"]
    assert str(reading.damage[0]) == "Message 2: it holds only some of the bytes of Part 1 tone."
    assert read(dt1("40 11 00", "08"), dt1("40 11 01", "10")).setup.values == {"part.1.tone": b"\x08\x10"}


def test_a_files_messages_for_sending_hold_no_reset_and_nothing_foreign():
    assert read(GS_RESET, YAMAHA, dt1("40 02 00", "01"), LEVEL_90).messages == [LEVEL_90]


def test_endless_writes_are_refused():
    with pytest.raises(FileError, match="over and over"):
        read(dt1("40 00 00", "00" * 600_000))


def test_values_that_read_alike_are_told_apart():
    first = Setup(model="e-09", values={"part.1.tone": b"\x79\x00"})
    (found,) = differences(first, first.changed({"part.1.tone-lsb": b"\x00"}))
    assert (found.name, found.after.endswith("(79 00, bank LSB 0)")) == ("part.1.tone", True)


def test_a_stored_difference_outside_every_field_is_not_hidden_by_one_inside():
    item = E56.memory.item("user.11")
    first, second = (
        Setup(model="e-56", stored={item.key: record_packets(item, n * item.size)}) for n in (b"\0", b"\xff")
    )
    assert {"user.11.tempo", "user.11"} <= {found.name for found in differences(first, second)}
