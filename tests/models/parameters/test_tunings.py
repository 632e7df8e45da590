import pytest

from models.errors import BadValue
from models.instruments.catalog import instrument
from models.parameters import tunings

SCALE = instrument("e-96").parameters["part.1.scale-tuning"].scale


def test_the_manuals_arabic_example():
    assert SCALE.parse("Arabic") == bytes.fromhex("3A 6D 3E 34 0D 38 6B 3C 6F 40 36 0F")


@pytest.mark.parametrize(
    ("name", "cents"),
    [
        ("pythagorean", [0, 14, 4, -6, 8, -2, 12, 2, 16, 6, -4, 10]),
        ("meantone", [0, -24, -7, 10, -14, 3, -21, -3, -27, -10, 7, -17]),
        ("werckmeister", [0, -10, -8, -6, -10, -2, -12, -4, -8, -12, -4, -8]),
    ],
)
def test_temperaments_built_from_fifths(name, cents):
    assert tunings.preset(name) == cents


@pytest.mark.parametrize(
    ("typed", "lowered"),
    [
        ("rast", {4, 11}),
        ("rast in G", {11, 6}),
        ("bayati", {4}),
        ("bayati on A", {11}),
        ("hijaz", {11}),
        ("sikah", {4, 11}),
        ("iraq", {11, 4}),
        ("nairuz", {4, 9}),
    ],
)
def test_a_maqam_lowers_its_own_notes(typed, lowered):
    assert tunings.to_cents(SCALE.parse(typed)) == [-50 if note in lowered else 0 for note in range(12)]


def test_a_maqam_is_played_on_the_keys_that_it_lowers():
    assert tunings.scale_keys("bayati") == [0, 2, 3, 5, 7, 8, 10]
    assert tunings.scale_keys("huzam") == [0, 1, 3, 4, 7, 8, 10]
    assert tunings.scale_keys("just") == [0, 2, 4, 5, 7, 9, 11]


@pytest.mark.parametrize("typed", ["just:Bb", "JUST IN A#", "just b♭", " just@B flat ", "just: a-sharp"])
def test_ways_to_write_a_key(typed):
    assert tunings.to_cents(SCALE.parse(typed)) == [4, 16, -14, -2, -10, 2, 14, -16, 14, -12, 0, -8]


@pytest.mark.parametrize(
    ("typed", "said"),
    [("meentone", "meantone"), ("just:H", "'H' is not a key"), ("just:", "not a key"), ("1,2,3", "12 numbers")],
)
def test_refusals_say_what_to_write(typed, said):
    with pytest.raises(BadValue, match=said):
        SCALE.parse(typed)


@pytest.mark.parametrize("name", tunings.PRESETS)
def test_every_preset_in_every_key_fits_and_is_recognised(name):
    for tonic in range(12):
        data = tunings.to_data(tunings.preset(name, tonic))
        assert SCALE.holds(data)
        assert tunings.to_data(tunings.preset(*tunings.identify(data))) == data


def test_of_tunings_that_are_alike_the_first_at_home_is_named():
    assert tunings.identify(SCALE.parse("huzam")) == ("bayati", 2)
    assert tunings.identify(SCALE.parse("equal:F")) == ("equal", 0)
    assert tunings.identify(SCALE.parse("1,0,0,0,0,0,0,0,0,0,0,0")) is None


@pytest.mark.parametrize(("hertz", "cents"), [(445, 19.56), (442, 7.85), (440, 0), (438, -7.89)])
def test_the_manuals_table_of_pitches(hertz, cents):
    assert tunings.cents_for_a4(hertz) == pytest.approx(cents, abs=0.005)
    assert tunings.a4_hertz(cents) == pytest.approx(hertz, abs=0.005)
