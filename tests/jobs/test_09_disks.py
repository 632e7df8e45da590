"""Put songs and a setup on a disk for the keyboard, and keep a copy of the disk that holds my programs."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

from app.files.floppy.reading import open_image
from app.ui.pages.library import LibraryPage
from tests.files.floppy.images import FILES, image, play, song
from tests.jobs.hands import pull_fader
from tests.ui.pages.library_support import choose, click, listed, press, wait_for_jobs


def turn_to(space, title):
    tabs = space.tabs
    tab = next(at for at in range(tabs.count()) if tabs.tabText(at) == title)
    QTest.mouseClick(tabs, Qt.MouseButton.LeftButton, pos=tabs.tabRect(tab).center())


@pytest.mark.parametrize(("model", "size"), [("e-86", 720), ("e-96", 1440)])
def test_a_disk_for_the_gig_and_a_copy_of_my_own(qtbot, user, owner, model, size, tmp_path, monkeypatch):
    machine = owner(model)
    (stick := tmp_path / "stick").mkdir()
    (stick / "DSKA0000.IMG").write_bytes(mine := image(size=size))
    songs = {tmp_path / "Summer waltz.mid": song("Summer"), tmp_path / "Summer wind.kar": song("Wind")}
    for path, content in songs.items():
        path.write_bytes(content)
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *args: ([*map(str, songs)], ""))
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *args: str(stick))
    level = pull_fader(user, "part.4.level")
    user.rest()
    had = dict(machine.values)

    user.press("Ctrl+9")
    space = user.window.findChild(LibraryPage).workspace
    turn_to(space, "Disks")
    maker, contents = space.disks.maker, space.disks.contents
    choose(maker.add_menu, "Songs and other files")
    choose(maker.add_menu, "The editor's whole setup")
    user.wait(lambda: len(maker.items) == 3)
    click(maker.as_images)
    user.wait(lambda: "Wrote DSKA0001.IMG" in space.banner.label.text())
    disk = open_image(stick / "DSKA0001.IMG")
    assert ([file.name for file in disk.files], disk.layout.kilobytes) == (
        ["SUMMERWA.MID", "SUMMERWI.MID", "SETUP.MID"],
        size,
    )
    assert [file.content for file in disk.files[:2]] == list(songs.values())
    at_the_gig = play(disk.files[2].content, model)
    assert level != machine.model.defaults["part.4.level"]
    assert (at_the_gig.machine.values, at_the_gig.breaches) == (had, {})

    choose(contents.open, "A USB stick")
    wait_for_jobs(qtbot, space)
    click(contents.table, 0)
    click(contents.keep)
    wait_for_jobs(qtbot, space)
    turn_to(space, "Browse")
    QTest.keyClicks(space.browser.filters.words, "myset")
    assert listed(space.browser.list) == ["DSKA0000"]
    user.file = tmp_path / "again.img"
    choose(space.browser.more, "Export")
    assert user.file.read_bytes() == (stick / "DSKA0000.IMG").read_bytes() == mine

    click(space.browser.list, 0)
    press("Space")
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *args: str(tmp_path / "out"))
    click(contents.take_out)
    user.wait(lambda: "Took 3 files out" in space.banner.label.text())
    assert {one.name: one.read_bytes() for one in (tmp_path / "out").iterdir()} == FILES
    assert (machine.values, machine.breaches) == (had, {})


def test_opening_an_image_on_a_model_without_a_drive_shows_its_files(user, tmp_path):
    user.open("dp90e")
    user.file = tmp_path / "DSKA0000.IMG"
    user.file.write_bytes(image())
    user.press("Ctrl+O")
    contents = user.window.findChild(LibraryPage).workspace.disks.contents
    assert contents.isVisible() and contents.table.topLevelItem(0).child(1).text(1) == "Slow Rumba"
