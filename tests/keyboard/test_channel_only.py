"""Fine and coarse tune and portamento, which have no address."""

import pytest

from app.emulator.assumptions import Assumption
from app.emulator.machine import Machine
from app.files.reader import read_bytes
from app.files.writer import ENDINGS, to_bytes
from app.keyboard.live import jobs
from app.keyboard.read import backup
from app.keyboard.write.restore import restore
from app.keyboard.write.values import set_values
from app.library.entry import Kind
from app.library.packing import pack, unpack
from app.library.pieces import kind_of, piece_of, placed
from models.codecs import encode
from models.codecs.channel import ChannelDecoder
from models.codecs.explain import Explainer
from models.instruments.catalog import INSTRUMENTS, instrument
from models.planner import plan
from models.protocol.modes import GM_ON, GS_RESET, KeyboardMode
from models.setups import parts
from models.setups.carry_over import carry_over
from models.setups.setup import Setup, default_setup
from models.variations.morph import Morph
from tests.keyboard.rig import LiveRig, Rig, wrong_in
from tests.keyboard.test_modes import IN_EVERY_MODE, pairs

E96 = instrument("e-96")
FINE, COARSE, GLIDE, TIME = (f"part.4.{key}" for key in ("fine-tune", "coarse-tune", "portamento", "portamento-time"))
TYPED = pairs(f"{FINE}=+7.85", f"{COARSE}=-12", f"{GLIDE}=on", f"{TIME}=30")
SET = {FINE: b"\x45\x03", COARSE: b"\x34", GLIDE: b"\x01", TIME: b"\x1e"}
WIRE = "65 00, 64 02, 06 34, 26 00, 65 7F, 64 7F, 41 7F, 05 1E, 65 00, 64 01, 06 45, 26 03, 65 7F, 64 7F"
MESSAGES = [bytes.fromhex(f"B3 {pair}") for pair in WIRE.split(",")]
SHUT = {f"part.4.rx-{key}": b"\x00" for key in ("control-change", "rpn", "portamento")}


def test_the_messages_are_the_manuals_and_read_back_as_the_values():
    assert plan(E96, {}, SET).messages() == MESSAGES
    decoder, values, explainer = ChannelDecoder(E96), {}, Explainer(E96)
    for message in MESSAGES:
        values |= decoder.writes(values, message)
    assert values == SET
    assert [explainer.explain(one).text for one in MESSAGES][2] == "Channel 4: Part 4 coarse tune = -12 semitones"
    assert [decoder.writes(held, b"\xb3\x79\x00") for held in (values, {})] == [{GLIDE: b"\x00"}, {}]


@pytest.mark.parametrize("mode", [None, KeyboardMode.ARRANGER])
def test_a_plan_without_channel_messages_says_what_it_leaves_out(mode):
    model = instrument("e-86")
    planned = plan(model, {}, {GLIDE: b"\x01"}, use_channel=False, mode=mode)
    assert (planned.steps, planned.result) == ([], {}) and GLIDE in str(planned.warnings + planned.unsent)


@pytest.mark.parametrize(
    ("before", "after", "missed"),
    [
        ({"part.4.rx-rpn": b"\x00"}, [], {FINE, COARSE}),
        ({"part.4.rx-portamento": b"\x00"}, [], {GLIDE}),
        ({"part.4.rx-control-change": b"\x00"}, [], set(SET)),
        ({}, [b"\xb3\x79\x00"], {GLIDE}),
        ({}, [b"\xc3\x05", b"\xb3\x65\x00", b"\xb3\x64\x02", b"\xb3\x06\x59", b"\xb3\x41\x40"], set()),
        ({}, [GS_RESET.message(17)], set(SET)),
        ({}, [GM_ON.message(17)], set(SET)),
    ],
)
def test_the_emulator_obeys_its_switches_and_resets(before, after, missed):
    machine = Machine(E96)
    machine.memory.put(before)
    for message in MESSAGES + after:
        machine.handle(message)
    assert {name: machine.values[name] for name in SET} == SET | {name: E96.defaults[name] for name in missed}


@pytest.mark.parametrize(("model", "mode"), IN_EVERY_MODE)
def test_they_are_set_in_every_mode_and_never_called_verified(model, mode):
    rig = Rig(model, mode=mode)
    before = dict(rig.machine.values)
    _, _, written = set_values(rig.keyboard, TYPED)
    assert (rig.machine.values, rig.machine.breaches) == (before | SET, {})
    assert (written.different, written.unread, written.is_verified) == ([], [], False)
    blind = SET.keys() & rig.model.channel_defaults.keys() if rig.model.readable else set()
    assert {one.name for one in written.unconfirmed} == blind


@pytest.mark.parametrize("model", ["e-96", "e-09"])
@pytest.mark.parametrize("channel", [6, 16])
@pytest.mark.parametrize("is_restored", [False, True])
def test_they_reach_a_shut_or_moved_part_and_no_other(model, channel, is_restored):
    rig = Rig(model)
    rig.machine.memory.put(SHUT | {"part.4.rx-channel": bytes([channel])})
    before = dict(rig.machine.values)
    restore(rig.keyboard, Setup(model=model, values=SET)) if is_restored else set_values(rig.keyboard, TYPED)
    assert (rig.machine.values, rig.machine.breaches) == (before | SET, {})


@pytest.mark.parametrize("song_parts_listen", [True, False])
def test_one_set_of_parts_never_gets_the_others_values(song_parts_listen):
    rig = Rig("e-09")
    if not song_parts_listen:
        rig.machine.switch_off(Assumption.SONG_PARTS_LISTEN)
    before = dict(rig.machine.values)
    _, _, written = set_values(rig.keyboard, pairs(f"{TIME}=1", "keyboard.4.portamento-time=2"))
    heard = {TIME: b"\x01"} if song_parts_listen else {"keyboard.4.portamento-time": b"\x02"}
    assert rig.machine.values == before | heard and "two sets" in str(written.remarks)


@pytest.mark.parametrize("model", ["e-96", "e-09", "dp90e"])
@pytest.mark.parametrize("ending", ENDINGS)
def test_files_keep_them_and_give_them_to_no_other_part(model, ending):
    setup = Setup(model=model, values=SET | SHUT | {"part.5.rx-channel": b"\x03", "part.4.level": b"\x09"})
    content = to_bytes(setup, ending)
    assert [read_bytes(content, "", channel_messages=both).setup for both in (False, True)] == [setup, setup]
    assert (MESSAGES[6] in encode.saved_messages(setup, use_channel=ending == ".mid")) == (ending == ".mid")


def test_a_setup_with_part_of_a_block_has_them_only_where_channel_messages_may_go():
    hidden = next(name for name in E96.layout.names("part.4") if E96.parameters[name].hidden)
    setup = Setup(model="e-96", values=SET | {hidden: b"\x00"})
    assert [encode.messages(setup, use_channel=may) for may in (False, True)] == [[], MESSAGES]


@pytest.mark.parametrize("model", ["e-56", "e-86", "e-96"])
def test_a_backup_has_none_and_its_restore_is_verified(model):
    rig = Rig(model)
    rig.machine.memory.put(SET)
    made = backup.back_up(rig.keyboard, [area for area in rig.model.areas if not area.stored])
    assert made.is_complete and not made.setup.values.keys() & SET.keys() and kind_of(made.setup) is Kind.BACKUP
    rig.machine.memory.put({"master.volume": b"\x01"})
    assert "Restored and verified" in restore(rig.keyboard, made.setup).account(rig.keyboard)[0]
    assert all(raw[0] == 0xF0 for raw in rig.sent) and rig.machine.values[COARSE] == SET[COARSE]


@pytest.mark.parametrize("model", INSTRUMENTS)
def test_what_was_never_set_costs_no_note_or_message(model):
    target = instrument(model)
    for setup in (default_setup(target), carry_over(default_setup(instrument("e-09")), target)[0]):
        assert not setup.values.keys() & target.channel_defaults.keys()
    values = default_setup(target).values
    assert parts.paste(target, values, parts.copy(target, values, "part.1"), "part.2") == {}
    assert not parts.initialise(target, values, "part.2").keys() & target.channel_defaults.keys()


def test_they_travel_with_a_part_and_between_models():
    values, untouched = default_setup(E96).values | SET, {name: E96.defaults[name] for name in SET}
    moved = {name.replace("4", "2"): data for name, data in SET.items()}
    assert parts.paste(E96, values, parts.copy(E96, values, "part.4"), "part.2") == moved
    assert parts.paste(E96, values, parts.copy(E96, values, "part.2"), "part.4") == untouched
    assert parts.swap(E96, values, "part.2", "part.4") == moved | untouched
    assert parts.initialise(E96, values, "part.4") == untouched
    assert parts.initialise(E96, default_setup(E96).values, "part.4", on_keyboard=True) == untouched
    there, lost = carry_over(Setup(model="e-96", values=SET), instrument("e-09"))
    assert (carry_over(there, E96)[0].values, lost) == (SET, [])


def test_after_a_restore_only_they_are_unconfirmed_and_reading_again_keeps_them():
    rig = LiveRig().settle()
    setup = Setup(model="e-96", values=SET | {"part.4.level": b"\x09"})
    result = rig.job(lambda live: jobs.restore(live, setup))
    assert (result.has_failed, wrong_in(setup, rig), rig.settle().unconfirmed) == (False, [], set(SET))
    rig.job(jobs.read_again)
    assert ({name: rig.settle().known[name] for name in SET}, rig.unconfirmed) == (SET, set(SET))


def test_a_part_that_is_moved_while_they_wait_still_gets_them():
    rig = LiveRig().settle()
    rig.edit(SET | {"part.1.level": b"\x09", "part.2.level": b"\x09"})
    rig.live.step()
    rig.edit({"part.4.rx-channel": b"\x06"})
    assert {name: rig.settle().machine.values[name] for name in SET} == SET
    assert rig.machine.values["part.7.portamento"] == b"\x00"


def test_they_are_sent_again_with_a_channel_that_was_lost():
    rig = Rig()
    handle, lost = rig.machine.handle, [plan(E96, {}, {"part.4.rx-channel": b"\x06"}).messages()[0]]
    rig.machine.handle = lambda message: lost.remove(message) or [] if message in lost else handle(message)
    _, _, written = set_values(rig.keyboard, [("part.4.rx-channel", "7"), *TYPED])
    assert ({name: rig.machine.values[name] for name in SET}, lost, written.different) == (SET, [], [])


def test_a_library_part_keeps_them_and_a_morph_glides_them():
    piece = piece_of(E96, default_setup(E96).values | SET, Kind.PART, "part.4")
    packed = pack(piece, kind_of(piece))
    kept = unpack("e-96", packed.layout.names, packed.working, packed.stored)
    moved, _ = placed(kept, Kind.PART, instrument("dp90e"), {}, "part.2")
    assert (kind_of(kept), {name: moved.values[name.replace("4", "2")] for name in SET}) == (Kind.PART, SET)
    half_way = Morph(E96, E96.defaults, SET).at(0.5)
    assert [half_way[name] for name in (COARSE, GLIDE, TIME)] == [b"\x3a", b"\x01", b"\x0f"]
