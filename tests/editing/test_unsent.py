from app.editing.document import Document, Unsaved
from app.editing.editor import Editor
from models.protocol.modes import GS_RESET
from models.setups.setup import Setup

LEVEL = "part.1.level"


def returning(play, *, switched_off):
    player = play("e-96", seed=0)
    player.editor.edit({LEVEL: b"\x09"})
    player.rest().gate.save()
    player.unplug()
    if switched_off:
        player.machine.memory.reset(GS_RESET)
    player.plug_in()
    return player.rest()


def test_a_keyboard_that_still_has_the_edits_needs_no_answer(play):
    player = returning(play, switched_off=False)
    assert (player.document.unsent.names, player.document.title) == ([], "setup.json")
    player.document.undo()
    assert player.rest().machine.values[LEVEL] == b"\x64"


def test_edits_that_a_keyboard_has_lost_stay_in_view_and_go_only_when_asked(play):
    player = returning(play, switched_off=True)
    assert (player.document.unsent.names, player.editor.values[LEVEL]) == ([LEVEL], b"\x09")
    assert player.machine.values[LEVEL] == b"\x64"
    player.document.unsent.send()
    assert (player.rest().machine.values[LEVEL], player.document.unsent.names) == (b"\x09", [])


def test_taking_the_keyboards_values_can_be_undone(play):
    player = returning(play, switched_off=True)
    player.document.unsent.drop()
    assert (player.editor.values[LEVEL], player.document.unsent.names) == (b"\x64", [])
    player.document.undo()
    assert player.rest().machine.values[LEVEL] == b"\x09"


def test_a_file_edited_offline_is_offered_to_a_keyboard_and_undo_brings_back_what_that_had(play):
    player = play("e-96")
    had, live = dict(player.machine.values), player.session.live
    player.session.document = Document(
        Editor(Setup(model="e-96", values={"reverb.macro": b"\x07"}), player.dispatcher), "Mine"
    )
    assert had["reverb.macro"] != b"\x07"
    player.session.take_keyboard(live)
    player.rest().document.unsent.send()
    assert player.rest().machine.values["reverb.macro"] == b"\x07"
    player.document.undo()
    assert player.rest().machine.values == had


def test_a_program_edited_while_the_keyboard_is_away_is_unsaved_until_it_has_it(play):
    player = play("e-56")
    player.read_programs(1)
    player.unplug()
    player.editor.edit({"user.11.tempo": b"\x55"})
    wanted = player.editor.stored["user.11"]
    player.plug_in()
    assert player.rest().document.unsaved() == [Unsaved.PROGRAMS] and player.machine.stored["user.11"] != wanted
    player.document.unsent.send()
    assert (player.rest().machine.stored["user.11"], player.document.unsaved()) == (wanted, [])
