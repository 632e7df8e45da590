import pytest
from PySide6.QtCore import QPoint, Qt

from app.ui.pages.part import PartPage
from app.ui.pages.part.graph import Graph
from app.ui.panels import part_actions as actions
from app.ui.widgets import Control
from models.instruments.catalog import INSTRUMENTS
from models.parameters.scales import Steps
from tests.ui.support import answer, drag, on_part_1, open_page, unnamed


@pytest.fixture(autouse=True)
def empty_clipboard(monkeypatch):
    monkeypatch.setattr(actions, "_copied", {})


@pytest.fixture
def page(qtbot):
    return open_page(qtbot, PartPage, on_part_1())


@pytest.mark.parametrize("model", INSTRUMENTS)
def test_every_parameter_of_a_part_has_a_control_in_view(qtbot, model):
    page = open_page(qtbot, PartPage, editor := on_part_1(model))
    for parameter in editor.model.by_owner[list(editor.model.parts)[-1]]:
        control, scale = page.reveal(parameter.name), parameter.scale
        if parameter.hidden or parameter.key in ("scale-tuning", "voice-reserve"):
            assert control is None
            continue
        assert control.name == parameter.name and control.isVisible() and control.hasFocus()
        if isinstance(scale, Steps):
            data = scale.pack(scale.low if parameter.default != scale.pack(scale.low) else scale.high)
            control.enter(scale.text(data))
            # Rhythm waits for the drum map that it reloads.
            editor.remote.finish_reads()
            assert editor.remote.sent[-1] == {parameter.name: data}


@pytest.mark.parametrize("model", ["e-96", "e-09", "dp90e"])
def test_no_section_scrolls_in_a_small_window(qtbot, qapp, model):
    page = open_page(qtbot, PartPage, on_part_1(model))
    for index in range(page.tabs.count()):
        page.tabs.setCurrentIndex(index)
        qapp.processEvents()
        assert page.scroll_area.widget().size() == page.scroll_area.size()
        assert unnamed(page) == []
    assert page.editor.remote.sent == []


def test_a_large_window_shows_every_section(qtbot, page):
    page.resize(1730, 900)
    qtbot.waitUntil(lambda: sum(section.isVisible() for section in page.sections.built.values()) == 4)
    page.resize(1090, 545)
    qtbot.waitUntil(lambda: sum(section.isVisible() for section in page.sections.built.values()) == 1)


def test_a_hidden_page_catches_up_with_the_selected_part(page):
    page.hide()
    page.editor.select_part("part.7")
    page.show()
    page.tabs.setCurrentIndex(2)
    assert {control.name.split(".")[1] for control in page.findChildren(Control) if control.name} == {"7"}


def test_what_is_in_view_is_read_first(qtbot):
    page = open_page(qtbot, PartPage, on_part_1("e-09", read=False))
    wanted = page.editor.remote.wanted[-1]
    assert wanted[0] == "part.1.tone"
    assert wanted.index("part.1.cutoff") < wanted.index("part.1.rx-bend")


def test_a_handle_moves_two_settings_as_one_step_and_follows_the_pointer(qtbot, page):
    graph = next(graph for graph in page.findChildren(Graph) if graph.accessibleName() == "Filter curve")
    start, values = graph.handle_points()[0], page.editor.values
    drag(graph, 30, -10, start=start)
    assert values["part.1.cutoff"][0] > 64 and values["part.1.resonance"][0] > 64
    assert (graph.handle_points()[0] - start - QPoint(30, -10)).manhattanLength() < 3
    assert len(page.editor.history.done) == 1
    qtbot.mouseDClick(graph, Qt.MouseButton.LeftButton, pos=graph.handle_points()[0].toPoint())
    assert values["part.1.cutoff"] == values["part.1.resonance"] == b"\x40"


def test_the_key_range_is_dragged_and_its_ends_cannot_cross(page):
    page.reveal("part.1.key-low")
    piano = page.sections.key_range.piano
    drag(piano, piano.key_rect(60).center().x() - 5, 0, start=QPoint(5, 8))
    drag(piano, -piano.width(), 0, start=QPoint(piano.width() - 5, 8))
    assert page.editor.values["part.1.key-low"] == page.editor.values["part.1.key-high"] == b"\x3c"
    assert len(page.editor.history.done) == 2
    page.reveal("part.1.key-high").enter("C2")
    assert page.sections.key_range.warning.isVisible()


def test_control_and_an_arrow_move_about_the_matrix(qtbot, page):
    page.reveal("part.1.mod.pitch")
    for key in (Qt.Key.Key_Up, Qt.Key.Key_Left, Qt.Key.Key_Down, Qt.Key.Key_Right):
        qtbot.keyClick(page.focusWidget(), key, Qt.KeyboardModifier.ControlModifier)
    qtbot.keyClick(page.focusWidget(), Qt.Key.Key_Up)
    assert page.editor.remote.sent == [{"part.1.bend.cutoff": b"\x41"}]


def test_a_piano_s_effect_settings_keep_the_connection(qtbot):
    page = open_page(qtbot, PartPage, editor := on_part_1("dp90e"))
    editor.edit({"mfx.type": b"\x01\x00"})
    assert page.reveal("part.2.mfx").enter("on,1,2,3,4")
    page.sections.effect.knobs[1].enter("99")
    assert editor.remote.sent[-1] == {"part.2.mfx": bytes([1, 0, 1, 99, 3, 4]), "mfx.depth": bytes([99])}


def test_copy_and_paste_send_only_what_differs(page):
    editor = page.editor
    answer(editor, {"part.1.cutoff": b"\x50"})
    assert not page.paste_button.isEnabled()
    page.copy_button.click()
    editor.select_part("part.2")
    page.paste_button.click()
    assert editor.remote.sent == [{"part.2.cutoff": b"\x50"}]
    page.initialise_button.click()
    assert editor.remote.sent[-1] == {"part.2.cutoff": b"\x40"}


def test_swap_from_the_menu_is_one_undo_step(page):
    editor, menu = page.editor, page.swap_button.menu()
    answer(editor, {"part.1.level": b"\x01", "part.2.level": b"\x02"})
    menu.aboutToShow.emit()
    next(one for one in menu.actions() if one.text() == "Part 2\tAcc Bass").trigger()
    assert editor.remote.sent == [{"part.1.level": b"\x02", "part.2.level": b"\x01"}]
    assert editor.history.done[-1].text == "Swap Part 1 and Part 2"


def test_a_copy_waits_for_the_part_to_be_read(qtbot):
    page = open_page(qtbot, PartPage, editor := on_part_1("e-09", read=False))
    page.copy_button.click()
    assert page.part_actions.clipboard is None
    answer(editor, editor.model.defaults | {"part.1.level": b"\x07"})
    editor.remote.finish_reads()
    assert page.part_actions.clipboard.settings["level"] == b"\x07"


def test_nothing_is_overwritten_that_could_not_be_read(qtbot):
    page = open_page(qtbot, PartPage, editor := on_part_1("e-09", read=False))
    page.shell.agrees = False
    page.initialise_button.click()
    editor.remote.finish_reads()
    editor.remote.finish_reads()
    assert editor.remote.sent == [] and "cannot all be put back" in page.shell.questions[0][0]


def test_a_piano_s_paste_sends_the_defaults_that_were_shown(qtbot):
    page = open_page(qtbot, PartPage, editor := on_part_1("dp90e"))
    editor.edit({"part.2.level": b"\x01"})
    page.part_actions.copy("part.1")
    page.part_actions.paste("part.2")
    assert editor.values["part.2.level"] == b"\x64"
