import pytest

from app.midi import port_names
from models.errors import PortError

ALSA = [
    "Midi Through:Midi Through Port-0 14:0",
    "UM-ONE:UM-ONE MIDI 1 24:0",
    "UM-880:Port 1 28:0",
    "UM-880:Port 10 28:9",
]
WINDOWS = ["Microsoft GS Wavetable Synth 0", "UM-ONE 1", "Port 10 2", "Port 1 3"]
MAC = ["IAC Driver Bus 1", "UM-880 Port 10", "UM-880 Port 1", "UM-ONE"]


@pytest.mark.parametrize(
    ("typed", "names", "found"),
    [
        ("UM-ONE:UM-ONE MIDI 1 24:0", ALSA, 1),
        ("UM-ONE:UM-ONE MIDI 1 20:0", ALSA, 1),
        (" um-one ", ALSA, 1),
        ("Port 1", ALSA, 2),
        ("Port 10", ALSA, 3),
        ("Port 1 20:0", ALSA, 2),
        ("UM-ONE 1", WINDOWS, 1),
        ("UM-ONE 4", WINDOWS, 1),
        ("2- UM-ONE 0", WINDOWS, 1),
        ("Port 1", WINDOWS, 3),
        ("Port 1 2", WINDOWS, 3),
        ("UM-ONE", ["3- UM-ONE 0", "UM-ONE mk2 1"], 0),
        ("2- UM-ONE 5", ["UM-ONE 0", "2- UM-ONE 1"], 1),
        ("UM-ONE 5", ["2- UM-ONE 0", "UM-ONE 1"], 1),
        ("MIDIOUT2 (UM-2) 7", ["2- UM-2 0", "MIDIOUT2 (2- UM-2) 1"], 1),
        ("USB MIDI 1", ["USB MIDI 0", "USB MIDI 1"], 1),
        ("Port 1", MAC, 2),
        ("UM-ONE", ["UM-ONE mk2", "UM-ONE"], 1),
        ("A (B)", ["A (B) C"], 0),
    ],
)
def test_a_port_is_found_whatever_its_numbers_are_today(typed, names, found):
    assert port_names.choose(typed, names, "output") == found


@pytest.mark.parametrize(
    ("typed", "names"),
    [
        ("Port 1", ["UM-880:Port 10 28:9"]),
        ("UM-880:Port 1 28:0", ["UM-880:Port 10 28:9"]),
        ("Port 1", ["Port 10 0", "Port 2 1"]),
        ("Port 1", ["UM-880 Port 10", "UM-880 Port 2"]),
        ("1", ["Port 21"]),
        ("24", ALSA),
        ("", MAC),
    ],
)
def test_a_part_of_a_number_or_a_changing_number_fits_nothing(typed, names):
    with pytest.raises(PortError, match="There is no MIDI input called") as raised:
        port_names.choose(typed, names, "input")
    assert all(name in str(raised.value) for name in names)


@pytest.mark.parametrize(
    ("typed", "names"),
    [
        ("UM-880", ALSA),
        ("USB MIDI 7", ["USB MIDI 0", "USB MIDI 1"]),
        ("UM-ONE:UM-ONE MIDI 1 20:0", ["UM-ONE:UM-ONE MIDI 1 24:0", "UM-ONE:UM-ONE MIDI 1 28:0"]),
    ],
)
def test_nothing_is_guessed_between_two_that_fit(typed, names):
    with pytest.raises(PortError, match="fits several"):
        port_names.choose(typed, names, "output")


def test_two_ports_of_one_name_can_each_be_chosen():
    names = port_names.told_apart(["USB MIDI", "UM-ONE", "USB MIDI"])
    assert names == ["USB MIDI", "UM-ONE", "USB MIDI #2"]
    assert [port_names.choose(name, names, "output") for name in names] == [0, 1, 2]


@pytest.mark.parametrize(
    ("output", "inputs", "partner"),
    [
        (ALSA[2], ALSA, ALSA[2]),
        ("MIDI Port 1 1", ["MIDI Port 1 0", "MIDI Port 2 1"], "MIDI Port 1 0"),
        ("MIDIOUT2 (UM-3) 2", ["UM-3 0", "MIDIIN2 (UM-3) 1", "MIDIIN3 (UM-3) 2"], "MIDIIN2 (UM-3) 1"),
        ("Keyboard:in", ["system:midi_capture_1", "Keyboard-01:out"], "Keyboard-01:out"),
        (WINDOWS[0], ["UM-ONE 0"], None),
        ("UM-ONE", [], None),
    ],
)
def test_an_outputs_input(output, inputs, partner):
    assert port_names.partner(output, inputs) == partner


@pytest.mark.parametrize(
    ("outputs", "inputs", "likeliest"),
    [
        ([WINDOWS[0], "VirtualMIDISynth #1 1", "USB MIDI 2"], ["USB MIDI 0"], "USB MIDI 2"),
        ([WINDOWS[0], "OmniMIDI 1", "MIDISPORT 2x2 Out A 2"], ["MIDISPORT 2x2 In A 0"], "MIDISPORT 2x2 Out A 2"),
        (WINDOWS[:2], [], "UM-ONE 1"),
        (WINDOWS[:1], ["Microsoft MIDI 0"], None),
        ([ALSA[0], "TiMidity:TiMidity port 0 128:0", ALSA[1]], ALSA[:2], ALSA[1]),
        (MAC, MAC, MAC[1]),
        ([], [], None),
    ],
)
def test_the_likeliest_output_has_an_input_and_is_not_the_systems_own(outputs, inputs, likeliest):
    assert port_names.likeliest_output(outputs, inputs) == likeliest
