"""Each model's map against tables copied from its manual."""

import pytest

from models.instruments.catalog import INSTRUMENTS, instrument
from models.parameters.scales import Choice, Series, Steps
from models.protocol import modes

# address, size, range, default, name. Names in one row have consecutive addresses.
# x is the block, n the part, m the drum map, rr the note; * is any range and - no default.
SHARED = """
    400000 4 18-7E8 00040000 master.tune
    400004 1 00-7F 7F master.volume
    400005 1 28-58 40 master.key-shift
    400006 1 01-7F 40 master.pan
    400130 1 00-07 04 reverb.macro reverb.character
    400132 1 00-07 00 reverb.pre-lpf
    400133 1 00-7F 40 reverb.level reverb.time
    400135 1 00-7F 00 reverb.feedback
    400138 1 00-07 02 chorus.macro
    400139 1 00-07 00 chorus.pre-lpf
    40013A 1 00-7F 40 chorus.level
    40013B 1 00-7F 08 chorus.feedback
    40013C 1 00-7F 50 chorus.delay
    40013D 1 00-7F 03 chorus.rate
    40013E 1 00-7F 13 chorus.depth
    40013F 1 00-7F 00 chorus.send-to-reverb
    401x00 2 * 0000 tone
    401x02 1 00-10 0n rx-channel
    401x03 1 00-01 01 rx-bend rx-channel-pressure rx-program-change rx-control-change rx-poly-pressure rx-note rx-rpn
    401x0A 1 00-01 00 rx-nrpn
    401x0B 1 00-01 01 rx-modulation rx-volume rx-pan rx-expression rx-hold rx-portamento rx-sostenuto rx-soft mono-poly
    401x15 1 00-02 00/01 rhythm
    401x16 1 28-58 40 key-shift
    401x17 2 08-F8 0800 pitch-offset
    401x19 1 00-7F 64 level
    401x1A 1 00-7F 40 velocity-depth velocity-offset pan
    401x1D 1 00-7F 00 key-low
    401x1E 1 00-7F 7F key-high
    401x1F 1 00-5F 10 cc1-number
    401x20 1 00-5F 11 cc2-number
    401x21 1 00-7F 00 chorus
    401x22 1 00-7F 28 reverb
    401x30 1 0E-72 40 vibrato-rate vibrato-depth cutoff resonance attack decay release vibrato-delay
    401x40 12 00-7F 404040404040404040404040 scale-tuning
    41m1rr 1 00-7F - pitch
    41m2rr 1 00-7F - level
    41m3rr 1 00-7F - group
    41m4rr 1 00-7F - pan
    41m5rr 1 00-7F - reverb
    41m6rr 1 00-7F - chorus
    41m7rr 1 00-01 - rx-note-off
    41m8rr 1 00-01 - rx-note-on
"""
MATRIX_ROW = """
    402x{0}0 1 28-58 40 {1}.pitch
    402x{0}1 1 00-7F 40 {1}.cutoff {1}.amplitude {1}.lfo1-rate
    402x{0}4 1 00-7F 00 {1}.lfo1-pitch {1}.lfo1-filter {1}.lfo1-amplitude
    402x{0}7 1 00-7F 40 {1}.lfo2-rate
    402x{0}8 1 00-7F 00 {1}.lfo2-pitch {1}.lfo2-filter {1}.lfo2-amplitude
"""
SOURCES = ("mod", "bend", "channel-pressure", "poly-pressure", "cc1", "cc2")
SHARED += "".join(MATRIX_ROW.format(*source) for source in enumerate(SOURCES))
SHARED += """
    402x04 1 00-7F 0A mod.lfo1-pitch
    402x10 1 40-58 42 bend.pitch
"""
# The manuals give the patch name no default. Ours is blank.
E_SERIES = """
    400100 16 * 20202020202020202020202020202020 master.name
    400110 16 00-18 02060202020202020202000000000000 master.voice-reserve
    400136 1 00-7F 00 reverb.send-to-chorus
    401x14 1 00-02 01/00 assign-mode
    410000 12 * - drum.1.name
    411000 12 * - drum.2.name
"""
BANK_SELECT = "401x23 1 00-01 01 rx-bank-select\n"
INSERTION = "400300 2 * 0000 mfx.type\n400303 1 00-7F - " + " ".join(f"mfx.{slot}" for slot in range(1, 21))
E09 = """
    400137 1 00-7F 00 reverb.pre-delay
    400317 1 00-7F 28 mfx.reverb-send
    401x14 1 00-02 01/00 assign-mode
    401x24 1 00-01 01 rx-bank-lsb
    401x2A 2 00-3FFF 4000 fine-tune
    401x30 1 00-7F 40 vibrato-rate vibrato-depth cutoff resonance attack decay release vibrato-delay
    404x22 1 00-01 00 mfx
"""
PIANO = """
    40011n 1 00-18 00 voice-reserve
    400113 1 00-18 18 part.4.voice-reserve
    400317 1 00-7F 00 mfx.reverb-send mfx.chorus-send
    40031A 1 00-7F 7F mfx.depth
    401x24 1 00-01 00 rx-bank-lsb
    401x25 1 00-01 01 tone-remain
    401x28 3 * - undocumented-28
    404x23 6 * 000000000000 mfx
"""
MAPS = {
    "e-09": SHARED + BANK_SELECT + INSERTION + E09,
    "e-56": SHARED + E_SERIES + BANK_SELECT,
    "e-86": SHARED + E_SERIES + BANK_SELECT,
    "e-96": SHARED + E_SERIES,
    **dict.fromkeys(("lx-15e", "dp90e", "dp90se"), SHARED + BANK_SELECT + INSERTION + PIANO),
}
BLOCK_OF_PART = "1234567890ABCDEF"


def owners(start, default, part_sets):
    """The name's prefix, the address and the default for each part or drum that a row stands for."""
    if "rr" in start:
        for m in (0, 1):
            for note in range(128):
                yield f"drum.{m + 1}.{note}.", start.replace("m", str(m)).replace("rr", f"{note:02X}"), default
    elif "x" in start or "n" in start:
        for prefix, page in part_sets:
            for n, x in enumerate(BLOCK_OF_PART):
                own = default.split("/")[-1 if x == "0" else 0].replace("n", f"{n:X}")
                yield f"{prefix}.{n + 1}.", page + start[2:].replace("x", x).replace("n", f"{n:X}"), own
    else:
        yield "", start, default


def manual(model):
    part_sets = [("part", "40"), ("keyboard", "50")] if model == "e-09" else [("part", "40")]
    found = {}
    for start, size, span, default, *names in filter(None, map(str.split, MAPS[model].splitlines())):
        for prefix, first, own in owners(start, default, part_sets):
            for index, name in enumerate(names):
                found[prefix + name] = (f"{int(first, 16) + index:06X}", int(size), span, own)
    return found


def row(parameter):
    scale = parameter.scale.item if isinstance(parameter.scale, Series) else parameter.scale
    has_span = isinstance(scale, Steps) and parameter.name != "mfx.type"
    span = f"{scale.low:02X}-{scale.high:02X}" if has_span else "*"
    default = parameter.default.hex().upper() if parameter.default else "-"
    return parameter.address_text.replace(" ", ""), parameter.size, span, default


@pytest.mark.parametrize("model", INSTRUMENTS)
def test_the_map_is_the_manuals(model):
    addressed = [one for one in instrument(model).parameters.values() if one.address is not None]
    assert {one.name: row(one) for one in addressed} == manual(model)


@pytest.mark.parametrize(
    ("name", "low", "high"),
    [
        ("master.tune", "-100.0 cents", "+100.0 cents"),
        ("master.key-shift", "-24 semitones", "+24 semitones"),
        ("master.pan", "L63", "R63"),
        ("part.1.pan", "random", "R63"),
        ("part.1.rx-channel", "1", "off"),
        ("part.1.pitch-offset", "-12.0 Hz", "+12.0 Hz"),
        ("part.1.key-low", "C-1", "G9"),
        ("part.1.fine-tune", "-100.00 cents", "+100.00 cents"),
        ("part.1.cutoff", "-64", "+63"),
        ("part.1.bend.pitch", "0 semitones", "24 semitones"),
        ("part.1.mod.cutoff", "-9600 cents", "+9600 cents"),
        ("part.1.mod.amplitude", "-100.0 %", "+100.0 %"),
        ("part.1.mod.lfo1-rate", "-10.0 Hz", "+10.0 Hz"),
        ("part.1.mod.lfo1-pitch", "0 cents", "600 cents"),
        ("part.1.mod.lfo2-filter", "0 cents", "2400 cents"),
        ("part.1.mod.lfo2-amplitude", "0.0 %", "100.0 %"),
        ("reverb.pre-delay", "0 ms", "127 ms"),
    ],
)
def test_the_ends_of_a_range_are_in_the_manuals_units(name, low, high):
    scale = instrument("e-09").parameters[name].scale
    assert (scale.text(scale.pack(scale.low)), scale.text(scale.pack(scale.high))) == (low, high)


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("reverb.macro", "Room 1, Room 2, Room 3, Hall 1, Hall 2, Plate, Delay, Panning Delay"),
        (
            "chorus.macro",
            "Chorus 1, Chorus 2, Chorus 3, Chorus 4, Feedback Chorus, Flanger, Short Delay, Short Delay (FB)",
        ),
        ("part.1.mono-poly", "mono, poly"),
        ("part.1.assign-mode", "single, limited multi, full multi"),
        ("part.1.rhythm", "off, map 1, map 2"),
    ],
)
def test_labels_are_in_the_manuals_order(name, labels):
    scale = instrument("e-96").parameters[name].scale
    assert isinstance(scale, Choice)
    assert scale.labels == dict(enumerate(labels.split(", ")))


def test_voice_reserve_is_shown_by_part_and_sent_by_block():
    scale = instrument("e-96").parameters["master.voice-reserve"].scale
    assert scale.parse("1,2,0,0,0,0,0,0,3,4,5,0,0,0,0,6").hex() == "04010200000000000003050000000006"


@pytest.mark.parametrize(
    ("model", "milliseconds", "device_ids", "voices"),
    [
        ("e-09", (50, None, 50, 50, 50), range(1, 33), None),
        ("e-56", (100, 100, 100, 100, None), range(17, 18), 28),
        ("e-86", (100, 100, 100, 100, None), range(17, 18), 28),
        ("e-96", (50, 100, 50, 100, None), range(1, 33), 28),
        ("dp90se", (50, 50, 50, None, 50), range(17, 18), 64),
    ],
)
def test_the_waits_after_resets_and_other_limits(model, milliseconds, device_ids, voices):
    found = instrument(model)
    resets = (modes.GS_RESET, modes.EXIT_GS, modes.GM_ON, modes.GM_OFF, modes.GM2_ON)
    assert found.modes == {mode: wait / 1000 for mode, wait in zip(resets, milliseconds, strict=True) if wait}
    assert (found.device_ids, found.gs.voice_limit) == (device_ids, voices)
