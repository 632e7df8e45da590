"""Channel and universal messages. The emulator and the editor's decoder each read them in their own way."""

import pytest

from app.midi.framer import Framer
from models.codecs import universal
from models.codecs.channel import ChannelDecoder
from models.setups.side_effects import predicted
from tests.emulator.rig import GM2_ON, GM_ON, GS_RESET, Rig, hexed

ARABIC = "3A 6D 3E 34 0D 38 6B 3C 6F 40 36 0F"
EFFECT = "7F 7F 04 05 01 01 01 01"


def differences(before, after):
    """Leaves out the drum map of a kit that was reloaded."""
    changed = {name: hexed(data) for name, data in after.items() if before[name] != data}
    is_new_kit = "part.10.tone" in changed
    return {name: data for name, data in changed.items() if not (is_new_kit and name.startswith("drum."))}


@pytest.mark.parametrize(
    ("model", "writes", "stream", "expected"),
    [
        ("e-96", "", "B0 07 01 5B 02 5D 03", {"part.1.level": "01", "part.1.reverb": "02", "part.1.chorus": "03"}),
        ("e-96", "", "BF 0A 00", {"part.16.pan": "01"}),
        ("e-96", "", "B1 7E 01", {"part.2.mono-poly": "00"}),
        ("e-96", "40 12 02 00", "B0 07 01", {"part.1.level": "01", "part.2.level": "01"}),
        ("e-96", "40 11 02 10", "B0 07 01", {}),
        ("e-96", "40 11 0C 00", "B0 07 01 0A 02", {"part.1.pan": "02"}),
        ("e-96", "40 11 06 00", "B0 07 01 7E 01", {"part.1.mono-poly": "00"}),
        ("e-96", "", "B0 4A 20", {}),
        ("e-09", "", "B0 47 01 48 02", {"part.1.resonance": "01", "part.1.release": "02"}),
        ("e-09", "", "B0 49 01 4A 02 4B 03", {"part.1.attack": "01", "part.1.cutoff": "02", "part.1.decay": "03"}),
        ("dp90e", "", "B0 4C 21 4D 22", {"part.1.vibrato-rate": "21", "part.1.vibrato-depth": "22"}),
        ("dp90e", "", "B0 4E 23", {"part.1.vibrato-delay": "23"}),
        # Bank select waits for a program change.
        ("e-96", "", "B0 00 08", {}),
        ("e-96", "", "B0 00 08 20 00 C0 10", {"part.1.tone": "08 10"}),
        ("e-96", "40 11 05 00", "C0 10", {}),
        ("e-56", "40 11 23 00", "B0 00 08 C0 10", {"part.1.tone": "00 10"}),
        ("e-09", "", "B0 00 08 20 04 C0 10", {"part.1.tone": "08 10", "part.1.tone-lsb": "04"}),
        ("e-96", "", "B0 00 08 20 02 C0 10", {"part.1.tone": "08 10", "part.1.tone-lsb": "02"}),
        ("e-09", "", "B9 00 78 C9 08", {"part.10.tone": "78 08"}),
        ("dp90e", "", "B9 00 78 C9 08", {}),
        ("dp90e", "", "B0 00 79 20 01 C0 10", {"part.1.tone": "79 10"}),
        ("dp90e", "", "B0 20 41 C0 00", {"part.1.tone-lsb": "41"}),
        ("dp90e", "40 11 24 01", "B0 20 01 C0 00", {"part.1.tone-lsb": "01"}),
        # RPNs.
        ("e-96", "", "B3 64 00 65 00 06 0C 26 00 64 7F 65 7F 06 01", {"part.4.bend.pitch": "4C"}),
        ("e-09", "", "B2 64 01 65 00 06 45 26 03 64 7F 65 7F", {"part.3.fine-tune": "45 03"}),
        ("e-96", "", "B0 64 00 65 00 06 19", {}),
        ("e-96", "", "B0 64 00 65 00 79 00 06 0C", {}),
        ("e-96", "40 11 09 00", "B0 64 00 65 00 06 0C", {}),
        # NRPNs, which are off at power-on.
        ("e-96", "", "B0 63 01 62 20 06 30", {}),
        *(
            ("e-96", "40 11 0A 01", f"B0 63 01 62 {lsb} 06 30", {f"part.1.{key}": "30"})
            for lsb, key in zip(
                ("08", "09", "0A", "20", "21", "63", "64", "66"),
                ("vibrato-rate", "vibrato-depth", "vibrato-delay", "cutoff", "resonance", "attack", "decay", "release"),
                strict=True,
            )
        ),
        ("e-96", "40 11 0A 01", "B0 63 01 62 20 06 30 62 21 26 00", {"part.1.cutoff": "30"}),
        *(
            ("e-96", "40 10 0A 01", f"B9 63 {msb} 62 4B 06 05", {f"drum.1.75.{key}": "05"})
            for msb, key in (("1A", "level"), ("1C", "pan"), ("1D", "reverb"), ("1E", "chorus"))
        ),
        ("e-96", "40 11 0A 01", "B0 63 1A 62 4B 06 05", {}),
    ],
)
def test_channel_messages(model, writes, stream, expected):
    rig = Rig(model)
    rig.write(*filter(None, [writes]))
    before = dict(rig.machine.values)
    rig.send(stream)
    assert differences(before, rig.machine.values) == expected
    decoder, decoded = ChannelDecoder(rig.machine.model, obey_switches=True), dict(before)
    for message in Framer().feed(bytes.fromhex(stream)):
        decoded |= decoder.writes(decoded, message)
    assert differences(before, decoded) == expected


def test_a_drums_pitch_is_relative_to_its_kits():
    rig = Rig("e-96")
    before = int(rig["drum.1.75.pitch"], 16)
    rig.send(GS_RESET, "B9 63 18 62 4B 06 43 06 42")
    assert int(rig["drum.1.75.pitch"], 16) == before + 2


def test_gm_on_turns_off_bank_select_also_where_that_has_no_address():
    rig = Rig("e-96")
    rig.send(GM_ON, "B0 00 08 C0 10")
    assert rig["part.1.tone"] == "00 10"
    rig.send(GS_RESET, "B0 00 08 C0 10")
    assert rig["part.1.tone"] == "08 10"


def test_gm2_on_leaves_a_pianos_bank_lsb_off():
    rig = Rig("dp90e")
    rig.send(GM2_ON)
    assert rig["part.1.rx-bank-lsb"] == "00"


@pytest.mark.parametrize("model", ["e-09", "dp90e"])
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("7F 7F 04 01 11 22", {"master.volume": "22"}),
        ("7F 7F 04 03 03 45", {"master.tune": "00 04 04 0E"}),
        ("7F 7F 04 03 00 00", {"master.tune": "00 00 01 08"}),
        ("7F 7F 04 04 00 3E", {"master.key-shift": "3E"}),
        (f"{EFFECT} 01 00 08", {"reverb.macro": "05", "reverb.character": "05", "reverb.time": "58"}),
        (f"{EFFECT} 01 00 05", {}),
        (f"{EFFECT} 01 01 22", {"reverb.time": "22"}),
        (f"{EFFECT} 02 00 01", {"chorus.macro": "01", "chorus.feedback": "05", "chorus.rate": "09"}),
        (f"{EFFECT} 02 00 06", {}),
        (f"{EFFECT} 02 01 21 02 22", {"chorus.rate": "21", "chorus.depth": "22"}),
        (f"{EFFECT} 02 03 23 04 24", {"chorus.feedback": "23", "chorus.send-to-reverb": "24"}),
        (f"7E 7F 08 08 02 01 02 {ARABIC}", {f"part.{part}.scale-tuning": ARABIC for part in (2, 8, 16)}),
        ("7F 7F 09 01 02 00 42", {"part.3.channel-pressure.pitch": "42"}),
        ("7F 7F 09 01 02 05 21", {"part.3.channel-pressure.lfo1-amplitude": "21"}),
        ("7F 7F 09 03 00 01 03 21 04 22", {"part.1.mod.lfo1-pitch": "21", "part.1.mod.lfo1-filter": "22"}),
        ("7F 7F 09 03 00 11 01 21", {"part.1.cc2.cutoff": "21"}),
        ("7F 7F 09 03 00 02 02 21", {"part.1.cc1-number": "02", "part.1.cc1.amplitude": "21"}),
        ("7F 7F 09 03 00 20 02 21", {}),
        ("7F 7F 0A 01 09 4B 0A 00 5B 02", {"drum.1.75.pan": "01", "drum.1.75.reverb": "02"}),
        ("7F 7F 0A 01 09 30 07 20 5D 03", {"drum.1.48.level": "3F", "drum.1.48.chorus": "03"}),
        ("7F 7F 0A 01 00 4B 5B 02", {}),
    ],
)
def test_universal_messages(model, body, expected):
    rig, message = Rig(model), bytes.fromhex(f"F0 {body} F7")
    before = dict(rig.machine.values)
    rig.send(message)
    assert (differences(before, rig.machine.values), rig.breaches) == (expected, {})
    decoded = dict(before)
    for name, data in universal.writes(rig.machine.model, before, message).items():
        decoded |= {name: data} | predicted(rig.machine.model, name, data)
    assert differences(before, decoded) == expected


@pytest.mark.parametrize(("model", "volume"), [("e-56", "7F"), ("e-86", "7F"), ("e-96", "22")])
def test_the_older_keyboards_take_only_the_universal_messages_of_their_manuals(model, volume):
    rig = Rig(model)
    rig.send("F0 7F 7F 04 01 00 22 F7", "F0 7F 7F 04 04 00 3E F7")
    assert (rig["master.volume"], rig["master.key-shift"]) == (volume, "40")
