import pytest

from app.files.reader import read_bytes
from app.files.scala import read_scala
from models.errors import FileError

PITCHES = ["16/15", "9/8", "6/5", "5/4", "4/3", "590.224", "3/2", "8/5", "5/3", "9/5", "15/8", "2/1"]
JUST = "! just.scl\n!\nFive-limit, à la Zarlino\n 12\n!\n" + "".join(f" {pitch}\n" for pitch in PITCHES)


@pytest.mark.parametrize(
    "content",
    [
        *(JUST.replace("\n", "\r\n").encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "cp1252")),
        JUST.replace("Five-limit, à la Zarlino", "").encode(),
        JUST.replace("590.224", "590,224 F#").replace("3/2", "3 / 2 ! fifth").replace("2/1", "2").encode(),
    ],
)
def test_offsets_in_cents(tmp_path, content):
    (tmp_path / "a.scl").write_bytes(content)
    assert read_scala(tmp_path / "a.scl") == [0, 12, 4, 16, -14, -2, -10, 2, 14, -16, 18, -12]


def test_a_scala_file_opens_by_its_content_as_the_first_parts_tuning():
    values = read_bytes(JUST.encode(), "a.txt").setup.values
    assert values == {"part.1.scale-tuning": bytes.fromhex("40 4C 44 50 32 3E 36 42 4E 30 52 34")}


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (" 12\n", " 19\n", "19 notes"),
        (" 12\n", " 7\n", "announces 7 pitches and lists 12"),
        (" 9/8\n", "", "lists 11"),
        ("9/8", "270.0", r"D \+70"),
        ("9/8", "9/0", "not a pitch"),
        ("2/1", "3/1", "octave"),
        (JUST, "Dear Ann", "not a Scala"),
    ],
)
def test_what_a_keyboard_cannot_take_is_explained(tmp_path, old, new, said):
    (tmp_path / "a.scl").write_text(JUST.replace(old, new), encoding="utf-8")
    with pytest.raises(FileError, match=said):
        read_scala(tmp_path / "a.scl")


def short_scale(tmp_path, pitches):
    (tmp_path / "a.scl").write_text("\n".join(["A maqam", str(len(pitches.split())), *pitches.split()]), "utf-8")
    return tmp_path / "a.scl"


@pytest.mark.parametrize(
    ("pitches", "offsets"),
    [
        ("200. 350. 500. 700. 900. 1050. 2/1", [0, 0, 0, 0, -50, 0, 0, 0, 0, 0, 0, -50]),
        ("9/8 27/22 4/3 3/2 27/16 81/44 2/1", [0, 0, 4, 0, -45, -2, 0, 2, 0, 6, 0, -43]),
        ("٢٤٠٫٠ 480. 720. 960. 1200.", [0, 0, 40, 0, 0, -20, 0, 20, 0, 0, -40, 0]),  # noqa: RUF001
        # The nearest key is taken, or is the octave.
        ("355. 400. 1160. 2/1", [0, 0, 0, 55, 0, 0, 0, 0, 0, 0, 0, 60]),
    ],
)
def test_a_scale_of_fewer_notes_goes_onto_the_nearest_keys(tmp_path, pitches, offsets):
    path = short_scale(tmp_path, pitches)
    assert read_scala(path) == offsets
    assert read_bytes(path.read_bytes(), "a").setup.values == {"part.1.scale-tuning": bytes(64 + n for n in offsets)}


def test_two_notes_that_need_one_key_are_named(tmp_path):
    with pytest.raises(FileError, match="390 and 410 cents"):
        read_scala(short_scale(tmp_path, "200. 390. 410. 700. 2/1"))
