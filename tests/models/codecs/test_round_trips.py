"""Text to bytes to text for every parameter, and values to packets to values for the dump."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.instruments.catalog import INSTRUMENTS, instrument
from models.parameters.gs import bulk
from models.parameters.parameter import Area
from models.parameters.scales import Choice, Curve, Steps
from models.protocol import sysex, wire
from models.protocol.sysex import GS, Packet
from models.setups import values
from tests.models.states import random_data

E96 = instrument("e-96")


def all_data(scale):
    raws = scale.labels if isinstance(scale, Choice) else range(scale.low, scale.high + 1)
    return [scale.pack(raw) for raw in raws]


def distinct_scales():
    scales = [one.scale for model in INSTRUMENTS.values() for one in model.visible]
    for model in (instrument("e-09"), instrument("dp90e")):
        scales += [slot.scale for kind in model.gs.mfx.types.values() for slot in kind.slots.values()]
    return {repr(scale): scale for scale in {id(scale): scale for scale in scales}.values()}.values()


def test_every_step_of_every_scale_reads_back():
    for scale in distinct_scales():
        for data in all_data(scale) if isinstance(scale, Steps) else ():
            text = scale.text(data)
            parsed = scale.parse(text)
            assert scale.holds(data), (scale, data)
            # A curve shows neighbouring steps alike.
            assert scale.text(parsed) == text if isinstance(scale, Curve) else parsed == data, (scale, text)


@pytest.mark.parametrize("name", ["e-09", "e-56", "e-86", "e-96", "dp90e"])
def test_every_parameter_reads_back_from_its_text(name):
    model, chance = instrument(name), random.Random(name)
    known = {"mfx.type": b"\x01\x20"} if model.gs.mfx else {}
    for parameter in model.visible:
        state = known | {parameter.name: random_data(model, known, parameter, chance)}
        text = values.text_of(model, state, parameter)
        again = known | values.parse_value(model, known, parameter, text)
        assert values.text_of(model, again, parameter) == text, parameter.name


@pytest.mark.parametrize("name", ["e-09", "e-56", "e-86", "e-96", "dp90e"])
def test_every_tone_is_found_by_its_number_and_its_name(name):
    tones = instrument(name).tones
    for tone in tones.all:
        assert tones.named(f"{tone.msb}:{tone.lsb}:{tone.program}", kit=tone.is_kit) == tone
        assert tones.named(tone.name.upper(), kit=tone.is_kit).name.upper() == tone.name.upper()


@given(st.sampled_from(sysex.PROTOCOLS), st.integers(0, 128**3 - 1), st.binary(min_size=1), st.integers(1, 32))
def test_a_packet_survives_its_message(protocol, start, data, device_id):
    packet = Packet(start, bytes(byte & 0x7F for byte in data))
    raw = protocol.dt1(packet, device_id)
    message = sysex.parse(raw)
    assert (message.protocol, message.device_id, message.packet) == (protocol, device_id, packet)
    assert sum(raw[4 + len(protocol.model_id) : -1]) % 128 == 0


@given(st.binary(), st.booleans())
def test_nibbles(data, low_first):
    assert sysex.from_nibbles(sysex.to_nibbles(data, low_first=low_first), low_first=low_first) == data


def test_the_order_of_nibbles():
    assert (sysex.to_nibbles(b"\x4e"), sysex.to_nibbles(b"\x4e", low_first=True)) == (b"\x04\x0e", b"\x0e\x04")


@given(st.integers())
def test_any_dump_survives_decoding_unnamed_bits_and_all(seed):
    chance = random.Random(seed)
    for key in chance.sample(sorted(bulk.BLOCKS), 8):
        content = chance.randbytes(bulk.BLOCKS[key].length)
        encoded, known = E96.layout.encode(key, E96.layout.decode(key, content))
        assert encoded == content
        assert all(known)


def test_the_blocks_are_the_manuals_ranges():
    starts = """48 01 10, 48 02 70, 48 04 50, 48 06 30, 48 08 10, 48 09 70, 48 0B 50, 48 0D 30, 48 0F 10, 48 10 70,
        48 12 50, 48 14 30, 48 16 10, 48 17 70, 48 19 50, 48 1B 30"""
    parts = zip((10, *range(1, 10), *range(11, 17)), starts.split(","), strict=True)
    expected = {"setup": "48 00 00 00 1D 10", "system": "48 00 00 00 00 10", "common": "48 00 10 00 01 00"}
    expected |= {f"part.{number}": f"{start.strip()} 00 01 60" for number, start in parts}
    for m in (0, 1):
        tables = zip("02468AC", ("pitch", "level", "group", "pan", "reverb", "chorus", "receive"), strict=True)
        expected |= {f"drum.{m + 1}.{table}": f"49 {m}{page} 00 00 02 00" for page, table in tables}
        expected[f"drum.{m + 1}.name"] = f"49 {m}E 00 00 00 18"
    blocks = (bulk.WHOLE_SETUP, *bulk.BLOCKS.values())
    assert {block.key: f"{GS.written(block.address)} {GS.written(block.size)}" for block in blocks} == expected


def test_a_full_dump_is_60_packets_and_takes_4_91_seconds():
    blocks = (bulk.WHOLE_SETUP, *(block for block in bulk.BLOCKS.values() if block.area is Area.DRUMS))
    messages = [GS.dt1(packet) for block in blocks for packet in block.packets(bytes(block.length))]
    assert (len(messages), round(wire.floor_seconds(messages), 2)) == (60, 4.91)


@pytest.mark.parametrize(("rhythm", "assign", "byte"), [(0, 1, 0x81), (1, 0, 0xB0), (2, 1, 0xD1)])
def test_the_byte_of_voicing_rhythm_and_assign_mode(rhythm, assign, byte):
    state = E96.defaults | {"part.1.rhythm": bytes([rhythm]), "part.1.assign-mode": bytes([assign])}
    assert E96.layout.encode("part.1", state)[0][5] == byte


def test_a_real_units_dump_agrees_with_its_individual_replies(samples):
    raws = (samples / "bulk_ds330_individual_and_bulk.syx").read_bytes().split(b"\xf7")
    packets = [message.packet for raw in raws if (message := sysex.parse_valid(raw + b"\xf7"))]
    area = sysex.from_nibbles(b"".join(packet.data for packet in sorted(packets) if packet.address >> 14 == 0x48))
    decoded = {}
    for block in bulk.SETUP_BLOCKS:
        start = (block.address - bulk.SETUP_START) // 2
        decoded |= E96.layout.decode(block.key, area[start : start + block.length])
    replies = {E96.by_address[at].name: data for at, data in packets if at >> 14 == 0x40 and at in E96.by_address}
    assert len(replies) > 1700
    assert {name: decoded[name] for name in replies} == replies
