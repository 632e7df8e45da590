import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.midi.framer import Framer
from models.codecs.explain import Explainer
from models.instruments.catalog import INSTRUMENTS, instrument


@pytest.mark.parametrize(
    ("written", "meaning"),
    [
        ("F0 41 10 42 12 40 14 19 57 3C F7", "Part 4 level = 87"),
        ("F0 41 04 42 12 40 14 19 57 3C F7", "Part 4 level = 87 (device 5)"),
        ("F0 41 10 42 12 40 14 19 57 3D F7", "Damaged: the checksum is 3D and should be 3C"),
        ("F0 41 10 42 12 40 00 7F 00 41 F7", "GS Reset"),
        ("F0 41 10 42 11 48 00 00 00 1D 10 0B F7", "Request: bulk dump, System to Part 16"),
        ("F0 41 10 5B 11 00 60 3A 00 00 3A 2C F7", "Request: E-56 User program 11"),
        ("F0 41 10 00 00 17 11 10 00 00 00 00 64 00 00 0C F7", "Request: E-09 User program 00 to User program 99"),
        ("F0 7E 10 06 02 41 42 00 00 1F 04 01 00 00 F7", "Identity: DP90e or DP90Se, device 17"),
        ("F0 43 10 4C 00 00 7E 00 F7", "For another maker's instrument"),
        ("B3 07 57", "Channel 4: Part 4 level = 87"),
        ("B3 40 7F", "Channel 4: Hold pedal = 127"),
        ("90 3C 64", "Channel 1: C4 on, velocity 100"),
        ("90 3C 00", "Channel 1: C4 off"),
        ("FE", "Active sensing"),
    ],
)
def test_meanings(written, meaning):
    assert Explainer(instrument("e-96")).explain(bytes.fromhex(written)).text == meaning


STARTS = [
    "",
    "F0",
    "F0 41 10 42 12 40",
    "F0 7F 7F 04",
    "F0 7F 7F 09",
    "F0 7E 7F 08 08",
    "F0 41 10 5B 12",
    "B0 63 1A 62",
]


@given(
    st.sampled_from(list(INSTRUMENTS.values())), st.lists(st.tuples(st.sampled_from(STARTS), st.binary(max_size=20)))
)
def test_anything_on_the_wire_has_some_meaning(model, pieces):
    explainer = Explainer(model)
    for start, junk in pieces:
        body = bytes.fromhex(start) + bytes(byte & 0x7F for byte in junk)
        for message in Framer().feed(body + bytes([-sum(body[5:]) % 128, 0xF7]) + junk):
            assert explainer.explain(message).text
