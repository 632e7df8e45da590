"""The messages that the manuals print, and the examples of the command line, byte for byte."""

import pytest

from models.codecs import universal
from models.codecs.channel import ChannelDecoder
from models.errors import BadMessage, BadValue
from models.instruments.catalog import instrument
from models.parameters.stored import record_of, record_packets
from models.planner import plan
from models.protocol import modes, sysex
from models.protocol.sysex import GS, address, to_hex
from models.setups import values
from models.setups.setup import Setup

E09, E56, E96 = instrument("e-09"), instrument("e-56"), instrument("e-96")


def changes(model, typed):
    return values.assign(model, {}, [tuple(pair.split("=")) for pair in typed.split(";")])


def sent(model, typed):
    return [to_hex(message) for message in plan(model, {}, changes(model, typed)).messages()]


@pytest.mark.parametrize("model", ["e-09", "e-56", "e-86", "e-96", "lx-15e", "dp90e", "dp90se"])
@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("reverb.macro=Room 3", "40 01 30 02 0D"),
        ("reverb.level=12", "40 01 33 0C 00"),
        ("master.tune=+23.4", "40 00 00 00 04 0E 0A 24"),
        ("master.tune=23,4", "40 00 00 00 04 0E 0A 24"),
        ("part.1.scale-tuning=arabic", "40 11 40 3A 6D 3E 34 0D 38 6B 3C 6F 40 36 0F 76"),
        (
            "part.1.scale-tuning=-6,45,-2,-12,-51,-8,43,-4,47,0,-10,-49",
            "40 11 40 3A 6D 3E 34 0D 38 6B 3C 6F 40 36 0F 76",
        ),
        ("part.1.scale-tuning=just", "40 11 40 40 38 44 50 32 3E 36 42 4E 30 4E 34 7B"),
        ("master.volume=100", "40 00 04 64 58"),
        ("master.key-shift=-2", "40 00 05 3E 7D"),
        ("reverb.time=80", "40 01 34 50 3B"),
        ("chorus.macro=flanger", "40 01 38 05 02"),
        ("chorus.macro=SHORT-DELAY fb", "40 01 38 07 00"),
        ("part.10.level=100", "40 10 19 64 33"),
        ("part.1.pan=L20", "40 11 1C 2C 67"),
        ("part.1.rx-channel=off", "40 11 02 10 1D"),
        ("part.16.rx-channel=1", "40 1F 02 00 1F"),
        ("drum.1.75.level=90", "41 02 4B 5A 18"),
    ],
)
def test_what_every_model_takes(model, typed, message):
    assert sent(instrument(model), typed) == [f"F0 41 10 42 12 {message} F7"]


@pytest.mark.parametrize(
    ("model", "typed", "messages"),
    [
        *((model, "part.1.tone=Detuned Or.1", ["40 11 00 08 10 17"]) for model in ("e-56", "e-86", "e-96", "dp90e")),
        ("e-09", "keyboard.4.level=90", ["50 14 19 5A 29"]),
        ("e-09", "part.1.mfx=on", ["40 41 22 01 5C"]),
        ("e-09", "mfx.type=Phaser", ["40 03 00 01 20 1C"]),
        (
            "lx-15e",
            "part.1.mfx=on;mfx.type=Phaser",
            ["40 41 23 01 20 00 00 00 00 3B", "40 03 00 01 20 1C", "40 03 1A 7F 24"],
        ),
    ],
)
def test_what_only_some_models_take(model, typed, messages):
    assert sent(instrument(model), typed) == [f"F0 41 10 42 12 {message} F7" for message in messages]


def test_a_tone_with_a_bank_lsb_goes_by_program_change():
    assert sent(E09, "part.3.tone=St.Piano 1")[-4:-1] == ["B2 00 08", "B2 20 02", "C2 00"]
    piano = sent(instrument("dp90e"), "part.1.tone=Acoustic Grand Piano (wide)")
    assert piano == ["F0 41 10 42 12 40 11 24 01 0A F7", "B0 00 79", "B0 20 01", "C0 00"]


def test_an_e56_field_changes_only_its_own_bits():
    item = E56.memory.item("user.11")
    before = Setup(model="e-56", stored={"user.11": record_packets(item, b"\xff" * 0x3A)})
    after = before.changed(changes(E56, "user.11.tempo=120;user.11.transpose=-3;user.11.upper.volume=90"))
    (packet,) = after.stored["user.11"]
    assert to_hex(E56.memory.protocol.dt1(packet)).startswith("F0 41 10 5B 12 00 60 3A 0A 0D 0F 0F")
    changed = {at: byte for at, byte in enumerate(record_of([packet])) if byte != 0xFF}
    assert changed == {0x00: 0xDA, 0x13: 0x78, 0x15: 0xFD}


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("part.1.levle=1", "part.1.level"),
        ("reverb.macro=Rom 3", "Room 3"),
        ("part.1.level=128", "0 to 127"),
        ("master.tune=100.1", "-100.0 to +100.0 cents"),
        ("part.1.cutoff=51", "-50 to +50"),
        ("part.1.pan=-64", "L63 to R63"),
        ("master.voice-reserve=" + "2," * 15 + "2", "add up to 32"),
    ],
)
def test_a_wrong_name_or_value_gets_the_nearest_or_the_range(typed, words):
    with pytest.raises(BadValue) as refusal:
        changes(E96, typed)
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("cents", "rpn", "nibbles"),
    [
        ("+19.56", "4C 43", "00 04 0C 04"),
        ("+15.67", "4A 03", "00 04 09 0D"),
        ("+11.76", "47 44", "00 04 07 06"),
        ("+7.85", "45 03", "00 04 04 0F"),
        ("+3.93", "42 42", "00 04 02 07"),
        ("0", "40 00", "00 04 00 00"),
        ("-3.94", "3D 3D", "00 03 0D 09"),
        ("-7.89", "3A 7A", "00 03 0B 01"),
    ],
)
def test_the_tuning_table(cents, rpn, nibbles):
    assert to_hex(E96.parameters["master.tune"].scale.parse(cents)) == nibbles
    assert E09.parameters["part.1.fine-tune"].scale.value(bytes.fromhex(rpn)) == pytest.approx(float(cents), abs=0.011)


@pytest.mark.parametrize(
    ("status", "pairs", "written"),
    [
        ("B3", "64 00, 65 00, 06 0C, 26 00, 64 7F, 65 7F, 06 01", {"part.4.bend.pitch": "4C"}),
        ("B2", "64 01, 65 00, 06 45, 26 03, 64 7F, 65 7F, 06 01", {"part.3.fine-tune": "45 03"}),
    ],
)
def test_the_rpn_examples(status, pairs, written):
    decoder, found = ChannelDecoder(E09), {}
    for pair in pairs.split(","):
        found |= decoder.writes({}, bytes.fromhex(status + pair))
    assert {name: to_hex(data) for name, data in found.items()} == written


def test_the_request_for_the_level_of_the_claves():
    claves = E96.parameters["drum.1.75.level"]
    assert to_hex(GS.rq1(claves.address, claves.size)) == "F0 41 10 42 11 41 02 4B 00 00 01 71 F7"


@pytest.mark.parametrize(
    ("key", "request_"),
    [
        ("user.11", "00 60 3A 00 00 3A 2C"),
        ("user.12", "00 60 74 00 00 3A 72"),
        ("user.13", "00 61 2E 00 00 3A 37"),
        ("user.14", "00 61 68 00 00 3A 7D"),
        ("user.15", "00 62 22 00 00 3A 42"),
        ("user.16", "00 62 5C 00 00 3A 08"),
        ("user.17", "00 63 16 00 00 3A 4D"),
        ("user.18", "00 63 50 00 00 3A 13"),
        ("user.21", "00 64 0A 00 00 3A 58"),
        ("user.28", "00 67 20 00 00 3A 3F"),
        ("user.31", "00 67 5A 00 00 3A 05"),
        ("user.38", "00 6A 70 00 00 3A 6C"),
        ("user.41", "00 6B 2A 00 00 3A 31"),
        ("user.47", "00 6E 06 00 00 3A 52"),
        # Printed with the checksum 1C.
        ("globals", "00 7E 00 00 00 72 10"),
        ("card.3", "22 40 00 00 3F 78 67"),
    ],
)
def test_the_e56s_printed_requests(key, request_):
    item = E56.memory.item(key)
    assert to_hex(E56.memory.protocol.rq1(item.address, item.size)) == f"F0 41 10 5B 11 {request_} F7"


def test_the_e56s_other_addresses():
    starts = {"user.88": "00 7D 00", "song.1": "01 40 00", "song.3": "03 40 00", "card.1": "21 40 00"}
    starts |= {"card.2": "22 00 00", "card.globals": "21 3E 00"}
    assert {key: GS.written(E56.memory.item(key).address) for key in starts} == starts
    assert E56.memory.item_at(address("00 60 00")) is None


def test_the_e09s_requests():
    protocol, first, song = E09.memory.protocol, E09.memory.item("user.0"), E09.memory.item("song.1")
    everything = protocol.rq1(first.address, E09.memory.item("user.99").end - first.address)
    assert to_hex(everything) == "F0 41 10 00 00 17 11 10 00 00 00 00 64 00 00 0C F7"
    assert to_hex(protocol.rq1(song.address, song.size)) == "F0 41 10 00 00 17 11 40 00 00 00 00 01 00 00 3F F7"
    assert to_hex(universal.identity_request()) == "F0 7E 7F 06 01 F7"


@pytest.mark.parametrize(
    ("mode", "message"),
    [
        (modes.GS_RESET, "F0 41 10 42 12 40 00 7F 00 41 F7"),
        (modes.EXIT_GS, "F0 41 10 42 12 40 00 7F 7F 42 F7"),
        (modes.GM_ON, "F0 7E 7F 09 01 F7"),
        (modes.GM_OFF, "F0 7E 7F 09 02 F7"),
        (modes.GM2_ON, "F0 7E 7F 09 03 F7"),
    ],
)
def test_the_mode_messages(mode, message):
    assert to_hex(mode.message()) == message
    assert modes.mode_of(bytes.fromhex(message)) == mode


@pytest.mark.parametrize(
    ("message", "words"),
    [
        ("F0 41 10 42 12 40 01 30 02 0C F7", "the checksum is 0C and should be 0D"),
        ("F0 41 10 42 12 40 01 33 0C 80 F7", "over 7F"),
        ("F0 41 10 42 12 40 01 30 02 0D", "cut short"),
        ("F0 41 10 00 00 17 11 40 00 00 00 01 00 00 3F F7", "wrong length"),
    ],
)
def test_a_damaged_message_is_named(message, words):
    with pytest.raises(BadMessage, match=words):
        sysex.parse(bytes.fromhex(message))
