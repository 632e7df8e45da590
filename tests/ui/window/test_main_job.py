"""Edit, back up and restore, with the mouse and the keys."""

from app.files.reader import read_file
from app.ui.widgets import Fader
from models.protocol.modes import GS_RESET
from tests.keyboard.rig import readable
from tests.ui.support import drag

LEVEL = "part.1.level"


def back_up_to(path):
    def answer(dialog):
        dialog.file.setText(str(path))
        dialog.go.click()

    return answer


def test_move_a_fader_undo_back_up_scramble_and_restore(user, tmp_path):
    window = user.open()
    assert "Emulated" in window.sidebar.indicator.state.text()
    user.press("Ctrl+1")
    fader = next(one for one in window.findChildren(Fader) if one.name == LEVEL)
    drag(fader, 0, 60)
    user.rest()
    assert user.machine.values[LEVEL] == user.editor.values[LEVEL] != b"\x64"
    assert user.is_known(LEVEL)
    user.press("Ctrl+Z")
    user.rest()
    assert user.machine.values[LEVEL] == b"\x64"

    user.machine.scramble(1)
    before, user.file = dict(user.machine.values), tmp_path / "mine.syx"
    user.command("backup", back_up_to(user.file), "Close")
    assert user.read[-1].startswith("Backed up\n")
    user.machine.scramble(2)
    overwritten = dict(user.machine.values)
    user.command("restore", "Restore", "Close")
    assert user.read[-1].startswith("Restored and verified")
    assert (user.machine.values, user.machine.breaches) == (before, {})
    user.rest()
    assert user.editor.values == readable(user.machine.model, before)
    assert read_file(next(tmp_path.rglob("*before-restore*"))).setup.values == readable(user.machine.model, overwritten)
    user.wait(lambda: len(window.library().search("before-restore")) == len(window.library().search("mine")) == 1)


def test_a_piano_says_why_it_has_no_backup(user):
    user.open("dp90e")
    user.command("backup", "Close")
    assert "cannot be read" in user.read[-1]


def test_cancel_keeps_what_came_and_the_keyboard_goes_on_working(user, tmp_path):
    user.open("e-56")
    received = user.emulator.received
    user.during_progress = lambda dialog: user.emulator.received > received + 5 and dialog.reject()
    user.command("backup", back_up_to(tmp_path / "mine.syx"), "Close")
    assert user.read[-1].startswith("The backup is incomplete")
    assert [path.name for path in tmp_path.glob("*.syx")] == ["mine.incomplete.syx"]
    user.enter(LEVEL, "9")
    user.rest()
    assert (user.machine.values[LEVEL], user.machine.breaches) == (b"\x09", {})
    assert user.window.notices.offers.isHidden()


def test_a_files_reset_goes_only_with_consent(user, tmp_path):
    user.open()
    user.file = tmp_path / "song.syx"
    user.file.write_bytes(GS_RESET.message() + bytes.fromhex("F0 41 10 42 12 40 01 30 02 0D F7"))
    user.machine.memory.write(LEVEL, b"\x05")
    user.command("restore", "Restore", "Close")
    assert (user.machine.values["reverb.macro"], user.machine.values[LEVEL]) == (b"\x02", b"\x05")

    def agree(dialog):
        dialog.reset_boxes[GS_RESET].click()
        dialog.go.click()

    user.command("restore", agree, "Close")
    assert (user.machine.values["reverb.macro"], user.machine.values[LEVEL]) == (b"\x02", b"\x64")


def test_a_mode_is_sent_only_after_its_warning(user):
    window = user.open()
    user.enter(LEVEL, "5")
    user.answers = ["Cancel", "Send GS Reset"]
    window.send_mode(GS_RESET)
    user.rest()
    assert "wipes" in user.read[-1]
    assert user.machine.values[LEVEL] == b"\x05"
    window.send_mode(GS_RESET)
    user.wait(lambda: user.editor.values.get(LEVEL) == b"\x64")
    assert user.machine.breaches == {}
