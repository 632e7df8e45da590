import pytest

from app.editing.hands.passing import PassingStage
from app.emulator.assumptions import Assumption
from tests.keyboard.rig import Ear


def press(player, *notes, velocity=64):
    for note in notes:
        player.emulator.by_hand(lambda panel, note=note: panel.play(note, velocity))
    player.run_for(0.2)
    player.session.pass_on_notes()
    player.run_for(0.2)


@pytest.mark.parametrize("keys_play_a_part", [False, True])
def test_each_key_sounds_once_whether_or_not_the_keys_play_a_part(play, keys_play_a_part):
    player = play("dp90e", seed=None).rest()
    passing, ear = player.session.document.passing, Ear(player.machine)
    if not keys_play_a_part:
        player.machine.switch_off(Assumption.KEYS_PLAY_A_PART)
    assert player.machine.arranger.local_control
    passing.start(check=True)
    player.rest()
    press(player, 50)
    press(player, 50, velocity=0)
    assert (ear.count, passing.has_heard_keys) == (0, True)
    passing.answer(keys_sound=False)
    passing.ask_for_split(True)
    player.rest()
    press(player, 55)
    press(player, 55, velocity=0)
    press(player, 54, 55)
    assert (ear.notes, ear.count) == ({("part.11", 54), ("part.4", 55)}, 3)
    passing.stop()
    player.rest()
    press(player, 54, 55, velocity=0)
    assert (ear.notes, player.machine.arranger.local_control) == (set(), True)


@pytest.mark.parametrize(("still_sounds", "stage"), [(False, PassingStage.PASSING_OTHERS), (True, PassingStage.OFF)])
def test_keys_that_ignore_local_control_are_not_doubled_and_the_mute_is_lifted(play, still_sounds, stage):
    player = play("dp90e", seed=None).rest()
    passing, ear = player.session.document.passing, Ear(player.machine)
    player.editor.edit({"keys.layer.on": b"\x01"})
    passing.start(check=True)
    passing.answer(keys_sound=True)
    assert player.rest().machine.values["part.4.level"] == b"\x00"
    passing.answer(keys_sound=still_sounds)
    assert (passing.stage, player.rest().machine.values["part.4.level"]) == (stage, b"\x64")
    player.machine.arranger.local_control = True
    press(player, 60)
    assert ear.count == len(ear.notes) == (1 if still_sounds else 2)


def test_quitting_ends_the_notes_and_turns_local_control_on(play):
    player = play("e-96", seed=None).rest()
    ear = Ear(player.machine)
    player.session.document.passing.start(check=False)
    player.rest()
    press(player, 60)
    assert (ear.count, player.machine.arranger.local_control) == (1, False)
    player.shut_down()
    assert (ear.notes, player.machine.arranger.local_control) == (set(), True)
