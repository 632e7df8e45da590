"""Values and messages as a player reads them."""

from models.codecs.explain import Explainer
from models.instruments.catalog import instrument
from models.parameters.scales.stops import stops_of
from models.protocol.arranger import part_switch


def test_one_semitone_is_singular_and_can_be_typed():
    scale = instrument("e-96").parameters["part.1.key-shift"].scale
    texts = [scale.text(bytes([raw])) for raw in (63, 65, 66)]
    assert texts == ["-1 semitone", "+1 semitone", "+2 semitones"]
    assert [scale.parse(text)[0] for text in (*texts, "1 semitones")] == [63, 65, 66, 65]


def test_a_programs_octaves_run_upwards_and_keep_their_numbers():
    scale = instrument("e-56").parameters["user.11.upper.octave"].scale
    assert [(raw, scale.labels[raw]) for raw in stops_of(scale)] == [(1, "down"), (0, "normal"), (2, "up")]


def test_an_effect_that_the_model_lacks_is_called_unknown():
    assert instrument("e-09").parameters["mfx.type"].scale.text(b"\x11\x03") == "Unknown effect (11 03)"


def test_the_monitor_names_a_part_switch():
    explainer = Explainer(instrument("e-96"))
    said = [explainer.explain(raw).text for on in (False, True) for raw in part_switch(1, 0x11, on)]
    assert [text for text in said if "switch =" in text] == [
        "Channel 1: Lower switch = off",
        "Channel 1: Lower switch = on",
    ]
