"""Job 8: open a downloaded song, hear it, change an instrument and the reverb while it plays, and save it."""

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from app.library.importing import import_paths
from app.library.store import Kind
from app.ui.dialogs.manual import page_of, sections_of
from app.ui.window.help_topics import TOPICS
from models.instruments.catalog import INSTRUMENTS
from models.protocol.modes import KeyboardMode
from tests.files.build import GS_RESET, dt1
from tests.files.songs import BAR, heard, notes, song
from tests.jobs.playing import Ear, choose_tone, click

WORDS = [(BAR + 480 * at, b"\xff\x05" + bytes([len(text)]) + text) for at, text in enumerate((b"Twin", b"kle <b>"))]
SONG = song(
    [(0, GS_RESET), (200, dt1("40 01 30", "03")), *WORDS],
    [(300, "c0 05"), (300, "b0 07 50"), (3 * BAR, "c0 18"), *notes(0, BAR, 8, BAR), (9999 * BAR, "90 3c 00")],
    notes(9, BAR, 8, BAR, 36),
)


def drop(user, path, *answers):
    mime = QMimeData()
    mime.setUrls([QUrl.fromLocalFile(str(path))])
    user.answers += answers
    user.actions += 1
    user.window.dropEvent(QDropEvent(QPointF(), Qt.CopyAction, mime, Qt.LeftButton, Qt.NoModifier))
    user.wait(lambda: not user.answers)


def playing(user, machine, tmp_path):
    (path := tmp_path / "twinkle.mid").write_bytes(SONG)
    machine.memory.listeners.append(ear := Ear())
    drop(user, path, "Play")
    user.wait(lambda: {"part.1", "part.10"} <= set(ear.parts) and user.window.files.songs.bar)
    return user.window.files.songs.bar


@pytest.mark.parametrize("model", INSTRUMENTS)
def test_open_hear_change_and_save(user, owner, model, tmp_path):
    machine = owner(model, "arranger" if INSTRUMENTS[model].arranger else None)
    bar = playing(user, machine, tmp_path)
    assert "resets the" in user.read[0] and not user.window.notices.offers.isVisible()
    choose_tone(user, user.window.pages.page.strip_row.strip("part.1"), "Flute")
    click(user, bar.reverb)
    menu = QApplication.activePopupWidget()
    click(user, menu, menu.actionGeometry(next(one for one in menu.actions() if one.text() == "Plate")).center())
    user.wait(lambda: (machine.values["part.1.tone"], machine.values["reverb.macro"]) == (b"\x00\x49", b"\x05"))
    assert user.window.session.document.song.is_playing and user.window.isWindowModified()
    click(user, bar.save)
    assert user.actions <= 8 and not machine.breaches and not user.window.isWindowModified()
    saved = heard((tmp_path / "twinkle-edited.mid").read_bytes(), machine.model, "part.1.tone", "reverb.macro")
    assert set(saved) == {"0049 05"} and (tmp_path / "twinkle.mid").read_bytes() == SONG


def test_the_bar_is_on_every_page_and_the_keyboard_gets_its_own_back(user, owner, tmp_path):
    machine = owner("e-56", "arranger")
    user.enter("part.4.level", "33")
    user.rest()
    (path := tmp_path / "twinkle.mid").write_bytes(SONG)
    drop(user, path, "Play")
    user.wait(lambda: user.window.files.songs.bar and machine.values["part.1.level"] == b"\x50")
    bar, open_song = user.window.files.songs.bar, user.window.session.document.song
    for page in ("effects", "tuning", "play"):
        user.window.show_page(page)
        assert bar.isVisible() and open_song.is_playing
    click(user, bar.play_button)
    click(user, bar.rewind)
    user.wait(lambda: bar.place.text().startswith("Bar 2 ") and machine.values["part.1.tone"] == b"\x00\x05")
    assert "kle &lt;b&gt;" in bar.lyrics.text()
    QTest.keyClick(bar.slider, Qt.Key.Key_PageUp)
    user.wait(lambda: machine.values["part.1.tone"] == b"\x00\x18")
    click(user, bar.close_button)
    user.click(user.window.notices.offers, "Put back what it held before")
    user.wait(lambda: open_song.held_before is None)
    assert (machine.mode, machine.values["part.4.level"], bar.isVisible()) == (KeyboardMode.ARRANGER, b"\x21", False)


def test_one_tone_of_a_part_is_replaced_and_a_check_is_offered(user, owner, tmp_path):
    machine = owner("e-96")
    playing(user, machine, tmp_path)
    line = user.window.pages.page.unplayed

    def replace(dialog):
        dialog.table.setCurrentItem(dialog.table.topLevelItem(1))
        QTest.keyClicks(dialog.search, "tuba")
        QTest.keyClick(dialog.search, Qt.Key.Key_Return)
        assert dialog.table.topLevelItem(1).text(3) == "Tuba"
        user.click(dialog, "Close")

    user.answers.append(replace)
    user.click(line, "Replace just one…")
    user.press("Ctrl+S")
    assert set(heard((tmp_path / "twinkle-edited.mid").read_bytes(), machine.model, "part.1.tone")) == {"0005", "003a"}
    user.answers.append("Close")
    user.window.files.songs.checks.check_open_song()
    user.wait(lambda: not user.answers)
    assert "Nothing was found" in user.read[-1]


def test_a_set_list_plays_a_song_and_goes_on_to_a_sound(user, owner, tmp_path):
    machine, library = owner("e-96", "arranger"), user.window.library()
    (tmp_path / "twinkle.mid").write_bytes(SONG)
    entry = import_paths(library, [tmp_path / "twinkle.mid"]).results[0].entry
    assert (entry.kind, library.original(entry.id).content) == (Kind.MIDI_SONG, SONG)
    assert library.search("nylon", kind=Kind.MIDI_SONG) == [entry]
    sound = library.search(kind=Kind.SOUND)[0]
    library.set_lists.arrange(library.set_lists.create("Gig").id, [entry.id, sound.id, entry.id])
    user.answers.append("Play")
    user.window.pages.step_set_list(1)
    user.wait(lambda: machine.values["part.1.level"] == b"\x50")
    user.window.pages.step_set_list(1)
    user.wait(lambda: machine.values["part.4.tone"] == library.setup(sound.id).values["part.4.tone"])
    assert (machine.mode, machine.values["part.1.level"]) == (KeyboardMode.ARRANGER, b"\x64")
    user.window.pages.step_set_list(1)
    user.wait(lambda: machine.values["part.1.level"] == b"\x50")
    assert len(user.read) == 1 and not machine.breaches


def test_a_set_list_asks_about_its_song_at_its_first_step_and_says_what_the_panel_must_do(user, owner, tmp_path):
    machine, library = owner("e-86", "arranger"), user.window.library()
    (tmp_path / "twinkle.mid").write_bytes(SONG)
    entry = import_paths(library, [tmp_path / "twinkle.mid"]).results[0].entry
    library.set_lists.arrange(library.set_lists.create("Gig").id, [library.search("cathedral")[0].id, entry.id])
    user.answers.append("Play it then")
    user.window.pages.step_set_list(1)
    stage = user.window.pages.show_page("library").workspace.set_lists
    user.wait(lambda: "On the E-86's panel, switch the layer on" in stage.remarks.text())
    assert not user.window.isWindowModified()
    user.window.pages.step_set_list(1)
    user.wait(lambda: machine.values["part.1.level"] == b"\x50")


def test_f1_tells_of_songs_while_one_is_open(user, owner, tmp_path):
    playing(user, owner("dp90e"), tmp_path)
    user.press("F1")
    assert user.window.views.manual.contents.currentItem().text() == sections_of(page_of(TOPICS["song"]))[0].heading


def test_the_open_song_joins_a_set_list_and_is_listed_for_every_model(user, owner, tmp_path):
    playing(user, owner("e-56", "arranger"), tmp_path)
    library, menu = user.window.library(), QMenu()
    friday = library.set_lists.create("Friday").id
    user.window.files.songs.fill_menu(menu)
    next(one for one in menu.findChild(QMenu).actions() if one.text() == "Friday").trigger()
    user.wait(lambda: "set list's last step" in user.window.notices.toast.text())
    [step] = library.set_lists.steps(friday)
    assert library.original(step).content == SONG
    assert [one.id for one in library.search(kind=Kind.MIDI_SONG, model="e-09")] == [step]
