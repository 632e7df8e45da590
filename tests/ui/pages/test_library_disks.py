import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

from app.editing.history import View
from app.library.store import Kind, Library
from app.ui.pages.library.disks.picker import EntryPicker
from app.ui.pages.library.disks.table import rows_under
from models.setups.setup import Setup
from tests.files.floppy.images import FILES, image, play, song
from tests.ui.pages.library_support import choose, click, focus_on, open_library, press, wait_for_jobs


@pytest.fixture
def library():
    with Library() as opened:
        yield opened


@pytest.fixture
def space(qtbot, library, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *args: str(tmp_path / "out"))
    for name, level in (("Loud", 127), ("Quiet", 9)):
        library.add(Setup(model="e-96", values={"part.4.level": bytes([level])}), name)
    found = open_library(qtbot, library)
    found.show_view(View.DISKS)
    return found


def shown(table):
    disks = [disk for disk in table.disk_rows() if not disk.isHidden()]
    return [[row.text(0) for row in rows_under(disk) if not row.isHidden()] for disk in disks]


def dropped(space, folder, files):
    for name, content in files.items():
        (folder / name).write_bytes(content)
    space.take_files([folder / name for name in files])


def test_a_set_list_is_numbered_in_its_order_and_written_as_plain_files(qtbot, space, library, tmp_path):
    library.set_lists.arrange(library.set_lists.create("Friday").id, [2, 1, 2])
    maker = space.disks.maker
    choose(maker.add_menu, "The set list “Friday”")
    assert shown(maker.table) == [["01QUIET.MID", "02LOUD.MID", "03QUIET.MID"]]
    click(maker.as_files)
    qtbot.waitUntil(lambda: "Wrote 3 files" in space.banner.label.text())
    levels = [play(path.read_bytes(), "e-96")["part.4.level"] for path in sorted((tmp_path / "out").iterdir())]
    assert levels == ["09", "7F", "09"]


def test_entries_come_from_the_picker_or_from_browse_and_are_put_in_order_by_keys(space, monkeypatch):
    def search_and_add(picker):
        QTest.keyClicks(picker.words, "loud")
        return 1

    monkeypatch.setattr(EntryPicker, "run", search_and_add)
    maker = space.disks.maker
    choose(maker.add_menu, "From the library")
    space.show_view(View.LIBRARY)
    choose(space.browser.more, "Put on a disk")
    assert maker.isVisible() and shown(maker.table) == [["LOUD.MID", "QUIET.MID"]]
    focus_on(maker.table)
    press("Ctrl+Up", "Ctrl+Up")
    assert shown(maker.table) == [["QUIET.MID", "LOUD.MID"]]
    press("Del")
    assert shown(maker.table) == [["LOUD.MID"]]
    press("Del")
    assert not maker.as_images.isEnabled()


def test_the_size_decides_how_many_disks_and_what_is_too_large(space, tmp_path):
    dropped(space, tmp_path, {"a.bin": bytes(500_000), "b.bin": bytes(800_000), "c.bin": bytes(1_500_000)})
    maker = space.disks.maker
    assert "Not added: c.bin has 1,500,000 bytes" in space.banner.label.text()
    assert maker.table.topLevelItem(0).text(0) == "New disk  ·  2 files, 153 KB free"
    maker.disk_size.setCurrentText("720 KB")
    assert shown(maker.table) == [["A.BIN"], ["B.BIN"]]
    assert "B.BIN: It is too large" in maker.trouble.text() and not maker.as_images.isEnabled()


def test_a_song_is_found_among_many_disks_and_goes_onto_a_new_one(space, tmp_path):
    dropped(space, tmp_path, {"a.img": image(), "b.img": image({"X.UPR": b"1", "T.MID": song("Tángo")})})
    contents = space.disks.contents
    QTest.keyClicks(contents.words, "tango")
    assert shown(contents.table) == [["T.MID"]]
    assert not contents.take_out.isEnabled()
    contents.table.setCurrentItem(contents.table.topLevelItem(1).child(1))
    click(contents.to_new)
    assert [item.content for item in space.disks.maker.items] == [song("Tángo")]


def test_several_disks_are_taken_out_into_a_folder_each(qtbot, space, tmp_path):
    dropped(space, tmp_path, {"a.img": image(), "b.img": image({"WALTZ.MID": b"other"})})
    space.disks.contents.table.selectAll()
    click(space.disks.contents.take_out)
    qtbot.waitUntil(lambda: "Took 4 files" in space.banner.label.text())
    assert [(tmp_path / "out" / disk / "WALTZ.MID").read_bytes() for disk in "ab"] == [FILES["WALTZ.MID"], b"other"]


def test_a_foreign_image_is_explained_and_can_be_kept(qtbot, space, library, tmp_path):
    dropped(space, tmp_path, {"odd.img": (content := b"another maker's" * 999)})
    contents = space.disks.contents
    assert "no FAT12 file system" in contents.trouble.text() and not contents.take_out.isEnabled()
    click(contents.keep)
    wait_for_jobs(qtbot, space)
    [entry] = library.search(kind=Kind.DISK)
    assert library.original(entry.id).content == content
    space.show_view(View.LIBRARY)
    space.browser.reveal(entry.id, False)
    space.browser.more.menu().aboutToShow.emit()
    offered = [action.text() for action in space.browser.more.menu().actions() if action.text()]
    assert offered == ["Export…", "Move to the bin"]
    assert space.browser.open.isVisible() and not space.browser.try_button.isVisible()


def test_the_list_for_a_new_disk_is_there_again_until_it_is_written(qtbot, space, library, tmp_path):
    dropped(space, tmp_path, {"Café.mid": song("Café"), "notes.bin": b"\x00\xff"})
    again = open_library(qtbot, library)
    assert again.disks.maker.items == space.disks.maker.items != []
    again.show_view(View.DISKS)
    click(again.disks.maker.as_files)
    qtbot.waitUntil(lambda: "Wrote 2 files" in again.banner.label.text())
    assert open_library(qtbot, library).disks.maker.items == []


def test_a_damaged_list_is_named_and_kept(qtbot, library, data_folder):
    (data_folder / "new-disks").mkdir()
    (data_folder / "new-disks" / "e-96.json").write_bytes(b'[["cut')
    space = open_library(qtbot, library)
    assert space.disks.maker.items == [] and "e-96-2.json" in space.banner.label.text()
    assert (data_folder / "new-disks" / "e-96-2.json").read_bytes() == b'[["cut'
