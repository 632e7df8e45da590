import mido
import pytest

from app.editing.audition import Subject
from app.editing.document import Unsaved
from app.editing.tasks import RunningTask
from app.files.reader import read_file
from app.library.store import Library
from tests.keyboard.rig import Rig

LEVEL, PAN = "part.1.level", "part.1.pan"


def editing(play, model="e-96"):
    player = play(model, seed=0)
    player.editor.want([LEVEL, PAN])
    return player.rest()


def sending_a_whole_setup(play):
    player = play("e-96", seed=0).rest(read_all=True)
    wanted = Rig("e-96", seed=5).machine.values
    player.editor.apply(wanted, "Everything")
    player.run_for(1)
    assert player.machine.values != wanted
    return player, wanted


def test_quitting_finishes_what_is_being_sent(play):
    player, wanted = sending_a_whole_setup(play)
    assert player.quit("Don't save")
    assert (player.machine.values, player.machine.breaches) == (wanted, {})


@pytest.mark.parametrize("answer", ["Cancel", "Go on without them"])
def test_a_user_who_will_not_wait_is_told_that_edits_are_unsent(play, answer):
    player, wanted = sending_a_whole_setup(play)
    player.is_patient = False
    has_quit = player.quit("Don't save", answer)
    assert "have not reached the E-96" in player.asked[-1]
    if not has_quit:
        player.rest()
    assert (has_quit, player.machine.values == wanted) == (answer != "Cancel", answer == "Cancel")


@pytest.mark.parametrize("end", [lambda player: player.quit(), lambda player: player.shut_down()])
def test_solo_and_local_control_are_put_back_with_or_without_the_gate(play, end):
    player = play("e-09").rest(read_all=True)
    before = dict(player.machine.values)
    player.editor.silence(list(player.model.parts)[1:])
    player.editor.performer.set_local_control(1, False)
    player.rest()
    assert player.machine.values["part.16.level"] == b"\x00"
    end(player)
    assert (player.machine.values, player.machine.arranger.local_control) == (before, True)


def test_every_waiting_record_is_written(play):
    player = play("e-56")
    player.read_programs(9)
    edits = {f"{slot.key}.tempo": b"\x55" for slot in player.document.bank.slots[:9]}
    for name, data in edits.items():
        player.editor.edit({name: data})
    wanted = dict(player.editor.stored)
    player.shut_down()
    assert wanted.items() <= player.machine.stored.items()


def test_a_record_that_the_keyboard_does_not_take_stops_the_quitting(play):
    player = play("e-56")
    player.read_programs(1)
    player.emulator.faults.ignore_write = 1
    player.editor.edit({"user.11.tempo": b"\x55"})
    assert not player.quit("Don't save", "Cancel")
    assert "did not confirm your changes to user program 11" in player.asked[-1]


def test_saving_on_the_side_that_was_never_edited_saves_the_edits(play):
    player = editing(play)
    player.editor.edit({PAN: b"\x01"})
    player.gate.save()
    player.editor.edit({LEVEL: b"\x09"})
    player.document.sides.switch()
    assert (player.editor.values[LEVEL], player.editor.values[PAN]) == (b"\x64", b"\x01")
    assert player.quit("Save")
    assert {LEVEL: b"\x09", PAN: b"\x01"}.items() <= read_file(player.path).setup.values.items()


def test_two_edited_sides_are_saved_in_two_files(play):
    player = editing(play)
    player.editor.edit({LEVEL: b"\x09"})
    player.document.sides.switch()
    player.editor.edit({LEVEL: b"\x07"})
    assert player.quit("Save")
    saved = {path.name: read_file(path).setup.values[LEVEL] for path in player.files}
    assert saved == {"setup.json": b"\x07", "setup-A.json": b"\x09"}


def test_another_model_sets_both_sides_and_the_bank_aside(play):
    player, asides = editing(play, "e-56"), []
    player.read_programs(2)
    player.editor.edit({LEVEL: b"\x09"})
    player.document.sides.switch()
    player.editor.edit({LEVEL: b"\x07"})
    player.document.bank.swap(0, 1)
    player.editor.edit({"user.11.tempo": b"\x55"})
    player.rest().session.set_aside.connect(lambda aside: asides.append(aside))
    player.session.take_keyboard(play("e-09").session.live)
    copies = {kind: read_file(path).setup for kind, path in asides[0].copies.items()}
    assert [copies[kind].values[LEVEL] for kind in (Unsaved.THIS_SIDE, Unsaved.OTHER_SIDE)] == [b"\x07", b"\x09"]
    assert copies[Unsaved.PROGRAMS].all_values()["user.12.tempo"] == b"\x55"
    assert player.editor.model.id == "e-09"


def test_an_unwritten_bank_order_is_asked_about_and_kept_in_the_library(play):
    player = play("e-56")
    player.read_programs(2)
    player.document.bank.swap(0, 1)
    wanted = player.document.bank.contents([0, 1])
    assert not player.quit("Cancel") and "user programs 11, 12" in player.asked[0]
    assert player.quit("Save")
    with Library() as library:
        assert library.setup(library.search("unwritten")[0].id) == wanted


def test_quitting_waits_for_a_save_and_for_a_task(play):
    player, done = play("e-09"), []
    player.editor.read_first.then("Save", lambda: ["drum.1.40.level"], lambda: done.append("save"), overwrites=False)
    player.session.tasks.run(lambda: "task", done.append, done.append, RunningTask("Importing", lambda: None))
    assert player.quit() and sorted(done) == ["save", "task"]


def test_a_keyboard_that_went_away_muted_is_not_left_in_silence(play):
    player = editing(play)
    player.editor.silence(["part.1"])
    player.rest().unplug()
    assert not player.quit("Cancel") and "parts muted" in player.asked[0]
    player.plug_in()
    assert player.rest().machine.values[LEVEL] == b"\x64" and player.quit()


def test_a_song_is_replaced_only_after_a_warning_and_a_copy_is_kept(play, data_folder):
    player = editing(play)
    player.path = player.folder / "song.mid"
    mido.MidiFile(tracks=[mido.MidiTrack([mido.Message("note_on", note=60)] * 1200)]).save(player.path)
    song, player.answers = player.path.read_bytes(), ["Cancel", "Replace"]
    assert not player.gate.save() and player.path.read_bytes() == song
    assert player.gate.save() and "1,200 notes" in player.asked[-1]
    assert (data_folder / "replaced" / "song.mid").read_bytes() == song and "replaced" in player.told[-1]


def test_a_setup_holds_working_memory_only(play):
    player = editing(play, "e-09")
    player.read_programs(3)
    assert player.editor.stored and player.gate.save()
    assert read_file(player.path).setup.stored == {}


def test_quitting_sends_again_what_did_not_arrive(play):
    player, wanted = sending_a_whole_setup(play)
    player.emulator.faults.ignore_write = 0.1
    assert player.quit("Don't save") and player.machine.values == wanted


def test_a_value_that_the_keyboard_never_takes_stops_the_quitting(play):
    player = editing(play)
    player.emulator.faults.ignore_write = 1
    player.editor.edit({LEVEL: b"\x09"})
    assert not player.quit("Don't save", "Cancel") and "Part 1 level" in player.asked[-1]


def test_an_audition_is_named_on_quitting_and_goes_on_if_the_user_stays(play):
    player = editing(play)
    player.document.audition.try_values(Subject("entry", "Quiet"), lambda: {LEVEL: b"\x09"})
    assert not player.quit("Cancel") and "trying (Quiet)" in player.asked[0]
    player.document.audition.cancel()
    assert player.rest().machine.values[LEVEL] == b"\x64"
