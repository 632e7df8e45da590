import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from app.ui.pages.tuning import TuningPage
from app.ui.widgets import Mark, PageScroll
from models.parameters import tunings
from tests.ui.support import answer, drag, notices, offline, on_part_1, open_page, type_in, unnamed

LEFT = Qt.MouseButton.LeftButton
ARABIC = bytes.fromhex("3A 6D 3E 34 0D 38 6B 3C 6F 40 36 0F")
FIRST = "part.1.scale-tuning"


def cents(editor, owner=None):
    return tunings.to_cents(editor.values[f"{owner or editor.part}.scale-tuning"])


def click_preset(qtbot, page, name):
    view = page.presets.list
    view.scrollToItem(item := page.presets.items[name])
    qtbot.mouseClick(view.viewport(), LEFT, pos=view.visualItemRect(item).center())


def click_part(qtbot, page, owner, x):
    tree = page.parts.tree
    qtbot.mouseClick(tree.viewport(), LEFT, pos=QPoint(x, tree.visualItemRect(page.parts.items[owner]).center().y()))


@pytest.mark.parametrize("model", ["e-96", "e-09", "dp90e"])
def test_it_fits_and_tabbing_through_changes_nothing(qtbot, model):
    page = open_page(qtbot, TuningPage, editor := on_part_1(model))
    answer(editor, {FIRST: b"\x41" * 12})
    scroll = page.findChild(PageScroll)
    assert (scroll.horizontalScrollBar().maximum(), scroll.verticalScrollBar().maximum()) == (0, 0)
    reached = set()
    for _ in range(45):
        qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Tab)
        reached.add(QApplication.focusWidget())
    assert reached >= {*page.bars.bars, *page.bars.quarters, page.presets.list, page.parts.tree, page.master.hertz}
    assert unnamed(page) == [] and editor.remote.sent == []


def test_each_parts_tuning_is_revealed_and_written_alone(qtbot):
    page = open_page(qtbot, TuningPage, editor := on_part_1("e-09"))
    page.parts.all_button.click()
    names = [f"{owner}.scale-tuning" for owner in editor.model.parts]
    assert all(page.reveal(name).enter("arabic") for name in names)
    assert editor.remote.sent == [{name: ARABIC} for name in names]
    assert page.reveal("part.1.level") is None and page.reveal("user.11.scale-tuning") is None


def test_master_tune_in_hertz_and_in_cents(qtbot):
    page = open_page(qtbot, TuningPage, editor := on_part_1())
    type_in(page.master.hertz, "442")
    assert editor.remote.sent == [{"master.tune": bytes.fromhex("00 04 04 0F")}]
    page.reveal("master.tune").enter("-100")
    assert page.master.hertz.text == "415.3 Hz"
    qtbot.keyClick(page.master.hertz, Qt.Key.Key_End)
    assert page.master.cents.text == "+100.0 cents" and not page.master.hertz.enter("480")


def test_a_bar_is_dragged_in_one_step_typed_and_reset(qtbot):
    page = open_page(qtbot, TuningPage, editor := offline())
    drag(page.bars.bars[4], 0, 900)
    assert cents(editor) == [0, 0, 0, 0, -64, *[0] * 7] and len(editor.history.done) == 1
    type_in(page.bars.bars[11], "12")
    page.bars.bars[4].reset()
    assert cents(editor) == [*[0] * 11, 12] and page.scale_card.title.text() == "Own tuning"


def test_quarter_tones_are_one_click_each_way(qtbot):
    page = open_page(qtbot, TuningPage, editor := offline())
    for note in (4, 11, 9, 9):
        qtbot.mouseClick(page.bars.quarters[note], LEFT)
    assert cents(editor) == tunings.preset("rast") and page.scale_card.title.text() == "Rast in C"
    editor.history.undo()
    assert [note for note, quarter in enumerate(page.bars.quarters) if quarter.isChecked()] == [4, 9, 11]


def test_a_preset_keeps_its_name_and_moves_to_any_key(qtbot):
    page = open_page(qtbot, TuningPage, editor := offline())
    click_preset(qtbot, page, "saba")
    assert page.scale_card.title.text() == "Saba in D"
    page.key.enter("G")
    assert cents(editor).index(-50) == 9
    click_preset(qtbot, page, "just")
    assert cents(editor) == tunings.preset("just", 7)


def test_ticking_changes_nothing_until_it_is_applied(qtbot):
    page = open_page(qtbot, TuningPage, editor := on_part_1())
    answer(editor, {FIRST: ARABIC})
    click_part(qtbot, page, "part.4", 10)
    assert (editor.part, editor.remote.sent) == ("part.1", [])
    page.parts.apply_button.click()
    assert cents(editor, "part.4") == cents(editor) and not page.parts.apply_button.isEnabled()
    click_part(qtbot, page, "part.6", 80)
    assert editor.part == "part.6" and page.scale_card.title.text() == "Equal"


def test_all_melodic_parts_in_one_undo_step(qtbot):
    page = open_page(qtbot, TuningPage, editor := on_part_1())
    page.parts.all_button.click()
    click_preset(qtbot, page, "arabic")
    assert editor.remote.sent == [{f"part.{n}.scale-tuning": ARABIC for n in range(1, 17) if n != 10}]
    assert len(editor.history.done) == 1


def test_an_unread_tuning_is_not_overwritten(qtbot):
    page = open_page(qtbot, TuningPage, editor := on_part_1("e-09", read=False))
    assert editor.remote.wanted[0][:2] == [FIRST, "master.tune"] and page.bars.bars[0].text == "…"
    answer(editor, {FIRST: b"\x40" * 12})
    page.tuner.link(["part.2"])
    page.bars.quarters[4].click()
    assert editor.remote.sent == [] and not page.bars.quarters[4].isChecked()
    answer(editor, {"part.2.scale-tuning": b"\x41" * 12})
    editor.remote.finish_reads()
    assert list(editor.remote.sent[0]) == [FIRST, "part.2.scale-tuning"]


def test_a_piano_is_sent_even_the_tuning_that_it_is_assumed_to_have(qtbot):
    page = open_page(qtbot, TuningPage, editor := on_part_1("dp90e"))
    assert page.bars.bars[0].marks == Mark.UNREAD
    click_preset(qtbot, page, "equal")
    assert editor.remote.sent == [{FIRST: b"\x40" * 12}] and page.bars.bars[0].marks == Mark.NONE


def test_scala_files_join_the_list_or_say_why_not(qtbot, tmp_path):
    page, path = open_page(qtbot, TuningPage, editor := offline()), tmp_path / "mine.scl"
    path.write_text("Many\n19\n9/8\n5/4\n3/2\n5/3\n2/1\n")
    page.presets.open_file(path)
    assert "19 notes" in page.banner.label.text() and len(editor.history.done) == 0
    path.write_text("Mine\n12\n107.0\n" + "".join(f"{step}00.0\n" for step in range(2, 13)))
    page.presets.open_file(path)
    page.key.enter("D")
    assert cents(editor) == [0, 0, 0, 7, *[0] * 8] and page.banner.isHidden()
    assert page.presets.list.currentItem().text() == "mine.scl"


def test_the_scale_is_played_on_the_parts_channel_until_the_page_is_left(qtbot):
    page = open_page(qtbot, TuningPage, editor := on_part_1())
    page.reveal("part.4.scale-tuning").enter("bayati")
    page.listening.button.click()
    begun = [message[1] for _, message in editor.remote.loops[0].events if message[0] == 0x93]
    ended = [message[1] for _, message in editor.remote.loops[0].events if message[0] == 0x83]
    assert begun[:8] == [62, 64, 65, 67, 69, 70, 72, 74] and sorted(begun) == sorted(ended)
    page.leave()
    page.leave()
    assert editor.remote.loops[1:] == [None]
    qtbot.mouseClick(page.bars.piano, LEFT, pos=page.bars.piano.key_rect(64).center().toPoint())
    assert [message[:2] for message in editor.remote.played] == [b"\x93\x40", b"\x83\x40"]


def test_playing_offline_says_why_it_is_silent(qtbot):
    page, said = open_page(qtbot, TuningPage, editor := offline()), notices(editor)
    page.listening.button.click()
    assert "No keyboard" in said[0] and page.listening.button.text() == "Play the scale"
