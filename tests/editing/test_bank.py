import pytest

from app.editing.document import Document
from app.editing.editor import Editor
from app.library.programs import programs_in
from models.errors import BadValue, WrongModel
from models.instruments.catalog import E09, E56
from models.setups.setup import Setup
from tests.editing.rig import QueueDispatcher
from tests.library.support import e09_bank, e56_bank


def data(packets):
    return [packet.data for packet in packets]


def bank_of(setup):
    return Document(Editor(setup, QueueDispatcher())).bank


@pytest.mark.parametrize(("held", "size"), [(e56_bank(), 64), (e09_bank(), 100)])
def test_a_move_changes_only_the_slots_between(held, size):
    bank = bank_of(held)
    assert (len(bank.slots), bank.move([4], 2)) == (size, range(2, 3))
    keys, written = [slot.key for slot in bank.slots], bank.contents(bank.changed_rows()).stored
    assert list(written) == keys[2:5]
    assert [data(packets) for packets in written.values()] == [data(held.stored[keys[row]]) for row in (4, 2, 3)]
    assert [packets[0].address for packets in written.values()] == [slot.address for slot in bank.slots[2:5]]
    bank.move([2], 4)
    assert bank.changed_rows() == []


def test_copying_in_what_is_there_already_changes_nothing():
    bank = bank_of(e56_bank())
    bank.put([programs_in(e56_bank(), E56)[0], programs_in(e56_bank(1), E56)[9]], 0)
    assert bank.changed_rows() == [1]
    with pytest.raises(BadValue, match="do not fit"):
        bank.put(programs_in(e56_bank(1), E56)[:2], 63)


def test_every_change_can_be_undone():
    document = Document(Editor(e56_bank(), QueueDispatcher()))
    document.bank.swap(0, 63)
    document.bank.discard()
    assert document.bank.changed_rows() == []
    document.undo()
    assert (document.bank.changed_rows(), document.undo_text) == ([0, 63], "Swap user program 11 and user program 88")
    document.undo()
    assert (document.bank.changed_rows(), document.undo_text) == ([], None)


def test_nothing_moves_past_a_slot_that_was_not_read():
    bank = bank_of(
        Setup(model=E56.id, stored={key: held for key, held in e56_bank().stored.items() if key != "user.12"})
    )
    with pytest.raises(BadValue, match="User program 12 has not been read"):
        bank.move([0], 2)
    assert bank.changed_rows() == []


def test_programs_of_another_model_are_refused():
    with pytest.raises(WrongModel):
        programs_in(e56_bank(), E09)
