import pytest

from models.words import printable


@pytest.mark.parametrize("odd", "\x00\x07\t\n\r\x1b\x7f\x85\x9b\u2028\u202a\u202d\u202e\u2066\u2069\udce9")
def test_what_could_steer_a_terminal_or_turn_text_is_shown_as_a_mark(odd):
    assert printable(f"gig{odd}.syx") == "gig\ufffd.syx"


def test_names_in_any_script_stay_as_they_are():
    name = "Réglage <b> مقام راست می\u200cخواهم リバーブ 👩\u200d🎤"  # noqa: RUF001
    assert printable(name) == printable(f"\u200f{name}\u200e") == name
