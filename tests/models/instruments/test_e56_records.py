import pytest

from models.errors import BadValue
from models.instruments.catalog import instrument
from models.parameters.stored import record_of, record_packets
from models.protocol import sysex
from models.setups.setup import record_fields, with_field

E56 = instrument("e-56")
# Name, typed value, offset and bytes, each from the manual's tables.
PROGRAM = """
    upper.volume=90 00 5A | upper.on=on 00 80 | lower.volume=1 01 01 | manual-bass.volume=2 02 02
    acc-bass.volume=3 03 03 | effect.volume=4 04 04 | acc1.volume=5 05 05 | acc2.volume=6 06 06 | acc3.volume=7 07 07
    acc-drums.volume=8 08 08 | manual-drums.volume=127 09 7F | manual-drums.on=on 09 80
    upper.tone=B22 0A 49 | upper.variation=15 0B 0F | lower.tone=A18 0C 07 | lower.variation=1 0D 01
    manual-bass.tone=A51 0E 20 | manual-bass.variation=2 0F 02 | manual-drums.kit=42 10 19
    style=88 12 3F | style-from-card=on 12 40 | tempo=250 13 FA | bend-range=24 14 18
    transpose=-11 15 F5 | transpose=-1 15 FF | transpose=+11 15 0B | transpose-on=on 16 80 | transpose-mode=MIDI 16 01
    transpose-mode=all 16 02 | reverb-type=7 17 70 | chorus-type=3 18 30
    upper.octave=down 19 01 | lower.octave=up 19 20 | manual-bass.octave=up 19 80 | pad.a=200 1A C8 | pad.h=1 21 01
    panel.sync-start=on 22 80 | panel.sync-stop=on 22 40 | panel.reverse-bass=on 22 20 | panel.arranger-hold=on 22 10
    panel.advanced-arranger=on 22 08 | panel.variation=on 22 04 | panel.chord-intelligence=on 22 01
    panel.chorus=on 23 80 | panel.reverb=on 23 40 | panel.lower-hold=on 23 04 | panel.melody-intelligence=on 23 02
    style-card=99 24 63 | scale-tuning=-64,0,0,0,-50,0,0,0,0,0,0,63 25 004040400E4040404040407F
    touch=light 31 01 | touch=heavy 31 02 | split=60 32 3C
"""
GLOBALS = """
    upper.channel=16 00 0F | upper.on=on 00 80 | lower.channel=2 01 01 | manual-bass.channel=2 02 01
    manual-drums.channel=2 03 01 | effect.channel=2 04 01 | acc-bass.channel=2 05 01 | acc1.channel=2 06 01
    acc2.channel=2 07 01 | acc3.channel=2 08 01 | acc-drums.channel=10 09 09 | receive-only.channel=2 0A 01
    note-to-arranger.channel=2 0B 01 | style.channel=2 0C 01 | basic.channel=4 0D 03 | basic.on=on 0D 80
    note-to-arranger.low=12 0E 0C | note-to-arranger.high=C9 0F 78 | tune=255 10 FF
    midi.clock-start-and-stop=on 11 80 | midi.pitch-bend=on 11 40 | midi.volume=on 11 20 | midi.program-change=on 11 10
    midi.sync=MIDI 11 04 | midi.sync=auto 11 08 | midi.soft-thru=on 11 02
    rx-velocity=on 12 80 | rx-velocity-value=100 12 64
    gs.channel.1.volume=127 17 7F | gs.channel.1.pan=64 18 40 | gs.channel.1.reverb=1 19 01
    gs.channel.1.chorus=2 1A 02
    gs.channel.10.volume=1 3B 01 | gs.channel.16.chorus=3 56 03 | gs.upper-channel=16 57 0F | gs.upper-channel=off 57 10
    gs.tune=128 58 80 | gs.transpose=-5 59 FB | gs.transpose-on=on 5A 80 | gs.transpose-mode=all 5A 02
    gs.scale-tuning=1,0,0,0,0,0,0,0,0,0,0,-1 5B 41404040404040404040403F | gs.touch=heavy 67 02
    gs.channel.1.on=on 68 01 | gs.channel.8.on=on 68 80 | gs.channel.9.on=on 69 01 | gs.channel.16.on=on 69 80
    gs.melody=on 6C 80 | gs.local=on 6C 40 | gs.transmit=on 6C 20 | gs.base-on=on 6D 80 | gs.base-volume=127 6D 7F
"""


def edited(name, typed, fill=0):
    field = E56.parameters[name]
    item = E56.memory.item(field.owner)
    return with_field(E56, record_packets(item, bytes([fill]) * item.size), field, field.scale.parse(typed))


@pytest.mark.parametrize(("owner", "table"), [("user.11", PROGRAM), ("user.88", PROGRAM), ("globals", GLOBALS)])
def test_each_field_lies_where_the_manual_puts_it(owner, table):
    for row in table.strip().replace("\n", "|").split("|"):
        assignment, offset, data = row.split()
        record = record_of(edited(*f"{owner}.{assignment}".split("=")))
        assert record == (bytes(int(offset, 16)) + bytes.fromhex(data)).ljust(len(record), b"\0"), row


@pytest.mark.parametrize(
    ("key", "printed"),
    [
        ("user.11", "00 60 3A 00 00 3A 2C"),
        ("user.12", "00 60 74 00 00 3A 72"),
        ("user.13", "00 61 2E 00 00 3A 37"),
        ("user.14", "00 61 68 00 00 3A 7D"),
        ("user.21", "00 64 0A 00 00 3A 58"),
        ("user.38", "00 6A 70 00 00 3A 6C"),
        ("user.47", "00 6E 06 00 00 3A 52"),
        ("card.3", "22 40 00 00 3F 78 67"),
        # The manual misprints this checksum as 1C.
        ("globals", "00 7E 00 00 00 72 10"),
    ],
)
def test_the_printed_requests(key, printed):
    item = E56.memory.item(key)
    assert sysex.to_hex(E56.memory.protocol.rq1(item.address, item.size, 17)) == f"F0 41 10 5B 11 {printed} F7"


def test_a_record_goes_low_nibble_first():
    (packet,) = edited("user.88.upper.volume", "90")
    assert sysex.to_hex(E56.memory.protocol.dt1(packet, 17)) == f"F0 41 10 5B 12 00 7D 00 0A 05 {'00 ' * 114}74 F7"


def test_the_current_program_is_no_item():
    assert E56.memory.item_at(sysex.address("00 60 00")) is None


@pytest.mark.parametrize("owner", ["user.11", "globals"])
def test_no_two_fields_share_a_bit(owner):
    places = [field.place for field in E56.by_owner[owner]]
    bits = [
        (place.offset + byte, bit)
        for place in places
        for byte in range(place.length)
        for bit in range(8)
        if place.mask >> bit & 1
    ]
    assert len(bits) == len(set(bits))
    assert max(bits)[0] == {"user.11": 0x32, "globals": 0x6D}[owner]


def test_an_edit_keeps_every_other_bit():
    assert record_of(edited("user.11.lower.octave", "normal", fill=0xFF)) == b"\xff" * 0x19 + b"\xcf" + b"\xff" * 0x20


def test_a_tone_answers_to_its_buttons_or_its_name():
    scale = E56.parameters["user.11.upper.tone"].scale
    assert scale.parse("b22") == scale.parse("flute") == scale.parse("B22 Flute") == b"\x49"
    assert scale.text(b"\x00") == "A11 Piano 1"


@pytest.mark.parametrize("assignment", ["tempo=19", "tempo=251", "transpose=12", "style=19", "upper.tone=C11"])
def test_values_outside_the_manuals_ranges_are_refused(assignment):
    with pytest.raises(BadValue):
        edited(*f"user.11.{assignment}".split("="))


@pytest.mark.parametrize("owner", ["user.11", "globals"])
@pytest.mark.parametrize("fill", [0x00, 0xFF])
def test_a_blank_record_can_be_shown_and_is_kept_as_it_came(owner, fill):
    item = E56.memory.item(owner)
    packets = record_packets(item, bytes([fill]) * item.size)
    for name, data in record_fields(E56, owner, packets).items():
        assert E56.parameters[name].scale.text(data)
        assert with_field(E56, packets, E56.parameters[name], data) == packets
