"""What the dialogs say, and what a hasty key does in them."""

import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QPushButton

from app.ui.dialogs import messages
from app.ui.dialogs.wording import contents
from models.protocol.modes import GS_RESET
from models.setups.setup import Setup
from tests.keyboard.rig import Rig

LEVEL = "part.1.level"


def test_enter_presses_the_button_that_has_the_focus(user, qtbot):
    def tab_and_enter(dialog):
        user.wait(dialog.isActiveWindow)
        qtbot.keyClick(dialog.focusWidget(), Qt.Key_Tab)
        assert dialog.focusWidget().text() == "Second"
        qtbot.keyClick(dialog.focusWidget(), Qt.Key_Return)

    window, user.answers = user.open(), [tab_and_enter]
    assert messages.ask(window, "Which?", [], ["First", "Second"]) == 1


def test_enter_alone_never_wipes_the_keyboard(user, qtbot):
    window = user.open()
    user.enter(LEVEL, "5")
    user.answers = [lambda dialog: qtbot.keyClick(dialog.focusWidget(), Qt.Key_Return)]
    window.send_mode(GS_RESET)
    user.rest()
    assert user.machine.values[LEVEL] == b"\x05"


def test_a_dialog_is_as_wide_as_its_buttons_need(user):
    def measure(dialog):
        assert all(one.width() >= one.sizeHint().width() for one in dialog.findChildren(QPushButton))
        dialog.reject()

    window, user.answers = user.open(), [measure]
    messages.ask(window, "Open it", [], ["Send to the DP90Se", "Play on an emulated LX-15e", "Edit it offline"])


@pytest.mark.parametrize(("answer", "kit"), [("Cancel", 0), ("Do it now", 32), (None, 32)])
def test_a_kit_waits_for_its_drum_map_to_be_read_unless_the_user_will_not(user, answer, kit):
    window = user.open("e-09")
    live, unread, release = window.session.live, dict.fromkeys(user.editor.model.drum_maps[1]), threading.Event()
    live._asked.extend([lambda: live.state.learn(unread), lambda: release.wait(30)])
    user.wait(lambda: "drum.1.38.level" not in user.editor.values)
    user.editor.edit({"part.10.tone": bytes([0, 32])})
    user.wait(window.sidebar.waiting.isVisible)
    assert "left" in window.sidebar.waiting.reason.text()
    if answer:
        user.click(window.sidebar.waiting, answer)
    release.set()
    user.wait(window.sidebar.waiting.isHidden)
    user.rest()
    assert user.machine.values["part.10.tone"][1] == kit


def test_a_piano_offers_to_save_in_place_of_a_backup(user, tmp_path):
    user.open("dp90e")
    user.enter(LEVEL, "9")
    user.file = tmp_path / "piano.syx"
    user.command("backup", "Save the setup…")
    assert (user.file.exists(), "`" in user.read[-1]) == (True, False)


def test_with_nothing_edited_a_morph_goes_towards_a_setup_of_the_library(user):
    window = user.open()

    def slide(dialog):
        user.wait(dialog.slider.isEnabled)
        dialog.slider.setValue(100)
        names.append(dialog.end.currentText())
        user.click(dialog, "Keep")

    names = []
    user.command("morph", slide)
    user.rest()
    wanted = window.library().setup(window.library().search(names[0])[0].id).values
    sent = {name: data for name, data in wanted.items() if name not in user.editor.model.local_names}
    assert sent and sent.items() <= user.machine.values.items()


def test_a_dropped_scala_file_joins_the_tuning_page(user, tmp_path):
    window, cents = user.open(), [100.0 * step - 50 * (step == 4) for step in range(1, 13)]
    (path := tmp_path / "mine.scl").write_text("\n".join(["! mine.scl", "Mine", "12", *map(str, cents)]))
    user.editor.select_part("part.3")
    window.files.take([path])
    user.rest()
    assert "mine.scl" in window.pages.page.presets.items
    assert user.machine.values["part.3.scale-tuning"][4] == 64 - 50


def test_files_are_described_in_a_players_words():
    stored = Rig("e-56").machine.stored
    setup = Setup(model="e-56", values={LEVEL: b"\x01"}, stored={key: stored[key] for key in ("user.11", "user.12")})
    assert contents(setup) == "2 user programs and 1 setting"


def test_a_typed_folder_is_taken_though_qt_answers_with_its_parent(qtbot, monkeypatch, tmp_path):
    (typed := tmp_path / "songs").mkdir()

    def choose(*_args):
        box = QLineEdit(objectName="fileNameEdit")
        qtbot.addWidget(box)
        QApplication.instance().focusChanged.emit(None, box)
        box.setText(str(typed))
        return str(tmp_path)

    monkeypatch.setattr(QFileDialog, "getExistingDirectory", choose)
    assert messages.folder_to_use(None, "Import") == typed
