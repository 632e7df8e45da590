import pytest

from app.ui.pages.system import SystemPage
from app.ui.widgets import PageScroll
from models.instruments.catalog import INSTRUMENTS
from tests.ui.support import answer, connected, drag, notices, offline, open_page, unnamed

RESERVE = "master.voice-reserve"


@pytest.mark.parametrize("model", INSTRUMENTS)
def test_it_fits_and_offers_what_the_model_has(qtbot, model):
    page = open_page(qtbot, SystemPage, editor := connected(model))
    scroll, found = page.findChild(PageScroll), editor.model
    assert (scroll.horizontalScrollBar().maximum(), scroll.verticalScrollBar().maximum()) == (0, 0)
    own = {one.name for one in found.visible if one.owner == "master" or one.key == "voice-reserve"} - {"master.tune"}
    assert {one.name for one in found.visible if page.reveal(one.name)} == own
    assert (page.local_control is not None) == found.local_control
    for send in page.modes.buttons.values():
        send.click()
    assert page.shell.modes == list(found.modes)
    assert unnamed(page) == [] and editor.remote.sent == editor.remote.played == []


def test_typed_values(qtbot):
    page = open_page(qtbot, SystemPage, editor := connected())
    typed = {"master.key-shift": "-2", "master.name": "Ballad", RESERVE: "1,2,3,0,0,0,0,0,0,4,0,0,0,0,0,5"}
    assert all(page.reveal(name).enter(text) for name, text in typed.items())
    assert editor.remote.sent == [
        {"master.key-shift": b"\x3e"},
        {"master.name": b"Ballad          "},
        {RESERVE: bytes([4, 1, 2, 3, *[0] * 11, 5])},
    ]
    assert page.voices.total.text() == "15 of 28 voices" and page.voices.faders[9].text == "4"


def test_a_fader_stops_where_the_voices_run_out(qtbot):
    page, said = open_page(qtbot, SystemPage, editor := connected()), notices(editor)
    drag(page.voices.faders[9], 0, -500)
    assert editor.values[RESERVE][0] == 6 and page.voices.total.text() == "28 of 28 voices"
    page.voices.faders[0].enter("7")
    assert "add up to 29" in said[0] and page.voices.faders[0].text == "6" and len(editor.history.done) == 1


def test_a_pianos_sum_counts_the_defaults_that_it_is_assumed_to_have(qtbot):
    page = open_page(qtbot, SystemPage, editor := connected("dp90e"))
    for fader in page.voices.faders[:2]:
        drag(fader, 0, -500, steps=1)
    assert editor.remote.sent == [{"part.1.voice-reserve": b"\x18"}, {"part.2.voice-reserve": b"\x10"}]
    assert page.voices.total.text() == "64 of 64 voices"


def test_a_sum_over_the_limit_is_kept_flagged_and_can_be_mended(qtbot):
    page = open_page(qtbot, SystemPage, editor := connected(read=False))
    assert RESERVE in editor.remote.wanted[0]
    drag(page.voices.faders[0], 0, 50)
    assert page.voices.total.text() == "… of 28 voices" and editor.remote.sent == []
    answer(editor, {RESERVE: b"\x02" * 16})
    assert page.voices.total.text() == "32 of 28 voices: too many"
    page.voices.default_button.click()
    assert page.voices.total.text() == "24 of 28 voices"


@pytest.mark.parametrize(("model", "status"), [("e-96", 0xBC), ("lx-15e", 0xB0)])
def test_local_control_is_sent_and_is_no_part_of_the_setup(qtbot, model, status):
    card = (page := open_page(qtbot, SystemPage, connected(model))).local_control
    card.off_button.click()
    card.channel.enter("4")
    card.on_button.click()
    assert page.editor.remote.played == [bytes([status, 0x7A, 0]), b"\xb3\x7a\x7f"]
    assert len(page.editor.history.done) == 0
    page.editor.attach(None)
    assert not any(send.isEnabled() for send in (card.on_button, *page.modes.buttons.values()))


@pytest.mark.parametrize(
    ("model", "said"),
    [
        ("e-56", "64 user programs, the globals, 3 songs, the memory card"),
        ("e-09", "100 user programs, the song"),
        ("e-86", "MIDI cannot reach them"),
        ("dp90e", "Nothing that the DP90e stores"),
    ],
)
def test_what_is_stored_memory(qtbot, model, said):
    page = open_page(qtbot, SystemPage, offline(model))
    memory = page.memory
    assert said in memory.stored.text() and ("cannot be read" in memory.working.text()) == (model == "dp90e")
