from app.library.merging import paired, taken
from app.library.pieces import piece_of
from app.library.store import Kind
from models.instruments.catalog import E56, E96
from models.setups.compare import differences
from models.setups.setup import Setup
from tests.library.support import e56_bank, full_dump, setup_of


def in_words(pair):
    return [str(one) for one in differences(pair.before, pair.after)]


def test_parts_meet_whichever_they_were_saved_from():
    values = full_dump("part.7.level=87").values
    first, second = (piece_of(E96, values, Kind.PART, part) for part in ("part.4", "part.7"))
    assert in_words(paired(first, Kind.PART, second, Kind.PART, "part.1")) == ["Part 4 level: 100 → 87"]


def test_programs_meet_whichever_slot_they_lie_in():
    bank = e56_bank()
    first, second = (Setup(model=E56.id, stored={key: bank.stored[key]}) for key in ("user.11", "user.88"))
    pair = paired(first, Kind.USER_PROGRAM, second, Kind.USER_PROGRAM, "part.1")
    merged = taken(first, pair.after, ["user.11.tempo"])
    assert merged == first.changed({"user.11.tempo": second.all_values()["user.88.tempo"]}) != first


def test_another_models_backup_is_compared_without_its_programs():
    backup = Setup(model=E56.id, values={"part.4.level": bytes([87])}, stored=e56_bank().stored)
    pair = paired(setup_of("part.4.level=100"), Kind.SETUP, backup, Kind.BACKUP, "part.1")
    assert in_words(pair) == ["Part 4 level: 100 → 87"]
    assert "stored memory is left out" in str(pair.remarks[0])
