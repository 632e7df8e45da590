import shutil

import mido
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication

from app.editing.session import State
from app.files.reader import read_file
from app.files.writer import write_file
from app.keyboard.connect.connection import Connection
from app.library.store import Kind, Library
from app.ui import remembered
from models.instruments.catalog import instrument
from models.setups.setup import Setup
from tests.files.build import LEVEL_90, zipped
from tests.keyboard.rig import Rig
from tests.ui.support import MARKUP

LEVEL = "part.1.level"


def file_of(tmp_path, model="e-96", values=None, stored=None):
    write_file(path := tmp_path / "theirs.syx", Setup(model=model, values=values or {}, stored=stored or {}))
    return path


def test_save_leaves_out_mute_and_open_is_one_undo_step(user, tmp_path):
    window, user.file = user.open(), tmp_path / "mine.syx"
    user.enter(LEVEL, "9")
    user.editor.silence(["part.2"])
    user.rest()
    assert window.isWindowModified()
    user.press("Ctrl+S")
    saved = read_file(user.file).setup.values
    assert (saved[LEVEL], saved["part.2.level"], window.isWindowModified()) == (b"\x09", b"\x64", False)
    assert remembered.recent_files() == [user.file]

    user.enter(LEVEL, "20")
    user.press("Ctrl+O", "Send to the E-96", "Don't save")
    user.rest()
    assert user.machine.values[LEVEL] == b"\x09"
    user.press("Ctrl+Z")
    user.rest()
    assert user.machine.values[LEVEL] == b"\x14"


def test_a_file_edited_offline_reaches_no_keyboard_and_is_not_overwritten(user, tmp_path):
    window, user.file = user.open(), file_of(tmp_path, values={LEVEL: b"\x07"})
    original = user.file.read_bytes()
    user.press("Ctrl+O", "Edit offline")
    user.enter(LEVEL, "8")
    assert (window.session.state, user.machine.values[LEVEL]) == (State.OFFLINE, b"\x64")
    theirs, user.file = user.file, tmp_path / "mine.json"
    user.press("Ctrl+S")
    assert (theirs.read_bytes(), read_file(user.file).setup.values) == (original, {LEVEL: b"\x08"})


def test_another_models_stored_memory_is_refused_naming_both(user, tmp_path):
    user.open("e-96")
    stored = {"user.11": Rig("e-56", seed=4).machine.stored["user.11"]}
    user.file = file_of(tmp_path, "e-56", stored=stored)
    user.press("Ctrl+O", "Play on an emulated E-56")
    assert "E-56's stored memory, which the E-96 cannot take" in user.read[-1]
    user.wait(lambda: user.window.session.live)
    assert (user.editor.model.id, user.machine.stored["user.11"]) == ("e-56", stored["user.11"])


def test_a_dropped_file_opens_and_a_bad_one_is_explained(user, tmp_path):
    window, mime = user.open(), QMimeData()
    (bad := tmp_path / f"{MARKUP}photo.syx").write_bytes(b"\x89PNG\r\n\x1a\n" + bytes(40))
    mime.setUrls([QUrl.fromLocalFile(bad)])
    user.answers = ["Close"]
    window.dropEvent(QDropEvent(QPointF(), Qt.CopyAction, mime, Qt.LeftButton, Qt.NoModifier))
    user.wait(lambda: not user.answers)
    assert user.read[-1].startswith(f"{MARKUP}photo.syx cannot be opened")


def test_an_archive_goes_into_the_library_and_names_stay_text(user, tmp_path):
    window = user.open()
    (path := tmp_path / "gig.zip").write_bytes(zipped({"<b>a\u202eb.syx": LEVEL_90}))
    window.files.take([path])
    user.wait(lambda: "<b>a\ufffdb" in [entry.name for entry in window.library().search()])
    (bad := tmp_path / "a\u202etxt.syx").write_bytes(b"Hello")
    user.answers = ["Close"]
    window.files.take([bad])
    assert user.read[-1].startswith("a\ufffdtxt.syx cannot be opened\na\ufffdtxt.syx: ")


def test_closing_asks_about_unsaved_work(user, tmp_path):
    window, user.file = user.open(), tmp_path / "mine.syx"
    user.enter(LEVEL, "9")
    user.press("Ctrl+Q", "Cancel")
    assert window.isVisible()
    user.press("Ctrl+Q", "Save")
    assert not window.isVisible()
    assert read_file(user.file).setup.values[LEVEL] == b"\x09"


def test_work_is_recovered_after_a_crash_but_not_from_a_running_copy(user, data_folder):
    first = user.open()
    user.enter(LEVEL, "9")
    first.recovery.write()
    user.wait(lambda: list((data_folder / "unsaved").glob("*.json")))
    second = user.open()
    second.files.offer_recovered_work()
    assert second.notices.offers.isHidden()

    shutil.copy(next((data_folder / "unsaved").glob("*.json")), data_folder / "unsaved" / "crashed.json")
    second.files.offer_recovered_work()
    user.answers = ["Edit offline"]
    user.click(second.notices.offers, "Open it")
    assert user.read[-1].startswith("Open recovered-setup-20")
    assert user.editor.values[LEVEL] == b"\x09"


def test_edits_made_while_the_keyboard_was_away_are_offered_and_never_sent_unasked(user):
    window = user.open()
    user.emulator.faults.off_after = 1
    user.wait(lambda: window.session.state is State.UNREACHABLE)
    user.enter(LEVEL, "9")
    user.machine.memory.write("part.2.level", b"\x11")
    user.emulator.faults.off_after = 0
    user.wait(window.notices.unsent.isVisible)
    user.rest()
    assert (user.machine.values[LEVEL], user.editor.values["part.2.level"]) == (b"\x64", b"\x11")
    assert "Part 1 level" in window.notices.unsent.label.text()
    user.click(window.notices.unsent, "Send my edits")
    user.rest()
    assert user.machine.values[LEVEL] == b"\x09" and window.notices.unsent.isHidden()


def test_a_pianos_setup_is_saved_and_sent_again(user, tmp_path):
    window, user.file = user.open("dp90e"), tmp_path / "piano.syx"
    user.enter("mfx.type", "Phaser")
    user.enter("part.1.mfx", "on")
    user.rest()
    assert not user.is_known("mfx.type")
    user.press("Ctrl+S")
    sent = {name: user.machine.values[name] for name in ("mfx.type", "part.1.mfx")}
    window.session.edit_offline(Setup(model="dp90e"), "")
    window.session.connect_to(Connection(model="dp90e"), Setup(model="dp90e", values={LEVEL: b"\x64"}))
    user.wait(lambda: window.session.live)
    assert user.machine.values["mfx.type"] != sent["mfx.type"]
    user.press("Ctrl+O", "Send to the DP90e")
    user.rest()
    assert {name: user.machine.values[name] for name in sent} == sent


def test_only_the_users_edits_are_added_to_a_copy_of_a_song(user, tmp_path, monkeypatch):
    window, user.file = user.open(), tmp_path / "song.mid"
    mido.MidiFile(tracks=[mido.MidiTrack([mido.Message("note_on", note=60)])]).save(user.file)
    original = user.file.read_bytes()
    user.enter(LEVEL, "9")
    user.answers = ["Close", "Close"]
    window.files.songs.add_edits_to_song()
    assert ("That is the song itself" in user.read[-1], user.file.read_bytes()) == (True, original)
    monkeypatch.setattr("app.ui.dialogs.messages.file_to_save", lambda *args: tmp_path / "copy.mid")
    window.files.songs.add_edits_to_song()
    assert read_file(tmp_path / "copy.mid", instrument("e-96")).setup.values == {LEVEL: b"\x09"}


def test_being_shut_down_during_a_library_save_keeps_it_and_leaves_the_closed_library_alone(user):
    window = user.open("e-09", Connection(model="e-09"))
    user.wait(lambda: "part.1.level" in user.editor.values)
    space = window.pages.show_page("library").workspace
    before = len(space.context.library.search())
    space.saver.save(Kind.SETUP)
    assert user.editor.read_first.waiting
    window.shut_down(keep_work=False)
    QApplication.processEvents()
    with Library() as library:
        assert len(library.search()) == before + 1


def test_saving_never_starts_in_a_folder_of_our_own_copies(qapp, tmp_path, data_folder):
    (data_folder / "recovered").mkdir(parents=True)
    for path in (tmp_path / "mine.syx", data_folder / "recovered" / "unsaved.json"):
        remembered.keep_file(path)
    assert remembered.folder() == tmp_path
