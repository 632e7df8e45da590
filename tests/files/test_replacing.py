import pytest

from app.files.replacing import replace_file
from app.files.writer import to_bytes
from models.errors import FileError
from models.setups.setup import Setup
from tests.library.support import e56_bank, setup_of

SMALL = to_bytes(setup_of("part.1.level=5"), ".syx")


@pytest.mark.parametrize(
    ("held", "lost"),
    [
        (to_bytes(setup_of("part.1.level=1", "part.2.level=2"), ".json"), ["1 setting"]),
        (
            to_bytes(Setup(model="e-56", stored=dict(list(e56_bank().stored.items())[:9])), ".syx"),
            ["user programs 11 to 21"],
        ),
        (bytes.fromhex("F0 43 10 4C 00 00 7E 00 F7") + SMALL, ["messages that E-Keys does not use"]),
        (b"Dear diary", ["data that E-Keys cannot read"]),
    ],
)
def test_what_a_file_loses_is_named_and_a_copy_is_kept(tmp_path, held, lost):
    (path := tmp_path / "mine.syx").write_bytes(held)
    replaced = replace_file(path, SMALL)
    assert (replaced.lost, replaced.copy.read_bytes(), path.read_bytes()) == (lost, held, SMALL)


def test_new_values_for_the_same_settings_lose_nothing(tmp_path, data_folder):
    (path := tmp_path / "mine.syx").write_bytes(to_bytes(setup_of("part.1.level=1"), ".syx"))
    assert (replace_file(path, SMALL), data_folder.exists()) == (None, False)


def test_a_file_stays_if_no_copy_of_it_can_be_kept(tmp_path, data_folder):
    data_folder.write_text("in the way")
    (path := tmp_path / "mine.syx").write_bytes(b"Dear diary")
    with pytest.raises(FileError, match="No copy"):
        replace_file(path, SMALL)
    assert path.read_bytes() == b"Dear diary"


def test_a_real_song_does_not_lose_its_notes_unsaid(tmp_path, samples):
    song = next(samples.parent.rglob("edit_simutrans_salty_breeze.mid")).read_bytes()
    (path := tmp_path / "song.mid").write_bytes(song)
    assert replace_file(path, to_bytes(setup_of("part.1.level=5"), ".mid")).lost[0] == "5,932 notes"
