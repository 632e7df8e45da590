import pytest

from app.files.floppy import making
from app.files.floppy.items import Item, file_item
from app.files.floppy.making import image_paths, plan_disks, write_folders, write_images
from app.files.floppy.titles import FileKind
from app.files.writer import write_file
from app.library.disk_items import entry_item
from app.library.store import Kind, Library
from app.library.whole_files import WHOLE_KINDS, WholeKind
from models.errors import FileError
from models.instruments.catalog import instrument
from models.parameters.zones import Hand
from models.setups.setup import Setup, default_setup
from models.setups.sounds import sound_of
from models.setups.values import assign
from tests.emulator.rig import dt1
from tests.files.floppy.images import STYLE, image, play, song


def item(stem="A", size=1, ending=".mid"):
    return Item(stem, ending, bytes(size), FileKind.SONG, "")


def names(disks):
    return [list(disk.files) for disk in disks]


def test_names_are_short_plain_and_unique():
    stems = ["Für Élise", "Summer of 69", "Summer of love", "SUMMERO2", "مقام", "مقام", "con", "a.b/c", "MY~SET", "Æ ß"]
    assert names(plan_disks([*map(item, stems), item("x", ending=".style"), item("y", ending="")], 720)) == [
        [
            *("FURELISE.MID", "SUMMEROF.MID", "SUMMERO2.MID", "SUMMERO3.MID", "FILE.MID", "FILE2.MID", "CON2.MID"),
            *("ABC.MID", "MY~SET.MID", "AESS.MID", "X.STY", "Y"),
        ]
    ]
    assert names(plan_disks([item("Waltz"), item("07 - Tango")], 720, numbered=True)) == [
        ["01WALTZ.MID", "02TANGO.MID"]
    ]


def test_a_full_disk_is_followed_by_another_in_the_same_order():
    disks = plan_disks([item("A", 730_112 - 1024), item("B", 1024), item("C"), item("D", 0)], 720)
    assert (names(disks), [disk.free for disk in disks]) == ([["A.MID", "B.MID"], ["C.MID", "D.MID"]], [0, 729_088])
    many = plan_disks([item()] * 113, 720)
    assert [disk.room for disk in many] == ["112 files, no room for more files", "1 file, 712 KB free"]
    with pytest.raises(FileError, match="730,113 bytes"):
        plan_disks([item("A", 730_113)], 720)


def test_numbering_overwrites_nothing(tmp_path):
    def offered(place, count):
        return [path.name for path in image_paths(tmp_path / place, count)]

    assert offered(".", 1) == ["DSKA0000.IMG"]
    for name in ("dska0001.img", "DSKA0003_polkas.HFE", "gig-2.img"):
        (tmp_path / name).touch()
    assert offered(".", 2) == ["DSKA0004.IMG", "DSKA0005.IMG"]
    assert offered("DSKA0000.IMG", 3) == ["DSKA0000.IMG", "DSKA0002.IMG", "DSKA0004.IMG"]
    assert offered("gig.img", 2) == ["gig.img", "gig-3.img"]
    for taken in ("gig-2.img", "DSKA0003.IMG"):
        with pytest.raises(FileError, match=r"exists|already"):
            offered(taken, 1)


def test_a_plain_folder_keeps_its_own_files(tmp_path):
    (tmp_path / "a.mid").write_bytes(b"mine")
    write_folders(plan_disks([item("A"), item("A2", 2)], 720), tmp_path)
    write_folders(plan_disks([item("B", 700_000), item("C", 700_001)], 720), tmp_path)
    assert {one.relative_to(tmp_path).as_posix(): one.stat().st_size for one in tmp_path.rglob("*.*")} == {
        "a.mid": 4,
        "A3.MID": 1,
        "A2.MID": 2,
        "DISK1/B.MID": 700_000,
        "DISK2/C.MID": 700_001,
    }


@pytest.mark.parametrize("write", [write_images, write_folders])
def test_a_stick_that_fills_up_is_left_without_half_a_set(tmp_path, monkeypatch, write):
    def one_file_only(path, content):
        if list(tmp_path.rglob("*.*")):
            raise FileError("No space left.")
        path.write_bytes(content)

    monkeypatch.setattr(making, "write_atomically", one_file_only)
    with pytest.raises(FileError, match="No space"):
        write(plan_disks([item("B", 700_000), item("C", 700_000)], 720), tmp_path)
    assert not list(tmp_path.iterdir())


WITH_SYSEX = b"USER" + bytes.fromhex(dt1("40 11 19 20")) + song()


@pytest.mark.parametrize(
    ("name", "content", "ending", "said"),
    [
        ("a.kar", song(), ".MID", ""),
        ("a.rmi", b"RIFF\0\0\0\0RMIDdata\0\0\0\0" + song(), ".MID", "header"),
        ("a.mid", song()[:-30], ".MID", "cut short"),
        ("a.mid", b"<html>", ".mid", "no MIDI file"),
        ("a.STL", STYLE + song(), ".STL", ""),
        ("a.sty", song(), ".sty", ""),
        ("a.UPR", WITH_SYSEX, ".UPR", ""),
        ("a.txt", b"Play F0 before the waltz.", ".txt", ""),
    ],
    ids=range(8),
)
def test_songs_and_files_that_we_do_not_know_are_never_changed(tmp_path, name, content, ending, said):
    (tmp_path / name).write_bytes(content)
    made = file_item(tmp_path / name)
    assert (made.content, made.ending, bool(made.remarks)) == (content, ending, bool(said))
    assert said in " ".join(made.remarks)


@pytest.mark.parametrize("model", ["e-86", "e-96"])
@pytest.mark.parametrize("ending", [".syx", ".txt", ".json"])
def test_a_setup_plays_into_the_keyboard(tmp_path, model, ending):
    setup = default_setup(instrument(model)).changed({"part.4.level": b"\x21", "reverb.time": b"\x11"})
    write_file(path := tmp_path / f"Gig{ending}", setup)
    rig = play((made := file_item(path, instrument(model))).content, model)
    assert (made.ending, rig["part.4.level"], rig["reverb.time"], rig.breaches) == (".MID", "21", "11", {})


def test_another_models_sound_goes_to_the_hands(tmp_path):
    source = instrument("e-09")
    right = source.hands[Hand.RIGHT]
    values = source.defaults | assign(source, {}, [(f"{right}.tone", "Flute"), (f"{right}.level", "33")])
    write_file(tmp_path / "flute.json", sound_of(source, values, {Hand.RIGHT: right}))
    rig = play(file_item(tmp_path / "flute.json", instrument("e-86")).content, "e-86")
    assert (rig["part.4.tone"], rig["part.4.level"], rig["part.1.tone"], rig.breaches) == ("00 49", "21", "00 00", {})


def test_a_midi_file_that_the_library_keeps_whole_goes_unchanged(monkeypatch):
    with Library() as library:
        disk = library.add(Setup(model="e-96"), "Mine", Kind.DISK, original=image(), ending=".img").entry
        with pytest.raises(FileError, match="Mine: A disk cannot go onto a disk"):
            entry_item(library, disk, None)
        monkeypatch.setitem(WHOLE_KINDS, Kind.SONG, WholeKind((".mid",), *WHOLE_KINDS[Kind.DISK][1:]))
        entry = library.add(Setup(model="e-96"), "Waltz", Kind.SONG, original=song(), ending=".mid").entry
        assert entry_item(library, entry, None)[:3] == ("Waltz", ".MID", song())
