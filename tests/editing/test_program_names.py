import pytest

from app.editing.document import Document
from app.editing.editor import Editor
from app.files.reader import read_file
from app.library.exporting import export_all
from app.library.importing import import_paths
from app.library.program_names import FILE_NAME
from app.library.store import Library
from models.errors import BadValue
from models.instruments.catalog import E09
from models.parameters.stored import moved
from models.setups.setup import Setup
from tests.editing.rig import QueueDispatcher
from tests.library.support import e09_bank, e56_bank, syx


def opened(setup):
    return Document(Editor(setup, QueueDispatcher()))


def names(document):
    return {row: one.name for row, one in enumerate(document.bank.programs) if one and one.name}


def saved(document, folder):
    document.save(folder / "bank.syx", lambda lost: True)
    return read_file(folder / "bank.syx", document.editor.model).setup


def blanks():
    """Programs that are all the same, as a new keyboard's may be."""
    first, packets = E09.memory.item("user.0"), e09_bank().stored["user.0"]
    return Setup(model=E09.id, stored={key: moved(packets, first, E09.memory.item(key)) for key in e09_bank().stored})


@pytest.mark.parametrize("held", [e56_bank(), e09_bank()])
def test_a_name_follows_a_move_and_the_old_backup_has_the_newest_name(held, tmp_path):
    document = opened(held)
    document.bank.rename(4, "Waltz")
    document.bank.move([4], 1)
    after = saved(document, tmp_path)
    document.bank.rename(1, "  Vals \n å ")
    assert (names(opened(after)), names(opened(held))) == ({1: "Vals å"}, {4: "Vals å"})


def test_a_name_changes_no_byte_of_a_backup(tmp_path):
    document = opened(e09_bank())
    document.bank.rename(0, "Waltz")
    saved(document, tmp_path)
    assert (tmp_path / "bank.syx").read_bytes() == syx(e09_bank())


def test_naming_is_one_step_and_its_undo_lasts():
    document = opened(e56_bank())
    document.bank.rename(0, "Waltz")
    document.bank.rename(0, "")
    assert (names(opened(e56_bank())), document.undo_text) == ({}, "Clear the name of user program 11")
    document.undo()
    assert (names(opened(e56_bank())), document.undo_text) == ({0: "Waltz"}, "Name user program 11 “Waltz”")
    document.undo()
    assert (names(document), names(opened(e56_bank())), document.unsaved()) == ({}, {}, [])


def test_a_name_follows_an_edit_and_stays_with_the_earlier_contents(tmp_path):
    document = opened(e56_bank())
    document.bank.rename(0, "Waltz")
    document.editor.edit({"user.11.tempo": bytes([200])})
    assert names(document) == names(opened(saved(document, tmp_path))) == names(opened(e56_bank())) == {0: "Waltz"}


def test_a_name_is_saved_with_an_edit_as_soon_as_that_is_read_back():
    document = opened(e56_bank())
    document.bank.rename(0, "Waltz")
    document.editor.edit({"user.11.tempo": bytes([200])})
    document.editor.hold_stored(dict(document.editor.stored))
    assert names(opened(document.editor.everything())) == {0: "Waltz"}


def test_a_write_that_is_cut_off_loses_no_name():
    document = opened(e56_bank())
    bank = document.bank
    bank.rename(0, "Waltz")
    bank.rename(1, "Tango")
    bank.swap(0, 1)
    written = bank.contents([0, 1]).stored
    bank.begin_write(written)
    document.editor.hold_stored({"user.11": written["user.11"]})
    bank.end_write(written)
    assert (names(document), bank.changed_rows()) == ({0: "Tango", 1: "Waltz"}, [1])
    assert names(opened(e56_bank())) == {0: "Waltz", 1: "Tango"}


def test_a_copy_takes_the_name_and_can_then_have_its_own(tmp_path):
    document = opened(e56_bank())
    document.bank.rename(0, "Waltz")
    document.bank.put(document.bank.copies([0]), 5)
    assert names(document) == {0: "Waltz", 5: "Waltz"}
    document.bank.rename(5, "Encore")
    document.bank.swap(0, 9)
    assert names(opened(saved(document, tmp_path))) == {5: "Encore", 9: "Waltz"}


def test_one_of_many_twins_is_named_alone_and_moves_without_a_write():
    document = opened(blanks())
    document.bank.rename(3, "Waltz")
    assert names(opened(blanks())) == {3: "Waltz"}
    document.bank.move([3], 0)
    assert (names(opened(blanks())), document.bank.changed_rows()) == ({0: "Waltz"}, [])
    document.undo()
    assert names(opened(blanks())) == {3: "Waltz"}


def test_a_program_changed_a_little_on_the_panel_has_its_name_in_doubt_and_another_has_none():
    document = opened(e56_bank())
    document.bank.rename(0, "Waltz")
    document.bank.rename(1, "Tango")
    stored = e56_bank().changed({"user.11.tempo": bytes([200])}).stored | {"user.12": e56_bank(1).stored["user.12"]}
    document.editor.hold_stored(stored)
    assert names(document) == names(opened(Setup(model="e-56", stored=stored))) == {0: "Waltz?"}


def test_a_like_program_that_moves_into_a_named_slot_does_not_get_that_name(tmp_path):
    document = opened(e56_bank())
    document.bank.put(document.bank.copies([0]), 1)
    saved(document, tmp_path)
    document.editor.edit({"user.12.tempo": bytes([200])})
    document.bank.rename(0, "Waltz")
    document.bank.swap(0, 1)
    assert names(opened(saved(document, tmp_path))) == {1: "Waltz"}


def test_two_copies_of_the_program_keep_each_others_names():
    one, other = opened(e56_bank()), opened(e56_bank())
    one.bank.rename(0, "Waltz")
    other.bank.rename(1, "Tango")
    one.bank.rename(2, "Polka")
    assert names(opened(e56_bank())) == {0: "Waltz", 1: "Tango", 2: "Polka"}


def test_what_cannot_be_named_or_copied_is_refused():
    bank = opened(e56_bank()).bank
    with pytest.raises(BadValue, match="at most 40 characters"):
        bank.rename(0, "x" * 41)
    bank = opened(Setup(model="e-56")).bank
    for refused in (lambda: bank.rename(0, "Waltz"), lambda: bank.copies([0])):
        with pytest.raises(BadValue, match="User program 11 has not been read"):
            refused()


@pytest.mark.parametrize("content", [b"{", b'{"version": 2, "names": {}}'])
def test_a_file_of_names_that_cannot_be_read_is_kept_and_reported(data_folder, content):
    data_folder.mkdir()
    (data_folder / FILE_NAME).write_bytes(content)
    document, said = opened(e56_bank()), []
    document.editor.notice.connect(lambda text: said.append(text))
    document.editor.dispatcher.run()
    document.bank.rename(0, "Waltz")
    assert (data_folder / "program-names-unreadable.json").read_bytes() == content
    assert "program-names-unreadable.json" in said[0] and names(opened(e56_bank())) == {0: "Waltz"}


def test_a_name_that_cannot_be_saved_is_reported_and_saved_later(data_folder):
    data_folder.write_bytes(b"in the way")
    document, said = opened(e56_bank()), []
    document.editor.notice.connect(lambda text: said.append(text))
    document.bank.rename(0, "Waltz")
    data_folder.unlink()
    document.bank.keep_names()
    assert "names could not be saved" in said[0] and names(opened(e56_bank())) == {0: "Waltz"}


def test_names_go_to_another_computer_with_the_exported_library(tmp_path, monkeypatch):
    document = opened(e09_bank())
    document.bank.rename(0, "Waltz")
    document.bank.rename(1, "Tango")
    with Library() as library:
        library.add(e09_bank(), "Mine")
        export_all(library, tmp_path / "exported")
    monkeypatch.setenv("EKEYS_DATA", str(tmp_path / "elsewhere"))
    opened(e09_bank()).bank.rename(1, "Its own")
    with Library() as library:
        import_paths(library, [tmp_path / "exported"])
    assert names(opened(e09_bank())) == {0: "Waltz", 1: "Its own"}
