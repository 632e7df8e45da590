import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from app.ui.pages.drums import DrumsPage
from models.parameters.parameter import Area
from tests.ui.support import answer, connected, drag, notices, offline, open_page, type_in, unnamed, wheel

LEFT, CTRL, SHIFT = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


def levels(*raws, key="level"):
    return {f"drum.1.{note}.{key}": bytes([raw]) for note, raw in zip((36, 37, 38), raws, strict=False)}


def centre(page, note, key=None):
    cell = page.rows.cell(note, key or "level")
    return page.table.visualRect(cell if key else cell.siblingAtColumn(1)).center()


def three_selected(qtbot, editor):
    """Notes 36 to 38, with the cursor on the level of 38."""
    page = open_page(qtbot, DrumsPage, editor)
    qtbot.mouseClick(page.table.viewport(), LEFT, pos=centre(page, 36, "level"))
    qtbot.mouseClick(page.table.viewport(), LEFT, SHIFT, centre(page, 38, "level"))
    return page


@pytest.mark.parametrize("model", ["e-96", "e-09", "dp90e"])
def test_opening_fits_names_the_drums_and_changes_nothing(qtbot, model):
    page = open_page(qtbot, DrumsPage, editor := connected(model))
    assert page.size().toTuple() == (1090, 545) and page.table.horizontalScrollBar().maximum() == 0
    assert page.rows.drums[38] == "Snare Drum 1" and page.kit.owner == ("keyboard.10" if model == "e-09" else "part.10")
    assert (page.map_name is not None) == (model == "e-96")
    assert unnamed(page) == [] and editor.remote.sent == editor.remote.played == []


def test_every_kind_of_parameter_is_revealed_and_written_alone(qtbot):
    page = three_selected(qtbot, editor := offline())
    page.search.setText("tom")
    for parameter in editor.model.visible:
        if parameter.area is Area.DRUMS and parameter.owner.split(".")[2:] in ([], ["0"], ["37"], ["127"]):
            data, before = b"Mine".ljust(12) if parameter.key == "name" else b"\x01", dict(editor.values)
            assert page.reveal(parameter.name).enter(parameter.scale.text(data))
            assert editor.values == before | {parameter.name: data}
    assert page.reveal("part.10.level") is None and page.reveal("drum.3.1.level") is None


def test_only_rows_that_rest_on_the_screen_are_read(qtbot):
    page = open_page(qtbot, DrumsPage, editor := connected("e-09"))

    def wanted_notes():
        return {int(name.split(".")[2]) for names in editor.remote.wanted for name in names if "drum." in name}

    at_first = wanted_notes()
    assert at_first == set(page.table.notes_on_screen()) and 10 < len(at_first) < 20
    bar = page.table.verticalScrollBar()
    for row in range(bar.maximum() + 1):
        bar.setValue(row)
    qtbot.waitUntil(lambda: 87 in wanted_notes())
    assert wanted_notes() == at_first | set(page.table.notes_on_screen()) and 55 not in wanted_notes()


def test_unread_cells_are_told_apart(qtbot):
    page = open_page(qtbot, DrumsPage, editor := connected("e-09"))
    cell = page.rows.cell(36, "level")
    assert cell.data() == "…" and cell.data(Qt.ItemDataRole.AccessibleTextRole).endswith("not read")
    editor.attach(None)
    assert cell.data() == "–"
    page.reveal("drum.1.36.level").enter("0")
    assert cell.data(Qt.ItemDataRole.AccessibleTextRole) == "Kick Drum 1, Level, 0, changed"


def test_typing_sets_the_selected_rows_in_one_undo_step(qtbot):
    answer(editor := connected(), levels(10, 20, 30))
    type_in(three_selected(qtbot, editor).table, "99")
    editor.history.undo()
    assert editor.remote.sent == [levels(99, 99, 99), levels(10, 20, 30)] and not editor.history.done


def test_a_drag_keeps_the_balance_even_after_meeting_the_end(qtbot):
    answer(editor := connected(), levels(120, 20, 30))
    page, gesture = three_selected(qtbot, editor), object()
    for raw in (60, 35):
        page.panel.controls["level"].go_to(raw, gesture)
    assert editor.remote.sent == [levels(127, 50, 60), levels(125, 25, 35)] and len(editor.history.done) == 1
    drag(page.table.viewport(), -30, 0, start=centre(page, 37, "level"))
    assert editor.remote.sent[-1] == levels(105, 5, 15) and len(editor.history.done) == 2


def test_turning_leaves_a_random_pan_alone_and_gives_all_one_group(qtbot):
    answer(editor := connected(), levels(0, 10, 64, key="pan") | levels(5, 0, 1, key="group"))
    controls = three_selected(qtbot, editor).panel.controls
    controls["pan"].step(1)
    controls["group"].step(1)
    assert editor.remote.sent == [{"drum.1.37.pan": b"\x0b", "drum.1.38.pan": b"\x41"}, levels(2, 2, 2, key="group")]


def test_an_unknown_value_is_turned_from_the_middle(qtbot):
    page = open_page(qtbot, DrumsPage, editor := connected("dp90e"))
    page.reveal("drum.1.36.level").step(1)
    page.reveal("drum.1.36.pitch").step(-1)
    assert editor.remote.sent == [levels(65), levels(59, key="pitch")]


def test_edits_wait_in_order_for_what_they_overwrite(qtbot):
    answer(editor := connected("e-09"), {"drum.1.38.level": b"\x1e"})
    page = three_selected(qtbot, editor)
    page.panel.controls["level"].enter("1")
    assert editor.remote.sent == [] and list(levels(0, 0)) in editor.remote.wanted
    answer(editor, levels(10, 20))
    page.panel.controls["level"].enter("2")
    editor.remote.finish_reads()
    assert editor.remote.sent == [levels(1, 1, 1), levels(2, 2, 2)]


def test_nothing_is_written_over_values_that_never_come_or_by_bad_text(qtbot):
    page, said = three_selected(qtbot, editor := connected("e-09")), notices(editor)
    page.panel.controls["level"].enter("1")
    page.shell.agrees = False
    editor.remote.finish_reads()
    assert not page.panel.controls["level"].enter("128")
    assert "did not give" in page.shell.questions[0][1] and "0 to 127" in said[-1] and editor.remote.sent == []


def test_keys_alone_select_step_and_switch(qtbot):
    page = open_page(qtbot, DrumsPage, editor := connected("dp90e"))
    page.table.setFocus()
    qtbot.keyClick(page.table, Qt.Key.Key_Right)
    qtbot.keyClick(page.table, Qt.Key.Key_Down, SHIFT)
    qtbot.keyClicks(page.table, "++")
    assert editor.remote.sent[-1] == levels(66, 66) and len(editor.history.done) == 1
    qtbot.keyClick(page.table, Qt.Key.Key_End)
    qtbot.keyClick(page.table, Qt.Key.Key_Return)
    assert editor.remote.sent[-1] == {"drum.1.37.rx-note-off": b"\x01"}
    qtbot.keyClick(page.table, Qt.Key.Key_Tab)
    assert QApplication.focusWidget() is not page.table


def test_a_click_plays_the_drum_and_the_wheel_only_scrolls(qtbot):
    answer(editor := connected(), levels(10, 20, 30))
    page = open_page(qtbot, DrumsPage, editor)
    qtbot.mouseClick(page.table.viewport(), LEFT, pos=centre(page, 38))
    qtbot.waitUntil(lambda: editor.remote.played == [b"\x99\x26\x64", b"\x89\x26\x00"])
    qtbot.mouseClick(page.table.viewport(), LEFT, pos=centre(page, 38, "level"))
    wheel(page.table.viewport(), -2)
    assert page.table.verticalScrollBar().value() > 0 and editor.remote.sent == []


def test_the_names_follow_the_kit_and_say_when_they_are_a_guess(qtbot):
    page = open_page(qtbot, DrumsPage, editor := connected("e-09"))
    editor.edit({"keyboard.10.tone": bytes([0, 48]), "keyboard.10.tone-lsb": b"\x02"})
    editor.remote.finish_reads()
    assert page.kit.kit.text() == "Orchestra" and "Timpani" in page.rows.drums[41]
    assert "may differ" in page.footnote.text()
    editor.edit({"keyboard.10.tone": bytes([0, 93]), "keyboard.10.tone-lsb": b"\x04"})
    assert len(page.rows.notes) == 128 and "no list" in page.footnote.text()


def test_a_map_that_no_part_plays(qtbot):
    page, said = open_page(qtbot, DrumsPage, editor := connected()), notices(editor)
    page.map_switch.enter("Map 2")
    page.panel.hear_button.click()
    assert "No part plays" in said[-1]
    editor.edit({"part.11.rhythm": b"\x02"})
    editor.remote.finish_reads()
    page.kit.part_button.click()
    assert (editor.part, page.shell.pages) == ("part.11", ["part"])


def test_select_all_takes_only_the_drums_that_were_found(qtbot):
    page = open_page(qtbot, DrumsPage, editor := offline())
    page.search.setText("hi-hat")
    qtbot.keyClick(page.table, Qt.Key.Key_A, CTRL)
    page.panel.controls["group"].enter("1")
    assert [name for name in editor.values if "drum." in name] == [f"drum.1.{note}.group" for note in (42, 44, 46)]
    page.search.setText("no such drum")
    assert not page.grab().isNull() and not page.panel.controls["level"].isEnabled()


@pytest.mark.parametrize("model", ["e-09", "dp90e"])
def test_a_gm2_kit_has_its_own_drum_names(qtbot, model):
    page = open_page(qtbot, DrumsPage, editor := connected(model))
    answer(editor, {f"{page.kit.owner}.tone": b"\x78\x00"})
    assert (page.rows.drums[38], page.kit.caveat()) == ("Acoustic Snare", "")
