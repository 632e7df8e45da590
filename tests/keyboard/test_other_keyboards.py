"""Keyboards that differ from the emulator wherever the manuals leave something open."""

import pytest

from app.emulator import keyboard as emulated
from app.files.reader import read_file
from app.keyboard.connect.connection import Connection, find_keyboard
from app.keyboard.connect.detect import detect
from app.keyboard.read import backup
from app.keyboard.write import values
from app.keyboard.write.restore import restore
from models.parameters.parameter import Area
from models.parameters.stored import record_packets
from models.protocol import sysex
from models.protocol.sysex import Packet, address
from models.setups.setup import Setup
from tests.keyboard.rig import Rig, wrong_in
from tests.wording import printed

SONG = address("40 00 00 00")
LONG_SONG = [*((128 * index, 128) for index in range(90)), (128 * 90, 30)]


def e09(programs=lambda number: [(0, 60), (128, 20)], song=((0, 128), (128, 9)), seed=0, **faults):
    rig = Rig("e-09", **faults)
    for number, item in enumerate(rig.model.memory.items):
        rig.machine.stored[item.key] = tuple(
            Packet(item.address + offset, bytes((number + seed + offset + index) % 7 for index in range(length)))
            for offset, length in (song if item.area is Area.SONGS else programs(number))
        )
    return rig


def drop(raw):
    return bytes(len(raw))


def lose_a_zero(raw):
    return raw[:11] + raw[11:].replace(b"\0", b"", 1)


def spoil_checksum(raw):
    return raw[:-2] + bytes([raw[-2] ^ 1, 0xF7])


def assert_backed_up(rig, areas=()):
    made = backup.back_up(rig.keyboard, areas)
    assert (made.lacks(), wrong_in(made.setup, rig), rig.machine.breaches) == ([], [], {})
    return made


@pytest.mark.parametrize(
    "programs",
    [
        lambda number: [(0, 40)],
        lambda number: [(16, 50), (256, 7), (1024, 30)],
        lambda number: [(0, 20 + number % 9)],
        lambda number: [(0, 20), (128, 9)][: 1 + (number % 10 == 0)],
        lambda number: [(0, 20), (128, 9)][: 1 + (number == 99)],
        lambda number: [(0, 20), (128, 9)][: 1 + (number % 3 > 0)],
    ],
)
def test_programs_of_any_shapes_are_backed_up_and_restored_whole(programs):
    made, rig = assert_backed_up(e09(programs)), e09(programs, seed=1)
    assert restore(rig.keyboard, made.setup, safety_copy=False).is_verified
    assert (wrong_in(made.setup, rig), rig.machine.breaches) == ([], {})


@pytest.mark.parametrize("spoil", [drop, lose_a_zero, spoil_checksum])
def test_a_program_that_always_comes_smaller_than_the_rest_is_named(spoil):
    rig = e09()
    rig.spoil(spoil, at=address("10 20 01 00"))
    made = backup.back_up(rig.keyboard)
    assert printed(made.lacks()) == ["Not backed up, user-programs: User program 32."]
    assert wrong_in(made.setup, rig) == []


def test_programs_that_all_lose_a_zero_at_first_are_read_again():
    rig = e09()
    rig.spoil(lose_a_zero, times=1)
    assert wrong_in(backup.back_up(rig.keyboard, [Area.USER_PROGRAMS]).setup, rig) == []


@pytest.mark.parametrize("spoil", [drop, lose_a_zero, spoil_checksum])
@pytest.mark.parametrize("packet", [0, 40])
def test_a_long_song_that_shows_a_loss_is_read_again(spoil, packet):
    rig = e09(song=LONG_SONG)
    rig.spoil(spoil, at=SONG + 128 * packet, times=1)
    assert_backed_up(rig)


@pytest.mark.parametrize("spoil", [drop, lose_a_zero, spoil_checksum])
@pytest.mark.parametrize("packets", [3, 8])
def test_a_song_that_always_loses_the_same_bytes_is_incomplete(spoil, packets):
    rig = e09(song=LONG_SONG[:packets])
    rig.spoil(spoil, at=SONG + 128)
    assert printed(backup.back_up(rig.keyboard, [Area.SONGS]).lacks()) == ["Not backed up, songs: Song."]


@pytest.mark.parametrize("spoil", [spoil_checksum, lambda raw: raw[:-3]])
def test_a_song_whose_last_packet_is_always_damaged_is_incomplete(spoil):
    rig = e09()
    rig.spoil(spoil, at=SONG + 128)
    assert not backup.back_up(rig.keyboard, [Area.SONGS]).is_complete


def test_a_song_may_run_past_the_size_in_its_request(tmp_path):
    rig = e09(song=[(128 * index, 128) for index in range(140)])
    saved = backup.save(assert_backed_up(rig), tmp_path / "all.syx", replace=False)
    assert read_file(saved, rig.model).setup.stored == rig.machine.stored


def test_a_long_song_is_pieced_together_on_a_line_that_spoils_every_read():
    rig = e09(song=LONG_SONG, drop=0.03, bad_checksum=0.03)
    made = backup.back_up(rig.keyboard, [Area.SONGS])
    assert (made.lacks(), wrong_in(made.setup, rig)) == ([], [])


@pytest.mark.parametrize(("before", "seconds"), [(SONG + 128 * 80, 0.7), (address("10 30 00 00"), 1.4)])
def test_a_pause_does_not_end_a_dump(before, seconds):
    rig = e09(song=LONG_SONG)
    rig.pause(seconds, before=before)
    assert_backed_up(rig)


def test_nothing_is_sent_into_a_long_dump_that_was_given_up():
    rig = e09(song=LONG_SONG)
    rig.keyboard.check_answers()
    rig.link.send(rig.model.memory.protocol.rq1(address("10 00 00 00"), address("00 64 00 00")))
    rig.link.wait(0.2)
    assert_backed_up(rig, [Area.SONGS])


@pytest.mark.parametrize("packets", [2, 30, 60, 90])
def test_an_e09_backup_stays_near_its_dumps_time_whatever_the_song(packets):
    rig = e09(song=LONG_SONG[:packets])
    held = [packet for one in assert_backed_up(rig).setup.stored.values() for packet in one]
    assert rig.clock.now() + 0.4 < 1.25 * sum((len(packet.data) + 13) * 0.00032 + 0.04 for packet in held)


def test_the_rest_of_an_older_song_is_not_taken_for_a_good_read_back():
    song = backup.back_up(e09(song=LONG_SONG[:2]).keyboard, [Area.SONGS]).setup
    rig = e09(song=LONG_SONG[:4], ignore_write=1)
    assert printed(restore(rig.keyboard, song, safety_copy=False).different) == ["Song"]


def short_songs(*lengths):
    rig = Rig("e-56")
    for item, length in zip(rig.model.memory.in_area(Area.SONGS), lengths, strict=False):
        rig.machine.stored[item.key] = record_packets(item, bytes(index % 251 for index in range(length)))
    return rig


def test_e56_songs_may_be_shorter_than_assumed():
    rig = short_songs(300, 640, 64)
    made, other = assert_backed_up(rig, [Area.SONGS]), short_songs(300, 640, 64)
    assert restore(other.keyboard, made.setup).is_verified


def test_an_e56_song_that_loses_its_last_packet_twice_is_not_cut_short():
    rig = short_songs(300, 300, 300)
    rig.spoil(drop, at=address("01 42 00"), times=2)
    assert_backed_up(rig, [Area.SONGS])


@pytest.mark.parametrize("spoil", [lose_a_zero, spoil_checksum])
def test_an_e56_song_whose_last_packet_is_always_damaged_is_incomplete(spoil):
    rig = short_songs(300, 300, 300)
    rig.spoil(spoil, at=address("01 42 00"))
    assert printed(backup.back_up(rig.keyboard, [Area.SONGS]).lacks()) == ["Not backed up, songs: Song 1."]


def test_an_e56_song_that_stops_where_the_others_go_on_is_incomplete():
    rig = short_songs(640)
    assert printed(backup.back_up(rig.keyboard, [Area.SONGS]).lacks()) == ["Not backed up, songs: Song 1."]


@pytest.mark.parametrize("model", ["e-56", "e-96", "e-09"])
@pytest.mark.parametrize("latency", [0.45, 0.8])
def test_a_keyboard_that_is_slow_to_answer_is_detected_and_read(monkeypatch, model, latency):
    monkeypatch.setattr(emulated, "_REPLY_DELAY_SECONDS", latency)
    assert detect(Rig(model).link, probe_timeout=0.1).models[-1].id == model
    assert_backed_up(Rig(model), [Area.SONGS if model == "e-09" else Area.DRUMS])


def test_a_reply_that_comes_after_detection_stops_a_backup_as_the_wrong_model():
    rig = Rig("e-56")
    rig.machine.closed_areas = {Area.USER_PROGRAMS}
    keyboard = find_keyboard(
        rig.link, Connection(input="a", output="a"), lambda found: found.models[-1], probe_timeout=0.1
    )
    assert rig.clock.now() < 0.4
    rig.emulator.queue_output([rig.model.memory.protocol.dt1(rig.machine.stored["user.11"][0])], rig.clock.now() + 0.02)
    stopped_by = backup.back_up(keyboard).stopped_by
    assert str(stopped_by) == "The keyboard answered late, and is an E-56."
    assert printed([stopped_by]) == [f"{stopped_by} Try again with --model e-56."]


def test_an_e56_whose_programs_come_damaged_is_not_taken_for_an_e96():
    rig = Rig("e-56", mangle_long=1)
    assert [model.id for model in detect(rig.link).models] == ["e-56"]


@pytest.mark.parametrize("deaf", [0.1, 0.3])
def test_a_keyboard_that_is_deaf_for_a_while_after_each_dump(deaf):
    rig = Rig(seed=1, deaf_after_dump=deaf)
    made = assert_backed_up(rig)
    rig.machine.scramble(2)
    assert restore(rig.keyboard, made.setup).is_verified
    assert wrong_in(made.setup, rig) == []


def test_a_drum_maps_name_that_comes_only_as_bulk_data():
    rig = Rig()
    rig.spoil(drop, at=address("41 00 00"))
    assert restore(rig.keyboard, Setup(model="e-96", values={"drum.1.name": b"Twelve chars"})).is_verified
    assert values.read_values(rig.keyboard, ["drum.1.name"]).values == {"drum.1.name": b"Twelve chars"}


def test_a_mode_with_no_bulk_dump_is_given_up_within_seconds():
    rig = Rig("e-86", never=[range(address("48 00 00"), address("4A 00 00"))])
    assert "arranger mode" in backup.back_up(rig.keyboard).lacks()[-1]
    assert sum(sysex.parse(raw).address >= address("49 00 00") for raw in rig.sent) == 1


def test_a_kit_answers_to_its_name_without_the_word_set():
    rig = Rig("e-56")
    values.set_values(rig.keyboard, [("part.10.tone", "room")])
    assert rig.machine.values["part.10.tone"] == b"\x00\x08"
