from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.editing.history import View
from app.storage import data_folder
from app.ui.pages.drums.table import DrumTable
from app.ui.pages.tuning.bars import ScaleBars
from tests.library.support import setup_of


def move(window, number, *values):
    for value in values:
        window.session.control_moved.emit(bytes([0xB0, number, value]))


def choose(widget, text):
    """From its context menu. Qt gives a disabled widget only the click."""
    window, centre = widget.window(), widget.rect().center()
    QApplication.processEvents()
    if widget.isEnabled():
        QApplication.sendEvent(
            widget, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, centre, widget.mapToGlobal(centre))
        )
    else:
        QTest.mouseClick(window.windowHandle(), Qt.MouseButton.RightButton, pos=widget.mapTo(window, centre))
    menu = QApplication.activePopupWidget()
    action = next(one for one in menu.actions() if one.text() == text)
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(action).center())


def test_a_knob_is_learnt_used_from_another_page_remembered_and_forgotten(user):
    window = user.open()
    choose(window.views.reveal("reverb.time"), "MIDI learn")
    line = window.notices.learning
    assert line.isVisible() and line.label.text() == "MIDI learn: move the knob or pedal for Reverb time."
    move(window, 74, 10)
    assert not line.isVisible()
    window.show_page("tuning")
    move(window, 74, 11, 12)
    user.rest()
    assert user.machine.memory.values["reverb.time"] == bytes([12])
    assert "[learn-e-96]\nchannel-1-cc-74=reverb.time" in (data_folder() / "settings.ini").read_text()
    window = user.open()
    move(window, 74, 99)
    control = window.views.reveal("reverb.time")
    assert control.text == "99"
    choose(control, "Forget CC 74")
    move(window, 74, 5)
    assert control.text == "99"


def test_escape_or_the_button_cancels(user):
    window = user.open()
    control, line = window.views.reveal("reverb.time"), window.notices.learning
    for cancel in (lambda: QTest.keyClick(control, Qt.Key.Key_Escape), lambda: user.click(line, "Cancel (Esc)")):
        choose(control, "MIDI learn")
        assert line.isVisible()
        cancel()
        move(window, 74, 10)
        assert not line.isVisible() and not window.learn.bindings


def test_a_drums_setting_is_learnt_in_its_table(user):
    window = user.open()
    name = next(one.name for one in user.editor.model.visible if one.area == "drums" and one.name.endswith("38.level"))
    window.views.reveal(name)
    choose(window.findChild(DrumTable).viewport(), "MIDI learn")
    move(window, 20, 1, 17)
    user.wait(lambda: user.machine.memory.values.get(name) == bytes([17]))


def test_a_notes_tuning_and_its_quarter_tone_are_learnt(user):
    window = user.open()
    user.editor.select_part("part.4")
    bars = window.pages.show_page("tuning").findChild(ScaleBars)
    choose(bars.bars[1], "MIDI learn")
    move(window, 20, 1, 74)
    choose(bars.quarters[4], "MIDI learn")
    move(window, 64, 127, 0, 127)
    assert window.notices.toast.text().endswith("Right hand scale tuning: E a quarter tone flat.")
    user.wait(lambda: list(user.machine.memory.values["part.4.scale-tuning"][:5]) == [64, 74, 64, 64, 14])


def test_pedals_step_the_set_list_from_another_page_and_after_a_restart(user):
    window = user.open("e-56")
    library = window.library()
    songs = [library.add(setup_of(f"part.1.level={level}"), f"Song {level}").entry.id for level in (1, 2)]
    library.set_lists.arrange(library.set_lists.create("Friday").id, songs)
    page = window.pages.show_page("library")
    page.show_view(View.SET_LISTS)
    view = page.workspace.set_lists
    assert not view.previous.isEnabled()
    choose(view.previous, "MIDI learn")
    window.session.control_moved.emit(b"\xc0\x04")
    choose(view.next, "MIDI learn")
    move(window, 67, 127, 0)
    assert view.position == -1
    window = user.open("e-56")
    window.show_page("tuning")
    for level in (1, 2):
        move(window, 67, 127, 0)
        user.wait(lambda level=level: user.machine.memory.values["part.1.level"] == bytes([level]))
    move(window, 67, 127, 0)
    assert window.notices.toast.text() == "That was the set list's last step."
    window.session.control_moved.emit(b"\xc0\x04")
    user.wait(lambda: user.machine.memory.values["part.1.level"] == b"\x01")
    assert window.pages.currentWidget() is window.pages.page and window.pages.key == "tuning"


def test_the_dialog_lists_and_removes_and_a_damaged_entry_stays(user):
    path = data_folder() / "settings.ini"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("[learn-e-96]\nchannel-1-cc-7=right.level\nchannel-1-cc-8=what, ever\n")
    window, listed = user.open(), []

    def remove_the_first(dialog):
        move(window, 7, 1)
        items = [dialog.rows.topLevelItem(row) for row in range(dialog.rows.topLevelItemCount())]
        listed.extend((item.text(0), item.text(1)) for item in items)
        items[0].setSelected(True)
        user.click(dialog, "Remove")
        user.click(dialog, "Close")

    user.answers.append(remove_the_first)
    # Not through QAction.menu(), after which PySide6 6.7 deletes the menu.
    next(one for one in window.findChildren(QAction) if one.text() == "&MIDI bindings…").trigger()
    assert listed == [
        ("CC 7 on channel 1", "Right hand level"),
        ("channel-1-cc-8", "Not understood, so skipped: what, ever"),
    ]
    assert not window.learn.taken and not user.editor.history.done
    assert "cc-7" not in path.read_text() and "channel-1-cc-8=what, ever" in path.read_text()
